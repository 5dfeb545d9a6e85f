"""The inner loop of the annealing, in the Python that numba compiles.

A move changes a stretch of a trial order. Lateness is recalculated from there on, until it equals
that of the current order again. The trial is then accepted or undone.
"""

from typing import NamedTuple

import numpy as np

from cp_model.sequence.lateness import Array

SWAP, REVERSE = -1, 0  # any other kind rotates the stretch by that many places
_HOPELESS = 5.0  # temperatures above the threshold, which a gain in levelness rarely makes up


class Line(NamedTuple):
    excess: Array  # per model and station
    workers: Array
    gaps: Array
    drift: int
    widest: int  # the most workers at a station
    # With sides, from `Links`. `excess` is then the work of each stint, and `drift` the limit.
    firsts: Array = np.zeros(0, np.int64)
    links: Array = np.zeros((0, 3), np.int64)


class State(NamedTuple):
    """`order`, `late` and `cuts` hold the current order at index 0, and the trial at index 1."""

    order: Array
    late: Array  # per unit and station
    cuts: Array  # per unit
    ahead: Array  # per unit and model: the count so far less its share, times the units
    values: Array  # overload and unevenness: current, and best
    best: Array
    touched: Array  # the units that were played again
    shifted: Array  # per model


def rearrange(now: Array, trial: Array, first: int, last: int, kind: int) -> None:
    if kind == SWAP:
        trial[first], trial[last] = now[last], now[first]
        return
    for unit in range(first, last + 1):
        source = first + last - unit if kind == REVERSE else unit + kind
        trial[unit] = now[source if source <= last else source - (last + 1 - first)]


def play_stints(line: Line, late: Array, unit: int, model: int) -> tuple[int, int]:
    """Plays a unit on a line with sides. Returns its overload, and 0 if no stint's end changes."""
    cut = differs = 0
    for stint in range(len(line.firsts) - 1):
        start = 0
        for link in range(line.firsts[stint], line.firsts[stint + 1]):
            other, before = line.links[link, 0], unit - line.links[link, 1]
            if before >= 0:
                start = max(start, late[1, before, other] - line.links[link, 2])
        needed = start + line.excess[model, stint]
        late[1, unit, stint] = end = min(needed, line.drift)
        cut += needed - end
        differs |= end ^ late[0, unit, stint]
    return cut, differs


def play(line: Line, state: State, first: int, last: int) -> tuple[int, int]:
    """Returns the change of the overload, and the number of units that were played."""
    order, late, cuts = state.order, state.late, state.cuts
    change, played, calm = 0, 0, line.widest
    for unit in range(first, order.shape[1]):
        model = order[1, unit]
        if calm >= line.widest and model == order[0, unit]:
            if unit > last:
                break
            continue
        cut = end = differs = 0
        if len(line.firsts):
            cut, differs = play_stints(line, late, unit, model)
        for station in range(len(line.workers)):
            before = unit - line.workers[station]
            start = max(late[1, before, station] if before >= 0 else 0, end - line.gaps[station])
            needed = max(0, start + line.excess[model, station])
            end = min(needed, line.drift)
            cut += needed - end
            late[1, unit, station] = end
            differs |= end ^ late[0, unit, station]
        calm = 0 if differs else calm + 1
        cuts[1, unit], state.touched[played] = cut, unit
        change, played = change + cut - cuts[0, unit], played + 1
    return change, played


def level(state: State, first: int, last: int, keep: bool) -> int:
    """The change of the unevenness."""
    change, units, shifted = 0, state.order.shape[1], state.shifted
    for unit in range(first, last + 1):
        shifted[state.order[1, unit]] += units
        shifted[state.order[0, unit]] -= units
        for model in range(len(shifted)):
            change += shifted[model] * (2 * state.ahead[unit, model] + shifted[model])
            if keep:
                state.ahead[unit, model] += shifted[model]
    return change


def settle(state: State, played: int, kept: int) -> None:
    for index in range(played):
        unit = state.touched[index]
        state.order[1 - kept, unit] = state.order[kept, unit]
        state.cuts[1 - kept, unit] = state.cuts[kept, unit]
        for station in range(state.late.shape[2]):
            state.late[1 - kept, unit, station] = state.late[kept, unit, station]


def anneal(
    line: Line, state: State, moves: Array, thresholds: Array, cold: float, level_cold: float
) -> int:
    """Tries each move: first unit, last unit and kind. `cold` is one over the temperature.
    Returns the number of units that were played."""
    values, work = state.values, 0
    for move in range(len(moves)):
        first, last = moves[move, 0], moves[move, 1]
        rearrange(state.order[0], state.order[1], first, last, moves[move, 2])
        more, played = play(line, state, first, last)
        kept, work = 0, work + played
        if played and more * cold < thresholds[move] + _HOPELESS:
            for keep in range(2):
                rougher = level(state, first, last, keep == 1)
                if more * cold + rougher * level_cold > thresholds[move]:
                    break
                kept = 1
            values[0] += kept * more
            values[1] += kept * rougher
        settle(state, played, kept)
        if values[0] < values[2] or (values[0] == values[2] and values[1] < values[3]):
            values[2], values[3] = values[0], values[1]
            for unit in range(len(state.best)):
                state.best[unit] = state.order[0, unit]
    return work


HELPERS = (rearrange, play_stints, play, level, settle)

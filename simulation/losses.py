"""The causes of a line's delay. Tables have a row for each of `LOSSES` and a column per worker.

On a line with sides they have a further row, `FROM_WAITS`: the part of the loss to overruns that
the waits for colleagues account for.
"""

import numpy as np

from simulation.processes.paced import cycles_to_deadline
from simulation.replication import Replication
from simulation.setup import Array

LOSSES = ("lost_to_overrun", "lost_to_starvation", "lost_to_breakdown", "lost_to_kit_errors")
FROM_WAITS = "delay_from_waits"
LOSS_ROWS = (*LOSSES, FROM_WAITS)


def lost_time(run: Replication) -> Array:
    """In ticks. The rows of `LOSSES` add up to the run's delay."""
    if run.plant.drift is None:
        return shared_out(causes_of_delay(run), run.length - run.plant.cycles * run.plant.cycle)
    return _lost_along_chains(run) if run.plant.stints else _lost_in_halts(run)


def shared_out(causes: Array, delay: float) -> Array:
    """No single station halts a line with queues, so its delay is shared out by its causes."""
    return np.asarray(causes / (causes[: len(LOSSES)].sum() or 1) * delay)


def _lost_in_halts(run: Replication) -> Array:
    """Charges each halt to the station that ended last: first to its wait for a kit, and the
    rest to its overrun, if the line stops for overruns."""
    plant, delay = run.plant, np.diff(run.beats) - run.plant.cycle
    halted = np.flatnonzero(delay)
    waits = np.array([[cycles_to_deadline(plant, s.workers)] for s in plant.stations])
    due = halted + run.setup.columns - plant.cycles - waits
    last = np.take_along_axis(run.ends[: len(waits)], due, axis=1).argmax(axis=0)
    where = last, due[last, np.arange(len(halted))]
    starved = delay[halted] if plant.offline else np.minimum(delay[halted], run.starved[where])
    mishaps = [table[where] for table in run.draws.mishaps]
    overrun, *others = _by_cause(delay[halted] - starved, mishaps)
    lost = np.zeros((len(LOSSES), len(plant.workers)), np.int64)
    for row, ticks in zip(lost, (overrun, starved, *others)):
        np.add.at(row, last, ticks)
    return lost


def _lost_along_chains(run: Replication) -> Array:
    """As `_lost_in_halts`, but a missing part or a mishap may be that of an awaited colleague."""
    plant, delays = run.plant, np.diff(run.beats) - run.plant.cycle
    first = run.setup.columns - plant.cycles - cycles_to_deadline(plant, 1)
    lost = np.zeros((len(LOSS_ROWS), len(plant.workers)), np.int64)
    mishaps = [run.setup.by_stint(table) for table in run.draws.tasks[1:]]
    stints_of: list[list[int]] = [[] for _ in plant.stations]
    for number, stint in enumerate(plant.stints):
        stints_of[stint.row].append(number)
    for column, left in zip((first + np.flatnonzero(delays)).tolist(), delays[delays > 0].tolist()):
        ends = run.ends[: len(plant.stations), column]
        alone = ends - run.waited[:, column]  # had nobody waited
        latest = np.flatnonzero(ends == ends.max())
        last = int(latest[alone[latest].argmax()])
        chain = _chain(run, stints_of, last, column)
        head = plant.stints[chain[-1]].row
        claims = [(1, head, left if plant.offline else run.starved[head, column])]
        for cause, table in enumerate(mishaps, 2):
            claims += [(cause, plant.stints[own].row, table[own, column]) for own in chain]
        for cause, row, ticks in claims:
            lost[cause, row] += min(left, ticks)
            left -= min(left, ticks)
        lost[0, last] += left
        lost[-1, last] += min(left, ends.max() - alone.max())
    return lost


def _chain(run: Replication, stints_of: list[list[int]], row: int, column: int) -> list[int]:
    """The stints that follow each other without a gap up to a station's end, the last first."""
    stints, ends, chain = run.plant.stints, run.stint_ends[:, column], stints_of[row][-1:]
    while True:
        row, _, awaited = stints[chain[-1]]
        start, turn = run.stint_starts[chain[-1], column], stints_of[row].index(chain[-1])
        if start == run.starts[row, column]:
            return chain
        before = [stints_of[row][turn - 1], *awaited] if turn else awaited
        chain.append(max(before, key=lambda stint: ends[stint]))


def _by_cause(overrun: Array, mishaps: list[Array]) -> list[Array]:
    """What is left of an overrun, and then the parts that repairs and kit errors account for."""
    parts = []
    for ticks in mishaps:
        parts.append(np.minimum(overrun, ticks))
        overrun = overrun - parts[-1]
    return [overrun, *parts]


def causes_of_delay(run: Replication) -> Array:
    """Each station's overruns by their cause, and its waits for kits."""
    plant = run.plant
    causes = np.zeros((len(LOSS_ROWS if plant.stints else LOSSES), len(plant.workers)))
    overrun, *others = _by_cause(run.overrun, list(run.draws.mishaps))
    for row, table in zip(causes, (overrun, run.starved, *others)):
        row[: len(table)] = run.counted(table).sum(axis=1) / [s.workers for s in plant.stations]
    if plant.stints:
        causes[-1, : len(overrun)] = run.counted(np.minimum(overrun, run.held_up)).sum(axis=1)
    return causes

"""Gives the kits of a finished line to as few operators as a short search can."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from cp_model.problem.problem import Array, Problem
from cp_model.problem.records import Today
from cp_model.problem.solution import Solution
from scenarios.line.limits import OPERATOR
from scenarios.plan.kits import best_fit

Kits = dict[int, list[int]]  # what each station's kit takes of each limit; the first is time
_GRAIN = 4096  # finer times are rounded up to this many per cycle
_SWAPS_PER_OPERATOR = 25


def with_operators(problem: Problem, solution: Solution, to_beat: int = 0) -> Solution:
    """Each kit must be within one operator's limits on its own. It tries harder where that may
    give fewer workers than `to_beat`."""
    rows = [each for each in problem.limits if each.scope == OPERATOR]
    by_station = np.column_stack([solution.held(problem, each) for each in rows])
    stations, limits = solution.racked.tolist(), [each.room(1) for each in rows]
    kits: Kits = dict(zip(stations, by_station[stations].tolist()))
    operators = best_fit(kits, limits)
    if len(operators) > -(-by_station[:, 0].sum() // problem.cycle):
        operators = min(operators, _fullest_first(kits, limits), key=len)
    if problem.today and problem.today.kits:
        familiar = _as_today(problem.today, solution, kits, limits)
        operators = min(best_fit(kits, limits, familiar), operators, key=len)
    wanted = to_beat - 1 - int(solution.staffing.sum())
    if 0 < wanted < len(operators):
        operators = _by_swaps(by_station, stations, limits, wanted) or operators
    return solution.served_by(operators)


def _by_swaps(
    by_station: Array, stations: list[int], limits: list[int], operators: int
) -> list[list[int]] | None:
    """Deals the kits out, then swaps them away from overloaded operators, whose overload gets
    dearer while no swap helps. This sees time and load together, where both are nearly used up."""
    room = np.array(limits)
    if any(total > operators * limit for total, limit in zip(by_station.sum(0).tolist(), limits)):
        return None
    dealt = sorted(stations, key=lambda station: -by_station[station, 0])
    # Each operator also has an empty kit, so that a swap can be a move.
    kits = np.vstack([by_station[dealt], np.zeros((operators, len(room)), np.int64)])
    maker = np.arange(len(kits)) % operators
    used = np.zeros((operators, len(room)), np.int64)
    np.add.at(used, maker, kits)
    weights = np.ones((operators, len(room))) / room.clip(1)
    for turn in range(_SWAPS_PER_OPERATOR * operators):
        over = (used - room).clip(0)
        if not len(overloaded := np.flatnonzero(over.any(axis=1))):
            served = (np.array(dealt)[maker[: len(dealt)] == each] for each in range(operators))
            return [own.tolist() for own in served if len(own)]
        one = overloaded[turn % len(overloaded)]
        own, costs = np.flatnonzero(maker == one), (over * weights).sum(axis=1)
        given = kits[own, None] - kits[None]
        here = (used[one] - given - room).clip(0) @ weights[one]
        there = ((used[maker] + given - room).clip(0) * weights[maker]).sum(axis=2)
        gains = np.where(maker == one, 0, costs[one] + costs[maker] - here - there)
        mine, other = np.unravel_index(gains.argmax(), gains.shape)
        if gains[mine, other] <= 1e-12:
            weights[one] *= 1 + (over[one] > 0)
            continue
        used[one] -= given[mine, other]
        used[maker[other]] += given[mine, other]
        maker[own[mine]], maker[other] = maker[other], one
    return None


def _fit_one(served: Iterable[int], kits: Kits, limits: list[int]) -> bool:
    return all(sum(amounts) <= limit for limit, *amounts in zip(limits, *(kits[k] for k in served)))


def _as_today(today: Today, solution: Solution, kits: Kits, limits: list[int]) -> list[list[int]]:
    """Each of today's operators with those of their kits that they can still make."""
    maker = {
        k: old
        for old, items in today.kits
        for k in solution.station[items[solution.kitted[items]]].tolist()
    }
    served: dict[int, list[int]] = defaultdict(list)
    for k in sorted(maker, key=kits.__getitem__):
        if _fit_one([*served[maker[k]], k], kits, limits):
            served[maker[k]].append(k)
    return [own for own in served.values() if own]


def _fullest_first(kits: Kits, limits: list[int]) -> list[list[int]]:
    """Fills one operator at a time around the longest kit, by subset sums that prefer long kits."""
    grain = -(-limits[0] // _GRAIN)
    size = {station: -(-kit[0] // grain) for station, kit in kits.items()}
    left = sorted(kits, key=lambda station: -kits[station][0])
    operators = []
    while left:
        served = [left.pop(0)]
        room = max(0, limits[0] // grain - size[served[0]])
        sums = [1]  # bit s of entry i: some of the first i kits add up to s
        for station in left:
            sums.append((sums[-1] | sums[-1] << size[station]) & ((2 << room) - 1))
            if sums[-1] >> room:
                break
        filled = sums[-1].bit_length() - 1
        for index in reversed(range(len(sums) - 1)):
            if not sums[index] >> filled & 1:
                served.append(left[index])
                filled -= size[left[index]]
        while len(served) > 1 and not _fit_one(served, kits, limits):
            served.pop()
        left = [station for station in left if station not in served]
        operators.append(served)
    return operators

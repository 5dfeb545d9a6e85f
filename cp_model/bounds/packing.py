"""Bin-packing bounds, which ignore precedence.

Each is a scale: a weight per task, and the most weight that one station can hold. The total
weight over that capacity bounds the stations, for the line and for whatever part of it is left.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp

from cp_model.problem.budget import Budget
from cp_model.problem.problem import Array

_PRECISION = 2**24
_MOST_KNAPSACK_CELLS = 4_000_000
_MOST_ROUNDS = 200


class Scale(NamedTuple):
    weights: Array
    capacity: int

    @property
    def stations(self) -> float:
        return int(self.weights.sum()) / self.capacity

    @property
    def bound(self) -> int:
        return -(-int(self.weights.sum()) // self.capacity)


def rounding(sizes: Array, capacity: int, parts: int) -> Scale:
    """Fekete and Schepers' dual-feasible function: a size over 1/(parts + 1) counts 1/parts.

    >>> rounding(np.array([6, 6, 6]), 10, 1).bound
    3
    """
    whole, rest = np.divmod(sizes * (parts + 1), capacity)
    return Scale(np.where(rest == 0, whole * parts, whole * (parts + 1)), parts * (parts + 1))


def dual_feasible(sizes: Array, capacity: int, most: int = 8) -> list[Scale]:
    """The sizes themselves, then the strongest of many dual-feasible functions."""
    thresholds = np.unique(np.minimum(sizes, capacity - sizes + 1))
    thresholds = thresholds[(thresholds > 0) & (2 * thresholds <= capacity)]
    thresholds = thresholds[:: 1 + len(thresholds) * len(sizes) // 100_000]

    def family(parts: int) -> Iterator[Scale]:
        for least in [0, *thresholds]:
            # Small tasks count nothing, and those that leave room only for small ones count fully.
            kept = np.where(sizes > capacity - least, capacity, np.where(sizes < least, 0, sizes))
            yield rounding(kept, capacity, parts) if parts else Scale(kept, capacity)

    best = [max(family(parts), key=lambda scale: scale.stations) for parts in range(6)]
    best += [rounding(sizes, capacity, parts) for parts in range(1, 21)]
    best.sort(key=lambda scale: -scale.stations)
    distinct = {scale.weights.tobytes(): scale for scale in best}
    return [Scale(sizes, capacity), *list(distinct.values())[:most]]


def pattern_scale(
    sizes: Array,
    capacity: int,
    loads: Iterable[Array],
    enough: int,
    budget: Budget,
    go_on: Callable[[], bool],
) -> Scale | None:
    """The duals of Gilmore and Gomory's linear programme, by column generation from `loads`.

    The capacity comes from an exact knapsack over whole weights, so the bound does not rest on
    floating point, and holds wherever the generation stops.
    """
    kinds, kind_of, counts = np.unique(sizes, return_inverse=True, return_counts=True)
    copies = np.repeat(np.arange(len(kinds)), np.minimum(counts, capacity // np.maximum(kinds, 1)))
    if len(copies) * capacity > _MOST_KNAPSACK_CELLS:
        return None
    master = pywraplp.Solver.CreateSolver("GLOP")
    master.SetSolverSpecificParametersAsString("use_preprocessing: false")
    rows = [master.Constraint(float(count), master.infinity()) for count in counts]

    def add(pattern: Array) -> None:
        column = master.NumVar(0, master.infinity(), "")
        master.Objective().SetCoefficient(column, 1)
        for kind, count in zip(*np.unique(pattern, return_counts=True)):
            rows[kind].SetCoefficient(column, float(count))

    for load in loads:
        add(kind_of[load])
    for kind in range(1, len(kinds)):  # a task may stand in for a longer one, which steadies duals
        swap = master.NumVar(0, master.infinity(), "")
        rows[kind].SetCoefficient(swap, -1)
        rows[kind - 1].SetCoefficient(swap, 1)
    best = None
    for _ in range(_MOST_ROUNDS):
        if not go_on() or master.Solve() != master.OPTIMAL:
            break
        budget.charge(len(copies) * (1e-5 + capacity * 1e-9))
        relaxed = master.Objective().Value()
        weights = (np.array([row.dual_value() for row in rows]).clip(0) * _PRECISION).astype(
            np.int64
        )
        weights[kinds == 0] = 0
        heaviest, patterns = _knapsack(kinds[copies], weights[copies], capacity)
        scale = Scale(weights[kind_of], max(heaviest, 1))
        if best is None or scale.stations > best.stations:
            best = scale
        if best.bound >= enough or best.stations > relaxed - 1e-3:
            break
        for pattern in patterns:
            add(copies[pattern])
    return best


def _knapsack(sizes: Array, weights: Array, capacity: int) -> tuple[int, list[Array]]:
    """The most weight that fits, and the heaviest few loads, each with another longest item."""
    best = np.zeros(capacity + 1, np.int64)
    taken = np.zeros((len(sizes), capacity + 1), bool)
    with_item = np.zeros(len(sizes), np.int64)
    for item, (size, weight) in enumerate(zip(sizes, weights)):
        added = best[: capacity + 1 - size] + weight
        with_item[item] = added[-1]
        np.greater(added, best[size:], out=taken[item, size:])
        np.maximum(added, best[size:], out=best[size:])
    patterns = []
    for last in np.argsort(-with_item, kind="stable")[:10]:
        pattern, room = [last], capacity - sizes[last]
        while (earlier := np.flatnonzero(taken[: pattern[-1], room])).size:
            pattern.append(earlier[-1])
            room -= sizes[earlier[-1]]
        patterns.append(np.array(pattern))
    return int(best[-1]), patterns

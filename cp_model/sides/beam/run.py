"""One run of the beam, from one end of the line to the other.

Positions differ in their workers, so partial plans compete with those that have as many workers
so far. The best of each crew get a further position.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cp_model.beam.columns import KIT_TIME
from cp_model.beam.direction import Direction
from cp_model.compiling.cache import Cache, Compiled
from cp_model.problem.problem import Array
from cp_model.problem.solution import Solution
from cp_model.sides.beam.arrays import (
    Fills,
    Partial,
    Places,
    Taste,
    empty_bench,
    no_fills,
    nothing_done,
)
from cp_model.sides.tables import MODULUS, kitted_items, tasks_of
from scenarios.line.limits import LINE

CACHE = Cache("sides.beam", ("kernel", "admission", "arrays", "../tables"))
_PER_OVERDUE_TASK = 3.0  # in workers
_MOST_FINISHED = 3


class Shape(NamedTuple):
    width: int  # the partial plans that are kept for each crew
    tries: int  # fills for each of them
    position_cost: float  # in workers


class Run:
    """`finished` has the best whole plans, whose kits have no operators yet."""

    def __init__(
        self, direction: Direction, taste: Taste, shape: Shape, random: np.random.Generator
    ) -> None:
        self.direction, self.problem = direction, direction.problem
        self.taste, self.shape, self.random = taste, shape, random
        self.tasks, self.places = tasks_of(direction), _places(direction)
        self.sides, self.columns = self.places.room.shape[1:]
        keys = random.integers(0, 2**40, self.problem.size)
        models = len(self.tasks.deadlines)
        self.bench = empty_bench(keys, self.sides, self.columns, models, self.problem.kinds)
        self.crews: dict[int, list[Partial]] = defaultdict(list)
        self._finished: list[tuple[int, float, Partial]] = []  # workers in all, less the value

    def steps(self, kernel: Compiled) -> Iterator[int]:
        """Yields the candidates that were looked at, crew by crew."""
        self.crews[0].append(nothing_done(self.problem.size, self.columns))
        last = self.problem.size
        while self.crews and (workers := min(self.crews)) <= last:
            plans = self._best(self.crews.pop(workers))
            fills = no_fills(len(plans.value) * self._tries(plans))
            fills.parent[:] = np.arange(len(fills.parent)) // self._tries(plans)
            fills.seed[:] = self.random.integers(1, MODULUS, len(fills.seed))
            looks = kernel(self.tasks, self.places, self.taste, plans, fills, self.bench, False)
            self._keep_best(kernel, workers, plans, fills)
            if self._finished:
                last = min(last, workers + self.sides - 1)
            yield looks

    def _tries(self, plans: Partial) -> int:
        """A beam that is not full yet gives each plan more."""
        return self.shape.tries * min(8, self.shape.width // len(plans.value))

    def _best(self, parts: list[Partial]) -> Partial:
        plans = Partial._make(map(np.concatenate, zip(*parts)))
        return _rows(plans, _best_distinct(plans.value, plans.key, self.shape.width))

    def _keep_best(self, kernel: Compiled, workers: int, plans: Partial, fills: Fills) -> None:
        value = plans.value[fills.parent] + fills.gain - self.shape.position_cost
        value -= _PER_OVERDUE_TASK * fills.overdue
        key = plans.key[fills.parent] + fills.key
        left = (plans.station == 0).sum(axis=1)[fills.parent] - fills.tasks
        may_be_empty = plans.positions[fills.parent] < self.problem.last_empty_position
        for more in np.unique(fills.workers).tolist():
            own = (fills.workers == more) & ((fills.tasks > 0) | may_be_empty)
            for ends, width in ((False, self.shape.width), (True, 1)):
                chosen = np.flatnonzero(own & ((left == 0) == ends))
                if not len(chosen):
                    continue
                chosen = chosen[_best_distinct(value[chosen], key[chosen], width)]
                longer = self._replayed(kernel, plans, fills, chosen)
                longer = longer._replace(value=value[chosen], key=key[chosen])
                if ends:
                    self._finish(workers + more, longer)
                else:
                    self.crews[workers + more].append(longer)

    def _replayed(self, kernel: Compiled, plans: Partial, fills: Fills, chosen: Array) -> Partial:
        longer, again = _rows(plans, fills.parent[chosen]), no_fills(len(chosen))
        again.parent[:], again.seed[:] = np.arange(len(chosen)), fills.seed[chosen]
        kernel(self.tasks, self.places, self.taste, longer, again, self.bench, True)
        return longer._replace(positions=longer.positions + 1)

    def _finish(self, workers: int, plan: Partial) -> None:
        operators = -(-int(plan.pooled[0, KIT_TIME]) // self.problem.cycle)
        self._finished.append((workers + operators, -float(plan.value[0]), plan))

    @property
    def finished(self) -> list[Solution]:
        ranked = sorted(self._finished, key=lambda entry: entry[:2])
        return [self._solution(plan) for _, _, plan in ranked[:_MOST_FINISHED]]

    def _solution(self, plan: Partial) -> Solution:
        position, side = np.divmod(plan.station[0].astype(np.int64) - 1, self.sides)
        turn = plan.turn[0]
        if self.direction.backward:
            position, turn = position.max() - position, -turn
        return Solution(
            (position * self.sides + side + 1)[self.problem.owner],
            kitted_items(self.direction, plan.option[0]),
            np.ones(self.problem.items, np.int64),
            turn=np.argsort(np.lexsort((turn, position))),
        )


def _rows(plans: Partial, rows: Array) -> Partial:
    return Partial._make(each[rows] for each in plans)


def _best_distinct(value: Array, key: Array, most: int) -> Array:
    """The indices of the highest values, with one for each set of tasks."""
    ranked = np.argsort(-value, kind="stable")
    return ranked[np.sort(np.unique(key[ranked], return_index=True)[1])[:most]]


def _places(direction: Direction) -> Places:
    problem, columns = direction.problem, direction.columns
    assert problem.sides
    stations = range(1, problem.numbering.stations_at(problem.last_empty_position + 1).stop)
    allows = np.tile(problem.sides.allowed.T, (len(stations) // problem.sides.count, 1))
    for task, pins in enumerate(problem.pins):
        if pins:
            allows[:, task] &= np.isin(stations, list(pins))
    room = np.array([columns.room(1, station) for station in stations])
    is_pool = [each.scope == LINE or each.name == "operator_time" for each in columns.limits]
    shape = -1, problem.sides.count
    return Places(
        np.ascontiguousarray(allows.reshape(*shape, problem.size)),
        room.reshape(*shape, room.shape[1]),
        np.ascontiguousarray(columns.needs),
        columns.rack,
        columns.stops,
        np.where(is_pool, columns.pools(problem.max_operators).clip(0), -1),
    )

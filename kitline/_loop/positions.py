"""The delay of a line with sides, where a late worker holds up the colleague who waits.

Sums per station cannot tell that. So a position's tasks are played on a fixed sample of workpieces,
and the position counts as one station that takes as long as its last worker.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from math import expm1, sqrt
from typing import NamedTuple

import numpy as np

from kitline._loop.delay import LOAD, Delay, Sums
from scenarios.plan.plans import LinePlan
from scenarios.plan.waits import Handovers
from simulation.setup import Array

TOLERANCE = 1e-6  # cycles; the sample has single precision
_LATENESS_COSTS = 3.0  # cycles of delay, for each by which planned times pass the deadline
_MOST_TURNS = 8  # that are tried for a task in a position's order


class Rating(NamedTuple):
    delay: float
    late: float  # by how much the planned times pass the deadline

    @property
    def cost(self) -> float:
        return self.delay + _LATENESS_COSTS * self.late


def sums_of(delay: Delay, plan: LinePlan) -> Sums:
    return SidedSums(delay, plan) if delay.line.sides else Sums(delay, plan)


class SidedSums(Sums):
    """For a plan without a mutual wait. Tasks and positions are counted from 0.

    A position's `order` lists the tasks of all its stations, each after those that it waits for.
    Any such order gives each station an order of work in which nobody waits for ever.
    """

    def __init__(self, delay: Delay, plan: LinePlan) -> None:
        super().__init__(delay, plan)
        self.sides, self.station_of = delay.line.sides.per_position, self.station.tolist()
        self.models = len(delay.shares)
        factors, models = delay.sample
        self._ticks = list(factors * self.tasks[:, delay.means].astype(np.float32)[:, models])
        self._zero = np.zeros(len(models), np.float32)
        self.deadline = 1 + delay.drift if self.models > 1 else 1.0
        self.orders: list[list[int]] = [[] for _ in plan.positions]
        for task in map(delay.index.__getitem__, Handovers.of(delay.line, plan).order):
            self.orders[self.station_of[task] // self.sides].append(task)
        self._ends = [self._played(order, self.station_of) for order in self.orders]
        for order, ends in zip(self.orders, self._ends):
            order.sort(key=lambda task, ends=ends: ends[task][0])  # type: ignore[misc]

    def _played(self, order: Sequence[int], station_of: Sequence[int]) -> dict[int, Array]:
        """When each task ends: for each model with its planned times, and then in the sample."""
        ends: dict[int, Array] = {}
        free: dict[int, Array] = {}
        earlier, ticks = self.delay.earlier, self._ticks
        for task in order:
            station = station_of[task]
            start = free.get(station, self._zero)
            for other in earlier[task]:
                if other in ends and station_of[other] != station:
                    start = np.maximum(start, ends[other])
            ends[task] = free[station] = start + ticks[task]
        return ends

    def _last(self, ends: Mapping[int, Array], station_of: Sequence[int]) -> Array:
        last = self._zero
        for end in {station_of[task]: end for task, end in ends.items()}.values():
            last = np.maximum(last, end)
        return last

    def rating(self, order: Sequence[int], station_of: Sequence[int]) -> Rating:
        """Of a position with this order, if the tasks were at these stations."""
        last = self._last(self._played(order, station_of), station_of)
        late = float(last[: self.models].max()) - self.deadline
        return Rating(self._delay(last, self.level), late if late > TOLERANCE else 0.0)

    def _delay(self, last: Array, level: float) -> float:
        """As `Delay.at`, from the times at which a position ends."""
        room, sample = self.delay.room, last[self.models :]
        delay = float(np.maximum(sample - (level + room), 0).sum()) / len(sample)
        if room and (variance := float(sample.var())):
            scale = variance / (2 * (room + sqrt(variance)))
            slack = min((level - float(sample.mean())) / scale + 1e-9, 50)
            delay += scale * slack / expm1(slack)
        if self.delay.free:
            delay += max(0.0, float(last[: self.models].max()) - (self.deadline - 1) - level)
        return delay

    @cached_property
    def _lasts(self) -> list[Array]:
        return [self._last(ends, self.station_of) for ends in self._ends]

    @cached_property
    def ratings(self) -> list[Rating]:
        return [self.rating(order, self.station_of) for order in self.orders]

    @cached_property
    def times(self) -> Array:
        """Each station's mean time, with its waits."""
        times = np.zeros(len(self.workers))
        for ends in self._ends:
            for task, end in ends.items():
                times[self.station_of[task]] = end[: self.models] @ self.delay.shares
        return times

    def total(self, level: Array | float) -> Array:
        each = [sum(self._delay(last, x) for last in self._lasts) for x in np.ravel(level).tolist()]
        total = np.reshape(each, np.shape(level)[:-1])
        if self.delay.free:  # rest sets a limit to the pace
            total = total + (self.stations[:, LOAD] - level).clip(min=0).sum(axis=-1)
        return np.asarray(total + self.delay.of_operators(self.operators, level).sum(axis=-1))

    @cached_property
    def urgencies(self) -> Array:
        """The delay of each station's position, more of it for those that end last."""
        delays = np.repeat([rating.delay for rating in self.ratings], self.sides)
        return np.asarray(delays * self.times**4)

    def turns(self, order: Sequence[int], task: int) -> range:
        """Where the task may be put into a position's order that does not hold it."""
        first, last = 0, len(order)
        earlier, later = self.delay.earlier[task], self.delay.later[task]
        for turn, other in enumerate(order):
            if other in earlier:
                first = turn + 1
            elif other in later and turn < last:
                last = turn
        return range(first, last + 1)

    def placed(self, stations: Mapping[int, int]) -> tuple[float, dict[int, list[int]]] | None:
        """Puts each task at a station, at its best turn. Gives the further delay, and the orders of
        the positions that change, or None if the waits do not fit."""
        station_of, sides = self.station_of.copy(), self.sides
        touched = {k // sides for task, to in stations.items() for k in (station_of[task], to)}
        orders = {p: [task for task in self.orders[p] if task not in stations] for p in touched}
        for task, to in stations.items():
            station_of[task] = to
        for task, to in stations.items():
            trials = self._insertions(orders[to // sides], task, station_of)
            best = min(trials, key=lambda own: self.rating(own, station_of).cost, default=None)
            if best is None:
                return None
            orders[to // sides] = best
        ratings = {p: self.rating(order, station_of) for p, order in orders.items()}
        if any(new.late > self.ratings[p].late for p, new in ratings.items()):
            return None
        return sum(new.delay - self.ratings[p].delay for p, new in ratings.items()), orders

    def _insertions(
        self, order: list[int], task: int, station_of: list[int]
    ) -> Iterator[list[int]]:
        """One order for each turn that the task can have at its own station."""
        turns = self.turns(order, task)
        own = [
            turn
            for turn in turns
            if turn == turns[0] or station_of[order[turn - 1]] == station_of[task]
        ]
        for turn in dict.fromkeys([*own[:: 1 + len(own) // _MOST_TURNS], *own[-1:]]):
            yield [*order[:turn], task, *order[turn:]]

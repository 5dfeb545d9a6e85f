"""Small changes to a plan, with the most promising first. The checker has yet to pass them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from heapq import merge
from itertools import islice
from typing import NamedTuple

import numpy as np

from kitline._loop.delay import AREA, KITTED, LOAD, Delay, Sums
from kitline._loop.positions import TOLERANCE, SidedSums
from scenarios.plan.plans import LinePlan, PartKey, Station
from simulation.setup import Array

_MOST_TASKS, _MOST_CHANGES = 80, 400
_TOLERANCE = 1e-9
_MOST_ORDERED, _AT_A_TIME = 160, 20  # with sides: changes whose waits are worked out


class Change(NamedTuple):
    delay: float  # what it adds, by the formula
    further: int  # what it adds to the changes of a rebalancing
    stations: Mapping[str, int]  # the new station of some tasks, counted from 0
    refed: PartKey | None = None
    orders: Mapping[int, Sequence[str]] = {}  # with sides: all the tasks of some stations


def changes_to(sums: Sums, today: LinePlan | None, spare: float) -> Iterator[Change]:
    """Moves, swaps and other feedings. A rebalancing may make `spare` further changes."""
    options = _Options(sums, today, spare)
    changes = merge(options.moves(), options.swaps(), options.feedings(), key=lambda own: own.delay)
    return _with_waits(sums, changes, spare) if isinstance(sums, SidedSums) else changes


def _with_waits(sums: SidedSums, by_work: Iterator[Change], spare: float) -> Iterator[Change]:
    """The changes that the work alone suggests, and other orders of work, judged by their waits.

    Those that help come as soon as they are found, and all others at the end.
    """
    index, others = sums.delay.index, []
    urgent = np.argsort(-sums.urgencies[sums.station], kind="stable").tolist() if spare >= 0 else []
    turns = (Change(0.0, 0, {sums.delay.ids[task]: sums.station_of[task]}) for task in urgent)
    for _ in range(_MOST_ORDERED // _AT_A_TIME):
        judged = []
        for change in [*islice(by_work, _AT_A_TIME), *islice(turns, _AT_A_TIME)]:
            stations = {index[task]: int(to) for task, to in change.stations.items()}
            if change.refed:
                judged.append(change)
            elif placed := sums.placed(stations):
                moved = {task: to for task, to in stations.items() if to != sums.station_of[task]}
                if moved or abs(placed[0]) > TOLERANCE:
                    own = reordering(sums, moved, placed[1])
                    judged.append(own._replace(delay=placed[0], further=change.further))
        judged.sort(key=lambda own: own.delay)
        yield from (change for change in judged if change.delay < -TOLERANCE)
        others += [change for change in judged if change.delay >= -TOLERANCE]
    yield from sorted(others, key=lambda own: own.delay)


def reordering(
    sums: SidedSums, moved: Mapping[int, int], orders: Mapping[int, Sequence[int]]
) -> Change:
    """The change that moves these tasks, and gives these positions their orders."""
    ids, sides = sums.delay.ids, sums.sides
    tasks: dict[int, list[str]] = {p * sides + side: [] for p in orders for side in range(sides)}
    for task in (task for order in orders.values() for task in order):
        tasks[moved.get(task, sums.station_of[task])].append(ids[task])
    return Change(0.0, 0, {ids[task]: to for task, to in moved.items()}, orders=tasks)


def open_to(sums: Sums) -> Array:
    """A row per task: whether its side and its `allowed_stations` let it go to each station."""
    line, plan = sums.delay.line, sums.plan
    places = [plan.place_of(k + 1) for k in range(len(plan.stations))]
    table = np.ones((len(sums.tasks), len(places)), bool)
    for row, task in zip(table, map(line.task.__getitem__, sums.delay.ids)):
        for first, side in enumerate(line.sides.names if task.sides else ()):
            row[first :: line.sides.per_position] = side in task.sides
        if task.allowed_stations:
            row &= [place in task.allowed_stations for place in places]
    return table


class _Options:
    def __init__(self, sums: Sums, today: LinePlan | None, spare: float) -> None:
        self.sums, self.delay, self.today, self.spare = sums, sums.delay, today, spare
        line, plan, station = self.delay.line, sums.plan, sums.station
        earlier, later = self.delay.links.T
        self.first, self.last = np.zeros_like(station), np.full_like(station, len(sums.workers) - 1)
        np.maximum.at(self.first, later, station[earlier])
        np.minimum.at(self.last, earlier, station[later])
        self.is_open = open_to(sums) if line.sides else None
        if line.sides:  # precedence goes by positions
            self.first -= self.first % line.sides.per_position
            self.last += -(self.last + 1) % line.sides.per_position
        self.home = np.full_like(station, -1)
        if today:
            number_of, was = plan.number_of, today.station_of
            self.home = np.array([number_of.get(was.get(t, 0), 0) - 1 for t in self.delay.ids])
            stays = np.array([line.task[task].fixed for task in self.delay.ids], bool)
            self.first[stays] = self.last[stays] = station[stays]
        self.sizes = np.bincount(station, minlength=len(plan.stations))
        movable = np.flatnonzero(self.first < self.last)
        urgency = sums.urgencies[station[movable]]
        if spare < 0:  # only a task that has been moved can go back
            urgency = ((station != self.home) & (self.home >= 0))[movable].astype(float)
        self.urgent = movable[np.argsort(-urgency, kind="stable")[:_MOST_TASKS]]

    def moves(self) -> Iterator[Change]:
        """The best moves of one task. No station is emptied, and no empty one is opened."""
        sums, ids = self.sums, self.delay.ids
        task, to = self._reachable(np.arange(len(self.sizes)))
        possible = (self.sizes[sums.station[task]] > 1) & (self.sizes[to] > 0)
        task, to = task[possible], to[possible]
        here = sums.station[task]
        added = self._added(here, -sums.at(task, here)) + self._added(to, sums.at(task, to))
        count = self._count(task, to)
        for k in self._best(added, count):
            yield Change(added[k], count[k], {ids[task[k]]: to[k]})

    def swaps(self) -> Iterator[Change]:
        sums, ids = self.sums, self.delay.ids
        task, other = self._reachable(sums.station)
        here = sums.station[task]
        possible = (self.first[other] <= here) & (here <= self.last[other])
        if self.is_open is not None:
            possible &= self.is_open[other, here]
        possible &= (task < other) | ~np.isin(other, self.urgent)
        task, other, here = task[possible], other[possible], here[possible]
        there = sums.station[other]
        added = self._added(here, sums.at(other, here) - sums.at(task, here))
        added += self._added(there, sums.at(task, there) - sums.at(other, there))
        count = self._count(task, there) + self._count(other, here)
        for k in self._best(added, count):
            if task[k] not in self.delay.earlier[other[k]] | self.delay.later[other[k]]:
                yield Change(added[k], count[k], {ids[task[k]]: there[k], ids[other[k]]: here[k]})

    def feedings(self) -> Iterator[Change]:
        sums, delay, kitted = self.sums, self.delay, self.sums.plan.kitted
        keys = [key for key, each in delay.feedings.items() if each.is_choice]
        if not keys or not len(sums.operators):
            return
        signs = np.array([-1 if key in kitted else 1 for key in keys])
        task, amounts, picking, _ = map(np.array, zip(*(delay.feedings[key] for key in keys)))
        added = self._added(sums.station[task], signs[:, None] * amounts)
        operator_of, idlest = sums.plan.operator_of, int(sums.operators.argmin()) + 1
        busy = sums.operators[[operator_of.get(k + 1, idlest) - 1 for k in sums.station[task]]]
        then = busy + signs * picking
        added += delay.of_operators(then, sums.level) - delay.of_operators(busy, sums.level)
        added[then > 1 + _TOLERANCE] = np.inf
        as_today = self.today.kitted if self.today else kitted
        count = np.array([1 if (key in kitted) == (key in as_today) else -1 for key in keys])
        for k in self._best(added, count):
            yield Change(added[k], count[k], {}, keys[k])

    def _reachable(self, stations: Array) -> tuple[Array, Array]:
        """Pairs of an urgent task and an index into `stations` to which precedence lets it go."""
        own = self.urgent[:, None]
        within = (self.first[own] <= stations) & (stations <= self.last[own])
        if self.is_open is not None:
            within &= self.is_open[own, stations]
        rows, columns = np.nonzero(within & (stations != self.sums.station[own]))
        return self.urgent[rows], columns

    def _added(self, stations: Array, amounts: Array) -> Array:
        """The further delay of stations that get these amounts. It is infinite beyond a limit."""
        sums, delay = self.sums, self.delay
        then, workers = sums.stations[stations] + amounts, sums.workers[stations]
        means, rack = then[:, delay.means], float(delay.line.rack_area)
        needed = [means @ delay.shares, then[:, LOAD], means.max(axis=1) - delay.drift]
        floor = then[:, AREA] + np.where(then[:, KITTED] > 0.5, rack, 0)
        over = np.maximum(np.max(needed, axis=0) - workers, floor - sums.floors[stations])
        added = delay.at(then, workers, sums.level) - sums.delays[stations]
        return np.where(over > _TOLERANCE, np.inf, added)

    def _count(self, task: Array, to: Array) -> Array:
        home = self.home[task]
        return np.asarray((to != home).astype(int) - (self.sums.station[task] != home))

    def _best(self, added: Array, count: Array) -> Array:
        possible = np.flatnonzero(np.isfinite(added) & (count <= self.spare))
        return possible[np.argsort(added[possible], kind="stable")[:_MOST_CHANGES]]


def changed(sums: Sums, change: Change) -> LinePlan:
    """The plan after a change.

    A task takes its kitted parts along. A new rack goes to the operator with the least to do.
    """
    plan, delay = sums.plan, sums.delay
    kitted = plan.kitted ^ {change.refed} if change.refed else plan.kitted
    tasks = [*change.stations, *(change.refed[:1] if change.refed else ())]
    touched = {*change.stations.values(), *(sums.station[delay.index[task]] for task in tasks)}
    stations, served = list(plan.stations), [set(own) for own in plan.supermarket]
    for k in map(int, touched.union(change.orders)):
        own = [task for task in stations[k].tasks if task not in change.stations]
        own += [task for task, to in change.stations.items() if to == k]
        stations[k] = with_tasks(delay, stations[k], list(change.orders.get(k, own)), kitted)
        if not stations[k].kitted:
            served = [own - {k + 1} for own in served]
        elif not plan.stations[k].kitted:
            served[int(sums.operators.argmin())].add(k + 1)
    supermarket = tuple(tuple(sorted(own)) for own in served if own)
    return replace(plan, stations=tuple(stations), supermarket=supermarket)


def with_tasks(delay: Delay, station: Station, tasks: list[str], kitted: set[PartKey]) -> Station:
    """With sides, the tasks keep the order in which they are given."""
    if not delay.line.sides:
        tasks = sorted(tasks, key=delay.index.__getitem__)
    parts = ((task, part.id) for task in tasks for part in delay.line.task[task].parts)
    return replace(station, tasks=tuple(tasks), kitted=tuple(key for key in parts if key in kitted))

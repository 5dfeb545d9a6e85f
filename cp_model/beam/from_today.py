"""A beam that walks along today's line, and pays for each worker and each task that it moves.

A level is an old station, which is kept or closed, or a place between two, where one may be
inserted. So the plans that compete have all passed the same troubles. A task is paid for when it is
taken before its old station, or when that is passed without it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil

import numpy as np

from cp_model.beam.arrays import Beam, Options, Station
from cp_model.beam.direction import Direction
from cp_model.beam.layout import SPARE_WORKERS, Batch, Layout, without
from cp_model.beam.run_settings import RunSettings
from cp_model.problem.problem import Array, Problem
from cp_model.problem.solution import Solution
from scenarios.line.limits import STATION


@dataclass(frozen=True)
class ChangePrices:
    move: float = 0.05  # in workers
    feeding: float = 0.5  # in moves
    # A task that is taken early leaves a hole further on. Until that is reached, this share of its
    # worth counts, or all of it if its old station is broken or nearly empty.
    early: float = 0.15
    late: float = 0.15  # the charge on the worth of a task that is left behind, until it is taken
    repair: float = 0.5  # the share of a move that is put off for a task from a broken station


class OldStations:
    """Today's stations, numbered from 1 in the direction of the beam. A new task is at 0."""

    def __init__(self, direction: Direction, fewest_workers: int) -> None:
        self.direction, problem = direction, direction.problem
        assert problem.today
        self.today = today = problem.today
        old = np.searchsorted(np.unique([0, *today.station]), today.station)
        self.count = int(old.max())
        if today.places:  # a spare one is a level too
            old, self.count = today.station, today.places.total
        self.of = np.where(old > 0, self.count + 1 - old, 0) if direction.backward else old
        self.between = ceil(fewest_workers / self.count / 1.2)  # places to insert a station
        if today.places and not today.places.may_insert:
            self.between = 0
        plan = Solution(self.of[problem.owner], today.kitted, today.station_workers[problem.owner])
        self.broken = _overloaded(problem, plan)
        self.fill = plan.by_station(problem.time) / (problem.cycle * plan.staffing.clip(1))
        feedings, known = direction.feedings, (old > 0)[problem.owner]
        switched = feedings.in_kit(np.where(today.kitted, -1, 1) * known)
        self.changed = switched + problem.per_task(1 * (today.kitted & known))[feedings.task]

    def place(self, passed: int) -> int:
        """Today's number of the old station that comes at this count."""
        return self.count + 1 - passed if self.direction.backward else passed

    @cached_property
    def last_allowed(self) -> Array:
        """Per task, the last old station that its allowed places leave it."""
        allowed = self.today.places.allowed if self.today.places else [()] * len(self.of)
        return np.array([max(map(self.place, own), default=self.count + 1) for own in allowed])

    @cached_property
    def position(self) -> Array:
        """A new task belongs just behind the last task that it waits for."""
        position = self.of.astype(float)
        for task in np.flatnonzero(self.of == 0)[:: -1 if self.direction.backward else 1]:
            position[task] = position[self.direction.earlier[task]].max(initial=0) + 0.5
        return position


def _overloaded(problem: Problem, plan: Solution) -> Array:
    limits = problem.limits_on(STATION)
    over = [plan.held(problem, each) > each.most(plan.staffing) for each in limits]
    return np.any(over, axis=0)


class FromToday(Layout):
    def __init__(
        self, old_stations: OldStations, settings: RunSettings, prices: ChangePrices
    ) -> None:
        gain = settings.gain - prices.move * prices.feeding * old_stations.changed
        rank = np.argsort(np.argsort(settings.priority)) / len(settings.priority)
        own = {"gain": gain, "priority": rank / 2 - old_stations.position, "worker_cost": 1.0}
        super().__init__(old_stations.direction, replace(settings, dominance=False, **own), [])
        self.old_stations, self.move = old_stations, float(prices.move)
        self.numbered = self.problem.has_places or self.problem.max_stations is not None
        self.least_levels = old_stations.count * (old_stations.between + 1)
        self.old, self.fixed = old_stations.of[self.order], old_stations.today.fixed[self.order]
        trust = np.maximum(prices.early, np.maximum(old_stations.broken, 1 - old_stations.fill**2))[
            self.old
        ]
        worth = self.options.gain[1, self.tasks.option_starts[:-1]].clip(0)
        # What is held back from a task's gain until its old station, and until it has a new one
        self.early = (1 - trust) * worth - self.move * prices.repair * old_stations.broken[self.old]
        self.late = prices.late * worth

    @property
    def levels(self) -> int:
        places = self.problem.places
        return self.least_levels + (0 if places and not places.may_insert else self.last_station)

    @cached_property
    def worker_counts(self) -> range:
        longest = self.direction.workers_needed + SPARE_WORKERS
        return range(
            1,
            min(self.problem.parallel, max(longest, self.old_stations.today.station_workers.max()))
            + 1,
        )

    def options_at(self, number: int) -> tuple[Options, Array | None]:
        return self.options, None

    def batches(self, level: int, options: Options, parents: Beam, slots: Array) -> Iterator[Batch]:
        passed, inserted = divmod(min(level, self.least_levels), self.old_stations.between + 1)
        stays = (self.old == passed) & (level <= self.least_levels and not inserted)
        parents.score[slots] += self._passing(parents.done[slots], np.flatnonzero(stays))
        options = self._priced(options, passed, stays)
        due, staying = self._as_set(self.fixed & stays), self.tasks.option_starts[:-1][stays]
        is_old = level <= self.least_levels and not inserted
        place = self.old_stations.place(passed) if is_old else 0
        if self.problem.places:
            options, due = self._at_place(options, due, place, passed)
        numbers = parents.number[slots]
        for before in dict.fromkeys(numbers.tolist()):
            own, number = slots[numbers == before], before + 1
            here = without(options, self.barred_at(number)) if self.problem.last_pin else options
            batches = []
            for workers in self.worker_counts if number <= self.last_station else ():
                station = self.station(number, workers)._replace(
                    cost=float(workers), empty_gain=0.0, staying=staying, classic=False
                )
                station = station._replace(
                    number=number if self.numbered else 0, due=station.due | due
                )
                if self.problem.places:
                    station = station._replace(room=self._room_at(station.room, place))
                batches.append(Batch(self.options_for(here, workers), station, own))
            if level <= self.least_levels:  # the likelier comes first, which prunes the other
                nothing = self._no_station._replace(number=before, due=due)
                batches.insert(0 if inserted else len(batches), Batch(options, nothing, own))
            yield from batches

    def _at_place(
        self, options: Options, due: Array, place: int, passed: int
    ) -> tuple[Options, Array]:
        """Without the tasks that may not be there, and with those due that have no later place."""
        places = self.problem.places
        assert places
        barred = np.full(self.size, not places.is_open(place))
        barred[[task for task, allowed in self._allowed if place not in allowed]] = True
        is_last = self.old_stations.last_allowed[self.order] <= passed
        if not places.may_insert and passed == self.old_stations.count:
            is_last[:] = True
        return without(options, barred), due | self._as_set(is_last)

    @cached_property
    def _allowed(self) -> list[tuple[int, frozenset[int]]]:
        allowed = self.problem.places.allowed if self.problem.places else ()
        return [(int(self.number[task]), own) for task, own in enumerate(allowed) if own]

    def _room_at(self, room: Array, place: int) -> Array:
        floors = self.problem.places.floors if self.problem.places else ()
        is_floor = np.array([limit.name == "floor" for limit in self.direction.columns.limits])
        return np.where(is_floor, floors[place], room) if floors else room

    @cached_property
    def _no_station(self) -> Station:
        usual = self.station(1, 1)
        room, everything = np.full_like(usual.room, -1), np.full_like(usual.due, -1)
        return usual._replace(room=room, awaited=everything, empty_gain=0.0, workers=0)

    def _passing(self, done: Array, tasks: Array) -> Array:
        """What the tasks of an old station add to each plan's score, before it is filled."""
        lost = -self.move - self.late[tasks]
        is_done = done[:, tasks >> 6] >> (tasks & 63) & 1
        return is_done @ (self.early[tasks] - lost) + lost.sum()

    def _priced(self, options: Options, passed: int, stays: Array) -> Options:
        behind = (self.move * stays + self.late) * ((self.old > 0) & (self.old <= passed))
        change = behind - (self.move + self.early) * (self.old > passed)
        options = options._replace(
            gain=options.gain + change[options.task], stay_bonus=(behind * stays)[options.task]
        )
        return without(options, self.fixed & ~stays) if self.fixed.any() else options

    def solution(self, loads: Sequence[tuple[Array, int]]) -> Solution:
        return super().solution([load for load in loads if load[1]])

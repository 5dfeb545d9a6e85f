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


@dataclass(frozen=True)
class ChangePrices:
    move: float = 0.05  # in workers
    feeding: float = 0.5  # in moves
    # A task that is taken early leaves a hole further on. Until that is reached, this share of its
    # worth counts, or all of it if its old station is broken or nearly empty.
    early: float = 0.15
    late: float = 0.15  # the charge on the worth of a task that is left behind, until it is taken
    repair: float = 0.5  # the share of a move that is put off for a task from a broken station


class Homes:
    """Today's stations, numbered from 1 in the direction of the beam. A new task has home 0."""

    def __init__(self, direction: Direction, fewest_workers: int) -> None:
        self.direction, problem = direction, direction.problem
        assert problem.today
        self.today = today = problem.today
        home = np.searchsorted(np.unique([0, *today.station]), today.station)
        self.count = int(home.max())
        self.of = np.where(home > 0, self.count + 1 - home, 0) if direction.backward else home
        self.between = ceil(fewest_workers / self.count / 1.2)  # places to insert a station
        plan = Solution(self.of[problem.owner], today.kitted, today.crew[problem.owner])
        self.broken = _overloaded(problem, plan)
        self.fill = plan.by_station(problem.time) / (problem.cycle * plan.crews.clip(1))
        feedings, known = direction.feedings, (home > 0)[problem.owner]
        switched = feedings.in_kit(np.where(today.kitted, -1, 1) * known)
        self.changed = switched + problem.per_task(1 * (today.kitted & known))[feedings.task]

    @cached_property
    def position(self) -> Array:
        """A new task belongs just behind the last task that it waits for."""
        position = self.of.astype(float)
        for task in np.flatnonzero(self.of == 0)[:: -1 if self.direction.backward else 1]:
            position[task] = position[self.direction.earlier[task]].max(initial=0) + 0.5
        return position


def _overloaded(problem: Problem, plan: Solution) -> Array:
    racked = np.isin(np.arange(len(plan.crews)), plan.racked)
    over = [
        plan.by_station(each.amounts) + each.rack * racked > each.most(plan.crews)
        for each in problem.resources
    ]
    return np.any(over, axis=0)


class FromToday(Layout):
    def __init__(self, homes: Homes, settings: RunSettings, prices: ChangePrices) -> None:
        gain = settings.gain - prices.move * prices.feeding * homes.changed
        rank = np.argsort(np.argsort(settings.priority)) / len(settings.priority)
        own = {"gain": gain, "priority": rank / 2 - homes.position, "worker_cost": 1.0}
        super().__init__(homes.direction, replace(settings, dominance=False, **own), [])
        self.homes, self.move = homes, float(prices.move)
        self.numbered = self.problem.has_places or self.problem.max_stations is not None
        self.least_levels = homes.count * (homes.between + 1)
        self.home, self.fixed = homes.of[self.order], homes.today.fixed[self.order]
        trust = np.maximum(prices.early, np.maximum(homes.broken, 1 - homes.fill**2))[self.home]
        worth = self.options.gain[1, self.tasks.option_starts[:-1]].clip(0)
        # What is held back from a task's gain until its old station, and until it has a new one
        self.early = (1 - trust) * worth - self.move * prices.repair * homes.broken[self.home]
        self.late = prices.late * worth

    @property
    def levels(self) -> int:
        return self.least_levels + self.last_station

    @cached_property
    def crews(self) -> range:
        longest = self.direction.workers_needed + SPARE_WORKERS
        return range(1, min(self.problem.parallel, max(longest, self.homes.today.crew.max())) + 1)

    def options_at(self, number: int) -> tuple[Options, Array | None]:
        return self.options, None

    def batches(self, level: int, options: Options, parents: Beam, slots: Array) -> Iterator[Batch]:
        passed, inserted = divmod(min(level, self.least_levels), self.homes.between + 1)
        stays = (self.home == passed) & (level <= self.least_levels and not inserted)
        parents.score[slots] += self._passing(parents.done[slots], np.flatnonzero(stays))
        options = self._priced(options, passed, stays)
        due, promised = self._as_set(self.fixed & stays), self.tasks.option_starts[:-1][stays]
        numbers = parents.number[slots]
        for before in dict.fromkeys(numbers.tolist()):
            own, number = slots[numbers == before], before + 1
            here = without(options, self.barred_at(number)) if self.problem.last_pin else options
            batches = []
            for workers in self.crews if number <= self.last_station else ():
                station = self.station(number, workers)._replace(
                    cost=float(workers), empty_gain=0.0, promised=promised, classic=False
                )
                station = station._replace(number=number * self.numbered, due=station.due | due)
                batches.append(Batch(self.options_for(here, workers), station, own))
            if level <= self.least_levels:  # the likelier comes first, which prunes the other
                nothing = self._no_station._replace(number=before, due=due)
                batches.insert(0 if inserted else len(batches), Batch(options, nothing, own))
            yield from batches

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
        behind = (self.move * stays + self.late) * ((self.home > 0) & (self.home <= passed))
        change = behind - (self.move + self.early) * (self.home > passed)
        options = options._replace(
            gain=options.gain + change[options.task], promise=(behind * stays)[options.task]
        )
        return without(options, self.fixed & ~stays) if self.fixed.any() else options

    def solution(self, loads: Sequence[tuple[Array, int]]) -> Solution:
        return super().solution([load for load in loads if load[1]])

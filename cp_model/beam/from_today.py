"""A beam that walks along today's line, and pays for each task that it moves.

Every partial plan has a home: the last old station that it has passed. Its next station is a new
one, or the next old one, or a later one if those between are closed. A task is paid for when it is
taken before its old station, or when that is passed without it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil

import numpy as np

from cp_model.beam.arrays import Beam, Options, Station
from cp_model.beam.direction import Direction
from cp_model.beam.layout import Batch, Layout, RunSettings
from cp_model.problem.problem import LARGEST_SUM, Array, Problem
from cp_model.problem.solution import Solution

_NEVER = -1e9  # the score of a plan that has lost a fixed task


@dataclass(frozen=True)
class ChangePrices:
    move: float = 0.1  # in workers
    feeding: float = 0.3  # in moves
    # A task that is taken early leaves a hole further on. Until that is reached, this share of its
    # worth counts, or all of it if its old station is broken or nearly empty.
    early: float = 0.3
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
        self.most_closed = 1 + ceil(self.count / fewest_workers)  # in a row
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
    spare_levels = 2

    def __init__(self, homes: Homes, settings: RunSettings, prices: ChangePrices) -> None:
        gain = settings.gain - prices.move * prices.feeding * homes.changed
        rank = np.argsort(np.argsort(settings.priority)) / len(settings.priority)
        settings = replace(settings, gain=gain, priority=rank / 2 - homes.position, dominance=False)
        super().__init__(homes.direction, settings, [])
        self.homes, self.move = homes, float(prices.move)
        self.home, self.fixed = homes.of[self.order], homes.today.fixed[self.order]
        trust = np.maximum(prices.early, np.maximum(homes.broken, 1 - homes.fill**2))[self.home]
        worth = self.options.gain[1, self.tasks.option_starts[:-1]]
        self.put_off = (1 - trust) * worth - self.move * prices.repair * homes.broken[self.home]
        self._at = [np.flatnonzero(self.home == k) for k in range(homes.count + 1)]

    @cached_property
    def crews(self) -> range:
        usual = super().crews[-1]
        return range(1, min(self.problem.parallel, max(usual, self.homes.today.crew.max())) + 1)

    def batches(self, level: int, options: Options, parents: Beam, slots: Array) -> Iterator[Batch]:
        homes = parents.home[slots]
        usual = [
            (self.options_for(options, workers), self.station(level, workers))
            for workers in self.crews
        ]
        groups = [(home, slots[homes == home]) for home in dict.fromkeys(homes.tolist())]
        for step in (1, 0, *range(2, self.homes.most_closed + 2)):
            for home, own in groups:
                if home + step > self.homes.count:
                    continue
                before = parents.score[own]
                parents.score[own] += self._passing(parents.done[own], home, home + step)
                alive = own[parents.score[own] > _NEVER / 2]
                for pair in usual:
                    yield Batch(*self._at_home(*pair, home + step, step > 0), alive)
                parents.score[own] = before

    def _passing(self, done: Array, home: int, new_home: int) -> Array:
        """What the tasks of the old stations that are passed add to each plan's score."""
        tasks = np.concatenate([self._at[0][:0], *self._at[home + 1 : new_home + 1]])
        lost = np.where(self.fixed[tasks] & (self.home[tasks] < new_home), _NEVER, -self.move)
        is_done = done[:, tasks >> 6] >> (tasks & 63) & 1
        return is_done @ (self.put_off[tasks] - lost) + lost.sum()

    def _at_home(
        self, options: Options, station: Station, home: int, is_old: bool
    ) -> tuple[Options, Station]:
        """For the old station `home`, or for a new one behind it."""
        stays = (self.home == home) & is_old
        early = (self.home > home) * (self.move + self.put_off)
        promise = self.move * stays[options.task]
        options = options._replace(
            gain=options.gain + (promise - early[options.task]), promise=promise
        )
        if self.fixed.any():
            barred = (self.fixed & ~stays)[options.task]
            options = options._replace(time=np.where(barred, LARGEST_SUM, options.time))
            station = station._replace(due=station.due | self._as_set(self.fixed & stays))
        promised = self.tasks.option_starts[:-1][stays]
        return options, station._replace(home=home, promised=promised, classic=False)

"""Lays a problem out for one run of the kernel: task order, options, and each station's limits."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cp_model.beam.arrays import Beam, Options, Shape, Station, Tasks
from cp_model.beam.columns import KIT_TIME, RACKS, TIME
from cp_model.beam.crew_layout import people_of
from cp_model.beam.direction import Direction
from cp_model.beam.pacing import Pacing
from cp_model.beam.run_settings import RunSettings
from cp_model.bounds.packing import Scale
from cp_model.problem.problem import LARGEST_SUM, Array
from cp_model.problem.reach import last_station, reach
from cp_model.problem.solution import Solution

SPARE_WORKERS = 2  # that a station may have beyond what the longest task needs


class Batch(NamedTuple):
    """One kind of next station, for the partial plans in `slots`."""

    options: Options
    station: Station
    slots: Array


def without(options: Options, tasks: Array) -> Options:
    return options._replace(time=np.where(tasks[options.task], LARGEST_SUM, options.time))


class Layout:
    """The kernel numbers tasks by falling priority; `order` maps its numbers to the problem's."""

    least_levels = 0  # a run goes on that far, even if it has a plan

    def __init__(
        self, direction: Direction, settings: RunSettings, scales: Sequence[Scale]
    ) -> None:
        self.problem = problem = direction.problem
        self.direction, self.settings, self.scales = direction, settings, scales
        self.size, self.members = (
            problem.size,
            problem.size + (problem.crew.size if problem.crew else 0),
        )
        self.words = self.members // 64 + 1
        self.order = np.argsort(-settings.priority, kind="stable")
        self.by_station = problem.parallel == 1 or settings.worker_cost is not None
        self.last_station = last_station(problem, settings.stations)
        self.number = np.argsort(self.order)
        self.option = np.lexsort((-settings.gain, self.number[direction.feedings.task]))
        self.task = direction.feedings.task[self.option]
        self.pooled = slice(KIT_TIME, direction.columns.pools_end)
        self.pools = direction.columns.pools(-(-settings.kit_time // problem.cycle))[self.pooled]
        self.pools[0] = settings.kit_time
        self.options = self._options()
        self.tasks = self._tasks()
        self.first_ready = self._as_set(np.diff(self.tasks.predecessor_starts) == 0)
        self.pacing = Pacing(direction.columns, self.options, settings)
        self.totals = np.array([scale.weights.sum() for scale in scales], np.int64)
        self.capacities = np.array([scale.capacity for scale in scales], np.int64)
        if direction.backward:
            self.latest = (self.last_station + 1 - problem.heads)[self.order]
        else:
            earliest, latest = reach(problem, self.last_station)
            self.earliest, self.latest = earliest[self.order], latest[self.order]
        self.pinned = [(t, pins) for t, j in enumerate(self.order) if (pins := problem.pins[j])]
        self.last_pins = np.array([max(problem.pins[task], default=0) for task in self.order])
        self._bonus = np.zeros(self.size)

    @cached_property
    def worker_counts(self) -> range:
        """The workers to try at a station."""
        most = self.problem.parallel
        if not self.by_station:
            most = min(most, self.direction.workers_needed + SPARE_WORKERS)
        return range(1, most + 1)

    @property
    def lists_every_plan(self) -> bool:
        """Whether a run that drops nothing is a proof. Partial plans that have done the same tasks
        are merged, so they must differ in nothing else."""
        problem = self.problem
        counts_stops = problem.stops and problem.binds(problem.stops)
        alike = not (problem.has_kits or counts_stops or problem.has_places or problem.gaps)
        by_workers = problem.parallel == 1 or not (
            self.by_station or problem.max_stations or problem.crew
        )
        return alike and by_workers and self.worker_counts[-1] == problem.parallel

    @property
    def levels(self) -> int:
        """The most stations, or workers, that a run may come to."""
        return self.last_station if self.by_station else self.size * self.worker_counts[-1]

    @cached_property
    def shape(self) -> Shape:
        problem, options = self.problem, self.options
        fitting = np.cumsum(np.sort(problem.shortest)) <= problem.cycle * self.worker_counts[-1]
        columns = options.needs.shape[2], options.uses.shape[1], self.tasks.kinds.max(initial=0) + 1
        return Shape(self.words, len(self.option), int(fitting.sum()), *columns)

    def _as_set(self, members: Array) -> Array:
        """Rows of Booleans as rows of 64-bit words."""
        packed = np.zeros((*members.shape[:-1], 8 * self.words), np.uint8)
        packed[..., : (self.size + 7) // 8] = np.packbits(members, axis=-1, bitorder="little")
        return packed.view(np.int64)

    def _tasks(self) -> Tasks:
        direction, number = self.direction, self.number
        first, second = number[direction.edges].T

        def starts(sources: Array) -> Array:
            return np.concatenate([[0], np.cumsum(np.bincount(sources, minlength=self.size))])

        dominators = np.zeros((0, self.words), np.int64)
        if self.settings.dominance and direction.dominators is not None:
            dominators = self._as_set(direction.dominators[self.order][:, self.order])
        follower = direction.follower[self.order]
        return Tasks(
            *(starts(first), second[np.lexsort((second, first))]),
            *(starts(second), first[np.lexsort((first, second))]),
            option_starts=starts(number[self.task]),
            follower=np.where(follower >= 0, number[follower], -1),
            keys=np.random.default_rng(0).integers(0, 2**62, self.members),
            dominators=dominators,
            kinds=self.problem.kinds[self.order],
            people=people_of(direction.columns, self.settings, self.order, self.options),
        )

    def _options(self) -> Options:
        option, stops = self.option, self.direction.columns.stops
        needs = np.ascontiguousarray(self.direction.needs[:, option])
        uses = [np.ones_like(option), needs[1, :, self.pooled]]
        uses += [-scale.weights[self.task] for scale in self.scales]
        gains = self.settings.gain[option] - self.settings.rack_cost * needs[:, :, RACKS]
        if stops:
            gains -= self.settings.stop_cost * needs[:, :, stops]
        served = np.ascontiguousarray(self.direction.served[:, option])
        time = needs[0, :, TIME].copy()
        task, bonus = self.number[self.task], np.zeros(len(option))
        return Options(
            task, needs, needs.max(axis=1), time, gains, bonus, np.column_stack(uses), served
        )

    @cached_property
    def _usual(self) -> Station:
        problem, settings, nothing = self.problem, self.settings, np.zeros(self.words, np.int64)
        preferred = self.tasks.option_starts[:-1]
        gain, time = self.options.gain[1, preferred].sum(), self.options.time[preferred].sum()
        return Station(
            room=nothing,
            service=self.direction.service[:, self.pooled].copy(),
            most_kinds=problem.most_kinds,
            recovery=problem.recovery(problem.limit("load")),
            most_used=nothing,
            due=nothing,
            awaited=nothing,
            empty_gain=0.7,  # an empty station costs no worker, but is no progress either
            cost=0.0,
            workers=1,
            workers_left=0,
            number=0,
            staying=nothing[:0],
            classic=problem.is_classic,
            shortest=int(problem.shortest.min()),
            gain_rate=settings.optimism * float(gain / max(1, time)),
            steps=int(settings.steps),
            share=float(settings.share),
        )

    def batches(self, level: int, options: Options, parents: Beam, slots: Array) -> Iterator[Batch]:
        for workers in self.worker_counts:
            yield Batch(self.options_for(options, workers), self.station(level, workers), slots)

    def station(self, number: int, workers: int) -> Station:
        """The limits of the next station. Where plans go by workers, `number` counts those."""
        problem, settings = self.problem, self.settings
        left = min(self.last_station - number, self.size) * problem.parallel  # in workers
        if not self.by_station:
            number, left = 1, settings.stations - (number - 1 + workers)
        ahead = np.minimum(left, self.totals // self.capacities + 1) * self.capacities
        may_be_empty = (number in problem.gaps) | (self.last_pins > number) & (
            number <= problem.last_gap
        )
        return self._usual._replace(
            room=self.direction.columns.room(workers, number),
            most_used=np.concatenate([[self.size], self.pools, ahead - self.totals]),
            due=self._as_set(self.latest <= number),
            awaited=self._as_set(may_be_empty & (workers == 1)),
            cost=(settings.worker_cost or 0.0) * (workers - 1),
            workers=workers,
            workers_left=int(left),
        )

    def options_at(self, number: int) -> tuple[Options, Array | None]:
        """A station's options, and what each done task adds to a plan's score now."""
        options = self.options
        if not self.problem.has_places or self.direction.backward:
            return options, None
        bonus = self.settings.urgency * self._urgency(number)
        change, self._bonus = bonus - self._bonus, bonus
        options = options._replace(gain=options.gain + bonus[options.task])
        return without(options, self.barred_at(number)), change

    def barred_at(self, number: int) -> Array:
        barred = self.earliest > number
        barred[[task for task, pins in self.pinned if number not in pins]] = True
        return barred

    def options_for(self, options: Options, workers: int) -> Options:
        if workers == 1:
            return options
        options = options._replace(gain=options.gain - self.settings.duplication * (workers - 1))
        return without(options, self.problem.most_workers[self.order] < workers)

    def _urgency(self, number: int) -> Array:
        """Near 1 for a task's work as its deadline nears, and near 0 long before."""
        slack = np.maximum(self.direction.deadlines[self.order] - number, 0)
        return (0.2 + self.problem.shortest[self.order] / self.problem.cycle) / (1 + slack / 2)

    def solution(self, loads: Sequence[tuple[Array, int]]) -> Solution:
        """From each station's options and workers."""
        problem, kits = self.problem, self.direction.feedings.kits
        station, staff = np.zeros((2, self.size), np.int64)
        kitted = np.zeros(problem.items, bool)
        for number, (load, workers) in enumerate(loads[:: -1 if self.direction.backward else 1], 1):
            station[self.task[load]], staff[self.task[load]] = number, workers
            kitted[[item for option in self.option[load].tolist() for item in kits[option]]] = True
        return Solution(station[problem.owner], kitted, staff[problem.owner])

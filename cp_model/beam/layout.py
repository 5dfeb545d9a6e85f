"""Lays a problem out for one run of the kernel: task order, gains, and each station's limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cp_model.beam import kernel
from cp_model.beam.direction import Direction
from cp_model.bounds.packing import Scale
from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET, Array
from cp_model.problem.reach import last_station, reach
from cp_model.problem.solution import Solution


@dataclass(frozen=True)
class RunSettings:
    """How one run searches. Gains are in stations."""

    steps: int
    share: float
    gain: Array  # per task and feeding
    priority: Array  # per task: the higher is tried first
    stations: int  # the most that a plan may have
    kit_time: int  # the most for all operators together
    optimism: float = 1.0  # what unfilled time is expected to gain, against the average
    bin_feedback: float = 0.0  # how sharply kitting gets dearer when the supermarket fills too fast
    dominance: bool = True  # a short walk may find only dominated loads, and so no plan
    urgency: float = 0.0  # the reward for doing a task that is nearly due
    stay_reward: float = 0.0  # the reward for leaving a task at today's station


class Layout:
    """The kernel numbers tasks by falling priority; `order` maps its numbers to the problem's."""

    def __init__(
        self, direction: Direction, settings: RunSettings, scales: Sequence[Scale]
    ) -> None:
        self.problem = problem = direction.problem
        self.direction, self.settings, self.scales = direction, settings, scales
        self.size, self.words = problem.size, problem.size // 64 + 1
        self.order = np.argsort(-settings.priority, kind="stable")
        fitting = np.cumsum(np.sort(problem.shortest)) <= problem.cycle
        self.longest_load = int(fitting.sum())
        self.last_station = last_station(problem, settings.stations)
        self.classic = problem.is_classic and not settings.stay_reward
        self.tasks = self._tasks()
        self.first_ready = self._as_set(np.diff(self.tasks.predecessor_starts) == 0)
        self.options = self._options()
        best = self.options.gain[::2]
        self.gain_rate = settings.optimism * float(
            best.sum() / max(1, self.options.time[::2].sum())
        )
        self.recovery = problem.recovery([DIRECT, KIT])
        self.totals = np.array([scale.weights.sum() for scale in scales], np.int64)
        self.capacities = np.array([scale.capacity for scale in scales], np.int64)
        if direction.backward:
            self.latest = (self.last_station + 1 - problem.heads)[self.order]
        else:
            earliest, latest = reach(problem, self.last_station)
            self.earliest, self.latest = earliest[self.order], latest[self.order]
        self.pinned = [(t, pins) for t, j in enumerate(self.order) if (pins := problem.pins[j])]
        self.last_pins = np.array([max(problem.pins[task], default=0) for task in self.order])
        self.bonus = np.zeros(self.size)

    def _as_set(self, members: Array) -> Array:
        """Rows of Booleans as rows of 64-bit words."""
        packed = np.zeros((*members.shape[:-1], 8 * self.words), np.uint8)
        packed[..., : (self.size + 7) // 8] = np.packbits(members, axis=-1, bitorder="little")
        return packed.view(np.int64)

    def _tasks(self) -> kernel.Tasks:
        direction, number = self.direction, np.argsort(self.order)
        first, second = number[direction.edges].T

        def rows(sources: Array, targets: Array) -> tuple[Array, Array]:
            starts = np.concatenate([[0], np.cumsum(np.bincount(sources, minlength=self.size))])
            return starts, targets[np.lexsort((targets, sources))]

        dominators = np.zeros((0, self.words), np.int64)
        if self.classic and self.settings.dominance and direction.dominators is not None:
            dominators = self._as_set(direction.dominators[self.order][:, self.order])
        follower = direction.follower[self.order]
        return kernel.Tasks(
            *rows(first, second),
            *rows(second, first),
            follower=np.where(follower >= 0, number[follower], -1),
            keys=np.random.default_rng(0).integers(0, 2**62, self.size),
            dominators=dominators,
        )

    def _options(self) -> kernel.Options:
        problem, gain = self.problem, np.where(self.problem.feedable, self.settings.gain, -np.inf)
        prefers_kit = (gain[:, KIT] > gain[:, DIRECT])[self.order]
        self.task = task = np.repeat(self.order, 2)
        self.kitted = kitted = np.column_stack([prefers_kit, ~prefers_kit]).ravel()
        feeding = kitted.astype(np.int64)
        kit_time, kit_load, bins = (
            amounts[task, SUPERMARKET] * kitted
            for amounts in (problem.time, problem.load, problem.area)
        )
        # The bins of parts that can only come in kits are set aside from the start.
        bins = bins * ~problem.kit_only[task]
        needs = np.column_stack(
            [
                *(amounts[task, feeding] for amounts in (problem.time, problem.load, problem.area)),
                *(feeding, kit_time, kit_load, bins, problem.zone[task]),
            ]
        )
        uses = np.column_stack(
            [
                *(np.ones_like(task), kit_time, bins, np.zeros_like(task)),
                *(-scale.weights[task] for scale in self.scales),
            ]
        )
        time = np.where(problem.feedable[task, feeding], needs[:, kernel.TIME], problem.cycle + 1)
        return kernel.Options(needs, time, gain[task, feeding], uses)

    def station(self, number: int) -> tuple[kernel.Station, kernel.Options, Array | None]:
        """A station's limits and options, and what each done task adds to a plan's score now."""
        problem, settings = self.problem, self.settings
        stations_left = min(self.last_station - number, self.size)
        most_used = np.concatenate(
            [
                [self.size, settings.kit_time, self._free_bins, self._fewest_stays(number)],
                np.minimum(stations_left, self.totals // self.capacities + 1) * self.capacities
                - self.totals,
            ]
        )
        station = kernel.Station(
            cycle=problem.cycle,
            load_limit=problem.load_limit,
            recovery=self.recovery,
            area=problem.area_of(number),
            rack=problem.rack,
            most_used=most_used,
            due=self._as_set(self.latest <= number),
            most_stays_at_end=self._fewest_stays(int(problem.current.max())),
            awaited=self._as_set(
                (number in problem.gaps) | (self.last_pins > number) & (number <= problem.last_gap)
            ),
            empty_gain=0.7,  # an empty station costs no worker, but is no progress either
            classic=self.classic,
            shortest=int(problem.shortest.min()),
            gain_rate=self.gain_rate,
            steps=int(settings.steps),
            share=float(settings.share),
        )
        if not problem.has_places or self.direction.backward:
            return station, self.options, None
        return station, *self._options_at(number)

    @cached_property
    def _free_bins(self) -> int:
        problem = self.problem
        return problem.supermarket_area - int(problem.area[problem.kit_only, SUPERMARKET].sum())

    def repriced(self, options: kernel.Options, used: Array) -> kernel.Options:
        """Charges for bins by how far the best plan so far, which has `used` this, is ahead of
        an even use of the supermarket. Else it is full long before the line ends."""
        problem = self.problem
        if not (self.settings.bin_feedback and 0 < self._free_bins < self._wanted_bins):
            return options
        progress = used[kernel.ALL_TASKS] / self.size
        ahead = (used[kernel.ALL_BINS] / self._free_bins - progress) / (1.05 - progress)
        price = max(self.settings.bin_feedback * ahead, -0.01) / max(1, *problem.station_areas)
        return options._replace(gain=options.gain - price * options.uses[:, kernel.ALL_BINS])

    @cached_property
    def _wanted_bins(self) -> int:
        return int(self.options.uses[:, kernel.ALL_BINS].sum())

    def _fewest_stays(self, number: int) -> int:
        """As a limit from above, like all the others: minus the tasks that must not have moved."""
        problem = self.problem
        if problem.max_moves is None:
            return 0
        passed = np.count_nonzero((problem.current > 0) & (problem.current <= number))
        return problem.max_moves - int(passed)

    def _options_at(self, number: int) -> tuple[kernel.Options, Array]:
        problem, options = self.problem, self.options
        barred = self.earliest > number
        barred[[task for task, pins in self.pinned if number not in pins]] = True
        at_home = problem.current[self.task] == number
        options.uses[:, kernel.STAYS] = -at_home.astype(np.int64)
        # Doing a task early gives up its reward for good, so that is charged at once.
        stays = at_home.astype(float) - (problem.current[self.task] > number)
        bonus = self.settings.urgency * self._urgency(number)
        change, self.bonus = bonus - self.bonus, bonus
        return options._replace(
            time=np.where(np.repeat(barred, 2), problem.cycle + 1, options.time),
            gain=options.gain + self.settings.stay_reward * stays + np.repeat(bonus, 2),
        ), change

    def _urgency(self, number: int) -> Array:
        """Near 1 for a task's work as its deadline nears, and near 0 long before."""
        slack = np.maximum(self.direction.deadlines[self.order] - number, 0)
        return (0.2 + self.problem.shortest[self.order] / self.problem.cycle) / (1 + slack / 2)

    def solution(self, loads: Sequence[Array]) -> Solution:
        station, kitted = np.zeros(self.size, np.int64), np.zeros(self.size, bool)
        for number, options in enumerate(loads[::-1] if self.direction.backward else loads, 1):
            station[self.task[options]] = number
            kitted[self.task[options]] = self.kitted[options]
        return Solution(station, kitted)

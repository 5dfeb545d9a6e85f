"""A formula for the delay that a plan's stations cause, to tell which changes are worth playing.

The slowest station's expected time is at most any level plus the expected overruns beyond it.
That bound is tightest where about one station per cycle overruns. With drift or buffers a station
delays the line only when its lateness, a random walk, has used up that room.
"""

from functools import cached_property
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from scenarios.line.efforts import Effort
from scenarios.line.lines import Line
from scenarios.line.settings import MOST_PARALLEL
from scenarios.plan.plans import LinePlan, PartKey
from simulation.lognormal import factors, sigma_of
from simulation.setup import Array

# The columns of a task's or a station's amounts. Each model's mean and variance follow.
LOAD, AREA, KITTED, MEANS = range(4)
_LEAST_SPREAD = (
    0.004  # of the cycle, so that fixed times still tell a full station from a slack one
)
_MOST_ROOM = 3.0  # cycles
_LEVELS = 33
_SAMPLE, _LEAST_CV = 1024, 0.01  # workpieces, for a line with sides


class Feeding(NamedTuple):
    task: int
    if_kitted: Array  # the change in the task's amounts
    picking: float  # in the supermarket
    is_choice: bool


class Delay:
    """For the plans of one line. Times are in cycles of that line. A `free` pace may be quicker."""

    def __init__(self, line: Line, free: bool = False, buffer: int | None = None) -> None:
        self.line, self.free, settings = line, free, line.settings
        self.ids = line.working_order
        self.index = {task: number for number, task in enumerate(self.ids)}
        self.shares = np.array([float(share) for share in line.shares.values()] or [1.0])
        self.means = slice(MEANS, MEANS + len(self.shares))
        self.variances = slice(self.means.stop, None)
        self.drift = np.inf if settings.drift is None else float(settings.drift / line.cycle_time)
        self.room = min(self.drift if buffer is None else buffer + 0.1, _MOST_ROOM)
        self.direct = np.array([self._amounts(line.efforts[task].work) for task in self.ids])
        self.feedings: dict[PartKey, Feeding] = {}
        for number, task in enumerate(self.ids):
            for part, each in line.efforts[task].parts.items():
                direct, kitted = self._amounts(each.from_container), self._amounts(each.from_kit)
                kitted[KITTED], picking = 1, float(each.into_kit.time / line.cycle_time)
                self.direct[number] += direct
                is_choice = len(each.part.feedings) > 1
                self.feedings[task, part] = Feeding(number, kitted - direct, picking, is_choice)
        self.direct[:, self.variances] = self._variances(self.direct[:, self.means])
        self._paces: dict[str, Array] = {}  # by person: what they add to each task's amounts
        self._beyond = Effort(time=line.cycle_time * (MOST_PARALLEL + 1))

    def _amounts(self, effort: Effort) -> Array:
        line, cycle = self.line, float(self.line.cycle_time)
        times = np.resize(np.array(effort.times or (effort.time,), float), len(self.shares)) / cycle
        load = float(line.load(effort.time, effort.energy)) / cycle
        return np.array([load, float(effort.area), 0, *times, *(0 * times)])

    def _variances(self, means: Array) -> Array:
        line, models = self.line, list(self.line.shares) or [""]
        tasks = [line.task[task] for task in self.ids]
        stated = np.array([[task.value("time_sd", m) for m in models] for task in tasks], float)
        stated /= float(line.cycle_time)
        spread = np.where(np.isnan(stated), float(line.settings.cv) * means, stated) * (means > 0)
        seldom = np.array([[max(0.0, 1 / float(task.frequency or 1) - 1)] for task in tasks])
        return np.asarray(spread**2 + seldom * means**2)

    def at_pace(self, amounts: Array, person: str) -> Array:
        """The tasks' amounts for this person. One that they cannot do takes many cycles."""
        if person not in self._paces:
            works = (self.line.personal.work(person, task) for task in self.ids)
            self._paces[person] = np.array(
                [
                    self._amounts(work or self._beyond) - self._amounts(self.line.efforts[t].work)
                    for t, work in zip(self.ids, works)
                ]
            )
        own = amounts + self._paces[person]
        standard = amounts[:, self.means]
        ratios = np.where(standard > 0, own[:, self.means] / standard.clip(min=1e-12), 1)
        own[:, self.variances] *= ratios**2
        return np.asarray(own)

    @cached_property
    def links(self) -> Array:
        """A row per task and predecessor, the earlier one first."""
        pairs = [
            (self.index[earlier], self.index[task.id])
            for task in self.line.tasks
            for earlier in task.predecessors
        ]
        return np.array(pairs, int).reshape(-1, 2)

    @cached_property
    def earlier(self) -> list[frozenset[int]]:
        """Each task's predecessors."""
        tasks = (self.line.task[task] for task in self.ids)
        return [frozenset(self.index[other] for other in task.predecessors) for task in tasks]

    @cached_property
    def later(self) -> list[frozenset[int]]:
        """Each task's successors."""
        later: list[set[int]] = [set() for _ in self.ids]
        for task, successor in self.links.tolist():
            later[task].add(successor)
        return list(map(frozenset, later))

    @cached_property
    def sample(self) -> tuple[Array, Array]:
        """A row per task with its multiple of the planned time on each workpiece, and each
        workpiece's model. The first workpieces are one of each model, with the planned times."""
        evenly = (np.arange(_SAMPLE) + 0.5) / _SAMPLE
        models = np.searchsorted(self.shares.cumsum()[:-1], evenly)
        normal = np.tile([NormalDist().inv_cdf(x) for x in evenly], (len(self.ids), 1))
        normal = np.random.default_rng(self.line.settings.seed).permuted(normal, axis=1)
        cv = np.sqrt(self.direct[:, self.variances]) / self.direct[:, self.means].clip(min=1e-12)
        drawn = factors(sigma_of(cv.clip(min=_LEAST_CV))[:, models], normal)
        table = np.hstack([np.ones(cv.shape), drawn]).astype(np.float32)
        return table, np.append(np.arange(len(self.shares)), models)

    def at(self, amounts: Array, workers: Array, level: Array | float) -> Array:
        """The expected delay per cycle that stations with these amounts cause."""
        means, variances = amounts[..., self.means], amounts[..., self.variances].clip(min=0)
        variances, has = variances + _LEAST_SPREAD**2, workers * level
        spread = np.sqrt(variances)
        beyond = (means - (has + self.room)[..., None]) / spread
        # A logistic curve stands in for the normal one. Its longer tail suits lognormal times.
        delay = (spread * np.logaddexp(0, 1.7 * beyond) / 1.7) @ self.shares
        if self.room:
            mean = means @ self.shares
            variance = (variances + (means - mean[..., None]) ** 2) @ self.shares
            scale = variance / (2 * (self.room + np.sqrt(variance)))
            slack = ((has - mean) / scale + 1e-9).clip(max=50)
            delay = delay + scale * slack / np.expm1(slack)
        if self.free:  # rest and the longest model set limits to the pace
            needed = np.maximum(amounts[..., LOAD], means.max(axis=-1) - self.drift)
            delay = delay + (needed - has).clip(min=0)
        return np.asarray(delay / workers)

    def of_operators(self, times: Array, level: Array | float) -> Array:
        """The delay that operators with these times cause. The racks absorb most of it."""
        return np.asarray((times - level * (1 - float(self.line.settings.cv) / 4)).clip(min=0))


class Sums:
    """A plan in the formula's terms. Stations and operators are counted from 0."""

    def __init__(self, delay: Delay, plan: LinePlan) -> None:
        self.delay, self.plan = delay, plan
        station_of, operator_of = plan.station_of, plan.operator_of
        self.station = np.array([station_of[task] - 1 for task in delay.ids])
        self.workers = np.array([station.workers for station in plan.stations])
        self.tasks, self.operators = delay.direct.copy(), np.zeros(len(plan.supermarket))
        for number, station in enumerate(plan.stations, 1):
            for feeding in (delay.feedings[key] for key in station.kitted):
                self.tasks[feeding.task] += feeding.if_kitted
                self.operators[operator_of[number] - 1] += feeding.picking
        self.stations = np.zeros((len(plan.stations), self.tasks.shape[1]))
        self._paced = self._by_station() if delay.line.crew else None
        np.add.at(self.stations, self.station, self.at(np.arange(len(self.tasks)), self.station))

    def _by_station(self) -> Array:
        """Each task's amounts at the pace of each station's slowest person."""

        def paced(number: int, people: tuple[str, ...]) -> Array:
            each = [self.delay.at_pace(self.tasks, person) for person in people] or [self.tasks]
            return max(each, key=lambda own: own[self.station == number, self.delay.means].sum())

        return np.array([paced(k, own.people) for k, own in enumerate(self.plan.stations)])

    def at(self, tasks: Array, stations: Array) -> Array:
        """The amounts of each of these tasks at the station beside it."""
        return np.asarray(
            self.tasks[tasks] if self._paced is None else self._paced[stations, tasks]
        )

    @cached_property
    def times(self) -> Array:
        """Each station's mean time per worker."""
        return np.asarray(self.stations[:, self.delay.means] @ self.delay.shares / self.workers)

    @cached_property
    def level(self) -> float:
        lowest = self.times[self.times > 0].mean() if self.delay.free and self.times.any() else 1.0
        levels = lowest * (1 + 0.5 * np.linspace(0, 1, _LEVELS) ** 2)
        if self.delay.line.settings.on_overrun == "offline":  # each overrun spoils a piece
            levels = np.array([1.0])
        return float(levels[np.argmin(levels + self.total(levels[:, None]))])

    def total(self, level: Array | float) -> Array:
        stations = self.delay.at(self.stations, self.workers, level).sum(axis=-1)
        return np.asarray(stations + self.delay.of_operators(self.operators, level).sum(axis=-1))

    @cached_property
    def delays(self) -> Array:
        return self.delay.at(self.stations, self.workers, self.level)

    @cached_property
    def urgencies(self) -> Array:
        """By which the stations are relieved, the highest first."""
        return self.delays

    @cached_property
    def floors(self) -> Array:
        places = map(self.plan.place_of, range(1, len(self.workers) + 1))
        areas = map(self.delay.line.area_of, places)
        return np.array([np.inf if area is None else float(area) for area in areas])

"""Large neighbourhood search for fewer workers: a beam balances one stretch of the line anew.

A run over the whole line wastes a little at many stations, and much at its far end, where few tasks
are left to choose from. Here each stretch takes in the emptiest station, and the beam gathers the
stretch's spare time in its last one. So the gap wanders along the line and grows, until it is a
whole worker.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import inf, sqrt

import numpy as np

from cp_model.beam.direction import Direction
from cp_model.beam.layout import Layout
from cp_model.beam.operators import with_operators
from cp_model.beam.run import run_beam
from cp_model.beam.weights import ScoreWeights, usual_weights
from cp_model.bounds.packing import Scale
from cp_model.problem.feedings import Feedings
from cp_model.problem.problem import Array
from cp_model.problem.records import Window
from cp_model.problem.solution import Solution
from cp_model.problem.windows import Cut, cut
from cp_model.search.state import Search

_FEWEST_TASKS, _MOST_TASKS = 40, 300  # in a stretch
_EFFORT = 1e6  # steps per station
_SPARE_KIT_TIME = 0.5  # the share of the operators' spare time that counts as lost
_TOLERANCE = 0.02  # of a worker, by which a plan may be worse and still be walked on from
_SECONDS_PER_STRETCH = 0.005


class SlackSearch:
    """Several threads share it, and all go on from its `current` plan."""

    def __init__(self, search: Search) -> None:
        self.search, self.problem = search, search.problem
        problem, bounds = self.problem, search.bounds
        self.prices = None if problem.is_classic else bounds.prices(None)
        self.value, self.kit_cost = np.zeros((2, problem.items))
        self.value[: problem.size] = problem.shortest / problem.cycle
        if self.prices:
            self.value[: problem.size], self.kit_cost = self.prices.value, self.prices.kit_cost
        self.current: tuple[float, Solution | None] = inf, None
        self.weights = usual_weights(problem)

    def consider(self, plan: Solution, tolerance: float = 0.0) -> None:
        if (rating := self._rating(plan)) < self.current[0] + tolerance:
            self.current = rating, plan if plan.staffing[1:].all() else plan.closed_up(self.problem)

    def steps(self) -> Iterator[float]:
        search = self.search
        random = np.random.default_rng([search.budget.seed, next(search.seeds)])
        while search.best.solution:
            self.consider(search.best.solution)
            before, plan = self.current
            assert plan
            weights = self.weights.varied(self.problem, random, mutation=0.7)
            first, last = self._stretch(plan, random)
            found, work = self._rebalanced(plan, first, last, weights, random)
            if found and not search.excess(found):
                search.best.offer(found)
                self.consider(found, _TOLERANCE * random.exponential())
                if self.current[0] < before - _TOLERANCE / 2:
                    self.weights = weights
            search.budget.charge(_SECONDS_PER_STRETCH)
            yield work + _SECONDS_PER_STRETCH

    def _idle(self, plan: Solution) -> Array:
        """Per station, in workers."""
        return plan.staffing - np.bincount(plan.station, self.value - self.kit_cost * plan.kitted)

    def _spare_kit_time(self, plan: Solution) -> float:
        return len(plan.operators) - plan.by_kit(self.problem.time).sum() / self.problem.cycle

    def _rating(self, plan: Solution) -> float:
        """The workers, with fractions for the emptiest station and for what the kits take."""
        line = plan.staffing.sum() - self._idle(plan).max()
        return float(
            line + self.kit_cost @ plan.kitted + _SPARE_KIT_TIME * self._spare_kit_time(plan)
        )

    def _stretch(self, plan: Solution, random: np.random.Generator) -> tuple[int, int]:
        stations = int(plan.station.max())
        most = min(_MOST_TASKS, 0.8 * self.problem.size)
        tasks = np.exp(random.uniform(np.log(min(_FEWEST_TASKS, most / 2)), np.log(most)))
        length = int(np.clip(tasks * stations / self.problem.size, min(3, stations), stations))
        first = int(self._idle(plan).argmax()) - int(random.beta(0.4, 0.4) * length)
        first = int(np.clip(first, 1, stations - length + 1))
        return first, first + length - 1

    def _rebalanced(
        self,
        plan: Solution,
        first: int,
        last: int,
        weights: ScoreWeights,
        random: np.random.Generator,
    ) -> tuple[Solution | None, float]:
        search, problem = self.search, self.problem
        stretch = cut(problem, plan, first, last)
        part = replace(stretch.part, window=Window(), max_stations=None, today=None)
        tasks = stretch.items[: part.size]
        prices = self.prices and replace(
            self.prices, value=self.prices.value[tasks], kit_cost=self.kit_cost[stretch.items]
        )
        spare = self._spare_kit_time(plan)
        spare += random.choice([-1, 0, 0, 0, 0, 0, 0, 1] if spare < 0.4 else [-1, 0]) - 0.01
        kit_time = stretch.local.by_kit(part.time).sum() + spare * problem.cycle
        scale = search.bounds.strongest
        feedings = Feedings(part)
        if not feedings.is_complete:
            return None, 0.0
        direction = Direction(feedings, backward=random.random() < 0.5)
        effort = _EFFORT * np.exp(random.normal())
        steps = sqrt(effort * weights.steps_per_width)
        settings = weights.settings(
            direction, prices, Scale(scale.weights[tasks], scale.capacity), random, steps
        )
        settings = replace(
            settings, kit_time=max(0, int(kit_time)), kit_feedback=weights.kit_feedback
        )
        layout = Layout(direction, settings, [])
        run = run_beam(layout, int(effort / steps) + 1, search.kernel, search.budget, search.go_on)
        if not run.solution:
            return None, run.work
        spliced = _spliced(stretch, run.solution, first, last)
        return with_operators(problem, spliced, search.best.values[0]), run.work


def _spliced(stretch: Cut, local: Solution, first: int, last: int) -> Solution:
    """The stretch may now have another number of stations."""
    whole, grown = stretch.whole, int(local.station.max()) - (last - first + 1)
    shifted = replace(whole, station=whole.station + grown * (whole.station > last))
    return replace(stretch, whole=shifted).pasted(replace(local, station=local.station + first - 1))

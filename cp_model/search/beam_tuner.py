"""Runs ever wider beams from one end of the line, and tunes their score weights as it goes."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf, sqrt

import numpy as np

from cp_model.beam.direction import Direction
from cp_model.beam.layout import Layout
from cp_model.beam.operators import with_operators
from cp_model.beam.run import Run, run_beam, widest
from cp_model.beam.run_settings import RunSettings
from cp_model.beam.weights import STARTING_WEIGHTS, ScoreWeights, usual_weights
from cp_model.problem.solution import Solution
from cp_model.search.state import Search

_MEMORY = 400 * 2**20  # bytes for the beams of all threads
_FIRST_EFFORT = 20_000.0  # steps per station
# A classic line is searched for a proof up to this many tasks, or this near to its bound.
PROVABLE, _CLOSE = 300, 3
_PROVABLE_WITH_RULES = 80
_MANY_WORKERS = 12  # at one station


class BeamTuner:
    def __init__(
        self,
        search: Search,
        direction: Direction,
        found: Callable[[Solution], object] = lambda plan: None,
    ) -> None:
        """`found` is told of every plan, also of those that are not the best."""
        self.found = found
        self.search, self.direction = search, direction
        self.problem, self.best = search.problem, search.best
        self.random = np.random.default_rng([search.budget.seed, next(search.seeds)])
        self.weights, self.rating = usual_weights(self.problem), inf
        self.kit_time: float | None = None  # of a good run, in operators

    def start(self, tries: int) -> None:
        """A first plan from the narrowest beam."""
        if self.best.solution and not self.search.budget.left:
            return
        for attempt in range(tries):
            weights = self.weights.varied(self.problem, self.random, mutation=attempt)
            self._run(weights, effort=0, steps=300 * 4**attempt, go_on=lambda: True)
            if self.best.solution or not self.search.budget.left:
                return

    def steps(self) -> Iterator[float]:
        """Narrow runs try out score weights. In turn, ever wider runs use the best."""
        narrow, wide = _FIRST_EFFORT, 4 * _FIRST_EFFORT
        on_narrow = on_wide = 0.0
        width_bias, starts = 1.0, iter(dict.fromkeys([self.weights, *STARTING_WEIGHTS]))
        while True:
            proving = self._is_provable()
            if on_wide < on_narrow * (4 if proving else 1 if self.problem.is_classic else 2):
                weights = self._for_wide_run().varied(self.problem, self.random, mutation=0.3)
                if proving:
                    steps, target = sqrt(wide * 100) / width_bias, self.best.values[0] - 1
                    run = self._run(replace(weights, depth_first=inf), wide, steps, target)
                    if run.cut_by_steps != run.cut_by_width:
                        width_bias *= 1.6 if run.cut_by_width else 0.5
                else:
                    steps = sqrt(wide * weights.steps_per_width)
                    run = self._run(weights, wide, steps, is_wide=True)
                    self._note_kit_time(run)
                on_wide += run.work
                room = 0.5 * self.search.budget.left / run.work
                wide = max(_FIRST_EFFORT, wide * min(2.5 if proving else 1.7, max(room, 0.3)))
            else:
                mutation = 1 if self.best.solution else 2
                weights = next(starts, None) or self.weights.varied(
                    self.problem, self.random, mutation
                )
                run = self._run(weights, narrow, sqrt(narrow * weights.steps_per_width))
                self._learn(weights, run)
                on_narrow += run.work
                narrow = max(_FIRST_EFFORT, narrow * min(1.5, on_narrow / 20 / run.work))
            yield run.work

    def _for_wide_run(self) -> ScoreWeights:
        """Narrow runs are noisy judges, so every other wide run stays near the usual weights."""
        if self.problem.is_classic or self.random.random() < 0.5:
            return self.weights
        return usual_weights(self.problem).towards(self.weights, 0.25)

    def _is_provable(self) -> bool:
        best, problem = self.best, self.problem
        if problem.has_kits or problem.has_places or not best.solution:
            return False
        if not problem.is_classic:  # every load must be listed, not only the full ones
            return problem.size <= _PROVABLE_WITH_RULES and not problem.max_stations
        return problem.size <= PROVABLE or best.values[0] - best.bounds[0] <= _CLOSE

    def _learn(self, weights: ScoreWeights, run: Run) -> None:
        rating = self._rating(run)
        self.rating += 0.02  # so that one lucky run does not rule for ever
        if rating < self.rating and not run.abandoned:
            self.weights, self.rating = weights, rating
            self._note_kit_time(run)

    def _note_kit_time(self, run: Run) -> None:
        if plan := run.solution:
            self.kit_time = plan.by_kit(self.problem.time).sum() / self.problem.cycle

    def _operators(self, is_wide: bool) -> int:
        """The most operators for the next run. Most runs aim to fill about as many as a good run
        did, since an operator with time to spare is a worker lost. The others are free."""
        problem = self.problem
        if self.kit_time is None or not problem.has_kits or self.random.random() < 0.4:
            return problem.max_operators
        spread = self.random.normal(0.15, 0.3 if is_wide else 0.6)
        wanted = max(round(self.kit_time + spread), int(problem.kit_only.any()))
        return min(wanted, problem.max_operators)

    def _run(
        self,
        weights: ScoreWeights,
        effort: float,
        steps: float,
        target: int | None = None,
        go_on: Callable[[], bool] | None = None,
        is_wide: bool = False,
    ) -> Run:
        """With a `target`, partial plans that cannot end within that many workers are dropped."""
        search, problem, bounds = self.search, self.problem, self.search.bounds
        operators = self._operators(is_wide)
        if problem.crew and not (target or problem.today):
            # Each person gets a walk of their own, and who comes next matters more than their load.
            effort, steps = effort / sqrt(problem.crew.size), steps**0.8
            if effort and not self.best.solution:
                target = search.enough  # a crew may be too small, which only a proof can tell
        capped = operators < problem.max_operators
        priced_for = operators if capped and self.random.random() < 0.5 else None
        prices = None if problem.is_classic else bounds.prices(priced_for)
        settings = weights.settings(self.direction, prices, bounds.strongest, self.random, steps)
        settings = replace(
            settings,
            stations=target or problem.size,
            kit_time=min(operators * problem.cycle, settings.kit_time),
            kit_feedback=weights.kit_feedback if capped else 0.0,
            dominance=effort > 0,
            worker_cost=1 - weights.progress if self._by_station() else None,
        )
        if problem.crew:
            settings = weights.with_people(settings, self.direction, bounds.earnings)
        layout = self._layout(settings, target)
        width = min(int(effort / steps) + 1, widest(layout, _MEMORY // search.budget.threads))
        run = run_beam(layout, width, search.kernel, search.budget, go_on or search.go_on)
        if target and layout.lists_every_plan and run.exhaustive and not run.solution:
            self.best.prove(target + 1)
            self.best.infeasible |= target >= problem.largest_crew
        to_beat = self.best.values[0] if self.best.values else 0
        run.solutions = [with_operators(problem, solution, to_beat) for solution in run.solutions]
        for solution in run.solutions:
            if not self.search.excess(solution):
                self.best.offer(solution)
                self.found(solution)
        return run

    def _layout(self, settings: RunSettings, target: int | None) -> Layout:
        return Layout(self.direction, settings, list(self.search.bounds.scales) if target else [])

    def _by_station(self) -> bool:
        """Going by workers finds better plans, which may have too many stations. With dozens of
        workers at a station it takes too many levels for a first plan."""
        problem = self.problem
        if min(problem.parallel, self.direction.workers_needed) > _MANY_WORKERS and (
            not self.best.solution or self.random.random() < 0.8
        ):
            return True
        if problem.has_places or not (problem.has_parallel and problem.max_stations):
            return problem.has_places
        return self.random.random() < 0.5

    def _final_station(self, solution: Solution) -> int:
        return int(solution.staffed[0 if self.direction.backward else -1])

    def _rating(self, run: Run) -> float:
        """A run's workers, with fractions for the last station and the operators' spare time."""
        problem, solution = self.problem, run.solution
        if not solution:
            return (3 - run.progress) * problem.largest_crew
        final, excess = self._final_station(solution), self.search.excess(solution)
        last = (
            solution.by_station(problem.time)[final]
            - (solution.staffing[final] - 1) * problem.cycle
        )
        spare = len(solution.operators) - solution.by_kit(problem.time).sum() / problem.cycle
        return float(solution.workers - 1 + last / problem.cycle - spare / 2 + 10 * excess)

"""A scout runs beams from one end of the line, ever wider, and learns what suits the line."""

from collections.abc import Callable, Iterator
import os
from dataclasses import dataclass, replace
from math import inf, sqrt

import numpy as np

from cp_model.beam import Expand, Run, run_beam, widest
from cp_model.bounds import Bounds
from cp_model.budget import Budget
from cp_model.course import Course, Direction, Style, soft_deadlines
from cp_model.incumbent import Incumbent
from cp_model.operators import with_operators
from cp_model.problem import Array
from cp_model.solution import Solution
from cp_model.taste import Taste, blame

_MEMORY = 400 * 2**20  # bytes for the beams of all threads
_MOST_STEPS = 20_000_000  # for one partial plan, so that a run can stop in time
_FIRST_EFFORT = 20_000.0  # steps per station
# A classic line is searched for a proof up to this many tasks, or this many stations over its bound.
_PROVABLE, _CLOSE = 300, 3


@dataclass
class Scout:
    direction: Direction
    bounds: Bounds
    best: Incumbent
    expand: Expand
    budget: Budget
    go_on: Callable[[], bool]
    number: int = 0
    rebalancing: bool = False  # look for fewer moves with as many workers

    def __post_init__(self) -> None:
        self.problem = self.direction.problem
        self.random = np.random.default_rng([self.budget.seed, self.number])
        self.taste, self.rating = Taste(), inf
        self.blame: Array | float = 0.0
        self.operators: int | None = None

    def start(self, tries: int) -> None:
        """A first plan from the narrowest beam, however little time is left."""
        for attempt in range(tries):
            taste = self.taste.varied(self.random, boldness=attempt)
            self._run(taste, None, 0, 300 * 4**attempt, self.problem.size)
            if self.best.solution:
                return

    def steps(self) -> Iterator[float]:
        """Narrow runs try out tastes. In turn with them, ever wider runs use the best taste."""
        narrow, wide = _FIRST_EFFORT, 4 * _FIRST_EFFORT  # steps per station
        on_narrow = on_wide = 0.0
        width_bias = 1.0
        while True:
            close = self._is_close()
            if on_wide < on_narrow * (4 if close else 1):
                taste = self.taste.varied(self.random, boldness=0.3)
                steps = sqrt(wide * taste.steps_per_width)
                stations = self.problem.size
                if close:
                    taste = replace(taste, depth_first=inf)
                    steps, stations = sqrt(wide * 100) / width_bias, self.best.values[0] - 1
                run = self._run(taste, self._operators(), wide, steps, stations)
                on_wide += run.work
                wide *= min(2.5 if close else 1.7, 0.6 * self.budget.left / run.work)
                wide = max(wide, _FIRST_EFFORT)
                if close and run.cut_by_steps != run.cut_by_width:
                    width_bias *= 1.6 if run.cut_by_width else 0.5
            else:
                taste = self._next_taste()
                steps = sqrt(narrow * taste.steps_per_width)
                run = self._run(taste, self._operators(), narrow, steps, self.problem.size)
                self._learn(taste, run)
                on_narrow += run.work
                narrow = max(_FIRST_EFFORT, narrow * min(1.5, on_narrow / 40 / run.work))
            yield run.work

    def _next_taste(self) -> Taste:
        if self.random.random() < float(os.environ.get("PB", 0.3)):
            return self.taste.blaming(self.blame, self.random)
        return self.taste.varied(self.random, boldness=1 if self.best.solution else 2)

    def _learn(self, taste: Taste, run: Run) -> None:
        rating = self._rating(run)
        self.rating += 0.02  # so that one lucky run does not rule for ever
        if rating < self.rating and not run.abandoned:
            self.taste, self.rating = taste, rating
            if run.solution:
                self.operators = len(run.solution.operators)
                self.blame = blame(self.problem, run.solution, self._final_station(run.solution))

    def _is_close(self) -> bool:
        best = self.best
        if not self.problem.is_classic or self.rebalancing or not best.solution:
            return False
        return self.problem.size <= _PROVABLE or best.values[0] - best.bounds[0] <= _CLOSE

    def _operators(self) -> int | None:
        """A number of operators to fill, near that of the best run."""
        if not self.problem.has_kits or self.operators is None:
            return None
        wanted = self.operators + self.random.choice([-1, 0, 0, 0, 0, 1])
        hopeful = (
            self.bounds.crews(self.best.values[0] - (not self.rebalancing))
            if self.best.values
            else {}
        )
        return min(hopeful, key=lambda operators: abs(operators - wanted), default=None)

    def _run(
        self, taste: Taste, operators: int | None, effort: float, steps: float, stations: int
    ) -> Run:
        problem, bounds = self.problem, self.bounds
        prices = None if problem.is_classic else bounds.prices(operators)
        strongest = max(bounds.scales[1:], key=lambda scale: scale.stations)
        gain, priority = taste.appraise(self.direction, prices, strongest, self.random)
        if problem.last_pin:
            priority = priority + 20 * taste.urgency / (3 + soft_deadlines(problem).clip(0))
        loyal = self.rebalancing or problem.max_moves is not None
        all_operators = problem.max_operators if operators is None else operators
        style = Style(
            steps=int(min(steps, _MOST_STEPS)),
            share=1 - 1 / (1 + taste.depth_first),
            gain=gain,
            priority=priority,
            stations=stations,
            kit_time=min(all_operators * problem.cycle, int(problem.time.sum())),
            hope=1 + taste.hope,
            urgency=taste.urgency * bool(problem.last_pin),
            loyalty=taste.loyalty * loyal,
        )
        targeted = stations < problem.size
        course = Course(self.direction, style, list(bounds.scales) if targeted else [])
        most = widest(course, _MEMORY // self.budget.threads)
        width = min(int(effort / steps) + 1, most)
        run = run_beam(course, width, self.expand, self.budget, self.go_on)
        if run.exhaustive and course.classic and not run.solution and targeted:
            self.best.prove(stations + 1)
        if run.solution:
            run.solution = with_operators(problem, run.solution)
            if len(run.solution.operators) <= problem.max_operators:
                self.best.offer(run.solution)
        if os.environ.get("TR"):
            print(
                "%d w%d s%d %d %s %.2f work %.2f at %.2f %s %s %.2f\n"
                % (
                    self.number,
                    width,
                    int(steps),
                    stations,
                    operators,
                    self._rating(run),
                    run.work,
                    self.budget.now,
                    run.cut_by_width,
                    run.cut_by_steps,
                    run.progress,
                ),
                end="",
            )
        return run

    def _final_station(self, solution: Solution) -> int:
        return int(solution.staffed[0 if self.direction.backward else -1])

    def _rating(self, run: Run) -> float:
        """A run's workers, with fractions for the last station and the operators' spare time."""
        problem, solution = self.problem, run.solution
        if not solution:
            return (3 - run.progress) * 2 * problem.size
        excess = max(0, len(solution.operators) - problem.max_operators)
        last = solution.by_station(problem.time)[self._final_station(solution)]
        spare = len(solution.operators) - solution.by_kit(problem.time).sum() / problem.cycle
        rating = solution.workers - 1 + last / problem.cycle - spare / 2 + 10 * excess
        if self.rebalancing:
            moves = self.best.measure(solution)[1]
            return max(0, rating - self.best.values[0]) + 3 * moves / problem.size
        return float(rating)

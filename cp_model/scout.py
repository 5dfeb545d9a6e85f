"""A scout runs beams from one end of the line, ever wider, and learns what suits the line."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import inf, sqrt

import numpy as np

from cp_model.beam import SECONDS_PER_STEP, Expand, Run, run_beam, widest
from cp_model.bounds import Bounds
from cp_model.budget import Budget
from cp_model.course import Course, Direction, Style, soft_deadlines
from cp_model.incumbent import Incumbent
from cp_model.operators import with_operators
from cp_model.taste import Taste

_MEMORY = 400 * 2**20  # bytes for the beams of all threads
_MOST_STEPS = 20_000_000  # for one partial plan, so that a run can stop in time
_CLOSE = 3  # stations above the bound, from which a classic line is searched for a proof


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
        self.taste, self.result = Taste(), inf
        self.operators: int | None = None

    def start(self, tries: int) -> None:
        """A first plan from the narrowest beam, however little time is left."""
        for attempt in range(tries):
            taste = self.taste.varied(self.random, boldness=attempt)
            self._run(taste, None, 1, 300 * 4**attempt, self.problem.size, lambda: True)
            if self.best.solution:
                return

    def steps(self) -> Iterator[float]:
        """Each run takes a share of all the work so far, so that short and long limits both pay."""
        effort, proving = 20_000.0, 20_000.0  # steps per station
        width_bias, spent = 1.0, 0.0
        while True:
            taste = self.taste.varied(self.random, boldness=1 if self.result < inf else 2)
            closing = self._is_close() and self.random.random() < 0.7
            steps = sqrt((proving if closing else effort) * taste.steps_per_width)
            if closing:
                taste = replace(taste, depth_first=inf)
                steps = sqrt(proving * 100) / width_bias
            width = int((proving if closing else effort) / steps) + 1
            stations = self.best.values[0] - 1 if closing else self.problem.size
            run = self._run(taste, self._operators(), width, steps, stations, self.go_on)
            spent += run.work
            room = 0.6 * self.budget.left / run.work
            if closing:
                proving *= min(2.5, room)
                if run.cut_by_steps != run.cut_by_width:
                    width_bias *= 1.6 if run.cut_by_width else 0.5
            else:
                least = 2e-4 / SECONDS_PER_STEP
                effort = max(least, effort * min(2, spent / 25 / run.work, room))
            yield run.work

    def _is_close(self) -> bool:
        best = self.best
        if not self.problem.is_classic or self.rebalancing or not best.solution:
            return False
        return best.values[0] - best.bounds[0] <= _CLOSE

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
        self,
        taste: Taste,
        operators: int | None,
        width: int,
        steps: float,
        stations: int,
        go_on: Callable[[], bool],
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
        run = run_beam(course, min(width, most), self.expand, self.budget, go_on)
        if run.exhaustive and course.classic and not run.solution and targeted:
            self.best.prove(stations + 1)
        result = self._report(run)
        if not targeted and not run.abandoned:
            self.result += 0.02  # so that one lucky run does not rule for ever
            if result < self.result:
                self.taste, self.result = taste, result
                self.operators = len(run.solution.operators) if run.solution else None
        return run

    def _report(self, run: Run) -> float:
        """Offers a run's plan, and rates the run in workers, with fractions."""
        problem = self.problem
        if not run.solution:
            return (3 - run.progress) * 2 * problem.size
        run.solution = solution = with_operators(problem, run.solution)
        excess = max(0, len(solution.operators) - problem.max_operators)
        if not excess:
            self.best.offer(solution)
        last = solution.by_station(problem.time)[
            solution.staffed[0 if self.direction.backward else -1]
        ]
        spare = len(solution.operators) - solution.by_kit(problem.time).sum() / problem.cycle
        rating = solution.workers - 1 + last / problem.cycle - spare / 2 + 10 * excess
        if self.rebalancing:
            moves = self.best.measure(solution)[1]
            return max(0, rating - self.best.values[0]) + 3 * moves / problem.size
        return float(rating)

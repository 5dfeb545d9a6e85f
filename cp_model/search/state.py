"""What all the parts of one line's search share."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import count
from math import inf

from cp_model.beam.direction import Direction
from cp_model.beam.kernels import Kernel
from cp_model.bounds.lower_bounds import Bounds
from cp_model.model.objectives import WORKERS, Objective
from cp_model.model.solver import Answer, Attempt, Question, solve
from cp_model.problem.budget import Budget
from cp_model.problem.feedings import feedings_of
from cp_model.problem.problem import Problem
from cp_model.problem.solution import Solution
from cp_model.search.incumbent import Incumbent

SMALL = 40  # tasks, up to which CP-SAT needs no compiled help
_SMALL_ITEMS = 48  # the same for tasks and further parts together
_SMALL_PARALLEL = 20  # the same with parallel workers
_SMALL_NAMED = 12  # and with a named crew
_SMALL_WITH_SIDES = 16
_FIRST_EFFORT = 2.0  # seconds on one thread, which settle most small lines, and repeatably
_FIRST_SHARE = 0.4  # of a stage's time, at most, where other searchers follow


class Search:
    """`budget` and `wanted` belong to the stage at work, so that its searchers can outlast it."""

    def __init__(
        self, problem: Problem, objectives: Sequence[Objective], budget: Budget, accepted: int = 0
    ) -> None:
        self.problem, self.budget = problem, budget
        self.wanted: Callable[[], bool] = lambda: True
        self.best = Incumbent(problem, objectives, lambda: budget.now, accepted)
        most = min(SMALL, _SMALL_PARALLEL) if problem.has_parallel else SMALL
        most = min(most, _SMALL_NAMED) if problem.crew else most
        most = min(most, _SMALL_WITH_SIDES) if problem.sides else most
        self.enough = problem.largest_crew  # workers; a plan with more is of no use
        self.small = problem.size <= most and problem.items <= _SMALL_ITEMS
        self.tries_the_model_first = bool(problem.sides) and problem.size <= SMALL
        self.kernel = Kernel(None if self.small else budget)
        self.seeds = count()
        self.too_long: Solution | None = None  # with sides: the beam's best that has some `excess`

    @cached_property
    def bounds(self) -> Bounds:
        return Bounds(self.problem)

    @cached_property
    def directions(self) -> list[Direction]:
        """Empty if some task has no option that is known to fit."""
        feedings = feedings_of(self.problem)
        if not feedings.is_complete:
            return []
        ends = [False] if self.problem.has_places else [False, True]
        return [Direction(feedings, backward) for backward in ends]

    def another(self, objectives: Sequence[Objective], budget: Budget, accepted: int) -> "Search":
        """A search of the same problem, which starts with this one's plan and bounds."""
        other = Search(self.problem, objectives, budget, accepted)
        other.bounds, other.directions = self.bounds, self.directions
        if self.best.solution:
            other.best.offer(self.best.solution)
        other.best.prove(self.best.bounds[0])
        return other

    def excess(self, plan: Solution) -> int:
        """Stations and operators beyond their limits, which a beam does not always know."""
        last, problem = int(plan.station.max()), self.problem
        stations = last - (problem.last_station or last)
        return max(0, len(plan.operators) - problem.max_operators) + max(0, stations)

    def go_on(self) -> bool:
        return self.budget.left > 0 and self.wanted()

    def ask_model(
        self, objective: Objective, limits: Mapping[Objective, int], effort: float, threads: int
    ) -> Answer:
        """Asks CP-SAT about the whole line, and keeps the plans that it finds."""
        best = self.best
        hint = best.solution if best.solution and best.solution.workers <= limits[WORKERS] else None
        splits = self.bounds.splits(limits[WORKERS])
        question = Question(objective, limits, {WORKERS: best.bounds[0]}, hint, splits)
        seed = next(self.seeds)
        how = Attempt(effort, seed, threads, found=best.offer, obsolete=lambda: not self.go_on())
        answer = solve(self.problem, question, self.budget, how)
        if answer.solution:
            best.offer(answer.solution)
        return answer

    def ask_first(self, ask: Callable[[float, int], object]) -> None:
        """The whole model settles most lines with sides that are nearly small, but not all."""
        if self.tries_the_model_first and self.go_on():
            ask(min(_FIRST_EFFORT, _FIRST_SHARE * self.budget.left), 1)

    def ask_until_settled(self, ask: Callable[[float, int], object], most: float = inf) -> None:
        """The schedule of a small line, where the whole model does all the work."""
        for effort, threads in ((_FIRST_EFFORT, 1), (most, self.budget.threads)):
            if self.go_on():
                ask(effort, threads)

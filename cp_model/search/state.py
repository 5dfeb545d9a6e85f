"""What all the parts of one line's search share."""

from collections.abc import Callable, Mapping, Sequence
from itertools import count
from math import inf

from cp_model.beam import kernel
from cp_model.beam.direction import Direction
from cp_model.beam.run import Expand
from cp_model.bounds.lower_bounds import Bounds
from cp_model.model.objectives import WORKERS, Objective
from cp_model.model.solver import Answer, Question, solve
from cp_model.problem.budget import Budget
from cp_model.problem.problem import Problem
from cp_model.search.incumbent import Incumbent

SMALL = 40  # tasks, up to which CP-SAT needs no compiled help
_FIRST_EFFORT = 2.0  # seconds on one thread, which settle most small lines, and repeatably


class Search:
    """`budget` and `wanted` belong to the stage at work, so that its jobs can outlast it."""

    def __init__(self, problem: Problem, objectives: Sequence[Objective], budget: Budget) -> None:
        self.problem, self.budget = problem, budget
        self.wanted: Callable[[], bool] = lambda: True
        self.best = Incumbent(problem, objectives)
        self.bounds = Bounds(problem)
        self.small = problem.size <= SMALL
        self.directions = [Direction(problem, backward=False)]
        if not problem.has_places:
            self.directions.append(Direction(problem, backward=True))
        self.seeds = count()

    def go_on(self) -> bool:
        return self.budget.left > 0 and self.wanted()

    @property
    def expand(self) -> Expand:
        if self.small:
            return kernel.expand
        from cp_model.beam.compiled import compiled_expand

        return compiled_expand()

    def ask_model(
        self, objective: Objective, limits: Mapping[Objective, int], effort: float, threads: int
    ) -> Answer:
        """Asks CP-SAT about the whole line, and keeps the plans that it finds."""
        best = self.best
        hint = None if objective is WORKERS else best.solution
        crews = self.bounds.crews(limits[WORKERS])
        answer = solve(
            self.problem,
            Question(objective, limits, {WORKERS: best.bounds[0]}, hint, crews),
            self.budget,
            effort,
            seed=next(self.seeds),
            threads=threads,
            found=best.offer,
            obsolete=lambda: not self.go_on(),
        )
        if answer.solution:
            best.offer(answer.solution)
        return answer

    def ask_until_settled(self, ask: Callable[[float, int], object]) -> None:
        """The schedule of a small line, where the whole model does all the work."""
        for effort, threads in ((_FIRST_EFFORT, 1), (inf, self.budget.threads)):
            if self.go_on():
                ask(effort, threads)

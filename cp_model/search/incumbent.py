"""The best plan and the best bounds so far, shared by all threads of a search."""

import threading
from collections.abc import Sequence

from cp_model.model.objectives import Objective
from cp_model.problem.problem import Problem
from cp_model.problem.solution import Solution

NO_BOUND = -(2**62)


class Incumbent:
    """A bound holds among the plans that equal the best one in all earlier objectives."""

    def __init__(self, problem: Problem, objectives: Sequence[Objective]) -> None:
        self.problem, self.objectives = problem, tuple(objectives)
        self.solution: Solution | None = None
        self.values: tuple[int, ...] = ()
        self.bounds = [NO_BOUND] * len(objectives)
        self.infeasible = False
        self._lock = threading.Lock()

    def measure(self, solution: Solution) -> tuple[int, ...]:
        return tuple(objective.measure(self.problem, solution) for objective in self.objectives)

    def offer(self, solution: Solution, ties_up_to: int | None = None) -> bool:
        """Takes a better plan, or one that is as good in the objectives up to `ties_up_to`."""
        values = self.measure(solution)
        with self._lock:
            tied = (
                ties_up_to is not None and values[: ties_up_to + 1] == self.values[: ties_up_to + 1]
            )
            if self.solution and values >= self.values and not tied:
                return False
            for level, (new, old) in enumerate(zip(values, self.values)):
                if new != old:
                    self.bounds[level + 1 :] = [NO_BOUND] * (len(values) - level - 1)
                    break
            self.values, self.solution = values, solution
            return True

    def prove(self, bound: int, given: tuple[int, ...] = ()) -> None:
        """Notes a bound on the objective that follows those whose values are `given`."""
        level = len(given)
        with self._lock:
            if self.values[:level] == given:
                self.bounds[level] = max(self.bounds[level], bound)

    def is_proven(self, level: int) -> bool:
        return bool(self.values) and self.values[level] <= self.bounds[level]

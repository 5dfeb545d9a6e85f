"""The best plan and the best bounds so far, shared by all threads of a search."""

import threading
from collections.abc import Callable, Sequence

from cp_model.model.changes import is_allowed
from cp_model.model.objectives import Objective
from cp_model.problem.problem import Problem
from cp_model.problem.solution import Solution

NO_BOUND = -(2**62)
_SMALLEST_GAIN = 0.001  # of a value; less does not count as progress


class Incumbent:
    """A bound holds among the plans that equal the best one in all earlier objectives.

    The first objective is the workers. Any crew up to `accepted` counts as that many.
    """

    def __init__(
        self,
        problem: Problem,
        objectives: Sequence[Objective],
        clock: Callable[[], float] = lambda: 0.0,
        accepted: int = 0,
    ) -> None:
        self.problem, self.objectives, self.accepted = problem, tuple(objectives), accepted
        self.solution: Solution | None = None
        self.values: tuple[int, ...] = ()
        self.bounds = [NO_BOUND] * len(objectives)
        self.infeasible = self.stalled = False
        self.progressed_at = 0.0
        self.by_crew: dict[int, tuple[tuple[int, ...], Solution]] = {}  # when rebalancing
        self.move_bounds: dict[int, int] = {}  # for crews of at most this size
        self.with_more: dict[int, tuple[Objective, int, int]] = {}  # per crew: value and bound
        self._milestone: tuple[int, ...] = ()
        self._clock, self._lock = clock, threading.Lock()

    def measure(self, solution: Solution) -> tuple[int, ...]:
        workers, *others = (each.measure(self.problem, solution) for each in self.objectives)
        return max(workers, self.accepted), *others

    def offer(self, solution: Solution, ties_up_to: int | None = None) -> bool:
        """Takes a better plan, or one that is as good in the objectives up to `ties_up_to`."""
        if not is_allowed(self.problem, solution):
            return False
        values = self.measure(solution)
        with self._lock:
            if self.problem.today:
                known = self.by_crew.get(solution.workers)
                if not known or values <= known[0]:
                    self.by_crew = self.by_crew | {solution.workers: (values, solution)}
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
            self._note_progress()
            return True

    def _note_progress(self) -> None:
        changed = [(new, old) for new, old in zip(self.values, self._milestone) if new != old][:1]
        if not self._milestone or any(
            old - new > _SMALLEST_GAIN * abs(old) for new, old in changed
        ):
            self._milestone, self.progressed_at = self.values, self._clock()

    def prove(self, bound: int, given: tuple[int, ...] = ()) -> None:
        """Notes a bound on the objective that follows those whose values are `given`."""
        level = len(given)
        with self._lock:
            if self.values[:level] == given:
                self.bounds[level] = max(self.bounds[level], bound)

    def is_proven(self, level: int) -> bool:
        bound = self.bounds[level] if level else max(self.bounds[0], self.accepted)
        return bool(self.values) and self.values[level] <= bound

"""The order of work on one line: a start, the fewest workers, then each further objective."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from math import inf

import numpy as np

from cp_model import kernel
from cp_model.beam import Expand
from cp_model.bounds import Bounds
from cp_model.budget import Budget
from cp_model.course import Direction
from cp_model.incumbent import Incumbent
from cp_model.jobs import Job, run_jobs
from cp_model.model import Question, solve
from cp_model.objectives import LOAD, MOVES, WORKERS, Objective
from cp_model.packing import pattern_scale
from cp_model.polish import polish
from cp_model.problem import Problem
from cp_model.scout import Scout

SMALL = 40  # tasks, up to which CP-SAT needs no compiled help
_WHOLE_MODEL = 12_000  # tasks × stations, up to which the whole model is worth a try
_FIRST_EFFORT = 3.0  # seconds on one thread, which settle most small lines, repeatably
_SHARE_FOR_WORKERS = 0.75


class Engine:
    """Fills `best`, which another thread may watch. `enough` workers end the search early."""

    def __init__(
        self,
        problem: Problem,
        objectives: Sequence[Objective],
        announce_compiling: Callable[[], object] = lambda: None,
        enough: int | None = None,
    ) -> None:
        self.problem, self.enough = problem, enough
        self.best = Incumbent(problem, objectives)
        self.bounds = Bounds(problem)
        self.announce_compiling = announce_compiling
        self.small = problem.size <= SMALL
        self.directions = [Direction(problem, backward=False)]
        if not problem.has_places:
            self.directions.append(Direction(problem, backward=True))
        self.scouts = count()
        self._jobs = []

    def run(self, budget: Budget) -> Incumbent:
        best = self.best
        self._note_workers_bound()
        if not best.infeasible:
            self._start(budget)
        levels = range(1, len(best.objectives))
        settled = not levels or (not self.problem.has_choices and best.objectives[1:] == (LOAD,))
        self._fewest_workers(budget.share(1 if settled else _SHARE_FOR_WORKERS))
        if not best.solution:
            self._fewest_workers(budget, any_plan=True)
        while best.solution:
            before = best.values, list(best.bounds)
            for level in levels:
                self._improve(level, budget.share(1 if level == levels[-1] else 0.7))
            unproven = [level for level in range(len(best.values)) if not best.is_proven(level)]
            if not unproven or not budget.left or self.enough is not None:
                break
            if before == (best.values, best.bounds) or unproven == [0]:
                self._fewest_workers(budget.share(1 if settled else _SHARE_FOR_WORKERS))
            if budget.left < 0.01:
                budget = budget.share(0)
        return best

    def _note_workers_bound(self) -> None:
        self.best.prove(self.bounds.workers)
        self.best.infeasible |= self.best.bounds[0] > 2 * self.problem.size

    def _expand(self) -> Expand:
        if self.small:
            return kernel.expand
        from cp_model.compiled import compiled_expand

        return compiled_expand()

    def _scout(
        self, number: int, budget: Budget, go_on: Callable[[], bool], rebalancing: bool = False
    ) -> Scout:
        direction = self.directions[number % len(self.directions)]
        parts = direction, self.bounds, self.best, self._expand(), budget, go_on
        return Scout(*parts, next(self.scouts), rebalancing)

    def _start(self, budget: Budget) -> None:
        scout = self._scout(0, budget, lambda: True)
        if self.small:
            scout.start(tries=2)
            return
        from cp_model.compiled import announcing

        with announcing(self.announce_compiling):
            scout.start(tries=4)

    def _fewest_workers(self, budget: Budget, any_plan: bool = False) -> None:
        best, problem = self.best, self.problem

        def go_on() -> bool:
            if best.infeasible or best.is_proven(0) or (any_plan and best.solution):
                return False
            if self.enough is not None and (
                best.bounds[0] > self.enough or (best.values and best.values[0] <= self.enough)
            ):
                return False
            return budget.left > 0

        if self.small:
            for effort, threads in ((_FIRST_EFFORT, 1), (inf, budget.threads)):
                if go_on():
                    self._ask_for_fewer(budget, effort, threads, go_on)
            return
        self._phase = budget, go_on
        self._jobs = self._jobs or self._worker_jobs(budget.threads)
        for scout in self._scouts:
            scout.budget = budget
        run_jobs(self._jobs, budget.threads, go_on)

    def _worker_jobs(self, threads: int) -> list[Job]:
        problem, best = self.problem, self.best
        budget = self._phase[0]
        go_on = lambda: self._phase[1]()
        self._scouts = [self._scout(number, budget, go_on) for number in range(max(2, threads))]
        jobs = [Job(scout.steps()) for scout in self._scouts]
        if problem.is_classic:
            jobs.append(Job(self._packing_steps(budget, go_on), work=0.1))
        stations = self.best.values[0] if best.solution else 2 * best.bounds[0]
        if problem.size * stations <= _WHOLE_MODEL:
            weight = 0.1 if problem.is_classic else min(2, 1000 / (problem.size * stations))
            jobs.append(Job(self._model_steps(go_on), weight, work=0.15))
        return jobs

    def _model_steps(self, go_on: Callable[[], bool]) -> Iterator[float]:
        for attempt in count():
            yield self._ask_for_fewer(self._phase[0], 0.7 * 3**attempt, 1, go_on)

    def _ask_for_fewer(
        self, budget: Budget, effort: float, threads: int, go_on: Callable[[], bool]
    ) -> float:
        """Asks the whole model for a plan with fewer workers than the best."""
        best, size = self.best, self.problem.size
        most = best.values[0] - 1 if best.solution else 2 * size
        if not best.solution and not self.small:
            most = min(most, max(2 * best.bounds[0], int(effort * best.bounds[0])))
        most = min(most, self.enough or most)
        question = self._question(WORKERS, {WORKERS: most}, {WORKERS: best.bounds[0]})
        answer = solve(
            self.problem,
            question,
            budget,
            effort,
            threads=threads,
            found=best.offer,
            obsolete=lambda: not go_on(),
        )
        if answer.solution:
            best.offer(answer.solution)
        if answer.bound > -inf:
            best.prove(int(min(answer.bound, most + 1)))
        best.infeasible |= best.bounds[0] > 2 * size
        return answer.work + 0.001

    def _question(
        self, objective: Objective, limits: dict[Objective, int], at_least: dict[Objective, int]
    ) -> Question:
        crews = self.bounds.crews(limits[WORKERS])
        hint = None if objective is WORKERS else self.best.solution
        return Question(objective, limits, at_least, hint, crews)

    def _packing_steps(self, budget: Budget, go_on: Callable[[], bool]) -> Iterator[float]:
        """Adds the bin-packing programme's scale, to the bound and to every later beam."""
        problem, solution = self.problem, self.best.solution
        if solution and solution.workers - self.best.bounds[0] <= 8:
            loads = [np.flatnonzero(solution.station == k) for k in solution.staffed]
            scale = pattern_scale(
                problem.shortest, problem.cycle, loads, solution.workers, budget, go_on
            )
            if scale:
                self.bounds.scales.insert(1, scale)
                self._note_workers_bound()
        yield 0.0

    def _improve(self, level: int, budget: Budget) -> None:
        best, problem = self.best, self.problem
        objective = best.objectives[level]

        def note_bound() -> None:
            given, workers = best.values[:level], best.values[0]
            best.prove(objective.bound(problem, workers), given)
            if objective is LOAD and not best.is_proven(level):
                best.prove(self.bounds.relaxation.least_load(workers), given)

        def go_on() -> bool:
            return budget.left > 0 and not best.is_proven(level)

        def ask(effort: float, threads: int) -> float:
            given = best.values[:level]
            limits = dict(zip(best.objectives, best.values[: level + 1]))
            question = self._question(objective, limits, {WORKERS: best.bounds[0]})
            answer = solve(
                problem,
                question,
                budget,
                effort,
                threads=threads,
                found=best.offer,
                obsolete=lambda: not go_on(),
            )
            if answer.solution:
                best.offer(answer.solution)
            if answer.bound == inf:
                raise RuntimeError("Kitline's model refuses a plan that its search accepted.")
            if answer.bound > -inf:
                best.prove(int(answer.bound), given)
            return answer.work

        note_bound()
        if self.small:
            for effort, threads in ((_FIRST_EFFORT, 1), (inf, budget.threads)):
                if go_on():
                    ask(effort, threads)
        elif go_on():
            jobs = []
            if objective is MOVES:
                jobs.append(Job(self._scout(0, budget, go_on, rebalancing=True).steps(), 0.5))
            if problem.size * best.values[0] <= _WHOLE_MODEL / 3:
                jobs.append(Job((ask(2.0 * 3**attempt, 1) for attempt in count()), 0.5))
            jobs.insert(0, Job(polish(best, level, budget)))
            run_jobs(jobs, budget.threads, go_on)
        note_bound()

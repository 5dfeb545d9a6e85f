"""Anneals a plan until it fits a given crew, in rounds that grow longer while they fail."""

from collections.abc import Iterator

import numpy as np

from cp_model.annealing.cooling import CACHE, Cooling
from cp_model.annealing.squeeze import Squeeze
from cp_model.annealing.staffing import restaffed
from cp_model.annealing.steering import BATCH
from cp_model.beam.operators import with_operators
from cp_model.compiling.cache import Compiled
from cp_model.problem.solution import Solution
from cp_model.search.state import Search

_FIRST_DRAWS, MOST_DRAWS, _LONGER = 400, 40_000, 2.5  # per task, in a round
_SECONDS_PER_STEP = 0.1
_NEAR, _MOST_HANDICAP = 0.06, 6.0  # the overload, in workers, of a round that nearly worked
_DOUBT = 0.3  # in workers: how far the relaxation may misjudge a number of operators


class Annealer:
    """Takes a worker from the best plan."""

    by_maker = 0.5  # the share of the rounds in which each operator has a limit of their own

    def __init__(self, search: Search) -> None:
        self.search, self.best = search, search.best
        self.random = np.random.default_rng([search.budget.seed, next(search.seeds)])
        self.draws = float(_FIRST_DRAWS)
        self.handicap = 1.0  # on its work: the further off a round ends, the less time it gets

    def goal(self) -> tuple[Solution | None, int]:
        """The plan to start from, and the crew to reach."""
        plan = self.best.solution
        return plan, plan.workers - 1 if plan else 0

    def heat(self) -> float:
        """A factor on the temperature that suits the line."""
        return 1.0

    def merit(self, operators: int, had: int) -> float:
        """The lower, the likelier that a round tries this many operators."""
        return self.search.bounds.relaxed(operators)

    def steps(self) -> Iterator[float]:
        while True:
            (plan, crew), anneal = self.goal(), self.kernel()
            if not (plan and anneal and (squeeze := self.squeezed(plan, crew))):
                yield self.idle()
                continue
            cooling = Cooling(squeeze, self.random, heat=self.heat())
            for holds, work in self.batches(cooling, anneal):
                if holds:
                    self.offer(squeeze)
                    squeeze.tighten()
                if work:
                    yield work * self.handicap
                if self.best.solution and self.best.solution.workers <= crew:
                    break
            else:
                self.draws = min(self.draws * _LONGER, MOST_DRAWS)
            self.handicap = float(np.clip(cooling.overload / _NEAR, 1, _MOST_HANDICAP))
            yield _SECONDS_PER_STEP / 100

    def idle(self) -> float:
        """The work that a step counts for when there is nothing to anneal."""
        self.search.budget.charge(_SECONDS_PER_STEP / 100)
        return _SECONDS_PER_STEP

    def kernel(self) -> Compiled | None:
        """Two compilers at once would leave a small machine no core for the search."""
        return None if self.search.kernel.compiling else CACHE.for_search(self.search.budget)

    def squeezed(self, plan: Solution, crew: int) -> Squeeze | None:
        """With about as many operators as the plan has, or as near to that as the bounds allow."""
        had, random = len(plan.operators), self.random
        if not (choices := self.search.bounds.operators_near(crew, had)):
            return None
        operators = min(choices, key=lambda n: self.merit(n, had) + _DOUBT * random.normal())
        more = crew - operators - int(plan.staffing.sum())
        if not (staffed := restaffed(self.search.problem, plan, more, random)):
            return None
        by_maker = random.random() < self.by_maker
        return Squeeze(self.search.directions[0], *staffed, operators, by_maker)

    def batches(self, cooling: Cooling, anneal: Compiled) -> Iterator[tuple[bool, float]]:
        """One cooling, which ends cold even if the time runs out first. One that nearly works goes
        on for up to twice as long. Yields whether every rule holds, and the work so far whenever
        it is time to give the thread back."""
        search, budget = self.search, self.search.budget.share(0.95)
        draws, seconds = int(self.draws * search.problem.size), budget.left
        batch, progress, work = min(BATCH, 1 + draws // 50), 0.0, 0.0
        while budget.left:
            holds, spent = cooling.advance(anneal, progress, batch)
            budget.charge(spent)
            progress = max(progress + batch / draws, 1 - budget.left / seconds)
            work += spent
            pause = work > _SECONDS_PER_STEP or holds or not search.go_on()
            yield holds, work if pause else 0.0
            work = 0.0 if pause else work
            if progress >= 2 or (progress >= 1 and not 0 < cooling.overload < _NEAR / 2):
                break
        yield False, work or self.idle()

    def offer(self, squeeze: Squeeze) -> None:
        if plan := squeeze.solution():
            if not squeeze.by_maker:
                to_beat = int(squeeze.staffing.sum()) + squeeze.operators + 1
                plan = with_operators(self.search.problem, plan, to_beat)
            if not self.search.excess(plan):
                self.best.offer(plan)


class Repairer(Annealer):
    """Works on a plan that has the crew which the search accepts, but breaks a tightened limit.

    It starts cool, since a large plan that has melted takes long to set again.
    """

    def __init__(self, search: Search, start: Solution) -> None:
        super().__init__(search)
        self.start = start

    def goal(self) -> tuple[Solution | None, int]:
        return self.start, self.best.accepted

    def heat(self) -> float:
        return float(0.1 * (self.draws / _FIRST_DRAWS) ** 0.35)

    def merit(self, operators: int, had: int) -> float:
        return super().merit(operators, had) + 0.8 * abs(operators - had)

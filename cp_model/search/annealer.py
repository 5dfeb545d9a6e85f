"""Takes a worker from the best plan and anneals it, in rounds that grow longer while they fail."""

from collections.abc import Iterator

import numpy as np

from cp_model.annealing.cooling import BATCH, CACHE, Cooling
from cp_model.annealing.squeeze import Squeeze, thinned
from cp_model.beam.operators import with_operators
from cp_model.compiling.cache import Compiled
from cp_model.problem.solution import Solution
from cp_model.search.state import Search

_FIRST_DRAWS, _MOST_DRAWS, _LONGER = 400, 40_000, 2.5  # per task, in a round
_SECONDS_PER_STEP = 0.1
_NEAR, _MOST_HANDICAP = 0.06, 6.0  # the overload, in workers, of a round that nearly worked
_DOUBT = 0.3  # in workers: how far the relaxation may misjudge a number of operators


class Annealer:
    def __init__(self, search: Search) -> None:
        self.search, self.best = search, search.best
        self.random = np.random.default_rng([search.budget.seed, next(search.seeds)])
        self.handicap = (
            1.0  # on its work: the further off a round ends, the more time the others get
        )

    def steps(self) -> Iterator[float]:
        search, draws = self.search, float(_FIRST_DRAWS)
        while True:
            plan = self.best.solution
            # Two compilers at once would leave a small machine no core for the search.
            anneal = None if search.kernel.compiling else CACHE.for_search(search.budget)
            if not (plan and anneal and (squeeze := self._squeeze(plan))):
                yield _SECONDS_PER_STEP
                continue
            yield from self._cool(squeeze, anneal, int(draws * search.problem.size), plan.workers)
            if self.best.values[0] == plan.workers:
                draws = min(draws * _LONGER, _MOST_DRAWS)

    def _squeeze(self, plan: Solution) -> Squeeze | None:
        bounds, crew, had = self.search.bounds, plan.workers - 1, len(plan.operators)
        choices = [n for n in bounds.splits(crew) if abs(n - had) <= 1]
        if not choices:
            return None
        operators = min(choices, key=lambda n: bounds.relaxed(n) + _DOUBT * self.random.normal())
        staffing = thinned(self.search.problem, plan, 1 + operators - had, self.random)
        if staffing is None:
            return None
        return Squeeze(self.search.directions[0], plan, staffing, operators)

    def _cool(
        self, squeeze: Squeeze, anneal: Compiled, draws: int, workers: int
    ) -> Iterator[float]:
        """Ends cold after these draws, or sooner if the time runs out first."""
        search, budget = self.search, self.search.budget.share(0.95)
        cooling, seconds = Cooling(squeeze, self.random), budget.left
        batch, progress, work = min(BATCH, 1 + draws // 50), 0.0, 0.0
        while progress < 1 and budget.left and self.best.values[0] == workers:
            holds, spent = cooling.advance(anneal, progress, batch)
            budget.charge(spent)
            if holds:
                self._offer(squeeze)
            progress = max(progress + batch / draws, 1 - budget.left / seconds)
            work += spent
            if work > _SECONDS_PER_STEP or not search.go_on():
                yield work * self.handicap
                work = 0.0
        self.handicap = float(np.clip(cooling.overload / _NEAR, 1, _MOST_HANDICAP))
        yield work * self.handicap + _SECONDS_PER_STEP / 100

    def _offer(self, squeeze: Squeeze) -> None:
        if plan := squeeze.solution():
            plan = with_operators(self.search.problem, plan, self.best.values[0])
            if not self.search.excess(plan):
                self.best.offer(plan)
        squeeze.tighten()

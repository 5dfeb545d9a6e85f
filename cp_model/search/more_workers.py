"""What one and two more workers would give for the peak, the longest workload or the cost."""

from cp_model.model.objectives import WORKERS, Objective
from cp_model.problem.budget import Budget
from cp_model.search.fewest_workers import FewestWorkers
from cp_model.search.later_objectives import refine
from cp_model.search.state import Search

_MORE = 2
_MOST_SECONDS = 1.0, 0.01  # for each crew: in any case, and per task


def worth_more_workers(search: Search) -> Objective | None:
    """The objective to try with larger crews. None in a rebalancing, which lists its own."""
    chosen = (e for e in search.best.objectives if e.gains_by_workers and not e.breaks_ties)
    return None if search.problem.today else next(chosen, None)


def try_more_workers(search: Search, objective: Objective, budget: Budget) -> None:
    """Records the objective for each larger crew, starting from the plan of the one before."""
    best, plan, larger = search.best, search.best.solution, search
    assert plan
    seconds = _MOST_SECONDS[0] + _MOST_SECONDS[1] * search.problem.size
    for done, crew in enumerate(range(plan.workers + 1, plan.workers + 1 + _MORE)):
        if not budget.left:
            return
        share = budget.share(1 / (_MORE - done)).at_most(seconds)
        larger = larger.another([WORKERS, objective], share, accepted=crew)
        refine(larger, 1, share, FewestWorkers(larger, None))
        plan = larger.best.solution or plan
        best.with_more[crew] = objective, larger.best.values[1], larger.best.bounds[1]
        best.offer(plan)  # it may need none of the further workers

"""The least cost of an hour, wages included: the cheapest plan for each crew that may pay."""

from collections.abc import Sequence
from dataclasses import replace

from cp_model.model.objectives import COST, WORKERS, Objective
from cp_model.problem.budget import Budget
from cp_model.search.fewest_workers import FewestWorkers
from cp_model.search.later_objectives import refine
from cp_model.search.racks import least_cost
from cp_model.search.schedule import optimise
from cp_model.search.state import Search

_FOR_THE_FEWEST, _FOR_MORE = 0.45, 0.8  # of the time that is left


def cheapest(
    fewest: Search,
    objectives: Sequence[Objective],
    most: int | None,
) -> Search:
    """`fewest` is a fresh search for the workers and then the cost. The result ranks its plans by
    `objectives`, in which every crew that can be the cheapest counts alike at first."""
    problem, budget = fewest.problem, fewest.budget
    fewest.budget = budget.share(_FOR_THE_FEWEST)
    optimise(fewest)
    first = fewest.best
    if not first.solution or first.values[0] > (most or first.values[0]):
        first.accepted = most or 0  # so that the refusal names it
        return fewest
    saving = first.values[1] - COST.bound(problem, problem.largest_crew)
    largest = min(first.values[0] + saving // max(1, problem.costs.wage), problem.largest_crew)
    final = fewest.another(objectives, budget, accepted=min(largest, most or largest))
    crews = range(first.bounds[0], final.best.accepted + 1)
    least = min(problem.costs.wage * crew + COST.bound(problem, crew) for crew in crews)
    final.best.prove(least, final.best.values[:1])  # it stands even if no time is left
    if not final.small:
        bound = _crew_by_crew(fewest, final, budget.share(_FOR_MORE))
        final.best.prove(bound, final.best.values[:1])
    optimise(final)
    return final


def _crew_by_crew(fewest: Search, final: Search, budget: Budget) -> int:
    """Gives `final` the best plans, and returns a bound on the total. Of the crews whose bound is
    below the best total, the one with the lowest is searched next."""
    problem, best = fewest.problem, final.best
    crews = range(fewest.best.bounds[0], best.accepted + 1)
    costs = {crew: COST.bound(problem, crew) for crew in crews}  # bounds
    searched = {crew for crew in crews if crew <= fewest.best.values[0]}
    relaxed: set[int] = set()
    costs |= dict.fromkeys(searched, max(costs[crews[0]], fewest.best.bounds[1]))

    def total(crew: int) -> int:
        return problem.costs.wage * crew + costs[crew]

    while budget.left and (hopeful := [c for c in crews if total(c) < best.values[1]]):
        if not (untried := [crew for crew in hopeful if crew not in searched]):
            break
        crew, share = min(untried, key=total), budget.share(1 / min(len(untried), 3))
        if crew not in relaxed:
            costs[crew] = max(costs[crew], least_cost(fewest, crew))
            relaxed.add(crew)
            continue
        small_enough = best.solution and best.solution.workers <= crew
        own = (final if small_enough else fewest).another([WORKERS, COST], share, accepted=crew)
        refine(own, 1, replace(share, stalls=True), FewestWorkers(own, None))
        assert own.best.solution
        best.offer(own.best.solution)
        costs[crew] = max(costs[crew], own.best.bounds[1])
        searched.add(crew)
    return min(map(total, crews))

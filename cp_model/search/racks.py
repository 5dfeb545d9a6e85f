"""Racks are the dearest part of a plan's cost, and the first one also brings the train's tour."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from cp_model.problem.problem import DIRECT
from cp_model.problem.solution import Solution
from cp_model.problem.tightening import with_most_racks
from cp_model.search.questions import ask, first_seconds
from cp_model.search.state import Search


def least_cost(search: Search, workers: int, needs_kits: bool = False) -> int:
    """A bound for this crew. A plan either has no kit, so that its parts' cost is known, or it pays
    for the tour and a stop at each rack."""
    problem, bounds, costs = search.problem, search.bounds, search.problem.costs
    unit = max(int(problem.cost.max()), costs.rack + costs.stop)
    least = partial(bounds.relaxation.least, problem.cost, unit, workers)
    bound = least(costs.rack + costs.stop)
    if costs.stop:
        bound = max(bound, least(costs.rack) + costs.stop * bounds.stops)
    bounds.prices(0)
    if needs_kits or 0 not in bounds.splits(workers):
        return bound + costs.tour
    return min(bound + costs.tour, _least_without_kits(search))


def _least_without_kits(search: Search) -> int:
    problem, stops = search.problem, search.bounds.stops
    train = problem.costs.tour + problem.costs.stop * stops if stops else 0
    return int(problem.cost[:, DIRECT].sum()) + train


def without_kits(search: Search, level: int, starts: list[Solution]) -> Iterator[float]:
    """Asks for a plan with no kit, for longer each time, until that is settled."""
    best, problem = search.best, search.problem
    seconds = first_seconds(problem)
    while best.values[level] > _least_without_kits(search):
        budget, given = replace(search.budget.at_most(seconds), threads=1), best.values[:level]
        reply = ask(search, with_most_racks(problem, 0), level, budget)
        if reply.impossible:
            best.prove(least_cost(search, given[0], needs_kits=True), given)
        if reply.plan and not best.offer(reply.plan):
            starts.append(reply.plan)
        if reply.impossible or reply.plan:
            return
        yield seconds
        seconds *= 2.5


def fewer_racks(search: Search, level: int, starts: list[Solution]) -> Iterator[float]:
    """Asks for ever fewer racks. Each plan that is found goes to the annealing's `starts`."""
    best, problem = search.best, search.problem
    share, seconds, ruled_out, fewest = 0.4, first_seconds(problem), 0, problem.size
    while best.solution:
        fewest = min(fewest, len(best.solution.racked))
        most = fewest - max(1, int(share * (fewest - ruled_out)))
        if most <= ruled_out:
            return
        budget, before = replace(search.budget.at_most(seconds), threads=1), search.budget.now
        reply = ask(search, with_most_racks(problem, most), level, budget)
        if reply.plan:
            fewest = len(reply.plan.racked)
            if not best.offer(reply.plan):
                starts.append(reply.plan)
        elif reply.impossible:
            ruled_out = most
        else:
            share, seconds = share / 2, seconds * 1.6
        yield search.budget.now - before

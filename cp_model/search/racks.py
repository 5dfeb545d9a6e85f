"""Racks are the dearest part of a plan's cost, and the first one also brings the train's tour."""

from collections.abc import Iterator
from dataclasses import replace

from cp_model.model.objectives import WORKERS
from cp_model.problem.problem import DIRECT
from cp_model.problem.solution import Solution
from cp_model.problem.tightening import with_most_racks
from cp_model.search.questions import ask, first_seconds
from cp_model.search.state import Search


def bound_cost(search: Search, level: int, needs_kits: bool = False) -> None:
    """A plan either has no kit, and its cost is known, or it pays for the tour."""
    best, problem = search.best, search.problem
    given = best.values[:level]
    workers = dict(zip(best.objectives, given))[WORKERS]
    unit = max(int(problem.cost.max()), problem.rack_cost)
    bound = search.bounds.relaxation.least(problem.cost, unit, workers, problem.rack_cost)
    bound += problem.tour_cost
    search.bounds.prices(0)
    if not needs_kits and 0 in search.bounds.splits(workers):
        bound = min(bound, int(problem.cost[:, DIRECT].sum()))
    best.prove(bound, given)


def without_kits(search: Search, level: int) -> Iterator[float]:
    """Asks for a plan with no kit, for longer each time, until that is settled."""
    best, problem = search.best, search.problem
    seconds = first_seconds(problem)
    while best.values[level] > problem.cost[:, DIRECT].sum():
        budget = replace(search.budget.at_most(seconds), threads=1)
        reply = ask(search, with_most_racks(problem, 0), level, budget)
        if reply.impossible:
            bound_cost(search, level, needs_kits=True)
        if reply.impossible or (reply.plan and best.offer(reply.plan)):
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

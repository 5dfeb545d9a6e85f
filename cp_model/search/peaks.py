"""Lowers a highest value, by asking whether the same crew can keep every worker under a limit."""

from cp_model.bounds.lower_bounds import Bounds
from cp_model.model.objectives import WORKERS
from cp_model.problem.budget import Budget
from cp_model.problem.problem import Problem
from cp_model.problem.tightening import tightened
from cp_model.search.questions import SECONDS_PER_ITEM, ask, first_seconds
from cp_model.search.state import Search

_FIRST_SHARE = 0.35  # of the gap to the bound, that the first question asks for


def _at_most(search: Search, level: int, most: int) -> Problem:
    problem, extreme_of = search.problem, search.best.objectives[level].extreme_of
    assert extreme_of
    for quantity in extreme_of(problem):
        problem = tightened(problem, quantity, most)
    return problem


def raise_bound(search: Search, level: int, budget: Budget) -> None:
    """Bisects for the highest limit that the bounds rule out for this crew."""
    best, problem = search.best, search.problem
    workers = dict(zip(best.objectives, best.values[:level]))[WORKERS]
    given = best.values[:level]
    low, high = max(1, best.bounds[level]), best.values[level]
    while low < high and budget.left:
        most = (low + high - 1) // 2
        tighter = _at_most(search, level, most)
        budget.charge(SECONDS_PER_ITEM * problem.items)
        if not tighter.feedable.any(axis=1).all() or Bounds(tighter).workers > workers:
            low = most + 1
            best.prove(low, given)
        else:
            high = most


def lower_peak(search: Search, level: int) -> None:
    """Asks for ever lower limits.

    After a question that stays open, it takes a smaller step and gives the search more time.
    """
    best, problem = search.best, search.problem
    share, seconds = _FIRST_SHARE, first_seconds(problem)
    if search.bounds.chain and not problem.has_kits:
        share = 1.0  # its bound is exact
    while search.go_on():
        given, value = best.values[:level], best.values[level]
        most = value - max(1, int(share * (value - max(1, best.bounds[level]))))
        tighter = _at_most(search, level, most)
        reply = ask(search, tighter, level, search.budget.at_most(seconds))
        if reply.impossible:
            best.prove(most + 1, given)
        elif not (reply.plan and best.offer(reply.plan)):
            share, seconds = share * 0.5, seconds * 1.6

"""Asks the whole engine whether the best plan's crew suffices under a tighter limit."""

from dataclasses import replace
from typing import NamedTuple

from cp_model.model.objectives import DUPLICATED, POSITIONS, WORKERS
from cp_model.problem.budget import Budget
from cp_model.problem.problem import Problem
from cp_model.problem.solution import Solution
from cp_model.search.fewest_workers import FewestWorkers
from cp_model.search.state import Search

SECONDS_PER_ITEM = 3e-5  # to lay a problem out and to bound it


class Reply(NamedTuple):
    """A plan within the crew, or a proof that there is none, or neither."""

    plan: Solution | None = None
    impossible: bool = False


def first_seconds(problem: Problem) -> float:
    """The time for a first question. One that follows an unanswered question gets more."""
    return 0.1 + 0.0015 * problem.size


def ask(search: Search, tighter: Problem, level: int, budget: Budget) -> Reply:
    """Searches the `tighter` problem for a plan with the best plan's crew.

    The annealing starts from the best plan, and the beams start afresh.
    """
    start, crew = search.best.solution, search.best.values[0]
    assert start
    budget.charge(SECONDS_PER_ITEM * tighter.items)
    if not tighter.feedable.any(axis=1).all():
        return Reply(impossible=True)
    keeps_duplicates = DUPLICATED in search.best.objectives[:level]
    if keeps_duplicates:  # no task goes to a station with more workers, so a "no" proves nothing
        tighter = replace(tighter, most_workers=start.station_workers[: tighter.size])
    if tighter.sides and POSITIONS in search.best.objectives[:level] and not tighter.has_places:
        as_short = replace(tighter.sides, max_positions=len(start.positions(tighter)))
        tighter = replace(tighter, sides=as_short)
    question = Search(tighter, [WORKERS], budget, accepted=crew)
    question.seeds = search.seeds
    fewest, best = FewestWorkers(question, enough=crew, start=start), question.best
    fewest.start()
    fewest.run(budget)
    if best.is_proven(0) and best.values[0] == crew:
        return Reply(best.solution)
    return Reply(impossible=not keeps_duplicates and (best.infeasible or best.bounds[0] > crew))

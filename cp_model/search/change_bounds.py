"""Proves how few changes each crew of a rebalancing can do with."""

from collections.abc import Iterator
from math import inf

from cp_model.model.changes import FEEDINGS, MOVES, today_of
from cp_model.model.fewest_changes import fewest_changes
from cp_model.model.objectives import WORKERS
from cp_model.model.solver import Attempt, Question, solve
from cp_model.search.state import Search

_EFFORT = 1.0  # seconds
_MOST_CREWS = 12  # of the trade-off, that get a bound of their own


def bound_moves(search: Search, workers: int, effort: float = _EFFORT) -> float:
    """For crews of at most this size. Returns the work that it took."""
    best, splits = search.best, search.bounds.splits(workers)
    bound, work = fewest_changes(search.problem, workers, splits, search.budget, effort)
    most = today_of(search.problem).max_moves
    if bound == inf or (most is not None and bound > most):
        best.prove(workers + 1)
        best.infeasible |= workers >= search.problem.largest_crew
    else:
        best.move_bounds[workers] = max(int(bound), best.move_bounds.get(workers, 0))
        if best.objectives[1:2] == (MOVES,):
            best.prove(int(bound), (workers,))
    return work


def workers_for_allowed_moves(search: Search) -> Iterator[float]:
    """With max_moves or fixed tasks, a small crew may need more change than is allowed."""
    best = search.best
    if not best.solution:
        yield bound_moves(search, search.problem.largest_crew)
    for effort in (0.3 * _EFFORT, 3 * _EFFORT):
        workers = best.values[0] - 1 if best.solution else best.bounds[0]
        while workers >= best.bounds[0]:
            yield bound_moves(search, workers, effort)
            workers = min(workers - 1, (workers + best.bounds[0]) // 2)


def move_bounds(search: Search) -> Iterator[float]:
    """For the best crew, and then for the others of the trade-off."""
    best = search.best
    yield bound_moves(search, best.values[0])
    for workers in _other_crews(search):
        yield bound_moves(search, workers, 0.3 * _EFFORT)
    yield bound_moves(search, best.values[0], 5 * _EFFORT)


def feeding_bounds(search: Search) -> Iterator[float]:
    best = search.best
    workers, moves = given = best.values[: best.objectives.index(FEEDINGS)]
    splits = search.bounds.splits(workers)
    bound, work = fewest_changes(search.problem, workers, splits, search.budget, _EFFORT, moves)
    if bound < inf:
        best.prove(int(bound), given)
    yield work


def exact_trade_off(search: Search) -> None:
    """On a small line the whole model answers for each other crew."""
    best = search.best
    for workers in _other_crews(search):
        known = min(values[1] for crew, (values, _) in best.by_crew.items() if crew <= workers)
        if known and search.budget.left:
            limits = {WORKERS: workers, MOVES: known - 1}
            question = Question(MOVES, limits, {}, None, search.bounds.splits(workers))
            answer = solve(search.problem, question, search.budget, Attempt(_EFFORT))
            if answer.solution:
                best.offer(answer.solution)
            best.move_bounds[workers] = int(max(0, min(answer.bound, known)))


def _other_crews(search: Search) -> list[int]:
    best = search.best
    calmest = min(best.by_crew, key=lambda crew: (best.by_crew[crew][0][1], crew))
    most, least = max(today_of(search.problem).workers, calmest), min(best.by_crew)
    crews = range(most, least - 1, -1 - (most - least) // _MOST_CREWS)
    return [crew for crew in crews if crew != best.values[0]]

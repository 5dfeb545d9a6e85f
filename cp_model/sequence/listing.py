"""Enumerates every order of a few units. On a long line that is far quicker than CP-SAT."""

from collections.abc import Iterator

import numpy as np

from cp_model.problem.budget import Budget
from cp_model.sequence.incumbent import BestOrder
from cp_model.sequence.lateness import Array, Lateness
from cp_model.sequence.links import Links

_MOST_CELLS, _MOST_VISITS = 4 * 10**6, 4 * 10**8  # orders × units, and those × stations
_SECONDS_PER_VISIT, _SECONDS_PER_EXACT_VISIT = 5e-9, 1e-6
_MOST_STINTS, _AT_A_TIME = 10**8, 10**6  # with sides: orders × units × stints; orders × stints
_SECONDS_PER_STINT = 1e-8


def is_within_reach(problem: Lateness, orders: int) -> bool:
    cells = orders * problem.units
    return cells <= _MOST_CELLS and cells * len(problem.workers) <= _MOST_VISITS


def try_all(best: BestOrder, budget: Budget) -> None:
    """Proves both objectives, unless the time runs out."""
    problem = best.problem
    orders, unevenness = all_orders(problem)
    for cuts in overloads(problem, orders):  # noqa: B007
        if not budget.left:
            return
        budget.charge(orders.size * _SECONDS_PER_VISIT)
    best.raise_bound(int(cuts.min()))
    # Rounded times may hide a difference, so each order that could be better is judged exactly.
    for index in np.lexsort((unevenness, cuts)).tolist():
        if (problem.ticks(int(cuts[index])), int(unevenness[index])) >= best.values:
            break
        if not budget.left:
            return
        best.offer(orders[:, index].tolist())
        budget.charge(problem.excess.shape[0] * problem.units * _SECONDS_PER_EXACT_VISIT)
    best.overload_bound, best.unevenness_bound = best.values


def try_all_with_waits(best: BestOrder, count: int, budget: Budget) -> None:
    """The same for a line with sides that has this many orders, if they are within reach."""
    problem, links = best.problem, Links.of(best.conveyor, best.problem)
    stints = len(best.conveyor.stints)
    if count * problem.units > _MOST_CELLS or count * problem.units * stints > _MOST_STINTS:
        return
    orders, unevenness = all_orders(problem)
    parts = []
    for part in np.array_split(orders, 1 + count * stints // _AT_A_TIME, axis=1):
        for cuts in links.overloads(part):  # noqa: B007
            if not budget.left:
                return
        budget.charge(part.size * stints * _SECONDS_PER_STINT)
        parts.append(cuts)
    cuts = np.concatenate(parts)
    best.offer(orders[:, np.lexsort((unevenness, cuts))[0]].tolist())
    if links.step == 1:  # no time was rounded
        best.overload_bound, best.unevenness_bound = best.values


def overloads(problem: Lateness, orders: Array) -> Iterator[Array]:
    """Each order's overload in steps: before the first station, and then up to each one."""
    late, cuts = np.zeros(orders.shape, np.int32), np.zeros(orders.shape[1], np.int64)
    yield cuts
    for excess, workers, gap in zip(
        problem.excess.astype(np.int32), problem.workers.tolist(), problem.gaps.tolist()
    ):
        for unit, models in enumerate(orders):
            start = np.maximum(late[unit] - gap, late[unit - workers] if unit >= workers else 0)
            needed = (start + excess[models]).clip(min=0)
            late[unit] = needed.clip(max=problem.drift)
            cuts += needed - late[unit]
        yield cuts


def all_orders(problem: Lateness) -> tuple[Array, Array]:
    """A row per position and a column per order, and each order's unevenness."""
    orders, unevenness = np.zeros((0, 1), np.uint8), np.zeros(1, np.int64)
    built = np.zeros((1, len(problem.models)), np.int32)
    for length in range(1, problem.units + 1):
        parent, model = np.nonzero(built < problem.counts)
        orders, built = np.vstack([orders[:, parent], model.astype(np.uint8)]), built[parent]
        built[np.arange(len(model)), model] += 1
        gaps = built * problem.units - length * problem.counts
        unevenness = unevenness[parent] + (gaps**2).sum(axis=1)
    return orders, unevenness

"""An order for a line that builds it again and again.

The least overload in one pass may leave workers late for the next. So a repeated order is chosen by
what the line then makes, and only among equals by its first pass and its unevenness.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cp_model.problem.budget import Budget
from cp_model.sequence import listing
from cp_model.sequence.lateness import Array, Lateness
from cp_model.sequence.links import Links
from scenarios.plan.sequences import Conveyor

# From a row per position and a column per order to the share of the nominal output of each
Output = Callable[[Array], Array]
_MOST_CELLS = 1_000_000  # orders × units × stations that are judged at once
_MOST_NEIGHBOURS, _STALLED_ROUNDS = 400, 6
_SECONDS_PER_ROUND, _SECONDS_PER_CELL = 0.005, 1e-7
_DECIMALS = 10  # of an output share; beyond them is rounding


class _Judge(NamedTuple):
    problem: Lateness
    output: Output
    links: Links | None  # with sides

    @property
    def stations(self) -> int:
        return self.links.work.shape[1] if self.links else len(self.problem.workers)


def as_repeated(
    conveyor: Conveyor,
    problem: Lateness,
    starts: list[list[int]],
    output: Output,
    orders: int,
    budget: Budget,
) -> list[int]:
    """The best order found, which makes no less than any of `starts`.

    The first of them stays unless another order makes more. `orders` is how many there are.
    """
    shares = output(np.array(starts).T).round(_DECIMALS)
    if shares[0] >= 1:
        return starts[0]
    best, share = np.array(starts[shares.argmax()]), shares.max()
    judge = _Judge(problem, output, Links.of(conveyor, problem) if conveyor.stints else None)
    at_once = max(8, _MOST_CELLS // (problem.units * max(1, judge.stations)))
    if orders <= at_once and budget.left:
        every = listing.all_orders(problem)[0]
        best, share = _best_of(judge, every, budget)
    else:
        best, share = _descend(judge, best, share, min(at_once, _MOST_NEIGHBOURS), budget)
    return list(best.tolist()) if share > shares[0] else starts[0]


def _descend(
    judge: _Judge, best: Array, share: float, size: int, budget: Budget
) -> tuple[Array, float]:
    """Takes the best of many neighbours, until that has gained nothing for a few rounds."""
    random, idle = np.random.default_rng(budget.seed), 0
    while budget.left and share < 1 and idle < _STALLED_ROUNDS:
        trials = [best, *(_neighbour(best, random) for _ in range(size))]
        best, gained = _best_of(judge, np.array(trials).T, budget)
        share, idle = gained, 0 if gained > share else idle + 1
    return best, share


def _neighbour(order: Array, random: np.random.Generator) -> Array:
    """The order from another starting point, with a swap, a reversal or a shift of units."""
    trial = np.roll(order, random.integers(len(order)))
    last, kind = int(random.integers(1, len(order))), random.integers(4)
    if kind == 0:
        trial[[0, last]] = trial[[last, 0]]
    elif kind == 1:
        trial[: last + 1] = trial[last::-1].copy()
    elif kind == 2:
        trial[: last + 1] = np.roll(trial[: last + 1], 1)
    return trial


def _best_of(judge: _Judge, orders: Array, budget: Budget) -> tuple[Array, float]:
    problem, output, links = judge
    shares = output(orders).round(_DECIMALS)
    budget.charge(_SECONDS_PER_ROUND + orders.size * judge.stations * _SECONDS_PER_CELL)
    equals = orders[:, shares == shares.max()]
    built = (equals[:, :, None] == np.arange(len(problem.models))).cumsum(axis=0)
    even = np.outer(np.arange(1, problem.units + 1), problem.counts)[:, None]
    unevenness = ((built * problem.units - even) ** 2).sum(axis=(0, 2))
    *_, cuts = links.overloads(equals) if links else listing.overloads(problem, equals)
    return equals[:, np.lexsort((unevenness, cuts))[0]], float(shares.max())

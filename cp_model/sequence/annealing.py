"""The local search for long sequences: simulated annealing, in rounds that grow longer.

A round first minimises the overload, with a small weight on unevenness. Then it minimises the best
order's unevenness, and rejects every move that adds overload.
"""

from itertools import count
from typing import Any

import numpy as np

from cp_model.compiling.cache import SLOWNESS, Cache
from cp_model.problem.budget import Budget
from cp_model.sequence import kernel
from cp_model.sequence.incumbent import BestOrder
from cp_model.sequence.lateness import Array, Lateness
from cp_model.sequence.links import Links

CACHE = Cache("sequence", ("kernel",))
_FIRST_MOVES = 200  # per unit, in the first round
_BATCH, _PLAIN_BATCH = 4000, 10  # moves at one temperature, at most; until it is compiled
_LEAST_BATCHES = 25
_NEAR, _FAR_SHARE = 12, 0.15  # units in a stretch; the share of swaps over any distance
_HOT, _COLD = 1.0, 0.03  # temperatures, as shares of a typical excess
_LEVEL_PULLS = (30.0, 3000.0)  # temperatures of the unevenness while the overload cools, in turn
_LEVEL_HOT, _LEVEL_COLD = 3.0, 0.05
_STALLED_ROUNDS = 2
_SECONDS_TO_LOAD, _SECONDS_PER_MOVE, _SECONDS_PER_VISIT = 0.3, 2.5e-7, 4e-9


def improve(best: BestOrder, budget: Budget, patient: bool) -> None:
    """Anneals until the time is up or the rounds stop gaining.

    A `patient` search goes on for as long as the overload is above its bound.
    """
    search, idle = _Annealing(best, budget), 0
    for number in count():
        if best.proven or not budget.left:
            return
        overload, unevenness = best.values
        moves = _FIRST_MOVES * best.problem.units << number
        if not best.least_overload:
            search.cool_overload(moves, _LEVEL_PULLS[number % len(_LEVEL_PULLS)])
        search.cool_unevenness(moves // (1 if best.least_overload else 3))
        if best.least_overload:
            gained = best.overload < overload or best.unevenness < 0.99 * unevenness
        else:
            gained = patient or best.overload < 0.998 * overload
        idle = 0 if gained else idle + 1
        if idle >= _STALLED_ROUNDS:
            return


class _Annealing:
    def __init__(self, best: BestOrder, budget: Budget) -> None:
        self.best, self.budget, self.problem = best, budget, best.problem
        self.random = np.random.default_rng(budget.seed)
        problem = self.problem
        widest, excess = int(problem.workers.max(initial=1)), np.ascontiguousarray(problem.excess.T)
        self.line = kernel.Line(excess, problem.workers, problem.gaps, problem.drift, widest)
        self.links = Links.of(best.conveyor, problem) if best.conveyor.stints else None
        if links := self.links:
            none = np.zeros(0, np.int64)
            self.line = kernel.Line(
                links.work, none, none, links.limit, 1, links.firsts, links.links
            )
        self.may_load = budget.repeatable or budget.left > _SECONDS_TO_LOAD

    def cool_overload(self, moves: int, level: float) -> None:
        excess = self.links.excess if self.links else self.problem.excess
        typical = float(excess[excess > 0].mean()) if (excess > 0).any() else 1.0
        start, end = (_HOT * typical, level), (_COLD * typical, level)
        self._cool(moves, self.budget.share(0.8), start, end, self.best.overload_bound)

    def cool_unevenness(self, moves: int) -> None:
        never = 1e-9
        self._cool(moves, self.budget, (never, _LEVEL_HOT), (never, _LEVEL_COLD), None)

    def _cool(
        self,
        moves: int,
        budget: Budget,
        hot: tuple[float, float],
        cold: tuple[float, float],
        enough: int | None,
    ) -> None:
        """Cools from `hot` to `cold`, over the moves or the time that is left."""
        problem, state = self.problem, _state(self.problem, np.array(self.best.order), self.links)
        done, progress, seconds = 0, 0.0, budget.left
        while progress < 1 and budget.left:
            compiled = CACHE.for_search(budget) if self.may_load else CACHE.function
            size = min(_BATCH if compiled else _PLAIN_BATCH, 1 + moves // _LEAST_BATCHES)
            heat, level = (high * (low / high) ** progress for high, low in zip(hot, cold))
            thresholds = self.random.exponential(size=size)
            colds = 1 / heat, 1 / (level * problem.units**2)
            anneal = compiled or kernel.anneal
            played = anneal(self.line, state, self._moves(size), thresholds, *colds)
            visits = played * self.line.excess.shape[1]
            slowness = SLOWNESS if self.may_load and not compiled else 1
            budget.charge((size * _SECONDS_PER_MOVE + visits * _SECONDS_PER_VISIT) * slowness)
            if enough is not None and state.values[2] <= (self.links or problem).steps(enough):
                break
            done += size
            progress = max(done / moves, 1 - budget.left / seconds)
        self.best.offer(state.best.tolist())

    def _moves(self, size: int) -> Array:
        units, random = self.problem.units, self.random
        far = random.random(size) < _FAR_SHARE
        reach = random.integers(1, np.where(far, units, min(_NEAR, units)))
        first = random.integers(0, units - reach)
        kinds: list[Any] = [kernel.SWAP, kernel.REVERSE, 1, reach, random.integers(1, reach + 1)]
        kind = np.choose(np.where(far, 0, random.integers(0, len(kinds), size)), kinds)
        return np.column_stack([first, first + reach, kind])


def _state(problem: Lateness, order: Array, links: Links | None = None) -> kernel.State:
    units, models = problem.units, len(problem.models)
    late, cuts = links.played(order) if links else _played(problem, order)
    built = (order[:, None] == np.arange(models)).cumsum(axis=0)
    ahead = built * units - np.outer(np.arange(1, units + 1), problem.counts)
    values = np.array([cuts.sum(), (ahead**2).sum()] * 2)
    orders, late, cuts = (np.stack([table, table]) for table in (order, late, cuts))
    scratch = np.zeros(units, np.int64), np.zeros(models, np.int64)
    return kernel.State(orders, late, cuts, ahead, values, order.copy(), *scratch)


def _played(problem: Lateness, order: Array) -> tuple[Array, Array]:
    """The lateness of each unit at each station, and what is cut off from each unit."""
    late, cuts = [[0] * len(order)], [0] * len(order)
    for excess, workers, gap in zip(
        problem.excess[:, order].tolist(), problem.workers.tolist(), problem.gaps.tolist()
    ):
        own = [0] * workers
        for unit, before in enumerate(late[-1]):
            needed = max(0, max(own[unit], before - gap) + excess[unit])
            own.append(min(needed, problem.drift))
            cuts[unit] += needed - own[-1]
        late.append(own[workers:])
    return np.ascontiguousarray(np.array(late[1:]).T), np.array(cuts)

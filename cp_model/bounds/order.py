"""Bounds from a narrow precedence graph, whose work can only be done in much the same order.

A *cut* is a place in the working order where every task before it precedes every task after it.
A chain has a cut after each task, and filling its stations in order is exact.
"""

from functools import cached_property

import numpy as np

from cp_model.bounds.packing import rounding
from cp_model.problem.problem import Array, Problem
from cp_model.problem.solution import Solution
from scenarios.line.limits import STATION

_NEVER = 2**60


def blocks(problem: Problem) -> list[range]:
    """The runs of tasks between the cuts."""
    ends, unrelated_from = [problem.size], problem.size
    for task in reversed(range(1, problem.size)):
        ancestors = problem.graph.ancestors[task]
        unrelated_from = min(unrelated_from, (~ancestors & (ancestors + 1)).bit_length() - 1)
        if unrelated_from >= task:
            ends.append(task)
    return [range(start, end) for start, end in zip([0, *ends[:0:-1]], ends[::-1])]


def stations_by_cuts(problem: Problem) -> int:
    """Fills stations of one worker block by block. Within a block, tasks may be split, except for
    the one that comes first, and the block spans as many stations as it needs alone."""
    stations, used, cycle = 1, 0, problem.cycle
    for block in blocks(problem):
        times = problem.shortest[block.start : block.stop]
        if used + times.min() > cycle:
            stations, used = stations + 1, 0
        used += int(times.sum())
        further = max(0, used - 1) // cycle
        used -= further * cycle
        alone = max(rounding(times, cycle, parts).bound for parts in (1, 2, 3)) if block[1:] else 1
        if alone - 1 > further:
            further, used = alone - 1, 0
        used = max(used, int(times.min())) if further else used
        stations += further
    return stations


class Staffing:
    """The fewest workers for a set of tasks at one station, each item at its least."""

    def __init__(self, problem: Problem) -> None:
        self.problem, limits = problem, problem.limits_on(STATION)
        self.needs = np.column_stack(
            [problem.per_task(problem.least(problem.needs(e))) for e in limits]
        )
        self.per_worker = np.array([each.per_worker for each in limits])
        self.fixed = np.array([max(each.fixed) for each in limits])
        self.may_fall = (self.needs < 0).any(axis=0)

    def workers(self, sums: Array) -> Array:
        """The fewest workers for each row of summed `needs`. It is huge where none would do."""
        over = sums - self.fixed
        by_limit = np.where(self.per_worker > 0, -(-over // self.per_worker.clip(1)), _NEVER)
        workers: Array = np.where(over > 0, by_limit, 1).max(axis=-1)
        return workers


class Chain:
    """The best cuts of a chain into stations, by dynamic programming over its first tasks.

    That gives the fewest line workers, and among those the fewest duplicated tasks. They are
    bounds, which its `solution` reaches on a line with no kit and no rule on station numbers.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, size, staffing = problem, problem.size, Staffing(problem)
        sums = np.vstack([np.zeros_like(staffing.needs[:1]), staffing.needs.cumsum(axis=0)])
        self.weight = size * problem.parallel + 1  # of a worker, against a duplicated task
        self.best = np.full(size + 1, _NEVER)
        self.best[0] = 0
        self.last_station = np.zeros((size + 1, 2), np.int64)  # its first task and its workers
        for end in (np.flatnonzero(~problem.graph.with_next) + 1).tolist():
            starts = np.arange(end - 1, self._earliest_start(sums[:, 0], end) - 1, -1)
            workers = staffing.workers(sums[end] - sums[starts])
            workers = np.maximum(workers, np.maximum.accumulate(problem.least_workers[starts]))
            fits = workers <= np.minimum.accumulate(problem.most_workers[starts])
            workers = np.where(fits, workers, 0)
            costs = self.best[starts] + workers * self.weight + (workers - 1) * (end - starts)
            if fits.any():
                choice = np.where(fits, costs, 2 * _NEVER).argmin()
                self.best[end] = min(costs[choice], _NEVER)
                self.last_station[end] = starts[choice], workers[choice]

    @staticmethod
    def fits(problem: Problem) -> bool:
        earlier = problem.graph.predecessors
        return all(task - 1 in earlier[task] for task in range(1, problem.size))

    def _earliest_start(self, time: Array, end: int) -> int:
        problem = self.problem
        start = int(np.searchsorted(time, time[end] - problem.cycle * problem.parallel))
        for kind_of, most in zip(problem.kinds.T, problem.most_kinds):
            backwards = kind_of[start:end][::-1]
            kinds, first_seen = np.unique(backwards, return_index=True)
            first_seen = np.sort(first_seen[kinds > 0])
            if len(first_seen) > most:
                start = end - int(first_seen[most])
        return start

    @property
    def workers(self) -> int:
        return int(self.best[-1]) // self.weight

    @property
    def duplicated(self) -> int:
        return int(self.best[-1]) % self.weight

    @cached_property
    def solution(self) -> Solution | None:
        """The plan of these cuts. None unless it is sure to keep every rule."""
        problem = self.problem
        line_wide = any(
            each.scope != STATION and problem.needs(each).any() for each in problem.binding
        )
        if problem.has_kits or problem.has_places or line_wide or self.best[-1] >= _NEVER:
            return None
        first, workers, end = np.zeros(problem.size, int), np.zeros(problem.size, int), problem.size
        while end:
            start, staff = self.last_station[end]
            first[start], workers[start:end], end = 1, staff, start
        owner = problem.owner
        return Solution(first.cumsum()[owner], np.zeros(problem.items, bool), workers[owner])

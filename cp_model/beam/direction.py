"""A line as seen from one of its ends."""

from functools import cached_property

import numpy as np

from cp_model.problem.graph import mask
from cp_model.problem.problem import Array, Problem

_MOST_FOR_DOMINANCE = 2000  # tasks; the table grows with their square


class Direction:
    """What all runs from one end of the line share."""

    def __init__(self, problem: Problem, backward: bool) -> None:
        self.problem, self.backward = problem, backward
        graph = problem.graph
        self.earlier, self.later = graph.predecessors, graph.successors
        self.follower = np.where(graph.glued, np.arange(problem.size) + 1, -1)
        if backward:
            self.earlier, self.later = self.later, self.earlier
            self.follower = np.where(np.roll(graph.glued, 1), np.arange(problem.size) - 1, -1)

    @cached_property
    def work_behind(self) -> Array:
        """Each task's time plus that of all that wait for it."""
        return self.problem.work_up_to if self.backward else self.problem.work_from

    @cached_property
    def edges(self) -> Array:
        pairs = [(task, other) for task, later in enumerate(self.later) for other in later]
        return np.array(pairs, np.int64).reshape(-1, 2)

    @cached_property
    def dominators(self) -> Array | None:
        """Row j marks each task that is as long as j and precedes all that j precedes."""
        problem = self.problem
        if not problem.is_classic or problem.size > _MOST_FOR_DOMINANCE:
            return None
        flip = slice(None, None, -1 if self.backward else 1)
        graph = problem.graph.mirrored if self.backward else problem.graph
        covers = np.ones((problem.size, problem.size), bool)
        for task, later in enumerate(graph.successors):
            for other in later:
                covers[task] &= mask(graph.ancestors[other], problem.size).view(bool)
        time = problem.shortest[flip]
        as_good = covers & (time >= time[:, None])
        return (as_good & (~as_good.T | np.tri(problem.size, k=-1, dtype=bool)))[flip, flip]

    @cached_property
    def deadlines(self) -> Array:
        """When each task should be done, if all that is pinned were done as late as it can be."""
        problem = self.problem
        deadline = np.array([max(pins, default=np.inf) for pins in problem.pins], float)
        span = problem.time[:, :2].max(axis=1) / problem.cycle
        for task in reversed(range(problem.size)):
            for later in problem.graph.successors[task]:
                deadline[task] = min(deadline[task], deadline[later] - span[later])
        free_until = np.inf
        for task in np.argsort(-deadline, kind="stable"):
            deadline[task] = min(deadline[task], free_until)
            free_until = deadline[task] - span[task]
        return deadline

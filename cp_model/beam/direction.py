"""A line as seen from one of its ends."""

from functools import cached_property

import numpy as np

from cp_model.beam.arrays import ONLY_STOPS, PASSES, SERVES_A_RACK
from cp_model.beam.columns import Columns
from cp_model.problem.feedings import Feedings
from cp_model.problem.graph import mask
from cp_model.problem.problem import Array
from scenarios.line.limits import STATION

_MOST_FOR_DOMINANCE = 2000  # tasks; the table grows with their square


class Direction:
    """What all runs from one end of the line share."""

    def __init__(self, feedings: Feedings, backward: bool) -> None:
        self.problem = problem = feedings.problem
        self.feedings, self.backward = feedings, backward
        self.columns = Columns(feedings)
        graph = problem.graph
        self.earlier, self.later = graph.predecessors, graph.successors
        self.follower = np.where(graph.with_next, np.arange(problem.size) + 1, -1)
        if backward:
            self.earlier, self.later = self.later, self.earlier
            self.follower = np.where(np.roll(graph.with_next, 1), np.arange(problem.size) - 1, -1)

    @cached_property
    def service(self) -> Array:
        """Per state of the train at a station, what its rack and its stop take of each column."""
        rack, stops = self.columns.rack, self.columns.stops
        if not stops:
            return np.stack([0 * rack, rack])
        stop = (np.arange(len(rack)) == stops).astype(np.int64)
        return np.stack([0 * rack, rack + stop, stop])

    @cached_property
    def served(self) -> Array:
        """Per state and option, the state after it."""
        stopping = np.where(self.columns.has_stop, ONLY_STOPS, PASSES)
        without_kit = [stopping, 0 * stopping + SERVES_A_RACK, 0 * stopping + ONLY_STOPS]
        return np.where(self.feedings.has_kit, SERVES_A_RACK, without_kit[: len(self.service)])

    @cached_property
    def needs(self) -> Array:
        """Per state, option and column."""
        needs: Array = self.columns.needs + self.service[self.served] - self.service[:, None]
        return needs

    @cached_property
    def workers_needed(self) -> int:
        """The most that any task, with those that share its station, may need."""
        problem = self.problem
        limits = [each for each in problem.limits_on(STATION) if each.per_worker]
        hardest = np.max([problem.needs(each) / each.per_worker for each in limits], axis=(0, 2))
        shares = problem.per_task(hardest)
        if problem.crew:
            shares = shares + np.median(problem.crew.extra["time"], axis=0) / problem.cycle
        starts = [chain[0] for chain in problem.graph.chains()]
        return int(np.ceil(np.add.reduceat(shares, starts).max()))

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
        span = problem.per_task(problem.time[:, :2].max(axis=1)) / problem.cycle
        for task in reversed(range(problem.size)):
            for later in problem.graph.successors[task]:
                deadline[task] = min(deadline[task], deadline[later] - span[later])
        free_until = np.inf
        for task in np.argsort(-deadline, kind="stable"):
            deadline[task] = min(deadline[task], free_until)
            free_until = deadline[task] - span[task]
        return deadline

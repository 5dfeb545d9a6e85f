"""A line as seen from one of its ends."""

from functools import cached_property

import numpy as np

from cp_model.problem.feedings import Feedings
from cp_model.problem.graph import mask
from cp_model.problem.problem import SUPERMARKET, Array

_MOST_FOR_DOMINANCE = 2000  # tasks; the table grows with their square


class Direction:
    """What all runs from one end of the line share."""

    def __init__(self, feedings: Feedings, backward: bool) -> None:
        self.problem = problem = feedings.problem
        self.feedings, self.backward = feedings, backward
        # The resources after time and load, which have columns of their own
        self.others = [r for r, each in enumerate(problem.resources) if r and each.name != "load"]
        graph = problem.graph
        self.earlier, self.later = graph.predecessors, graph.successors
        self.follower = np.where(graph.glued, np.arange(problem.size) + 1, -1)
        if backward:
            self.earlier, self.later = self.later, self.earlier
            self.follower = np.where(np.roll(graph.glued, 1), np.arange(problem.size) - 1, -1)

    @cached_property
    def needs(self) -> Array:
        """The kernel's table: per way, at a station that has no rack yet and at one that has."""
        problem, feedings = self.problem, self.feedings
        # The bins of parts that can only come in kits are set aside from the start.
        bins = problem.area * ~problem.kit_only[:, None]
        columns = [feedings.at_station(problem.time), feedings.at_station(problem.load)]
        columns += [feedings.in_kit(a[:, SUPERMARKET]) for a in (problem.load, problem.time, bins)]
        others = [problem.resources[r] for r in self.others]
        columns += [0 * feedings.task, *(feedings.at_station(each.amounts) for each in others)]
        racked = np.column_stack(columns)
        rack = np.array([0, 0, 0, 0, 0, 1, *(each.rack for each in others)])
        return np.stack([racked + feedings.has_kit[:, None] * rack, racked])

    @cached_property
    def kinds(self) -> tuple[Array, Array]:
        """Each task's zone and machine, numbered apart, and how many of each a station takes."""
        problem = self.problem
        machine = problem.machine + problem.zone.max() * (problem.machine > 0)
        kinds = np.column_stack([problem.zone, machine])
        used = kinds.any(axis=0)
        return kinds[:, used], np.array([1, problem.max_machines])[used]

    @cached_property
    def workers_needed(self) -> int:
        """The most that any task, with those that share its station, may need."""
        problem = self.problem
        hardest = np.maximum(
            problem.time / problem.cycle, problem.load / max(1, problem.load_limit)
        )
        hardest = np.maximum(hardest, problem.model_times.max(axis=2, initial=0) / problem.cycle)
        shares = problem.per_task(hardest[:, :SUPERMARKET].max(axis=1))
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

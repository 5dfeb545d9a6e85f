"""The rules of a line on which several workers share a workpiece, in the problem's numbering."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cp_model.problem.graph import Graph
from cp_model.problem.records import Array, Resource
from scenarios.line.limits import STATION
from scenarios.line.lines import Line
from scenarios.line.sides import Sides
from scenarios.line.tasks import Task


@dataclass(frozen=True, eq=False)
class SideRules:
    """Tasks that belong `together` are no chain of the graph here: a task between two of them may
    be done on another side."""

    numbering: Sides
    allowed: Array  # per task and side; tasks that belong together have only the sides they share
    group: Array  # per task, the number of its `together` label, or 0
    deadlines: dict[str, int]  # by when the last task must end, per quantity of time
    max_positions: int | None
    closed: frozenset[int] = frozenset()  # the stations of a window that may not be staffed

    @classmethod
    def of(cls, line: Line, tasks: Sequence[Task], limits: Sequence[Resource]) -> "SideRules":
        names = line.sides.names
        allowed = np.array([[side in (task.sides or names) for side in names] for task in tasks])
        labels = {"": 0}
        group = np.array([labels.setdefault(task.together, len(labels)) for task in tasks])
        for number in range(1, len(labels)):
            allowed[group == number] = allowed[group == number].all(axis=0)
        is_mixed = len(line.shares) > 1
        timed = {row.name for row in line.limits if row.rule == "drift"} if is_mixed else {"time"}
        deadlines = {
            x.quantity: x.room(1) for x in limits if x.scope == STATION and x.name in timed
        }
        return cls(line.sides, allowed, group, deadlines, line.settings.max_positions)

    @property
    def count(self) -> int:
        return self.numbering.per_position

    @cached_property
    def groups(self) -> list[list[int]]:
        """The sets of tasks that must share a station."""
        numbers = np.unique(self.group[self.group > 0])
        return [np.flatnonzero(self.group == number).tolist() for number in numbers]

    def allows(self, task: int, station: int) -> bool:
        return bool(self.allowed[task, (station - 1) % self.count]) and station not in self.closed

    def part(self, tasks: Array) -> "SideRules":
        return replace(self, allowed=self.allowed[tasks], group=self.group[tasks])


def positions_up_to(
    graph: Graph, allowed: Array, work: Array, cycle: int, timed: Sequence[tuple[Array, int]]
) -> Array:
    """The positions that each task needs together with all that precede it.

    That work must fit the sides that can do it. Also, tasks that follow each other cannot overlap
    in time, whoever does them: `timed` has the tasks' durations and the deadline for each model.
    """
    needed = np.maximum(1, -(-graph.work_up_to(work) // (cycle * allowed.shape[1])))
    for only_here in (allowed & (allowed.sum(axis=1) == 1)[:, None]).T:
        if only_here.any():
            needed = np.maximum(needed, -(-graph.work_up_to(work * only_here) // cycle))
    for durations, deadline in timed:
        ends: list[tuple[int, int]] = []  # the position, and the time within it
        for task, duration in enumerate(durations.tolist()):
            earlier = (ends[other] for other in graph.predecessors[task])
            position, start = max([(int(needed[task]), 0), *earlier])
            fits = start + duration <= deadline or not start
            ends.append((position, start + duration) if fits else (position + 1, duration))
        needed = np.array([position for position, _ in ends])
    return needed

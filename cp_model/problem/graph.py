"""Precedence between numbered tasks. Sets of tasks are the bits of Python integers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenarios.line.lines import Line
from scenarios.line.precedence import knots, working_order
from scenarios.plan.plans import LinePlan


@dataclass(frozen=True, eq=False)
class Graph:
    """Every predecessor has a lower number than its task.

    Tasks that must share a station, by their `together` label or because they lie between two
    that do, form a chain. All but the last are marked `with_next`. The first has all the chain's
    predecessors, and the last all its successors. That changes no plan, and spares the search
    dead ends. A line with sides has no chains.
    """

    predecessors: Sequence[Sequence[int]]
    with_next: NDArray[np.bool_]

    @classmethod
    def of(cls, line: Line) -> tuple["Graph", list[str]]:
        """The graph without implied edges, and the id of each number."""
        chains = _chains(line)
        ids = [task for chain in chains for task in chain]
        number = {task: index for index, task in enumerate(ids)}
        last_of = {task: number[chain[-1]] for chain in chains for task in chain}
        predecessors: list[list[int]] = []
        for chain in chains:
            earlier = {last_of[other] for task in chain for other in line.task[task].predecessors}
            predecessors.append(sorted(earlier - {number[chain[-1]]}))
            predecessors += [[number[task]] for task in chain[:-1]]
        with_next = np.array([number[task] != last_of[task] for task in ids])
        return cls(_without_implied(predecessors), with_next), ids

    def part(self, tasks: Sequence[int]) -> "Graph":
        """The graph of some tasks that have no other task between them."""
        number = {task: index for index, task in enumerate(tasks)}
        kept = [[number[p] for p in self.predecessors[task] if p in number] for task in tasks]
        return Graph(kept, self.with_next[list(tasks)])

    @cached_property
    def mirrored(self) -> "Graph":
        """The line run backwards: the last task becomes number 0."""
        last = len(self.predecessors) - 1
        flipped = [[last - task for task in later] for later in reversed(self.successors)]
        return Graph(flipped, np.roll(self.with_next[::-1], -1))

    @cached_property
    def successors(self) -> list[list[int]]:
        successors: list[list[int]] = [[] for _ in self.predecessors]
        for task, earlier_tasks in enumerate(self.predecessors):
            for earlier in earlier_tasks:
                successors[earlier].append(task)
        return successors

    @cached_property
    def ancestors(self) -> list[int]:
        ancestors: list[int] = []
        for earlier_tasks in self.predecessors:
            bits = 0
            for earlier in earlier_tasks:
                bits |= ancestors[earlier] | 1 << earlier
            ancestors.append(bits)
        return ancestors

    def work_up_to(self, amounts: NDArray[Any]) -> NDArray[Any]:
        """Per task, its amount plus that of all its ancestors."""
        size = len(amounts)
        return amounts + np.array([mask(bits, size) @ amounts for bits in self.ancestors])

    def work_from(self, amounts: NDArray[Any]) -> NDArray[Any]:
        """Per task, its amount plus that of all its descendants."""
        return self.mirrored.work_up_to(amounts[::-1].copy())[::-1]

    def turns(self, ids: Sequence[str], plan: LinePlan) -> NDArray[Any]:
        """Each task's turn in an order that keeps both the precedence and each station's own order.

        If there is no such order, it keeps the precedence.
        """
        number = {task: index for index, task in enumerate(ids)}
        earlier = {task: [*own] for task, own in enumerate(self.predecessors)}
        for station in plan.stations:
            for first, second in pairwise(station.tasks):
                earlier[number[second]].append(number[first])
        order = working_order(earlier)
        return np.argsort(order) if len(order) == len(ids) else np.arange(len(ids))

    def chains(self) -> Iterator[range]:
        """The runs of tasks that share a station; most are one task long."""
        ends = [0, *(np.flatnonzero(~self.with_next) + 1)]
        return (range(start, end) for start, end in pairwise(ends))


def mask(bits: int, size: int) -> NDArray[np.uint8]:
    """A set of tasks as zeros and ones."""
    packed = np.frombuffer(bits.to_bytes(size // 8 + 1, "little"), np.uint8)
    return np.unpackbits(packed, count=size, bitorder="little")


def _chains(line: Line) -> list[list[str]]:
    groups = defaultdict(list)
    for task in line.tasks:
        if task.together:
            groups[task.together].append(task.id)
    if line.sides or not groups:
        return [[task] for task in line.working_order]
    # A ring through each group turns it, and all that lies between its tasks, into one knot.
    ringed = {task.id: list(task.predecessors) for task in line.tasks}
    for members in groups.values():
        for task_id, other in pairwise([*members, members[0]]):
            ringed[task_id].append(other)
    position = {task: index for index, task in enumerate(line.working_order)}
    chains = [sorted(knot, key=position.__getitem__) for knot in knots(ringed)]
    chains.sort(key=lambda chain: position[chain[0]])
    chain_of = {task: index for index, chain in enumerate(chains) for task in chain}
    between = {
        index: sorted({chain_of[other] for task in chain for other in ringed[task]} - {index})
        for index, chain in enumerate(chains)
    }
    return [chains[index] for index in working_order(between)]


def _without_implied(predecessors: list[list[int]]) -> list[list[int]]:
    ancestors: list[int] = []
    direct = []
    for earlier_tasks in predecessors:
        bits, kept = 0, []
        for earlier in reversed(earlier_tasks):
            if not bits >> earlier & 1:
                kept.append(earlier)
                bits |= ancestors[earlier] | 1 << earlier
        ancestors.append(bits)
        direct.append(kept[::-1])
    return direct

"""Order and loops in a precedence graph. Nothing here recurses, so chains may be long."""

from collections.abc import Hashable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def working_order(predecessors: Mapping[Node, Sequence[Node]]) -> list[Node]:
    """The nodes, each after its predecessors and otherwise as given. Loops are left out.

    >>> working_order({"a": ["c"], "b": [], "c": []})
    ['b', 'c', 'a']
    """
    nodes = list(predecessors)
    position = {node: index for index, node in enumerate(nodes)}
    waiting = [len(predecessors[node]) for node in nodes]
    successors: list[list[int]] = [[] for _ in nodes]
    for index, node in enumerate(nodes):
        for earlier in predecessors[node]:
            successors[position[earlier]].append(index)
    ready = [index for index, count in enumerate(waiting) if not count]
    heapify(ready)
    order = []
    while ready:
        index = heappop(ready)
        order.append(nodes[index])
        for later in successors[index]:
            waiting[later] -= 1
            if not waiting[later]:
                heappush(ready, later)
    return order


def knots(predecessors: Mapping[Node, Sequence[Node]]) -> list[list[Node]]:
    """The strongly connected sets of nodes, earlier ones first (Kosaraju's method).

    >>> knots({1: [], 2: [1, 3], 3: [2]})
    [[1], [2, 3]]
    """
    successors: dict[Node, list[Node]] = {node: [] for node in predecessors}
    for node, earlier_nodes in predecessors.items():
        for earlier in earlier_nodes:
            successors[earlier].append(node)
    finished: list[Node] = []
    seen: set[Node] = set()
    for root in predecessors:
        stack = [] if root in seen else [(root, iter(successors[root]))]
        seen.add(root)
        while stack:
            for later in stack[-1][1]:
                if later not in seen:
                    seen.add(later)
                    stack.append((later, iter(successors[later])))
                    break
            else:
                finished.append(stack.pop()[0])
    found = []
    for root in reversed(finished):
        if root in seen:
            seen.remove(root)
            knot = [root]
            for node in knot:
                fresh = [earlier for earlier in predecessors[node] if earlier in seen]
                seen.difference_update(fresh)
                knot += dict.fromkeys(fresh)
            found.append(knot)
    return found


def loops(predecessors: Mapping[Node, Sequence[Node]]) -> list[list[Node]]:
    """One shortest loop through the first node of each knot, in working order.

    >>> loops({1: [], 2: [1, 11], 6: [2], 11: [6]})
    [[2, 6, 11]]
    """
    position = {node: index for index, node in enumerate(predecessors)}
    found = []
    for knot in knots(predecessors):
        first, members = min(knot, key=position.__getitem__), set(knot)
        leads_to: dict[Node, Node] = {}
        queue = [first]
        for node in queue:
            for earlier in predecessors[node]:
                if earlier in members and earlier not in leads_to:
                    leads_to[earlier] = node
                    queue.append(earlier)
        if first in leads_to:
            loop = [first]
            while leads_to[loop[-1]] != first:
                loop.append(leads_to[loop[-1]])
            found.append(loop)
    return sorted(found, key=lambda loop: position[loop[0]])

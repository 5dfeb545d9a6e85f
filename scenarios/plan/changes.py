"""What differs between today's plan and a new one.

A station is a place with its tools, and knows which of today's it is. An operator is a person and
no number, so operators are matched first, in the way that leaves the least to change.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan, PartKey
from scenarios.plan.stations import identified

Left = TypeVar("Left", bound=Hashable)
Right = TypeVar("Right", bound=Hashable)


@dataclass(frozen=True)
class Changes:
    """An old station that is not in `stations` closes, and a new one that is not there opens."""

    stations: dict[int, int]  # the new number of each old station
    moved: tuple[str, ...]
    feedings: tuple[PartKey, ...]  # from container to kit, or back
    operators: dict[int, int]  # the new number of each old operator who keeps a kit
    new_operator: tuple[int, ...]  # the old stations whose kit somebody else makes

    @property
    def count(self) -> int:
        return len(self.moved) + len(self.feedings) + len(self.new_operator)


def changes(line: Line, before: LinePlan, after: LinePlan) -> Changes:
    """`before` is today's line.

    A task that is new is no change. Nor is a kit whose operator the table leaves blank.
    """
    after = identified(line, after, before)
    old, new = before.station_of, after.station_of
    known = [task for task in line.working_order if task in old]
    stations = after.number_of
    moved = tuple(task for task in known if stations.get(old[task], 0) != new.get(task))
    differing = before.kitted ^ after.kitted
    parts = ((task, part.id) for task in known for part in line.task[task].parts)
    was, now, kitted = before.operator_of, after.operator_of, after.kitted
    kits = {
        k: (was[k], makers)
        for k, station in enumerate(before.stations, 1)
        if k in was and any(line.task[task].operator for task, _ in station.kitted)
        if (makers := {now.get(new.get(key[0], 0), 0) for key in station.kitted if key in kitted})
    }
    operators = match_operators(list(kits.values()))
    return Changes(
        stations,
        moved,
        tuple(key for key in parts if key in differing),
        operators,
        tuple(k for k, (maker, makers) in kits.items() if operators.get(maker) not in makers),
    )


def match_operators(kits: Sequence[tuple[int, Iterable[int]]]) -> dict[int, int]:
    """From each old kit's operator and those who now pick any of its parts, the one-to-one match
    under which the most kits keep their operator.

    >>> match_operators([(1, [2]), (1, [1]), (1, [1]), (2, [1]), (2, [1]), (2, [1])])
    {2: 1, 1: 2}
    """
    weights: dict[int, Counter[int]] = defaultdict(Counter)
    for old, makers in kits:
        weights[old].update(makers)
    return _heaviest_matching(weights)


def _heaviest_matching(weights: Mapping[Left, Mapping[Right, int]]) -> dict[Left, Right]:
    """Adds one left node at a time, along the alternating path that gains the most."""
    owner: dict[Right, Left] = {}
    for first in weights:
        gain = {first: 0}  # of leaving this node without a partner
        took: dict[Left, tuple[Left, Right]] = {}  # who takes which partner from it
        best: tuple[int, Left, Right | None] = (0, first, None)
        queue = [first]
        for left in queue:
            for right, weight in weights[left].items():
                if right not in owner:
                    if gain[left] + weight > best[0]:
                        best = gain[left] + weight, left, right
                    continue
                other = owner[right]
                reached = gain[left] + weight - weights[other][right]
                if other != left and (other not in gain or reached > gain[other]):
                    gain[other], took[other] = reached, (left, right)
                    queue.append(other)
                    if reached > best[0]:
                        best = reached, other, None
        _, left, free = best
        if free is not None:
            owner[free] = left
        while left in took:
            left, right = took[left]
            owner[right] = left
    return {left: right for right, left in owner.items()}

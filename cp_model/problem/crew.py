"""A named crew in whole numbers.

The problem's own amounts are each task's best case among the people present, so every bound that
knows nothing of people still holds. A person adds their `extra` to that.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cp_model.problem.items import Item
from scenarios.line.crew import CANNOT
from scenarios.line.efforts import Effort, total
from scenarios.line.lines import Line

Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Crew:
    able: Array  # per person and task
    extra: Mapping[str, Array]  # per quantity that depends on the person: per person and task

    @property
    def size(self) -> int:
        return len(self.able)

    def part(self, people: Array, tasks: Array) -> "Crew":
        own = np.ix_(people, tasks)
        return Crew(self.able[own], {name: each[own] for name, each in self.extra.items()})


def paced_items(line: Line, first_items: Sequence[Item]) -> tuple[list[Item], Array]:
    """Each task's first item at each pace of the people present, and each person's entry in those
    for each task. They are scaled together with the line's own items."""
    personal = line.personal
    entries = [[personal.of[p.name][item.task] for item in first_items] for p in line.present]
    table = np.array(entries, np.int64).reshape(len(entries), len(first_items))
    used = np.unique(table[table != CANNOT])
    part_of, items = {item.task: item.part for item in first_items}, []
    for task, work in (personal.paces[entry] for entry in used.tolist()):
        part = part_of[task]
        picks = (part.from_container, part.from_kit) if part else (Effort(), Effort())
        items.append(Item(task, part, (total([work, picks[0]]), total([work, picks[1]]), Effort())))
    return items, np.where(table == CANNOT, CANNOT, np.searchsorted(used, table))


def best_cases(
    amounts: Mapping[str, Array], items: int, entries: Array
) -> tuple[dict[str, Array], Crew]:
    """Each item's least amounts among the people, and the crew with what each needs beyond them.

    `amounts` has rows for the line's own items, and then for the paced ones.
    """
    able, size = entries != CANNOT, entries.shape[1]
    own, extra = {name: each[:items].copy() for name, each in amounts.items()}, {}
    own["standard load"], doable = own["load"].copy(), able.any(axis=0)
    for name in (name for name in amounts if name != "energy" and able.any()):
        paced = amounts[name][items:, :2].astype(np.int64)[entries]
        least = np.where(able[:, :, None], paced, paced.max()).min(axis=0)
        own[name][:size][doable, :2] = least[doable]
        extra[name] = np.where(able, (paced - least).max(axis=2), 0)
    return own, Crew(able, extra)

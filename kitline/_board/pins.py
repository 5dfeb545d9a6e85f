"""Pins as a table holds them: in the columns `stays` and `allowed_feeding`."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import TypeVar

from kitline._board.keeping.drafts import Pins
from scenarios.line.parts import DIRECT, KIT, OWN, PartColumns
from scenarios.line.tasks import Task
from scenarios.plan.plans import PartKey

Row = TypeVar("Row", bound=PartColumns)


def with_pins(tasks: Iterable[Task], pins: Pins, kitted: Collection[PartKey]) -> tuple[Task, ...]:
    """A pin on a feeding that the part cannot have is left out."""
    stay, parts = set(pins.tasks), set(pins.parts)

    def held(row: Row, task: Task, part: str) -> Row:
        if (task.id, part) not in parts:
            return row
        feeding = KIT if (task.id, part) in kitted else DIRECT
        if not any(own.id == part and feeding in own.feedings for own in task.parts):
            return row
        return replace(row, feeding=feeding, allowed_feeding=feeding)

    return tuple(
        replace(
            held(task, task, OWN),
            fixed=task.id in stay,
            listed_parts=tuple(held(part, task, part.id) for part in task.listed_parts),
        )
        for task in tasks
    )

"""Takes the estimates of an earlier run out of a line, so that they can be made anew."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, TypeVar

from scenarios.line.lines import Line
from scenarios.line.parts import PartColumns
from scenarios.line.tasks import Task

Row = TypeVar("Row", bound=PartColumns)


def without_estimates(line: Line, columns: Collection[str]) -> Line:
    """The line with blanks where these columns are marked as estimated."""
    return replace(line, tasks=tuple(_blanked(task, columns) for task in line.tasks))


def _blanked(row: Row, columns: Collection[str]) -> Row:
    changes: dict[str, Any] = {}
    if isinstance(row, Task) and any(part.estimated for part in row.listed_parts):
        changes["listed_parts"] = tuple(_blanked(part, columns) for part in row.listed_parts)
    if names := [name for name in row.estimated if name.partition(":")[0] in columns]:
        marked = {name.casefold() for name in names}
        own = (cell for cell in row.by_model if f"{cell[0]}:{cell[1]}".casefold() not in marked)
        changes |= {x: "" if x == "delivered_by" else None for x in names if ":" not in x}
        changes["by_model"] = tuple(own)
        changes["estimated"] = tuple(name for name in row.estimated if name not in names)
    return replace(row, **changes) if changes else row

"""The user's word on how to read a table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from scenarios.errors import InputError
from scenarios.reading.sheet import MOST_ROWS

_PARTS = "parts."
_LAST_ROW = 4 * MOST_ROWS  # beyond any spreadsheet's
MATRIX = "matrix"  # as the header of predecessors or successors: what a row of a matrix marks


@dataclass(frozen=True)
class Reading:
    """`precedence` and `parts` are each a file or a DataFrame."""

    sheet: str | None = None
    column: Mapping[str, str] = field(default_factory=dict)
    precedence: Any = None
    time_unit: str | None = None
    rows: tuple[range, ...] = ()  # as a spreadsheet numbers them
    encoding: str | None = None
    parts: Any = None
    parts_sheet: str | None = None  # `parts` as it was typed, which may name a sheet instead
    models: tuple[str, ...] = ()  # of the mix

    @property
    def task_column(self) -> dict[str, str]:
        own = self.column.items()
        return {r: h for r, h in own if not _is_for_parts(r) and r != self.matrix_marks}

    @property
    def part_column(self) -> dict[str, str]:
        return {r.removeprefix(_PARTS): h for r, h in self.column.items() if _is_for_parts(r)}

    @property
    def matrix_marks(self) -> str:
        """The role of the tasks that a matrix marks in each row, if the user has said it."""
        return next((r for r in ("predecessors", "successors") if self.column.get(r) == MATRIX), "")


def _is_for_parts(role: str) -> bool:
    return role in ("part", "quantity") or role.startswith(_PARTS)


def row_ranges(value: object) -> tuple[range, ...]:
    """
    >>> row_ranges("11-20, 22:45"), row_ranges((3, 9))
    ((range(11, 21), range(22, 46)), (range(3, 10),))
    """
    if isinstance(value, range) and value and value.step == 1:
        value = f"{value[0]}-{value[-1]}"
    elif isinstance(value, list | tuple):
        is_pair = len(value) == 2 and all(isinstance(each, int) for each in value)
        value = ("-" if is_pair else ",").join(map(str, value))
    found = []
    for part in re.split(r"[,;]", str(value)):
        ends = re.fullmatch(r"\s*(\d{1,7})\s*(?:([-–:]|\.\.)\s*(\d{0,7}))?\s*", part)
        if not ends:
            raise InputError(f"rows: write '{value}' as 11-45, or as 11-20,22-45.")
        first, last = int(ends[1]), int(ends[3] or (_LAST_ROW if ends[2] else ends[1]))
        if not 1 <= first <= last:
            raise InputError(f"rows: '{part.strip()}' must run upwards, from row 1 or later.")
        found.append(range(first, last + 1))
    return tuple(found)

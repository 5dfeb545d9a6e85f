"""The options that say how to read a table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from scenarios.errors import InputError
from scenarios.line.sides import Sides
from scenarios.reading.sheet import MOST_ROWS

_PARTS = "parts."
_LAST_ROW = 4 * MOST_ROWS  # beyond any spreadsheet's
VISIBLE = "visible"  # as the rows: all that the spreadsheet does not hide
MATRIX = "matrix"  # as the header of predecessors or successors: what a row of a matrix marks


@dataclass(frozen=True)
class Reading:
    """`precedence`, `parts` and `crew` are each a file or a DataFrame."""

    sheet: str | None = None
    column: Mapping[str, str] = field(default_factory=dict)
    precedence: Any = None
    time_unit: str | None = None
    rows: tuple[range, ...] = ()  # as a spreadsheet numbers them
    encoding: str | None = None
    parts: Any = None
    parts_sheet: str | None = None  # `parts` as it was typed, which may name a sheet instead
    crew: Any = None
    crew_sheet: str | None = None  # likewise; blank switches the crew off
    crew_levels: Mapping[str, Fraction] = field(default_factory=dict)
    models: tuple[str, ...] = ()  # of the mix
    sides: tuple[tuple[str | None, Sides], ...] = ()  # for one line or for all, weakest first
    excused: frozenset[int] = frozenset()  # the numbers of task rows whose faults do not count
    visible_only: bool = False
    hours_are_minutes: bool = False  # a duration of 0:14 in h:mm was meant as m:ss
    stated_links_only: bool = (
        False  # beside stated predecessors no successors count, and vice versa
    )

    def sides_of(self, line: str | None) -> Sides:
        return next((own for name, own in reversed(self.sides) if name in (None, line)), Sides())

    @property
    def all_sides(self) -> list[Sides]:
        """Of each line that has any."""
        return list(dict.fromkeys(filter(None, (self.sides_of(line) for line, _ in self.sides))))

    @property
    def has_crew(self) -> bool | None:
        """None if the user has not said."""
        return None if self.crew is None else self.crew_sheet != ""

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


def is_visible(rows: object) -> bool:
    return isinstance(rows, str) and rows.strip().lower() == VISIBLE


def hours_are_minutes(duration_format: object) -> bool:
    text = str(duration_format).strip().lower()
    if text not in ("h:mm", "hh:mm", "m:ss", "mm:ss"):
        raise InputError(f"duration_format: write h:mm or m:ss, not '{duration_format}'.")
    return text.endswith("ss")


def row_ranges(value: object) -> tuple[range, ...]:
    """
    >>> row_ranges("11-20, 22:45"), row_ranges((3, 9))
    ((range(11, 21), range(22, 46)), (range(3, 10),))
    """
    if is_visible(value):
        return ()
    if isinstance(value, range) and value and value.step == 1:
        value = f"{value[0]}-{value[-1]}"
    elif isinstance(value, list | tuple):
        is_pair = len(value) == 2 and all(isinstance(each, int) for each in value)
        value = ("-" if is_pair else ",").join(map(str, value))
    found = []
    for part in re.split(r"[,;]", str(value)):
        ends = re.fullmatch(r"\s*(\d{1,7})\s*(?:([-–:]|\.\.)\s*(\d{0,7}))?\s*", part)
        if not ends:
            raise InputError(f"rows: write '{value}' as 11-45, as 11-20,22-45 or as visible.")
        first, last = int(ends[1]), int(ends[3] or (_LAST_ROW if ends[2] else ends[1]))
        if not 1 <= first <= last:
            raise InputError(f"rows: '{part.strip()}' must run upwards, from row 1 or later.")
        found.append(range(first, last + 1))
    return tuple(found)

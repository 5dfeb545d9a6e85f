"""The user's word on how to read a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

_PARTS = "parts."


@dataclass(frozen=True)
class Reading:
    """`precedence` and `parts` are each a path or a DataFrame."""

    sheet: str | None = None
    column: Mapping[str, str] = field(default_factory=dict)
    precedence: Any = None
    time_unit: str | None = None
    rows: range | None = None  # as a spreadsheet numbers them
    encoding: str | None = None
    parts: Any = None
    parts_sheet: str | None = None  # `parts` as it was typed, which may name a sheet instead
    models: tuple[str, ...] = ()  # of the mix

    @property
    def task_column(self) -> dict[str, str]:
        return {role: header for role, header in self.column.items() if not _is_for_parts(role)}

    @property
    def part_column(self) -> dict[str, str]:
        return {r.removeprefix(_PARTS): h for r, h in self.column.items() if _is_for_parts(r)}


def _is_for_parts(role: str) -> bool:
    return role in ("part", "quantity") or role.startswith(_PARTS)

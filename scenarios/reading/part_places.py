"""Where each part stands in its table, for messages that come after the reading."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from scenarios.reading.columns.layout import Layout
from scenarios.words import named

RowKey = tuple[str, str, str]  # line, task and part, which is empty for the task's own row


@dataclass(frozen=True)
class PartPlaces:
    """Of one table. A part has several rows if several models' blocks name it."""

    table: str
    turned: bool
    headers: Mapping[str, str]  # by role
    rows: Mapping[RowKey, Sequence[tuple[int, str]]]  # each row's number and its name

    @classmethod
    def of(cls, layout: Layout, rows: Mapping[RowKey, Sequence[int]]) -> "PartPlaces":
        sheet = layout.sheet
        return cls(
            str(sheet),
            sheet.turned,
            {role: layout.header(role).text for role in layout.columns},
            {
                key: [(sheet.number(row), sheet.row_name(row).partition(" ")[2]) for row in own]
                for key, own in rows.items()
            },
        )

    def cells(self, keys: Collection[RowKey], role: str) -> str:
        """Names the cells of these parts in one column. It is empty if the table has none."""
        rows = sorted(row for key in keys for row in self.rows.get(key, ()))
        if not rows:
            return ""
        along, across = ("column", "row") if self.turned else ("row", "column")
        column = f", {across} '{self.headers[role]}'" if role in self.headers else ""
        return f"{self.table}, {named(along, (name for _, name in rows))}{column}"

"""How a table was understood, as data: for `kitline read` and for the board."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from scenarios.reading.rows.records import Records
from scenarios.reading.sheet import column_letter
from scenarios.words import ranges


@dataclass(frozen=True)
class ColumnUse:
    letter: str  # where it stands in the file; empty for a column that a layout step made
    header: str
    role: str = ""  # empty if it is not used
    model: str = ""  # if it holds for one model only
    unit: str = ""  # as its header says
    by: str = ""  # what decided the role: "user", "header" or "content"


@dataclass(frozen=True)
class Account:
    """Rows are numbered as in the file. If the table is `turned`, they are its columns."""

    file: str = ""
    sheet: str = ""
    turned: bool = False
    header_row: int | None = None
    rows: tuple[int, ...] = ()
    skipped: tuple[int, ...] = ()
    columns: tuple[ColumnUse, ...] = ()
    unit_by: str = "default"  # or "user" or "table"
    steps: tuple[str, ...] = ()  # the layouts that were recognised, in words
    edge_lists: tuple[str, ...] = ()

    def spans(self, numbers: Collection[int]) -> str:
        """
        >>> Account().spans([1, 2, 3, 7]), Account(turned=True).spans([2, 3])
        ('rows 1-3, 7', 'columns B-C')
        """
        text = ranges(numbers)
        if self.turned:
            text = re.sub(r"\d+", lambda number: column_letter(int(number[0]) - 1), text)
        return f"{'column' if self.turned else 'row'}{'s' * (len(numbers) > 1)} {text}"


def account_of(reader: Records, skipped: list[int], edge_lists: Iterable[str] = ()) -> Account:
    layout, sheet, amounts = reader.layout, reader.layout.sheet, reader.amounts
    roles = {column: (role, "") for role, more in layout.more_links.items() for column in more}
    roles |= {column: (role, "") for role, column in reversed(layout.columns.items())}
    roles |= {column: key for key, column in layout.by_model.items()}
    columns = []
    for column in sorted({*roles, *reader.extra_columns}):
        header, (role, model) = layout.headers[column], roles.get(column, ("", ""))
        by = "user" if role in layout.stated else "content" if role in layout.guessed else "header"
        text = "" if header.stands_in else header.text
        unit = header.unit if role else ""
        columns.append(ColumnUse(sheet.letter(column), text, role, model, unit, by * bool(role)))
    above = [row for row in range(layout.header_row) if sheet.filled(row)]
    rows = dict.fromkeys(map(sheet.number, reader.rows))
    return Account(
        sheet.file,
        sheet.name,
        sheet.turned,
        sheet.number(layout.header_row) or None if layout.header_row >= 0 else None,
        tuple(rows),
        tuple(sorted({*map(sheet.number, above + skipped)}.difference(rows))),
        tuple(columns),
        "user" if amounts.stated_unit else "table" if amounts.own_unit else "default",
        sheet.steps,
        tuple(edge_lists),
    )

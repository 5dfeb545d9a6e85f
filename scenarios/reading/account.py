"""How a table was understood, as data: for `kitline read` and for the board."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from scenarios.line.columns import OWN_TIME
from scenarios.reading.columns.layout import Layout
from scenarios.reading.precedence.edges import EdgeList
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
        return f"{'column' if self.turned else 'row'}{'s' if len(numbers) > 1 else ''} {text}"


def columns_account(layout: Layout, filled: Collection[int] | None = None) -> Account:
    """What is known before any row is read. `filled` are the unused columns to list."""
    sheet = layout.sheet
    roles = {column: (role, "") for role, more in layout.more_links.items() for column in more}
    roles |= {column: (role, "") for role, column in layout.columns.items()}
    roles |= dict.fromkeys(layout.readings, ("readings", ""))
    roles |= {column: (f"{OWN_TIME}{name}", "") for name, column in layout.by_person.items()}
    roles |= {column: key for key, column in layout.by_model.items()}
    roles |= {layout.columns["task"]: ("task", "")} if "task" in layout.columns else {}
    if filled is None:
        filled = [column for column in range(len(layout.headers)) if layout.values(column, 1)]
    columns = []
    for column in sorted({*roles, *filled}):
        header, (role, model) = layout.headers[column], roles.get(column, ("", ""))
        by = "user" if role in layout.stated else "content" if role in layout.guessed else "header"
        text = "" if header.stands_in else header.text
        unit = header.unit if role else ""
        columns.append(ColumnUse(sheet.letter(column), text, role, model, unit, by if role else ""))
    header_row = sheet.number(layout.header_row) if layout.header_row >= 0 else 0
    return Account(
        sheet.file,
        sheet.name,
        sheet.turned,
        header_row or None,
        columns=tuple(columns),
        steps=sheet.steps,
    )


def account_of(reader: Records, edge_lists: Sequence[EdgeList] = ()) -> Account:
    layout, sheet, amounts = reader.layout, reader.layout.sheet, reader.amounts
    account = columns_account(layout, reader.extra_columns)
    above = [row for row in sheet.filled_rows if row < layout.header_row]
    skipped = {*map(sheet.number, above + reader.skipped), *sheet.left_out}
    for own in (edges.sheet for edges in edge_lists):
        if (own.file, own.name, own.turned) == (sheet.file, sheet.name, sheet.turned):
            skipped -= set() if own.is_aside else {*map(own.number, own.filled_rows)}
    rows = dict.fromkeys(map(sheet.number, reader.rows))
    numbered = f"tasks numbered from {layout.first_number}, for want of ids"
    return replace(
        account,
        rows=tuple(rows),
        skipped=tuple(sorted(skipped.difference(rows, [account.header_row]))),
        unit_by="user" if amounts.stated_unit else "table" if amounts.own_unit else "default",
        steps=(*account.steps, numbered) if layout.numbers else account.steps,
        edge_lists=tuple(map(str, edge_lists)),
    )

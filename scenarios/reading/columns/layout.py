"""Finds the table on a sheet: its header and its rows."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice

from scenarios.line.columns import NUMBER_COLUMNS
from scenarios.reading.cells import is_nothing, looks_numeric
from scenarios.reading.columns.headers import Header, plain_words, read_header
from scenarios.reading.columns.vocabulary import TOTAL_WORDS
from scenarios.reading.sheet import Sheet, column_letter

SAMPLE = 300  # rows that are enough to tell what a column holds
WIDEST = 200  # columns that are searched by content


@dataclass
class Layout:
    """`rows` are those below the header that are not blank; `columns` maps roles to columns."""

    sheet: Sheet
    header_row: int  # -1 if there is none
    headers: list[Header]
    rows: list[int]
    columns: dict[str, int] = field(default_factory=dict)
    stated: set[str] = field(default_factory=set)  # roles that the user gave
    guessed: list[str] = field(default_factory=list)  # roles found by content alone
    more_links: dict[str, list[int]] = field(default_factory=dict)  # where a list has more columns
    by_model: dict[tuple[str, str], int] = field(default_factory=dict)  # by role and model

    def cell(self, row: int, role: str) -> object:
        """A label or a list that is merged down over several tasks holds for each of them."""
        column = self.columns.get(role)
        cell = self.sheet.cell(row, column)
        if cell == "" and column is not None and role not in ("task", *NUMBER_COLUMNS):
            return self.sheet.merged.get((row, column), "")
        return cell

    @property
    def used(self) -> set[int]:
        more = (column for columns in self.more_links.values() for column in columns)
        return {*self.columns.values(), *self.by_model.values(), *more}

    @property
    def time_columns(self) -> list[int]:
        """The time for all models, and then each model's own."""
        own = [column for (role, _), column in self.by_model.items() if role == "time"]
        return [self.columns["time"], *own] if "time" in self.columns else own

    def header(self, role: str) -> Header:
        return self.headers[self.columns[role]]

    def place(self, row: int, role: str) -> str:
        return self.sheet.place(row, self.header(role).text if role in self.columns else "")

    def values(self, column: int, most: int | None = None) -> list[object]:
        """A column's filled cells, without those of total rows."""
        cells = (self.sheet.cell(row, column) for row in self.rows if not self.is_total(row))
        return list(islice((cell for cell in cells if not is_nothing(cell)), most))

    def is_total(self, row: int) -> bool:
        """Whether the first text of the row says "total", before any id."""
        first = next(cell for cell in self.sheet.rows[row] if cell != "")
        return is_total_label(first)

    def free(self, *roles: str) -> list[int]:
        """The unused columns whose header has one of these roles, the surest first."""
        taken = self.used
        found = [i for i, h in enumerate(self.headers) if h.role in roles and i not in taken]
        return sorted(found, key=lambda column: -self.headers[column].rank)


def is_total_label(cell: object) -> bool:
    if not isinstance(cell, str) or len(cell) > 40 or cell[:1].isdigit():
        return False
    words = plain_words(cell)
    rest = [word for word in words if word not in TOTAL_WORDS and word != "grand"]
    return len(rest) < len(words) and (
        not rest or read_header(" ".join(rest)).role == "time" or rest == ["work", "content"]
    )


def frame(sheet: Sheet, read: Callable[[str], Header] = read_header) -> Layout:
    """The header and the rows of a sheet, with no roles yet."""
    filled = [row for row in range(len(sheet.rows)) if any(c != "" for c in sheet.rows[row])]
    header_row = _header_row(sheet, filled[:100], read)
    rows = [row for row in filled if row > header_row]
    width = max((sheet.filled(row)[-1] + 1 for row in rows[:SAMPLE]), default=0)
    texts = [str(cell) for cell in sheet.rows[header_row]] if header_row >= 0 else []
    texts += [""] * (width - len(texts))
    if rows and _is_unit_row(sheet.rows[rows[0]]):
        units = rows.pop(0)
        texts = [f"{text} {sheet.cell(units, i)}".strip() for i, text in enumerate(texts)]
    headers = [
        read(text) if text else Header(column_letter(column), stands_in=True)
        for column, text in enumerate(texts)
    ]
    if any(plain_words(text) == ["max"] for text in texts):  # then "min" is no unit
        headers = [Header(h.text) if plain_words(h.text) == ["min"] else h for h in headers]
    return Layout(sheet, header_row, headers, rows)


def _header_row(sheet: Sheet, rows: list[int], read: Callable[[str], Header]) -> int:
    def known(row: int) -> int:
        cells = sheet.rows[row][:WIDEST]
        roles = {read(cell).role for cell in cells if isinstance(cell, str)}
        return len(roles - {""}) - sum(map(looks_numeric, cells)) // 2

    best = max(rows, key=known, default=-1)
    if best < 0 or known(best) >= 2:
        return best
    widths = sorted(len(sheet.filled(row)) for row in rows)
    least = max(2, widths[len(widths) // 2] - 1)
    above = -1
    for row in rows:
        if len(sheet.filled(row)) >= least:
            if not any(map(looks_numeric, sheet.rows[row])):
                above = row
            elif above >= 0 or len(sheet.filled(row)) > least:
                break
    return above


def _is_unit_row(cells: list[object]) -> bool:
    texts = [str(cell) for cell in cells if not is_nothing(cell)]
    return bool(texts) and all(len(text) < 12 and read_header(text).unit for text in texts)

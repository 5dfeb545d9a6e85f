"""A grid of cells that knows how a spreadsheet would name each one, and the limits on its size."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

SAMPLE = 300  # rows that are enough to tell what a column holds
WIDEST = 200  # columns that are searched by content

MOST_TASKS = 20_000
MOST_PARTS = 50_000
MOST_PARTS_OF_A_TASK = 500
MOST_ROWS = 500_000  # an edge list has more rows than there are tasks
MOST_CELLS = 20_000_000
MOST_FILE_BYTES = 50 * 2**20
MOST_UNPACKED_BYTES = 250 * 2**20
MOST_STATIONS = 20_000


@dataclass(frozen=True)
class Sheet:
    """A cell is text, a number, a date or a duration; a blank one is the empty text."""

    file: str
    rows: list[list[object]]
    name: str = ""
    how: str = ""  # such as the encoding and the separator
    separator: str = ""
    doubts: tuple[str, ...] = ()  # warnings, should the sheet be used
    hidden: bool = False
    row_numbers: list[int] = field(default_factory=list)  # where they are not 1, 2, 3...
    merged: dict[tuple[int, int], object] = field(default_factory=dict)  # what covers a blank cell
    hidden_labels: frozenset[str] = frozenset()  # the hidden rows' numbers and columns' letters
    # What the layout steps have found
    letters: list[str] = field(default_factory=list)  # where they are not A, B, C...
    turned: bool = False  # its rows were the file's columns
    header_row: int | None = None  # once it is settled; -1 if there is none
    stated: bool = False  # the user has named its rows
    title: str = ""  # of one block among several
    is_aside: bool = False  # it stands beside a larger table
    made: str = ""  # for an edge list that a step has made: from what
    refusal: str = ""  # why it cannot be used, should it be needed
    left_out: frozenset[int] = frozenset()  # the numbers of the file's other filled rows
    steps: tuple[str, ...] = ()  # in words
    # The place in the file of a cell that a step has moved. Column -1 stands for the whole row.
    origins: dict[tuple[int, int], str] = field(default_factory=dict)

    def __str__(self) -> str:
        return f"{self.file}, sheet '{self.name}'" if self.name else self.file

    def cell(self, row: int, column: int | None) -> object:
        cells = self.rows[row]
        return cells[column] if column is not None and column < len(cells) else ""

    def distinct(self, rows: Sequence[int], column: int) -> set[object]:
        """The different cells of a column in these rows."""
        own = map(self.rows.__getitem__, rows)
        return {cells[column] if column < len(cells) else "" for cells in own}

    def filled(self, row: int) -> list[int]:
        """The columns in which a row has something."""
        return [column for column, cell in enumerate(self.rows[row]) if cell != ""]

    @cached_property
    def filled_rows(self) -> list[int]:
        return [row for row, cells in enumerate(self.rows) if cells.count("") < len(cells)]

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def number(self, row: int) -> int:
        return self.row_numbers[row] if self.row_numbers else row + 1

    def letter(self, column: int) -> str:
        if not self.letters:
            return column_letter(column)
        return self.letters[column] if column < len(self.letters) else ""

    def hides_row(self, row: int) -> bool:
        return self.row_name(row).partition(" ")[2] in self.hidden_labels

    def hides_column(self, column: int) -> bool:
        return self.letter(column) in self.hidden_labels

    def visible(self) -> "Sheet":
        """Without the hidden rows below its header."""
        first = -1 if self.header_row is None else self.header_row
        return self.taking(
            [r for r in range(len(self.rows)) if r <= first or not self.hides_row(r)]
        )

    def row_name(self, row: int) -> str:
        number = self.number(row)
        return f"column {column_letter(number - 1)}" if self.turned else f"row {number}"

    def place(self, row: int, header: str = "", column: int | None = None) -> str:
        """The start of a message about a row or a cell."""
        if column is not None and (row, column) in self.origins:
            return self.origins[row, column]
        start = self.origins.get((row, -1), f"{self}, {self.row_name(row)}: ").removesuffix(": ")
        return start + (f", {'row' if self.turned else 'column'} '{header}': " if header else ": ")

    def taking(self, rows: Sequence[int], columns: Sequence[int] | None = None) -> "Sheet":
        """A part of the sheet, whose cells still know where they came from."""
        new_row = {row: index for index, row in enumerate(rows)}
        kept = range(self.width) if columns is None else columns
        new_column = {column: index for index, column in enumerate(kept)}
        return replace(
            self,
            rows=[
                self.rows[row] if columns is None else [self.cell(row, c) for c in columns]
                for row in rows
            ],
            row_numbers=[self.number(row) for row in rows],
            letters=self.letters if columns is None else [self.letter(c) for c in columns],
            merged={
                (new_row[row], new_column[column]): cell
                for (row, column), cell in self.merged.items()
                if row in new_row and column in new_column
            },
            header_row=None if self.header_row is None else new_row.get(self.header_row, -1),
            origins={
                (new_row[row], new_column.get(column, -1)): place
                for (row, column), place in self.origins.items()
                if row in new_row and (column in new_column or column < 0)
            },
            left_out=self.left_out | {self.number(r) for r in self.filled_rows if r not in new_row},
        )

    def edge_list(self, edges: Sequence[tuple[int, object, object]], made: str) -> "Sheet":
        """Of earlier and later tasks, each with the row that it was found in."""
        rows: list[list[object]] = [["from", "to"], *([first, then] for _, first, then in edges)]
        numbers = [0, *(self.number(row) for row, *_ in edges)]
        return Sheet(
            self.file,
            rows,
            self.name,
            hidden=self.hidden,
            row_numbers=numbers,
            turned=self.turned,
            header_row=0,
            title=self.title,
            made=made,
        )

    def after(self, step: str, **changes: Any) -> "Sheet":
        """The sheet with these changes, and with the step that made them on its record."""
        return replace(self, steps=(*self.steps, step), **changes)


def column_letter(column: int) -> str:
    """
    >>> column_letter(0), column_letter(27)
    ('A', 'AB')
    """
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)

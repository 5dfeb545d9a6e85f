"""A grid of cells that knows how a spreadsheet would name each one, and the limits on its size."""

from dataclasses import dataclass, field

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
    encoding: str = ""
    hidden: bool = False
    row_numbers: list[int] = field(default_factory=list)  # where they are not 1, 2, 3...
    merged: dict[tuple[int, int], object] = field(default_factory=dict)  # what covers a blank cell
    turned: bool = False  # its rows were the file's columns
    steps: tuple[str, ...] = ()  # what was done to the raw grid, in words

    def __str__(self) -> str:
        return f"{self.file}, sheet '{self.name}'" if self.name else self.file

    def cell(self, row: int, column: int | None) -> object:
        cells = self.rows[row]
        return cells[column] if column is not None and column < len(cells) else ""

    def filled(self, row: int) -> list[int]:
        """The columns in which a row has something."""
        return [column for column, cell in enumerate(self.rows[row]) if cell != ""]

    def number(self, row: int) -> int:
        return self.row_numbers[row] if self.row_numbers else row + 1

    def letter(self, column: int) -> str:
        return column_letter(column)

    def place(self, row: int, column: str = "") -> str:
        """The start of a message about a row or a cell."""
        return f"{self}, row {self.number(row)}" + (f", column '{column}': " if column else ": ")


def column_letter(column: int) -> str:
    """
    >>> column_letter(0), column_letter(27)
    ('A', 'AB')
    """
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)

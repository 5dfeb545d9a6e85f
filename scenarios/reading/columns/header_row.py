"""Finds the row that heads a table."""

import re
from collections.abc import Callable, Sequence

from scenarios.reading.cells import is_amount, looks_numeric
from scenarios.reading.columns.headers import Header, is_figure_label, model_header, read_header
from scenarios.reading.options import Reading
from scenarios.reading.sheet import WIDEST, Sheet

Read = Callable[[str], Header]
STATED = 4  # the rank of a header that the user has named
_LETTERS = re.compile(r"[A-Z](?:[,; ]+[A-Z])*")
_SEARCHED = 100  # rows


def header_reader(reading: Reading) -> Read:
    """Reads headers with the help of those that the user names, and of the mix's models."""
    roles = {model.casefold(): ("time", 1) for model in reading.models}
    roles |= {text.casefold(): (role, STATED) for role, text in reading.task_column.items() if text}

    def read(text: str) -> Header:
        if text.casefold() in roles:
            return Header(text, *roles[text.casefold()])
        spelt = model_header(text, reading.models) if ":" in text else None
        return spelt[0] if spelt else read_header(text)

    return read


def roles_in(cells: Sequence[object], read: Read) -> set[str]:
    """The roles that these cells name as headers. Lone capitals and labels like `Line:` do not."""
    texts = [str(cell) for cell in cells[:WIDEST] if isinstance(cell, str | int) and cell != ""]
    texts = [text for text in texts if not text.endswith(":")] or texts
    return {read(text).role for text in texts if not _is_letter(text)} - {""}


def _is_letter(text: str) -> bool:
    return bool(_LETTERS.fullmatch(text))


def has_amounts(sheet: Sheet, row: int) -> bool:
    return any(map(is_amount, sheet.rows[row]))


def counts_up(cells: Sequence[object]) -> bool:
    """Whether a row's only numbers are 1, 2, 3 and so on."""
    numbers = [str(cell) for cell in cells if is_amount(cell)]
    return len(numbers) > 2 and numbers == [str(n + 1) for n in range(len(numbers))]


def is_figure(cells: Sequence[object]) -> bool:
    """Whether a row's first text labels a figure about the whole line."""
    return is_figure_label(next((x for x in cells if x != "" and not is_amount(x)), ""))


def _own_cells(sheet: Sheet, row: int) -> list[object]:
    """A row's cells, without a labelled figure that stands beside the table."""
    cells = sheet.rows[row][:WIDEST]
    for at in range(2, len(cells) - 1):
        if cells[at - 1] == "" and is_amount(cells[at + 1]) and is_figure_label(cells[at]):
            return cells[:at] if cells[:at].count("") < at else cells
    return cells


def named_columns(sheet: Sheet, header: int, reading: Reading) -> dict[str, list[int]]:
    """Per role that the user gives, the columns with that header, or else with that letter."""
    texts = [str(sheet.cell(header, c)).casefold() for c in range(sheet.width) if header >= 0]
    return {
        role: [column for column, own in enumerate(texts) if own == text.casefold()]
        or [column for column in range(sheet.width) if sheet.letter(column) == text]
        for role, text in reading.task_column.items()
        if text
    }


def find_header(sheet: Sheet, read: Read = read_header) -> int:
    """The header row by its words, else the last row of text above the numbers, else -1."""
    if sheet.header_row is not None:
        return sheet.header_row
    rows = sheet.filled_rows[:_SEARCHED]
    merits = {}
    for index, row in enumerate(rows):
        cells = _own_cells(sheet, row)
        texts = (str(cell) for cell in cells if cell != "" and not _is_letter(str(cell)))
        named = (
            sum(read(text).rank == STATED for text in texts) if len(sheet.filled(row)) > 1 else 0
        )
        numbers = sum(map(looks_numeric, cells))
        roles = roles_in(cells, read)
        if "task" in roles and roles & {"time", "predecessors", "successors"}:
            numbers = 0  # they are the names of models or of stations
        known = len(roles) + (0 if numbers else named) - numbers // 2
        if numbers > 2 and counts_up(cells):  # they may number the readings
            known = max(known, sum(bool(roles_in([cell], read)) for cell in cells))
        if known >= 2:
            heads_numbers = any(has_amounts(sheet, r) for r in rows[index + 1 : index + 5])
            merits[row] = heads_numbers, known, len(sheet.filled(row))
    return max(merits, key=merits.__getitem__) if merits else _by_shape(sheet, rows)


def _by_shape(sheet: Sheet, rows: list[int]) -> int:
    own = {row: _own_cells(sheet, row) for row in rows if not _is_title(sheet, row)}
    width = {row: len(cells) - cells.count("") for row, cells in own.items()}
    numeric = {row for row, cells in own.items() if any(map(is_amount, cells))}
    wide = [width[row] for row in numeric if width[row] > 1]
    widths = sorted(wide if len(wide) > 2 else width.values())
    if not widths:
        return -1
    least = max(2, widths[len(widths) // 2] - 1) if widths[-1] > 1 else 1
    texts = []
    for row in (row for row in own if width[row] >= least):
        if row not in numeric:
            texts.append(row)
        elif texts or width[row] > least or least == 1:
            is_lower = texts[-2:-1] == [texts[-1] - 1] if texts else False
            if is_lower and sheet.filled(texts[-1])[0] > sheet.filled(texts[-2])[0]:
                return texts[-2]  # the other only goes on with some of its headers
            return texts[-1] if texts else -1
    return texts[0] if texts else -1


def _is_title(sheet: Sheet, row: int) -> bool:
    """Whether it has labels beside values, as in `Line:` 7."""
    texts = [str(cell) for cell in sheet.rows[row] if cell != ""]
    return 0 < sum(text.endswith(":") for text in texts) < len(texts)

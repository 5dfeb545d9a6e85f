"""Finds the row that heads a table."""

from collections.abc import Callable, Sequence

from scenarios.reading.cells import is_amount, looks_numeric
from scenarios.reading.columns.headers import Header, model_header, read_header
from scenarios.reading.options import Reading
from scenarios.reading.sheet import WIDEST, Sheet

Read = Callable[[str], Header]
STATED = 4  # the rank of a header that the user has named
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
    """A capital letter is rather an id, and `Line:` beside a value is a label of the title."""
    texts = [cell for cell in cells[:WIDEST] if isinstance(cell, str) and cell]
    texts = [text for text in texts if not text.endswith(":")] or texts
    return {read(text).role for text in texts if not _is_letter(text)} - {""}


def _is_letter(text: str) -> bool:
    return len(text) == 1 and "A" <= text <= "Z"


def has_amounts(sheet: Sheet, row: int) -> bool:
    return any(map(is_amount, sheet.rows[row]))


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
    """By its words, or else as the last row of text above the numbers. It is -1 if none is."""
    if sheet.header_row is not None:
        return sheet.header_row
    rows = sheet.filled_rows[:_SEARCHED]
    merits = {}
    for index, row in enumerate(rows):
        cells = sheet.rows[row][:WIDEST]
        texts = (str(cell) for cell in cells if cell != "" and not _is_letter(str(cell)))
        named = sum(read(text).rank == STATED for text in texts) * (len(sheet.filled(row)) > 1)
        numbers = sum(map(looks_numeric, cells))
        known = len(roles_in(cells, read)) + named * (not numbers) - numbers // 2
        if known >= 2:
            heads_numbers = any(has_amounts(sheet, r) for r in rows[index + 1 : index + 5])
            merits[row] = heads_numbers, known, len(sheet.filled(row))
    return max(merits, key=merits.__getitem__) if merits else _by_shape(sheet, rows)


def _by_shape(sheet: Sheet, rows: list[int]) -> int:
    widths = sorted(len(sheet.filled(row)) for row in rows)
    if not widths:
        return -1
    usual = widths[len(widths) // 2]
    least = max(2, usual - 1) if widths[-1] > 1 else 1
    texts = []
    for row in rows:
        if len(sheet.filled(row)) >= least:
            if not has_amounts(sheet, row):
                texts.append(row)
            elif texts or len(sheet.filled(row)) > least or least == 1:
                return texts[-1] if texts else -1
    return texts[0] if texts else -1

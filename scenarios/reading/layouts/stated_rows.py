"""The rows that the user states. They may start with the header, or below it."""

import re
from dataclasses import replace

from scenarios.reading.cells import is_amount
from scenarios.reading.columns.header_row import Read, has_amounts, header_reader, roles_in
from scenarios.reading.layouts.header_rows import is_lower_header
from scenarios.reading.options import Reading
from scenarios.reading.rows.survey import WORDS, shape
from scenarios.reading.sheet import SAMPLE, Sheet


def keep_stated_rows(sheet: Sheet, reading: Reading) -> list[Sheet]:
    if sheet.made:
        return []
    inside = [r for r in sheet.filled_rows if any(sheet.number(r) in own for own in reading.rows)]
    if not inside:
        return []
    read = header_reader(reading)
    header = _header(sheet, inside, read)
    if header is None:
        return [replace(sheet.taking(inside), stated=True, header_row=-1)]
    last = header + (header + 1 not in inside and is_lower_header(sheet, header, header + 1))
    kept = [*range(last + 1), *(row for row in inside if row > last)]
    table = replace(sheet.taking(kept), stated=True, header_row=header)
    if header in inside and not roles_in(sheet.rows[header], read) and _is_headed(sheet, inside):
        doubt = (
            f"{sheet.row_name(header)} was taken for the header. If it is a task, mend its time."
        )
        table = replace(table, doubts=(*table.doubts, doubt))
    return [table]


def _is_headed(sheet: Sheet, inside: list[int]) -> bool:
    """Whether a row above the stated ones could be their header."""
    above = (row for row in sheet.filled_rows if row < inside[0])
    width = len(sheet.filled(inside[0]))
    return any(not has_amounts(sheet, r) and len(sheet.filled(r)) >= width for r in above)


def _is_a_task(sheet: Sheet, row: int, inside: list[int], read: Read) -> bool:
    """Whether a stated row without a number is a task with a bad time, and no header.

    It then follows on from the rows above, other rows refer to it, or its id is like theirs.
    """
    if row not in inside[:-1] or len(roles_in(sheet.rows[row], read)) > 1:
        return False
    column, below = sheet.filled(row)[0], [other for other in inside if other > row][:SAMPLE]
    label = str(sheet.cell(row, column))
    named = {word for r in below for x in sheet.rows[r] for word in re.split(r"[,;]\s*", str(x))}
    is_code = shape(label) == shape(sheet.cell(below[0], column)) != WORDS
    runs_on = row > 0 and has_amounts(sheet, row - 1)
    is_plain = not roles_in(sheet.rows[row], read)
    return _is_headed(sheet, inside) and (label in named or (is_plain and (is_code or runs_on)))


def _header(sheet: Sheet, inside: list[int], read: Read) -> int | None:
    """The nearest row with known words, else the nearest with text above the numbers."""
    data = next((row for row in inside if has_amounts(sheet, row)), inside[-1])
    numbers = [column for column, cell in enumerate(sheet.rows[data]) if is_amount(cell)]
    nearest = [row for row in reversed(sheet.filled_rows) if row < data]

    def fits(row: int) -> bool:
        covered = sum(sheet.cell(row, column) != "" for column in numbers)
        is_wide = len(sheet.filled(row)) >= min(2, len(sheet.filled(data)))
        is_text = not has_amounts(sheet, row) and is_wide and 2 * covered > len(numbers)
        return is_text and not _is_a_task(sheet, row, inside, read)

    if len(roles_in(sheet.rows[data], read)) >= 2 and data == inside[0] != inside[-1]:
        return data  # a header with a number in it
    shaped = next(filter(fits, nearest), None)
    worded = next((row for row in nearest if len(roles_in(sheet.rows[row], read)) >= 2), None)
    if worded is None or shaped is None:
        return shaped if worded is None else worded
    is_other_table = any(has_amounts(sheet, row) for row in range(worded + 1, shaped))
    return (
        shaped
        if is_other_table and len(sheet.filled(shaped)) >= len(sheet.filled(data))
        else worded
    )

"""The rows that the user states. They may start with the header, or below it."""

from dataclasses import replace

from scenarios.reading.cells import is_amount
from scenarios.reading.columns.header_row import Read, has_amounts, header_reader, roles_in
from scenarios.reading.layouts.header_rows import is_lower_header
from scenarios.reading.options import Reading
from scenarios.reading.sheet import Sheet


def keep_stated_rows(sheet: Sheet, reading: Reading) -> list[Sheet]:
    if sheet.made:
        return []
    inside = [r for r in sheet.filled_rows if any(sheet.number(r) in own for own in reading.rows)]
    if not inside:
        return []
    header = _header(sheet, inside, header_reader(reading))
    if header is None:
        return [replace(sheet.taking(inside), stated=True, header_row=-1)]
    last = header + (header + 1 not in inside and is_lower_header(sheet, header, header + 1))
    kept = [*range(last + 1), *(row for row in inside if row > last)]
    return [replace(sheet.taking(kept), stated=True, header_row=header)]


def _header(sheet: Sheet, inside: list[int], read: Read) -> int | None:
    """The nearest row with known words, else the nearest with text above the numbers."""
    data = next((row for row in inside if has_amounts(sheet, row)), inside[-1])
    numbers = [column for column, cell in enumerate(sheet.rows[data]) if is_amount(cell)]
    nearest = [row for row in reversed(sheet.filled_rows) if row < data]

    def fits(row: int) -> bool:
        covered = sum(sheet.cell(row, column) != "" for column in numbers)
        is_wide = len(sheet.filled(row)) >= min(2, len(sheet.filled(data)))
        return not has_amounts(sheet, row) and is_wide and 2 * covered > len(numbers)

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

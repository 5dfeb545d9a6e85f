"""Finds the rows whose cells an unquoted list or decimal comma has shifted to the right."""

from collections.abc import Iterator

from scenarios.reading.cells import looks_numeric
from scenarios.reading.columns.layout import Layout


def longer_rows(layout: Layout, rows: list[int]) -> set[int]:
    """The rows of a text file with more cells than its header, even blank ones."""
    sheet = layout.sheet
    if not sheet.separator or layout.header_row < 0:
        return set()
    return {row for row in rows if len(sheet.rows[row]) > len(sheet.rows[layout.header_row])}


def shifted_rows(layout: Layout, rows: list[int]) -> Iterator[tuple[int, str]]:
    """Each such row with its cause."""
    sheet = layout.sheet
    if layout.header_row < 0:
        return
    width, longer = len(sheet.rows[layout.header_row]), longer_rows(layout, rows)
    cure = "Move them back, and keep a list in one cell"
    if sheet.separator:
        cure = f"Put quotes around a cell that holds {sheet.separator!r}"
    overflowing = {row for row in longer if any(cell != "" for cell in sheet.rows[row][width:])}
    for row in overflowing:
        yield row, f"it has more cells than the header. {cure}"
    for column in layout.link_columns():
        # A separator at the end of every row says nothing.
        for row in _running_on(layout, rows, column, longer if len(longer) < len(rows) else set()):
            if row not in overflowing:
                own, other = (layout.headers[c].text for c in (column, column + 1))
                yield (
                    row,
                    f"its list in '{own}' runs on into '{other}', and shifts the cells. {cure}",
                )


def _running_on(layout: Layout, rows: list[int], column: int, longer: set[int]) -> Iterator[int]:
    """The rows with an id right of their list, and one more sign of a shift.

    That is a cell too many, or a word of the next column that stands further right.
    """
    sheet, after = layout.sheet, column + 1
    if after >= len(layout.headers) or after in layout.link_columns():
        return
    words = {cell for cell in sheet.distinct(rows, after) if cell != "" and not looks_numeric(cell)}
    if not longer and not words:
        return
    ids = {str(layout.cell(row, "task")) for row in rows} - {""}
    for row in rows:
        if str(sheet.cell(row, after)) in ids and str(sheet.cell(row, column)) in ids:
            beyond = next((cell for cell in sheet.rows[row][after:] if str(cell) not in ids), "")
            if row in longer or beyond in words:
                yield row

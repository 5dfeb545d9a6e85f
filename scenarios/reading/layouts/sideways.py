"""A table on its side: the headers run down a column, and each task has a column."""

from dataclasses import replace

from scenarios.reading.cells import is_amount
from scenarios.reading.columns.header_row import Read, header_reader, roles_in
from scenarios.reading.columns.headers import Header
from scenarios.reading.columns.stopwatch import says_readings
from scenarios.reading.columns.times import is_numbered
from scenarios.reading.options import Reading
from scenarios.reading.sheet import WIDEST, Sheet

_SEARCHED = 200  # rows


def turn(sheet: Sheet, reading: Reading) -> list[Sheet]:
    read = header_reader(reading)
    rows = _labelled_rows(sheet, read) or _bare_rows(sheet) or _by_shape(sheet, read)
    if not rows or _names_a_letter(sheet, rows, reading):
        return [sheet]
    turned = sheet.after(
        "turned upright",
        rows=[[sheet.cell(row, column) for row in rows] for column in range(sheet.width)],
        row_numbers=[],
        letters=[str(sheet.number(row)) for row in rows],
        merged={},
        turned=True,
        header_row=None,
        stated=False,
        left_out=frozenset(),
        title=" ".join(str(cell) for row in sheet.rows[: rows[0]] for cell in row if cell != ""),
    )
    below = sheet.taking(range(rows[-1] + 1, len(sheet.rows)))
    return [turned, replace(below, header_row=None)] if below.filled_rows else [turned]


def _names_a_letter(sheet: Sheet, rows: list[int], reading: Reading) -> bool:
    """Whether the user names a column by its letter. The table is then taken to be upright."""
    labels = {str(sheet.cell(row, sheet.filled(row)[0])) for row in rows}
    letters = {sheet.letter(column) for column in range(min(sheet.width, WIDEST))}
    return any(text in letters - labels for text in reading.task_column.values())


def _labelled_rows(sheet: Sheet, read: Read) -> list[int]:
    """The rows of a table on its side, found by the header words at their start."""
    wide = {row: own for row in sheet.filled_rows[:_SEARCHED] if len(own := sheet.filled(row)) > 2}
    labels = {}
    for row, columns in wide.items():
        if isinstance(label := sheet.cell(row, columns[0]), str) and (role := read(label).role):
            is_model = read(label).rank == 1 and role == "time"
            labels[row] = role if len(label) > 1 or is_model else ""
    labels = {row: role for row, role in labels.items() if role}
    if len(readings := _rows_of_readings(sheet, wide)) > 1:
        labels = dict(sorted((labels | dict.fromkeys(readings, "time")).items()))

    def holds_numbers(row: int) -> bool:
        return sum(is_amount(sheet.cell(row, c)) for c in wide[row][1:]) >= 0.7 * len(wide[row][1:])

    timed = [row for row, role in labels.items() if role == "time" and holds_numbers(row)]
    named = [row for row, role in labels.items() if role in ("task", "name", "sequence")]
    linked = [row for row, role in labels.items() if role in ("predecessors", "successors")]
    if sum(map(bool, (named, timed, linked))) < 2:
        return []
    if _has_upright_header(sheet, wide, read):
        return []
    start = wide[(named or timed)[0]][0]
    own = [row for row in labels if wide[row][0] == start and not _is_title(sheet, row, timed)]
    if len(own) < 2:
        return []
    is_sure = any(read(str(sheet.cell(row, start))).rank >= 2 for row in timed or linked)
    if not is_sure and len(own) < 0.6 * len(wide):  # tasks may be called Time stamp, or Label
        return []
    first, last = own[0], own[-1]
    while first - 1 in wide and len(wide[first - 1]) >= len(wide[own[0]]) - 1:
        first -= 1
    while last + 1 < len(sheet.rows) and _goes_on(sheet, last + 1, start, read):
        last += 1
    return [
        row for row in range(first, last + 1) if row in wide or _goes_on(sheet, row, start, read)
    ]


def _rows_of_readings(sheet: Sheet, wide: dict[int, list[int]]) -> list[int]:
    """The rows with a label such as `Obs 1`, and no text beside it."""
    labels = {row: Header(str(sheet.cell(row, columns[0]))) for row, columns in wide.items()}
    return [
        row
        for row, label in labels.items()
        if says_readings(label)
        and is_numbered(label.text)
        and all(is_amount(sheet.cell(row, column)) for column in wide[row][1:])
    ]


def _is_title(sheet: Sheet, row: int, timed: list[int]) -> bool:
    """Whether it is a title such as `Line: 7  Date: May`."""
    return row not in timed and sum(str(cell).endswith(":") for cell in sheet.rows[row]) > 1


def _goes_on(sheet: Sheet, row: int, start: int, read: Read) -> bool:
    filled = sheet.filled(row)
    heads_edges = len(filled) == 2 and len(roles_in(sheet.rows[row], read)) == 2
    is_pair = len(filled) == 2 and is_amount(sheet.cell(row, start))
    return len(filled) > 1 and filled[0] == start and not heads_edges and not is_pair


def _has_upright_header(sheet: Sheet, wide: dict[int, list[int]], read: Read) -> bool:
    def heads_times(row: int) -> bool:
        headers = [read(str(sheet.cell(row, column))) for column in wide[row][1:]]
        if any(header.role == "time" and header.rank >= 2 for header in headers):
            return True
        return len(roles_in(sheet.rows[row][wide[row][1] :], read) - {"from", "to"}) >= 2

    return any(heads_times(row) for row in wide if len(roles_in(sheet.rows[row], read)) >= 2)


def _bare_rows(sheet: Sheet) -> list[int]:
    """One row of times, or a row that counts 1, 2, 3... above it."""
    rows = sheet.filled_rows
    if len(rows) > 3 or len(sheet.filled(rows[0])) < 5:
        return []
    first = [str(cell) for cell in sheet.rows[rows[0]] if is_amount(cell)]
    if len(rows) == 1:
        return rows if len(first) >= len(sheet.filled(rows[0])) - 1 else []
    return rows if len(first) > 3 and first == [str(n + 1) for n in range(len(first))] else []


def _by_shape(sheet: Sheet, read: Read) -> list[int]:
    """A few long rows under unknown words, one of which holds only numbers."""
    rows = [row for row in sheet.filled_rows[:_SEARCHED] if len(sheet.filled(row)) > 5]
    rows = [row for index, row in enumerate(rows) if row == rows[0] + index]
    if not 1 < len(rows) < 6:
        return []
    labels = [sheet.cell(row, sheet.filled(rows[0])[0]) for row in rows]
    if any(is_amount(x) or len(str(x)) < 3 for x in labels):
        return []
    if any(
        len(roles_in(sheet.rows[row], read)) > 1
        for row in sheet.filled_rows[:_SEARCHED]
        if row <= rows[-1]
    ):
        return []
    cells = ([cell for cell in sheet.rows[row] if cell != ""][1:] for row in rows)
    numeric = [row for row, own in zip(rows, cells) if all(map(is_amount, own))]
    if not numeric or numeric == rows[1:] != rows[1:2]:  # then those are tasks with many times
        return []
    last = rows[-1]
    while last + 1 < len(sheet.rows) and _goes_on(sheet, last + 1, sheet.filled(last)[0], read):
        last += 1
    return list(range(rows[0], last + 1))

"""Pairs of ids below the tasks, with no header of their own."""

import re
from dataclasses import replace
from functools import partial
from itertools import dropwhile

from scenarios.reading.cells import looks_numeric
from scenarios.reading.columns.header_row import find_header, has_amounts
from scenarios.reading.columns.headers import names_precedence
from scenarios.reading.layouts.pairs import pairs_in_row
from scenarios.reading.options import Reading
from scenarios.reading.sheet import Sheet

_MOST_STARTS = 20


def split_edges_below(sheet: Sheet, _reading: Reading) -> list[Sheet]:
    if sheet.made:
        return [sheet]
    rows = sheet.filled_rows
    ends = len(rows) - (str(sheet.cell(rows[-1], 0)).lower().strip("<>") == "end")
    if len(rows) > 2 and _is_one_run(sheet):
        return [sheet]
    first = ends
    while first > 2 and _could_be_pairs(sheet, rows[first - 1], rows[:3]):
        first -= 1
    starts = [
        index
        for index in range(first, ends)
        if rows[index - 1] < rows[index] - 1 or (index < ends - 1 and _is_break(sheet, rows, index))
    ]
    for start in starts[:_MOST_STARTS]:
        is_below_tasks = any(re.search(r"\d", str(sheet.rows[row])) for row in rows[1:start])
        if is_below_tasks and _name_tasks(sheet, rows[:start], rows[start:ends]):
            return _split(sheet, rows[:start], rows[start:ends])
    return [_without_count(sheet)]


def _split(sheet: Sheet, tasks: list[int], rows: list[int]) -> list[Sheet]:
    """The task table and the edge list, without the titles and signatures between them."""

    def is_text(row: int) -> bool:
        return not has_amounts(sheet, row) and not _name_tasks(sheet, tasks, [row])

    rows = list(dropwhile(is_text, rows)) or rows
    above = (row for row in reversed(sheet.filled_rows) if row < rows[0])
    last = next(dropwhile(partial(_is_title, sheet), above), 0)
    pairs = [(row, *pair) for row in rows for pair in pairs_in_row(sheet, row)]
    return [
        _without_count(sheet.taking(range(last + 1))),
        sheet.edge_list(pairs, "pairs below the tasks"),
    ]


def _is_title(sheet: Sheet, row: int) -> bool:
    return not has_amounts(sheet, row) and names_precedence(" ".join(map(str, sheet.rows[row])))


def _is_one_run(sheet: Sheet) -> bool:
    """A quick test for the usual table: no gaps, rows of one width, and no id twice."""
    rows = sheet.rows[sheet.filled_rows[0] :]
    return len({(len(r), r.count("")) for r in rows}) == 1 < len(rows[0]) and len(
        {r[0] for r in rows}
    ) == len(rows)


def _could_be_pairs(sheet: Sheet, row: int, rows: list[int]) -> bool:
    """Whether the row holds pairs that start at the table's left edge."""
    left = min(sheet.filled(own)[0] for own in rows)
    return sheet.filled(row)[0] <= left + (left > 0) and bool(pairs_in_row(sheet, row))


def _is_break(sheet: Sheet, rows: list[int], index: int) -> bool:
    above, row = rows[index - 1], rows[index]
    starts_anew = (
        str(sheet.cell(above, 0)) in (str(index), str(index - 1)) and str(sheet.cell(row, 0)) == "1"
    )
    is_narrower = len(sheet.filled(above)) != len(sheet.filled(row))
    return (
        is_narrower
        or _is_title(sheet, above)
        or not pairs_in_row(sheet, above)
        or (starts_anew and has_amounts(sheet, rows[0]))
    )


def _name_tasks(sheet: Sheet, tasks: list[int], rows: list[int]) -> bool:
    """Whether both ends of these pairs are ids of the rows above, or count those rows."""
    pairs = [pair for row in rows for pair in pairs_in_row(sheet, row)]
    texts = (" ".join(map(str, sheet.rows[row])) for row in rows)
    if all(re.search(r"^\(|->|→|^\w+;\w+\s*$", text) for text in texts):
        return True  # nothing else is written so
    firsts = {str(sheet.cell(row, sheet.filled(row)[0])) for row in tasks}
    known = firsts | {text.split()[0] for text in firsts} | {"-1"}  # that ends a classic list
    # A table in halves has ids in several columns, under the same header.
    header = sheet.rows[max(find_header(sheet), 0)]
    again = [column for column, cell in enumerate(header) if cell == header[0]]
    known.update(str(sheet.cell(row, column)) for row in tasks for column in again)
    numbered = sum(
        len(sheet.filled(r)) > 1 and looks_numeric(sheet.cell(r, sheet.filled(r)[0])) for r in tasks
    )
    if numbered < len(tasks) / 2:
        known.update(map(str, range(1, len(tasks) * max(1, len(again)) + 1)))
    return sum({str(a), str(b)} <= known for a, b in pairs) >= 0.7 * len(pairs)


def _without_count(sheet: Sheet) -> Sheet:
    """Drops a lone number on top that only counts the rows below it."""
    rows = sheet.filled_rows
    lone = next((index for index, row in enumerate(rows) if len(sheet.filled(row)) > 1), 0)
    if any(str(sheet.cell(row, 0)) == str(len(rows) - lone) for row in rows[:lone]):
        return replace(sheet.taking(rows[lone:]), header_row=None)
    return sheet

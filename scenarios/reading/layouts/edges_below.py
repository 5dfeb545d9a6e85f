"""Pairs of ids below the tasks, with no header of their own."""

from dataclasses import replace

from scenarios.reading.layouts.pairs import pairs_in_row
from scenarios.reading.options import Reading
from scenarios.reading.sheet import Sheet

_MOST_STARTS = 20


def split_edges_below(sheet: Sheet, _reading: Reading) -> list[Sheet]:
    if sheet.made:
        return [sheet]
    rows = sheet.filled_rows
    ends = len(rows) - (str(sheet.cell(rows[-1], 0)).lower().strip("<>") == "end")
    first = ends
    while first > 2 and pairs_in_row(sheet, rows[first - 1]):
        first -= 1
    starts = [
        index for index in range(first, ends) if _is_break(sheet, *rows[index - 1 : index + 1])
    ]
    for start in starts[:_MOST_STARTS]:
        if _name_tasks(sheet, rows[:start], rows[start:ends]):
            start += not _name_tasks(sheet, rows[:start], rows[start : start + 1])  # a title
            is_titled = len(sheet.filled(rows[start - 1])) < len(sheet.filled(rows[start - 2]))
            tasks = sheet.taking(range(rows[start - is_titled]))
            pairs = [(row, *pair) for row in rows[start:ends] for pair in pairs_in_row(sheet, row)]
            edges = sheet.edge_list(pairs, "pairs below the tasks")
            return [_without_count(tasks), edges]
    return [_without_count(sheet)]


def _is_break(sheet: Sheet, above: int, row: int) -> bool:
    return (
        above < row - 1
        or len(sheet.filled(above)) != len(sheet.filled(row))
        or (bool(pairs_in_row(sheet, row)) and not pairs_in_row(sheet, above))
    )


def _name_tasks(sheet: Sheet, tasks: list[int], rows: list[int]) -> bool:
    """Whether both ends of these pairs are ids of the rows above, or count those rows."""
    pairs = [pair for row in rows for pair in pairs_in_row(sheet, row)]
    labels = [[str(cell) for cell in sheet.rows[row] if cell != ""] for row in tasks]
    firsts = {cells[0].split()[0] for cells in labels} | {x for cells in labels for x in cells[:1]}
    counted = {str(number) for number in range(1, len(tasks) + 1)}
    known = firsts if any(text.isdigit() for text in firsts & {"1", "0"}) else firsts | counted
    if sheet.width > 1 and any(len(cells) > 1 and cells[0].isdigit() for cells in labels):
        known = firsts
    hits = sum({str(a), str(b)} <= known | {"-1"} for a, b in pairs)
    return hits >= 0.7 * len(pairs)


def _without_count(sheet: Sheet) -> Sheet:
    """A lone number on top that counts the wider rows below it is no task."""
    rows = sheet.filled_rows
    lone = next((index for index, row in enumerate(rows) if len(sheet.filled(row)) > 1), 0)
    if any(str(sheet.cell(row, 0)) == str(len(rows) - lone) for row in rows[:lone]):
        return replace(sheet.taking(rows[lone:]), header_row=None)
    return sheet

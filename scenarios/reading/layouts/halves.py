"""One table in halves side by side, each under the same headers."""

import re

from scenarios.reading.columns.header_row import find_header, header_reader, named_columns
from scenarios.reading.options import Reading
from scenarios.reading.sheet import Sheet


def join_halves(sheet: Sheet, reading: Reading) -> list[Sheet]:
    read = header_reader(reading)
    header = find_header(sheet, read)
    halves = _halves(sheet, header) if header >= 0 else []
    if not halves:
        return [sheet]
    roles = [read(str(sheet.cell(header, column))).role for column in halves[0]]
    others = [c for c in range(sheet.width) if not any(c in half for half in halves)]
    labels = [index for index, role in enumerate(roles) if role in ("task", "name", "sequence")]
    if any(read(str(sheet.cell(header, column))).role in ("task", "name") for column in others):
        return [sheet]  # the tasks stand once, with the same columns for several models
    named = named_columns(sheet, header, reading)
    lone = {own[0] for role, own in named.items() if role in ("task", "time") and len(own) == 1}
    if len(wanted := [half for half in halves if lone.intersection(half)]) == 1:
        half = sheet.taking(range(len(sheet.rows)), sorted([*wanted[0], *others]))
        span = f"{sheet.letter(wanted[0][0])}-{sheet.letter(wanted[0][-1])}"
        return [half.after(f"only {span} of tables side by side, as stated", header_row=header)]
    if wanted or _share_tasks(sheet, header, halves, labels or [0]):
        return [sheet]
    return [_stacked(sheet, header, halves, others)]


def _halves(sheet: Sheet, header: int) -> list[list[int]]:
    """The columns of each repeat of the headers. pandas numbers a repeat, as in Task.1."""
    columns = sheet.filled(header)
    texts = [re.sub(r"\.\d$", "", str(sheet.cell(header, c))).casefold() for c in columns]
    first = next((i for i, text in enumerate(texts[:3]) if texts.count(text) > 1), None)
    if first is None:
        return []
    size = texts.index(texts[first], first + 1) - first
    halves, start = [], first
    while texts[start : start + size] == texts[first : first + size]:
        halves.append(columns[start : start + size])
        start += size
    return halves if size > 1 and len(halves) > 1 else []


def _share_tasks(sheet: Sheet, header: int, halves: list[list[int]], labels: list[int]) -> bool:
    rows = [row for row in sheet.filled_rows if row > header]
    first, second = (
        {key for row in rows if "" not in (key := tuple(sheet.cell(row, half[i]) for i in labels))}
        for half in halves[:2]
    )
    return len(first & second) > 0.5 * min(len(first), len(second))


def _stacked(sheet: Sheet, header: int, halves: list[list[int]], others: list[int]) -> Sheet:
    body = range(header + 1, len(sheet.rows))
    # A title may stand in any column, so the rows above the header stay whole.
    first = sheet.taking(range(len(sheet.rows)), [*halves[0], *others])
    rows = [*sheet.rows[:header], *first.rows[header:]]
    numbers, merged, origins = list(first.row_numbers), dict(first.merged), {}
    for half in halves[1:]:
        part = sheet.taking(body, half)
        while rows[-1].count("") == len(rows[-1]):
            del rows[-1], numbers[-1]
        merged |= {(len(rows) + row, column): cell for (row, column), cell in part.merged.items()}
        for row in part.filled_rows:
            place = f"{sheet}, {part.row_name(row)}, from {sheet.letter(half[0])} on: "
            origins[len(rows) + row, -1] = place
        rows += part.rows
        numbers += part.row_numbers
    step = f"{len(halves)} parts side by side, read as one table"
    return first.after(
        step, rows=rows, row_numbers=numbers, merged=merged, origins=origins, header_row=header
    )

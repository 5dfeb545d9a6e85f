"""What stands beside a table, beyond a blank column: a calculation, a summary or an edge list."""

from dataclasses import replace
from itertools import groupby

from scenarios.reading.cells import is_amount, is_nothing
from scenarios.reading.columns.header_row import (
    Read,
    find_header,
    has_amounts,
    header_reader,
    named_columns,
    roles_in,
)
from scenarios.reading.columns.headers import is_figure_label, read_header
from scenarios.reading.options import Reading
from scenarios.reading.sheet import SAMPLE, Sheet

# The roles that a summary or a second list may have as well.
_NOT_TELLING = {
    "station",
    "time",
    "task",
    "name",
    "sequence",
    "machine",
    "workers",
    "unit",
    "models",
}


def split_side_tables(sheet: Sheet, reading: Reading) -> list[Sheet]:
    read = header_reader(reading)
    header = find_header(sheet, read)
    if header < 0 or sheet.made:
        return [sheet]
    rows = [row for row in sheet.filled_rows if row > header][:SAMPLE]
    groups = _groups(sheet, header, rows)
    groups = [part for group in groups for part in _at_edge_list(sheet, header, rows, group, read)]
    if len(groups) < 2:
        return [sheet]
    named = {column for own in named_columns(sheet, header, reading).values() for column in own}

    def merit(group: list[int]) -> tuple[bool, bool, int]:
        roles = roles_in([sheet.cell(header, column) for column in group], read)
        cells = sum(sheet.cell(row, column) != "" for row in rows for column in group)
        is_figures = _holds_figures(sheet, [header, *rows], group)
        if roles and roles <= {"from", "to", "predecessors", "successors"}:
            cells = 0
        return (
            not named.isdisjoint(group),
            "time" in roles and len(roles) > 1 and not is_figures,
            cells,
        )

    main = max(groups, key=merit)
    aside = [
        group
        for group in groups
        if group is not main
        and named.isdisjoint(group)
        and _stands_apart(sheet, header, rows, group, main, read)
    ]
    if not aside:
        return [sheet]
    everything, gone = range(len(sheet.rows)), {column for group in aside for column in group}
    table = sheet.taking(everything, [c for c in range(sheet.width) if c not in gone])
    spans = ", ".join("-".join(dict.fromkeys(map(sheet.letter, (g[0], g[-1])))) for g in aside)
    table = table.after(f"{spans} set apart from the table", header_row=header)
    sides = (sheet.taking(everything[header:], group) for group in aside)
    return [table, *(replace(side, header_row=None, is_aside=True) for side in sides)]


def _groups(sheet: Sheet, header: int, rows: list[int]) -> list[list[int]]:
    """The runs of columns with a header, or with a cell in a row of numbers."""
    used = {c for row in rows if has_amounts(sheet, row) for c in sheet.filled(row)}
    used.update(sheet.filled(header))
    return [list(run) for is_used, run in groupby(range(sheet.width), used.__contains__) if is_used]


def _at_edge_list(
    sheet: Sheet, header: int, rows: list[int], group: list[int], read: Read
) -> list[list[int]]:
    """Splits off columns `from` and `to` that hold ids, even with no blank column before them."""
    roles = [read(str(sheet.cell(header, column))).role for column in group]
    at = next((i for i in range(len(group) - 1) if roles[i : i + 2] == ["from", "to"]), None)
    if at is None or "time" not in roles:
        return [group]
    pair, rest = group[at : at + 2], group[:at] + group[at + 2 :]
    return [rest, pair] if _hold_ids(sheet, header, rows, pair, rest, read) else [group]


def _hold_ids(
    sheet: Sheet, header: int, rows: list[int], pair: list[int], table: list[int], read: Read
) -> bool:
    """Whether the two columns hold the table's ids or row numbers, and not places."""
    ends = {str(sheet.cell(row, column)) for row in rows for column in pair} - {""}
    named = [
        c for c in table if read(str(sheet.cell(header, c))).role in ("task", "name", "sequence")
    ]
    ids = [{str(sheet.cell(row, c)) for row in sheet.filled_rows} for c in [*named, table[0]]]
    if not any(text.isdigit() for own in ids for text in own):
        ids.append({str(number) for number in range(len(sheet.rows))})
    return any(len(ends & own) > 0.7 * len(ends) for own in ids)


def _holds_figures(sheet: Sheet, rows: list[int], group: list[int]) -> bool:
    """Whether most of its numbers stand beside labels such as Takt or Demand."""
    if len(roles_in([sheet.cell(rows[0], column) for column in group], read_header)) > 1:
        return False
    cells = ([sheet.cell(row, column) for column in group] for row in rows)
    numeric = [own for own in cells if any(map(is_amount, own))]
    return 2 * sum(any(map(is_figure_label, own)) for own in numeric) >= max(len(numeric), 1)


def _stands_apart(
    sheet: Sheet, header: int, rows: list[int], group: list[int], main: list[int], read: Read
) -> bool:
    heads, ours = ([sheet.cell(header, column) for column in own] for own in (group, main))
    roles, our_roles = roles_in(heads, read), roles_in(ours, read)
    if heads == ours[: len(heads)] and len(heads) > 1:
        return False  # the table's second half
    if roles in ({"from", "to"}, {"predecessors", "successors"}):
        is_list = not any(is_nothing(sheet.cell(rows[0], column)) for column in group)
        return is_list and _hold_ids(sheet, header, rows, group, main, read)
    if _holds_figures(sheet, [header, *rows], group):
        return True
    if "time" in roles & our_roles and roles & {"task", "name", "station"}:
        return True
    if roles - _NOT_TELLING or len(group) == 1:
        return False
    body = [row for row in rows if any(is_amount(sheet.cell(row, column)) for column in main)]
    beside = sum(any(sheet.cell(row, column) != "" for column in group) for row in body)
    return beside < 0.7 * len(body) or any(map(is_amount, heads))

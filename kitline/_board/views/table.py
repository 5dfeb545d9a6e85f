"""The user's own grid, with how `kitline read` understands its rows and columns."""

import re
from collections import Counter
from contextlib import suppress
from functools import lru_cache
from itertools import zip_longest
from pathlib import Path
from typing import Any

from kitline._board.keeping.copies import files_in
from kitline._board.opened import Opened
from scenarios.errors import InputError
from scenarios.reading.account import Account, ColumnUse
from scenarios.reading.columns.roles import ROLES
from scenarios.reading.options import row_ranges
from scenarios.reading.sheet import Sheet, column_letter
from scenarios.reading.sources import Upload, file_sheets
from scenarios.words import counted, ranges

Json = dict[str, Any]
ROWS_AT_ONCE = 300
_MOST_COLUMNS, _LONGEST_CELL = 80, 200


def table_view(board: Opened, first: int) -> Json:
    """`first` is the index of the first row to send."""
    account, reading = board.account, board.draft.reading
    books = _books(board.folder, reading.get("encoding"))
    names = (account.file, board.draft.source, *books)
    file = next((name for name in names if books.get(name)), board.draft.source)
    sheets = books.get(file) or [Sheet(file, [])]
    wanted = (account.sheet or reading.get("sheet", "")).casefold()
    sheet = next((sheet for sheet in sheets if sheet.name.casefold() == wanted), sheets[0])
    grid = [*map(list, zip_longest(*sheet.rows, fillvalue=""))] if account.turned else sheet.rows
    table = None if board.faults else board.scenario.table
    tasks = [task for line in table.lines.values() for task in line] if table else []
    return {
        "file": file,
        "other_files": [name for name in books if name != file and books[name]],
        "sheets": [own.name for own in sheets if own.name],
        "sheet": sheet.name,
        "sheet_is_open": not wanted,
        "reading": reading,
        "turned": account.turned,
        "roles": ROLES,
        "columns": _columns(grid, account),
        "first": first,
        "size": len(grid),
        "step": ROWS_AT_ONCE,
        "rows": _rows(board, sheet, grid, first),
        "task_rows": ranges(_ticked(board, len(grid))),
        "header_row": account.header_row,
        "found": table and f"{counted(len(tasks), 'task')} on {counted(len(table.lines), 'line')}",
        "has_stations": any(task.station for task in tasks),
        "unit": table and table.unit,
        "unit_is_assumed": account.unit_by == "default",
        "notes": board.scenario.notes if table else (),
        "warnings": board.warnings,
    }


@lru_cache(maxsize=2)
def _books(folder: Path, encoding: str | None) -> dict[str, list[Sheet]]:
    """A file that is no table has no sheets. Reading the input says why."""
    books = {}
    for name, content in files_in(folder).items():
        try:
            is_table = not name.lower().endswith(".toml")
            books[name] = file_sheets(Upload(name, content), encoding) if is_table else []
        except InputError:
            books[name] = []
    return books


def _columns(grid: list[list[object]], account: Account) -> list[Json]:
    """`name` is how a choice refers to the column."""
    uses = {use.letter: use for use in account.columns}
    headers = Counter(use.header for use in account.columns)
    columns = []
    for index in range(min(max(map(len, grid), default=0), _MOST_COLUMNS)):
        letter = str(index + 1) if account.turned else column_letter(index)
        use = uses.get(letter, ColumnUse(letter, ""))
        name = use.header if use.header and headers[use.header] == 1 else letter
        # A second half of the table, or a matrix, is taken in before any column gets its role.
        is_layout = letter not in uses and bool(account.steps or account.edge_lists)
        is_layout &= any(row[index] != "" for row in grid[:ROWS_AT_ONCE] if index < len(row))
        columns.append(vars(use) | {"name": name, "is_layout": is_layout})
    return columns


def _ticked(board: Opened, size: int) -> set[int]:
    """The rows of the tasks. While the table cannot be read, those that were tried."""
    account = board.account
    if account.rows:
        return set(account.rows)
    below = range((account.header_row or 0) + 1, size + 1)
    with suppress(InputError):
        if chosen := board.draft.reading.get("rows"):
            runs = row_ranges(chosen)
            return {number for number in below if any(number in run for run in runs)}
    return set(below)


def _rows(board: Opened, sheet: Sheet, grid: list[list[object]], first: int) -> list[Json]:
    account = board.account
    tasks, faults = _ticked(board, len(grid)), _faults_by_row(board.faults, sheet)
    rows = []
    for index, cells in enumerate(grid[first : first + ROWS_AT_ONCE], first):
        number = index + 1 if account.turned else sheet.number(index)
        kind = "task" if number in tasks else "skipped"
        rows.append(
            {
                "number": number,
                "label": column_letter(index) if account.turned else str(number),
                "kind": "header" if number == account.header_row else kind,
                "cells": [_text(cell) for cell in cells[:_MOST_COLUMNS]],
                "faults": [] if account.turned else faults.get(number, []),
            }
        )
    return rows


def _faults_by_row(faults: list[str], sheet: Sheet) -> dict[int, list[Json]]:
    place = re.compile(rf"{re.escape(str(sheet))}, row (\d+)(?:, column '(.*?)')?: (.*)", re.DOTALL)
    by_row: dict[int, list[Json]] = {}
    for found in filter(None, map(place.match, faults)):
        by_row.setdefault(int(found[1]), []).append({"column": found[2], "cause": found[3]})
    return by_row


def _text(cell: object) -> str:
    text = f"{cell:.10g}" if isinstance(cell, float) else str(cell)
    return text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…"

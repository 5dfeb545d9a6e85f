"""The user's own grid, with how `kitline read` understands its rows and columns."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from typing import Any

from kitline._board.opened import Opened
from kitline._board.table.grids import Grid, books, filled_rows, find_sheet, grid_of, letter_of
from kitline._board.views.wording import for_the_page, remedies
from scenarios.errors import InputError
from scenarios.files.loading import SECOND_TABLES
from scenarios.line.columns import PART_COLUMNS, PEOPLE_COLUMNS, SIDE_COLUMNS
from scenarios.reading.account import Account, ColumnUse, columns_account
from scenarios.reading.columns.headers import part_header
from scenarios.reading.columns.layout import frame
from scenarios.reading.columns.roles import ROLES, choose
from scenarios.reading.options import Reading
from scenarios.reading.rows.parts import parts_table
from scenarios.reading.sheet import Sheet, column_letter
from scenarios.words import counted, ranges

Json = dict[str, Any]
ROWS_AT_ONCE = 300
_MOST_COLUMNS, _LONGEST_CELL, _MOST_REMARKS = 80, 200, 200


def table_view(board: Opened, first: int, of_parts: bool = False) -> Json:
    """`first` is the index of the first row to send, of the task table or of the parts list."""
    read, reading = board.table.read, board.reading
    sheets_by_file = books(board.folder, reading.get("encoding"))
    file, parts = read.sheet.file, _parts_list(board, sheets_by_file)
    table = None if board.faults else board.as_read.table
    tasks = [task for line in table.lines.values() for task in line] if table else []
    if of_parts and parts:
        sheet, account = parts
        below = (x for x in filled_rows(grid_of(*parts)) if x > (account.header_row or 0))
        shown = _grid(board, sheet, account, set(account.rows or below), first)
        shown |= {"of_parts": True, "roles": PART_COLUMNS, "bridges": {}}
    else:
        shown = _grid(board, read.sheet, read.account, board.table.ticked, first)
        roles = (*ROLES, *PEOPLE_COLUMNS, *(SIDE_COLUMNS if _has_sides(board) else ()))
        shown |= {"of_parts": False, "roles": roles, "bridges": _bridges(board, shown["rows"])}
    return shown | {
        "file": file,
        "parts_list": parts and (parts[0].name if parts[0].file == file else parts[0].file),
        "other_files": [name for name, sheets in sheets_by_file.items() if name != file and sheets],
        "sheets": [own.name for own in sheets_by_file.get(file, ()) if own.name],
        "sheet": read.sheet.name,
        "sheet_is_open": not (read.account.sheet or reading.get("sheet")),
        "reading": reading,
        "has_choices": bool(
            reading.keys() - {*SECOND_TABLES} or board.table.left_out or board.table.taken_in
        ),
        "task_rows": ranges(board.table.ticked),
        "found": table and f"{counted(len(tasks), 'task')} on {counted(len(table.lines), 'line')}",
        "has_stations": any(task.station for task in tasks),
        "unit": table and table.unit,
        "unit_is_assumed": read.account.unit_by == "default",
        "faults": _remarks(board.faults),
        "warnings": _remarks(board.warnings),
        "notes": [for_the_page(note) for note in board.scenario.notes] if table else (),
    }


def _has_sides(board: Opened) -> bool:
    """Or may have them, while the table cannot be read."""
    return bool(board.faults) or any(line.sides for line in board.scenario.lines)


def _remarks(texts: Iterable[str]) -> list[Json]:
    shown = islice(texts, _MOST_REMARKS)
    return [{"text": for_the_page(text), "remedies": remedies(text)} for text in shown]


def _parts_list(
    board: Opened, sheets_by_file: dict[str, list[Sheet]]
) -> tuple[Sheet, Account] | None:
    """The parts list's sheet and how it is understood, even if the reader did not get to it."""
    read, name = board.table.read, board.reading.get("parts", "")
    if account := read.parts_account:
        return find_sheet(sheets_by_file, [account.file], account.sheet), account
    beside = [sheet for sheet in sheets_by_file.get(read.sheet.file, ()) if sheet.name == name]
    if name and (sheets := beside or sheets_by_file.get(name)):
        account = _by_headers(parts_table(sheets), board.reading.get("column", {}))
        return find_sheet(sheets_by_file, [account.file], account.sheet), account
    return None


def _by_headers(sheet: Sheet, column: dict[str, str]) -> Account:
    """A parts list's roles as far as the user's choices and its headers give them."""
    layout, chosen = frame(sheet, part_header), Reading(column=column).part_column
    for role, header in chosen.items():
        with suppress(InputError):
            choose(layout, role, header, PART_COLUMNS)
    for role in (role for role in PART_COLUMNS if role not in chosen):
        if free := layout.free(role):
            layout.columns[role] = free[0]
    return columns_account(layout)


def _grid(board: Opened, sheet: Sheet, account: Account, ticked: set[int], first: int) -> Json:
    grid, faults = grid_of(sheet, account), _faults_by_row(board.faults, sheet)
    rows = []
    for number, cells in islice(grid.items(), first, first + ROWS_AT_ONCE):
        kind = "task" if number in ticked else "skipped"
        rows.append(
            {
                "number": number,
                "label": column_letter(number - 1) if account.turned else str(number),
                "kind": "header" if number == account.header_row else kind,
                "cells": [_text(cell) for cell in cells[:_MOST_COLUMNS]],
                "faults": [] if account.turned else faults.get(number, []),
            }
        )
    return {
        "turned": account.turned,
        "columns": _columns(grid, account),
        "first": first,
        "size": len(grid),
        "step": ROWS_AT_ONCE,
        "rows": rows,
    }


def _columns(grid: Grid, account: Account) -> list[Json]:
    """`name` is how a choice refers to the column."""
    uses = {use.letter: use for use in account.columns}
    headers = Counter(use.header for use in account.columns)
    sample = list(islice(grid.values(), ROWS_AT_ONCE))
    columns = []
    for index in range(min(max(map(len, grid.values()), default=0), _MOST_COLUMNS)):
        letter = letter_of(index, account)
        use = uses.get(letter, ColumnUse(letter, ""))
        name = use.header if use.header and headers[use.header] == 1 else letter
        # A second half of the table, or a matrix, is taken in before any column gets its role.
        is_layout = letter not in uses and bool(account.steps or account.edge_lists)
        is_layout &= any(row[index] != "" for row in sample if index < len(row))
        columns.append(vars(use) | {"name": name, "is_layout": is_layout})
    return columns


def _bridges(board: Opened, rows: list[Json]) -> dict[int, Json]:
    """For each row whose task lies between others: the tasks before it and after it."""
    read = board.table.read
    if read.scenario is None:
        return {}
    before, after = {}, defaultdict(list)
    for line, tasks in read.scenario.table.lines.items():
        for task in tasks:
            before[line, task.id] = task.predecessors
            for earlier in task.predecessors:
                after[line, earlier].append(task.id)
    keys = {row["number"]: read.tasks[row["number"]] for row in rows if row["number"] in read.tasks}
    return {
        number: {"task": key[1], "before": before[key], "after": after[key]}
        for number, key in keys.items()
        if before[key] and after[key]
    }


def _faults_by_row(faults: list[str], sheet: Sheet) -> dict[int, list[Json]]:
    place = re.compile(rf"{re.escape(str(sheet))}, row (\d+)(?:, column '(.*?)')?: (.*)", re.DOTALL)
    by_row: dict[int, list[Json]] = {}
    for found in filter(None, map(place.match, faults)):
        fault = {"column": found[2], "cause": for_the_page(found[3])}
        by_row.setdefault(int(found[1]), []).append(fault)
    return by_row


def _text(cell: object) -> str:
    text = f"{cell:.10g}" if isinstance(cell, float) else str(cell)
    return text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…"

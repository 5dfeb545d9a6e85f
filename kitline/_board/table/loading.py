"""Reads a board's input with the rows that the user has ticked."""

import json
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from kitline._board.keeping.copies import files_in
from kitline._board.keeping.drafts import Ticks
from kitline._board.table import ticks
from kitline._board.table.grids import Grid, books, filled_rows, find_sheet, grid_of
from kitline._board.table.left_out import TaskKey, tasks_by_row, without_tasks
from kitline._board.table.matching import Identity, matched
from scenarios.errors import InputError
from scenarios.files.loading import load_uploads
from scenarios.files.scenario import Scenario
from scenarios.reading.account import Account
from scenarios.reading.sheet import Sheet
from scenarios.words import ranges

OWN_SIDES = "sides by line"  # among the options, since sides decide how a line's rows are read


@dataclass(frozen=True)
class Read:
    """One attempt to read an input. It has a scenario or faults."""

    source: Path
    options: dict[str, Any]
    scenario: Scenario | None
    faults: tuple[str, ...]
    account: Account  # as far as the reading got
    parts_account: Account | None

    @cached_property
    def sheet(self) -> Sheet:
        sheets = books(self.source.parent, self.options.get("encoding"))
        name = self.account.sheet or self.options.get("sheet", "")
        return find_sheet(sheets, [self.account.file, self.source.name], name)

    @cached_property
    def grid(self) -> Grid:
        return grid_of(self.sheet, self.account)

    @cached_property
    def columns(self) -> ticks.Columns:
        return ticks.telling_columns(self.grid, self.account)

    @cached_property
    def identities(self) -> dict[int, Identity]:
        return ticks.identities(self.grid, self.columns)

    @cached_property
    def task_rows(self) -> set[int]:
        """The rows that are tasks or, if reading failed before that was known, that may be."""
        if self.account.rows:
            return set(self.account.rows)
        below = [row for row in filled_rows(self.grid) if row > (self.account.header_row or 0)]
        if stated := ticks.stated_rows(self.options):
            return {row for row in below if any(row in run for run in stated)}
        return {row for row in below if not ticks.is_total(self.grid[row])}

    @cached_property
    def tasks(self) -> dict[int, TaskKey]:
        return tasks_by_row(self.scenario.table, self.identities) if self.scenario else {}


@dataclass(frozen=True)
class Table:
    """`plain` is the input without the ticks, and `read` with them. Rows are the present file's."""

    plain: Read
    read: Read
    left_out: frozenset[int] = frozenset()
    taken_in: frozenset[int] = frozenset()

    @property
    def ticked(self) -> set[int]:
        if self.read.scenario:
            return self.read.task_rows
        return (self.plain.task_rows | self.taken_in) - self.left_out


def load_table(source: Path, options: dict[str, Any], chosen: Ticks | None) -> Table:
    if chosen is None:
        return Table(plain := _read(source, options), plain)
    then = _read(source.parents[1] / chosen.files / chosen.source, chosen.options)
    plain, new_number = _followed(then, source, options)
    left_out, taken_in = (
        frozenset(new_number[row] for row in rows if row in new_number)
        for rows in (chosen.left_out, chosen.taken_in)
    )
    return Table(plain, _with_ticks(plain, left_out, taken_in), left_out, taken_in)


def _followed(then: Read, source: Path, options: dict[str, Any]) -> tuple[Read, dict[int, int]]:
    """The present input, and the present number of each row that was in the earlier one."""
    now = _read(source, options)
    if then.source == source or then.grid == now.grid:
        return now, {number: number for number in then.grid}
    is_stated = bool(ticks.stated_rows(options))
    columns = now.columns
    if is_stated or columns.keys() != then.columns.keys():
        header = then.grid.get(then.account.header_row or 0, [])
        columns = ticks.under_same_headers(then.columns, header, now.grid)
    new_number = matched(then.identities, ticks.identities(now.grid, columns))
    if is_stated:
        stated = ticks.stated_rows(then.options)
        before = [row for row in then.grid if any(row in run for run in stated)]
        if rows := ticks.range_in(now.grid, before, new_number):
            now = _read(source, options | {"rows": ranges(rows)})
    return now, new_number


def _with_ticks(plain: Read, left_out: frozenset[int], taken_in: frozenset[int]) -> Read:
    """Reads the table with the user's choice of rows.

    A left-out row is read for its links if it can be, and its task is taken out afterwards.
    """
    rows = plain.task_rows | taken_in
    left_out &= rows
    if rows == left_out and rows:
        return _refused(plain, f"{plain.sheet}: every task is left out. Tick at least one row.")
    first = _leaving_out(plain, rows - _without_own_id(plain, left_out, rows), left_out)
    if first and (first.scenario or not left_out):
        return first
    unread = _of_rows(plain, rows - left_out, frozenset())
    return first if first and first.account.rows and not unread.scenario else unread


def _without_own_id(plain: Read, left_out: Collection[int], rows: Collection[int]) -> set[int]:
    """The left-out rows that no link can mean, as their id is blank or another row's too."""
    if "task" not in plain.columns:
        return set()
    ids = {row: (x.line, x.id) for row, x in plain.identities.items() if row in rows}
    count = Counter(ids.values())
    return {row for row in left_out if row in ids and (not ids[row][1] or count[ids[row]] > 1)}


def _leaving_out(plain: Read, rows: set[int], left_out: frozenset[int]) -> Read | None:
    """Reads the rows, then takes out the left-out tasks. None unless each task is one row."""
    read = _of_rows(plain, rows, left_out := left_out & rows)
    gone = left_out.intersection(read.account.rows)
    if not (read.scenario and gone):
        return read
    if not read.tasks:
        return None
    try:
        scenario = without_tasks(read.scenario, {row: read.tasks[row] for row in sorted(gone)})
    except InputError as error:
        return _refused(read, *error.faults)
    return replace(read, scenario=scenario, account=scenario.table.account)


def _of_rows(plain: Read, rows: set[int], excused: frozenset[int]) -> Read:
    if rows == plain.task_rows:
        return _read(plain.source, plain.options, excused if plain.faults else frozenset())
    read = _read(plain.source, plain.options | {"rows": ranges(_continued(plain, rows))}, excused)
    # Below a gap, the reader may take a row with a bad time for the header of another table.
    if plain.faults and plain.account.rows and read.account.header_row != plain.account.header_row:
        return plain
    return read


def _continued(plain: Read, rows: set[int]) -> set[int]:
    """These rows, and those below each that only go on with its list of links."""
    account, found = plain.account, set(rows)
    if account.rows and not account.edge_lists:
        placed = {*account.rows, *account.skipped}
        for row, identity in plain.identities.items():
            if row not in placed and row - 1 in found and not identity.time:
                found.add(row)
    return found


def _refused(read: Read, *faults: str) -> Read:
    return replace(read, scenario=None, faults=faults)


def _read(source: Path, options: dict[str, Any], excused: frozenset[int] = frozenset()) -> Read:
    return _read_once(source, json.dumps(options), excused)


@lru_cache(maxsize=8)
def _read_once(source: Path, options_as_json: str, excused: frozenset[int]) -> Read:
    options = json.loads(options_as_json)
    try:
        shared = {name: value for name, value in options.items() if name != OWN_SIDES}
        scenario = load_uploads(source.name, files_in(source.parent), shared, excused)
        for line, sides in options.get(OWN_SIDES, {}).items():
            if line in scenario.table.lines:
                scenario = scenario.with_settings({"sides": sides}, line)
    except InputError as error:
        account = getattr(error, "account", None) or Account()
        parts = getattr(error, "parts_account", None)
        return Read(source, options, None, error.faults, account, parts)
    return Read(source, options, scenario, (), scenario.table.account, scenario.table.parts_account)

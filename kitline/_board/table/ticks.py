"""Finds the rows that the user chose in one version of a file again in another."""

from collections.abc import Collection, Mapping
from contextlib import suppress

from kitline._board.table.grids import Grid, filled_rows, letter_of
from kitline._board.table.matching import Identity
from scenarios.errors import InputError
from scenarios.reading.account import Account
from scenarios.reading.columns.layout import is_total_label
from scenarios.reading.options import row_ranges

Columns = dict[str, int]  # the index of each role's column
_TELLING_ROLES = ("line", "task", "name", "time")


def stated_rows(options: Mapping[str, object]) -> tuple[range, ...]:
    """The row numbers that the option `rows` gives, if it gives any."""
    with suppress(InputError):
        return row_ranges(options.get("rows", ""))
    return ()


def telling_columns(grid: Grid, account: Account) -> Columns:
    """The columns that tell the tasks apart."""
    width = max(map(len, grid.values()), default=0)
    index = {letter_of(column, account): column for column in range(width)}
    uses = (use for use in reversed(account.columns) if use.letter in index)
    found = {use.role: index[use.letter] for use in uses}
    if "readings" in found:  # the first of them stands for the time
        found.setdefault("time", found["readings"])
    return {role: column for role, column in found.items() if role in _TELLING_ROLES}


def under_same_headers(columns: Columns, header: list[object], grid: Grid) -> Columns:
    """Where these columns stand in another grid. One whose header is gone has not moved."""
    texts = {role: header[column] for role, column in columns.items() if column < len(header)}
    texts = {role: text for role, text in texts.items() if text != ""}
    row = max(grid.values(), key=lambda cells: sum(x in cells for x in texts.values()), default=[])
    return columns | {role: row.index(x) for role, x in texts.items() if row.count(x) == 1}


def identities(grid: Grid, columns: Columns) -> dict[int, Identity]:
    """The identity of each filled row. While no column has a role, the first stands for the id."""
    columns = columns or {"task": 0}
    found, line = {}, ""
    for number in filled_rows(grid):
        cells = grid[number]
        own = {role: str(cells[column]) for role, column in columns.items() if column < len(cells)}
        line = own.get("line", "").casefold() or line
        found[number] = Identity(line, *(own.get(role, "") for role in ("task", "name", "time")))
    return found


def is_total(cells: list[object]) -> bool:
    return is_total_label(next((cell for cell in cells if cell != ""), ""))


def range_in(grid: Grid, before: Collection[int], new_number: Mapping[int, int]) -> set[int]:
    """The rows that were stated, and the new rows of their block that are no totals."""
    known = set(new_number.values())
    chosen = {new_number[number] for number in before if number in new_number}
    blocks: list[list[int]] = []
    for number in filled_rows(grid):
        if not blocks or blocks[-1][-1] != number - 1:
            blocks.append([])
        blocks[-1].append(number)
    for block in (block for block in blocks if not chosen.isdisjoint(block)):
        # A new row above the header is a title.
        start = next((number for number in block if number in known), block[0])
        first = block[0] if start in chosen else start
        added = (number for number in block if number >= first and number not in known)
        chosen |= {number for number in added if not is_total(grid[number])}
    return chosen

"""The cells of a board's files, as a spreadsheet shows them."""

from functools import lru_cache
from itertools import zip_longest
from pathlib import Path

from kitline._board.keeping.copies import files_in
from scenarios.errors import InputError
from scenarios.reading.account import Account
from scenarios.reading.columns.layout import frame
from scenarios.reading.crew.layout import is_matrix
from scenarios.reading.rows.parts import is_parts_list, parts_table
from scenarios.reading.sheet import Sheet, column_letter
from scenarios.reading.sources import Upload, file_sheets

Grid = dict[int, list[object]]  # each row's cells, by the row's number


def is_scenario_file(name: str) -> bool:
    return name.lower().endswith(".toml")


@lru_cache(maxsize=3)
def books(folder: Path, encoding: str | None) -> dict[str, list[Sheet]]:
    """The sheets of each file."""
    return {name: _sheets(name, content, encoding) for name, content in files_in(folder).items()}


def _sheets(name: str, content: bytes, encoding: str | None = None) -> list[Sheet]:
    """A file that is no table has no sheets. Reading the input says why."""
    try:
        return [] if is_scenario_file(name) else file_sheets(Upload(name, content), encoding)
    except InputError:
        return []


def holds_only_parts(name: str, content: bytes) -> bool:
    """Whether the file has a parts list, and no sheet with a header for the tasks' times."""
    sheets = [sheet for sheet in _sheets(name, content) if sheet.filled_rows]
    if not sheets or not is_parts_list(parts_table(sheets)):
        return False
    return not any(frame(sheet).free("time") for sheet in sheets)


def holds_only_a_crew(name: str, content: bytes) -> bool:
    sheets = [sheet for sheet in _sheets(name, content) if sheet.filled_rows]
    return bool(sheets) and all(map(is_matrix, sheets))


def find_sheet(sheets_by_file: dict[str, list[Sheet]], files: list[str], name: str) -> Sheet:
    """Of the first of `files` that is a table: the sheet of that name, or else its first."""
    file = next((own for own in (*files, *sheets_by_file) if sheets_by_file.get(own)), files[-1])
    sheets = sheets_by_file.get(file) or [Sheet(file, [])]
    return next((sheet for sheet in sheets if sheet.name.casefold() == name.casefold()), sheets[0])


def grid_of(sheet: Sheet, account: Account) -> Grid:
    """A table that lies on its side is turned upright."""
    if account.turned:
        return dict(enumerate(map(list, zip_longest(*sheet.rows, fillvalue="")), 1))
    return {sheet.number(index): cells for index, cells in enumerate(sheet.rows)}


def letter_of(column: int, account: Account) -> str:
    return str(column + 1) if account.turned else column_letter(column)


def filled_rows(grid: Grid) -> list[int]:
    return [number for number, cells in grid.items() if any(cell != "" for cell in cells)]

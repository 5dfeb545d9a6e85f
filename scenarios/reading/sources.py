"""Opens a file or a DataFrame as sheets. The content decides the format, never the extension."""

from pathlib import Path
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.reading.cells import tidy
from scenarios.reading.classic import classic_sheets
from scenarios.reading.sheet import MOST_FILE_BYTES, Sheet
from scenarios.reading.text import decode, delimited_sheet
from scenarios.reading.workbook import is_workbook, workbook_sheets

__all__ = ["decode", "file_sheets", "frame_sheet", "is_workbook", "read_bytes"]


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_FILE_BYTES + 1)
    except FileNotFoundError:
        siblings = path.parent.iterdir() if path.parent.is_dir() else ()
        hint = suggestion(path.name, (sibling.name for sibling in siblings))
        raise InputError(f"{path}: there is no such file.{hint}") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"{path}: it cannot be read: {cause.lower()}.") from None
    if len(content) > MOST_FILE_BYTES:
        raise InputError(f"{path}: it is larger than the limit of {MOST_FILE_BYTES >> 20} MB.")
    if not content.strip():
        raise InputError(f"{path}: the file is empty.")
    return content


def file_sheets(path: Path) -> list[Sheet]:
    content = read_bytes(path)
    if is_workbook(content):
        return workbook_sheets(content, str(path))
    text, encoding = decode(content, str(path))
    return classic_sheets(text, str(path)) or [delimited_sheet(text, str(path), encoding)]


def frame_sheet(frame: Any) -> Sheet:
    """A DataFrame, with its rows numbered as they would be in a spreadsheet."""
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = [list(frame.columns), *cells]
    return Sheet("DataFrame", [[tidy(cell) for cell in row] for row in rows])

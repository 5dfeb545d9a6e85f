"""Opens a file or a DataFrame as sheets. The content decides the format, never the extension."""

import os
from dataclasses import dataclass, replace
from pathlib import Path, PurePath
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.reading.cells import tidy
from scenarios.reading.formats.classic import classic_sheets
from scenarios.reading.formats.dot import dot_sheets
from scenarios.reading.formats.encodings import decode, names_its_encoding
from scenarios.reading.formats.text import delimited_sheet
from scenarios.reading.formats.workbook import is_workbook, workbook_sheets
from scenarios.reading.sheet import MOST_FILE_BYTES, Sheet


@dataclass(frozen=True)
class Upload:
    """A file that was handed over as bytes. Its name is a label, and never opened."""

    name: str
    content: bytes | None  # None if it is named, but was not handed over

    def __str__(self) -> str:
        return self.name

    @property
    def stem(self) -> str:
        return PurePath(self.name).stem


File = Path | Upload


def exists(file: File) -> bool:
    return file.content is not None if isinstance(file, Upload) else os.path.exists(file)


def read_bytes(file: File) -> bytes:
    content = file.content if isinstance(file, Upload) else _from_disk(file)
    if content is None:
        raise InputError(f"{file}: it is not among the files that were handed over; add it.")
    if len(content) > MOST_FILE_BYTES:
        raise InputError(f"{file}: it is larger than the limit of {MOST_FILE_BYTES >> 20} MB.")
    if not content.strip():
        raise InputError(f"{file}: the file is empty.")
    return content


def _from_disk(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MOST_FILE_BYTES + 1)
    except FileNotFoundError:
        siblings = path.parent.iterdir() if path.parent.is_dir() else ()
        hint = suggestion(path.name, (sibling.name for sibling in siblings))
        raise InputError(f"{path}: there is no such file.{hint}") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"{path}: it cannot be read: {cause.lower()}.") from None


def file_sheets(file: File, encoding: str | None = None) -> list[Sheet]:
    """The raw grids: every cell where a spreadsheet would show it."""
    content = read_bytes(file)
    if is_workbook(content):
        return workbook_sheets(content, str(file))
    text, encoding, doubt = decode(content, str(file), encoding)
    sheets = (
        classic_sheets(text, str(file))
        or dot_sheets(text, str(file))
        or [delimited_sheet(text, str(file), encoding)]
    )
    return [replace(sheet, doubts=(doubt,)) for sheet in sheets] if doubt else sheets


def sheets_of(source: Any, encoding: str | None = None) -> list[Sheet]:
    return file_sheets(source, encoding) if isinstance(source, File) else [frame_sheet(source)]


def companion_sheets(source: Any, encoding: str | None) -> list[Sheet]:
    """The sheets of an edge or parts list, in the tasks' encoding unless it is Unicode."""
    is_own = encoding and isinstance(source, File) and names_its_encoding(read_bytes(source))
    return sheets_of(source, None if is_own or (encoding or "").startswith("utf") else encoding)


def frame_sheet(frame: Any) -> Sheet:
    """A DataFrame, with its rows numbered as they would be in a spreadsheet."""
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = [list(frame.columns), *cells]
    return Sheet("DataFrame", [[tidy(cell) for cell in row] for row in rows])

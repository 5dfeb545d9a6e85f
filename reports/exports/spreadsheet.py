"""CSV files and workbooks. Text is written as text, so that no user's cell runs as a formula."""

import io
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import pandas as pd

from scenarios.errors import InputError
from scenarios.reading.cells import FORMULA_START

MOST_CHARACTERS = 32_767  # in one of Excel's cells
HEADER = {"bold": True, "bottom": 1, "bg_color": "#E8EDF2"}
# Excel would turn a list such as 1,10 or 2-5 into a number or a date.
_TEXT_COLUMNS = (
    *("line", "task", "predecessors", "allowed_stations", "together", "zone"),
    *("part", "models", "model", "machine"),
)
# A spreadsheet that splits at semicolons or tabs ignores our quotation marks, so it starts a new
# cell at each of those, and at each line break.
_INNER_FORMULA = re.compile(r'(?<=[;\t\r\n])(?=[ "]*[=+\-@])')
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]')
# What XML cannot hold, and an underscore that would be read as the start of an escape.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4})")
_INVISIBLE = "\N{ZERO WIDTH SPACE}"  # the reader drops it from every cell
_SURROGATE = re.compile(r"[\ud800-\udfff]")


@dataclass(frozen=True, slots=True)
class Formula:
    """A cell that calculates. Its value is stored too, for programs that only read."""

    text: str
    value: float | str


def _is_number(cell: object) -> bool:
    return isinstance(cell, Real) and not isinstance(cell, bool)


def length_in_excel(text: str) -> int:
    """Excel counts UTF-16 units, so an emoji counts twice."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _encodable(text: str) -> str:
    """A line is named after its file, and a file's name may hold bytes that are no characters."""
    return _SURROGATE.sub("\N{REPLACEMENT CHARACTER}", text)


def csv_bytes(frame: pd.DataFrame) -> bytes:
    rows = [frame.columns, *frame.itertuples(index=False)]
    text = _encodable("".join(",".join(map(_csv_cell, row)) + "\n" for row in rows))
    # Without the byte order mark, Excel reads anything beyond ASCII in the local code page, and
    # control characters make the file look like no text.
    return text.encode("utf-8-sig" if re.search(r"[^\t-\r -~]", text) else "utf-8")


def _csv_cell(cell: object) -> str:
    """Guards text that looks like a formula. The reader takes both guards off again.

    At the start the guard is an apostrophe. Inside it is a zero-width space, which the reader has
    always dropped: an apostrophe there could not be told from one in an older export.
    """
    if pd.isna(cell):
        return ""
    if _is_number(cell):
        return str(cell).removesuffix(".0")
    text = f"'{cell}" if FORMULA_START.match(str(cell)) else str(cell)
    text = _INNER_FORMULA.sub(_INVISIBLE, text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def workbook_bytes(
    sheets: Mapping[str, pd.DataFrame], finish: Callable[[Any], None] | None = None
) -> bytes:
    """`finish` gets XlsxWriter's workbook once the cells are in it."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        header, as_text = book.add_format(HEADER), book.add_format({"num_format": "@"})
        for name, frame in sheets.items():
            sheet = book.add_worksheet(name)
            if len(frame.columns):
                sheet.freeze_panes(1, 0)
            for column, (title, series) in enumerate(frame.items()):
                cells = series.tolist()
                is_text = title in _TEXT_COLUMNS and not any(isinstance(c, Formula) for c in cells)
                style = as_text if is_text else None
                sheet.set_column(column, column, _width(title, cells), style)
                write_cell(sheet, 0, column, title, header)
                for row, cell in enumerate(cells, 1):
                    write_cell(sheet, row, column, cell, style if isinstance(cell, str) else None)
        if finish:
            finish(book)
    return content.getvalue()


def _width(title: str, cells: list[object]) -> int:
    values = (cell.value if isinstance(cell, Formula) else cell for cell in cells)
    return min(max(len(title), 6, *(len(x) for x in values if isinstance(x, str))), 60) + 2


def _escaped(text: str) -> str:
    """XlsxWriter escapes a text cell, but not a formula's stored value, which charts copy too."""
    return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", _encodable(text))


def write_cell(sheet: Any, row: int, column: int, cell: object, style: Any = None) -> None:
    from xlsxwriter.utility import xl_rowcol_to_cell

    if isinstance(cell, Formula):
        value = _escaped(cell.value) if isinstance(cell.value, str) else cell.value
        sheet.write_formula(row, column, cell.text, style, value)
    elif pd.isna(cell) or cell == "":
        return
    elif _is_number(cell):
        sheet.write_number(row, column, cell, style)
    elif (length := length_in_excel(text := _encodable(str(cell)))) > MOST_CHARACTERS:
        raise InputError(
            f"sheet '{sheet.name}', cell {xl_rowcol_to_cell(row, column)} would hold {length:,} "
            f"characters ('{text[:20]}...'), and a workbook's cell takes {MOST_CHARACTERS:,}. "
            "Shorten that text, or write a .csv file."
        )
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take it for its own markup, and copy it into the file unescaped.
        sheet.write_string(row, column, text + _INVISIBLE, style)
    else:
        sheet.write_string(row, column, text, style)

"""CSV files and workbooks. Text is written as text, so that no user's cell runs as a formula."""

import csv
import io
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


@dataclass(frozen=True, slots=True)
class Formula:
    """A cell that calculates. Its value is stored too, for programs that only read."""

    text: str
    value: float | str


def _is_number(cell: object) -> bool:
    return isinstance(cell, Real) and not isinstance(cell, bool)


def length_in_excel(text: str) -> int:
    """An emoji counts twice."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """Text that starts like a formula gets an apostrophe, which Kitline takes off on reading."""

    def guarded(cell: object) -> str:
        if pd.isna(cell):
            return ""
        if _is_number(cell):
            return str(cell).removesuffix(".0")
        return "'" * bool(FORMULA_START.match(str(cell))) + str(cell)

    text = io.StringIO()
    rows = [frame.columns, *frame.itertuples(index=False)]
    csv.writer(text, lineterminator="\n").writerows([map(guarded, row) for row in rows])
    # Without the mark, Excel reads anything beyond ASCII in the local code page.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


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


def write_cell(sheet: Any, row: int, column: int, cell: object, style: Any = None) -> None:
    from xlsxwriter.utility import xl_rowcol_to_cell

    if isinstance(cell, Formula):
        sheet.write_formula(row, column, cell.text, style, cell.value)
    elif pd.isna(cell) or cell == "":
        return
    elif _is_number(cell):
        sheet.write_number(row, column, cell, style)
    elif (length := length_in_excel(text := str(cell))) > MOST_CHARACTERS:
        raise InputError(
            f"sheet '{sheet.name}', cell {xl_rowcol_to_cell(row, column)} would hold {length:,} "
            f"characters ('{text[:20]}...'), and a workbook's cell takes {MOST_CHARACTERS:,}. "
            "Shorten that text, or write a .csv file."
        )
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take it for its own markup, and copy it into the file unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(row, column, text, style)

"""CSV files and workbooks. Text is written as text, so that no cell runs as a formula."""

import csv
import io
from collections.abc import Mapping
from numbers import Real

import pandas as pd

from scenarios.reading.cells import FORMULA_START

# Excel would turn a list such as 1,10 or 2-5 into a number or a date.
_TEXT_COLUMNS = ("line", "task", "predecessors", "allowed_stations", "together", "zone")


def _is_number(cell: object) -> bool:
    return isinstance(cell, Real) and not isinstance(cell, bool)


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


def workbook_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        header = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
        as_text = book.add_format({"num_format": "@"})
        for name, frame in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for column, (title, cells) in enumerate(frame.items()):
                style = as_text if title in _TEXT_COLUMNS else None
                texts = (len(cell) for cell in cells if isinstance(cell, str))
                sheet.set_column(column, column, min(max(len(title), 6, *texts), 90) + 2, style)
                sheet.write_string(0, column, title, header)
                for row, cell in enumerate(cells, 1):
                    if pd.isna(cell) or cell == "":
                        continue
                    if _is_number(cell):
                        sheet.write_number(row, column, cell)
                    else:
                        sheet.write_string(row, column, str(cell), style)
    return content.getvalue()

"""The cells that the workbook library reads as blank or as 0, though they hold no such value.

They are errors such as #REF!, and formulas that no spreadsheet has calculated.
"""

import io
import re
from collections.abc import Iterator, Mapping
from html import unescape

from scenarios.reading.cells import UNCALCULATED

Lost = dict[tuple[int, int], str]  # by row and column

_CELL = re.compile(rb"<(?:\w+:)?c ([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|t)(?: [^>]*)?>([^<]*)<")
_ODS_TAG = re.compile(
    r"<table:(table|table-row|table-cell|covered-table-cell)((?:\s[^>]*?)?)(/?)>", re.DOTALL
)
_ODS_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
_MOST_REPEATS = 1000


def column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def in_xlsx(sheets: Mapping[str, bytes], workbook: bytes) -> dict[str, Lost]:
    """A program that cannot calculate stores nothing, or stores 0 and asks for a calculation."""
    lost: dict[str, Lost] = {name: {} for name in sheets}
    zeros, has_results = [], False
    for name, xml in sheets.items():
        if b't="e"' not in xml and not _FORMULA.search(xml):
            continue
        for attributes, body in _CELL.findall(xml):
            is_error = b't="e"' in attributes
            address = (is_error or _FORMULA.search(body)) and re.search(
                rb'\br="([A-Z]+)(\d+)"', attributes
            )
            if not address:
                continue
            at = int(address[2]) - 1, column_index(address[1])
            value = found[1] if (found := _VALUE.search(body)) else b""
            if is_error:
                lost[name][at] = value.decode() or "#N/A"
            elif not value and b't="str"' not in attributes:
                lost[name][at] = UNCALCULATED
            elif value in (b"", b"0"):
                zeros.append((name, at))
            else:
                has_results = True
    if not has_results and re.search(rb'fullCalcOnLoad="(1|true)"', workbook):
        for name, at in zeros:
            lost[name][at] = UNCALCULATED
    return lost


def in_ods(xml: str) -> dict[str, Lost]:
    lost: dict[str, Lost] = {}
    if "table:formula" in xml or 'value-type="error"' in xml:
        for name, rows, columns, attributes, body in _ods_cells(xml):
            shown = _ODS_ERROR.fullmatch(re.sub(r"<[^>]*>", "", body).strip())
            is_formula = "table:formula" in attributes
            if 'value-type="error"' in attributes or (shown and is_formula):
                text = shown[0] if shown else "#N/A"
            elif is_formula and "value-type" not in attributes and "<text:p" not in body:
                text = UNCALCULATED
            else:
                continue
            cells = ((row, c) for row in rows[:_MOST_REPEATS] for c in columns[:_MOST_REPEATS])
            lost.setdefault(name, {}).update(dict.fromkeys(cells, text))
    return lost


def _ods_cells(xml: str) -> Iterator[tuple[str, range, range, str, str]]:
    """Each cell's sheet, the rows and columns over which it repeats, its attributes and body."""
    name, rows, columns = "", range(0), range(0)
    for tag in _ODS_TAG.finditer(xml):
        kind, attributes, is_empty = tag.groups()
        repeated = re.search(r'number-(?:rows|columns)-repeated="(\d+)"', attributes)
        count = int(repeated[1]) if repeated else 1
        if kind == "table":
            named = re.search(r'table:name="([^"]*)"', attributes)
            name, rows = unescape(named[1]) if named else "", range(0)
        elif kind == "table-row":
            rows, columns = range(rows.stop, rows.stop + count), range(0)
        else:
            columns = range(columns.stop, columns.stop + count)
            end = tag.end() if is_empty else xml.find("</table:", tag.end())
            yield name, rows, columns, attributes, xml[tag.end() : end]


def in_xls(content: bytes) -> dict[str, Lost]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
    except Exception:  # whether the file is sound is for the main library to say
        return {}
    return {
        sheet.name: {
            (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A")
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }
        for sheet in book.sheets()
    }

"""What a spreadsheet shows and the workbook library does not report.

That is errors such as #REF!, formulas that were never calculated, hidden rows and columns, some
merged cells, and the format h:mm. There is one function for each file format.
"""

import io
import re
import struct
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from html import unescape
from itertools import product

from scenarios.reading.cells import UNCALCULATED
from scenarios.reading.sheet import column_letter

Address = tuple[int, int]  # row and column, from 0

_CELL = re.compile(rb"<(?:\w+:)?c ([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_ADDRESS = re.compile(rb'\br="([A-Z]*)(\d+)"')
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)(?=[\s>/])([^>]*)>")
_UNADDRESSED = re.compile(rb'<(?:\w+:)?(?:row|c)(?=[\s>/])(?! r=")(?![^>]*\sr=")')
_HIDDEN = re.compile(
    rb'<(?:\w+:)?(row|col)( [^>]*?\b(?:hidden="(?:1|true)"|(?:ht|width)="0")[^>]*)>'
)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|t)(?: [^>]*)?>([^<]*)<")
_HOURS_AND_MINUTES = re.compile(r"h\]?\\?:mm(?!\\?:s)", re.IGNORECASE)
_ODS_TAG = re.compile(
    r"<table:(table|table-row|table-column|table-cell|covered-table-cell)((?:\s[^>]*?)?)(/?)>",
    re.DOTALL,
)
_ODS_SIGNS = ("table:formula", '="error"', "table:visibility", "rows-spanned", "time-value")
_ODS_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
_MOST_REPEATS = 1000


@dataclass
class Appearance:
    errors: dict[Address, str] = field(default_factory=dict)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[tuple[Address, Address]] = field(default_factory=list)  # first and last cell
    in_hours: list[Address] = field(default_factory=list)  # the cells formatted h:mm


def column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def attributes_of(xml: str, tag: str) -> list[dict[str, str]]:
    found = re.findall(rf"<(?:\w+:)?{tag}[ /][^>]*>", xml)
    return [dict(re.findall(r'(\w+)="([^"]*)"', element)) for element in found]


def with_addresses(xml: bytes) -> bytes:
    """An xlsx row or cell may omit its address. It then follows the one before it."""
    row = column = 0

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        given = _ADDRESS.search(tag[2])
        if tag[1] == b"row":
            row, column = int(given[2]) if given else row + 1, -1
            address = str(row)
        else:
            column = column_index(given[1]) if given else column + 1
            address = f"{column_letter(column)}{row}"
        return tag[0] if given else b'<%s r="%s"%s>' % (tag[1], address.encode(), tag[2])

    is_usual = b"<row r=" in xml and xml.count(b"<c ") == xml.count(b"<c r=") and b"<c>" not in xml
    if is_usual or not _UNADDRESSED.search(xml):  # the first test is the faster one
        return xml
    return _ROW_OR_CELL.sub(addressed, xml)


def of_xlsx(sheets: Mapping[str, bytes], workbook: bytes, styles: str) -> dict[str, Appearance]:
    """Each sheet's appearance. An uncalculated formula has no value, or 0 in a book marked so."""
    found = {name: _xlsx_formats(xml, _hour_styles(styles)) for name, xml in sheets.items()}
    zeros, has_results = [], False
    for name, xml in sheets.items():
        if b't="e"' not in xml and not _FORMULA.search(xml):
            continue
        for attributes, body in _CELL.findall(xml):
            is_error = b't="e"' in attributes
            if not is_error and not _FORMULA.search(body):
                continue
            at = _address(attributes)
            value = stored[1] if (stored := _VALUE.search(body)) else b""
            if is_error:
                found[name].errors[at] = value.decode() or "#N/A"
            elif not value and b't="str"' not in attributes:
                found[name].errors[at] = UNCALCULATED
            elif value in (b"", b"0"):
                zeros.append((name, at))
            else:
                has_results = True
    if not has_results and re.search(rb'fullCalcOnLoad="(1|true)"', workbook):
        for name, at in zeros:
            found[name].errors[at] = UNCALCULATED
    return found


def _address(attributes: bytes) -> Address:
    letters, number = _ADDRESS.findall(attributes)[0]
    return int(number) - 1, column_index(letters)


def _hour_styles(styles: str) -> list[str]:
    """The indices of the cell styles that show h:mm. Format 20 is the built-in one."""
    codes = {
        own.get("numFmtId"): own.get("formatCode", "") for own in attributes_of(styles, "numFmt")
    }
    formats = {"20", *(key for key, code in codes.items() if _HOURS_AND_MINUTES.search(code))}
    used = attributes_of(styles.partition("cellXfs")[2], "xf")
    return [str(index) for index, own in enumerate(used) if own.get("numFmtId") in formats]


def _xlsx_formats(xml: bytes, hour_styles: list[str]) -> Appearance:
    found = Appearance()
    may_hide = any(sign in xml for sign in (b"hidden=", b'ht="0"', b'width="0"'))
    for kind, attributes in _HIDDEN.findall(xml) if may_hide else ():
        if ends := [int(end) for end in re.findall(rb'\b(?:r|min|max)="(\d+)"', attributes)]:
            spans = found.hidden_rows if kind == b"row" else found.hidden_columns
            spans.append(range(min(ends) - 1, max(ends)))
    if hour_styles:
        styled = rf'<(?:\w+:)?c ([^>]*\bs="(?:{"|".join(hour_styles)})"[^>]*)>'
        found.in_hours = list(map(_address, re.findall(styled.encode(), xml)))
    return found


def of_xlsb(content: bytes) -> Appearance:
    """Of one sheet. The records' numbers and fields are those of Microsoft's [MS-XLSB]."""
    from xlrd import error_text_from_code

    found, row, column = Appearance(), 0, -1
    for kind, data in binary_records(content):
        if kind == 0:  # BrtRowHdr
            row, column = int.from_bytes(data[:4], "little"), -1
            if data[11] & 0x10:
                found.hidden_rows.append(range(row, row + 1))
        elif kind <= 18:  # a cell; a short one, from 12 on, omits its column
            column = int.from_bytes(data[:4], "little") if kind < 12 else column + 1
            if kind in (3, 11, 14):  # BrtCellError, BrtFmlaError, BrtShortError
                code = data[8 if kind < 12 else 4]
                found.errors[row, column] = error_text_from_code.get(code, "#N/A")
        elif kind == 60 and data[16] & 1:  # BrtColInfo
            first, last = struct.unpack_from("<2I", data)
            found.hidden_columns.append(range(first, last + 1))
        elif kind == 176:  # BrtMergeCell
            top, bottom, left, right = struct.unpack_from("<4I", data)
            found.merged.append(((top, left), (bottom, right)))
    return found


def binary_records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """Each record of an xlsb part starts with its kind and its size, in groups of seven bits."""
    stream = io.BytesIO(content)

    def number() -> int:
        value = 0
        for shift in (0, 7, 14, 21):
            (byte,) = stream.read(1)
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return value

    while stream.tell() < len(content):
        yield number(), stream.read(number())


def of_ods(xml: str) -> dict[str, Appearance]:
    sheets: dict[str, Appearance] = defaultdict(Appearance)
    found, rows, columns = Appearance(), range(0), range(0)
    for tag in _ODS_TAG.finditer(xml) if any(sign in xml for sign in _ODS_SIGNS) else ():
        kind, attributes, is_empty = tag.groups()
        repeated = re.search(r'number-(?:rows|columns)-repeated="(\d+)"', attributes)
        count = int(repeated[1]) if repeated else 1
        is_hidden = 'visibility="collapse"' in attributes or 'visibility="filter"' in attributes
        if kind == "table":
            named = re.search(r'table:name="([^"]*)"', attributes)
            found, rows, columns = sheets[unescape(named[1]) if named else ""], range(0), range(0)
        elif kind == "table-row":
            rows, columns = range(rows.stop, rows.stop + count), range(0)
            if is_hidden:
                found.hidden_rows.append(rows)
        else:
            columns = range(columns.stop, columns.stop + count)
            if is_hidden:
                found.hidden_columns.append(columns)
            if kind != "table-column":
                body = "" if is_empty else xml[tag.end() : xml.find("</table:", tag.end())]
                _add_ods_cell(
                    found, rows[:_MOST_REPEATS], columns[:_MOST_REPEATS], attributes, body
                )
    return sheets


def _add_ods_cell(
    found: Appearance, rows: range, columns: range, attributes: str, body: str
) -> None:
    """The cell repeats over these rows and columns."""
    shown = re.sub(r"<[^>]*>", "", body).strip()
    error, is_formula = _ODS_ERROR.fullmatch(shown), "table:formula" in attributes
    if 'value-type="error"' in attributes or (error and is_formula):
        found.errors |= dict.fromkeys(product(rows, columns), shown if error else "#N/A")
    elif is_formula and "value-type" not in attributes and "<text:p" not in body:
        found.errors |= dict.fromkeys(product(rows, columns), UNCALCULATED)
    elif (clock := re.search(r'time-value="PT\d+H(\d\d)M', attributes)) and re.fullmatch(
        rf"\d+:{clock[1]}", shown
    ):
        found.in_hours += product(rows, columns)
    if (span := re.search(r'rows-spanned="(\d+)"', attributes)) and rows and columns:
        found.merged.append(((rows[0], columns[0]), (rows[0] + int(span[1]) - 1, columns[0])))


def of_xls(content: bytes) -> dict[str, Appearance]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
    except Exception:  # whether the file is sound is for the main library to say
        return {}
    codes = {key: own.format_str or "" for key, own in book.format_map.items()}
    hours = [_HOURS_AND_MINUTES.search(codes.get(xf.format_key, "")) for xf in book.xf_list]
    sheets = {}
    for sheet in book.sheets():
        found = sheets[sheet.name] = Appearance(
            hidden_rows=[range(r, r + 1) for r, own in sheet.rowinfo_map.items() if own.hidden],
            hidden_columns=[range(c, c + 1) for c, own in sheet.colinfo_map.items() if own.hidden],
        )
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    found.errors[row, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
                elif cell.ctype == xlrd.XL_CELL_DATE and hours[cell.xf_index]:
                    found.in_hours.append((row, column))
    return sheets

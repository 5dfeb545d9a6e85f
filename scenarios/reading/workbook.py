"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from html import unescape

from scenarios.errors import InputError
from scenarios.reading.cells import tidy
from scenarios.reading.sheet import MOST_CELLS, MOST_UNPACKED_BYTES, Sheet

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ADDRESS = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_ERROR_CELL = re.compile(rb'<(?:\w+:)?c ([^>]*\bt="e"[^>]*)>.*?<(?:\w+:)?v>([^<]*)<', re.DOTALL)
_BARE_FORMULA = re.compile(rb'<c ((?:(?!t="str")[^>])*)><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def workbook_sheets(content: bytes, file: str) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        errors = _inspect(content, file) if content.startswith(_ZIP) else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = []
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                cells = sheet.to_python(skip_empty_area=False)
                rows = [[tidy(cell) for cell in row] for row in cells]
                _restore(rows, errors.get(about.name, {}))
                merged = {
                    (row, left): rows[top][left]
                    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()
                    if top < len(rows) and left < len(rows[top])
                    for row in range(top + 1, min(bottom + 1, len(rows)))
                }
                hidden = about.visible != SheetVisibleEnum.Visible
                sheets.append(Sheet(file, rows, about.name, hidden=hidden, merged=merged))
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the library is not an Exception
        raise InputError(
            f"{file}: it cannot be opened as a workbook ({error}). "
            "It may be damaged, or locked by a password."
        ) from None
    return sheets


def _inspect(content: bytes, file: str) -> dict[str, dict[tuple[int, int], str]]:
    """Refuses what would unpack beyond the limits, and finds each sheet's error cells.

    The library builds a full grid up to the furthest cell, and reads as a blank both #REF! and
    a formula that no spreadsheet has calculated.
    """
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(item.file_size for item in archive.infolist()) > MOST_UNPACKED_BYTES:
            limit = MOST_UNPACKED_BYTES >> 20
            raise InputError(f"{file}: it unpacks to more than the limit of {limit} MB.")
        errors = {}
        for name, part in _sheet_parts(archive).items():
            xml = archive.read(part)
            addresses = _ADDRESS.findall(xml)
            height = max((int(row) for _, row in addresses), default=0)
            width = max(map(_column, {letters for letters, _ in addresses}), default=0) + 1
            if height * width > MOST_CELLS:
                raise InputError(
                    f"{file}, sheet '{name}': it spans {height:,} rows and {width:,} columns; "
                    f"the limit is {MOST_CELLS:,} cells. Clear the stray cells far from the table."
                )
            marked = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
            marked += [(cell, b"=uncalculated") for cell in _BARE_FORMULA.findall(xml)]
            errors[name] = {
                (int(address[2]) - 1, _column(address[1])): text.decode()
                for attributes, text in marked
                if (address := re.search(rb'\br="([A-Z]+)(\d+)"', attributes))
            }
        return errors


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The archive member of each sheet of an xlsx file."""
    members = set(archive.namelist())
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= members:
        return {}

    def elements(member: str, tag: str) -> list[dict[str, str]]:
        found = re.findall(rf"<(?:\w+:)?{tag} [^>]*>", archive.read(member).decode())
        return [dict(re.findall(r'(\w+)="([^"]*)"', element)) for element in found]

    parts = {
        link.get("Id"): "xl/" + link.get("Target", "").lstrip("/").removeprefix("xl/")
        for link in elements("xl/_rels/workbook.xml.rels", "Relationship")
    }
    return {
        unescape(sheet.get("name", "")): parts[sheet.get("id")]
        for sheet in elements("xl/workbook.xml", "sheet")
        if parts.get(sheet.get("id")) in members
    }


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def _restore(rows: list[list[object]], errors: dict[tuple[int, int], str]) -> None:
    for (row, column), text in errors.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text

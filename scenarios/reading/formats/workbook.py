"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from html import unescape

from scenarios.errors import InputError
from scenarios.reading.cells import tidy
from scenarios.reading.formats.lost_cells import Lost, column_index, in_ods, in_xls, in_xlsx
from scenarios.reading.sheet import MOST_CELLS, MOST_UNPACKED_BYTES, Sheet

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ADDRESS = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def workbook_sheets(content: bytes, file: str) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        errors = _inspect(content, file) if content.startswith(_ZIP) else in_xls(content)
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


def _inspect(content: bytes, file: str) -> dict[str, Lost]:
    """Refuses what would unpack beyond the limits, and finds each sheet's lost cells.

    The library builds a full grid up to the furthest cell.
    """
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(item.file_size for item in archive.infolist()) > MOST_UNPACKED_BYTES:
            limit = MOST_UNPACKED_BYTES >> 20
            raise InputError(f"{file}: it unpacks to more than the limit of {limit} MB.")
        if "content.xml" in archive.namelist():
            return in_ods(archive.read("content.xml").decode())
        sheets = {name: archive.read(part) for name, part in _sheet_parts(archive).items()}
        for name, xml in sheets.items():
            addresses = _ADDRESS.findall(xml)
            height = max((int(row) for _, row in addresses), default=0)
            width = max(map(column_index, {letters for letters, _ in addresses}), default=0) + 1
            if height * width > MOST_CELLS:
                raise InputError(
                    f"{file}, sheet '{name}': it spans {height:,} rows and {width:,} columns; "
                    f"the limit is {MOST_CELLS:,} cells. Clear the stray cells far from the table."
                )
        return in_xlsx(sheets, archive.read("xl/workbook.xml")) if sheets else {}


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


def _restore(rows: list[list[object]], errors: Lost) -> None:
    for (row, column), text in errors.items():
        if (row + 1) * (column + 1) > MOST_CELLS:
            continue
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text

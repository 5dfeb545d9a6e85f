"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from dataclasses import replace
from datetime import time, timedelta
from html import unescape
from typing import Any

from scenarios.errors import InputError
from scenarios.reading.cells import ClockHours, ElapsedHours, tidy
from scenarios.reading.formats import appearance
from scenarios.reading.formats.appearance import Appearance, attributes_of, column_index
from scenarios.reading.sheet import MOST_CELLS, MOST_UNPACKED_BYTES, Sheet, column_letter

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ADDRESS = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_XLSB_SHEET = 156  # the record BrtBundleSh


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def workbook_sheets(content: bytes, file: str) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        looks = _inspect(content, file) if content.startswith(_ZIP) else appearance.of_xls(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = []
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                source, look = (
                    book.get_sheet_by_name(about.name),
                    looks.get(about.name, Appearance()),
                )
                look.merged += source.merged_cell_ranges or ()
                sheet = Sheet(
                    file, [], about.name, hidden=about.visible != SheetVisibleEnum.Visible
                )
                sheets.append(_as_shown(_with_cells(sheet, source), look))
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the library is not an Exception
        raise InputError(
            f"{file}: it cannot be opened as a workbook ({error}). "
            "It may be damaged, or locked by a password."
        ) from None
    return sheets


def _with_cells(sheet: Sheet, source: Any) -> Sheet:
    """A row that the library cannot convert stays blank, and is refused if the sheet is used."""
    refusal = ""
    try:
        rows = source.to_python(skip_empty_area=False)
    except (OverflowError, ValueError):
        rows, remaining = [], source.iter_rows()
        for row in range(source.end[0] + 1):
            try:
                rows.append([""] * source.start[1] + next(remaining))
            except (OverflowError, ValueError):
                rows.append([])
                cause = "a number is too large for its format as a date or a duration."
                refusal = refusal or f"{sheet.place(row)}{cause} Format it as a number."
    return replace(sheet, rows=[[tidy(cell) for cell in row] for row in rows], refusal=refusal)


def _as_shown(sheet: Sheet, look: Appearance) -> Sheet:
    rows = sheet.rows
    for (row, column), text in look.errors.items():
        if (row + 1) * (column + 1) <= MOST_CELLS:
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
    for row, column in look.in_hours:
        cell = sheet.cell(row, column) if row < len(rows) else ""
        if isinstance(cell, time):
            rows[row][column] = ClockHours.fromisoformat(cell.isoformat())
        elif isinstance(cell, timedelta):
            rows[row][column] = ElapsedHours(cell.days, cell.seconds, cell.microseconds)
    merged = {
        (row, left): rows[top][left]
        for (top, left), (bottom, _) in look.merged
        if top < len(rows) and left < len(rows[top])
        for row in range(top + 1, min(bottom + 1, len(rows)))
    }
    numbers = {
        str(r + 1) for own in look.hidden_rows for r in range(len(rows))[own.start : own.stop]
    }
    columns = (c for own in look.hidden_columns for c in range(sheet.width)[own.start : own.stop])
    return replace(
        sheet, merged=merged, hidden_labels=frozenset({*numbers, *map(column_letter, columns)})
    )


def _inspect(content: bytes, file: str) -> dict[str, Appearance]:
    """Refuses what would unpack beyond the limits, and finds each sheet's appearance."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(item.file_size for item in archive.infolist()) > MOST_UNPACKED_BYTES:
            limit = MOST_UNPACKED_BYTES >> 20
            raise InputError(f"{file}: it unpacks to more than the limit of {limit} MB.")
        members = set(archive.namelist())

        def read(member: str) -> bytes:
            return archive.read(member) if member in members else b""

        if "content.xml" in members:
            return appearance.of_ods(read("content.xml").decode())
        links = (read("xl/_rels/workbook.xml.rels") or read("xl/_rels/workbook.bin.rels")).decode()
        parts = {
            link.get("Id"): "xl/" + link.get("Target", "").lstrip("/").removeprefix("xl/")
            for link in attributes_of(links, "Relationship")
        }
        if binary := read("xl/workbook.bin"):
            named = _xlsb_links(binary).items()
            return {name: appearance.of_xlsb(read(parts.get(link, ""))) for name, link in named}
        sheets = {}
        for own in attributes_of(read("xl/workbook.xml").decode(), "sheet"):
            name, xml = unescape(own.get("name", "")), read(parts.get(own.get("id"), ""))
            sheets[name] = appearance.with_addresses(xml)
            _refuse_far_cells(sheets[name], f"{file}, sheet '{name}'")
        styles = read("xl/styles.xml").decode(errors="replace")
        return appearance.of_xlsx(sheets, read("xl/workbook.xml"), styles)


def _refuse_far_cells(xml: bytes, place: str) -> None:
    """The library builds a full grid up to the furthest cell."""
    addresses = _ADDRESS.findall(xml)
    height = max(map(int, {row for _, row in addresses}), default=0)
    width = max(map(column_index, {letters for letters, _ in addresses}), default=0) + 1
    if height * width > MOST_CELLS:
        raise InputError(
            f"{place}: it spans {height:,} rows and {width:,} columns; "
            f"the limit is {MOST_CELLS:,} cells. Clear the stray cells far from the table."
        )


def _xlsb_links(workbook: bytes) -> dict[str, str]:
    """Per sheet name, the id of the link to its part. Each text follows its length."""
    links = {}
    for kind, data in appearance.binary_records(workbook):
        if kind == _XLSB_SHEET:
            end = 12 + 2 * int.from_bytes(data[8:12], "little")
            links[data[end + 4 :].decode("utf-16-le")] = data[12:end].decode("utf-16-le")
    return links

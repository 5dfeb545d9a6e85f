"""Tables that are stacked on one sheet. Blocks that only continue a table are joined to it."""

from dataclasses import replace

from scenarios.reading.cells import is_amount
from scenarios.reading.columns.header_row import (
    Read,
    has_amounts,
    header_reader,
    is_figure,
    roles_in,
)
from scenarios.reading.columns.headers import part_header
from scenarios.reading.options import Reading
from scenarios.reading.sheet import Sheet

_LABELS = ("line", "task", "name", "sequence", "models")
_SUMMED_UP = ("station", "machine", "workers")
_MOST_BLOCKS = 200
_Keys = set[tuple[object, ...]]  # what tells the tasks of a block apart


def split_blocks(sheet: Sheet, reading: Reading) -> list[Sheet]:
    read = header_reader(reading)
    headers = _without_repeats(sheet, _headers(sheet, read), read)
    if not headers or len(headers) > _MOST_BLOCKS:
        return [sheet]
    starts = [_with_titles(sheet, header) for header in headers]
    if not _is_table(sheet, [row for row in sheet.filled_rows if row < starts[0]]):
        starts[0] = 0
    if starts == [0]:
        return [sheet]
    tables: list[Sheet] = []
    for start, header, end in zip(starts, headers, [*starts[1:], len(sheet.rows)]):
        lone = [row for row in range(start, header) if len(sheet.filled(row)) == 1]
        title = str(sheet.cell(lone[-1], sheet.filled(lone[-1])[0])) if lone else ""
        block = replace(sheet.taking(range(start, end)), title=title or sheet.title)
        block = replace(block, header_row=_best_header(block, header - start, read))
        if tables and _continues(tables[-1], block, read):
            tables[-1] = _joined(tables[-1], block)
        else:
            tables.append(block)
    return [sheet.taking(range(starts[0])), *tables] if starts[0] else tables


def _headers(sheet: Sheet, read: Read) -> list[int]:
    """The first row of each header. It has no numbers, and data stand between two of them."""
    found: list[int] = []
    rows, since = sheet.filled_rows, 2
    for index, row in enumerate(rows[:-1]):
        if has_amounts(sheet, row):
            since = 2
        elif len(sheet.filled(row)) > 1:
            is_apart = index > 0 and rows[index - 1] < row - 1
            if (since > 1 or is_apart) and _is_header(
                sheet, rows[index : index + 4], is_apart, read
            ):
                found.append(row)
                since = 0
            else:
                since += 1
    return found


def _without_repeats(sheet: Sheet, headers: list[int], read: Read) -> list[int]:
    """Drops each header that only repeats the last one above further tasks."""
    kept: list[int] = []
    seen: _Keys = set()
    for header, end in zip(headers, [*headers[1:], len(sheet.rows)]):
        filled = sheet.filled(header)
        labels = [c for c in filled if read(str(sheet.cell(header, c))).role in _LABELS]
        own = _keys(sheet, range(header + 1, end), labels or filled[:1])
        if kept and sheet.rows[header] == sheet.rows[kept[-1]] and _are_others(own, seen):
            seen |= own
        else:
            kept.append(header)
            seen = own
    return kept


def _keys(sheet: Sheet, rows: range, labels: list[int]) -> _Keys:
    keys = (tuple(sheet.cell(row, column) for column in labels) for row in rows)
    return {key for key in keys if "" not in key}


def _are_others(new: _Keys, old: _Keys) -> bool:
    return not new or len(new & old) < 0.5 * min(len(new), len(old))


def _is_header(sheet: Sheet, rows: list[int], is_apart: bool, read: Read) -> bool:
    cells = sheet.rows[rows[0]]
    roles = roles_in(cells, read)
    if {"from", "to"} <= roles or cells[:2] == ["setting", "value"]:
        return True
    if len(roles) >= 2 and roles & {"predecessors", "successors"}:
        return True
    data = next((row for row in rows[1:] if has_amounts(sheet, row)), None)
    if data is None:
        return False
    if len(roles) >= 2 and "time" in roles:
        return True
    numbers = [column for column, cell in enumerate(sheet.rows[data]) if is_amount(cell)]
    if not all(sheet.cell(rows[0], column) != "" for column in numbers):
        return False
    if {"part", "quantity"} <= roles_in(cells, part_header):
        return True
    first = read(str(cells[sheet.filled(rows[0])[0]]))
    return is_apart and first.role in _SUMMED_UP


def _best_header(block: Sheet, first: int, read: Read) -> int:
    rows = [r for r in (first, first + 1) if r < len(block.rows) and not has_amounts(block, r)]
    return max(rows, key=lambda row: len(roles_in(block.rows[row], read)))


def _with_titles(sheet: Sheet, header: int) -> int:
    """The row at which a block starts: lone texts above its header are its titles."""
    start = header
    for row in range(header - 1, max(header - 4, -1), -1):
        filled = sheet.filled(row)
        text = str(sheet.cell(row, filled[0])) if filled else ""
        if len(filled) > 1 or has_amounts(sheet, row) or any(mark in text for mark in ";>"):
            break
        start = row if filled else start
    return start


def _is_table(sheet: Sheet, rows: list[int]) -> bool:
    """Whether the rows above the first header are more than titles and a few figures."""
    numeric = [row for row in rows if has_amounts(sheet, row)]
    labelled = sum(is_figure(sheet.rows[row]) for row in numeric)
    return len(numeric) > 2 and labelled < len(numeric) / 3


def _texts(block: Sheet) -> dict[str, int]:
    cells = block.rows[block.header_row or 0]
    return {str(cell).casefold(): column for column, cell in enumerate(cells) if cell != ""}


def _continues(table: Sheet, block: Sheet, read: Read) -> bool:
    """Whether it has the table's headers, and other tasks."""
    ours, theirs = _texts(table), _texts(block)
    shared = [text for text in ours if text in theirs]
    labels = [text for text in shared if read(text).role in _LABELS] or shared[:1]
    roles = {read(text).role for text in shared}
    is_timed = "time" in roles and not roles.isdisjoint(("task", "name"))
    if ours.keys() != theirs.keys() and not (is_timed and len(shared) > len(ours) / 2):
        return False
    old, new = (
        _keys(own, range((own.header_row or 0) + 1, len(own.rows)), [at[text] for text in labels])
        for own, at in ((table, ours), (block, theirs))
    )
    return _are_others(new, old)


def _joined(table: Sheet, block: Sheet) -> Sheet:
    """The block's cells go under the table's headers, whatever their order."""
    header, ours = table.header_row or 0, _texts(table)
    rows = [*table.rows]
    if ours == _texts(block):
        added, merged = block.rows, block.merged
    else:
        new = [column for text, column in _texts(block).items() if text not in ours]
        heads = [table.cell(header, column) for column in range(table.width)]
        rows[header] = heads + [block.cell(block.header_row or 0, column) for column in new]
        source = [_texts(block).get(str(cell).casefold(), block.width) for cell in rows[header]]
        moved = block.taking(range(len(block.rows)), source)
        added, merged = moved.rows, moved.merged
    numbers = [*map(table.number, range(len(rows))), *map(block.number, range(len(added)))]
    return replace(
        table,
        rows=rows + added,
        row_numbers=numbers,
        merged=table.merged | {(len(rows) + r, c): cell for (r, c), cell in merged.items()},
        left_out=table.left_out.difference(numbers),
    )

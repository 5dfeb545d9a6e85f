"""A header over two rows: groups above their columns, split words, or units below."""

from scenarios.reading.cells import is_amount, is_nothing
from scenarios.reading.columns.header_row import (
    STATED,
    Read,
    counts_up,
    find_header,
    has_amounts,
    header_reader,
)
from scenarios.reading.columns.headers import plain_words, read_header
from scenarios.reading.columns.vocabulary import NOT_TASK_TIME, READINGS
from scenarios.reading.options import Reading
from scenarios.reading.sheet import Sheet

_SAMPLE = 20  # rows


def join_header_rows(sheet: Sheet, reading: Reading) -> list[Sheet]:
    read = header_reader(reading)
    header = find_header(sheet, read)
    if header < 0 or sheet.made:
        return [sheet]
    if is_lower_header(sheet, header, header + 1):
        sheet = _joined(sheet, header, read)
        if is_lower_header(sheet, header, header + 1):  # units below both
            sheet = _joined(sheet, header, read)
    elif _is_upper_header(sheet, header - 1, read):
        sheet = _joined(sheet, header - 1, read)
    return [sheet]


def _contents(sheet: Sheet, below: int) -> tuple[set[int], set[int]]:
    """The columns that most of the first data rows fill, and those that they fill with numbers."""
    rows = [
        r for r in range(below + 1, min(below + _SAMPLE, len(sheet.rows))) if has_amounts(sheet, r)
    ]
    cells = {c: [x for r in rows if (x := sheet.cell(r, c)) != ""] for c in range(sheet.width)}
    filled = {c for c, own in cells.items() if own and len(own) >= len(rows) / 3}
    return filled, {c for c in filled if sum(map(is_amount, cells[c])) > len(cells[c]) / 2}


def is_lower_header(sheet: Sheet, header: int, row: int) -> bool:
    if row + 1 >= len(sheet.rows):
        return False
    if has_amounts(sheet, row):
        return _numbers_readings(sheet, header, row)
    texts = {c: str(cell) for c, cell in enumerate(sheet.rows[row]) if not is_nothing(cell)}
    if not texts:
        return False
    if all(text == "%" or (len(text) < 12 and read_header(text).unit) for text in texts.values()):
        return len(texts) > 1 or min(texts) in _contents(sheet, row)[1]
    filled, numeric = _contents(sheet, row)
    known = sum(len(text) > 1 and bool(read_header(text).role) for text in texts.values())
    if not filled or not numeric & texts.keys():
        return known > 1
    starts_blank = min(filled) not in texts
    fills_a_gap = any(sheet.cell(header, column) == "" for column in filled & texts.keys())
    return known > 1 or (starts_blank and (fills_a_gap or known > 0))


def _numbers_readings(sheet: Sheet, header: int, row: int) -> bool:
    """Whether the row has 1, 2, 3 below one header such as `Readings`."""
    if not counts_up(sheet.rows[row]):
        return False
    first, *others = (c for c, cell in enumerate(sheet.rows[row]) if is_amount(cell))
    is_said = not READINGS.isdisjoint(plain_words(str(sheet.cell(header, first))))
    return is_said and all(sheet.cell(header, column) == "" for column in others)


def _is_upper_header(sheet: Sheet, row: int, read: Read) -> bool:
    """Whether it heads a column that has no header, or says what the numbers of some are."""
    if row < 0 or not sheet.filled(row) or has_amounts(sheet, row):
        return False
    filled, numeric = _contents(sheet, row + 1)
    if not filled or sheet.filled(row) == [min(filled)]:
        return False
    if any(str(cell).endswith(":") for cell in sheet.rows[row]):
        return False
    lower = {read(str(cell)).role for cell in sheet.rows[row + 1]}
    for column in filled.intersection(sheet.filled(row)):
        upper, own = str(sheet.cell(row, column)), str(sheet.cell(row + 1, column))
        both = read_header(f"{upper} {own}")
        if not own or (both.role != read_header(own).role and both.role and both.role not in lower):
            return len(sheet.filled(row)) > 1 or both.rank > 1 or read(upper).rank > 1
        is_timed = column in numeric and read(upper).role == "time" and read(upper).rank > 1
        if is_timed and ("time" not in lower or read(upper).unit):
            return True
        if column in numeric and read_header(own).role == "time" != both.role:
            return len(sheet.filled(row)) > 1  # Setup, above time
    return False


def _joined(sheet: Sheet, top: int, read: Read) -> Sheet:
    _, numeric = _contents(sheet, top + 1)
    texts: list[object] = []
    group = ""
    for column in range(max(len(sheet.rows[top]), len(sheet.rows[top + 1]))):
        upper, lower = (str(sheet.cell(row, column)) for row in (top, top + 1))
        lower = "" if is_nothing(lower) else lower
        is_under = not upper and lower and (column in numeric or read_header(group).role != "time")
        group = upper or (group if is_under else "")
        texts.append(_text(group, lower, bool(upper), read))
    rest = sheet.taking([row for row in range(len(sheet.rows)) if row != top + 1])
    rows = [*rest.rows[:top], texts, *rest.rows[top + 1 :]]
    step = f"a header over {sheet.row_name(top)} and {sheet.row_name(top + 1)}"
    return rest.after(step, rows=rows, header_row=top, left_out=sheet.left_out)


def _text(upper: str, lower: str, is_own: bool, read: Read) -> str:
    """A column's header from both rows' texts, or from the one that names a role alone."""
    both = f"{upper} {lower}".strip()
    if not upper or not lower or upper == lower:
        return upper or lower
    for text in (both, lower):
        if read(text).rank == STATED:
            return text
    alone = read_header(lower)
    if alone.role and not is_own and alone.role != "time" and not alone.unit:
        return lower
    if read_header(both).role or (NOT_TASK_TIME | READINGS).intersection(plain_words(upper)):
        return both
    return lower if alone.role else both

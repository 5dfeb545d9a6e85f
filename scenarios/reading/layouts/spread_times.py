"""Times that stand under their task's station or side. They are gathered into one column."""

import re
from contextlib import suppress

from scenarios.reading.cells import is_amount, is_nothing
from scenarios.reading.columns.header_row import find_header, has_amounts, header_reader
from scenarios.reading.columns.headers import SIDE, plain_words, read_header
from scenarios.reading.columns.layout import is_total_label
from scenarios.reading.columns.sides import sides_in
from scenarios.reading.columns.vocabulary import SIDE_MARKS, STATION
from scenarios.reading.options import Reading
from scenarios.reading.sheet import WIDEST, Sheet

_STATION = STATION | {"ws", "st", "stn"}


def gather_times(sheet: Sheet, reading: Reading) -> list[Sheet]:
    header = find_header(sheet, header_reader(reading))
    if header < 0 or sheet.made or reading.models or "time" in reading.column:
        return [sheet]
    heads = {c: read_header(str(sheet.cell(header, c))) for c in sheet.filled(header)[1:WIDEST]}
    if any(own.role == "time" and own.rank > 1 for own in heads.values()):
        return [sheet]
    rows = [row for row in sheet.filled_rows if row > header and _is_task(sheet, header, row)]
    columns = [
        column
        for column, own in heads.items()
        if own.role in ("", "time", "station")
        and own.suspect in ("", SIDE)
        and _holds_amounts(sheet, rows, column)
    ]
    timed = {row: [c for c in columns if _is_time(sheet.cell(row, c))] for row in rows}
    under = {row: own[0] for row, own in timed.items() if own}
    if any(len(own) > 1 for own in timed.values()) or len(under) < 0.7 * len(rows):
        return [sheet]
    used = sorted({*under.values()})
    texts = [heads[column].text for column in used]
    kind = _kind_on_sides(texts, reading) or _kind(texts, [*under.values()])
    units = {heads[column].unit for column in used} - {""}
    are_marks = all(str(sheet.cell(row, column)) == "1" for row, column in under.items())
    if not kind or are_marks or len(units) > 1:
        return [sheet]
    labels: dict[int, object] = {c: heads[c].text for c in used}
    if kind == "station":
        labels = dict(zip(used, _stations([heads[c].text for c in used])))
    kept = [column for column in range(sheet.width) if column not in columns]
    table = sheet.taking(range(len(sheet.rows)), kept)
    added: dict[int, list[object]] = {r: [sheet.cell(r, c), labels[c]] for r, c in under.items()}
    added[header] = [f"time [{units.pop()}]" if units else "time", kind]
    span = f"{sheet.letter(used[0])}-{sheet.letter(used[-1])}"
    return [
        table.after(
            f"each time under its {kind}, in {span}",
            rows=[[*cells, *added.get(row, ("", ""))] for row, cells in enumerate(table.rows)],
            letters=[*table.letters, "", ""],
            header_row=header,
            origins={(r, len(kept)): sheet.place(r, heads[c].text) for r, c in under.items()},
        )
    ]


def _is_task(sheet: Sheet, header: int, row: int) -> bool:
    is_labelled = sheet.cell(row, sheet.filled(header)[0]) != ""
    return is_labelled and has_amounts(sheet, row) and not any(map(is_total_label, sheet.rows[row]))


def _holds_amounts(sheet: Sheet, rows: list[int], column: int) -> bool:
    cells = [cell for row in rows if not is_nothing(cell := sheet.cell(row, column))]
    return sum(map(is_amount, cells)) > len(cells) / 2


def _is_time(cell: object) -> bool:
    return not is_nothing(cell) and str(cell) != "0"


def _kind_on_sides(texts: list[str], reading: Reading) -> str:
    """Whether the headers are the line's own sides, or stations such as 1L and 1R."""
    names = _stations(texts)
    for sides in reading.all_sides if len(texts) > 1 else ():
        with suppress(ValueError):
            if {sides_in(text, sides) for text in texts} != {()}:
                return "side"
        if all(sides.split(name)[1] for name in names):
            return "station"
    return ""


def _kind(texts: list[str], columns: list[int]) -> str:
    """Whether the headers are sides or stations. Named stations show by the tasks' order."""
    if len(texts) < 2:
        return ""
    if all(read_header(text).suspect == SIDE or text.lower() in SIDE_MARKS for text in texts):
        return "side"
    is_said = all(_STATION.intersection(plain_words(re.sub(r"\d", " ", text))) for text in texts)
    is_said |= all(re.fullmatch(r"\d+[ -]?[LR]", name) for name in _stations(texts))
    return "station" if is_said or (len(texts) > 2 and columns == sorted(columns)) else ""


def _stations(texts: list[str]) -> list[str]:
    """The headers without their unit. Where two are the same, the stations are numbered."""
    names = [re.sub(r"\s*[(\[].*", "", text) if read_header(text).unit else text for text in texts]
    is_distinct = len({name.casefold() for name in names if name}) == len(names)
    return names if is_distinct else [str(number) for number in range(1, len(names) + 1)]

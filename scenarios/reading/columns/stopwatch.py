"""Finds the columns of a time study: the readings, and the factors that make a standard time."""

import re
from dataclasses import replace
from itertools import takewhile

from scenarios.errors import InputError
from scenarios.line.columns import AS_GIVEN, FACTOR_COLUMNS, OBSERVED, READING
from scenarios.reading.cells import UNCALCULATED
from scenarios.reading.columns import times
from scenarios.reading.columns import vocabulary as known
from scenarios.reading.columns.headers import Header, plain_words
from scenarios.reading.columns.layout import Layout

_FEWEST_WITHOUT_A_WORD = 3  # of columns headed T1, T2 or 1, 2


def stated_readings(layout: Layout, text: str) -> list[int]:
    """The columns of a range such as C:L or a list such as C,D,F, by letters or by headers."""
    if layout.named(text):
        return [layout.column_named(text)]
    columns: list[int] = []
    for piece in filter(None, map(str.strip, re.split("[,;]", text))):
        ends = (
            [piece]
            if layout.named(piece)
            else re.split(r"\s*(?::|\.\.|[-–])\s*", piece, maxsplit=1)
        )
        found = [layout.column_named(end) for end in ends]
        columns += range(min(found), max(found) + 1)
    for role, column in layout.columns.items():
        if column in columns:
            header = layout.headers[column].text
            raise InputError(f"column: '{header}' cannot be both a reading and the {role}.")
    for column in columns:
        if role := factor_of(layout.headers[column]):
            raise InputError(
                f"{layout.sheet}: readings={text} includes '{layout.headers[column].text}' "
                f"({layout.sheet.letter(column)}), which is a {role} column. Leave it out."
            )
    return list(dict.fromkeys(columns))


def find_readings(layout: Layout) -> None:
    """Takes numbered columns for readings, unless a column beside them holds the time."""
    free = layout.free("", "time")
    numbered = sorted(c for c in free if times.is_numbered(layout.headers[c].text))
    columns = [c for c in numbered if not layout.headers[c].stands_in] or _under_one_header(layout)
    columns = [c for c in columns if layout.share_of_amounts(c) > 0.5 or not layout.values(c, 1)]
    filled = [column for column in columns if layout.values(column, 1)]
    if len(filled) < 2 or layout.time_columns or times.has_a_result(layout, columns):
        return
    if not says_readings(layout.headers[columns[0]]):
        if len(filled) < _FEWEST_WITHOUT_A_WORD or not _head_a_study(layout):
            return
        layout.guessed.append("readings")
    layout.readings = columns


def says_readings(header: Header) -> bool:
    return not known.READINGS.isdisjoint(plain_words(re.sub(r"\d+", " ", header.text)))


def _head_a_study(layout: Layout) -> bool:
    """Whether the other headers are those of a task table, and not of a matrix of workers."""
    return any(h.role in ("task", "name") or factor_of(h) for h in layout.headers)


def _under_one_header(layout: Layout) -> list[int]:
    """A column headed `Readings`, and those without a header to its right."""
    for first in (c for c in layout.free("") if says_readings(layout.headers[c])):
        later = range(first + 1, len(layout.headers))
        if more := list(takewhile(lambda column: layout.headers[column].stands_in, later)):
            return [first, *more]
    return []


def factor_of(header: Header) -> str:
    """The factor that a header mentions, if it is not about a time."""
    words = set(plain_words(header.text))
    if header.text.endswith(AS_GIVEN) or header.role or header.unit:
        return ""
    return next((role for role, own in known.FACTORS.items() if words & own), "")


def factor_columns(layout: Layout, role: str) -> list[int]:
    """The filled columns whose header says this factor, and nothing else."""
    plain = known.FACTORS[role] | known.AROUND_FACTORS
    return [
        column
        for column in layout.free("")
        if factor_of(header := layout.headers[column]) == role
        and plain.issuperset(plain_words(header.text))
        and layout.values(column, 1)
    ]


def take_exported_study(layout: Layout) -> None:
    """In an export the times are standard ones, and the study stands beside them."""
    texts = [header.text.partition(" [")[0] for header in layout.headers]
    if not {"line", "task", "predecessors", OBSERVED, *FACTOR_COLUMNS} <= set(texts):
        return
    layout.columns |= {role: texts.index(role) for role in (OBSERVED, *FACTOR_COLUMNS)}
    layout.readings = [c for c, text in enumerate(texts) if re.fullmatch(rf"{READING}\d+", text)]
    # A program that saves a workbook without calculating it drops the formulas' values.
    derived = {c for c, text in enumerate(texts) if text in ("time", "time_sd", OBSERVED)}
    rows = [
        ["" if cell == UNCALCULATED and c in derived else cell for c, cell in enumerate(cells)]
        for cells in layout.sheet.rows
    ]
    layout.sheet = replace(layout.sheet, rows=rows)

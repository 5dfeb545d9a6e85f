"""Which columns could hold the task times, and which of them cannot."""

import re
from dataclasses import replace
from itertools import pairwise

from scenarios.numbers import UNIT_OF_WORD
from scenarios.reading.cells import is_amount
from scenarios.reading.columns import vocabulary as known
from scenarios.reading.columns.headers import plain_words, read_header
from scenarios.reading.columns.layout import Layout
from scenarios.reading.sheet import SAMPLE, WIDEST

_STANDARD = known.STANDARD | {"sam", "smv", "vorgabezeit"}


def is_constant(layout: Layout, column: int) -> bool:
    cells = layout.values(column, SAMPLE)
    return len(cells) > 2 and len({*cells}) == 1


def by_content(layout: Layout, least: float = 0.6) -> list[int]:
    """The unused columns of numbers whose header and cells do not rule out times.

    `least` is the share of the rows that such a column must fill.
    """
    rows = [row for row in layout.body[:SAMPLE] if any(map(is_amount, layout.sheet.rows[row]))]

    def holds_times(column: int) -> bool:
        header, cells = layout.headers[column], layout.values(column, SAMPLE)
        is_other = header.suspect or "takt" in header.text.lower()
        is_other = is_other or (header.role and len(plain_words(header.text)[0]) > 1)  # From, To
        is_numeric = sum(map(is_amount, cells)) > max(least * len(rows), len(cells) / 2)
        return is_numeric and not is_other and not _identifies(header.text, cells)

    return [column for column in layout.free("", "from", "to")[:WIDEST] if holds_times(column)]


def _identifies(header: str, cells: list[object]) -> bool:
    """Whether these numbers count the rows, or are those of an order, a lot or the like."""
    words = plain_words(header)
    if not known.REFERENCES.isdisjoint(words):
        names_a_model = words[-1].isdigit() or len(words[-1]) == 1
        if not (names_a_model or read_header(header).unit or {"of", "per"} & {*words}):
            return True
    if len(cells) < 3 or not all(re.fullmatch("[0-9]{1,18}", str(cell)) for cell in cells):
        return False
    numbers = [int(str(cell)) for cell in cells]
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    return (steps == {1} and numbers[0] == 1) or (steps <= {0, 1} and numbers[0] >= 1000)


def model_columns(layout: Layout, columns: list[int]) -> list[int]:
    """The columns that may each hold a model's times.

    There are none if they are readings, kinds of time, or hidden.
    """
    columns = [c for c in columns if not _with_words(layout, [c], known.MEAN)]
    others = _with_words(layout, columns, known.READINGS - known.CYCLE | known.KINDS_OF_TIME)
    cycles = _with_words(layout, columns, known.CYCLE)
    others += [column for column in cycles if is_numbered(layout.headers[column].text)]
    is_hidden = any(map(layout.sheet.hides_column, columns))
    return [] if is_hidden or 2 * len(others) >= len(columns) else columns


def is_numbered(text: str) -> bool:
    """Whether a header is that of a numbered reading, such as `Reading 2`, `Time 2` or `T2`."""
    words = set(plain_words(re.sub(r"[(\[].*[)\]]|\d+(st|nd|rd|th)?", " ", text)))
    if not words.isdisjoint(known.READINGS):
        words -= UNIT_OF_WORD.keys()
    return any(map(str.isdigit, text)) and words <= known.READINGS | known.TIME | {"t", "r", "no"}


def _with_words(layout: Layout, columns: list[int], words: frozenset[str]) -> list[int]:
    return [c for c in columns if not words.isdisjoint(plain_words(layout.headers[c].text))]


def likeliest(layout: Layout, columns: list[int]) -> list[int]:
    """Narrows down candidates for the time: to those that vary, or to the one headed "cycle"."""
    columns = [column for column in columns if not is_constant(layout, column)] or columns
    varying = [column for column in columns if len({*layout.values(column, SAMPLE)}) > 1]
    cycles = _with_words(layout, varying, known.CYCLE)
    return cycles if len(cycles) == 1 else columns


def has_a_result(layout: Layout, readings: list[int]) -> bool:
    """Whether a column beside these readings holds a time, such as their mean."""
    named = [c for c in layout.free("time") if c not in readings and layout.share_of_amounts(c)]
    others = [column for column in by_content(layout) if column not in readings]
    cycles = named + _with_words(layout, others, known.CYCLE)
    return bool(
        any(layout.headers[column].rank for column in named)
        or _with_words(layout, others, known.MEAN | _STANDARD)
        or not all(is_constant(layout, column) for column in cycles)
    )


def rule_out_weaker(layout: Layout) -> None:
    """Takes the time's role from readings beside their result, and from a constant beside a time.

    A header that says only "time" keeps its role.
    """
    named = layout.free("time")
    if not named or layout.headers[named[0]].rank < 2:
        columns = named + by_content(layout)
        readings = [column for column in columns if is_numbered(layout.headers[column].text)]
        rest = [column for column in columns if column not in readings]
        means = _with_words(layout, rest, known.MEAN)
        standards = _with_words(layout, rest, _STANDARD)
        if len(readings) > 1 and (standards or means):
            _give(layout, readings, "")
            _give(layout, standards or means, "time")
        elif any(
            not is_constant(layout, c) for c in named + _with_words(layout, rest, known.CYCLE)
        ):
            _give(layout, [column for column in named if is_constant(layout, column)], "")


def _give(layout: Layout, columns: list[int], role: str) -> None:
    for column in columns:
        layout.headers[column] = replace(layout.headers[column], role=role, rank=1 if role else 0)

"""Rows that only add up others, and have no label that says so."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate

from scenarios.errors import InputError
from scenarios.reading.columns.layout import is_total_label
from scenarios.reading.rows.survey import WORDS, Survey, shape
from scenarios.words import ranges

_FEWEST_FOR_A_PLAIN_ROW = 4  # among fewer parts, one is too often the sum of the others by chance


def is_sum(survey: Survey, row: int, parts: Sequence[int]) -> bool:
    own = survey.amount(row)
    return bool(own) and len(parts) > 1 and _equal(own or 0, _total(survey, parts))


def _total(survey: Survey, rows: Sequence[int]) -> float:
    return sum(survey.amount(row) or 0 for row in rows)


def _equal(own: float, total: float) -> bool:
    """Whether they agree to 0.5%, since a total and its parts may be rounded differently."""
    return abs(own - total) <= own / 200


def sum_rows(survey: Survey, rows: list[int]) -> tuple[set[int], set[int]]:
    """The sums among these rows, and those of them that could also be tasks."""
    parents = _outline_parents(survey, rows)
    rows = [row for row in rows if row not in parents and survey.is_timed(row)]
    suspects = {r for r in rows if _stands_out(survey, r) and not survey.is_in_precedence(r)}
    plain = [row for row in rows if row not in suspects]
    sums, unsure = set(parents), set()
    runs = _runs(survey, plain) if suspects else {}
    so_far = [0, *accumulate(survey.amount(row) or 0 for row in plain if suspects)]
    for row in suspects:
        is_plain = _has_no_own_label(survey, row)
        fewest = (
            2 if is_plain else _FEWEST_FOR_A_PLAIN_ROW + (2 if str(survey.label(row)) == "0" else 0)
        )
        is_whole = len(plain) >= fewest and _equal(survey.amount(row) or -1, so_far[-1])
        is_whole = is_whole and (is_plain or not plain[0] < row < plain[-1])
        above = bisect(plain, row)  # figures may follow a total
        if is_plain and above >= fewest and _equal(survey.amount(row) or -1, so_far[above]):
            is_whole = True
        beside = (runs.get(row + step, ()) for step in (-1, 1, -2, 2))
        is_section = is_plain or shape(survey.label(row)) == WORDS
        if is_whole or (
            is_section and any(len(x) >= fewest and is_sum(survey, row, x) for x in beside)
        ):
            sums.add(row)
            unsure |= set() if is_plain else {row}
    rest = [row for row in rows if row not in sums]
    if survey.has_wordy_labels and len(rest) > _FEWEST_FOR_A_PLAIN_ROW:
        for row, others in ((rest[0], rest[1:]), (rest[-1], rest[:-1])):
            if _outweighs(survey, row, others) and not survey.is_in_precedence(row):
                if not any(map(survey.is_in_precedence, others)):
                    raise _sum_or_task(survey, row, others)
                sums.add(row)
                unsure.add(row)
    return sums, unsure


def _outweighs(survey: Survey, row: int, others: list[int]) -> bool:
    return (survey.amount(row) or 0) > _total(survey, others[:3]) and is_sum(survey, row, others)


def _stands_out(survey: Survey, row: int) -> bool:
    """Whether a row looks unlike the tasks. One with an id like theirs never does."""
    if survey.has_links(row):
        return False
    if survey.is_odd(row) or is_total_label(survey.layout.cell(row, "name")):
        return True
    if not survey.has_wordy_labels:
        return False
    is_bare = len(survey.cells(row)) <= 1 + len(survey.time_columns)
    return survey.is_prose(row) or (is_bare and survey.is_thin(row))


def _has_no_own_label(survey: Survey, row: int) -> bool:
    """Whether it could hardly be a task: it has no id, or a heading in place of one."""
    label = survey.label(row)
    if label == "" and survey.label_column is not None:
        return True
    is_heading = shape(label) == WORDS and (
        survey.has_uniform_ids if survey.is_odd(row) else str(label).isupper()
    )
    is_full = survey.usual_columns and not survey.is_thin(row)
    return (is_heading and not is_full) or is_total_label(survey.layout.cell(row, "name"))


def _runs(survey: Survey, plain: list[int]) -> dict[int, list[int]]:
    """The unbroken runs of task rows, each under its first row and under its last."""
    runs: list[list[int]] = []
    for row in plain:
        if runs and all(survey.only_lists_links(r) for r in range(runs[-1][-1] + 1, row)):
            runs[-1].append(row)
        else:
            runs.append([row])
    return {end: run for run in runs for end in (run[0], run[-1])}


def _outline_parents(survey: Survey, rows: list[int]) -> set[int]:
    """The rows that sum up their sub-items, as 2 does for 2.1 and 2.2."""
    children = defaultdict(list)
    for row in rows:
        parent, dot, _ = str(survey.label(row)).rpartition(".")
        if dot:
            children[parent].append(row)
    if not children:
        return set()
    return {row for row in rows if is_sum(survey, row, children.get(str(survey.label(row)), ()))}


def _sum_or_task(survey: Survey, row: int, others: list[int]) -> InputError:
    sheet = survey.sheet
    cure = "If it is their total, take it out."
    if not sheet.turned:
        without, every = (
            ranges(map(sheet.number, own)).replace(" ", "") for own in (others, [row, *others])
        )
        cure = f"If it is their total, add --rows {without}; if it is a task, --rows {every}."
    return InputError(f"{sheet.place(row)}its time is the sum of all the others. {cure}")

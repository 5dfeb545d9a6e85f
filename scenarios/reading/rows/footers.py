"""The figures, notes and signatures below a table, and summaries that carry a label."""

from scenarios.numbers import UNIT_OF_WORD
from scenarios.reading.columns.header_row import is_figure
from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.layout import is_total_label
from scenarios.reading.columns.vocabulary import (
    FIGURE_WORDS,
    FILLER,
    NUMBER,
    SUMMARY_WORDS,
    TIME,
    TOTAL_WORDS,
)
from scenarios.reading.rows.sums import is_sum
from scenarios.reading.rows.survey import WORDS, Survey, shape

_ONLY_IN_FIGURES = {*FIGURE_WORDS, *TIME, *NUMBER, *FILLER, *UNIT_OF_WORD, "line", "per", "content"}


def is_summary(survey: Survey, row: int) -> bool:
    """Whether a label says that it is a total, an average or the like."""
    return _is_labelled(survey, row) and not survey.is_referred_to(row)


def _is_labelled(survey: Survey, row: int) -> bool:
    layout, label = survey.layout, survey.label(row)
    if str(label).isdigit() and survey.label_column == 0:
        return False
    if is_total_label(label) or (label == "" and any(map(is_total_label, survey.cells(row)))):
        return True
    if layout.is_total(row) and survey.cells(row)[0] != layout.cell(row, "name"):
        return True
    if survey.has_links(row):
        return False
    if survey.has_wordy_labels and label != "":
        return False
    text = label if label != "" else next(iter(survey.cells(row)), "")
    if not isinstance(text, str) or (survey.label_column is not None and not survey.is_odd(row)):
        return False
    words = plain_words(text)
    is_total = not TOTAL_WORDS.isdisjoint(words[:1])
    return (
        len(words) <= 4
        and not SUMMARY_WORDS.isdisjoint(words)
        and (is_total or not text[-1].isdigit())
    )


def footer_rows(survey: Survey, rows: list[int], totals: set[int]) -> tuple[set[int], set[int]]:
    """The footer rows, and those of them that could be tasks but for their place."""
    totals = totals | _section_totals(survey, rows, totals)
    start = _end_of_table(survey, rows, totals)
    tail = [row for row in rows[start:] if row not in totals]
    labelled = {row for row in tail if _is_figure(survey, row)}
    footers, unsure = set(totals), set()
    for row in tail:
        is_unlike = survey.is_odd(row) or survey.is_thin(row)
        if row in labelled or not survey.is_timed(row):
            footers.add(row)
            if not is_unlike and survey.usual_columns:
                unsure.add(row)
        elif survey.is_odd(row) or labelled or (is_unlike and not totals.isdisjoint(rows[start:])):
            footers.add(row)
            if len(survey.cells(row)) > 1:
                unsure.add(row)
    return footers | _unused_numbers(survey, [row for row in rows if row not in footers]), unsure


def _is_figure(survey: Survey, row: int) -> bool:
    """Whether the row gives a figure about the line: `Cycle time` does, `Cycle test` does not."""
    if survey.is_odd(row):
        return is_figure(survey.cells(row))
    if str(survey.label(row)).endswith((":", "=")):
        return True
    if survey.usual_columns and not survey.is_thin(row):
        return False
    words = set(plain_words(str(survey.label(row))))
    return not words.isdisjoint(FIGURE_WORDS) and words <= _ONLY_IN_FIGURES


def _section_totals(survey: Survey, rows: list[int], totals: set[int]) -> set[int]:
    """The rows such as `Total front` whose time is the sum of the rows above."""
    found: set[int] = set()
    if survey.has_wordy_labels:
        section: list[int] = []
        every: list[int] = []
        for row in rows:
            is_worded = not TOTAL_WORDS.isdisjoint(plain_words(str(survey.label(row))))
            if row in totals or (
                is_worded and any(is_sum(survey, row, x) for x in (section, every))
            ):
                found.add(row)
                section = []
            else:
                section.append(row)
                every.append(row)
    return found


def _end_of_table(survey: Survey, rows: list[int], totals: set[int]) -> int:
    """The index of the first break, by a blank row or a total, that no sure task follows."""
    end = len(rows)
    for index in range(len(rows) - 1, 0, -1):
        row, above = rows[index], rows[index - 1]
        if row in totals:
            if _closes_a_section(survey, rows, index, totals):
                return index
        elif _is_sure(survey, row):
            break
        is_apart = any(not survey.has_links(r) for r in range(above + 1, row))
        is_figure = _is_figure(survey, row) and (
            survey.is_odd(row) or (_says_summary(survey, row) and end == index + 1)
        )
        is_first = len(totals) >= index and totals.issuperset(rows[:index])
        if (is_apart or row in totals or above in totals or is_figure) and not is_first:
            if _is_section(survey, [r for r in rows[index:end] if r not in totals]):
                break
            end = index
    return end


def _says_summary(survey: Survey, row: int) -> bool:
    return not SUMMARY_WORDS.isdisjoint(plain_words(str(survey.label(row))))


def _closes_a_section(survey: Survey, rows: list[int], index: int, totals: set[int]) -> bool:
    start = next((i + 1 for i in range(index - 1, -1, -1) if rows[i] in totals), 0)
    every = [row for row in rows[:index] if row not in totals]
    return start < index and any(is_sum(survey, rows[index], x) for x in (rows[start:index], every))


def _is_section(survey: Survey, run: list[int]) -> bool:
    """Whether these rows are more tasks by their looks, though no id or precedence says so."""
    alike = [
        r for r in run if survey.is_timed(r) and not survey.is_odd(r) and not survey.is_thin(r)
    ]
    labelled = sum(_is_figure(survey, row) for row in alike)
    return bool(alike) and 2 * labelled < len(alike)


def _is_sure(survey: Survey, row: int) -> bool:
    label = survey.label(row)
    is_code = label != "" and shape(label) != WORDS and not survey.has_wordy_labels
    is_code = is_code and (survey.is_timed(row) or not survey.repeats_an_id(row))
    if is_code and (not survey.is_odd(row) or (survey.is_timed(row) and " " not in str(label))):
        return True
    if survey.is_timed(row) and survey.usual_columns and label != "" and not survey.is_thin(row):
        return not _is_figure(survey, row) or survey.is_in_precedence(row)
    return survey.is_in_precedence(row)


def _unused_numbers(survey: Survey, rows: list[int]) -> set[int]:
    """A form's last rows, which were numbered and never filled in."""
    bare = set()
    for row in reversed(rows):
        cells = [cell for cell in survey.cells(row) if str(cell) != "0"]
        if cells != [survey.label(row)] or survey.is_timed(row) or survey.is_referred_to(row):
            break
        bare.add(row)
    return bare if len(bare) > 1 and not survey.has_wordy_labels else set()

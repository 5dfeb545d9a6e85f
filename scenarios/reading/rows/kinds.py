"""Tells a table's task rows from its headings, totals and footers.

A row that takes part in the precedence is always a task. So is every row with a time, if the user
has stated the rows. `sums` and `footers` judge the others.
"""

from collections import defaultdict
from dataclasses import dataclass, field

from scenarios.reading.cells import is_amount
from scenarios.reading.columns.layout import Layout
from scenarios.reading.rows.footers import footer_rows, is_summary
from scenarios.reading.rows.sums import sum_rows
from scenarios.reading.rows.survey import WORDS, Survey, shape
from scenarios.reading.sheet import Sheet
from scenarios.words import listed


@dataclass
class SortedRows:
    tasks: list[int] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)
    # Per task, the rows below it that only list more links.
    continued: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    doubtful: list[int] = field(default_factory=list)  # skipped, though they have a time

    def doubt(self, sheet: Sheet) -> str:
        """A warning, or nothing."""
        which = listed(map(sheet.row_name, self.doubtful))
        return which and f"{which}: skipped as a sum or a footer. To take it in, state all --rows."


def sort_rows(layout: Layout) -> SortedRows:
    survey, found = Survey(layout), SortedRows()
    last = -2
    for row in layout.rows:
        is_list = found.tasks and survey.only_lists_links(row)
        if is_list and (survey.names_tasks(row) or (last == row - 1 and not survey.is_prose(row))):
            found.continued[found.tasks[-1]].append(row)
        elif survey.is_timed(row) or _lacks_its_time(survey, row):
            found.tasks.append(row)
        else:
            continue
        last = row
    gone: set[int] = set()
    if not layout.sheet.stated:
        gone = {row for row in found.tasks if is_summary(survey, row)}
        sums, unsure = sum_rows(survey, [row for row in found.tasks if row not in gone])
        gone |= sums
        footers, unlabelled = footer_rows(survey, found.tasks, gone)
        gone |= footers | _form_below(survey, [row for row in found.tasks if row not in gone])
        found.doubtful = sorted(unsure | unlabelled)
    found.tasks = [row for row in found.tasks if row not in gone]
    kept = {*found.tasks, *(row for rows in found.continued.values() for row in rows)}
    found.skipped = [row for row in layout.rows if row not in kept]
    return found


def _form_below(survey: Survey, rows: list[int]) -> set[int]:
    """The rows of another form: past the last time and a blank row, and unlike the tasks."""
    last = next((row for row in reversed(rows) if survey.is_timed(row)), len(survey.sheet.rows))
    below = range(last + 1, len(survey.sheet.rows))
    gap = next((row for row in below if not survey.sheet.filled(row)), below.stop)
    return {r for r in rows if r > gap and survey.is_thin(r) and not survey.is_in_precedence(r)}


def _lacks_its_time(survey: Survey, row: int) -> bool:
    """Whether a row without a time looks like a task, and not like a heading or a note."""
    label = survey.label(row)
    if survey.is_header(row) or str(survey.sheet.cell(row, 0)).startswith("# "):
        return False
    if survey.names_tasks(row) or survey.is_referred_to(row):
        return True
    if label == "":
        cells = survey.cells(row)
        if survey.label_column is not None and all(map(is_amount, cells)):
            return False  # a form's unused row, with its formulas
        return not survey.is_thin(row) and len(cells) > 1 and not survey.is_prose(row)
    if survey.is_odd(row):
        is_code = shape(label) != WORDS and not survey.is_prose(row)
        return is_code and len(survey.cells(row)) > 1 and not survey.is_thin(row)
    return not (survey.has_wordy_labels and (survey.is_thin(row) or survey.is_prose(row)))

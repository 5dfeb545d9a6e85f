"""The way from today's line to the board's, in the report's own words and tables."""

from collections.abc import Iterator
from typing import Any

from kitline._board.downloads import board_findings
from kitline._board.opened import Opened
from kitline._board.playing import as_today
from kitline._board.views.results import table_of
from reports.formats import cycle_text
from reports.results.findings import LineFindings
from reports.tables.changes import change_tables
from reports.words.change_answers import change_headline, what_must_change
from reports.words.phrases import WARN, Answer, about, buffer_step
from scenarios.words import counted

Json = dict[str, Any]


def changes_in_short(board: Opened, found: LineFindings) -> Json | None:
    """None on a line that has no plan of today."""
    if not (order := found.order):
        return None
    return {
        "headline": change_headline([found]),
        "any": order.changes_anything,
        "settings": list(_brought(board, found)),
        "cautions": [
            f"The table says that task {task} stays at {order.origin[task].name}."
            for task in order.moved
            if found.line.task[task].fixed
        ],
    }


def _brought(board: Opened, found: LineFindings) -> Iterator[str]:
    """What the floor must change beside the tasks, since it came with the plan."""
    if not board.draft.brought:
        return
    line, new = found.line, found.line.settings
    today = next(own for own in as_today(board).scenario.lines if own.name == line.name)
    if line.cycle_time != today.cycle_time:
        now, was = (cycle_text(own.cycle_time, line.unit) for own in (line, today))
        yield f"Run the line at {now}, in place of {was}."
    if new.buffer is not None and new.buffer != today.settings.buffer:
        yield f"{buffer_step(new.buffer)}."
    if new.safety_kits != today.settings.safety_kits:
        yield f"Keep {counted(new.safety_kits, 'safety kit')} in each rack."


def work_order_view(board: Opened) -> Json:
    found = board_findings(board)
    answers: list[Json] = [vars(answer) | {"steps": []} for answer in what_must_change(found)]
    told = [about(found, own, text) for own in found.lines for text in _brought(board, own)]
    if answers and told:
        beside = Answer("And beside the tasks?", told[0].rstrip("."), tuple(told[1:]), WARN)
        answers.append(vars(beside))
    return {
        "answers": answers,
        "tables": [table_of(table) for table in change_tables(found)],
    }

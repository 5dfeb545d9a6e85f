"""The way from today's line to the board's, in the report's own words and tables."""

from typing import Any

from kitline._board.downloads import board_findings
from kitline._board.opened import Opened
from kitline._board.views.results import table_of
from reports.results.findings import LineFindings
from reports.tables.changes import change_tables
from reports.words.change_answers import change_headline, what_must_change

Json = dict[str, Any]


def changes_in_short(found: LineFindings) -> Json | None:
    """None on a line that has no plan of today."""
    if not (order := found.order):
        return None
    return {
        "headline": change_headline([found]),
        "any": order.changes_anything,
        "cautions": [
            f"The table says that task {task} stays at {order.origin[task].name}."
            for task in order.moved
            if found.line.task[task].fixed
        ],
    }


def work_order_view(board: Opened) -> Json:
    found = board_findings(board)
    return {
        "answers": [vars(answer) | {"steps": []} for answer in what_must_change(found)],
        "tables": [table_of(table) for table in change_tables(found)],
    }

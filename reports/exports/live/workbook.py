"""Puts the formulas on a plan's sheets, with their colours."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from reports.charts.style import BLUE
from reports.exports.live import figures, yamazumi
from reports.exports.live.inputs import Lines, Rows
from reports.exports.live.places import Places
from reports.exports.live.stations import Stations
from reports.exports.live.stopwatch import with_study_formulas
from reports.exports.live.sums import Tasks, precedence
from reports.exports.live.terms import Column, when
from reports.exports.live.waits import Waits, rounds_for
from reports.exports.plan_sheets import Sheets
from reports.exports.spreadsheet import Formula, workbook_bytes
from reports.results.findings import LineFindings
from reports.results.task_table import planned_lines

# Beyond these Excel would take seconds for each edit. A row counts once more for each model.
MOST_TASKS, MOST_ROWS = 2_000, 12_000
_MOST_PAIRS = 30_000_000  # of rows, which the formulas for waits compare in all their rounds
_LONGEST_CHOICE = 255  # characters, in Excel
_READ_BACK = ("tasks", "parts", "settings", "about", "sequence")
_OUT_OF_ORDER = {"bg_color": "#EBD3E4", "font_color": "#6E2452"}


def live_workbook(sheets: Sheets, found: Sequence[LineFindings]) -> bytes:
    tasks, parts = len(sheets["tasks"]), len(sheets.get("parts", ()))
    models = len({model for each in found for model in each.line.shares})
    stations = sum(len(each.plan.stations) for each in found)
    if max(tasks, stations) > MOST_TASKS or (tasks + parts) * (1 + models) > MOST_ROWS:
        return _of_values(sheets, "This line is too large for formulas.")
    if tasks**2 * rounds_for(found) * (1 + models) > _MOST_PAIRS:
        return _of_values(sheets, "This line is too large for formulas that follow its waits.")
    if any(each.line.crew for each in found):
        return _of_values(sheets, "With a named crew, this workbook holds values and no formulas.")
    live = _Live(sheets, found)
    return workbook_bytes(live.sheets, live.finish)


def _of_values(sheets: Sheets, why: str) -> bytes:
    said = f"{why} After an edit, run kitline check on this file."
    return workbook_bytes(sheets | {yamazumi.SHEET: pd.DataFrame({"remark": [said]})})


class _Live:
    def __init__(self, sheets: Sheets, found: Sequence[LineFindings]) -> None:
        self.found = found
        lines = Lines(planned_lines(found), sheets["settings"])
        self.tasks = Tasks(lines, sheets["tasks"], sheets.get("parts"))
        self.order = precedence(lines, self.tasks)
        self.waits = (
            Waits(lines, self.tasks, self.order, rounds_for(found)) if lines.sides else None
        )
        self.places = Places(lines, self.tasks, found, self.waits)
        self.lean = figures.lean_columns(self.places)
        self.faults = figures.fault_counts(self.places, self.order)
        self.marks = figures.task_marks(self.places)
        self.bars = yamazumi.Bars(self.places, found)
        workers, self.listed = figures.worker_rows(self.places, list(sheets["workers"]))
        self.live = {"workers": workers, "lean": self._lean_sheet(sheets["lean"])}
        sheets = sheets | {"tasks": self._with_starts(with_study_formulas(sheets["tasks"]))}
        tables = (
            lines,
            self.tasks.stations,
            self.tasks.rows,
            self.tasks.parts,
            self.order.table,
            self.places,
        )
        self.hidden = {table.name: table.frame() for table in tables if table}
        self.sheets: Sheets = {}
        for name, frame in (sheets | self.live | self.hidden).items():
            self.sheets[name] = frame
            if name == "kits":
                self.sheets[yamazumi.SHEET] = pd.DataFrame()

    def _with_starts(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Each formula goes by the row that it is in, so the rows may still be sorted."""
        if not self.waits:
            return frame
        frame, rows = frame.astype(object), self.tasks.rows
        has_start = (self.tasks.place > 0) * self.waits.unsettled.equals(0)
        has_start *= when(rows.text("station_side").equals(""), 0, 1)
        for name, column in (("start", self.waits.start), ("wait", self.waits.wait)):
            # A blank result would be stored like a formula that was never calculated.
            shown = rows.add(f"shown {name}", when(has_start, column, "–"))
            if (position := rows.position(name)) is not None:
                cells = [Formula(f"INDEX({shown.range},ROW()-1)", x) for x in shown.values]
                frame[frame.columns[position]] = pd.Series(cells[: len(frame)], dtype=object)
        return frame

    def _lean_sheet(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Puts formulas in each line's row `after`. Its row `before` keeps its values."""
        frame = frame.astype(object)
        for index, row in enumerate(frame.index[frame.plan == "after"]):
            for name, column in self.lean.items():
                if not pd.isna(frame.at[row, name]):
                    frame.at[row, name] = column.cell(index).cells()[0]
        return frame

    def finish(self, book: Any) -> None:
        yamazumi.write_sheet(book, self.bars, self.found, self.lean, self.faults)
        for sheet in book.worksheets():
            if sheet.name in self.hidden:
                sheet.hide()
            elif sheet.name not in _READ_BACK:
                sheet.set_tab_color(BLUE if sheet.name in (*self.live, yamazumi.SHEET) else "gray")
        self._colour_workers(book)
        self._colour_tasks(book)
        for rows in filter(None, (self.tasks.rows, self.tasks.parts)):
            _guide_edits(book, rows, self.tasks.stations)

    def _colour_workers(self, book: Any) -> None:
        titles, listed = list(self.live["workers"]), _named(book, self.listed)
        for check in self.places.checks.values():
            place = f"INDEX({listed},ROW()-1)"
            test = f"IF({place}>0,INDEX({_named(book, check.over)},{place}),0)"
            for title in (x for x in check.limit.shown_in if x in titles):
                _colour(book, "workers", titles.index(title), self.places.size, test, yamazumi.BAD)
        if self.waits and "wait" in titles:
            late = "+".join(
                f"INDEX({_named(book, own)},INDEX({listed},ROW()-1))"
                for own in (self.places.late, self.places.unsettled)
            )
            test = f"IF(INDEX({listed},ROW()-1)>0,{late},0)"
            _colour(book, "workers", titles.index("wait"), self.places.size, test, yamazumi.BAD)

    def _colour_tasks(self, book: Any) -> None:
        rows = self.tasks.rows
        marks = [(name, column, yamazumi.BAD) for name, column in self.marks.items()]
        marks += [(name, self.order.too_early, _OUT_OF_ORDER) for name in ("task", "predecessors")]
        for name, column, look in marks:
            test = f"INDEX({_named(book, column)},ROW()-1)"
            _colour(book, "tasks", rows.position(name) or 0, rows.size, test, look)


def _named(book: Any, column: Column) -> str:
    """A colour's rule may reach another sheet only by a name."""
    name = f"{column.sheet.replace(' ', '_')}_{column.letter}"
    if not any(defined[0] == name for defined in book.defined_names):
        book.define_name(name, f"={column.range}")
    return name


def _colour(book: Any, sheet: str, column: int, rows: int, test: str, look: dict[str, str]) -> None:
    rule = {"type": "formula", "criteria": f"={test}>0", "format": book.add_format(look)}
    book.get_worksheet_by_name(sheet).conditional_format(1, column, rows, column, rule)


def _guide_edits(book: Any, rows: Rows, stations: Stations | None) -> None:
    """Excel then takes only what both the formulas and Kitline understand."""
    whole = {"validate": "integer", "criteria": ">=", "value": 1}
    rules = dict.fromkeys(("station", "station_order", "operator", "workers"), whole)
    rules["feeding"] = {"validate": "list", "source": ["direct", "kit"]}
    if stations:
        names = {"validate": "list", "source": f"={_named(book, stations.label)}"}
        also_numbers = not all(line.station_names for line in rows.lines.lines)
        rules["station"] = names | {"show_error": not also_numbers}
    if stations and rows.lines.sides:
        sides = dict.fromkeys(side for line in rows.lines.lines for side in line.sides.names)
        if len(",".join(sides)) <= _LONGEST_CHOICE:
            rules["station_side"] = {"validate": "list", "source": list(sides)}
        rules["position"] = {"validate": "list", "source": f"={_named(book, stations.position)}"}
    for name, rule in rules.items():
        if (column := rows.position(name)) is not None:
            last = rows.size
            book.get_worksheet_by_name(rows.sheet).data_validation(1, column, last, column, rule)

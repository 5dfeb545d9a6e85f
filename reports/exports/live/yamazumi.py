"""The sheet `yamazumi`: for each line its lean figures, what is wrong, and Excel's own chart."""

from collections.abc import Sequence
from typing import Any

from reports.charts.style import BLUE, GRID, INK, RED, SKY
from reports.exports.live import terms
from reports.exports.live.places import Places
from reports.exports.live.sums import rank_key
from reports.exports.live.terms import Column, Term, when
from reports.exports.spreadsheet import HEADER, write_cell
from reports.results.demand import pace_name, runs_at_takt
from reports.results.findings import LineFindings
from reports.results.lean import LEAN_FIGURES, marks_value

SHEET = "yamazumi"
BAD = {"bg_color": "#FBD9C6", "font_color": "#8A3200"}
_WAITING = "#B8C0C8"
_MOST_LAYERS = 12  # the last one holds all further tasks of a station
_NAMED_UP_TO = 24  # stations; beyond them the axis has no room for the tasks
_ROWS_PER_LINE = 23
_ADVICE = (
    "Edit station, feeding, operator or workers on the sheet 'tasks': this sheet, 'workers' and "
    "'lean' follow. Sheets with a grey tab stay as exported.",
    "The colours cover the limits and precedence. For every rule, run kitline check on "
    "this file, or open it with kitline open.",
)
_ON_NAMES = "Stations go by their names. To add one, write it into station_names on 'settings'."
_ON_SIDES = (
    "With sides, a station is its position and station_side, and station_order is the order of "
    "work. The columns start and wait follow.",
    "Waits without an end: colleagues wait for each other, or their chain of waits is longer "
    "than these formulas follow. kitline check tells which.",
)


class Bars:
    """What the charts draw, for one of a station's workers. It adds its columns to the places."""

    def __init__(self, places: Places, found: Sequence[LineFindings]) -> None:
        self.places, tasks = places, places.tasks
        most = max((len(s.tasks) for each in found for s in each.plan.stations), default=0)
        each = places.work / places.crew
        self.takt = places.add("takt", places.lines.cycle.at(places.line))
        self.layers: list[Column] = []
        below: Term = terms.literal(0)
        count = min(most + 2, _MOST_LAYERS)
        times = tasks.in_turn("time", tasks.sums["time"])
        for rank in range(1, count + 1):
            own = terms.sum_where(tasks.ranked, rank_key(places.key, rank), times)
            reached = each if rank == count else below + own / places.crew
            top = places.add(f"top {rank}", terms.smaller(reached, self.takt))
            self.layers.append(places.add(f"layer {rank}", top - below))
            below = top
        self.waiting: Column | None = None
        if places.waits:
            each += places.wait
            self.waiting = places.add("waiting", terms.smaller(each, self.takt) - below)
        self.over = places.add("over the takt", terms.larger(terms.rounded(each - self.takt), 0))
        rest = places.rest / places.crew
        if places.waits:  # waiting counts as rest
            rest = terms.larger(rest - places.wait, 0)
        self.rest = places.add("rest of each", rest)
        crew = when(places.crew > 1, terms.literal(" ×") & places.crew, "")
        self.short = places.add("short label", places.short & crew)
        with_tasks = self.short & when(places.count, terms.literal(": ") & places.ids, "")
        self.long = places.add("long label", with_tasks)

    def chart(self, book: Any, index: int, found: LineFindings) -> Any:
        own = [row for row, key in enumerate(self.places.keys, 2) if key[:2] == (index + 1, 0)]

        def cells(column: Column) -> str:
            return f"='{column.sheet}'!${column.letter}${own[0]}:${column.letter}${own[-1]}"

        labels = {"categories": cells(self.long if len(own) <= _NAMED_UP_TO else self.short)}
        chart = book.add_chart({"type": "column", "subtype": "stacked"})
        picking = "estimated picking" if found.line.estimated_picks else "picking"
        series = [(f"Tasks, with {picking}", layer, BLUE) for layer in self.layers]
        if self.waiting and found.line.sides:
            series.append(("Waiting for a colleague", self.waiting, _WAITING))
        limit = "takt" if runs_at_takt(found.line) else "cycle"
        series += [(f"Over the {limit}", self.over, RED)]
        if found.line.has_energy:
            series.append(("Rest", self.rest, SKY))
        for name, column, colour in series:
            look = {"fill": {"color": colour}, "border": {"color": "#FFFFFF"}, "gap": 35}
            chart.add_series({"name": name, "values": cells(column), **labels, **look})
        takt = book.add_chart({"type": "line"})
        dashed = {"color": INK, "width": 1.75, "dash_type": "dash"}
        takt.add_series(
            {
                "name": pace_name(found.line).capitalize(),
                "values": cells(self.takt),
                "line": dashed,
                **labels,
            }
        )
        chart.combine(takt)
        plain, grid = {"bold": False}, {"visible": True, "line": {"color": GRID}}
        chart.set_title({"name": "Yamazumi", "name_font": {"size": 12}})
        chart.set_x_axis({"name": "station", "name_font": plain})
        y_title = f"{found.line.unit} per worker"
        chart.set_y_axis({"name": y_title, "name_font": plain, "min": 0, "major_gridlines": grid})
        chart.set_legend({"position": "bottom", "delete_series": [*range(1, len(self.layers))]})
        chart.set_size({"width": min(max(820, 22 * len(own)), 4000), "height": 420})
        chart.show_hidden_data()
        return chart


def write_sheet(
    book: Any,
    bars: Bars,
    found: Sequence[LineFindings],
    lean: dict[str, Column],
    faults: dict[str, Column],
) -> None:
    sheet = book.get_worksheet_by_name(SHEET)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    for column, width in enumerate((32, 10, 9, 2)):
        sheet.set_column(column, column, width)
    header, soft, bad = map(book.add_format, (HEADER, {"font_color": "#59636E"}, BAD))
    styles = {"%": "0.0%", "time": "0.00#", "workers": "0"}
    styles = {unit: book.add_format({"num_format": text}) for unit, text in styles.items()}
    named = any(each.plan.has_names and not each.line.sides for each in found)
    advice = [*_ADVICE, _ON_NAMES] if named else [*_ADVICE]
    advice += _ON_SIDES if bars.waiting else ()
    for row, text in enumerate(advice):
        write_cell(sheet, row, 0, text, soft)
    for index, each in enumerate(found):
        row = len(advice) + 1 + index * _ROWS_PER_LINE
        sheet.insert_chart(row, 4, bars.chart(book, index, each))
        sheet.write_row(row, 0, [None] * 3, header)
        write_cell(sheet, row, 0, each.line.name, header)
        pace = {"takt_time": (pace_name(each.line).capitalize(), "time")}
        for name, (label, unit) in (LEAN_FIGURES | pace).items():
            if name != "value_added_share" or marks_value(each.line):
                row += 1
                write_cell(sheet, row, 0, label)
                write_cell(sheet, row, 1, lean[name].cell(index).cells()[0], styles[unit])
                write_cell(sheet, row, 2, {"time": each.line.unit, "%": ""}.get(unit, unit), soft)
        row += 1
        for label, counts in faults.items():
            row += 1
            write_cell(sheet, row, 0, label)
            write_cell(sheet, row, 1, counts.cell(index).cells()[0])
            rule = {"type": "formula", "criteria": f"=$B${row + 1}<>0", "format": bad}
            sheet.conditional_format(row, 0, row, 2, rule)

"""A simulation or a study, with the report's own answers, tables and charts."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from kitline._board.views.wording import for_the_page
from reports.results.findings import Findings, LineFindings
from reports.results.grid import Grid
from reports.summary import summary
from reports.tables import simulated
from reports.tables.demand import way_tables
from reports.tables.text import Table
from reports.words.conditions import conditions
from reports.words.demand_answers import is_leading
from reports.words.phrases import Answer
from scenarios.plan.plans import LinePlan

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Json = dict[str, Any]
_CHARTS = {
    "timeline": "The first cycles",
    "racks": "Rack levels",
    "lost_time": "Lost time by cause",
    "movement": "The workers' movements",
}
_VISITS_IN_A_REPLAY = 4000
_NEXT = "What to do next?"
_ON_THE_BOARD = ("How many workers?", "Which machines?", "What must change?", "Who stands where?")


def answer_views(
    result: Findings | Grid, is_wanted: Callable[[Answer], bool] = lambda answer: True
) -> list[Json]:
    """Without the advice, which has its own place on the page."""
    return [
        vars(answer) | {"details": [for_the_page(text) for text in answer.details], "steps": []}
        for answer in summary(result).answers
        if answer.question != _NEXT and is_wanted(answer)
    ]


def simulation_view(found: Findings) -> Json:
    from reports.pages.demand_charts import demand_charts

    return {
        "leading": answer_views(found, is_leading),
        "charts": [
            _chart(name, chart.title, chart.figure) | {"caption": chart.caption}
            for name, chart in demand_charts(found).items()
        ],
        "beside": [table_of(table) for table in way_tables(found)],
        "conditions": list(conditions(found).items()),
        "answers": answer_views(
            found, lambda x: x.question not in _ON_THE_BOARD and not is_leading(x)
        ),
        "tables": [table_of(simulated.simulation_table(found))],
        "lines": [_simulated_line(each) for each in found.lines],
    }


def _simulated_line(found: LineFindings) -> Json:
    from reports.pages.chart_sets import line_figures
    from simulation.replay import replay

    assert found.outcome
    figures = line_figures(found)
    wanted = max(30, 3 * found.line.settings.delivery_period)
    cycles = max(10, min(wanted, _VISITS_IN_A_REPLAY // found.plan.staffed_stations))
    return {
        "name": found.line.name,
        "replay": replay(found.outcome, cycles) | _places(found.plan),
        "charts": [_chart(x, title, figures[x]) for x, title in _CHARTS.items() if x in figures],
        "tables": [table_of(simulated.simulated_worker_table(found))],
    }


def _places(plan: LinePlan) -> Json:
    numbers = range(1, len(plan.stations) + 1)
    return {
        "names": {k: {"label": str(plan.label(k)), "name": plan.called(k)} for k in numbers},
        "sides": plan.sides.names,
        "station_of": plan.station_of if plan.sides else {},
    }


def study_view(grid: Grid) -> Json:
    from reports.pages.study_charts import STUDY_LABELS, grid_figures

    return {
        "answers": answer_views(grid),
        "periods": str(grid.request.options.get("periods", "")),
        "keeps_plan": grid.keeps_plan,
        "tables": [table_of(table) for table in summary(grid).tables],
        "charts": [_chart(x, STUDY_LABELS[x][0], chart) for x, chart in grid_figures(grid).items()],
    }


def _chart(name: str, title: str, figure: "Figure") -> Json:
    return {"name": name, "title": title} | json.loads(figure.to_json(engine="json"))


def table_of(table: Table) -> Json:
    return {
        "title": table.title,
        "hint": for_the_page(table.hint),
        "columns": [{"name": name, "is_text": name in table.text} for name in table.frame],
        "rows": table.frame.astype(str).to_numpy().tolist(),
    }

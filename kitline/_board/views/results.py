"""A simulation or a study, with the report's own answers, tables and charts."""

import json
from typing import TYPE_CHECKING, Any

from kitline._board.views.wording import for_the_page
from reports.results.advice import Advice
from reports.results.findings import Findings, LineFindings
from reports.results.grid import Grid
from reports.summary import summary
from reports.tables import simulated
from reports.tables.text import Table
from scenarios.commands import REBALANCING, Request
from scenarios.line.settings import SETTINGS
from scenarios.numbers import show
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
_NO_SWEEPS = "For that, download the workbook and give it to 'kitline sweep'."
_ON_THE_BOARD = ("How many workers?", "Which machines?")  # no simulation changes them


def answer_views(result: Findings | Grid) -> list[Json]:
    return [
        vars(answer)
        | {
            "details": [for_the_page(text) for text in answer.details],
            "steps": [_step(step, result.request) for step in answer.steps],
        }
        for answer in summary(result).answers
    ]


def _step(step: Advice, asked: Request) -> Json:
    """The page has no command line, so it offers the settings that the command changes."""
    options = step.command.options if step.command else {}
    settings = {
        name: str(value).lower() if isinstance(value, str | int) else show(value, 9)
        for name, value in options.items()
        if name in SETTINGS and name not in REBALANCING and value != asked.options.get(name)
    }
    command = step.command.command if step.command else ""
    then = "replan" if options.keys() & set(REBALANCING) else command
    text = f"{step.text} {_NO_SWEEPS}" if command == "sweep" else step.text
    return {
        "headline": step.headline,
        "text": for_the_page(text),
        "settings": settings,
        "then": then,
    }


def simulation_view(found: Findings) -> Json:
    return {
        "answers": [x for x in answer_views(found) if x["question"] not in _ON_THE_BOARD],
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
        "replay": replay(found.outcome, cycles) | {"names": _station_names(found.plan)},
        "charts": [_chart(x, title, figures[x]) for x, title in _CHARTS.items() if x in figures],
        "tables": [table_of(simulated.simulated_worker_table(found))],
    }


def _station_names(plan: LinePlan) -> dict[int, Json]:
    numbers = range(1, len(plan.stations) + 1)
    return {k: {"label": str(plan.label(k)), "name": plan.called(k)} for k in numbers}


def study_view(grid: Grid) -> Json:
    from reports.pages.study_charts import STUDY_LABELS, grid_figures

    return {
        "answers": answer_views(grid),
        "recommended": grid.recommended,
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

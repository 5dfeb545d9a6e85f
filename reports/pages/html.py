"""The HTML report: one file, with Plotly and all its data inside."""

from dataclasses import asdict
from functools import cache
from importlib.metadata import version
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from reports.formats import capitalized, percent
from reports.pages import drawing
from reports.pages.assumptions import assumptions, bearing_settings
from reports.pages.handover import handovers
from reports.pages.sheets import sheets
from reports.results import provenance
from reports.results.boxes import boxes_at
from reports.results.demand import pace_name
from reports.results.findings import Contrast, Findings
from reports.results.grid import Grid
from reports.results.kitting import KittingStudy
from reports.results.lean import machines_at
from reports.results.sequences import sequence_frame
from reports.summary import Result, summary
from reports.tables import changes, demand, plans, reading, simulated, timetables
from reports.tables.packagings import packaging_table
from reports.tables.strain import lift_tables
from reports.tables.text import Table
from reports.words.demand_answers import is_leading
from scenarios.numbers import show
from scenarios.plan.workloads import bin_area
from scenarios.words import counted, ranges

_HELPERS = (
    *(drawing.drawing, drawing.feeding_of, drawing.containers_at, drawing.place_rows),
    boxes_at,
    *(drawing.label_width, drawing.served_by),
    *(sheets, handovers, machines_at, bin_area, sequence_frame, pace_name),
)
_TABLES = (
    packaging_table,
    lift_tables,
    *(plans.worker_table, plans.lean_table, plans.lean_cells, plans.cost_tables, plans.part_table),
    *(changes.change_tables, changes.price_tables, timetables.timetable_tables),
    timetables.box_tables,
    *(simulated.simulation_table, simulated.simulated_worker_table, reading.study_table),
    reading.crew_table,
    demand.way_tables,
)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("reports.pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {f.__name__: f for f in (show, counted, ranges, percent, capitalized)}
    environment.globals |= {helper.__name__: helper for helper in _HELPERS}
    environment.globals |= {"tables": {table.__name__: table for table in _TABLES}}
    environment.globals |= {"column_looks": _column_looks}
    return environment


def _column_looks(table: Table) -> list[Markup]:
    """Each column's class attribute. Plain text has none, which keeps a long table light."""
    of_text = {"Worker": "whole", "Tasks": "drawn", "Machines": "drawn"}
    of_text |= {
        "Lift": "whole",
        "Station": "whole",
        "Leaves": "moves",
        "Arrives": "moves",
        "Material": "material",
        "New order of work": "order",
    }
    looks = (of_text.get(name) if name in table.text else "number" for name in table.frame.columns)
    return [Markup(f' class="{look}"' if look else "") for look in looks]


def fragment(result: Result) -> str:
    """The answers and tables alone, for a notebook."""
    return _environment().get_template("notebook.html").render(summary=summary(result))


def handover_page(findings: Findings) -> str:
    """The work order for the floor alone, ready to print."""
    template = _environment().get_template("handover.html")
    return template.render(name=findings.scenario.name, result=findings)


def page(result: Result, document: dict[str, Any]) -> str:
    """`document` is the result's JSON, which the page carries for programs to read."""
    from plotly.io import to_json
    from plotly.offline import get_plotlyjs

    from reports.pages import chart_sets, demand_charts, gantt_charts, kitting_charts, study_charts

    short = summary(result)
    scenario = short.scenario
    if isinstance(result, Grid):
        template, lines, is_simulated, varied = "study", [*scenario.lines], True, result.varied
    else:
        planned = result.integrated if isinstance(result, Contrast) else result
        template, varied = "compare" if isinstance(result, Contrast) else "plan", ()
        lines, is_simulated = [found.line for found in planned.lines], bool(planned.outcomes)
    if isinstance(result, KittingStudy):
        template = "kitting"
    settings = bearing_settings(scenario, lines, is_simulated)
    warnings = [provenance.without_folders(text, scenario) for text in scenario.warnings]
    render = _environment().get_template(f"{template}.html").render
    return render(
        result=result,
        summary=short,
        on_demand=[answer for answer in short.answers if is_leading(answer)],
        figures=chart_sets,
        gantts=gantt_charts.gantts,
        study_charts=study_charts,
        kitting_charts=kitting_charts,
        demand_charts=demand_charts.demand_charts,
        assumptions=assumptions(lines, is_simulated),
        as_json=lambda figure: Markup(to_json(figure, engine="json").replace("<", "\\u003c")),
        document=htmlsafe_json_dumps(document),
        plotly=Markup(get_plotlyjs()),
        settings=settings[~settings.setting.isin(varied)],
        motions=asdict(scenario.motions),
        files=provenance.fingerprints(scenario),
        warnings=warnings,
        notes=[provenance.without_folders(note, scenario) for note in scenario.notes] + warnings,
        versions={name: version(name) for name in ("kitline", "ortools", "simpy")},
    )

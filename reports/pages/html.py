"""The HTML report: one file, with Plotly and all its data inside."""

from dataclasses import fields
from functools import cache
from importlib.metadata import version
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from reports.results import provenance
from reports.results.findings import Contrast, Findings
from reports.results.indicators import INDICATORS
from reports.summary import Result, summary
from reports.tables import text as tables
from scenarios.numbers import show
from scenarios.plan.workloads import bin_area
from scenarios.words import counted, ranges


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("reports.pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"show": show, "counted": counted, "ranges": ranges}
    return environment


def fragment(result: Result) -> str:
    """The answers and tables alone, for a notebook."""
    return _environment().get_template("notebook.html").render(summary=summary(result))


def page(result: Result, document: dict[str, Any]) -> str:
    """`document` is the result's JSON, which the page carries for programs to read."""
    from plotly.io import to_json
    from plotly.offline import get_plotlyjs

    from reports.pages import chart_sets
    from reports.pages.drawing import drawing

    short = summary(result)
    scenario = short.scenario
    planned = result.integrated if isinstance(result, Contrast) else result
    lines = (
        [found.line for found in planned.lines] if isinstance(planned, Findings) else scenario.lines
    )
    settings = provenance.settings_frame(lines)
    if not isinstance(planned, Findings):
        settings = settings[~settings.setting.isin(planned.varied)]
    notes = [*scenario.table.notes, *scenario.warnings]
    template = {Findings: "plan.html", Contrast: "compare.html"}.get(type(result), "study.html")
    return (
        _environment()
        .get_template(template)
        .render(
            result=result,
            summary=short,
            tables=tables,
            figures=chart_sets,
            drawing=drawing,
            bin_area=bin_area,
            indicators=INDICATORS,
            as_json=lambda figure: Markup(to_json(figure, engine="json").replace("<", "\\u003c")),
            document=htmlsafe_json_dumps(document),
            plotly=Markup(get_plotlyjs()),
            settings=settings,
            motions={
                f.name: vars(getattr(scenario.motions, f.name)) for f in fields(scenario.motions)
            },
            files=provenance.fingerprints(scenario),
            notes=[provenance.without_folders(note, scenario) for note in notes],
            versions={name: version(name) for name in ("kitline", "ortools", "simpy")},
        )
    )

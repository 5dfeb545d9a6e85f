"""The charts that answer whether a result makes its demand."""

from typing import NamedTuple

import plotly.graph_objects as go

from reports.charts.demand import shift_chart, waterfall_chart
from reports.results.demand import class_frame, demands_of, waterfall, whole_demand
from reports.results.findings import Findings
from reports.results.shifts import worst_shifts
from reports.tables.demand import loss_label
from scenarios.words import counted

_LEAST_CLASSES, _MOST_CLASSES = 14, 30


class Chart(NamedTuple):
    figure: go.Figure
    title: str
    caption: str


def demand_charts(findings: Findings) -> dict[str, Chart]:
    """`shifts`, and `waterfall` if pieces are lost. Both need a demand and a simulation."""
    if not (findings.outcomes and demands_of(findings)):
        return {}
    demand, shifts = whole_demand(findings), worst_shifts(findings.outcomes)
    series = [shifts.pieces]
    if findings.today:
        series.append(worst_shifts(findings.today.outcomes).pieces)
    most = min(_MOST_CLASSES, max(_LEAST_CLASSES, len(shifts.pieces) // 6))
    classes = class_frame(series, demand, most).rename(columns={0: "shifts", 1: "today"})
    caption = f"{counted(len(shifts.pieces), 'simulated shift')}."
    if not shifts.varies:
        caption += " Nothing was left to chance."
    charts = {"shifts": Chart(shift_chart(classes, demand), "What a shift makes", caption)}
    fall = waterfall(findings)
    if steps := [(loss_label(loss), loss.cause, loss.pieces) for loss in fall.steps()]:
        caption = "By cause and station. The axis is cut short."
        if len(findings.lines) > 1:
            caption = f"On {fall.line.line.name}, which makes the fewest. {caption}"
        figure = waterfall_chart(fall.allowed, fall.made, steps, demand)
        charts["waterfall"] = Chart(figure, "Where the rest goes", caption)
    return charts

"""Which charts a study has."""

import re
from collections.abc import Iterable

import pandas as pd
import plotly.graph_objects as go

from reports.charts.costs import cost_chart
from reports.charts.study import (
    add_series,
    leave_room_on_top,
    mark_failures,
    mark_recommended,
    study_chart,
)
from reports.charts.style import literal
from reports.formats import labelled, value_text
from reports.results.findings import Contrast
from reports.results.grid import Grid
from reports.results.indicators import BUSY_TRAIN, indicators
from reports.results.rows import ROW_LABELS

STUDY_LABELS = ROW_LABELS | {"cost": ("Cost per piece, by kind", "money")}
_STUDIED = {
    "periodicity": (
        *("cost_per_piece", "workers", "output_per_hour", "kitted_parts", "trains", "train_use"),
        *("kits_per_tour", "tours_per_shift", "rack_floor", "line_floor", "supermarket_floor"),
        *("places_per_tour", "box_floor", "safety_kits", "starved_share"),
    ),
    "sweep": (
        *("cost_per_piece", "workers", "output_per_hour", "overload", "work_in_progress"),
        *("throughput_time", "line_efficiency", "highest_energy_index", "kitted_parts"),
        *("idle_time", "line_floor", "supermarket_floor"),
    ),
}
_SETTING_UNITS = {
    **dict.fromkeys(("cycle_time", "travel_time", "stop_time", "shift", "drift"), "time"),
    **dict.fromkeys(("station_area", "supermarket_area", "kit_area"), "m²"),
    "delivery_period": "cycles",
    "energy_limit": "kcal/min",
    "demand": "pieces per shift",
    "body_weight": "kg",
    "time_limit": "s",
    "train_capacity": "kits",
    "buffer": "places",
    "cv": "share of the mean",
}
_MOST_COST_BARS = 40


def grid_figures(grid: Grid) -> dict[str, go.Figure]:
    """Costs come first. Where the plan is kept, what cannot change has no chart."""
    rows = pd.DataFrame(grid.records()).assign(failed=[str(row.failure or "") for row in grid.rows])
    along, time_unit = grid.varied[0], grid.scenario.table.unit
    x_unit = _SETTING_UNITS.get(along, "")
    x_unit = time_unit if x_unit == "time" else x_unit
    x_title = labelled(along.replace("_", " "), x_unit)
    if along == "mix":
        rows["mix"], x_title = _as_ratios(rows["mix"])
    if "places_per_tour" in rows:  # the capacity needed is then more than the kits
        rows = rows.drop(columns="kits_per_tour")
    figures = _cost_figures(grid, rows, x_title)
    for name in (name for name in _STUDIED[grid.kind] if name in rows and name not in grid.varied):
        values = pd.to_numeric(rows[name], errors="coerce")
        constant = grid.keeps_plan and values.nunique() == 1 and name != "output_per_hour"
        if not values.fillna(0).any() or constant:
            continue
        label, unit = STUDY_LABELS[name]
        y_title = {"time": time_unit, "money": "", "": ""}.get(unit, unit) or label.lower()
        shown = rows.assign(figure=values * 100 if unit == "%" else values)
        chart = figures[name] = study_chart(shown, grid.varied, "figure", x_title, y_title)
        if name == "output_per_hour" and len(grid.varied) == 1 and (lines := grid.line_names):
            add_series(chart, rows, along, {line: f"{name}:{line}" for line in lines})
        if name == "train_use":
            chart.add_hline(100 * BUSY_TRAIN, line={"dash": "dash", "width": 1})
            chart.update_yaxes(range=[0, 125], tickvals=[0, 25, 50, 75, 100])
        elif rows.failed.ne("").any() or name == "output_per_hour":
            leave_room_on_top(chart)
        mark_failures(chart, rows, along)
    if grid.recommended:
        for chart in figures.values():
            mark_recommended(chart, grid.recommended)
    return figures


def contrast_figures(contrast: Contrast) -> dict[str, go.Figure]:
    rows = pd.DataFrame(indicators(found.lines).to_dict() for found in contrast.plans.values())
    if "cost_per_piece" not in rows or not rows.cost_per_piece.any():
        return {}
    return {"cost": cost_chart(rows.assign(x=list(contrast.plans), failed=""), "")}


def _as_ratios(mixes: Iterable[str]) -> tuple[list[str], str]:
    """Labels that fit an axis, and its title.

    >>> _as_ratios(["A=3", "A=3,B=1"])
    (['3:0', '3:1'], 'mix, A : B')
    """
    counts = [dict(re.findall(r"(.+?)=([\d.]+)(?:,|$)", mix)) for mix in mixes]
    models = list(dict.fromkeys(model for own in counts for model in own))
    ratios = [":".join(own.get(model, "0") for model in models) for own in counts]
    return ratios, "mix, " + " : ".join(map(literal, models))


def _cost_figures(grid: Grid, rows: pd.DataFrame, x_title: str) -> dict[str, go.Figure]:
    if not grid.has_costs or (grid.kind == "sweep" and len(rows) > _MOST_COST_BARS):
        return {}
    if grid.kind == "periodicity":
        rows = rows.assign(x=rows.delivery_period)
    else:
        names = rows[grid.varied[0]].map(value_text)
        if grid.varied[1:]:
            names, x_title = [grid.name_of(row) for row in grid.rows], ""
        rows = rows.assign(x=[literal(name) for name in names])
    chart = cost_chart(rows, x_title)
    if grid.kind == "periodicity":
        chart.update_xaxes(dtick=1 if rows.x.max() - rows.x.min() < 30 else None)
        chart.update_traces(width=0.8, selector={"type": "bar"})  # also where periods lie far apart
    else:
        chart.update_xaxes(type="category", categoryorder="array", categoryarray=list(rows.x))
    mark_failures(chart, rows, "x")
    return {"cost": chart}

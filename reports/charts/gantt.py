"""The Gantt chart of each position: a row per side, with its tasks and its waits."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import inf
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import (
    COLOURS,
    INK,
    bars,
    limit_line,
    literal,
    station_strips,
    task_label,
)
from scenarios.numbers import show

_ROW = 28  # pixels
_BETWEEN = 0.45  # rows between two positions
_LETTERS = 125  # that fit along the axis in a desktop's window
_PANEL = "#f3f5f8"


def gantt_chart(
    tasks: pd.DataFrame,
    limits: Mapping[str, float],
    deadline: Fraction | None,
    longest: float,
    unit: str,
) -> go.Figure:
    """`tasks` is one model's schedule. The first of the `limits` is the cycle time."""
    stations = tasks.drop_duplicates("station").set_index("station")
    gaps = stations.position.rank(method="dense") - 1
    rows = (_BETWEEN * gaps + list(range(len(stations)))).round(3)
    tasks = tasks.assign(row=tasks.station.map(rows), time=(tasks.end - tasks.start).round(9))
    waits = tasks[tasks.wait > 0]
    waits = waits.assign(
        colleague=waits.waits_for_station.map(stations.station_name),
        colleague_row=waits.waits_for_station.map(rows),
    )
    is_late = tasks.end > float(deadline or inf) * (1 + 1e-12)
    letters = _LETTERS / longest
    traces = [
        _task_bars("task", "work", tasks[(tasks.time > 0) & ~is_late], unit, letters),
        _task_bars("task that ends late", "over", tasks[(tasks.time > 0) & is_late], unit, letters),
        _wait_bars(waits, unit, letters),
        _links(waits),
        _never_starting(tasks),
    ]
    chart = station_strips(
        traces, list(stations.station_name), f"time in the cycle, {unit}", 0, (0, 0)
    )
    chart.update_layout(
        height=80 + round(_ROW * (rows.max() + 1)),
        uniformtext={"minsize": 10, "mode": "hide"},
        shapes=[_panel(own) for _, own in rows.groupby(stations.position)],
    )
    for (name, value), dash in zip(limits.items(), ("dash", "dot")):
        limit_line(chart, f"{name} {show(value)} {unit}", value, dash)
    chart.update_xaxes(range=[0, 1.02 * longest], showgrid=False, ticks="outside")
    return chart.update_yaxes(tickvals=list(rows), range=[rows.max() + 0.7, -0.7], showgrid=False)


def _panel(rows: "pd.Series[float]") -> dict[str, Any]:
    """The shading that holds the sides of one position together."""
    corners = {"x0": 0, "x1": 1, "xref": "paper", "y0": rows.min() - 0.55, "y1": rows.max() + 0.55}
    return {"type": "rect", "fillcolor": _PANEL, "line": {"width": 0}, "layer": "below", **corners}


def _task_bars(name: str, kind: str, tasks: pd.DataFrame, unit: str, letters: float) -> go.Bar:
    hover = [
        f"{task_label(row.task, row.name)}<br>{show(row.start)} to {show(row.end)} {unit}"
        for row in tasks.itertuples()
    ]
    starts = list(tasks.start.round(9))
    trace = bars(name, COLOURS[kind], tasks.row, tasks.time, hover, base=starts, width=0.8)
    texts = [
        _fitting(row.time * letters, f"{row.task} {row.name}".strip(), row.task)
        for row in tasks.itertuples()
    ]
    return _labelled(trace, texts, tasks.task, "white")


def _wait_bars(waits: pd.DataFrame, unit: str, letters: float) -> go.Bar:
    hover = [
        literal(f"{row.station_name} waits {show(row.wait)} {unit}")
        + "<br>"
        + literal(f"for task {row.waits_for} at {row.colleague}")
        for row in waits.itertuples()
    ]
    name, starts = "wait for a colleague", list((waits.start - waits.wait).round(9))
    trace = bars(
        name, COLOURS["wait"], waits.row, waits.wait.round(9), hover, base=starts, width=0.8
    )
    texts = [
        _fitting(row.wait * letters, f"for {row.waits_for} at {row.colleague}", row.colleague)
        for row in waits.itertuples()
    ]
    return _labelled(trace, texts, waits.colleague, INK)


def _fitting(room: float, *texts: str) -> str:
    """The first of the texts that has room in a bar of so many letters."""
    return literal(next((text for text in texts if len(text) <= room), ""))


def _labelled(trace: go.Bar, texts: list[str], short: Iterable[str], colour: str) -> go.Bar:
    """The page takes the `short` texts in a narrow window."""
    return trace.update(
        text=texts,
        customdata=[literal(own) if text else "" for own, text in zip(short, texts)],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"color": colour, "size": 11},
    )


def _links(waits: pd.DataFrame) -> go.Scatter:
    """From the end of each awaited task to the start of the one that waited for it."""
    ends = zip(waits.start.round(9), waits.colleague_row, waits.row)
    path = [point for x, start, end in ends for point in ((x, start), (x, end), (None, None))]
    return go.Scatter(
        x=[x for x, _ in path],
        y=[y for _, y in path],
        mode="lines+markers",
        line={"color": INK, "width": 1.5},
        marker={"color": INK, "size": 5},
        hoverinfo="skip",
        showlegend=False,
    )


def _never_starting(tasks: pd.DataFrame) -> go.Scatter:
    """Marks where a mutual wait stops each station."""
    stuck = tasks[tasks.start.isna()].drop_duplicates("station")
    reached = tasks.groupby("station").end.max().fillna(0)
    return go.Scatter(
        name="mutual wait",
        x=list(stuck.station.map(reached)),
        y=list(stuck.row),
        mode="markers+text",
        text=[literal(f" task {task} never starts") for task in stuck.task],
        textposition="middle right",
        marker={"symbol": "diamond", "size": 11, "color": COLOURS["over"]},
        hoverinfo="skip",
        cliponaxis=False,
    )

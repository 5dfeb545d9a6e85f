"""The look that all charts share. A colour means the same in every one of them."""

from collections.abc import Sequence
from html import escape
from typing import Any

import plotly.graph_objects as go

INK, GRID = "#1c2733", "#e3e8ee"
# From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN = "#0072B2", "#E69F00", "#009E73"
PINK, RED, SKY, YELLOW = "#CC79A7", "#D55E00", "#56B4E9", "#F0E442"
GREY, SLATE, WINE = "#D5DBE1", "#59636E", "#882255"
COLOURS = {
    "work": BLUE,
    "value": BLUE,
    "waste": WINE,
    "unmarked": "#7f8c99",
    "direct": ORANGE,
    "kit": GREEN,
    "kitting": GREEN,
    "delivery": GREEN,
    "rest": SKY,
    "wait": YELLOW,
    "drift": ORANGE,
    "waiting": GREY,
    "idle": GREY,
    "starved": PINK,
    "blocked": SLATE,
    "over": RED,
    "breakdown": WINE,
    "kit error": ORANGE,
}
ROW = 24  # pixels per worker


def literal(text: object) -> str:
    """Plotly reads tags and entities in any label, so users' text has them escaped."""
    return escape(str(text), quote=False).replace("%{", "%&#123;")


def task_label(task: str, name: str) -> str:
    """For hover text, in lines that fit a phone."""
    text = f"{task}: {name}" if name else f"task {task}"
    return "<br>".join(literal(text[start : start + 44]) for start in range(0, len(text), 44))


def figure(traces: Sequence[Any], x_title: str, y_title: str, height: int) -> go.Figure:
    axis = {"gridcolor": GRID, "zeroline": False, "automargin": True, "fixedrange": True}
    return go.Figure(
        traces,
        {
            "template": {},
            "height": height,
            "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
            "margin": {"l": 8, "r": 16, "t": 8, "b": 8},
            "plot_bgcolor": "white",
            "hovermode": "closest",
            "showlegend": True,
            "legend": {
                "orientation": "h",
                "x": 0,
                "xref": "container",
                "y": 1,
                "yref": "container",
                "yanchor": "top",
                "traceorder": "normal",
            },
            "xaxis": {**axis, "title": {"text": x_title, "standoff": 6}},
            "yaxis": {**axis, "title": {"text": y_title, "standoff": 6}},
        },
    )


def worker_rows(traces: Sequence[Any], workers: Sequence[str], x_title: str) -> go.Figure:
    """A row per worker, which stays readable on a phone and for hundreds of stations."""
    traces = [trace for trace in traces if len(trace.x)]  # an empty one would be in the legend
    chart = figure(traces, x_title, "", 80 + ROW * len(workers))
    chart.update_layout(barmode="overlay", bargap=0.22, meta="rows")
    chart.update_xaxes(side="top", rangemode="tozero")
    chart.update_yaxes(
        type="category",
        categoryorder="array",
        categoryarray=list(workers),
        range=[len(workers) - 0.4, -0.6],
        dtick=1,
        showgrid=False,
        ticksuffix=" ",
    )
    if any(literal(name) != name for name in workers):
        ticks = [f"{literal(name)} " for name in workers]
        chart.update_yaxes(tickvals=list(range(len(ticks))), ticktext=ticks, dtick=None)
    return chart


def station_strips(
    traces: Sequence[Any],
    stations: Sequence[str],
    x_title: str,
    row: int,
    ends: tuple[float, float],
) -> go.Figure:
    """Rows that traces can draw between: the nth station lies at y = n. `ends` is the room, in
    rows, above the first station and below the last."""
    labels = [f"{literal(name)} " for name in stations]
    chart = worker_rows(traces, labels, x_title)
    chart.update_layout(height=80 + row * len(labels))
    return chart.update_yaxes(
        type="linear",
        categoryarray=None,
        categoryorder=None,
        tickvals=list(range(len(labels))),
        ticktext=labels,
        range=[len(labels) - 1 + ends[1], -ends[0]],
        showgrid=True,
    )


def bars(name: str, colour: str, workers: Any, lengths: Any, hover: Any, **more: Any) -> go.Bar:
    return go.Bar(
        name=name,
        y=list(workers),
        x=list(lengths),
        orientation="h",
        marker={"color": colour, "line": {"color": "white", "width": more.pop("edge", 1)}},
        hovertext=list(hover),
        hoverinfo="text",
        **more,
    )


def limit_line(chart: go.Figure, name: str, value: float, dash: str = "dash") -> None:
    line = {"color": INK, "width": 2, "dash": dash}
    ends = {"x0": value, "x1": value, "y0": 0, "y1": 1, "yref": "paper"}
    chart.add_shape(type="line", line=line, name=name, showlegend=True, **ends)


def band(chart: go.Figure, left: float, right: float, colour: str, **look: Any) -> None:
    """Shades a stretch of the axis, behind the traces."""
    corners = {"x0": left, "x1": right, "y0": 0, "y1": 1, "yref": "paper"}
    chart.add_shape(type="rect", fillcolor=colour, layer="below", **corners, **look)

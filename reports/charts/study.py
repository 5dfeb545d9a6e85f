"""One figure of a study against the setting that was varied."""

from collections.abc import Sequence
from itertools import cycle, groupby, pairwise
from textwrap import wrap
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import INK, RED, band, figure, literal

# Series differ by marker and dash as well, and keep clear of the colours that have a meaning.
_LOOKS = (
    *((INK, "circle"), ("#882255", "square"), ("#999933", "diamond")),
    *(("#332288", "triangle-up"), ("#8c6d46", "x"), ("#7f8c99", "star")),
)
_ON_TOP = {"y": 1, "yref": "paper", "showarrow": False}


def study_chart(
    rows: pd.DataFrame, varied: Sequence[str], column: str, x_title: str, y_title: str
) -> go.Figure:
    """The first varied setting runs along the axis. Each value of the others is a series."""
    along, *others = varied
    numeric = _is_numeric(rows[along])
    settings = [name for name in others if name != "method"]
    looks = dict(zip(dict.fromkeys(map(tuple, rows[settings].to_numpy())), cycle(_LOOKS)))
    traces = []
    for key, series in rows.groupby(others, sort=False) if others else [((), rows)]:
        series = series.sort_values(along) if numeric else series
        colour, symbol = looks[tuple(series[settings].to_numpy()[0])]
        baseline = "method" in others and series.method.iloc[0] == "hierarchical"
        names = (str(v) if n == "method" else f"{n} {v}" for n, v in zip(others, key))
        line = {"color": colour, "width": 2, "dash": "dot" if baseline else "solid"}
        marker = {"symbol": f"{symbol}-open" if baseline else symbol, "size": 10 if baseline else 7}
        traces.append(_series(", ".join(names), series[along], series[column], line, marker))
    failed = rows[rows.failed.ne("") & rows[column].notna()]
    height = 280 + 19 * len(traces) if others else 280  # with room for the legend
    if len(failed):
        crosses = go.Scatter(
            name="fails",
            x=_places(failed[along]),
            y=list(failed[column]),
            mode="markers",
            marker={"symbol": "x-thin", "size": 11, "line": {"color": RED, "width": 2.5}},
            hovertext=list(failed.failed),
            hoverinfo="text",
        )
        traces.append(crosses)
    chart = figure(traces, x_title, y_title, height)
    chart.update_layout(showlegend=bool(others), legend_maxheight=0.9)
    values = rows[column].dropna()
    if (values == values.round()).all() and values.max() - values.min() < 8:
        chart.update_yaxes(dtick=1)
    if numeric and (rows[along] % 1 == 0).all() and rows[along].max() - rows[along].min() < 13:
        chart.update_xaxes(dtick=1)
    if numeric:
        return chart.update_xaxes(type="linear")
    order = list(dict.fromkeys(_places(rows[along])))
    return chart.update_xaxes(type="category", categoryorder="array", categoryarray=order)


def _is_numeric(values: pd.Series) -> bool:
    return bool(pd.api.types.is_numeric_dtype(values) and values.dtype != bool)


def _places(values: pd.Series) -> list[object]:
    return list(values if _is_numeric(values) else values.map(literal))


def _series(name: str, x: pd.Series, y: pd.Series, line: Any, marker: Any) -> go.Scatter:
    points = {"x": _places(x), "y": [None if pd.isna(value) else value for value in y]}
    look = {"mode": "lines+markers", "line": line, "marker": marker}
    return go.Scatter(name=literal(name), hovertemplate="%{x}: %{y}", **points, **look)


def add_series(chart: go.Figure, rows: pd.DataFrame, along: str, columns: dict[str, str]) -> None:
    """Each line's own figure, beside that of the slowest."""
    rows = rows.sort_values(along) if _is_numeric(rows[along]) else rows
    chart.data[0].update(name="slowest line", line={"color": "#c3cbd4", "width": 6}, mode="lines")
    for (name, column), (colour, symbol) in zip(columns.items(), cycle(_LOOKS)):
        line, marker = {"color": colour, "width": 1.5}, {"symbol": f"{symbol}-open", "size": 8}
        chart.add_trace(_series(name, rows[along], rows[column], line, marker))
    chart.update_layout(showlegend=True)


def leave_room_on_top(chart: go.Figure) -> None:
    """Makes room for the failures' labels, with a least span so that noise looks flat."""
    values = [value for trace in chart.data for value in trace.y if value is not None]
    low, high = min(values), max(values)
    span = max(high - low, 0.04 * abs(high)) or 1
    chart.update_yaxes(range=[low - 0.1 * span, high + 0.4 * span])


def mark_failures(chart: go.Figure, rows: pd.DataFrame, along: str) -> None:
    """Shades each run of places where every point fails, and writes the reason into it."""
    numeric = _is_numeric(rows[along])
    reasons = rows.groupby(along, sort=numeric).failed.agg(
        lambda own: ", ".join(dict.fromkeys(own)) if own.ne("").all() else ""
    )
    places = list(reasons.index) if numeric else list(range(len(reasons)))
    half = min((b - a for a, b in pairwise(places)), default=1) / 2
    for reason, run in groupby(zip(places, reasons), lambda pair: pair[1]):
        if reason:
            own = [place for place, _ in run]
            low, high = own[0] - half, own[-1] + half
            band(chart, low, high, "#fbe6d6", line={"color": "white"})
            words = "<br>".join(wrap(reason, max(7, 60 * len(own) // len(places))))
            font = {"color": "#a34700", "size": 11}
            chart.add_annotation(
                x=(low + high) / 2, yanchor="top", text=words, font=font, **_ON_TOP
            )
    chart.update_xaxes(range=[places[0] - half, places[-1] + half])


def mark_recommended(chart: go.Figure, place: float) -> None:
    band(chart, place - 0.5, place + 0.5, "#dcecf7", line_width=0)
    chart.add_annotation(x=place, yanchor="bottom", text="<b>recommended</b>", **_ON_TOP)
    chart.update_layout(margin={"t": 44 if chart.layout.showlegend else 22, "r": 32})

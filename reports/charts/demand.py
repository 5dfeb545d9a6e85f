"""The shifts against the demand, and the steps from the pace down to the output."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import BLUE, COLOURS, GREY, INK, RED, SLATE, figure, literal
from reports.formats import fixed

_HEIGHT, _ROW = 220, 19  # pixels
_CAUSE_COLOURS = {
    "overrun": COLOURS["over"],
    "starvation": COLOURS["starved"],
    "breakdown": COLOURS["breakdown"],
    "kit_errors": COLOURS["kit error"],
}


def shift_chart(classes: pd.DataFrame, demand: int | None) -> go.Figure:
    """`classes` has `low`, `high` and `shifts`, and may have the shifts of `today`."""
    reached = classes.low >= (demand or 0)
    kinds = [
        ("demand missed", RED, classes.shifts.where(~reached, 0), classes.shifts.sum()),
        (
            "demand met" if demand else "shifts",
            BLUE,
            classes.shifts.where(reached, 0),
            classes.shifts.sum(),
        ),
    ]
    width = int(classes.high[0] - classes.low[0] + 1)
    traces = [_columns(classes, *kind, 0.9 * width) for kind in kinds]
    if "today" in classes:
        today = _columns(classes, "today's line", GREY, classes.today, classes.today.sum(), width)
        traces.insert(0, today.update(marker_line={"color": SLATE, "width": 1}))
        for trace in traces[1:]:
            trace.update(width=0.7 * width)
    chart = figure([x for x in traces if len(x.x)], "pieces in a shift", "share of shifts", _HEIGHT)
    left, right = classes.low.min(), classes.high.max()
    if demand:
        _demand_line(chart, demand, demand - 0.5)
        left, right = min(left, demand - 1), max(right, demand)
    margin = max(2, (right - left) / 12)
    chart.update_xaxes(range=[left - margin, right + margin], showgrid=False, tickformat=",d")
    chart.update_xaxes(dtick=1 if right - left < 8 else None)
    chart.update_yaxes(tickformat=".0%", rangemode="tozero", nticks=6)
    return chart.update_layout(barmode="overlay", margin={"t": 22, "r": 28})


def _columns(
    classes: pd.DataFrame, name: str, colour: str, counts: pd.Series, total: int, width: float
) -> go.Bar:
    rows, counts = classes[counts > 0], counts[counts > 0]
    hover = [
        f"{low if low == high else f'{low} to {high}'} pieces: {count} of {total} shifts"
        for low, high, count in zip(rows.low, rows.high, counts)
    ]
    return go.Bar(
        name=name,
        x=list((rows.low + rows.high) / 2),
        y=list(counts / total),
        width=width,
        marker={"color": colour},
        hovertext=hover,
        hoverinfo="text",
    )


def _demand_line(chart: go.Figure, demand: int, at: float) -> None:
    line = {"color": INK, "width": 2, "dash": "dash"}
    chart.add_shape(type="line", line=line, x0=at, x1=at, y0=0, y1=1, yref="paper")
    label = {"text": f"demand {demand:,}", "showarrow": False, "yanchor": "bottom"}
    chart.add_annotation(x=at, y=1, yref="paper", **label)


def waterfall_chart(
    allowed: float, made: float, steps: Sequence[tuple[str, str, float]], demand: int | None
) -> go.Figure:
    """Each step has a label, a cause and its pieces. The axis starts near what is left."""
    least, most = min(made, demand or made), max(allowed, demand or 0)
    reach = max(most - least, 1)
    start = max(0, least - 0.35 * reach)
    rows, level = [("The pace allows", SLATE, start, allowed, fixed(allowed, 0))], allowed
    for label, cause, lost in steps:
        colour = _CAUSE_COLOURS.get(cause, SLATE)
        rows.append((label, colour, level - lost, level, f"−{fixed(lost, 1)}"))
        level -= lost
    rows.append(("The line makes", BLUE, start, made, fixed(made, 1)))
    labels, colours, lows, highs, texts = zip(*rows)
    bar = go.Bar(
        y=list(range(len(rows))),
        x=[high - low for low, high in zip(lows, highs)],
        base=lows,
        orientation="h",
        marker={"color": colours},
        hovertext=[f"{literal(label)}: {text}" for label, text in zip(labels, texts)],
        hoverinfo="text",
    )
    chart = figure([bar], "pieces per shift", "", max(_HEIGHT, 70 + _ROW * len(rows)))
    for row, text in enumerate(texts):
        place = {"x": 1, "xref": "paper", "xanchor": "right", "xshift": 46, "y": row}
        chart.add_annotation(text=text, showarrow=False, **place)
    if demand:
        _demand_line(chart, demand, demand)
    chart.update_xaxes(range=[start, most + 0.04 * reach], nticks=5, tickformat=",")
    ticks = [f"{literal(label)} " for label in labels]
    chart.update_yaxes(tickvals=list(bar.y), ticktext=ticks, range=[len(rows) - 0.4, -0.6])
    chart.update_yaxes(showgrid=False)
    return chart.update_layout(showlegend=False, bargap=0.25, margin={"t": 22, "r": 48})

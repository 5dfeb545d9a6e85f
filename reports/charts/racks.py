"""The kits in each rack over time."""

from collections.abc import Callable

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, literal, station_strips

_ROW = 44
_FULL = 0.75  # of a row's height


def rack_chart(
    events: pd.DataFrame, capacity: int, unit: str, called: Callable[[int], str]
) -> go.Figure:
    """A strip per rack, from empty at its line to full at its top."""
    levels = events[events.event.isin(["delivery", "kit taken"])]
    first, end = float(events.start.min()), float(events.end.max())
    most = max([capacity, *levels.kits])  # an unpaced line may have kits beside the rack
    stations, x, hover = [], [], []
    y: list[float | None] = []
    for row, (station, changes) in enumerate(levels.groupby("station")):
        stations.append(name := called(int(station)))
        times, stock = [*changes.start, end], list(changes.kits)
        if times[0] > first and changes.event.iloc[0] == "kit taken":
            times, stock = [first, *times], [stock[0] + 1, *stock]
        x += [times[0]]
        y += [float(row)]
        hover += [""]
        for start, stop, kits in zip(times, times[1:], stock):
            x += [start, stop]
            y += [row - _FULL * kits / most] * 2
            hover += [f"{literal(name)}: {kits} of {capacity} kits"] * 2
        x += [end, times[0], None]
        y += [row, row, None]
        hover += [""] * 3
    strips = go.Scatter(
        name=f"kits in the rack, 0 to {most}",
        x=x,
        y=y,
        mode="lines",
        fill="toself",
        fillcolor="#bfe7dc",
        line={"color": COLOURS["kit"], "width": 1.5},
        hovertext=hover,
        hoverinfo="text",
        hoveron="points",
    )
    chart = station_strips([strips], stations, f"time since the start, {unit}", _ROW, ends=(1, 0.3))
    return chart.update_xaxes(range=[first, end])

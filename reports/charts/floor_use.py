"""The floor that containers and racks take at each station."""

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, INK, bars, literal, worker_rows
from scenarios.numbers import show


def floor_chart(stations: pd.DataFrame) -> go.Figure:
    traces = []
    starts = {"containers": None, "rack": list(stations.containers)}
    for column, kind in (("containers", "direct"), ("rack", "kit")):
        areas, names = stations[column], stations.worker
        if areas.any():
            hover = [
                f"{literal(name)}, {column}: {show(area, 2)} m²" for name, area in zip(names, areas)
            ]
            traces.append(bars(column, COLOURS[kind], names, areas, hover, base=starts[column]))
    if stations.floor_limit.notna().any():
        traces.append(
            go.Scatter(
                name="station area",
                x=list(stations.floor_limit),
                y=list(stations.worker),
                mode="markers",
                marker={"symbol": "line-ns", "size": 16, "line": {"color": INK, "width": 2}},
                hovertemplate="%{y}: %{x} m² available<extra></extra>",
            )
        )
    return worker_rows(traces, list(stations.worker), "floor, m²")

"""The floor that containers and racks take at each station."""

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, INK, bars, worker_rows
from scenarios.numbers import show


def floor_chart(stations: pd.DataFrame) -> go.Figure:
    traces = []
    for column, kind, base in (
        ("containers", "direct", None),
        ("rack", "kit", stations.containers),
    ):
        if not stations[column].any():
            continue
        hover = [
            f"{w}, {column}: {show(a, 2)} m²" for w, a in zip(stations.worker, stations[column])
        ]
        start = None if base is None else list(base)
        traces.append(
            bars(column, COLOURS[kind], stations.worker, stations[column], hover, base=start)
        )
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

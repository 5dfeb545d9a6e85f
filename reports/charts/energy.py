"""Each worker's energy index against the limit."""

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, bars, limit_line, literal, worker_rows
from scenarios.numbers import show


def energy_chart(workloads: pd.DataFrame, cycle: float, limit: float, unit: str) -> go.Figure:
    """The rule on rest is stricter than the index, so the rule decides the colour."""
    workloads = workloads.assign(allowed=cycle * workloads.get("workers", 1))
    over = workloads.ergonomic_load > workloads.allowed + 1e-12
    traces = []
    for label, kind, rows in (
        ("rest fits the cycle", "work", workloads[~over]),
        ("rest does not fit", "over", workloads[over]),
    ):
        hover = [
            f"{literal(row.worker)}: {row.energy_index:.2f} kcal/min<br>"
            f"work and rest: {show(row.work + row.rest)} of {show(row.allowed)} {unit}"
            for row in rows.itertuples()
        ]
        trace = bars(label, COLOURS[kind], rows.worker, rows.energy_index, hover)
        trace.update(
            text=[f"{index:.2f}" for index in rows.energy_index],
            textposition="auto",
            insidetextanchor="start",
            textangle=0,
            insidetextfont={"color": "white"},
        )
        traces.append(trace)
    chart = worker_rows(traces, list(workloads.worker), "energy index, kcal/min")
    limit_line(chart, f"limit {limit:.2f} kcal/min", limit)
    return chart

"""What each worker does, moment by moment, and when the kits arrive."""

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, INK, bars, worker_rows
from scenarios.numbers import show


def timeline_chart(events: pd.DataFrame, workers: list[str], unit: str) -> go.Figure:
    traces = []
    for event in ("work", "rest", "idle", "starved", "blocked", "tour"):
        rows = events[(events.event == event) & (events.end > events.start)]
        lengths = (rows.end - rows.start).round(6)
        trace = bars(
            event,
            COLOURS["kit" if event == "tour" else event],
            rows.worker,
            lengths,
            [f"cycle {cycle}: {event}, {show(t)} {unit}" for cycle, t in zip(rows.cycle, lengths)],
            base=list(rows.start.round(6)),
            edge=0.5,
        )
        traces += [trace] * bool(len(rows))
    deliveries = events[events.event == "delivery"]
    if len(deliveries):
        traces.append(
            go.Scatter(
                name="kits delivered",
                x=list(deliveries.start),
                y=[f"station {number}" for number in deliveries.station],
                mode="markers",
                marker={
                    "symbol": "diamond",
                    "size": 10,
                    "color": COLOURS["delivery"],
                    "line": {"color": INK, "width": 1},
                },
                hovertext=[f"delivery: the rack holds {kits}" for kits in deliveries.kits],
                hoverinfo="text",
                cliponaxis=False,
            )
        )
    touring = any(trace.name == "tour" for trace in traces)
    chart = worker_rows(traces, workers + ["train"] * touring, f"time since the start, {unit}")
    return chart.update_xaxes(range=[-0.015 * events.end.max(), 1.015 * events.end.max()])

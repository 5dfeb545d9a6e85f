"""Where the line loses time, and why."""

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, bars, worker_rows
from scenarios.numbers import show

_CAUSES = {
    "lost_to_overrun": ("overrun", "over"),
    "lost_to_starvation": ("starved of kits", "starved"),
    "rework": ("left for rework", "blocked"),
}
MOST_SHOWN = 20


def lost_time_chart(workers: pd.DataFrame, unit: str) -> go.Figure:
    """The stations that lose the most, worst first."""
    lost = workers.set_index("name")[list(_CAUSES)]
    total = lost.sum(axis=1).sort_values(ascending=False, kind="stable")
    lost = lost.loc[total[total > 0].index[:MOST_SHOWN]]
    starts = lost.cumsum(axis=1) - lost
    traces = [
        bars(
            label,
            COLOURS[kind],
            lost.index,
            lost[cause],
            [f"{name}, {label}: {show(time)} {unit}/cycle" for name, time in lost[cause].items()],
            base=list(starts[cause]),
        )
        for cause, (label, kind) in _CAUSES.items()
        if lost[cause].any()
    ]
    chart = worker_rows(traces, list(lost.index), f"lost time, {unit} per cycle")
    return chart.update_xaxes(exponentformat="none", nticks=5)

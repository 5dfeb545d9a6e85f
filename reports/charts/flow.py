"""How the stations of an unpaced line spend their time."""

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, bars, worker_rows

_STATES = {
    "work": "work",
    "blocked": "blocked",
    "starved": "starved of kits",
    "waiting": "waiting for work",
}


def flow_chart(stations: pd.DataFrame, cycle: float) -> go.Figure:
    """Stations before a bottleneck are blocked, and those after it wait."""
    shares = 100 * stations.set_index("name")[list(_STATES)] / cycle
    starts = shares.cumsum(axis=1) - shares
    traces = [
        bars(
            label,
            COLOURS[state],
            shares.index,
            shares[state],
            [f"{name}, {label}: {share:.1f}%" for name, share in shares[state].items()],
            base=list(starts[state]),
        )
        for state, label in _STATES.items()
        if shares[state].any()
    ]
    chart = worker_rows(traces, list(shares.index), "share of the time, %")
    return chart.update_xaxes(range=[0, 100])

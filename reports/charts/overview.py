"""A long line at a glance: a thin column per station, under the takt line."""

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, INK, figure, literal
from scenarios.numbers import show

_MOST_NAMES = 12  # along the axis


def overview_chart(
    stations: pd.DataFrame, takt: float, unit: str, pace: str = "takt time"
) -> go.Figure:
    """`stations` has each one's `number` and `label`.

    Times are shared among its workers, as in a Yamazumi.
    """
    workers = stations.get("workers", 1)
    work, rest = stations.work / workers, stations.rest / workers
    wait = stations.get("wait", 0 * work)
    rest = rest - wait  # a wait counts as rest
    over = work + rest + wait > takt * (1 + 1e-12)
    kinds = {
        "work": ("work", work[~over], 0 * work),
        "work that does not fit": ("over", work[over], 0 * work),
        "wait for a colleague": ("wait", wait[wait > 0], work),
        "rest needed": ("rest", rest[rest > 0], work + wait),
    }
    traces = [
        go.Bar(
            name=label,
            x=list(stations.number[times.index]),
            y=list(times),
            base=list(base[times.index]),
            width=0.85,
            marker={"color": COLOURS[kind], "line": {"width": 0}},
            hovertext=[
                f"{literal(stations.worker[i])}, {label}: {show(t)} {unit}"
                for i, t in times.items()
            ],
            hoverinfo="text",
        )
        for label, (kind, times, base) in kinds.items()
        if len(times)
    ]
    if len((models := stations.filter(like="work:")).columns) > 1:
        longest = go.Scatter(
            name="longest model",
            x=list(stations.number),
            y=list(models.max(axis=1) / workers),
            mode="markers",
            marker={"color": INK, "size": 4},
            text=list(map(literal, stations.worker)),
            hovertemplate=f"%{{text}}, longest model: %{{y:.4~g}} {unit}<extra></extra>",
        )
        traces.append(longest)
    chart = figure(traces, "station", f"time per cycle, {unit}", 260)
    line = {"color": INK, "width": 1.5, "dash": "dash"}
    chart.add_hline(takt, line=line, name=f"{pace} {show(takt)} {unit}", showlegend=True)
    chart.update_xaxes(range=[0, stations.number.max() + 1], showgrid=False)
    if stations.label.ne(stations.number).any():
        ticks = stations.iloc[:: 1 + len(stations) // _MOST_NAMES]
        chart.update_xaxes(tickvals=list(ticks.number), ticktext=list(map(literal, ticks.label)))
    return chart.update_layout(barmode="overlay")

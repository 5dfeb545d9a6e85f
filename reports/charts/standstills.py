"""Where a line stands still, and why."""

from collections.abc import Callable

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, bars, literal, worker_rows
from scenarios.numbers import show

# A column of the workers' figures, with its label and its kind of colour
_CAUSES = {
    "lost_to_overrun": ("overrun", "over"),
    "delay_from_waits": ("waits for colleagues", "wait"),
    "lost_to_starvation": ("starved of parts", "starved"),
    "lost_to_breakdown": ("breakdowns", "breakdown"),
    "lost_to_kit_errors": ("kit errors", "kit error"),
    "rework": ("left for rework", "blocked"),
}
_STATES = {
    "work": ("work", "work"),
    "down": ("repairs and kit errors", "breakdown"),
    "blocked": ("blocked", "blocked"),
    "starved": ("starved of parts", "starved"),
    "waiting": ("waiting for work", "waiting"),
}
_MOST_SHOWN = 20


def lost_time_chart(workers: pd.DataFrame, unit: str) -> go.Figure:
    """The stations of a paced line that lose the most, worst first."""
    lost = workers.set_index("name").filter(list(_CAUSES))
    if "delay_from_waits" in lost:  # it is a part of the overrun
        lost = lost.assign(lost_to_overrun=lost.lost_to_overrun - lost.delay_from_waits)
    total = lost.sum(axis=1).sort_values(ascending=False, kind="stable")
    lost = lost.loc[total[total > 0].index[:_MOST_SHOWN]]
    chart = _stacked(lost, f"lost time, {unit} per cycle", lambda t: f"{show(t)} {unit}/cycle")
    return chart.update_xaxes(exponentformat="none", nticks=5)


def flow_chart(stations: pd.DataFrame, cycle: float) -> go.Figure:
    """On an unpaced line, stations before a bottleneck are blocked, and those after it wait."""
    shares = 100 * stations.set_index("name").filter(list(_STATES)) / cycle
    return _stacked(shares, "share of the time, %", "{:.1f}%".format).update_xaxes(range=[0, 100])


def _stacked(lengths: pd.DataFrame, title: str, written: Callable[[float], str]) -> go.Figure:
    starts, traces = lengths.cumsum(axis=1) - lengths, []
    for column, own in lengths.loc[:, lengths.any()].items():
        label, kind = (_CAUSES | _STATES)[column]
        hover = [f"{literal(name)}, {label}: {written(length)}" for name, length in own.items()]
        traces.append(bars(label, COLOURS[kind], own.index, own, hover, base=list(starts[column])))
    return worker_rows(traces, list(lengths.index), title)

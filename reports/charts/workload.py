"""The Yamazumi chart: each worker's cycle, stacked by task, against the takt line."""

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, bars, limit_line, literal, task_label, worker_rows
from scenarios.numbers import show

_ACTIVITIES = {
    "work": "task",
    "value": "value-adding",
    "waste": "not value-adding",
    "unmarked": "not marked",
    "direct": "pick from container",
    "kit": "pick from kit",
    "kitting": "make kit",
    "wait": "wait for a colleague",
    "rest": "rest needed",
}
_LABELLED = ("work", "value", "waste", "unmarked", "kitting")
_MOST_LABELS = 1200  # each is measured in the browser


def workload_chart(
    jobs: pd.DataFrame, workers: list[str], takt: float, unit: str, pace: str = "takt time"
) -> go.Figure:
    """A station's bar is its work shared among its workers, so that one takt line serves all."""
    jobs = jobs.assign(length=jobs.time / jobs.workers)
    jobs["start"] = jobs.groupby("worker").length.cumsum() - jobs.length
    traces = []
    for activity, label in _ACTIVITIES.items():
        rows = jobs[jobs.activity == activity]
        if rows.empty:
            continue
        hover = [
            f"{task_label(task, name) + '<br>' if task else ''}{label}: {show(time)} {unit}"
            + (f", shared by {crew} workers" if crew > 1 else "")
            for task, name, time, crew in zip(rows.task, rows.name, rows.time, rows.workers)
        ]
        lengths, starts = rows.length.round(9), list(rows.start.round(9))
        trace = bars(label, COLOURS[activity], rows.worker, lengths, hover, base=starts)
        if activity in _LABELLED and len(rows) <= _MOST_LABELS and rows.task.ne("").any():
            trace.update(
                text=[literal(task) for task in rows.task],
                textposition="inside",
                insidetextanchor="middle",
                textangle=0,
                textfont={"color": "white", "size": 11},
            )
        if activity == "kitting":
            stripes = {"shape": "/", "solidity": 0.12, "fgcolor": "#00654a"}
            trace.marker.pattern = stripes | {"bgcolor": COLOURS["kit"]}
        traces.append(trace)
    each = " and worker" if jobs.workers.gt(1).any() else ""
    chart = worker_rows(traces, workers, f"time per cycle{each}, {unit}")
    chart.update_layout(uniformtext={"minsize": 10, "mode": "hide"})
    limit_line(chart, f"{pace} {show(takt)} {unit}", takt)
    return chart

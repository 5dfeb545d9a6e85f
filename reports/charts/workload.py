"""The Yamazumi chart: each worker's cycle, stacked by task."""

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, INK, bars, limit_line, literal, task_label, worker_rows
from scenarios.numbers import show

_ACTIVITIES = {
    "work": "task",
    "direct": "pick from container",
    "kit": "pick from kit",
    "kitting": "make kit",
    "rest": "rest needed",
}


def workload_chart(jobs: pd.DataFrame, workers: list[str], cycle: float, unit: str) -> go.Figure:
    jobs = jobs.assign(start=jobs.groupby("worker").time.cumsum() - jobs.time)
    traces = []
    for activity, label in _ACTIVITIES.items():
        rows = jobs[jobs.activity == activity]
        hover = [
            f"{task_label(task, name) + '<br>' if task else ''}{label}: {show(time)} {unit}"
            for task, name, time in zip(rows.task, rows.name, rows.time)
        ]
        labelled = activity in ("work", "kitting")
        trace = bars(label, COLOURS[activity], rows.worker, rows.time, hover, base=list(rows.start))
        trace.update(
            text=[literal(task) if labelled else "" for task in rows.task],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": "white" if labelled else INK, "size": 11},
        )
        if activity == "kitting":
            trace.marker.pattern = {
                "shape": "/",
                "solidity": 0.12,
                "fgcolor": "#00654a",
                "bgcolor": COLOURS["kit"],
            }
        traces += [trace] * bool(len(rows))
    chart = worker_rows(traces, workers, f"time per cycle, {unit}")
    chart.update_layout(uniformtext={"minsize": 10, "mode": "hide"})
    limit_line(chart, f"cycle time {show(cycle)} {unit}", cycle)
    return chart

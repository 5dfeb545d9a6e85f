"""The precedence graph, with a row for each station."""

from collections.abc import Callable

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, INK, literal, station_strips, task_label

_FEEDINGS = {"work": "no part", "direct": "part in a container", "kit": "part in the kit"}
_ROW = 40
_LABEL_ROOM = 40  # characters of ids that fit side by side on a phone


def precedence_chart(tasks: pd.DataFrame, called: Callable[[int], str]) -> go.Figure:
    across = int(tasks.turn.max()) + 1
    tasks = tasks.assign(row=tasks.station.rank(method="dense") - 1)
    place = dict(zip(tasks.task, zip(tasks.turn + 1, tasks.row)))
    path: list[tuple[float | None, float | None]] = []
    for task, predecessors in zip(tasks.task, tasks.predecessors):
        for (x0, y0), (x1, y1) in ((place[p], place[task]) for p in predecessors if p in place):
            arch = [((x0 + x1) / 2, y0 + 0.3)] if y0 == y1 and abs(x1 - x0) > 1 else []
            if x0 == x1 and abs(y1 - y0) > 1:  # round the tasks between
                arch = [(x0 + 0.2, (y0 + y1) / 2)]
            path += [(x0, y0), *arch, (x1, y1), (None, None)]
    traces = [
        go.Scatter(
            x=[x for x, _ in path],
            y=[y for _, y in path],
            mode="lines",
            line={"color": "#9aa6b2" if len(tasks) < 200 else "#d5dbe1", "width": 1},
            hoverinfo="skip",
            showlegend=False,
        )
    ]
    longest = max(2, _LABEL_ROOM // across - 1)
    for feeding, label in _FEEDINGS.items():
        rows = tasks[tasks.feeding == feeding]
        hover = [
            task_label(task, name)
            + (f"<br>after {literal(', '.join(after)[:60])}" if after else "")
            for task, name, after in zip(rows.task, rows.name, rows.predecessors)
        ]
        trace = go.Scatter(
            name=label,
            showlegend=bool(tasks.feeding.ne("work").any()),
            x=list(rows.turn + 1),
            y=list(rows.row),
            mode="markers+text",
            text=[
                literal(task) if len(task) <= longest and across <= 14 else "" for task in rows.task
            ],
            textposition="top center",
            textfont={"color": INK, "size": 11},
            marker={"color": COLOURS[feeding], "size": 12, "line": {"color": "white", "width": 1}},
            hovertext=hover,
            hoverinfo="text",
        )
        traces.append(trace)
    title = "place in the station's working order"
    stations = [called(int(number)) for number in tasks.station.unique()]
    chart = station_strips(traces, stations, title, _ROW, ends=(0.7, 0.5))
    return chart.update_xaxes(
        range=[0.4, across + 0.6], tick0=1, dtick=1 + across // 14, showgrid=False
    )

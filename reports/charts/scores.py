"""A heat map of workers by score."""

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import INK, literal, worker_rows
from scenarios.numbers import show

_OVER = 1.1  # the end of the scale, where all that is over its limit lies
_FULL, _TOO_MUCH = "#4aa3d8", "#f28a3c"  # light enough for dark figures
_SCALE = [[0, "#f4f8fb"], [1 / _OVER, _FULL], [1.001 / _OVER, _TOO_MUCH], [1, _TOO_MUCH]]


def score_chart(scores: pd.DataFrame) -> go.Figure:
    """A cell shows the points, and its colour their share of the limit."""
    workers, limits = list(scores.worker.unique()), dict(zip(scores.score, scores.limit))
    cells = [list(rows.itertuples()) for _, rows in scores.groupby("worker", sort=False)]
    trace = go.Heatmap(
        x=list(range(len(limits))),
        y=workers,
        z=[[_OVER if cell.share > 1 else cell.share for cell in row] for row in cells],
        text=[[show(cell.points, 1) for cell in row] for row in cells],
        texttemplate="%{text}",
        textfont={"size": 12, "color": INK},
        hovertext=[
            [
                f"{literal(x.worker)}, {literal(x.score)}<br>"
                f"{show(x.points, 2)} of {show(x.limit)} points, {x.share:.0%}"
                for x in row
            ]
            for row in cells
        ],
        hoverinfo="text",
        zmin=0,
        zmax=_OVER,
        colorscale=_SCALE,
        showscale=False,
        showlegend=False,
        xgap=2,
        ygap=2,
    )
    chart = worker_rows([trace], workers, "")
    labels = [f"{literal(score)}<br>limit {show(limit)}" for score, limit in limits.items()]
    chart.update_xaxes(
        tickvals=list(range(len(labels))), ticktext=labels, showgrid=False, rangemode="normal"
    )
    return chart.update_layout(showlegend=False)

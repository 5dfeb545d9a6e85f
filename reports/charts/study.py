"""One figure of a study against the setting that was varied."""

from collections.abc import Sequence
from itertools import cycle

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import INK, figure, literal

# Series differ by marker and dash as well, and keep clear of the colours that have a meaning.
_LOOKS = (
    *((INK, "circle"), ("#882255", "square"), ("#999933", "diamond")),
    *(("#332288", "triangle-up"), ("#8c6d46", "x"), ("#7f8c99", "star")),
)


def study_chart(
    rows: pd.DataFrame, varied: Sequence[str], column: str, x_title: str, y_title: str
) -> go.Figure:
    """The first varied setting runs along the axis. Each mix of the others is a series."""
    along, *others = varied
    numeric = pd.api.types.is_numeric_dtype(rows[along]) and rows[along].dtype != bool
    settings = [name for name in others if name != "method"]
    looks = dict(zip(dict.fromkeys(map(tuple, rows[settings].to_numpy())), cycle(_LOOKS)))
    traces = []
    for key, series in rows.groupby(others, sort=False) if others else [((), rows)]:
        series = series.sort_values(along) if numeric else series
        colour, symbol = looks[tuple(series[settings].to_numpy()[0])]
        baseline = "method" in others and series.method.iloc[0] == "hierarchical"
        names = (str(v) if n == "method" else f"{n} {v}" for n, v in zip(others, key))
        traces.append(
            go.Scatter(
                name=literal(", ".join(names)),
                x=list(series[along] if numeric else series[along].map(literal)),
                y=[None if pd.isna(value) else value for value in series[column]],
                mode="lines+markers",
                line={"color": colour, "width": 2, "dash": "dot" if baseline else "solid"},
                marker={"symbol": symbol + "-open" * baseline, "size": 10 if baseline else 7},
                hovertemplate="%{x}: %{y}",
            )
        )
    chart = figure(traces, x_title, y_title, 280 + 19 * len(traces) * bool(others))
    chart.update_layout(showlegend=bool(others), legend_maxheight=0.9)
    values = rows[column].dropna()
    if (values == values.round()).all() and values.max() - values.min() < 8:
        chart.update_yaxes(dtick=1)
    if numeric and (rows[along] % 1 == 0).all() and rows[along].max() - rows[along].min() < 13:
        chart.update_xaxes(dtick=1)
    return chart.update_xaxes(type="linear" if numeric else "category")

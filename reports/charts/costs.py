"""The cost of a piece at each point of a study, stacked by kind."""

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import BLUE, GREEN, INK, ORANGE, SLATE, figure
from reports.formats import money, money_decimals
from reports.results.costs import KINDS

_COLOURS = {"line_workers": BLUE, "supermarket": GREEN, "transport": ORANGE, "floor": SLATE}
_MOST_TOTALS = 24  # that can be written over the bars


def cost_chart(rows: pd.DataFrame, x_title: str) -> go.Figure:
    """`rows` has the places along the axis in `x`. The bars of a point that fails are pale."""
    costed = rows[rows.cost_per_piece.notna()]
    traces = [
        go.Bar(
            name=label,
            x=list(costed.x),
            y=list(costed[f"cost_{kind}"]),
            marker={
                "color": _COLOURS[kind],
                "opacity": [0.35 if failure else 1 for failure in costed.failed],
                "line": {"color": "white", "width": 0.5},
            },
            hovertext=[f"{label}: {money(cost)} per piece" for cost in costed[f"cost_{kind}"]],
            hoverinfo="text",
        )
        for kind, label in KINDS.items()
        if costed[f"cost_{kind}"].any()
    ]
    if len(rows) <= _MOST_TOTALS:
        # Neighbouring periods often differ in the fourth digit.
        decimals = money_decimals(costed.cost_per_piece.min()) + (len(rows) <= 16)
        totals = go.Scatter(
            name="Total",
            x=list(costed.x),
            y=list(costed.cost_per_piece),
            mode="text",
            text=[f"{cost:,.{decimals}f}" for cost in costed.cost_per_piece],
            textposition="top center",
            textfont={"color": INK, "size": 11},
            hoverinfo="skip",
            showlegend=False,
        )
        traces.append(totals)
    chart = figure(traces, x_title, "cost per piece", 340).update_layout(barmode="stack")
    return chart.update_yaxes(range=[0, 1.28 * costed.cost_per_piece.max()])

"""How far each kind of estimate may be off: a bar of verdicts on either side of the estimate."""

from math import log2

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, GREY, SLATE, bars, limit_line, worker_rows

_COLOURS = {
    "Kitting pays": COLOURS["kit"],
    "Kitting does not pay": COLOURS["direct"],
    "Undecided, better with kits so far": "#A6DDCE",
    "Undecided": GREY,
    "No plan exists": SLATE,
}
_TICKS = {0.35: "−65%", 0.5: "−50%", 0.75: "−25%", 1: "0", 1.5: "+50%", 2: "+100%", 3: "+200%"}
_ROW = 36  # pixels


def tornado_chart(steps: pd.DataFrame) -> go.Figure:
    """Each of the `steps` has an `estimate`, the factors `near` and `far`, `verdict` and `hover`.

    Half the estimate lies as far from the middle as twice the estimate.
    """
    traces = []
    for verdict, colour in _COLOURS.items():
        own = steps[steps.verdict == verdict]
        near, far = own.near.map(log2), own.far.map(log2)
        traces.append(bars(verdict, colour, own.estimate, far - near, own.hover, base=list(near)))
    estimates = list(dict.fromkeys(steps.estimate))
    chart = worker_rows(traces, estimates, "true value, against the estimate")
    limit_line(chart, "The estimate", 0, "solid")
    chart.update_layout(height=100 + _ROW * len(estimates), bargap=0.3)
    return chart.update_xaxes(
        range=[log2(0.32), log2(3.25)],
        tickvals=list(map(log2, _TICKS)),
        ticktext=list(_TICKS.values()),
    )

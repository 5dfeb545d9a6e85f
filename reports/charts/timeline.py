"""What each worker does, moment by moment, and when the kits arrive."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, INK, bars, literal, worker_rows
from scenarios.numbers import show


def timeline_chart(
    events: pd.DataFrame, people: list[str], unit: str, row_of: Mapping[int, str]
) -> go.Figure:
    """`people` are the rows: each of a station's workers has one, and so has each train.

    `row_of` gives the row that shows a station's deliveries, by its number.
    """
    events, traces = events[events.worker.isin(people) | events.event.eq("delivery")], []
    mishaps = [event for event in ("breakdown", "kit error") if events.event.eq(event).any()]
    for event in ("work", *mishaps, "wait", "rest", "idle", "starved", "blocked", "tour"):
        rows = events[(events.event == event) & (events.end > events.start)]
        lengths = (rows.end - rows.start).round(6)
        hover = [f"cycle {n}: {event}, {show(t)} {unit}" for n, t in zip(rows.cycle, lengths)]
        if event == "wait" and len(rows):
            hover = [f"{text}, for task {literal(x)}" for text, x in zip(hover, rows.waits_for)]
        colour, starts = COLOURS["kit" if event == "tour" else event], list(rows.start.round(6))
        traces.append(bars(event, colour, rows.worker, lengths, hover, base=starts, edge=0.5))
    deliveries = events[events.event == "delivery"]
    places = [row_of.get(int(number)) for number in deliveries.station]
    deliveries = deliveries.assign(row=places).dropna(subset="row")
    outline = {"color": INK, "width": 1}
    diamonds = go.Scatter(
        name="kits delivered",
        x=list(deliveries.start),
        y=list(deliveries.row),
        mode="markers",
        marker={"symbol": "diamond", "size": 10, "color": COLOURS["delivery"], "line": outline},
        hovertext=[f"delivery: the rack holds {kits}" for kits in deliveries.kits],
        hoverinfo="text",
        cliponaxis=False,
    )
    chart = worker_rows([*traces, diamonds], people, f"time since the start, {unit}")
    first, last = events.start.min(), events.end.max()
    edge = 0.015 * (last - first)
    return chart.update_xaxes(range=[first - edge, last + edge])

"""The worker-movement diagram: where in the station each unit is started and ended."""

from collections.abc import Callable
from itertools import pairwise

import pandas as pd
import plotly.graph_objects as go

from reports.charts.style import COLOURS, GRID, INK, band, bars, literal, worker_rows
from scenarios.numbers import show
from scenarios.words import station_words

MOST_STATIONS, MOST_UNITS = 12, 36


def _strained_part(visits: pd.DataFrame) -> pd.DataFrame:
    """The stations that are furthest behind, and the run of units with the most overload."""
    strain = visits.assign(late=visits.end - visits.length).groupby("station")
    worst = strain.agg({"overload": "sum", "late": "max"})
    worst = worst.nlargest(MOST_STATIONS, ["overload", "late"])
    visits = visits[visits.station.isin(worst.index)]
    runs = visits.groupby("unit").overload.sum().rolling(MOST_UNITS).sum().round(9).dropna()
    last = runs.idxmax() if len(runs) else MOST_UNITS
    return visits[visits.unit.between(last - MOST_UNITS + 1, last)]


def movement_chart(
    visits: pd.DataFrame, unit: str, label_of: Callable[[int], int | str], busy: str = "work"
) -> go.Figure:
    """Stations stand side by side and units follow each other downwards."""
    visits = _strained_part(visits)
    stations = visits.assign(reach=visits.end + visits.overload).groupby("station")
    lengths = stations.length.max()
    widths = stations.reach.max().clip(lower=lengths) + 0.12 * lengths.min()
    origins = widths.cumsum() - widths
    visits = visits.assign(
        row=[f"{n} · {model[:24]}" for n, model in zip(visits.unit, visits.model)],
        origin=visits.station.map(origins),
    )
    stretches = {
        (busy, "work"): (visits.start, visits.end.clip(upper=visits.length)),
        ("past the station's end", "drift"): (visits.start.clip(lower=visits.length), visits.end),
        ("overload", "over"): (visits.end, visits.end + visits.overload),
    }
    traces = [_walks(visits)]
    for (label, kind), (start, end) in stretches.items():
        rows = visits.assign(base=visits.origin + start, time=(end - start).round(9))
        rows = rows[rows.time > 0]
        hover = [
            literal(f"unit {row.row} at {station_words(label_of(row.station))}")
            + f"<br>{label}: {show(row.time)} {unit}"
            for row in rows.itertuples()
        ]
        trace = bars(label, COLOURS[kind], rows.row, rows.time, hover, base=list(rows.base), edge=0)
        traces.append(trace)
    chart = worker_rows(traces, list(visits.row.unique()), "station")
    for origin, length in zip(origins, lengths):
        band(chart, origin, origin + length, GRID, line_width=0)
    return chart.update_layout(bargap=0.55).update_xaxes(
        tickvals=list(origins + lengths / 2),
        ticktext=[literal(label_of(number)) for number in origins.index],
        range=[0, widths.sum()],
        showgrid=False,
    )


def _walks(visits: pd.DataFrame) -> go.Scatter:
    """From the end of each unit to the start of the same worker's next."""
    path: list[tuple[float | None, str | None]] = []
    for _, own in visits.groupby(["station", "worker"]):
        for done, following in pairwise(own.itertuples()):
            path += [(done.origin + done.end, done.row)]
            path += [(done.origin + following.start, following.row), (None, None)]
    return go.Scatter(
        name="walk back",
        x=[x for x, _ in path],
        y=[y for _, y in path],
        mode="lines",
        line={"color": INK, "width": 0.7},
        opacity=0.55,
        hoverinfo="skip",
        showlegend=False,
    )

"""The tables of the demand: the shifts, the losses, and the ways to it beside today's line."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

import pandas as pd

from reports.formats import CAUSE_WORDS, capitalized, decimals_for, fixed, share_of_shifts
from reports.results.demand import (
    Loss,
    class_frame,
    demands_of,
    shown_pieces,
    waterfall,
    whole_demand,
)
from reports.results.findings import Findings
from reports.results.options import way_figures
from reports.results.shifts import worst_shifts
from reports.tables.text import Table
from scenarios.numbers import show

_MOST_CLASSES, _LONGEST_BAR = 8, 30


def shift_tables(findings: Findings) -> Iterator[Table]:
    """The histogram as text. There is none without a demand, or if all shifts are alike."""
    made, demand = worst_shifts(findings.outcomes).pieces, whole_demand(findings)
    if not demands_of(findings) or len(set(made)) < 2:
        return
    classes = class_frame([made], demand, _MOST_CLASSES)
    rows = [
        (
            f"{low:,}" if low == high else f"{low:,} to {high:,}",
            "" if not demand else "reached" if low >= demand else "missed",
            f"{count:,}",
            "█" * ceil(_LONGEST_BAR * count / classes[0].max()),
        )
        for low, high, count in classes.itertuples(index=False)
    ]
    frame = pd.DataFrame(rows, columns=["Pieces", "Demand", "Shifts", ""])
    frame = frame if demand else frame.drop(columns="Demand")
    yield Table("The simulated shifts", frame, ("Pieces", "Demand", ""))


def loss_label(loss: Loss) -> str:
    cause = capitalized(CAUSE_WORDS[loss.cause])
    return f"{cause} at {loss.place}" if loss.place else cause


def loss_tables(findings: Findings) -> Iterator[Table]:
    if not demands_of(findings) or not (fall := waterfall(findings)).steps():
        return
    rows = [
        ("The pace allows", fixed(fall.allowed, 1)),
        *((loss_label(loss), fixed(-loss.pieces, 1)) for loss in fall.steps()),
        ("The line makes", fixed(fall.made, 1)),
    ]
    title = "Where the rest goes" + (f", on {fall.line.line.name}" if findings.lines[1:] else "")
    yield Table(title, pd.DataFrame(rows, columns=["", "Pieces per shift"]), ("",), ("",))


def way_tables(findings: Findings) -> Iterator[Table]:
    """Today's line, and the result or each of its options."""
    if not findings.today and len(findings.options) < 2:
        return
    rows = [_way("Today's line", findings.today) | {"Moves": "–"}] if findings.today else []
    for way in findings.options or (findings,):
        rows.append(_way(_name(way, findings), way))
    frame = pd.DataFrame(rows)
    idle = [name for name in frame if frame[name].eq("–").all()]
    frame = frame.drop(columns=idle).dropna(axis="columns")
    if len(findings.options) < 2:
        yield Table(
            "Beside today's line",
            frame,
            ("",),
            hint="Both are simulated on the same random numbers.",
        )
    else:
        hint = "The best way that was found for each crew. None is proven to be the best."
        yield Table("Ways to choose from", frame, ("",), hint=hint)


def _name(way: Findings, chosen: Findings) -> str:
    if way.workers == chosen.workers:
        return "► This plan"
    level, met = chosen.scenario.settings.service_level, worst_shifts(way.outcomes).demand_met
    return "Falls short" if level and (met or 0) < float(level) else "Another way"


def _way(name: str, way: Findings) -> dict[str, str | None]:
    return {"": name, **way_cells(way)}


def way_cells(way: Findings) -> dict[str, str | None]:
    figures, unit = way_figures(way), way.lines[0].line.unit
    cycle, met = Fraction(figures["cycle_time"]), figures["demand_met"]
    return {
        "Workers": f"{way.workers:,}",
        "Moves": "–" if way.moves is None else f"{way.moves:,}",
        f"Cycle {unit}": show(cycle, decimals_for(cycle)),
        "Buffer": "–" if figures["buffer"] is None else str(figures["buffer"]),
        "Safety kits": str(figures["safety_kits"] or "–"),
        "Pieces per shift": shown_pieces(way),
        "Demand met": None if met is None else f"{share_of_shifts(met)} of shifts",
        "Broken rules": str(len(way.violations) or "–"),
    }

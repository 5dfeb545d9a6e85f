"""Tables that set plans beside each other: before and after, and the price of output."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from reports.formats import percent
from reports.results.changes import work_order_frame
from reports.results.findings import Findings, LineFindings
from reports.results.indicators import LABELS, indicators, unit_of
from reports.tables.text import Table, figure, labelled, words_table


def side_by_side(
    title: str, plans: Mapping[str, Sequence[LineFindings]], without: Sequence[str] = ()
) -> Table:
    """Two plans' indicators, and the change from the first to the second."""
    first, second = (indicators(lines) for lines in plans.values())
    time_unit = next(iter(plans.values()))[0].line.unit
    hidden = {"tours_per_shift", *without}
    if not first["total_energy"] or min(first["total_load"], second["total_load"]) < 0:
        hidden.add("total_load")
    rows = []
    for name in (name for name in first if name in second and name not in hidden):
        old, new, unit = first[name], second[name], unit_of(name, time_unit)
        if old or new or name == "overloaded_workers":
            cells = figure(old, unit), figure(new, unit), _change(old, new, unit)
            rows.append([labelled(LABELS[name][0], unit), *cells])
    return Table(title, pd.DataFrame(rows, columns=["", *plans, "Change"]), ("",))


def _change(old: float | None, new: float | None, unit: str) -> str:
    if old is None or new is None:
        return "–"
    if figure(old, unit) == figure(new, unit):
        return "0"
    if unit == "%":
        return f"{100 * (new - old):+z.1f} points"
    return (
        "+" * (new > old) + figure(new - old, unit) + (f" ({new / old - 1:+z.0%})" if old else "")
    )


def change_tables(findings: Findings) -> list[Table]:
    """The work order, the trade-off, and the figures before and after."""
    rebalanced = [found for found in findings.lines if found.before]
    if not rebalanced:
        return []
    plans = {
        "Before": [found.today for found in rebalanced if found.today],
        "After": [replace(f, outcome=None) if f.outcome else f for f in rebalanced],
    }
    tables = [_work_order(rebalanced), _trade_off(rebalanced)]
    tables.append(side_by_side("Before and after", plans, ("lead_time", "line_efficiency")))
    return [table for table in tables if len(table.frame)]


def _work_order(lines: Sequence[LineFindings]) -> Table:
    order = work_order_frame(lines).astype({"station": object, "becomes": object})
    order = order.fillna({"station": "new", "becomes": "closed"})
    hint = "Stations go by today's numbers. Those that are not listed stay as they are."
    return words_table("Work order", order, ("Leaves", "Arrives", "Material", "People"), hint)


def _trade_off(lines: Sequence[LineFindings]) -> Table:
    rows = [
        {
            "Line": found.line.name,
            "Workers": f"{'► ' * (each.workers == found.plan.workers)}{each.workers}",
            "Tasks to move": f"{each.moves:,}",
            "Proof": "optimal" if each.moves == each.bound else f"at least {each.bound:,}",
        }
        for found in lines
        if len(found.plan.trade_offs) > 1
        for each in found.plan.trade_offs
    ]
    frame = pd.DataFrame(rows).drop(columns=["Line"] * (len(lines) == 1), errors="ignore")
    hint = "The fewest moves found for each crew. max_workers picks one."
    return Table("Workers against moves", frame, ("Line", "Proof"), hint=hint)


def price_tables(findings: Findings) -> list[Table]:
    rows = [
        {
            "Line": found.line.name,
            "Plan": kind,
            "Workers": str(found.plan.workers),
            "Time margin": percent(margin),
            "Safety kits": str(found.line.settings.safety_kits),
            "Output": percent(found.outcome.means["output_share"]),
            "Pieces/h": figure(found.outcome.means["output_per_hour"]),
        }
        for price in findings.prices
        for kind, found, margin in (
            ("nominal", price.nominal, 0),
            ("robust", price.robust, price.margin),
        )
        if found.outcome
    ]
    if not rows:
        return []
    unused = ["Safety kits"] * (not any(found.line.can_kit for found in findings.lines))
    return [Table("The price of output", pd.DataFrame(rows).drop(columns=unused), ("Line", "Plan"))]

"""Tables that set plans beside each other: before and after, and the price of output."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from reports.formats import fixed, labelled, money_decimals, percent
from reports.results.changes import work_order_by_name
from reports.results.findings import Findings, LineFindings
from reports.results.indicators import LABELS, indicators
from reports.tables.text import Table, figure, words_table
from scenarios.plan.plans import LinePlan
from scenarios.words import ranges


def side_by_side(
    title: str, plans: Mapping[str, Sequence[LineFindings]], without: Sequence[str] = ()
) -> Table:
    """Two plans' indicators, and the change from the first to the second."""
    first, second = (indicators(lines).to_dict() for lines in plans.values())
    time_unit = next(iter(plans.values()))[0].line.unit
    hidden = {"tours_per_shift", *without}
    if not first["total_energy"] or min(first["total_load"], second["total_load"]) < 0:
        hidden.add("total_load")
    rows = []
    for name in (name for name in first if name in second and name not in hidden):
        old, new, (label, unit) = first[name], second[name], LABELS[name]
        if old or new or (name == "overloaded_workers" and first["total_energy"]):
            written = partial(figure, unit=unit)
            if unit == "money" and name != "cost_per_year":
                written = partial(_per_piece, total=second["cost_per_piece"])
            cells = written(old), written(new), _change(old, new, unit, written)
            rows.append([labelled(label, time_unit if unit == "time" else unit), *cells])
    return Table(title, pd.DataFrame(rows, columns=["", *plans, "Change"]), ("",))


def _per_piece(cost: float | None, total: float | None) -> str:
    """All kinds with the same decimals."""
    return "–" if cost is None else fixed(cost, money_decimals(total or cost) + 1)


def _change(
    old: float | None, new: float | None, unit: str, written: Callable[[float], str]
) -> str:
    if old is None or new is None:
        return "–"
    if written(old) == written(new):
        return "0"
    if unit == "%":
        return f"{100 * (new - old):+z.1f} points"
    difference = f"+{written(new - old)}" if new > old else written(new - old)
    return f"{difference} ({new / old - 1:+z.0%})" if old else difference


def change_tables(findings: Findings) -> list[Table]:
    """The work order, the trade-off, and the figures before and after."""
    rebalanced = [found for found in findings.lines if found.before]
    if not rebalanced:
        return []
    plans = {
        "Before": [found.today for found in rebalanced if found.today],
        "After": [replace(f, outcome=None) if f.outcome else f for f in rebalanced],
    }
    tables = [
        _work_order(rebalanced, len(findings.lines) > 1),
        _trade_off(rebalanced, findings.request.spelt("max_workers")),
    ]
    if len(tables[0].frame):
        tables.append(side_by_side("Before and after", plans, ("lead_time", "line_efficiency")))
    return [table for table in tables if len(table.frame)]


def _work_order(lines: Sequence[LineFindings], of_several: bool) -> Table:
    order = work_order_by_name(lines)
    order = order.fillna({"station": "new", "becomes": "closed"})
    order = order.replace("; ", "\n", regex=True).drop(columns=[] if of_several else ["line"])
    hint = "Stations go by today's numbers. Those that are not listed stay as they are."
    if any(found.line.sides for found in lines):
        hint = hint.replace("numbers", "positions and sides")
    if all(found.plan.has_names for found in lines):
        hint = "Stations that are not listed stay as they are."
    wide = ("Leaves", "Arrives", "Material", "People", "New order of work")
    order = order.rename(columns={"order": "new order of work"})
    return words_table("Work order", order, wide, hint)


def _trade_off(lines: Sequence[LineFindings], setting: str) -> Table:
    """Head counts with the same figures share a row."""
    rows = [
        {
            "Line": found.line.name,
            "Workers": f"► {ranges(workers)}" if chosen else ranges(workers),
            "Tasks to move": f"{moves:,}",
            "Proof": _proof(moves, bound),
        }
        for found in lines
        if len(found.plan.trade_offs) > 1
        for (moves, bound, chosen), workers in _equal_trade_offs(found.plan).items()
    ]
    frame = pd.DataFrame(rows).drop(columns=["Line"] if len(lines) == 1 else [], errors="ignore")
    picks = "picks one" if len(lines) == 1 else "counts the workers of all lines"
    hint = f"The fewest moves found for each crew. {setting} {picks}."
    return Table("Workers against moves", frame, ("Line", "Proof"), hint=hint)


def _equal_trade_offs(plan: LinePlan) -> dict[tuple[int, int, bool], list[int]]:
    workers = defaultdict(list)
    for each in plan.trade_offs:
        workers[each.moves, each.bound, each.workers == plan.workers].append(each.workers)
    return workers


def _proof(moves: int, bound: int) -> str:
    return "optimal" if moves == bound else f"at least {bound:,}" if bound else "not proven"


def price_tables(findings: Findings) -> list[Table]:
    rows = [
        {
            "Line": found.line.name,
            "Plan": kind,
            "Workers": str(found.plan.workers),
            "Time margin": percent(price.margin if kind == "robust" else 0),
            "Safety kits": str(found.line.settings.safety_kits),
            "Output": percent(found.means["output_share"]),
            "Pieces/h": figure(found.means["output_per_hour"]),
        }
        for price in findings.prices
        for kind, found in (("nominal", price.nominal), ("robust", price.robust))
    ]
    if not rows:
        return []
    unused = [] if any(found.line.can_kit for found in findings.lines) else ["Safety kits"]
    return [Table("The price of output", pd.DataFrame(rows).drop(columns=unused), ("Line", "Plan"))]

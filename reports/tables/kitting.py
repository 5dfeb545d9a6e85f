"""The tables of a kitting study: the policies side by side, and the picks to time."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import pandas as pd

from reports.formats import labelled, pieces, share_of_shifts
from reports.results.indicators import LABELS, STRAIN_INDICATORS
from reports.results.kitting import KittingStudy
from reports.results.kitting_terms import POLICY_WORDS, stake_reason
from reports.results.rows import PlannedRow, Row
from reports.results.scores import points_of
from reports.tables.text import Table, figure, words_table
from scenarios.numbers import convert, show

# The indicators that are compared. One that is blank or zero for every policy is left out.
COMPARED = (
    *(
        "workers",
        "operators",
        "positions",
        "trains",
        "kitted_parts",
        "line_floor",
        "supermarket_floor",
    ),
    *("highest_energy_index", *STRAIN_INDICATORS),
    *("pieces_per_shift", "demand_met", "cost_per_year", "cost_per_piece"),
)
_PICKS = {
    "container_pick_time": "container s",
    "kit_pick_time": "kit s",
    "supermarket_time": "supermarket s",
}
_LABELS = {"operators": "  of them in the supermarket", "trains": "Trains, each with a driver"}


def kitting_tables(study: KittingStudy) -> list[Table]:
    return [policy_table(study), *([stopwatch_table(study)] if study.stakes else [])]


def policy_table(study: KittingStudy) -> Table:
    rows, unit = list(study.policies.values()), study.scenario.table.unit
    cells = [["Plan", *(_status(study, row) for row in rows)]]
    for name in COMPARED:
        values = [row.to_dict().get(name) if isinstance(row, PlannedRow) else None for row in rows]
        if any(values) or (name in ("demand_met", "lifts_over_goal") and 0 in values):
            label, own = LABELS[name]
            label = _LABELS.get(name) or labelled(label, unit if own == "time" else own)
            cells.append([label, *(_cell(name, value, own) for value in values)])
        if name == "highest_score_share":
            cells += _score_rows(study)
    heads = [
        f"► {POLICY_WORDS[policy]}" if policy == study.choice else POLICY_WORDS[policy]
        for policy in study.policies
    ]
    hint = "Output is simulated."
    if study.is_estimated:
        hint += " Every column rests on estimated picks and areas."
    return Table(
        "The policies side by side", pd.DataFrame(cells, columns=["", *heads]), ("",), hint=hint
    )


def _score_rows(study: KittingStudy) -> Iterator[list[str]]:
    """For each score, the most points of any worker under each policy."""
    most: dict[str, dict[str, Fraction]] = {}
    for policy, findings in study.runs.items():
        for own in (own for found in findings.lines for own in points_of(found)):
            by_policy = most.setdefault(own.score, {})
            by_policy[policy] = max(own.points, by_policy.get(policy, own.points))
    for score, by_policy in most.items():
        yield [f"  most points for {score}", *(figure(by_policy.get(x)) for x in study.policies)]


def _cell(name: str, value: Any, unit: str) -> str:
    if value is not None and name == "pieces_per_shift":
        return pieces(value)
    if value is not None and name == "demand_met":
        return share_of_shifts(value)
    return figure(value, unit)


def _status(study: KittingStudy, row: Row) -> str:
    """The row's status in words. `optimal` refers to what decides: the cost, or the workers."""
    if not isinstance(row, PlannedRow):
        return row.status
    if row.failure or row.status == "given":
        return str(row.failure or "works")
    if study.by_cost:
        return "optimal" if study.is_cheapest(str(row.settings["policy"])) else "not proven"
    return "optimal" if row.status == "optimal" else f"bound {row.lower_bound}"


def stopwatch_table(study: KittingStudy) -> Table:
    to_seconds = convert(Fraction(1), study.scenario.table.unit, "s")
    rows = []
    for stake in study.stakes:
        part, times = stake.part, {}
        for column, heading in _PICKS.items():
            value = part.largest(column)
            mark = "≈ " if column in part.estimated else ""
            times[heading] = "" if value is None else mark + show(value * to_seconds, 1)
        rows.append(
            {
                "part": " ".join(filter(None, [part.id, part.name])) or stake.task.name,
                "line": stake.line if len(study.scenario.lines) > 1 else "",
                "task": stake.task.id,
                "packaging": part.packaging,
                "pieces": show(part.largest("quantity") or 1),
                **times,
                "at stake s": f"≈ {show(stake.time * to_seconds, 1)}",
                "why": stake_reason(study, stake),
            }
        )
    hint = (
        "≈ marks an estimate, per piece. At stake are the part's estimated picks for one workpiece."
    )
    return words_table("The picks to time first", pd.DataFrame(rows), ("Part", "Why"), hint)

"""What one and two more workers would give, beside the plan's own peak, workload or cost."""

from collections.abc import Sequence

import pandas as pd

from reports.formats import OBJECTIVE_WORDS, capitalized, percent
from reports.results.findings import LineFindings
from reports.results.more_workers import crews_tried
from reports.tables.text import Table
from scenarios.numbers import show


def more_workers_table(lines: Sequence[LineFindings]) -> Table:
    rows = []
    for found in lines:
        crews = crews_tried(found)
        for workers, proof in crews:
            label, unit = OBJECTIVE_WORDS[proof.objective]
            unit = found.line.unit if unit == "time" else unit
            own = crews[0][1].value
            gain = percent(1 - proof.value / own) if proof.value < own else ""
            rows.append(
                {
                    "Line": found.line.name,
                    "Workers": f"► {workers}" if workers == found.plan.workers else str(workers),
                    f"{capitalized(label)}, {unit}": show(proof.value, 2),
                    "Less by": gain,
                    "Proof": "optimal"
                    if proof.value == proof.bound
                    else f"at least {show(proof.bound, 2)}",
                }
            )
    frame = pd.DataFrame(rows).drop(columns=["Line"] if len(lines) == 1 else [], errors="ignore")
    hint = "The best that was found with up to this many workers."
    if any(found.line.settings.objective == "cost" for found in lines):
        hint += " Wages are not in it."
    return Table("What more workers would give", frame, ("Line", "Proof"), hint=hint)

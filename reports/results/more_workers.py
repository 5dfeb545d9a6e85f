"""The chosen objective at the plan's own crew, and with one and two more workers."""

from collections.abc import Sequence

import pandas as pd

from reports.results.findings import LineFindings
from scenarios.plan.plans import Proof


def crews_tried(found: LineFindings) -> list[tuple[int, Proof]]:
    """Empty unless larger crews were tried. The plan's own comes first."""
    plan = found.plan
    if not plan.with_more:
        return []
    own = next(each for each in plan.proofs if each.objective == plan.with_more[0][1].objective)
    return [(plan.workers, own), *plan.with_more]


def more_workers_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    rows = [
        (found.line.name, workers, proof.objective, float(proof.value), float(proof.bound))
        for found in lines
        for workers, proof in crews_tried(found)
    ]
    return pd.DataFrame(rows, columns=["line", "workers", "objective", "value", "bound"])

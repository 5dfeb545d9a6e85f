"""The kit-delivery study: a sweep over the delivery period, and a recommendation."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from kitline._studies.grid import MOST_POINTS, sweep_study
from kitline._studies.store import Store
from reports.results.findings import Grid
from scenarios.errors import InputError
from scenarios.files.scenario import Scenario
from scenarios.words import counted, ranges

_TOLERANCE = 0.005  # of the nominal output
_RULE = (
    "The rule: of the periods that have a plan and that the train can serve, take those with the "
    "fewest workers, then those within half a point of their best output, then the longest, "
    "which needs the fewest tours."
)


def read_periods(periods: Iterable[int] | str) -> list[int]:
    """
    >>> read_periods("1-3, 8")
    [1, 2, 3, 8]
    """
    text = periods if isinstance(periods, str) else ",".join(map(str, periods))
    found: set[int] = set()
    for part in text.split(","):
        ends = re.fullmatch(r"\s*(\d{1,9})\s*(?:-\s*(\d{1,9})\s*)?", part)
        first, last = (int(ends[1]), int(ends[2] or ends[1])) if ends else (0, 0)
        if not 1 <= first <= last <= MOST_POINTS:
            raise InputError(
                f"periods: '{part.strip()}' is neither a whole number of cycles from 1 to "
                f"{MOST_POINTS:,} nor a rising range of them, such as 1-10."
            )
        found.update(range(first, last + 1))
    return sorted(found)


def period_study(scenario: Scenario, periods: list[int], scheduler: str | None) -> Grid:
    grid = sweep_study("periodicity", scenario, {"delivery_period": [*periods]}, Store(), scheduler)
    recommended, reason = recommend(grid.rows)
    return replace(grid, recommended=recommended, reason=reason)


def recommend(rows: Iterable[dict[str, Any]]) -> tuple[int | None, str]:
    usable = [row for row in rows if row["train_serves"]]
    if not usable:
        return None, "No period has both a plan and a train that can serve it."
    fewest = min(row["workers"] for row in usable)
    lean = [row for row in usable if row["workers"] == fewest]
    best = max(row["output_share"] for row in lean)
    close = [row for row in lean if row["output_share"] >= best - _TOLERANCE]
    chosen = max(close, key=lambda row: row["delivery_period"])
    period = chosen["delivery_period"]
    facts = (
        f"Period {period} needs {counted(fewest, 'worker')} and reaches "
        f"{chosen['output_share']:.1%} of the nominal output"
    )
    if len(close) > 1:
        facts += (
            f"; it is the longest of {ranges(row['delivery_period'] for row in close)}, which tie"
        )
    if not chosen["kitted_parts"]:
        facts += ". Its plan kits nothing, so it needs no train at all"
    return period, f"{facts}. {_RULE}"

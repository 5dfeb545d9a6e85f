"""How the rows of a study are named, and what is said of those that fail."""

import re
from typing import Any

from reports.results.findings import Grid
from scenarios.numbers import show

Row = dict[str, Any]
_TIE = 0.005  # of the nominal output
BUSY_TRAIN = 0.9  # of the time; beyond it, a delay is hard to make up
FAILURES = {
    "no plan": "no plan fits",
    "time": "out of time",
    "train": "train fails",
    "floor": "racks do not fit",
    "rules": "breaks a rule",
    "output": "output missed",
    "error": "error",
}
# The words by which a row's note tells the two limits of the train apart
_TRAIN_CAUSES = {
    "train too small": r"\btrain_capacity\b|must carry",
    "too few trains": r"\btrains\b|a tour takes",
}


def value_text(value: Any) -> str:
    return show(value) if isinstance(value, float) else str(value)


def point_name(grid: Grid, row: Row) -> str:
    if grid.kind == "periodicity":
        return f"period {row['delivery_period']}"
    text = ", ".join(f"{name} {value_text(row[name])}" for name in grid.varied)
    return f"({text})" if len(grid.varied) > 1 else text


def failure_of(row: Row) -> str:
    """In two or three words. It is empty for a point that works."""
    if row["failure"] == "train":
        causes = [cause for cause, words in _TRAIN_CAUSES.items() if re.search(words, row["note"])]
        if len(causes) == 1:
            return causes[0]
    return FAILURES.get(row["failure"], "")


def drivers_of(row: Row) -> int:
    """Where `trains` is varied, the row has the value given."""
    return int(row["trains"] if isinstance(row["trains"], int) else row["trains_needed"])


def recommended_row(grid: Grid) -> Row | None:
    rows = grid.rows if grid.recommended else ()
    return next((row for row in rows if row["delivery_period"] == grid.recommended), None)


def line_names(grid: Grid) -> list[str]:
    """Those that have an output column of their own."""
    names = (line.name for line in grid.scenario.lines)
    return [name for name in names if any(f"output_per_hour:{name}" in row for row in grid.rows)]


def has_costs(grid: Grid) -> bool:
    return any(row.get("cost_per_piece") for row in grid.rows)


def open_points(grid: Grid) -> list[Row]:
    """Those whose workers, or whose cost where that decides, a longer search may still lower."""
    planned = (row for row in grid.rows if row["status"] in ("optimal", "feasible"))
    own = [row for row in planned if row["method"] == "integrated"]
    if has_costs(grid):
        return [row for row in own if not row["all_proven"]]
    return [row for row in own if row["status"] != "optimal"]


def enough_buffer(grid: Grid) -> Row | None:
    """In a sweep of the buffer alone, the smallest within half a point of the best output."""
    rows = [row for row in grid.rows if row["workers"]]
    if grid.varied != ("buffer",) or len(rows) < 2:
        return None
    best = max(row["output_share"] for row in rows)
    return min((r for r in rows if r["output_share"] >= best - _TIE), key=lambda r: r["buffer"])


def has_own_plan(grid: Grid) -> bool:
    """Whether the kept plan is the user's. One that the study made for itself is gone."""
    lines = grid.scenario.lines
    made = any(line.settings.rebalances or line.settings.workers for line in lines)
    in_table = any(task.station for line in lines for task in line.tasks)
    made = made or "workers" in grid.request.options
    return grid.keeps_plan and not made and (in_table or "plan" in grid.request.options)

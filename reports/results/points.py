"""How the rows of a study are named, and what is said of those that fail."""

from typing import Any

from reports.results.findings import Grid
from scenarios.numbers import show

Row = dict[str, Any]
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


def value_text(value: Any) -> str:
    return show(value) if isinstance(value, float) else str(value)


def point_name(grid: Grid, row: Row) -> str:
    if grid.kind == "periodicity":
        return f"period {row['delivery_period']}"
    text = ", ".join(f"{name} {value_text(row[name])}" for name in grid.varied)
    return f"({text})" if len(grid.varied) > 1 else text


def failure_of(row: Row) -> str:
    """In two or three words. It is empty for a point that works."""
    return FAILURES.get(row.get("failure", ""), "")


def line_names(grid: Grid) -> list[str]:
    """Those that have an output column of their own."""
    names = (line.name for line in grid.scenario.lines)
    return [name for name in names if any(f"output_per_hour:{name}" in row for row in grid.rows)]


def has_costs(grid: Grid) -> bool:
    return any(row.get("cost_per_piece") for row in grid.rows)

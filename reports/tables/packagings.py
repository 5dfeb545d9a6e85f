"""The figures from which a scenario's picks were estimated."""

import pandas as pd

from reports.tables.text import Table
from scenarios.files.scenario import Scenario
from scenarios.line.columns import TIME_COLUMNS
from scenarios.numbers import convert, show

_HEADINGS = {
    "container_pick_time": "Container pick s",
    "kit_pick_time": "Kit pick s",
    "supermarket_time": "Supermarket s",
    "container_area": "Container m²",
    "bin_area": "Bin m²",
    "container_quantity": "Pieces",
}


def packaging_table(scenario: Scenario) -> Table | None:
    """Of the packagings that gave some part an estimate."""
    parts = (part for line in scenario.lines for task in line.tasks for part in task.parts)
    used = {part.packed_as for part in parts if part.estimated_picks}
    rows = []
    for name, packaging in scenario.packagings.rows.items():
        if name in used:
            cells = dict.fromkeys(_HEADINGS.values(), "")
            for column, value in packaging.figures.items():
                own = convert(value, scenario.table.unit, "s") if column in TIME_COLUMNS else value
                cells[_HEADINGS[column]] = show(own)
            rows.append({"Packaging": name, **cells})
    hint = "They fill only what the table leaves blank. Times are per piece."
    title = "Figures behind the estimated picks"
    return Table(title, pd.DataFrame(rows), ("Packaging",), hint=hint) if rows else None

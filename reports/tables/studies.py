"""The tables of a comparison, a periodicity study and a sweep."""

from typing import Any

import pandas as pd

from reports.results.findings import Contrast, Grid
from reports.results.indicators import INDICATORS, unit_of
from reports.tables.changes import side_by_side
from reports.tables.text import Table, figure
from scenarios.numbers import show

_GRID_COLUMNS = {
    "periodicity": (
        *("kitted_parts", "line_floor", "supermarket_floor", "tours_per_shift", "train_use"),
        *("starved_share", "output_per_hour"),
    ),
    "sweep": (
        *("stations", "operators", "kitted_parts", "highest_energy_index", "overloaded_workers"),
        "output_per_hour",
    ),
}
_SHORT_LABELS = {
    "kitted_parts": "Kitted",
    "operators": "Operators",
    "line_floor": "Line",
    "supermarket_floor": "Market",
    "tours_per_shift": "Tours",
    "train_use": "Train",
    "starved_share": "Starved",
    "output_per_hour": "Output",
    "highest_energy_index": "Peak",
    "overloaded_workers": "Overloaded",
}


def contrast_tables(contrast: Contrast) -> list[Table]:
    if not contrast.hierarchical:
        return []
    plans = {"Hierarchical": contrast.hierarchical.lines, "Integrated": contrast.integrated.lines}
    return [side_by_side("Side by side", dict(plans))]


def grid_table(grid: Grid) -> Table:
    def cells(row: dict[str, Any]) -> dict[str, str]:
        own = {n: show(row[n]) if isinstance(row[n], float) else str(row[n]) for n in grid.varied}
        if grid.kind == "periodicity":
            period = row["delivery_period"]
            own = {"Period": f"{'► ' * (period == grid.recommended)}{period}"}
        if any(line.settings.workers for line in grid.scenario.lines) or "crew" in grid.varied:
            own[f"Cycle {grid.scenario.table.unit}"] = (
                show(row["cycle_time"]) if row["workers"] else "–"
            )
        status = row["status"] + "; train fails" * (row["train_serves"] is False)
        own |= {"Workers": figure(row["workers"]), "Status": status}
        for name in _GRID_COLUMNS[grid.kind]:
            unit = unit_of(name, grid.scenario.table.unit)
            label = _SHORT_LABELS.get(name, INDICATORS[name][0])
            label += {"%": "", "": "", "pieces/h": " /h"}.get(unit, f" {unit}")
            tours = name == "tours_per_shift" and row[name]
            own[label] = figure(round(tours) if tours else row[name], unit)
        return own

    title = "Delivery periods (tours are per shift)" if grid.kind == "periodicity" else "Points"
    return Table(title, pd.DataFrame(map(cells, grid.rows)), ("Status", "method"))

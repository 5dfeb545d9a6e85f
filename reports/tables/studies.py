"""The tables of a comparison, a periodicity study and a sweep."""

from collections.abc import Iterable

import pandas as pd

from reports.formats import fixed, money_decimals
from reports.results.costs import KINDS, cost_sheet
from reports.results.findings import Contrast, Grid
from reports.results.indicators import COST_INDICATORS, INDICATORS
from reports.results.points import Row, failure_of, has_costs, line_names, value_text
from reports.tables.changes import side_by_side
from reports.tables.text import Table, figure
from reports.tables.timetables import timetable_tables
from scenarios.numbers import show

# Label and unit. A column that is blank or zero in every row is left out.
_COLUMNS = {
    "stations": ("Stations", ""),
    "operators": ("Operators", ""),
    "kitted_parts": ("Kitted", ""),
    "line_efficiency": ("Efficiency", "%"),
    "highest_energy_index": ("Peak kcal/min", ""),
    "overloaded_workers": ("Overloaded", ""),
    "trains": ("Trains", ""),
    "kits_per_tour": ("Kits /tour", ""),
    "tours_per_shift": ("Tours /shift", ""),
    "train_use": ("Train use", "%"),
    "rack_floor": ("Racks m²", ""),
    "safety_kits": ("Safety kits", ""),
    "starved_share": ("Starved", "%"),
    "overload": ("Overload {unit}", ""),
    "work_in_progress": ("In progress", ""),
    "throughput_time": ("Throughput {unit}", ""),
}
_SHOWN = {
    "periodicity": (
        *("kitted_parts", "trains", "kits_per_tour", "tours_per_shift", "train_use"),
        *("rack_floor", "safety_kits", "starved_share"),
    ),
    "sweep": (
        *("stations", "operators", "trains", "kitted_parts", "line_efficiency"),
        *("highest_energy_index", "overloaded_workers", "overload", "work_in_progress"),
        "throughput_time",
    ),
}


def contrast_tables(contrast: Contrast) -> list[Table]:
    if not contrast.hierarchical:
        return []
    plans = {"Hierarchical": contrast.hierarchical.lines, "Integrated": contrast.integrated.lines}
    tables = [side_by_side("Side by side", plans, tuple(COST_INDICATORS))]
    if cost_sheet(contrast.integrated.lines):
        tables.append(side_by_side("Costs", plans, tuple(INDICATORS)))
    return tables


def grid_tables(grid: Grid) -> list[Table]:
    tables = [_point_table(grid), *([_cost_table(grid)] if has_costs(grid) else [])]
    for found in grid.chosen.lines if grid.chosen else ():
        tables += timetable_tables(found, "the recommended tour")
    return tables


def _labels(grid: Grid, row: Row) -> dict[str, str]:
    if grid.kind == "periodicity":
        period = row["delivery_period"]
        return {"Period": f"{'► ' * (period == grid.recommended)}{period}"}
    return {name: value_text(row[name]) for name in grid.varied}


def _status(row: Row) -> str:
    if row["status"] == "given":
        return failure_of(row) or "works"
    partly = row["status"] == "optimal" and not row["all_proven"] and row.get("cost_per_piece")
    status = "cost not proven" if partly else row["status"]
    return "; ".join(filter(None, [status, failure_of(row) * bool(row["workers"])]))


def _point_table(grid: Grid) -> Table:
    time_unit = grid.scenario.table.unit
    paced = any(line.settings.workers for line in grid.scenario.lines) or "crew" in grid.varied
    hidden = (*grid.varied, *("stations", "operators", "kitted_parts") * grid.keeps_plan)
    names = [n for n in _SHOWN[grid.kind] if n not in hidden and any(r.get(n) for r in grid.rows)]
    if grid.keeps_plan and grid.kind == "periodicity" and grid.scenario.settings.min_output:
        names += ["safety_kits"] * ("safety_kits" not in names)
    decimals = {name: _decimals(row.get(name) for row in grid.rows) for name in names}
    decimals["tours_per_shift"] = 1  # a mean, unlike the whole tours of the timetable
    outputs = {f"{name} /h": f"output_per_hour:{name}" for name in line_names(grid)}
    if grid.kind == "sweep" or not outputs:
        outputs = {"Output /h": "output_per_hour"}

    def cells(row: Row) -> dict[str, str]:
        own = _labels(grid, row)
        if paced:
            own[f"Cycle {time_unit}"] = show(row["cycle_time"]) if row["workers"] else "–"
        own |= {"Workers": figure(row["workers"]), "Status": _status(row)}
        for name in names:
            (label, unit), value = _COLUMNS[name], row.get(name)
            text = figure(value, unit)
            if value is not None and unit != "%":
                text = fixed(value, decimals[name])
            too_large = name == "rack_floor" and row.get("floor_fits") is False
            own[label.format(unit=time_unit)] = "! " * too_large + text
        for label, name in outputs.items():
            own[label] = "–" if row.get(name) is None else fixed(row[name], 1)
        return own

    hint = "Figures are sums over the lines. Train use is that of the busiest line."
    if grid.kind == "periodicity" and grid.keeps_plan:
        hint = (
            "Each row has what that period needs, and is simulated with it. Kits per tour is the "
            "capacity needed, and ! marks racks that do not fit."
        )
    elif len(grid.scenario.lines) == 1:
        hint = ""
    title = "Delivery periods" if grid.kind == "periodicity" else "Points"
    frame = pd.DataFrame(map(cells, grid.rows))
    return Table(title, frame, ("Status", "method", "mix"), ("Status",), hint, len(grid.varied))


def _decimals(values: Iterable[float | None]) -> int:
    """The same for a whole column, so that its digits line up."""
    known = [value for value in values if value is not None]
    return next((d for d in (0, 1) if all(round(v, d) == round(v, 2) for v in known)), 2)


def _cost_table(grid: Grid) -> Table:
    rows = [row for row in grid.rows if row.get("cost_per_piece")]
    decimals = money_decimals(min(row["cost_per_piece"] for row in rows)) + 1
    kinds = {label: f"cost_{kind}" for kind, label in KINDS.items()} | {"Total": "cost_per_piece"}
    kinds = {label: name for label, name in kinds.items() if any(row[name] for row in rows)}
    frame = pd.DataFrame(
        _labels(grid, row)
        | {label: f"{row[name]:,.{decimals}f}" for label, name in kinds.items()}
        | {"Per year": f"{row['cost_per_year']:,.0f}", "": "✕" * bool(failure_of(row))}
        for row in rows
    )
    frame = frame.drop(columns=[""] * (not any(map(failure_of, rows))))
    hint = "✕ marks what does not work." * ("" in frame)
    return Table("Cost per piece", frame, ("method", "mix", ""), (), hint, len(grid.varied))

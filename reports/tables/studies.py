"""The tables of a comparison, a periodicity study and a sweep."""

import pandas as pd

from reports.formats import fixed, money_decimals, value_text
from reports.results.costs import KINDS, cost_sheet
from reports.results.findings import Contrast
from reports.results.grid import Grid
from reports.results.indicators import COST_INDICATORS, LABELS
from reports.results.rows import (
    ROW_LABELS,
    PlannedRow,
    Row,
    by_cost,
)
from reports.tables.changes import side_by_side
from reports.tables.text import Table, figure
from reports.tables.timetables import timetable_tables
from scenarios.numbers import show

# The columns' headings. A column that is blank or zero in every row is left out.
_HEADINGS = {
    "periodicity": {
        "positions": "Positions",
        "kitted_parts": "Kitted",
        "trains": "Trains",
        "kits_per_tour": "Kits /tour",
        "places_per_tour": "Load /tour",
        "tours_per_shift": "Tours /shift",
        "train_use": "Train use",
        "rack_floor": "Racks m²",
        "box_floor": "Boxes m²",
        "safety_kits": "Safety kits",
        "starved_share": "Starved",
    },
    "sweep": {
        "stations": "Stations",
        "positions": "Positions",
        "operators": "Operators",
        "trains": "Trains",
        "kitted_parts": "Kitted",
        "line_efficiency": "Efficiency",
        "highest_energy_index": "Peak kcal/min",
        "overloaded_workers": "Overloaded",
        "overload": "Overload {unit}",
        "work_in_progress": "In progress",
        "throughput_time": "Throughput {unit}",
    },
}


def contrast_tables(contrast: Contrast) -> list[Table]:
    if not contrast.hierarchical:
        return []
    plans = {method.capitalize(): found.lines for method, found in contrast.plans.items()}
    tables = [side_by_side("Side by side", plans, COST_INDICATORS)]
    if cost_sheet(contrast.integrated.lines):
        others = [name for name in LABELS if name not in COST_INDICATORS]
        tables.append(side_by_side("Costs", plans, others))
    return tables


def grid_tables(grid: Grid) -> list[Table]:
    tables = [_point_table(grid), *([_cost_table(grid)] if grid.has_costs else [])]
    for found in grid.chosen.lines if grid.chosen else ():
        tables += timetable_tables(found, "the recommended tour")
    return tables


def _labels(grid: Grid, row: Row) -> dict[str, str]:
    if grid.kind == "periodicity":
        return {"Period": f"► {row.period}" if row.period == grid.recommended else str(row.period)}
    return {name: value_text(value) for name, value in row.settings.items()}


def _status(row: Row) -> str:
    if not isinstance(row, PlannedRow):
        return row.status
    if row.status == "given":
        return str(row.failure or "works")
    open_cost = row.cost_per_piece and row.cost_bound is None and not row.all_proven
    partly = row.status == "optimal" and open_cost
    return "; ".join(filter(None, ["cost not proven" if partly else row.status, row.failure]))


def _columns(grid: Grid) -> dict[str, list[str]]:
    """The figures of the table of points, as text under their headings."""
    rows, columns = grid.records(), {}
    constant = ("stations", "positions", "operators", "kitted_parts") if grid.keeps_plan else ()
    shows_kits = grid.keeps_plan and grid.scenario.settings.min_output
    for name, heading in _HEADINGS[grid.kind].items():
        values = [row.get(name) for row in rows]
        is_needed = any(values) or (name == "safety_kits" and shows_kits)
        if is_needed and name not in (*grid.varied, *constant):
            columns[heading.format(unit=grid.scenario.table.unit)] = _written(name, values)
    floor = columns.get("Racks m²") or columns.get("Boxes m²") or []
    for index, row in enumerate(rows if floor else ()):
        if row["floor_fits"] is False:
            floor[index] = f"! {floor[index]}"
    outputs = {f"{name} /h": f"output_per_hour:{name}" for name in grid.line_names}
    if grid.kind == "sweep" or not outputs:
        outputs = {"Output /h": "output_per_hour"}
    for heading, name in outputs.items():
        columns[heading] = _written("output_per_hour", [row[name] for row in rows])
    if any(row.get("demand_met") is not None for row in rows):
        for heading, name in {
            "Pieces /shift": "pieces_per_shift",
            "Demand met": "demand_met",
        }.items():
            columns[heading] = _written(name, [row[name] for row in rows])
    return columns


def _written(name: str, values: list[float | None]) -> list[str]:
    """With the same decimals for a whole column, so that its digits line up."""
    if ROW_LABELS[name][1] == "%":
        return [figure(value, "%") for value in values]
    known = [value for value in values if value is not None]
    decimals = next((d for d in (0, 1) if all(round(v, d) == round(v, 2) for v in known)), 2)
    if name in (
        "output_per_hour",
        "tours_per_shift",
        "pieces_per_shift",
    ):  # means, which are seldom whole
        decimals = 1
    return ["–" if value is None else fixed(value, decimals) for value in values]


def _point_table(grid: Grid) -> Table:
    frame = pd.DataFrame(_labels(grid, row) for row in grid.rows)
    planned = [row if isinstance(row, PlannedRow) else None for row in grid.rows]
    if any(line.settings.workers for line in grid.scenario.lines) or "crew" in grid.varied:
        cycles = [show(row.cycle_time) if row else "–" for row in planned]
        frame[f"Cycle {grid.scenario.table.unit}"] = cycles
    frame["Workers"] = [figure(row and row.workers) for row in planned]
    frame = frame.assign(Status=[_status(row) for row in grid.rows], **_columns(grid))
    hint = "Figures are sums over the lines. Train use is that of the busiest line."
    if grid.kind == "periodicity" and grid.keeps_plan:
        load, stock = ("Load", "racks or boxes") if "Load /tour" in frame else ("Kits", "racks")
        hint = (
            f"Each row has what that period needs, and is simulated with it. {load} per tour is "
            f"the capacity needed, and ! marks {stock} that do not fit."
        )
    elif len(grid.scenario.lines) == 1:
        hint = ""
    title = "Delivery periods" if grid.kind == "periodicity" else "Points"
    return Table(title, frame, ("Status", "method", "mix"), ("Status",), hint, len(grid.varied))


def _cost_table(grid: Grid) -> Table:
    rows = [row for row in grid.planned if row.cost_per_piece]
    decimals = money_decimals(min(map(by_cost, rows))) + 1
    frame, hint = pd.DataFrame(_labels(grid, row) for row in rows), ""
    for kind, label in (KINDS | {"per_piece": "Total"}).items():
        if any(costs := [getattr(row, f"cost_{kind}") for row in rows]):
            frame[label] = [f"{cost:,.{decimals}f}" for cost in costs]
    if any(row.status == "feasible" and row.cost_bound is not None for row in rows):
        frame["Bound"] = [
            "–" if x.cost_bound is None else fixed(x.cost_bound, decimals) for x in rows
        ]
    frame["Per year"] = [f"{row.cost_per_year:,.0f}" for row in rows]
    if any(row.failure for row in rows):
        frame[""], hint = (
            ["✕" if row.failure else "" for row in rows],
            "✕ marks what does not work.",
        )
    return Table("Cost per piece", frame, ("method", "mix", ""), (), hint, len(grid.varied))

"""Tables of finished text, which the terminal and the page show alike."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import floor, log10
from typing import Any

import pandas as pd

from reports.results.findings import Contrast, Findings, Grid, LineFindings
from reports.results.frames import move_frame
from reports.results.indicators import INDICATORS, indicators, unit_of
from scenarios.line.lines import Line
from scenarios.numbers import show
from scenarios.plan.workloads import STATION
from scenarios.words import ranges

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


@dataclass(frozen=True)
class Table:
    """The columns in `text` are aligned left; the others hold numbers."""

    title: str
    frame: pd.DataFrame
    text: Sequence[str] = ()


def _figure(value: Any, unit: str = "") -> str:
    if value is None:
        return "–"
    return f"{value:.1%}" if unit == "%" else show(value, 2)


def _decimals(line: Line) -> int:
    """Enough to tell a thousandth of the cycle, and the same all down a column."""
    return max(0, 3 - floor(log10(line.cycle_time)))


def worker_table(found: LineFindings) -> Table:
    line, unit = found.line, found.line.unit
    times = [line.cycle_time, *(worker.time for worker in found.workers)]
    exact = (d for d in range(6) if all((time * 10**d).denominator == 1 for time in times))
    decimals = next(exact, _decimals(line))
    rows = {}
    for worker in found.workers:
        if worker.role == STATION:
            tasks = ", ".join(job.task.id + "*" * job.kitted for job in worker.jobs)
        else:
            served = {job.station for job in worker.jobs}
            tasks = f"kits for station{'s' * (len(served) > 1)} {ranges(served)}"
        row = {
            "Worker": worker.name,
            "Tasks": tasks,
            f"Work {unit}": f"{float(worker.time):.{decimals}f}",
        }
        row[f"Idle {unit}"] = f"{float(line.cycle_time - worker.time):.{decimals}f}"
        if line.has_energy:
            row[f"Load {unit}"] = f"{float(worker.load):.{max(1, _decimals(line) - 1)}f}"
            row["Index kcal/min"] = f"{float(worker.energy_index):.2f}"
        if any(other.area for other in found.workers):
            row["Floor m²"] = f"{float(worker.area):.2f}"
        rows[worker.role != STATION, worker.number] = row
    empty = [number for number, station in enumerate(found.plan.stations, 1) if not station.tasks]
    for run in ranges(empty).split(", ") if empty else ():
        rows[False, int(run.split("-")[0])] = {
            "Worker": f"station {run}",
            "Tasks": "empty, no worker",
        }
    frame = pd.DataFrame([rows[key] for key in sorted(rows)]).fillna("")
    title = line.name + (" (* part comes in the kit)" if found.plan.kitted else "")
    return Table(title, frame, ("Worker", "Tasks"))


def simulation_table(findings: Findings) -> Table:
    """A column per line, with 95% intervals where there are replications."""
    outcomes, unit = findings.outcomes, findings.scenario.table.unit
    figures = {
        "output_per_hour": ("Output, pieces/h", ""),
        "mean_cycle_time": (f"Mean cycle time, {unit}", "time"),
        "overrun_share": ("Cycles overrun", "%"),
        "starved_share": ("Cycles starved", "%"),
        "lost_to_overrun": (f"Lost to overruns, {unit}/cycle", "time"),
        "lost_to_starvation": (f"Lost to starvation, {unit}/cycle", "time"),
        "unfinished": ("Unfinished workpieces", ""),
        "rework_time": (f"Rework, {unit}", ""),
        "train_use": ("Train use", "%"),
    }

    def cell(outcome: Any, name: str, kind: str) -> str:
        mean, ends = outcome.means[name], outcome.interval(name)
        values = [mean, *([ends[1] - mean] if ends and ends[1] > ends[0] else [])]
        decimals = _decimals(outcome.plant.line)
        texts = (f"{v:.{decimals}f}" if kind == "time" else _figure(v, kind) for v in values)
        return " ± ".join(texts)

    rows = [
        [label, *(cell(outcome, name, kind) for outcome in outcomes)]
        for index, (name, (label, kind)) in enumerate(figures.items())
        if index < 4 or any(outcome.means[name] for outcome in outcomes)
    ]
    rows.append(["Runs × cycles", *(f"{len(o.runs):,} × {o.plant.cycles:,}" for o in outcomes)])
    frame = pd.DataFrame(rows, columns=["", *(outcome.plant.line.name for outcome in outcomes)])
    with_intervals = any(len(outcome.runs) > 1 and outcome.plant.varies for outcome in outcomes)
    return Table("Simulation" + " (± 95% interval)" * with_intervals, frame, ("",))


def simulated_worker_table(found: LineFindings) -> Table:
    assert found.outcome
    workers, unit = found.outcome.workers, found.line.unit
    times = {"work": "Work", "idle": "Idle", "rest": "Rest needed", "rest_missed": "Rest missed"}
    times |= {"starved": "Starved", "blocked": "Blocked"}
    frame = pd.DataFrame({"Worker": workers.name})
    for name, label in times.items():
        if name in ("work", "idle") or workers[name].any():
            frame[f"{label} {unit}"] = [
                f"{time:.{_decimals(found.line)}f}" for time in workers[name]
            ]
    frame["Overruns"] = workers.overrun_share.map("{:.1%}".format)
    if found.line.has_energy:
        frame["Index kcal/min"] = workers.energy_index.map("{:.2f}".format)
    return Table(f"{found.line.name}: simulated, per cycle", frame, ("Worker",))


def side_by_side(title: str, plans: dict[str, Sequence[LineFindings]]) -> Table:
    """Two plans' indicators, and the change from the first to the second."""
    first, second = (indicators(lines) for lines in plans.values())
    time_unit = next(iter(plans.values()))[0].line.unit
    rows = []
    for name in (name for name in first if name in second and name != "tours_per_shift"):
        old, new, unit = first[name], second[name], unit_of(name, time_unit)
        if (old or new or name == "overloaded_workers") and (
            name != "total_load" or first["total_energy"]
        ):
            change = ("+" if new > old else "") + _figure(new - old, unit)
            change += (
                f" ({(new - old) / abs(old):+.0%})" if old and unit != "%" and new != old else ""
            )
            label = INDICATORS[name][0] + (f", {unit}" if unit not in ("", "%") else "")
            rows.append([label, _figure(old, unit), _figure(new, unit), change])
    return Table(title, pd.DataFrame(rows, columns=["", *plans, "Change"]), ("",))


def change_tables(findings: Findings) -> list[Table]:
    """The move list with its figures before and after, and the price of robustness."""
    tables = []
    if before := [LineFindings(f.line, f.before) for f in findings.lines if f.before]:
        moves = move_frame(findings.lines).astype(object).fillna("new").astype(str)
        unneeded = [name for name in ("name", "relocate") if not moves[name].any()]
        moves = moves.drop(columns=unneeded + ["line"] * (len(findings.lines) == 1))
        if len(moves):
            text = ("Line", "Task", "Name", "Relocate")
            tables.append(Table("Moves", moves.rename(columns=str.capitalize), text))
        after = [replace(found, outcome=None) for found in findings.lines if found.before]
        tables.append(side_by_side("Before and after", {"Before": before, "After": after}))
    if findings.prices:
        rows = [
            {
                "Line": found.line.name,
                "Plan": kind,
                "Workers": str(found.plan.workers),
                "Time margin": f"{margin:.1%}",
                "Safety kits": str(found.line.settings.safety_kits),
                "Output": f"{found.outcome.means['output_share']:.1%}",
                "Pieces/h": _figure(found.outcome.means["output_per_hour"]),
            }
            for price in findings.prices
            for kind, found, margin in (
                ("nominal", price.nominal, 0),
                ("robust", price.robust, price.margin),
            )
            if found.outcome
        ]
        tables.append(Table("The price of output", pd.DataFrame(rows), ("Line", "Plan")))
    return tables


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
        own |= {"Workers": _figure(row["workers"]), "Status": status}
        for name in _GRID_COLUMNS[grid.kind]:
            unit = unit_of(name, grid.scenario.table.unit)
            label = _SHORT_LABELS.get(name, INDICATORS[name][0])
            label += {"%": "", "": "", "pieces/h": " /h"}.get(unit, f" {unit}")
            tours = name == "tours_per_shift" and row[name]
            own[label] = _figure(round(tours) if tours else row[name], unit)
        return own

    title = "Delivery periods (tours are per shift)" if grid.kind == "periodicity" else "Points"
    return Table(title, pd.DataFrame(map(cells, grid.rows)), ("Status", "method"))

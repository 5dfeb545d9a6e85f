"""The tables of a simulation."""

from typing import TYPE_CHECKING

import pandas as pd

from reports.formats import decimals_for, fixed, percent
from reports.results.findings import Findings, LineFindings
from reports.results.frames import row_label
from reports.tables.text import Table

if TYPE_CHECKING:
    from simulation.outcome import Outcome

# Label and kind. A figure that is zero on all lines is left out, unless it is in `_ALWAYS`.
_FIGURES = {
    "output_per_hour": ("Output, pieces/h", ""),
    "pieces_per_shift": ("Pieces per shift", ""),
    "demand_met": ("Shifts that meet the demand", "%"),
    "mean_cycle_time": ("Mean cycle time, {unit}", "time"),
    "overrun_share": ("Cycles overrun", "%"),
    "starved_share": ("Cycles starved", "%"),
    "short_of_boxes_share": ("Cycles short of a box", "%"),
    "lost_to_overrun": ("Lost to overruns, {unit}/cycle", "time"),
    "delay_from_waits": ("Of that, through waits, {unit}/cycle", "time"),
    "lost_to_starvation": ("Lost to starvation, {unit}/cycle", "time"),
    "lost_to_breakdown": ("Lost to breakdowns, {unit}/cycle", "time"),
    "lost_to_kit_errors": ("Lost to kit errors, {unit}/cycle", "time"),
    "colleague_wait": ("All waits for colleagues, {unit}/cycle", "time"),
    "unfinished": ("Unfinished workpieces", ""),
    "rework_time": ("Rework, {unit}", ""),
    "overload_per_pass": ("Overload, {unit} per pass of the sequence", "time"),
    "work_in_progress": ("Work in progress, workpieces", ""),
    "throughput_time": ("Throughput time, {unit}", ""),
    "train_use": ("Train use", "%"),
    "boxes_per_tour": ("Boxes per tour", ""),
    "forklift_use": ("Forklift use", "%"),
}
_STANDSTILLS = {"waiting": "Stations waiting for work", "blocked": "Stations blocked"}
_ALWAYS = ("output_per_hour", "mean_cycle_time", "overrun_share")
_WORKER_TIMES = {
    "work": "Work",
    "idle": "Idle",
    "colleague_wait": "Wait",
    "rest": "Rest needed",
    "rest_missed": "Rest missed",
    "down": "Down",
    "waiting": "Waiting",
    "starved": "Starved",
    "blocked": "Blocked",
}


def simulation_table(findings: Findings) -> Table:
    """A column per line, with 95% intervals where there are replications."""
    outcomes, unit = findings.outcomes, findings.scenario.table.unit
    always = [*_ALWAYS, "starved_share"] if any(f.stops for f in findings.lines) else _ALWAYS
    has_demand = any("demand_met" in outcome.means for outcome in outcomes)
    always = [*always, "demand_met"] if has_demand else always
    paced = any(outcome.plant.paced for outcome in outcomes)
    rows = [
        [label.format(unit=unit), *(_cell(outcome, name, kind) for outcome in outcomes)]
        for name, (label, kind) in _FIGURES.items()
        if paced or name not in ("overrun_share", "lost_to_overrun")
        if name in always or any(outcome.means.get(name) for outcome in outcomes)
    ]
    if any("waiting" in outcome.workers for outcome in outcomes):
        rows += [
            [label, *(_standstill(found, name) for found in findings.lines)]
            for name, label in _STANDSTILLS.items()
        ]
    rows.append(["Runs × cycles", *(f"{len(o.runs):,} × {o.plant.cycles:,}" for o in outcomes)])
    if has_demand:
        rows.append(["Shifts", *(f"{len(outcome.shifts.pieces):,}" for outcome in outcomes)])
    frame = pd.DataFrame(rows, columns=["", *(outcome.plant.line.name for outcome in outcomes)])
    with_intervals = any(len(outcome.runs) > 1 and outcome.plant.varies for outcome in outcomes)
    halts = any(o.means.get("overload_per_pass") and not o.plant.offline for o in outcomes)
    hint = "The line stops for overload, which lets other stations catch up." if halts else ""
    title = "Simulation (± 95% interval)" if with_intervals else "Simulation"
    return Table(title, frame, ("",), hint=hint)


def _cell(outcome: "Outcome", name: str, kind: str) -> str:
    if name not in outcome.means:
        return "–"
    mean, ends = outcome.means[name], outcome.interval(name)
    decimals = decimals_for(outcome.plant.line.cycle_time) if kind == "time" else 2

    def written(value: float) -> str:
        whole = not kind and not outcome.plant.varies and value == round(value)
        return percent(value) if kind == "%" else fixed(value, 0 if whole else decimals)

    if name == "demand_met" and ends and outcome.plant.varies:  # it is far from symmetric
        return f"{percent(mean)} ({ends[0]:.0%} to {ends[1]:.0%})"
    spread = written(max(ends[1] - mean, mean - ends[0]) if ends else 0)
    return written(mean) if spread == written(0) else f"{written(mean)} ± {spread}"


def _standstill(found: LineFindings, name: str) -> str:
    """As a share of the time of all workers at the stations."""
    assert found.outcome
    workers = found.outcome.workers.head(found.plan.staffed_stations)
    if "waiting" not in workers:
        return "–"
    time = (workers[name] * workers.get("workers", 1)).sum() / found.plan.line_workers
    return percent(time / found.outcome.means["mean_cycle_time"])


def simulated_worker_table(found: LineFindings) -> Table:
    assert found.outcome
    workers, unit = found.outcome.workers, found.line.unit
    decimals = decimals_for(found.line.cycle_time)
    frame = pd.DataFrame({"Worker": map(row_label, found.workers)})
    for name, label in _WORKER_TIMES.items():
        if name in ("work", "idle") or (name in workers and workers[name].any()):
            frame[f"{label} {unit}"] = [fixed(time, decimals) for time in workers[name]]
    frame["Overruns"] = workers.overrun_share.map(percent)
    if found.line.has_energy:
        frame["Index kcal/min"] = [fixed(index, 2) for index in workers.energy_index]
    hints = {
        "Waiting is for a workpiece, and blocked is for a free place.": "waiting" in workers,
        "Wait is the part of the idle time spent waiting for a colleague.": f"Wait {unit}" in frame,
        "Down is for repairs and kit errors.": "down" in workers,
        "Times are those of one of a station's workers.": "workers" in workers,
    }
    hint = " ".join(text for text, applies in hints.items() if applies)
    return Table(f"{found.line.name}: simulated, per cycle", frame, ("Worker",), hint=hint)

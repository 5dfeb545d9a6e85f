"""The tables of a simulation."""

from typing import TYPE_CHECKING

import pandas as pd

from reports.formats import decimals_for, fixed, percent
from reports.results.findings import Findings, LineFindings
from reports.tables.text import Table, figure

if TYPE_CHECKING:
    from simulation.outcome import Outcome

# Label and kind. A figure that is zero on all lines is left out, unless it is in `_ALWAYS`.
_FIGURES = {
    "output_per_hour": ("Output, pieces/h", ""),
    "mean_cycle_time": ("Mean cycle time, {unit}", "time"),
    "overrun_share": ("Cycles overrun", "%"),
    "starved_share": ("Cycles starved", "%"),
    "lost_to_overrun": ("Lost to overruns, {unit}/cycle", "time"),
    "lost_to_starvation": ("Lost to starvation, {unit}/cycle", "time"),
    "unfinished": ("Unfinished workpieces", ""),
    "rework_time": ("Rework, {unit}", ""),
    "train_use": ("Train use", "%"),
}
_ALWAYS = ("output_per_hour", "mean_cycle_time", "overrun_share")
_WORKER_TIMES = {
    "work": "Work",
    "idle": "Idle",
    "rest": "Rest needed",
    "rest_missed": "Rest missed",
    "starved": "Starved",
    "blocked": "Blocked",
}


def simulation_table(findings: Findings) -> Table:
    """A column per line, with 95% intervals where there are replications."""
    outcomes, unit = findings.outcomes, findings.scenario.table.unit
    always = [*_ALWAYS, *["starved_share"] * any(found.plan.racks for found in findings.lines)]
    rows = [
        [label.format(unit=unit), *(_cell(outcome, name, kind) for outcome in outcomes)]
        for name, (label, kind) in _FIGURES.items()
        if name in always or any(outcome.means.get(name) for outcome in outcomes)
    ]
    rows.append(["Runs × cycles", *(f"{len(o.runs):,} × {o.plant.cycles:,}" for o in outcomes)])
    frame = pd.DataFrame(rows, columns=["", *(outcome.plant.line.name for outcome in outcomes)])
    with_intervals = any(len(outcome.runs) > 1 and outcome.plant.varies for outcome in outcomes)
    return Table("Simulation" + " (± 95% interval)" * with_intervals, frame, ("",))


def _cell(outcome: "Outcome", name: str, kind: str) -> str:
    if name not in outcome.means:
        return "–"
    mean, ends = outcome.means[name], outcome.interval(name)
    values = [mean, *([ends[1] - mean] if ends and ends[1] > ends[0] else [])]
    decimals = decimals_for(outcome.plant.line.cycle_time)
    return " ± ".join(fixed(v, decimals) if kind == "time" else figure(v, kind) for v in values)


def simulated_worker_table(found: LineFindings) -> Table:
    assert found.outcome
    workers, unit = found.outcome.workers, found.line.unit
    decimals = decimals_for(found.line.cycle_time)
    frame = pd.DataFrame({"Worker": workers.name})
    for name, label in _WORKER_TIMES.items():
        if name in ("work", "idle") or (name in workers and workers[name].any()):
            frame[f"{label} {unit}"] = [fixed(time, decimals) for time in workers[name]]
    frame["Overruns"] = workers.overrun_share.map(percent)
    if found.line.has_energy:
        frame["Index kcal/min"] = [fixed(index, 2) for index in workers.energy_index]
    return Table(f"{found.line.name}: simulated, per cycle", frame, ("Worker",))

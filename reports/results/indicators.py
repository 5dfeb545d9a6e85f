"""The figures by which whole plans are compared. Those of the paper's Table 3 come first."""

from collections.abc import Sequence
from typing import Any

from reports.results.findings import LineFindings
from scenarios.numbers import ZERO
from scenarios.plan.workloads import STATION, bin_area

# Name, label and unit. "time" stands for the scenario's unit.
INDICATORS = {
    "workers": ("Workers", ""),
    "stations": ("Stations", ""),
    "operators": ("Supermarket operators", ""),
    "kitted_parts": ("Kitted parts", ""),
    "lead_time": ("Lead time", "time"),
    "idle_time": ("Idle time", "time"),
    "line_floor": ("Floor at the line", "m²"),
    "supermarket_floor": ("Floor in the supermarket", "m²"),
    "highest_energy_index": ("Highest energy index", "kcal/min"),
    "mean_energy_index": ("Mean energy index", "kcal/min"),
    "total_energy": ("Total energy", "kcal"),
    "total_load": ("Total ergonomic load", "time"),
    "overloaded_workers": ("Overloaded workers", ""),
    "output_per_hour": ("Simulated output", "pieces/h"),
    "output_share": ("Share of nominal output", "%"),
    "starved_share": ("Cycles starved", "%"),
    "tours_per_shift": ("Tours per shift", ""),
    "train_use": ("Train use", "%"),
}


def unit_of(name: str, time_unit: str) -> str:
    unit = INDICATORS[name][1]
    return time_unit if unit == "time" else unit


def indicators(lines: Sequence[LineFindings]) -> dict[str, Any]:
    """Sums over the lines. Output, starvation and train use are those of the worst line."""
    workers = [(found.line, worker) for found in lines for worker in found.workers]
    stations = [worker for _, worker in workers if worker.role == STATION]
    indices = [worker.energy_index for _, worker in workers] or [ZERO]
    figures: dict[str, Any] = {
        "workers": len(workers),
        "stations": len(stations),
        "operators": len(workers) - len(stations),
        "kitted_parts": sum(len(found.plan.kitted) for found in lines),
        "lead_time": float(sum(station.time for station in stations)),
        "idle_time": float(sum(max(ZERO, line.cycle_time - w.time) for line, w in workers)),
        "line_floor": float(sum(station.area for station in stations)),
        "supermarket_floor": float(sum(bin_area(found.line, found.plan) for found in lines)),
        "highest_energy_index": float(max(indices)),
        "mean_energy_index": float(sum(indices) / len(indices)),
        "total_energy": float(sum(worker.energy for _, worker in workers)),
        "total_load": float(sum(worker.load for _, worker in workers)),
        "overloaded_workers": sum(w.cycle_needed > line.cycle_time for line, w in workers),
    }
    outcomes = [found.outcome for found in lines if found.outcome]
    if not outcomes:
        return figures
    tours = [
        found.line.settings.shift_time / found.line.cycle_time / found.line.settings.delivery_period
        for found in lines
        if found.plan.supermarket
    ]
    return figures | {
        "output_per_hour": min(outcome.means["output_per_hour"] for outcome in outcomes),
        "output_share": min(outcome.means["output_share"] for outcome in outcomes),
        "starved_share": max(outcome.means["starved_share"] for outcome in outcomes),
        "tours_per_shift": float(sum(tours)),
        "train_use": max(outcome.means["train_use"] for outcome in outcomes),
    }

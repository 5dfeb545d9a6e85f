"""The figures by which whole plans are compared. Those of the paper's Table 3 come first."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from reports.results.costs import KINDS, cost_sheet
from reports.results.findings import LineFindings
from scenarios.line import train
from scenarios.numbers import ZERO
from scenarios.plan.workloads import STATION, bin_area

# Name, label and unit. "time" stands for the scenario's unit.
INDICATORS = {
    "workers": ("Workers", ""),
    "stations": ("Stations", ""),
    "operators": ("Supermarket operators", ""),
    "kitted_parts": ("Kitted parts", ""),
    "lead_time": ("Work content (lead time)", "time"),
    "idle_time": ("Idle time", "time"),
    "line_floor": ("Floor at the line", "m²"),
    "supermarket_floor": ("Floor in the supermarket", "m²"),
    "highest_energy_index": ("Highest energy index", "kcal/min"),
    "mean_energy_index": ("Mean energy index", "kcal/min"),
    "total_energy": ("Total energy", "kcal"),
    "total_load": ("Total ergonomic load", "time"),
    "overloaded_workers": ("Overloaded workers", ""),
    "line_efficiency": ("Line efficiency", "%"),
    "trains": ("Trains and drivers", ""),
    "output_per_hour": ("Simulated output", "pieces/h"),
    "output_share": ("Share of nominal output", "%"),
    "starved_share": ("Cycles starved", "%"),
    "tours_per_shift": ("Tours per shift", ""),
    "train_use": ("Train use", "%"),
}
# These follow where a cost is set. The kinds are per piece too.
COST_INDICATORS = {
    "cost_per_piece": ("Cost per piece", "money"),
    **{f"cost_{kind}": (f"{label}, per piece", "money") for kind, label in KINDS.items()},
    "cost_per_year": ("Cost per year", "money"),
}
LABELS = INDICATORS | COST_INDICATORS


def unit_of(name: str, time_unit: str) -> str:
    unit = LABELS[name][1]
    return time_unit if unit == "time" else unit


def indicators(lines: Sequence[LineFindings]) -> dict[str, Any]:
    """Sums over the lines. Output, starvation and train use are those of the worst line."""
    workers = [(found.line, worker) for found in lines for worker in found.workers]
    stations = [worker for _, worker in workers if worker.role == STATION]
    heads = sum(worker.workers for _, worker in workers)
    content = sum(station.time for station in stations)
    paid = sum(found.plan.line_workers * found.line.cycle_time for found in lines)
    idle = (max(ZERO, w.workers * line.cycle_time - w.time) for line, w in workers)
    figures: dict[str, Any] = {
        "workers": heads,
        "stations": len(stations),
        "operators": len(workers) - len(stations),
        "kitted_parts": sum(len(found.plan.kitted) for found in lines),
        "lead_time": float(content),
        "idle_time": float(sum(idle)),
        "line_floor": float(sum(station.area for station in stations)),
        "supermarket_floor": float(sum(bin_area(found.line, found.plan) for found in lines)),
        "highest_energy_index": float(max((w.energy_index for _, w in workers), default=0)),
        "mean_energy_index": float(
            sum(w.energy_index * w.workers for _, w in workers) / (heads or 1)
        ),
        "total_energy": float(sum(worker.energy for _, worker in workers)),
        "total_load": float(sum(worker.load for _, worker in workers)),
        "overloaded_workers": sum(w.workers for x, w in workers if w.cycle_needed > x.cycle_time),
        "line_efficiency": float(content / paid) if paid else 0.0,
        "trains": drivers(lines),
    }
    if outcomes := [found.outcome for found in lines if found.outcome]:
        figures |= {
            "output_per_hour": min(outcome.means["output_per_hour"] for outcome in outcomes),
            "output_share": min(outcome.means["output_share"] for outcome in outcomes),
            "starved_share": max(outcome.means["starved_share"] for outcome in outcomes),
            "tours_per_shift": float(sum(map(_tours_per_shift, lines))),
            "train_use": max(outcome.means["train_use"] for outcome in outcomes),
        }
    if costs := cost_sheet(lines):
        figures["cost_per_piece"] = costs.per_piece()
        figures |= {f"cost_{kind}": costs.per_piece(kind) for kind in KINDS}
        figures["cost_per_year"] = float(costs.per_year["total"])
    return figures


def drivers(lines: Sequence[LineFindings]) -> int:
    """One for each train. They are not among the workers."""
    return sum(train.fleet(found.line, found.plan.racks) for found in lines)


def _tours_per_shift(found: LineFindings) -> Fraction:
    """One in each delivery period, or as many as the trains can drive."""
    line, racks = found.line, found.plan.racks
    if not racks:
        return ZERO
    period = line.settings.delivery_period * line.cycle_time
    quickest = train.tour_time(line, racks) / train.fleet(line, racks)
    return line.settings.shift_time / max(period, quickest)

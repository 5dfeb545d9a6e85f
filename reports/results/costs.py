"""What a plan costs, by kind: in an hour, in a year and for one piece."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from reports.results.findings import LineFindings
from scenarios.line import train
from scenarios.numbers import ZERO
from scenarios.plan.costs import busy_forklifts, hourly_costs
from scenarios.words import counted

KINDS = {
    "line_workers": "Line workers",
    "supermarket": "Supermarket",
    "transport": "Transport",
    "floor": "Floor",
}


@dataclass(frozen=True)
class CostSheet:
    """Of all lines together. `output` is the slowest line's, in pieces per hour."""

    per_hour: dict[str, Fraction]
    per_year: dict[str, Fraction]
    output: float
    simulated: bool  # else the output is the nominal one
    notes: tuple[str, ...]  # on what is counted as free

    def per_piece(self, kind: str = "total") -> float | None:
        return float(self.per_hour[kind]) / self.output if self.output else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "per_piece": {kind: self.per_piece(kind) for kind in self.per_hour},
            "per_hour": {kind: float(cost) for kind, cost in self.per_hour.items()},
            "per_year": {kind: float(cost) for kind, cost in self.per_year.items()},
            "output_per_hour": self.output,
            "simulated": self.simulated,
            "notes": list(self.notes),
        }

    def rows(self) -> list[dict[str, Any]]:
        return [
            {
                "kind": kind,
                "per_piece": self.per_piece(kind),
                "per_hour": float(hourly),
                "per_year": float(self.per_year[kind]),
            }
            for kind, hourly in self.per_hour.items()
        ]


def cost_sheet(lines: Sequence[LineFindings]) -> CostSheet | None:
    """None unless a cost is set."""
    if not any(found.line.settings.has_costs for found in lines):
        return None
    per_hour, per_year = (dict.fromkeys([*KINDS, "total"], ZERO) for _ in range(2))
    for found in lines:
        hourly = _hourly(found)
        for kind, cost in (hourly | {"total": sum(hourly.values(), ZERO)}).items():
            per_hour[kind] += cost
            per_year[kind] += cost * found.line.settings.hours_per_year
    simulated = all(found.outcome for found in lines)
    return CostSheet(per_hour, per_year, min(map(_output, lines)), simulated, _notes(lines))


def _hourly(found: LineFindings) -> dict[str, Fraction]:
    """Tours that too small a fleet cannot drive are not paid for."""
    line, stops = found.line, found.stops
    costs = hourly_costs(line, found.plan)._asdict()
    undriven = max(ZERO, train.busy_trains(line, stops) - train.fleet(line, stops))
    return costs | {"transport": costs["transport"] - undriven * (line.settings.train_cost or 0)}


def _output(found: LineFindings) -> float:
    nominal = float(60 / (found.line.cycle_time * found.line.minutes_per_unit))
    return found.means["output_per_hour"] if found.outcome else nominal


def forklift_shares(found: LineFindings) -> list[Fraction]:
    """For each container, the share of a forklift's time that its refills take."""
    line, kitted = found.line, found.plan.kitted
    return [
        busy_forklifts(line, each)
        for task in found.plan.station_of.keys() & line.task.keys()
        for part, each in line.efforts[task].parts.items()
        if (task, part) not in kitted and each.pieces and not each.is_box
    ]


def _notes(lines: Sequence[LineFindings]) -> tuple[str, ...]:
    refills = [share for found in lines for share in forklift_shares(found)]
    with_train = [found for found in lines if found.stops]
    needed = {
        "worker_cost": ("Workers cost", lines),
        "train_cost": ("Transport costs", lines if any(refills) else with_train),
        "floor_cost": ("Floor costs", [f for f in lines if any(w.area for w in f.workers)]),
    }
    notes = [
        f"{what} nothing here: {setting} is not set."
        for setting, (what, users) in needed.items()
        if any(getattr(found.line.settings, setting) is None for found in users)
    ]
    if any(f.line.settings.train_cost and not train.tour_time(f.line, 1) for f in with_train):
        notes.append("Tours cost nothing here: neither travel_time nor stop_time is set.")
    if refills and not any(refills):
        notes.append(
            "Refills of containers cost nothing here: "
            "they need refill_time and the column container_quantity."
        )
    elif free := refills.count(ZERO):
        notes.append(
            f"Refills cost nothing for {counted(free, 'container')}, "
            "whose container_quantity or refill_time is not given."
        )
    return tuple(notes)

"""The figures by which whole plans are compared. Those of the paper's Table 3 come first."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from typing import TYPE_CHECKING, Any

from reports.formats import labels_of, shown_as
from reports.results.costs import KINDS, cost_sheet
from reports.results.findings import LineFindings
from reports.results.lifts import composite_indexes, lifts_of
from reports.results.scores import points_of
from reports.results.shifts import worst_shifts
from scenarios.line import train
from scenarios.numbers import ZERO
from scenarios.plan.workloads import STATION, bin_area

if TYPE_CHECKING:
    from simulation.outcome import Outcome

BUSY_TRAIN = 0.9  # of the time; beyond it, a delay is hard to make up
SAME_OUTPUT = 0.005  # of the nominal output; a smaller difference is a tie


@dataclass(frozen=True, kw_only=True)
class Indicators:
    """Sums over the lines. Output, starvation and train use are those of the worst line."""

    workers: int = shown_as("Workers")
    stations: int = shown_as("Stations")
    operators: int = shown_as("Supermarket operators")
    kitted_parts: int = shown_as("Kitted parts")
    lead_time: float = shown_as("Work content (lead time)", "time")
    idle_time: float = shown_as("Idle time", "time")
    line_floor: float = shown_as("Floor at the line", "m²")
    supermarket_floor: float = shown_as("Floor in the supermarket", "m²")
    highest_energy_index: float = shown_as("Highest energy index", "kcal/min")
    mean_energy_index: float = shown_as("Mean energy index", "kcal/min")
    total_energy: float = shown_as("Total energy", "kcal")
    total_load: float = shown_as("Total ergonomic load", "time")
    overloaded_workers: int = shown_as("Overloaded workers")
    line_efficiency: float = shown_as("Line efficiency", "%")
    trains: int = shown_as("Trains and drivers")
    positions: int | None = shown_as("Positions", default=None)  # these two need sides
    wait_time: float | None = shown_as("Waits for colleagues", "time", default=None)
    highest_score_share: float | None = shown_as("Highest score, of its limit", "%", default=None)
    lifts_over_goal: int | None = shown_as("Lifts over the goal", default=None)
    # These two are None, too, if the method allows one of the lifts no load at all.
    highest_lifting_index: float | None = shown_as("Highest lifting index", default=None)
    highest_composite_index: float | None = shown_as("Highest composite index", default=None)
    simulated: bool = False  # else the next five do not apply
    output_per_hour: float = shown_as("Simulated output", "pieces/h", default=0.0)
    output_share: float = shown_as("Share of nominal output", "%", default=0.0)
    starved_share: float = shown_as("Cycles starved", "%", default=0.0)
    tours_per_shift: float = shown_as("Tours per shift", default=0.0)
    train_use: float = shown_as("Train use", "%", default=0.0)
    pieces_per_shift: float | None = shown_as("Pieces per shift", default=None)
    demand_met: float | None = shown_as("Shifts that meet the demand", "%", default=None)
    lost_to_breakdown: float | None = shown_as("Lost to breakdowns", "time", default=None)
    lost_to_kit_errors: float | None = shown_as("Lost to kit errors", "time", default=None)
    costed: bool = False  # else the rest do not apply. Without output, a piece has no cost.
    cost_per_piece: float | None = shown_as("Cost per piece", "money", default=None)
    cost_line_workers: float | None = shown_as("Line workers, per piece", "money", default=None)
    cost_supermarket: float | None = shown_as("Supermarket, per piece", "money", default=None)
    cost_transport: float | None = shown_as("Transport, per piece", "money", default=None)
    cost_floor: float | None = shown_as("Floor, per piece", "money", default=None)
    cost_per_year: float = shown_as("Cost per year", "money", default=0.0)

    def to_dict(self) -> dict[str, Any]:
        """The figures that apply."""
        names = [name for name in INDICATORS if self.simulated or name not in _SIMULATED]
        names += [name for name in _WHERE_KNOWN if getattr(self, name) is not None]
        names += COST_INDICATORS if self.costed else []
        return {name: getattr(self, name) for name in names}


LABELS = labels_of(Indicators)
COST_INDICATORS = [name for name, (_, unit) in LABELS.items() if unit == "money"]
STRAIN_INDICATORS = (
    *("highest_score_share", "lifts_over_goal", "highest_lifting_index", "highest_composite_index"),
)
# The last four need a simulation. `demand_met` needs a demand too, and the losses a floor that
# fails.
_WHERE_KNOWN = (
    *("positions", "wait_time"),
    *STRAIN_INDICATORS,
    "pieces_per_shift",
    "demand_met",
    "lost_to_breakdown",
    "lost_to_kit_errors",
)
INDICATORS = [name for name in LABELS if name not in (*COST_INDICATORS, *_WHERE_KNOWN)]
_SIMULATED = ("output_per_hour", "output_share", "starved_share", "tours_per_shift", "train_use")


def indicators(lines: Sequence[LineFindings]) -> Indicators:
    workers = [(found.line, worker) for found in lines for worker in found.workers]
    stations = [worker for _, worker in workers if worker.role == STATION]
    heads = sum(worker.workers for _, worker in workers)
    content = sum(station.time for station in stations)
    paid = sum(found.plan.line_workers * found.line.cycle_time for found in lines)
    idle = (max(ZERO, w.workers * line.cycle_time - w.time) for line, w in workers)
    figures = Indicators(
        workers=heads,
        stations=len(stations),
        operators=len(workers) - len(stations),
        kitted_parts=sum(len(found.plan.kitted) for found in lines),
        lead_time=float(content),
        idle_time=float(sum(idle)),
        line_floor=float(sum(station.area for station in stations)),
        supermarket_floor=float(sum(bin_area(found.line, found.plan) for found in lines)),
        highest_energy_index=float(max((w.energy_index for _, w in workers), default=0)),
        mean_energy_index=float(sum(w.energy_index * w.workers for _, w in workers) / (heads or 1)),
        total_energy=float(sum(worker.energy for _, worker in workers)),
        total_load=float(sum(worker.load for _, worker in workers)),
        overloaded_workers=sum(w.workers for f in lines for w in f.workers if f.is_overloaded(w)),
        line_efficiency=float(content / paid) if paid else 0.0,
        trains=drivers(lines),
        **_of_sides(lines),
        **_of_strain(lines),
    )
    if outcomes := [found.outcome for found in lines if found.outcome]:
        figures = replace(
            figures,
            simulated=True,
            output_per_hour=min(outcome.means["output_per_hour"] for outcome in outcomes),
            output_share=min(outcome.means["output_share"] for outcome in outcomes),
            starved_share=max(outcome.means["starved_share"] for outcome in outcomes),
            tours_per_shift=float(sum(map(_tours_per_shift, lines))),
            train_use=max(outcome.means["train_use"] for outcome in outcomes),
            **_of_shifts(outcomes),
        )
    if costs := cost_sheet(lines):
        by_kind: dict[str, Any] = {f"cost_{kind}": costs.per_piece(kind) for kind in KINDS}
        figures = replace(figures, costed=True, cost_per_piece=costs.per_piece(), **by_kind)
        figures = replace(figures, cost_per_year=float(costs.per_year["total"]))
    return figures


def _of_sides(lines: Sequence[LineFindings]) -> dict[str, Any]:
    if not any(found.line.sides for found in lines):
        return {}
    is_endless = any(found.schedule.handovers.deadlocks for found in lines)
    waits = None if is_endless else float(sum(found.schedule.total_wait for found in lines))
    return {
        "positions": sum(found.plan.staffed_positions for found in lines),
        "wait_time": waits,
    }


def _of_strain(lines: Sequence[LineFindings]) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    if shares := [own.share for found in lines for own in points_of(found)]:
        figures["highest_score_share"] = float(max(shares))
    if any(found.line.settings.lifting for found in lines):
        lifts = [lift for found in lines for lift in lifts_of(found)]
        figures["lifts_over_goal"] = sum(lift.is_over for lift in lifts)
        for name, indexes in (
            ("highest_lifting_index", [lift.rating.index for lift in lifts]),
            ("highest_composite_index", [index for _, index in composite_indexes(lifts)]),
        ):
            if inf not in indexes:
                figures[name] = float(max(indexes, default=0))
    return figures


def _of_shifts(outcomes: Sequence["Outcome"]) -> dict[str, Any]:
    shifts = worst_shifts(outcomes)
    figures = {"pieces_per_shift": shifts.pieces_per_shift, "demand_met": shifts.demand_met}
    if any(outcome.plant.fails for outcome in outcomes):
        for name in ("lost_to_breakdown", "lost_to_kit_errors"):
            figures[name] = max(outcome.means[name] for outcome in outcomes)
    return figures


def drivers(lines: Sequence[LineFindings]) -> int:
    """One for each train. They are not among the workers."""
    return sum(train.fleet(found.line, found.stops) for found in lines)


def _tours_per_shift(found: LineFindings) -> Fraction:
    """One in each delivery period, or as many as the trains can drive."""
    line, stops = found.line, found.stops
    if not stops:
        return ZERO
    period = line.settings.delivery_period * line.cycle_time
    quickest = train.tour_time(line, stops) / train.fleet(line, stops)
    return line.settings.shift_time / max(period, quickest)

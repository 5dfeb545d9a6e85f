"""What a simulation makes in a shift, and where the rest goes."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from reports.results.station_names import has_labels

if TYPE_CHECKING:
    from simulation.outcome import Outcome
    from simulation.shifts import Shifts


def worst_shifts(outcomes: Sequence["Outcome"]) -> "Shifts":
    """Each shift with its worst line."""
    from simulation.shifts import Shifts

    return Shifts.worst_of([outcome.shifts for outcome in outcomes])


def shift_figures(outcomes: Sequence["Outcome"]) -> dict[str, Any]:
    shifts = worst_shifts(outcomes)
    figures: dict[str, Any] = {"pieces_per_shift": shifts.pieces_per_shift}
    if shifts.demand_met is not None:
        figures["demand_met"] = shifts.demand_met
    return figures | {"shift_pieces": list(shifts.pieces)}


def shift_frame(outcomes: Sequence["Outcome"]) -> pd.DataFrame:
    shifts = worst_shifts(outcomes)
    frame = pd.DataFrame({"shift": range(1, len(shifts.pieces) + 1), "pieces": shifts.pieces})
    return frame.assign(demand_met=shifts.met) if shifts.met else frame


def loss_frame(outcomes: Sequence["Outcome"]) -> pd.DataFrame:
    from simulation.waterfall import lost_pieces

    frames = []
    for outcome in outcomes:
        frame, plan = lost_pieces(outcome), outcome.plant.plan
        frame.insert(0, "line", outcome.plant.line.name)
        if has_labels(plan):
            frame.insert(2, "station_name", frame.station.dropna().map(plan.label))
        frames.append(frame)
    return pd.concat(frames, ignore_index=True)

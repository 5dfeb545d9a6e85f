"""From the pieces that a line's pace allows in a shift down to those that it makes."""

import pandas as pd

from simulation.losses import FROM_WAITS, LOSSES
from simulation.outcome import Outcome

CAUSES = (*(name.removeprefix("lost_to_") for name in LOSSES), "unfinished")
WAITS = "waits"  # a further cause, on a line with sides
OTHER = "other"  # with no station: pieces are missing, though the replications lost no time


def nominal_pieces(outcome: Outcome) -> float:
    """The whole cycles in a shift. A line that can catch up may make the fraction of one more."""
    return max(outcome.plant.shift // outcome.plant.cycle, outcome.means["pieces_per_shift"])


def lost_pieces(outcome: Outcome) -> pd.DataFrame:
    """A row per `station` and `cause`, with its `pieces` per shift, the largest first.

    They add up to the nominal pieces less `pieces_per_shift`. That gap is shared out by the delay
    that each caused, and by the work that each left unfinished.
    """
    plant, means = outcome.plant, outcome.means
    stations = outcome.workers.head(len(plant.stations))
    times = stations[list(LOSSES)].set_axis(list(CAUSES[:-1]), axis="columns")
    if plant.stints:
        times[WAITS] = stations[FROM_WAITS]
        times["overrun"] = (times.overrun - times[WAITS]).round(9)
    unfinished = means["unfinished"] / plant.cycles * float(plant.line.cycle_time)
    times["unfinished"] = unfinished * stations.rework / (stations.rework.sum() or 1)
    times.index = pd.Index([station.number for station in plant.stations], name="station")
    gap, whole = nominal_pieces(outcome) - means["pieces_per_shift"], times.to_numpy().sum()
    rows = (times * gap / (whole or 1)).reset_index()
    rows = rows.melt("station", var_name="cause", value_name="pieces")
    if not whole:
        rows = pd.DataFrame({"station": [None], "cause": [OTHER], "pieces": [gap]})
    rows = rows.astype({"station": "Int64"})
    return rows[rows.pieces > 0].sort_values(
        "pieces", ascending=False, kind="stable", ignore_index=True
    )

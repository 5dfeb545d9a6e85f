"""From the pieces that a line's pace allows in a shift down to those that it makes."""

import pandas as pd

from simulation.losses import LOSSES
from simulation.outcome import Outcome

CAUSES = (*(name.removeprefix("lost_to_") for name in LOSSES), "unfinished")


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
    unfinished = means["unfinished"] / plant.cycles * float(plant.line.cycle_time)
    times["unfinished"] = unfinished * stations.rework / (stations.rework.sum() or 1)
    if not times.to_numpy().any():  # only further shifts lost anything; the busiest is most likely
        times.loc[stations.work.idxmax(), "breakdown" if plant.breaks_down else "overrun"] = 1.0
    times.index = pd.Index([station.number for station in plant.stations], name="station")
    gap = nominal_pieces(outcome) - means["pieces_per_shift"]
    pieces = (times * gap / times.to_numpy().sum()).reset_index()
    rows = pieces.melt("station", var_name="cause", value_name="pieces")
    return rows[rows.pieces > 0].sort_values(
        "pieces", ascending=False, kind="stable", ignore_index=True
    )

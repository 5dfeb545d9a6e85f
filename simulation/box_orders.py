"""Each station's boxes in the order in which the train brings them."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from scenarios.plan.box_use import BoxUse
from simulation.setup import Array, Setup, Stop


class BoxOrders(NamedTuple):
    """The arrays `ordered`, `fits` and `emptied` have an entry per box, of all parts together."""

    stop: Stop
    places: int
    # The cycle of its order. Tour t is due to bring those of the t-th delivery period.
    ordered: Array
    fits: Array  # the workpieces that the station must have begun for it to find a place
    emptied: Array  # the workpieces after which it is empty
    needed: Array  # per workpiece: how many of the boxes must have come

    def before(self, cycle: int) -> int:
        """The boxes that are ordered before this cycle."""
        return int(np.searchsorted(self.ordered, cycle))


_IN_STOCK = -(2**40)  # the order cycle of a box that is there from the start


def box_orders(setup: Setup, workpieces: int) -> list[BoxOrders]:
    stop_at = {stop.station: stop for stop in setup.stops}
    by_station = groupby(setup.plant.box_uses, key=lambda use: use.box.station)
    return [_of_station(setup, stop_at[n], list(own), workpieces) for n, own in by_station]


def _of_station(setup: Setup, stop: Stop, uses: list[BoxUse], workpieces: int) -> BoxOrders:
    safety, first_unit = setup.plant.line.settings.safety_boxes, setup.first_units[stop.row]
    # The workpieces that the station begins before the first tour is due there
    lead = -((stop.first - stop.wait) // setup.plant.cycle)
    parts = [_of_part(use, use.used(first_unit, workpieces), safety) for use in uses]
    called, opened, fits, emptied = np.concatenate(parts, axis=1)
    order = np.argsort(called, kind="stable")
    needed = np.zeros(workpieces + 2, np.int64)
    np.maximum.at(needed, opened[order] + 1, np.arange(1, len(order) + 1))
    return BoxOrders(
        stop,
        sum(use.box.efforts.places for use in uses),
        np.where(called < 0, _IN_STOCK, called - lead)[order],
        np.maximum.accumulate(fits[order]),
        emptied[order],
        np.maximum.accumulate(needed)[1:-1],
    )


def _of_part(use: BoxUse, used: Array, safety: int) -> Array:
    """A column per box. The first two rows are the workpiece that calls for it and the one that
    opens it, or -1 if that was before the start. Then come `fits` and `emptied`."""
    numbers = np.arange(int(use.opened(used)[-1]) + safety)
    return np.array(
        [
            np.searchsorted(used, (numbers - safety) * use.full, side="right") - 1,
            np.searchsorted(used, numbers * use.full, side="right") - 1,
            np.searchsorted(used, (numbers + 1 - use.box.efforts.places) * use.full),
            np.searchsorted(used, (numbers + 1) * use.full),
        ]
    )

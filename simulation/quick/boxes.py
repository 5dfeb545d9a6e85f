"""Which tour brings the boxes that each workpiece needs, if they always find a place."""

import numpy as np

from simulation.box_orders import box_orders
from simulation.setup import Array, Setup


def tours_needed(setup: Setup, workpieces: int, places: float) -> Array:
    """A row per workpiece and a column per stop. `places` are those for boxes on a tour."""
    plant, period = setup.plant, setup.plant.line.settings.delivery_period
    column_of = {stop.station: column for column, stop in enumerate(setup.stops)}
    tours = np.full((workpieces, len(column_of)), -plant.trains)
    stations = box_orders(setup, workpieces)
    ordered = np.concatenate([own.ordered for own in stations])
    tour_of = ordered // period
    queue = np.argsort(ordered, kind="stable")[(ordered < 0).sum() :]
    if places < len(queue):  # each box takes its share of a tour, after the box before it
        behind = np.arange(len(queue)) / places
        tour_of[queue] = np.maximum.accumulate(tour_of[queue] - behind) + behind + 1e-9
    ends = np.cumsum([len(own.ordered) for own in stations])
    for own, brought in zip(stations, np.split(tour_of, ends[:-1])):
        brought = np.where(brought < -own.stop.tours_to_come, -plant.trains, brought)
        tours[:, column_of[own.stop.station]] = np.append(-plant.trains, brought)[own.needed]
    return tours

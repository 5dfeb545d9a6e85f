"""The train's timetable: the stops of one tour, the departures of a shift, and their loads."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import ceil
from typing import NamedTuple

import numpy as np

from scenarios.line import train
from scenarios.line.lines import Line
from scenarios.numbers import ZERO
from scenarios.plan.box_use import box_uses
from scenarios.plan.deliveries import boxes, stops
from scenarios.plan.plans import LinePlan, PartKey
from scenarios.plan.sequences import entry_cycles

MOST_LISTED_TOURS = 500


class Stop(NamedTuple):
    """Times count from the tour's departure. `kits` and `boxes` are loaded at the supermarket, and
    left at a station. The boxes are an average, since they differ from tour to tour."""

    place: str
    station: int | None
    arrive: Fraction
    leave: Fraction
    kits: int
    boxes: Fraction = ZERO


class Departure(NamedTuple):
    tour: int
    train: int
    time: Fraction  # from the start of the shift


class Load(NamedTuple):
    """What one tour leaves at one station."""

    tour: int
    station: int
    kits: int
    boxes: dict[PartKey, int]


def timetable(line: Line, plan: LinePlan) -> list[Stop]:
    """From the supermarket to each rack or box, and back. With neither there is no tour."""
    settings, period, served = line.settings, line.settings.delivery_period, stops(line, plan)
    if not served:
        return []
    brought = dict.fromkeys(served, ZERO)
    for box in boxes(line, plan):
        brought[box.station] += period * box.efforts.from_container.boxes
    kits = train.kits_per_tour(line, plan.racks)
    table = [Stop("supermarket", None, ZERO, ZERO, kits, sum(brought.values(), ZERO))]
    for before, number in enumerate(served):
        arrive = settings.travel_time / 2 + before * settings.stop_time
        leave = arrive + settings.stop_time
        kits = period if plan.stations[number - 1].kitted else 0
        table.append(Stop(plan.called(number), number, arrive, leave, kits, brought[number]))
    back = train.tour_time(line, len(served))
    return [*table, Stop("supermarket", None, back, back, 0)]


def departures(line: Line, plan: LinePlan) -> list[Departure]:
    """One in each delivery period, or as soon as the next train is back."""
    if not (served := len(stops(line, plan))):
        return []
    fleet, period = train.fleet(line, served), line.settings.delivery_period * line.cycle_time
    round_time, shift = max(fleet * period, train.tour_time(line, served)), line.settings.shift_time
    due = (
        Departure(tour + 1, tour % fleet + 1, tour // fleet * round_time + tour % fleet * period)
        for tour in range(fleet * ceil(shift / round_time))
    )
    return [departure for departure in due if departure.time < shift]


def loading_list(
    line: Line, plan: LinePlan, sequence: Sequence[str] = (), most: int = MOST_LISTED_TOURS
) -> list[Load]:
    """For the first tours of a shift on a line that keeps its pace, whatever the train's capacity.

    A tour brings the boxes that a station opens between this train's stop and the next one's.
    """
    served = {stop.station: stop for stop in timetable(line, plan) if stop.station}
    tours, period = min(len(departures(line, plan)), most), line.settings.delivery_period
    entries = entry_cycles(plan)
    brought: dict[tuple[int, int], dict[PartKey, int]] = defaultdict(dict)
    for use in box_uses(line, plan, sequence):
        station, task, efforts = use.box
        begun = ceil(served[station].leave / line.cycle_time)  # when the first train has unloaded
        used = use.used(-entries[station - 1], begun + tours * period)
        counts = np.diff(use.opened(used[begun::period]))
        for tour in np.flatnonzero(counts).tolist():
            brought[tour + 1, station][task, efforts.part.id] = int(counts[tour])
    loads = (
        Load(tour, station, stop.kits, brought.get((tour, station), {}))
        for tour in range(1, tours + 1)
        for station, stop in served.items()
    )
    return [load for load in loads if load.kits or load.boxes]

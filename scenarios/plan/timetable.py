"""The train's timetable: the stops of one tour, and the departures of a shift."""

from fractions import Fraction
from math import ceil
from typing import NamedTuple

from scenarios.line import train
from scenarios.line.lines import Line
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan


class Stop(NamedTuple):
    """Times count from the tour's departure. `kits` are loaded at the supermarket, and left at
    a station."""

    place: str
    station: int | None
    arrive: Fraction
    leave: Fraction
    kits: int


class Departure(NamedTuple):
    tour: int
    train: int
    time: Fraction  # from the start of the shift


def timetable(line: Line, plan: LinePlan) -> list[Stop]:
    """From the supermarket to each rack and back. With no rack there is no tour."""
    settings = line.settings
    served = [number for number, station in enumerate(plan.stations, 1) if station.kitted]
    if not served:
        return []
    stops = [Stop("supermarket", None, ZERO, ZERO, train.kits_per_tour(line, len(served)))]
    for before, number in enumerate(served):
        arrive = settings.travel_time / 2 + before * settings.stop_time
        leave = arrive + settings.stop_time
        stops.append(Stop(plan.called(number), number, arrive, leave, settings.delivery_period))
    back = train.tour_time(line, len(served))
    return [*stops, Stop("supermarket", None, back, back, 0)]


def departures(line: Line, plan: LinePlan) -> list[Departure]:
    """One in each delivery period, or as soon as the next train is back."""
    if not plan.racks:
        return []
    fleet, period = train.fleet(line, plan.racks), line.settings.delivery_period * line.cycle_time
    round_time, shift = (
        max(fleet * period, train.tour_time(line, plan.racks)),
        line.settings.shift_time,
    )
    due = (
        Departure(tour + 1, tour % fleet + 1, tour // fleet * round_time + tour % fleet * period)
        for tour in range(fleet * ceil(shift / round_time))
    )
    return [departure for departure in due if departure.time < shift]

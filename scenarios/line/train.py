"""The train's tours. Its capacity and its timetable are rows of the table of limits."""

from fractions import Fraction
from math import ceil, floor

from scenarios.line.limits import LINE
from scenarios.line.lines import Line
from scenarios.line.setting_values import AUTO
from scenarios.numbers import ZERO


def tour_time(line: Line, racks: int) -> Fraction:
    """With no rack there is no tour."""
    return line.settings.travel_time + racks * line.settings.stop_time if racks else ZERO


def kits_per_tour(line: Line, racks: int) -> int:
    return racks * line.settings.delivery_period


def busy_trains(line: Line, racks: int) -> Fraction:
    """The trains that are under way on average."""
    return tour_time(line, racks) / (line.settings.delivery_period * line.cycle_time)


def trains_needed(line: Line, racks: int) -> int:
    """The fewest that can leave in turn, one every delivery period."""
    return max(1, ceil(busy_trains(line, racks))) if racks else 0


def fleet(line: Line, racks: int) -> int:
    """The trains that run."""
    trains = line.settings.trains
    return trains_needed(line, racks) if trains == AUTO or not racks else int(trains)


def most_racks(line: Line) -> int | None:
    """That the line's limits allow, if they have nothing else to hold. None is unlimited."""
    most = []
    for limit in line.limits:
        if limit.scope == LINE and (room := limit.room()) is not None:
            spare, per_rack = room - limit.per_tour, limit.per_rack + limit.per_stop
            if spare < 0 or per_rack:
                most.append(0 if spare < 0 else floor(spare / per_rack))
    return min(most, default=None)

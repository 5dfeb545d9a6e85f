"""The train's tours. Its capacity and its timetable are rows of the table of limits."""

from fractions import Fraction
from math import ceil, floor

from scenarios.line.limits import LINE
from scenarios.line.lines import Line
from scenarios.line.setting_values import AUTO
from scenarios.numbers import ZERO


def tour_time(line: Line, stops: int) -> Fraction:
    """It stops at each rack or box. With no stop there is no tour."""
    return line.settings.travel_time + stops * line.settings.stop_time if stops else ZERO


def kits_per_tour(line: Line, racks: int) -> int:
    return racks * line.settings.delivery_period


def busy_trains(line: Line, stops: int) -> Fraction:
    """The trains that are under way on average."""
    return tour_time(line, stops) / (line.settings.delivery_period * line.cycle_time)


def trains_needed(line: Line, stops: int) -> int:
    """The fewest that can leave in turn, one every delivery period."""
    return max(1, ceil(busy_trains(line, stops))) if stops else 0


def fleet(line: Line, stops: int) -> int:
    """The trains that run."""
    trains = line.settings.trains
    return trains_needed(line, stops) if trains == AUTO or not stops else int(trains)


def most_racks(line: Line) -> int | None:
    """That the line's limits allow, if they have nothing else to hold. None is unlimited."""
    return _most(line, racks=1)


def most_stops(line: Line) -> int | None:
    return _most(line, racks=0)


def _most(line: Line, racks: int) -> int | None:
    """Of stops that each have this many racks."""
    most = []
    for limit in line.limits:
        if limit.scope == LINE and (room := limit.room()) is not None:
            spare, each = room - limit.per_tour, limit.per_rack * racks + limit.per_stop
            if spare < 0 or each:
                most.append(0 if spare < 0 else floor(spare / each))
    return min(most, default=None)

"""The train's limits. Its capacity and its timetable both come down to a most number of racks."""

from fractions import Fraction
from math import ceil, floor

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


def racks_by_capacity(line: Line) -> int | None:
    capacity = line.settings.train_capacity
    return None if capacity is None else capacity // line.settings.delivery_period


def racks_by_timetable(line: Line) -> int | None:
    settings = line.settings
    if settings.trains == AUTO:
        return None
    spare = int(settings.trains) * settings.delivery_period * line.cycle_time - settings.travel_time
    if spare < 0:
        return 0
    return floor(spare / settings.stop_time) if settings.stop_time else None


def most_racks(line: Line) -> int | None:
    """None is unlimited."""
    limits = (racks_by_capacity(line), racks_by_timetable(line))
    return min((limit for limit in limits if limit is not None), default=None)

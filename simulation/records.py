"""What a run writes down: flat lists of ticks, from which all figures are computed afterwards."""

from array import array
from dataclasses import dataclass, field
from typing import TypeAlias

Ticks: TypeAlias = "array[int]"
NOT_YET = -1


def ticks(length: int = 0) -> Ticks:
    return array("q", [NOT_YET]) * length


@dataclass
class Records:
    starts: list[Ticks]  # per duty and column
    ends: list[Ticks]
    end: int = 0  # of the run
    # A paced line: the start of each cycle, and the end of the last
    moves: Ticks = field(default_factory=ticks)
    # Per station and column, where the moves do not say it: when worker and workpiece were there,
    ready: list[Ticks] = field(default_factory=list)
    # how far into the station the workpiece had drifted by then,
    late: list[Ticks] = field(default_factory=list)
    # and when it left a station of an unpaced line
    leaves: list[Ticks] = field(default_factory=list)
    # With sides, per stint and column
    stint_starts: list[Ticks] = field(default_factory=list)
    stint_ends: list[Ticks] = field(default_factory=list)
    # and per station and column: its waits for colleagues, had no part been missing
    held_up: list[Ticks] = field(default_factory=list)
    tours: list[tuple[int, int, int]] = field(default_factory=list)  # departure, return, kits
    first_tour: int = 0  # its number; those under way at the start are below 0
    # Per stop: tour, station, arrival, unloading, kits left there, empties taken, rack level after
    stops: list[tuple[int, int, int, int, int, int, int]] = field(default_factory=list)
    first_stock: dict[int, int] = field(default_factory=dict)  # per rack
    lowest_stock: dict[int, int] = field(default_factory=dict)
    takes: dict[int, Ticks] = field(default_factory=dict)  # when each kit left its rack
    boxes_on_tours: list[int] = field(default_factory=list)  # beside `tours`
    # Per stop at a station with boxes: tour, station, unloading, boxes left there
    box_stops: list[tuple[int, int, int, int]] = field(default_factory=list)
    first_boxes: dict[int, int] = field(default_factory=dict)  # per station
    short_of_boxes: set[tuple[int, int]] = field(default_factory=set)  # station and column
    # Where the kits are when the run ends, counted in each place
    kits: dict[str, int] = field(default_factory=dict)

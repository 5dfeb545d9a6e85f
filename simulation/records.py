"""What a run writes down: flat lists of ticks, from which all figures are computed afterwards."""

from array import array
from dataclasses import dataclass, field
from typing import TypeAlias

Ticks: TypeAlias = "array[int]"


def ticks() -> Ticks:
    return array("q")


@dataclass
class Records:
    moves: Ticks = field(default_factory=ticks)  # the start of each cycle, and the end of the last
    starts: list[Ticks] = field(default_factory=list)  # per duty and cycle
    ends: list[Ticks] = field(default_factory=list)
    tours: list[tuple[int, int, int]] = field(default_factory=list)  # departure, return, kits
    # Per stop: tour, station, arrival, unloading, kits left there, empties taken, rack level after
    stops: list[tuple[int, int, int, int, int, int, int]] = field(default_factory=list)
    first_stock: dict[int, int] = field(default_factory=dict)  # per rack
    lowest_stock: dict[int, int] = field(default_factory=dict)
    # Where the kits are when the run ends, counted in each place
    kits: dict[str, int] = field(default_factory=dict)

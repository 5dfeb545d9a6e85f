"""A line in whole numbers, as the model, the bounds and the search all see it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cp_model.problem.graph import Graph

Array = NDArray[Any]
DIRECT, KIT, SUPERMARKET = range(3)  # the columns of time, load, energy and area
LARGEST_SUM = 2**56


@dataclass(frozen=True)
class Steps:
    """What one whole number is worth in the line's own units."""

    time: Fraction
    load: Fraction
    energy: Fraction


@dataclass(frozen=True)
class Window:
    """The stations of a part of a line, and the work that its operators have elsewhere."""

    first: int = 1
    last: int | None = None  # None for a whole line
    line_goes_on: bool = False  # so the window's last station cannot just be dropped
    outside: Array = field(default_factory=lambda: np.zeros((0, 3), np.int64))  # time, load, energy


@dataclass(frozen=True, eq=False)
class Problem:
    """Tasks are numbered in working order. "Unlimited" is a limit too large to bind."""

    ids: tuple[str, ...]
    graph: Graph
    time: Array
    load: Array
    energy: Array
    area: Array
    feedable: Array  # per task: may it come direct, and kitted
    cycle: int
    load_limit: int
    rack: int
    station_areas: tuple[int, ...]
    supermarket_area: int
    zone: Array  # 0 goes anywhere
    pins: tuple[frozenset[int], ...]
    gaps: frozenset[int]  # the stations that may stay empty even with no pinned task after them
    max_stations: int | None
    max_operators: int
    current: Array  # today's station; 0 if there is none, or no rebalancing
    max_moves: int | None
    steps: Steps
    window: Window = field(default_factory=Window)

    @property
    def size(self) -> int:
        return len(self.ids)

    def area_of(self, station: int) -> int:
        return self.station_areas[min(station, len(self.station_areas)) - 1]

    def least(self, amounts: Array) -> Array:
        """Per task, the smaller of a direct and a kitted amount, among those allowed."""
        return np.where(self.feedable, amounts[:, :2], LARGEST_SUM).min(axis=1)

    def least_total(self, amounts: Array) -> Array:
        """The same, with the supermarket's share added to the kitted amount."""
        return self.least(totals(amounts))

    @cached_property
    def shortest(self) -> Array:
        return self.least(self.time)

    @cached_property
    def kit_only(self) -> Array:
        return ~self.feedable[:, DIRECT] & self.feedable[:, KIT]

    @cached_property
    def has_kits(self) -> bool:
        return bool(self.feedable[:, KIT].any())

    @cached_property
    def has_choices(self) -> bool:
        return bool(self.feedable.all(axis=1).any())

    def load_binds(self, columns: Sequence[int] = (DIRECT, KIT, SUPERMARKET)) -> bool:
        """False if work that fits the cycle always leaves room for its rest."""
        load, time = (amounts[:, columns].astype(object) for amounts in (self.load, self.time))
        return bool((load * self.cycle > time * self.load_limit).any())

    def recovery(self, columns: Sequence[int]) -> int:
        """The least whole rate at which no `load + rate × time` is negative."""
        load, time = self.load[:, columns], self.time[:, columns]
        return int((-(load[load < 0] // time[load < 0])).max(initial=0))

    @cached_property
    def area_binds(self) -> bool:
        return int(self.area[:, DIRECT].sum()) + self.rack * self.has_kits > min(self.station_areas)

    @cached_property
    def last_pin(self) -> int:
        return max((max(pins) for pins in self.pins if pins), default=0)

    @cached_property
    def last_gap(self) -> int:
        """A gap after this station can be closed without harm, so none needs to be tried."""
        starts = [k for pins in set(self.pins) for k in pins if k - 1 not in pins]
        today = min(self.last_pin, int(self.current.max()))
        return max(max(starts, default=1) - 1, today - 1, max(self.gaps, default=0))

    @cached_property
    def has_places(self) -> bool:
        """Whether station numbers matter, so that the line can be neither shifted nor mirrored."""
        return bool(self.last_pin or len(self.station_areas) > 1 or self.current.any())

    @cached_property
    def is_classic(self) -> bool:
        """Whether only time and precedence count: the simple assembly line balancing problem."""
        ruled = self.last_pin or self.zone.any() or self.graph.glued.any() or self.gaps
        limited = self.area_binds or self.load_binds() or self.max_moves is not None
        return not (self.has_kits or ruled or limited)

    @cached_property
    def work_up_to(self) -> Array:
        return self.graph.work_up_to(self.shortest)

    @cached_property
    def work_from(self) -> Array:
        return self.graph.work_from(self.shortest)

    @cached_property
    def heads(self) -> Array:
        """The stations that each task fills together with all that precede it."""
        return np.maximum(1, -(-self.work_up_to // self.cycle))

    @cached_property
    def tails(self) -> Array:
        """The stations that each task fills together with all that follow it."""
        return np.maximum(1, -(-self.work_from // self.cycle))


def totals(amounts: Array) -> Array:
    """Per task and feeding, what the station and the supermarket take together."""
    return np.column_stack([amounts[:, DIRECT], amounts[:, KIT] + amounts[:, SUPERMARKET]])

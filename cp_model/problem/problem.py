"""A line in whole numbers, as the model, the bounds and the search all see it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cp_model.problem.graph import Graph

Array = NDArray[Any]
DIRECT, KIT, SUPERMARKET = range(3)  # the columns of an item's amounts
LARGEST_SUM = 2**56
# The fields of a problem that have a row per item, and those that have one per task
PER_ITEM = ("time", "load", "energy", "area", "model_times", "cost", "feedable")
PER_TASK = ("zone", "machine", "least_workers", "most_workers")


class Resource(NamedTuple):
    """Something of which a station holds `per_worker × workers + fixed`, less its rack's share."""

    name: str
    amounts: Array  # per item
    per_worker: int
    fixed: tuple[int, ...] = (0,)  # per station, with the last repeating
    rack: int = 0

    def fixed_at(self, station: int) -> int:
        return self.fixed[min(station, len(self.fixed)) - 1]

    def most(self, workers: Any) -> Any:
        """At the roomiest station."""
        return self.per_worker * workers + max(self.fixed)


class Steps(NamedTuple):
    """What one whole number is worth in the line's own units."""

    time: Fraction
    load: Fraction
    energy: Fraction
    cost: Fraction


@dataclass(frozen=True)
class Window:
    """The stations of a part of a line, and the work that its operators have elsewhere."""

    first: int = 1
    last: int | None = None  # None for a whole line
    line_goes_on: bool = False  # so the window's last station cannot just be dropped
    outside: Array = field(default_factory=lambda: np.zeros((0, 3), np.int64))  # time, load, energy


class Today(NamedTuple):
    """The plan to rebalance, and what may change."""

    station: Array  # per task; 0 for a new one, and -1 if it lies outside a neighbourhood
    kitted: Array  # per item
    kits: Sequence[tuple[int, Array]]  # the operator and the items of each kit whose maker is known
    fixed: Array  # per task: it must not move
    crew: Array  # per task: the workers at its station
    max_moves: int | None
    workers: int = 0
    in_place: bool = False  # each old station has its own number, so none needs matching

    @property
    def restricts(self) -> bool:
        return self.max_moves is not None or bool(self.fixed.any())


@dataclass(frozen=True, eq=False)
class Problem:
    """Tasks are numbered in working order. "Unlimited" is a limit too large to bind.

    Feeding is decided per item. Item `t` is task `t` with its first part, if it has one, and each
    further part is an item after those. Amounts are the mix's average.
    """

    ids: tuple[str, ...]
    graph: Graph
    owner: Array  # each item's task
    part_ids: tuple[str, ...]
    time: Array
    load: Array
    energy: Array
    area: Array
    model_times: Array  # a third axis for the models that the drift may hold back
    cost: Array
    feedable: Array  # per item: may it come direct, and kitted
    cycle: int
    drift: int
    load_limit: int
    rack: int
    rack_cost: int
    tour_cost: int
    station_areas: tuple[int, ...]
    supermarket_area: int
    zone: Array  # 0 goes anywhere
    machine: Array  # 0 is handwork, or a machine that no limit binds
    least_workers: Array  # at the task's station
    most_workers: Array
    pins: tuple[frozenset[int], ...]
    gaps: frozenset[int]  # the stations that may stay empty even with no pinned task after them
    max_machines: int
    max_stations: int | None
    max_operators: int
    max_racks: int
    steps: Steps
    today: Today | None = None
    window: Window = field(default_factory=Window)

    @property
    def size(self) -> int:
        return len(self.ids)

    @property
    def items(self) -> int:
        return len(self.owner)

    @cached_property
    def items_of(self) -> list[list[int]]:
        items: list[list[int]] = [[] for _ in self.ids]
        for item, task in enumerate(self.owner.tolist()):
            items[task].append(item)
        return items

    def per_task(self, per_item: Array) -> Array:
        """The sums over each task's items."""
        if self.items == self.size:
            return per_item
        sums = per_item[: self.size].copy()
        np.add.at(sums, self.owner[self.size :], per_item[self.size :])
        return sums

    @cached_property
    def resources(self) -> list[Resource]:
        """All that a station can run out of. The first is time."""
        found = [Resource("time", self.time, self.cycle)]
        if self.load_binds([DIRECT, KIT]):
            found.append(Resource("load", self.load, self.load_limit))
        if self.area_binds:
            found.append(Resource("floor", self.area, 0, self.station_areas, self.rack))
        for times in np.moveaxis(self.model_times, 2, 0):
            found.append(Resource("model time", times, self.cycle, (self.drift,)))
        return found

    def area_of(self, station: int) -> int:
        return self.station_areas[min(station, len(self.station_areas)) - 1]

    def least(self, amounts: Array) -> Array:
        """Per item, the smaller of a direct and a kitted amount, among those allowed."""
        return np.where(self.feedable, amounts[:, :2], LARGEST_SUM).min(axis=1)

    def least_total(self, amounts: Array) -> Array:
        """The same, with the supermarket's share added to the kitted amount."""
        return self.least(totals(amounts))

    @cached_property
    def shortest(self) -> Array:
        """Per task."""
        return self.per_task(self.least(self.time))

    @cached_property
    def kit_only(self) -> Array:
        return ~self.feedable[:, DIRECT] & self.feedable[:, KIT]

    @cached_property
    def has_kits(self) -> bool:
        return bool(self.feedable[:, KIT].any())

    @cached_property
    def has_choices(self) -> bool:
        return bool(self.feedable.all(axis=1).any())

    @cached_property
    def parallel(self) -> int:
        """The most workers at any station."""
        return int(self.most_workers.max())

    @property
    def has_crews(self) -> bool:
        return self.parallel > 1

    @property
    def drift_binds(self) -> bool:
        return self.model_times.shape[2] > 0

    @property
    def worker_share(self) -> int:
        return worker_share(self.parallel)

    @property
    def largest_crew(self) -> int:
        """A full station and an operator for every task."""
        return int(self.most_workers.sum()) + self.size

    def load_binds(self, columns: Sequence[int] = (DIRECT, KIT, SUPERMARKET)) -> bool:
        """False if work that fits the cycle always leaves room for its rest."""
        return bool(self._strenuous[list(columns)].any())

    @cached_property
    def _strenuous(self) -> Array:
        load, time = self.load.astype(object), self.time.astype(object)
        return (load * self.cycle > time * self.load_limit).any(axis=0)

    def recovery(self, columns: Sequence[int]) -> int:
        """The least whole rate at which no `load + rate × time` is negative."""
        load, time = self.load[:, columns], self.time[:, columns]
        return int((-(load[load < 0] // time[load < 0])).max(initial=0))

    @cached_property
    def area_binds(self) -> bool:
        return int(self.area[:, DIRECT].sum()) + self.rack * self.has_kits > min(self.station_areas)

    @cached_property
    def bins_are_scarce(self) -> bool:
        return int(self.area[:, SUPERMARKET].sum()) > self.supermarket_area

    @cached_property
    def racks_bind(self) -> bool:
        return self.max_racks < len(np.unique(self.owner[self.feedable[:, KIT]]))

    @cached_property
    def last_pin(self) -> int:
        return max((max(pins) for pins in self.pins if pins), default=0)

    @cached_property
    def last_gap(self) -> int:
        """A gap after this station can be closed without harm, so none needs to be tried."""
        starts = [k for pins in set(self.pins) for k in pins if k - 1 not in pins]
        return max(max(starts, default=1) - 1, max(self.gaps, default=0))

    @cached_property
    def has_places(self) -> bool:
        """Whether station numbers matter, so that the line can be neither shifted nor mirrored."""
        return bool(self.last_pin or len(self.station_areas) > 1)

    @cached_property
    def is_classic(self) -> bool:
        """Whether only time and precedence count: the simple assembly line balancing problem."""
        labelled = self.zone.any() or self.machine.any() or self.graph.glued.any()
        ruled = self.last_pin or labelled or self.gaps or self.parallel > 1
        return not (self.has_kits or ruled or len(self.resources) > 1)

    @cached_property
    def work_up_to(self) -> Array:
        return self.graph.work_up_to(self.shortest)

    @cached_property
    def work_from(self) -> Array:
        return self.graph.work_from(self.shortest)

    @cached_property
    def heads(self) -> Array:
        """The stations that each task fills together with all that precede it."""
        return np.maximum(1, -(-self.work_up_to // (self.cycle * self.parallel)))

    @cached_property
    def tails(self) -> Array:
        """The stations that each task fills together with all that follow it."""
        return np.maximum(1, -(-self.work_from // (self.cycle * self.parallel)))


def worker_share(parallel: int) -> int:
    """Amounts per worker are counted in these parts, which is exact for up to ten workers."""
    return lcm(*range(1, min(parallel, 10) + 1))


def totals(amounts: Array) -> Array:
    """Per item and feeding, what the station and the supermarket take together."""
    return np.column_stack([amounts[:, DIRECT], amounts[:, KIT] + amounts[:, SUPERMARKET]])

"""A line in whole numbers, as the model, the bounds and the search all see it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cp_model.problem.crew import Crew
from cp_model.problem.graph import Graph
from cp_model.problem.places import Places
from cp_model.problem.records import Costs, Resource, Steps, Today, Window
from cp_model.problem.sides import SideRules, positions_up_to
from scenarios.line.limits import LINE, STATION
from scenarios.line.sides import Sides

Array = NDArray[Any]
DIRECT, KIT, SUPERMARKET = range(3)  # the columns of an item's amounts
LARGEST_SUM = 2**56
SHARE_OF = "share of "  # starts the name of amounts that count as shares of their limit
PER_TASK = ("kinds", "least_workers", "most_workers")  # the fields with a row per task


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
    amounts: Mapping[str, Array]  # per quantity: a row per item, with the three columns above
    limits: tuple[Resource, ...]  # each scope's time comes first
    feedable: Array  # per item: may it come direct, and kitted
    costs: Costs
    kinds: Array  # a column each for zones and machines, if they bind; 0 goes with any kind
    most_kinds: Array  # per column, at one station
    least_workers: Array  # at the task's station
    most_workers: Array
    pins: tuple[frozenset[int], ...]
    gaps: frozenset[int]  # the stations that may stay empty even with no pinned task after them
    max_stations: int | None
    max_operators: int
    steps: Steps
    crew: Crew | None = None
    sides: SideRules | None = None
    today: Today | None = None
    window: Window = field(default_factory=Window)

    @property
    def size(self) -> int:
        return len(self.ids)

    @property
    def numbering(self) -> Sides:
        """It gives each station its position. Without sides, the two are the same."""
        return self.sides.numbering if self.sides else Sides()

    @property
    def places(self) -> Places | None:
        return self.today.places if self.today else None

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

    @property
    def time(self) -> Array:
        return self.amounts["time"]

    @property
    def load(self) -> Array:
        return self.amounts["load"]

    @property
    def standard_load(self) -> Array:
        """The total load counts standard times. Else it would favour the slowest people."""
        return self.amounts.get("standard load", self.load)

    @property
    def cost(self) -> Array:
        return self.amounts["cost"]

    def limit(self, name: str) -> Resource:
        return next(each for each in self.limits if each.name == name)

    @cached_property
    def cycle(self) -> int:
        return self.limit("time").per_worker

    @cached_property
    def max_racks(self) -> int:
        return self.limit("racks").room(1)

    @cached_property
    def stops(self) -> Resource | None:
        """None on a line with no box, whose stops are its racks."""
        return next((each for each in self.limits if each.once), None)

    def needs(self, limit: Resource) -> Array:
        """What each item takes of a limit when it comes direct, and when it is kitted."""
        amounts = self.amounts[limit.quantity]
        if limit.in_supermarket:
            return np.column_stack([np.zeros(self.items, np.int64), amounts[:, SUPERMARKET]])
        return amounts[:, :SUPERMARKET]

    def outside(self, quantity: str) -> list[int]:
        """What a window's operators already hold."""
        return self.window.outside.get(quantity, [])

    def limits_on(self, scope: str) -> list[Resource]:
        """Those that may bind."""
        return [each for each in self.binding if each.scope == scope]

    def binds(self, limit: Resource) -> bool:
        return limit in self.binding

    @cached_property
    def binding(self) -> list[Resource]:
        return [each for each in self.limits if each.quantity == "time" or self._may_bind(each)]

    def _may_bind(self, limit: Resource) -> bool:
        if self.crew and limit.scope == STATION and limit.quantity in self.crew.extra:
            extra = self.crew.extra[limit.quantity].max(axis=0, initial=0)
            if (self.needs(limit)[: self.size].max(axis=1) + extra > 0).any():
                return True
        if limit.once:
            return len(np.unique(self.owner[self.needs(limit).any(axis=1)])) > limit.room(1)
        if limit.per_worker and not limit.rack:  # work that fits the cycle may always fit it too
            needs, time = (each.astype(object) for each in self._with_times(limit))
            return bool((needs * self.cycle > time * limit.per_worker).any())
        racks = len(np.unique(self.owner[self.feedable[:, KIT]]))
        racks = racks if limit.scope == LINE else min(racks, 1)
        everything = int(self.needs(limit).max(axis=1).sum()) + limit.rack * racks
        everything += max(self.outside(limit.quantity), default=0) if limit.in_supermarket else 0
        floors = self.places.floors if self.places and limit.name == "floor" else ()
        return everything > limit.per_worker + min(floors or limit.fixed)

    def recovery(self, limit: Resource) -> int:
        """The least whole rate at which no `amount + rate × time` is negative. Only the ergonomic
        load needs one."""
        needs, time = self._with_times(limit)
        return int((-(needs[needs < 0] // time[needs < 0])).max(initial=0))

    def _with_times(self, limit: Resource) -> tuple[Array, Array]:
        """All the amounts that a station or an operator may come to hold, and their times."""

        def held(quantity: str) -> Array:
            amounts = self.amounts[quantity]
            if not limit.in_supermarket:
                return amounts[:, :SUPERMARKET].ravel()
            return np.append(amounts[:, SUPERMARKET], np.array(self.outside(quantity), np.int64))

        return held(limit.quantity), held("time")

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
    def work(self) -> int:
        return int(self.shortest.sum())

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
    def has_parallel(self) -> bool:
        return self.parallel > 1

    @cached_property
    def floor_shares(self) -> Array:
        """Each item's container and bin, as a share of the largest station."""
        shares: Array = self.amounts["floor"] / max(1, self.limit("floor").most(1))
        return shares

    @cached_property
    def further_shares(self) -> Array:
        """Per item, feeding and further limit on a worker, such as a model's time: its share."""
        limits = [each for each in self.limits_on(STATION) if each.per_worker]
        further = [each for each in limits if each.name not in ("time", "load")]
        shares = [self.needs(each) / each.per_worker for each in further]
        return np.stack(shares, axis=2) if shares else np.zeros((self.items, 2, 0))

    @property
    def has_further_shares(self) -> bool:
        return self.further_shares.shape[2] > 0

    @property
    def worker_share(self) -> int:
        return worker_share(self.parallel)

    @property
    def largest_crew(self) -> int:
        """A full station and an operator for every task."""
        if self.crew:
            return min(self.crew.size, int(self.most_workers.sum())) + (
                self.size if self.has_kits else 0
            )
        return int(self.most_workers.sum()) + self.size

    @property
    def racks_bind(self) -> bool:
        return self.binds(self.limit("racks"))

    @cached_property
    def last_pin(self) -> int:
        return max((max(pins) for pins in self.pins if pins), default=0)

    @cached_property
    def last_gap(self) -> int:
        """A gap after this station can be closed without harm, so none needs to be tried."""
        starts = [k for pins in set(self.pins) for k in pins if k - 1 not in pins]
        return max(max(starts, default=1) - 1, max(self.gaps, default=0))

    @cached_property
    def last_empty_position(self) -> int:
        """The same for the positions of a line with sides."""
        last = max(self.last_pin, *self.gaps, 0)
        return self.numbering.position_of(last) if last else 0

    @cached_property
    def last_station(self) -> int | None:
        """The highest number that max_stations and max_positions allow."""
        most = self.sides and self.sides.max_positions
        limits = [self.max_stations, self.numbering.stations_at(most)[-1] if most else None]
        return min(filter(None, limits), default=None)

    @cached_property
    def has_places(self) -> bool:
        """Whether station numbers matter, so that the line can be neither shifted nor mirrored."""
        return bool(self.last_pin or any(len(each.fixed) > 1 for each in self.limits))

    @cached_property
    def is_classic(self) -> bool:
        """Whether only time and precedence count: the simple assembly line balancing problem."""
        labelled = self.kinds.any() or self.graph.with_next.any()
        ruled = self.last_pin or labelled or self.gaps or self.parallel > 1 or self.crew
        limited = any(each.quantity != "time" and not each.in_supermarket for each in self.binding)
        return not (self.has_kits or ruled or limited or self.sides)

    @cached_property
    def work_up_to(self) -> Array:
        return self.graph.work_up_to(self.shortest)

    @cached_property
    def work_from(self) -> Array:
        return self.graph.work_from(self.shortest)

    @cached_property
    def heads(self) -> Array:
        """The positions that each task fills together with all that precede it."""
        if self.sides:
            return self._positions_up_to(self.sides, self.graph, slice(None))
        return np.maximum(1, -(-self.work_up_to // (self.cycle * self.parallel)))

    @cached_property
    def tails(self) -> Array:
        """The positions that each task fills together with all that follow it."""
        if self.sides:
            backwards = slice(None, None, -1)
            return self._positions_up_to(self.sides, self.graph.mirrored, backwards)[::-1]
        return np.maximum(1, -(-self.work_from // (self.cycle * self.parallel)))

    def _positions_up_to(self, sides: SideRules, graph: Graph, order: slice) -> Array:
        timed = [
            (self.per_task(self.least(self.amounts[quantity]))[order], deadline)
            for quantity, deadline in sides.deadlines.items()
        ]
        return positions_up_to(graph, sides.allowed[order], self.shortest[order], self.cycle, timed)


def worker_share(parallel: int) -> int:
    """Amounts per worker are counted in these parts, which is exact for up to ten workers."""
    return lcm(*range(1, min(parallel, 10) + 1))


def totals(amounts: Array) -> Array:
    """Per item and feeding, what the station and the supermarket take together."""
    return np.column_stack([amounts[:, DIRECT], amounts[:, KIT] + amounts[:, SUPERMARKET]])

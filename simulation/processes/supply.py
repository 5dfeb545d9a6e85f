"""The supply of kits: from the operators to the shelf, by train to the racks, and empties back."""

from dataclasses import dataclass, field

import numpy as np
import simpy

from simulation.mishaps import Luck, tour_times
from simulation.processes.signals import Process, Signal
from simulation.records import NOT_YET, Records, Ticks, ticks
from simulation.setup import Array, Setup

_TOURS_AT_A_TIME = 100


@dataclass
class KitLoop:
    """One station's kits. They keep their order, so each meets the unit that it was made for."""

    station: int
    shelf: int
    rack: int
    next_tour: int  # trains do not overtake
    changed: Signal
    on_train: int = 0
    wanted: int = 0  # since the start, as are the next three
    taken: int = 0
    emptied: int = 0
    returned: int = 0
    lowest: int = 2**31
    takes: Ticks = field(default_factory=ticks)

    def hand_out(self, wanted: int, now: int) -> None:
        """Hands out kits until the station has had `wanted` in all. Missing ones follow later."""
        if wanted > self.wanted:
            self.wanted = wanted
        while self.rack and self.taken < self.wanted:
            self.rack -= 1
            self.taken += 1
            self.takes.append(now)
        if self.rack < self.lowest and self.taken:
            self.lowest = self.rack
        if self.changed.event:
            self.changed.fire()


class Supply:
    def __init__(
        self, env: simpy.Environment, setup: Setup, work: Array, records: Records, luck: Luck
    ) -> None:
        self.env, self.setup, self.work, self.records = env, setup, work, records
        self.plant = plant = setup.plant
        self.orders, self.ordered, self.shelves_changed = 0, Signal(env), Signal(env)
        shelf = plant.line.settings.delivery_period + setup.kit_lead
        self.loops = {
            r.station: KitLoop(r.station, shelf, r.stock, -r.tours_to_come, Signal(env))
            for r in setup.racks
        }
        self.luck, self.rack_size = luck, plant.line.rack_size
        self.planned_tour = [*(stop.reached for stop in setup.stops), plant.tour]
        self.train_varies = plant.train_varies
        self.drawn_tours: list[list[int]] = []
        self.has_boxes = bool(plant.box_uses)
        records.first_stock = {rack.station: rack.stock for rack in setup.racks}
        records.first_tour = -setup.tours_under_way
        for index in range(len(plant.stations), len(plant.workers)):
            own = [(row, d.station) for row, d in enumerate(plant.duties) if d.worker == index]
            env.process(self.operator(own))
        for first in range(records.first_tour, records.first_tour + plant.trains):
            env.process(self.train(first))

    def order(self) -> None:
        """Orders one more kit for each served station."""
        self.orders += 1
        self.ordered.fire()

    def take_parts(self, station: int, workpiece: int) -> Process:
        """Containers that the forklift refills never run empty."""
        yield from ()

    def operator(self, kits: list[tuple[int, int]]) -> Process:
        env, starts, ends = self.env, self.records.starts, self.records.ends
        shelves = self.shelves_changed
        own = [(memoryview(self.work[r]), starts[r], ends[r], self.loops[k]) for r, k in kits]
        for order in range(self.setup.columns):
            while self.orders <= order:
                yield self.ordered.wait()
            now = int(env.now)
            for work, started, ended, loop in own:
                started[order] = now
                yield env.timeout(work[order])
                ended[order] = now = now + work[order]
                loop.shelf += 1
                if shelves.event:
                    shelves.fire()

    def train(self, tour: int) -> Process:
        """One train. It drives every n-th tour of the timetable, on time if its kits are ready."""
        env, tours, first = self.env, self.records.tours, self.records.first_tour
        while True:
            due = tour * self.plant.period
            if tour < 0:
                load, departure = self._under_way(tour), due
            else:
                yield env.timeout(max(0, due - int(env.now)))
                load = self.setup.load_of(tour)
                yield from self._load(tour, load)
                departure = int(env.now)
            tours.append((departure, NOT_YET, sum(load)))
            self.shelves_changed.fire()
            yield from self._drive(tour, load, int(env.now) - departure)
            tours[tour - first] = departure, int(env.now), sum(load)
            tour += self.plant.trains

    def _under_way(self, tour: int) -> list[int]:
        """The load of a tour that left before the start; some of it is in the racks by now."""
        load = self.setup.load_of(tour)
        for loop, kits in zip(self.loops.values(), load):
            if tour >= loop.next_tour:
                loop.on_train += kits
        return load

    def _load(self, tour: int, load: list[int]) -> Process:
        while len(self.records.tours) + self.records.first_tour < tour:
            yield self.shelves_changed.wait()
        for loop, kits in zip(self.loops.values(), load):
            while loop.shelf < kits:
                yield self.shelves_changed.wait()
            loop.shelf -= kits
            loop.on_train += kits

    def _times_of(self, tour: int) -> list[int]:
        """The ticks of driving and stopping until it unloads at each stop, and until it is back."""
        if tour < 0 or not self.train_varies:
            return self.planned_tour
        while tour >= len(self.drawn_tours):
            tours = len(self.drawn_tours) + np.arange(_TOURS_AT_A_TIME)
            self.drawn_tours += tour_times(self.plant, self.luck, tours).tolist()
        return self.drawn_tours[tour]

    def _drive(self, tour: int, load: list[int], driven: int) -> Process:
        times = self._times_of(tour)
        for loop, kits, reached in zip(self.loops.values(), load, times):
            if tour >= loop.next_tour:
                yield self.env.timeout(reached - driven)
                driven = reached
                yield from self._unload(tour, loop, kits)
        yield self.env.timeout(times[-1] - driven)

    def _has_room(self, loop: KitLoop, kits: int) -> bool:
        return loop.rack + kits <= self.rack_size

    def _unload(self, tour: int, loop: KitLoop, kits: int) -> Process:
        arrival = now = int(self.env.now)
        while loop.next_tour < tour or not self._has_room(loop, kits):
            yield loop.changed.wait()
            now = int(self.env.now)
        loop.rack += kits
        loop.on_train -= kits
        empties, loop.returned = loop.emptied - loop.returned, loop.emptied
        self.records.stops.append((tour, loop.station, arrival, now, kits, empties, loop.rack))
        loop.next_tour += 1
        loop.hand_out(loop.wanted, now)

    def take_stock(self) -> None:
        """Writes down where the kits are."""
        records, loops = self.records, self.loops.values()
        records.lowest_stock = {loop.station: loop.lowest for loop in loops}
        records.takes = {loop.station: loop.takes for loop in loops}
        records.kits = {
            "shelf": sum(loop.shelf for loop in loops),
            "on_train": sum(loop.on_train for loop in loops),
            "rack": sum(loop.rack for loop in loops),
            "in_use": sum(loop.taken - loop.emptied for loop in loops),
            "empties": sum(loop.emptied - loop.returned for loop in loops),
            "returned": sum(loop.returned for loop in loops),
        }

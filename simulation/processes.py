"""The line, its stations, the supermarket operators and the train, as SimPy processes.

Within one tick, things happen in this order:

1. Work ends, and a finished kit goes onto its shelf in the supermarket.
2. The train leaves, or unloads, so a kit that comes on the stroke of a cycle is in time.
3. The line moves, and releases one kit order per served station.
4. Stations take their kits. A train that waited for room in a rack unloads after that.
"""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import simpy

from scenarios.plan.workloads import OPERATOR
from simulation.draws import Draws
from simulation.plant import Plant
from simulation.records import Records, ticks

Process = Generator[simpy.Event, Any, None]


class Signal:
    """Wakes all who wait for a change."""

    def __init__(self, env: simpy.Environment) -> None:
        self.env = env
        self._event: simpy.Event | None = None

    def wait(self) -> simpy.Event:
        self._event = self._event or self.env.event()
        return self._event

    def fire(self) -> None:
        if self._event:
            self._event.succeed()
            self._event = None


class EndOfTick(simpy.Event):
    """A timeout that comes after everything else in its tick."""

    def __init__(self, env: simpy.Environment, delay: int) -> None:
        super().__init__(env)
        self._ok, self._value = True, None
        env.schedule(self, simpy.events.EventPriority(2), delay)


@dataclass
class KitLoop:
    """One station's kits, from the supermarket shelf to the rack and back as empties."""

    station: int
    shelf: int
    rack: int
    changed: Signal
    on_train: int = 0
    in_use: int = 0
    empties: int = 0


class Run:
    """One replication."""

    def __init__(self, plant: Plant, draws: Draws) -> None:
        self.plant, self.settings, self.env = plant, plant.line.settings, simpy.Environment()
        self.cycle, self.work = plant.cycle, draws.work
        self.moved, self.all_done, self.kit_made = (Signal(self.env) for _ in range(3))
        self.cycles_started = self.at_work = self.empties_returned = 0
        self.half_way = plant.ticks(self.settings.travel_time / 2)
        self.stop = plant.ticks(self.settings.stop_time)
        self.loops = {k: self._primed(k, stops) for stops, k in enumerate(plant.served, 1)}
        stock = {k: loop.rack for k, loop in self.loops.items()}
        self.records = Records(first_stock=stock, lowest_stock=dict.fromkeys(stock, 2**31))

    def _primed(self, station: int, stops: int) -> KitLoop:
        """The first tour's kits are ready, and the rack lasts until they come."""
        period = self.settings.delivery_period
        cycles_to_wait = -(-(self.half_way + stops * self.stop) // self.cycle)
        rack = min(cycles_to_wait, period) + self.settings.safety_kits
        return KitLoop(station, shelf=period, rack=rack, changed=Signal(self.env))

    def play(self) -> Records:
        plant, env, records = self.plant, self.env, self.records
        duties = plant.duties
        records.starts, records.ends = ([ticks() for _ in duties] for _ in range(2))
        for index, worker in enumerate(plant.workers):
            if worker.role == OPERATOR:
                kits = [(row, d.station) for row, d in enumerate(duties) if d.worker == index]
                env.process(self.operator(kits))
            else:
                env.process(self.station(index, self.loops.get(worker.number)))
        if self.loops:
            env.process(self.train())
        env.run(until=env.process(self.line()))
        places = ("shelf", "on_train", "rack", "in_use", "empties")
        records.kits = {p: sum(getattr(loop, p) for loop in self.loops.values()) for p in places}
        records.kits["returned"] = self.empties_returned
        return records

    def line(self) -> Process:
        env, stations = self.env, len(self.plant.stations)
        yield EndOfTick(env, 0)
        for _ in range(self.plant.cycles):
            self.records.moves.append(int(env.now))
            self.cycles_started += 1
            self.at_work = stations
            self.moved.fire()
            yield EndOfTick(env, self.cycle)
            if self.at_work:
                yield self.all_done.wait()
                yield EndOfTick(env, 0)
        self.records.moves.append(int(env.now))

    def station(self, row: int, loop: KitLoop | None) -> Process:
        env, starts, ends = self.env, self.records.starts[row], self.records.ends[row]
        work = self.work[row]
        if self.settings.on_overrun == "offline":
            work = work.clip(max=self.cycle)
        for duration in memoryview(work):
            yield self.moved.wait()
            if loop:
                while not loop.rack:
                    yield loop.changed.wait()
                self._take_kit(loop)
            starts.append(int(env.now))
            yield env.timeout(duration)
            ends.append(int(env.now))
            if loop:
                loop.in_use -= 1
                loop.empties += 1
            self.at_work -= 1
            if not self.at_work:
                self.all_done.fire()

    def _take_kit(self, loop: KitLoop) -> None:
        loop.rack -= 1
        loop.in_use += 1
        lowest = self.records.lowest_stock
        lowest[loop.station] = min(lowest[loop.station], loop.rack)
        loop.changed.fire()

    def operator(self, kits: list[tuple[int, int]]) -> Process:
        env, records = self.env, self.records
        work = {row: memoryview(self.work[row]) for row, _ in kits}
        for order in range(self.plant.cycles):
            while self.cycles_started <= order:
                yield self.moved.wait()
            for row, station in kits:
                records.starts[row].append(int(env.now))
                yield env.timeout(work[row][order])
                records.ends[row].append(int(env.now))
                self.loops[station].shelf += 1
                self.kit_made.fire()

    def train(self) -> Process:
        """Keeps its timetable where it can. If it is too small, it takes the oldest orders."""
        env, loops, period = self.env, list(self.loops.values()), self.settings.delivery_period
        load = min(period * len(loops), self.settings.train_capacity or period * len(loops))
        tours = self.records.tours
        while True:
            yield env.timeout(max(0, len(tours) * period * self.cycle - int(env.now)))
            first = len(tours) * load
            for position, loop in enumerate(loops):
                kits = (first + load - position - 1) // len(loops) - (first - position - 1) // len(
                    loops
                )
                while loop.shelf < kits:
                    yield self.kit_made.wait()
                loop.shelf -= kits
                loop.on_train = kits
            departure = int(env.now)
            tours.append((departure, -1, load))
            yield env.timeout(self.half_way)
            for loop in loops:
                yield from self._call_at(loop)
            yield env.timeout(self.half_way)
            tours[-1] = departure, int(env.now), load

    def _call_at(self, loop: KitLoop) -> Process:
        yield self.env.timeout(self.stop)
        arrival = int(self.env.now)
        while loop.rack + loop.on_train > self.plant.line.rack_size:
            yield loop.changed.wait()
        loop.rack += loop.on_train
        tour, now = len(self.records.tours), int(self.env.now)
        self.records.stops.append(
            (tour, loop.station, arrival, now, loop.on_train, loop.empties, loop.rack)
        )
        self.empties_returned += loop.empties
        loop.on_train = loop.empties = 0
        loop.changed.fire()

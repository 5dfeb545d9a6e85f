"""An unpaced line: a workpiece moves on when it is done and there is a place for it.

Parallel workers take workpieces in turn, and one who is done need not wait for a slower colleague.
"""

import numpy as np
import simpy

from simulation.departures import passage
from simulation.processes.signals import EndOfTick, Exit, Process, Signal
from simulation.processes.supply import KitLoop, Supply
from simulation.records import NOT_YET, ticks
from simulation.setup import Rack


class UnpacedLine:
    def __init__(self, supply: Supply) -> None:
        self.supply, self.env, self.records = supply, supply.env, supply.records
        self.setup, self.plant = supply.setup, supply.plant
        stations = self.plant.stations
        # Without a train the warm-up needs no events, and the processes take over where it ends.
        self.first = 0 if self.setup.stops else self.plant.warm_up
        self.began = [Signal(self.env) for _ in stations]
        self.records.ready = [ticks(self.setup.columns) for _ in stations]
        self.records.leaves = [ticks(self.setup.columns) for _ in stations]
        self.released = Exit(self.env, ticks(self.setup.columns))
        self.exits = [Exit(self.env, times) for times in self.records.leaves]

    def run(self) -> Process:
        env, early = self.env, {rack.row: rack.early_takes for rack in self.setup.racks}
        self._record_warm_up()
        env.process(self.release())
        for rack in self.setup.racks:
            env.process(self.keep_in_step(self.supply.loops[rack.station], rack))
        for row, station in enumerate(self.plant.stations):
            for turn in range(station.workers):
                env.process(self.worker(row, self.first + turn, len(early.get(row, ()))))
        played = self.plant.warm_up + self.plant.cycles
        for unit in range(played - self.plant.stations[-1].workers, played):
            if leaving := self.exits[-1].wait_for(unit):
                yield leaving

    def _record_warm_up(self) -> None:
        records, work = self.records, self.supply.work[: len(self.exits), : self.first]
        starts, leaves = passage(self.plant, work)
        tables = records.ready, records.starts, records.ends, records.leaves
        for table, times in zip(tables, (starts, starts, starts + work, leaves)):
            for row, own in zip(table, times):
                np.asarray(row)[: self.first] = own

    def release(self) -> Process:
        yield EndOfTick(self.env, self.first * self.plant.cycle)
        for unit in range(self.first, self.setup.columns):
            self.released.let_out(unit)
            self.supply.order()
            yield EndOfTick(self.env, self.plant.cycle)

    def keep_in_step(self, loop: KitLoop, rack: Rack) -> Process:
        """Takes kits off the rack on time, so that the train finds room.

        While the line fills, it uses them up. Later it lays out the kits of workpieces that are
        late only because the models differ.
        """
        env, early, ready = self.env, rack.early_takes, self.records.ready[rack.row]
        kits = len(early) + len(ready) if rack.laid_out else len(early)
        for number in range(kits):
            yield EndOfTick(env, max(0, early.start + number * early.step - int(env.now)))
            before = number - len(early) - rack.laid_out
            while before >= 0 and ready[before] == NOT_YET:
                yield self.began[rack.row].wait()
            loop.hand_out(number + 1, int(env.now))
            if number < len(early):
                while loop.taken <= number:
                    yield loop.changed.wait()
                loop.emptied += 1

    def worker(self, row: int, first: int, early_kits: int) -> Process:
        env, records, station = self.env, self.records, self.plant.stations[row]
        loop, work = self.supply.loops.get(station.number), memoryview(self.supply.work[row])
        entrance, own = self.exits[row - 1] if row else self.released, self.exits[row]
        onward, places = own, len(work)  # nothing blocks the last station
        if row + 1 < len(self.exits):
            onward, places = self.exits[row + 1], self.plant.places[row]
        ready, starts, ends = records.ready[row], records.starts[row], records.ends[row]
        if busy := own.wait_for(first - station.workers):  # still at a workpiece of the warm-up
            yield busy
        for unit in range(first, len(work), station.workers):
            if coming := entrance.wait_for(unit):
                yield coming
            ready[unit] = now = int(env.now)
            if loop:
                yield from self._take_kit(row, loop, early_kits + unit)
                now = int(env.now)
            if self.supply.has_boxes:
                yield from self.supply.take_parts(station.number, unit)
                now = int(env.now)
            starts[unit] = now
            yield simpy.Timeout(env, work[unit])
            ends[unit] = now + work[unit]
            if loop:
                loop.emptied += 1
            if blocked := onward.wait_for(unit - places):  # it takes that workpiece's place
                yield blocked
            own.let_out(unit)

    def _take_kit(self, row: int, loop: KitLoop, kit: int) -> Process:
        self.began[row].fire()
        loop.hand_out(kit + 1, int(self.env.now))
        while loop.taken <= kit:
            yield loop.changed.wait()

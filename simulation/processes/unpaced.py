"""An unpaced line: a workpiece moves on when it is done and there is a place for it.

Workpieces keep their order, also at a station with several workers.
"""

import numpy as np
import simpy

from simulation.departures import passage
from simulation.processes.signals import EndOfTick, Process, Signal, Tally
from simulation.processes.supply import KitLoop, Supply
from simulation.records import NOT_YET, ticks
from simulation.setup import Rack


class UnpacedLine:
    def __init__(self, supply: Supply) -> None:
        self.supply, self.env, self.records = supply, supply.env, supply.records
        self.setup, self.plant = supply.setup, supply.plant
        stations, buffer = self.plant.stations, self.plant.line.settings.buffer or 0
        self.holds = [buffer + station.workers for station in stations]  # with the places before it
        # Without kits the warm-up needs no events, and the processes take over where it ends.
        self.first = 0 if self.setup.racks else self.plant.warm_up
        self.released = Tally(self.env, self.first)
        self.left = [Tally(self.env, max(0, self.first - holds)) for holds in self.holds]
        self.began = [Signal(self.env) for _ in stations]
        self.records.ready = [ticks(self.setup.columns) for _ in stations]
        self.records.leaves = [ticks(self.setup.columns) for _ in stations]

    def run(self) -> Process:
        env, early = self.env, {rack.row: rack.early_takes for rack in self.setup.racks}
        self._record_warm_up()
        env.process(self.release())
        for rack in self.setup.racks:
            env.process(self.keep_in_step(self.supply.loops[rack.station], rack))
        for row, station in enumerate(self.plant.stations):
            env.process(self.see_off_warm_up(row))
            for turn in range(station.workers):
                env.process(self.worker(row, self.first + turn, len(early.get(row, ()))))
        yield self.left[-1].reaches(self.plant.warm_up + self.plant.cycles)

    def _record_warm_up(self) -> None:
        records, work = self.records, self.supply.work[: len(self.holds), : self.first]
        starts, leaves = passage(self.plant, work)
        tables = records.ready, records.starts, records.ends, records.leaves
        for table, times in zip(tables, (starts, starts, starts + work, leaves)):
            for row, own in zip(table, times):
                np.asarray(row)[: self.first] = own

    def see_off_warm_up(self, row: int) -> Process:
        """Its last workpieces hold the workers and places that the next ones need."""
        for leaves in self.records.leaves[row][self.left[row].count : self.first]:
            yield self.env.timeout(leaves - int(self.env.now))
            self.left[row].add()

    def release(self) -> Process:
        yield EndOfTick(self.env, self.first * self.plant.cycle)
        for _ in range(self.first, self.setup.columns):
            self.released.add()
            self.supply.order()
            yield EndOfTick(self.env, self.plant.cycle)

    def keep_in_step(self, loop: KitLoop, rack: Rack) -> Process:
        """Makes room for the train: uses up kits while the line fills, and later lays out those
        of workpieces that are late only because the models differ."""
        env, early, ready = self.env, rack.early_takes, self.records.ready[rack.row]
        for number in range(len(early) + len(ready) * bool(rack.laid_out)):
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
        came, left = self.left[row - 1] if row else self.released, self.left[row]
        onward, places = left, len(work)  # nothing blocks the last station
        if row + 1 < len(self.left):
            onward, places = self.left[row + 1], self.holds[row + 1]
        ready, starts = records.ready[row], records.starts[row]
        ends, leaves = records.ends[row], records.leaves[row]
        if left.count <= first - station.workers:  # still busy with the warm-up
            yield left.reaches(first - station.workers + 1)
        for unit in range(first, len(work), station.workers):
            if came.count <= unit:
                yield came.reaches(unit + 1)
            ready[unit] = now = int(env.now)
            if loop:
                yield from self._take_kit(row, loop, early_kits + unit)
                now = int(env.now)
            starts[unit] = now
            yield simpy.Timeout(env, work[unit])
            ends[unit] = now + work[unit]
            if loop:
                loop.emptied += 1
            if left.count < unit:
                yield left.reaches(unit)
            if onward.count <= unit - places:
                yield onward.reaches(unit - places + 1)
            leaves[unit] = int(env.now)
            left.add()

    def _take_kit(self, row: int, loop: KitLoop, kit: int) -> Process:
        self.began[row].fire()
        loop.hand_out(kit + 1, int(self.env.now))
        while loop.taken <= kit:
            yield loop.changed.wait()

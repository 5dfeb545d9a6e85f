"""An unpaced line: a workpiece moves on when it is done and there is a place for it.

Workpieces keep their order, also at a station with several workers.
"""

from simulation.processes.signals import EndOfTick, Process, Signal
from simulation.processes.supply import KitLoop, Supply
from simulation.records import NOT_YET, ticks
from simulation.setup import Rack


class UnpacedLine:
    def __init__(self, supply: Supply) -> None:
        self.supply, self.env, self.records = supply, supply.env, supply.records
        self.setup, self.plant = supply.setup, supply.plant
        stations = self.plant.stations
        # Station `row` gets its workpieces from `passed[row]`: the release, or the station before.
        self.passed = [0] * (len(stations) + 1)
        self.changed = [Signal(self.env) for _ in self.passed]
        self.began = [Signal(self.env) for _ in stations]
        self.records.ready = [ticks(self.setup.columns) for _ in stations]
        self.records.leaves = [ticks(self.setup.columns) for _ in stations]

    def run(self) -> Process:
        env, early = self.env, {rack.row: rack.early_takes for rack in self.setup.racks}
        env.process(self.release())
        for rack in self.setup.racks:
            env.process(self.keep_in_step(self.supply.loops[rack.station], rack))
        for row, station in enumerate(self.plant.stations):
            for turn in range(station.workers):
                env.process(self.worker(row, turn, len(early.get(row, ()))))
        while self.passed[-1] < self.plant.warm_up + self.plant.cycles:
            yield self.changed[-1].wait()

    def release(self) -> Process:
        yield EndOfTick(self.env, 0)
        for _ in range(self.setup.columns):
            self.passed[0] += 1
            self.changed[0].fire()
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

    def worker(self, row: int, turn: int, early_kits: int) -> Process:
        env, records, passed, stations = self.env, self.records, self.passed, self.plant.stations
        loop, work = self.supply.loops.get(stations[row].number), memoryview(self.supply.work[row])
        last = row == len(stations) - 1
        places = 0 if last else (self.plant.line.settings.buffer or 0) + stations[row + 1].workers
        for unit in range(turn, len(work), stations[row].workers):
            while passed[row] <= unit:
                yield self.changed[row].wait()
            records.ready[row][unit] = int(env.now)
            if loop:
                self.began[row].fire()
                loop.hand_out(early_kits + unit + 1, int(env.now))
                while loop.taken <= early_kits + unit:
                    yield loop.changed.wait()
            records.starts[row][unit] = int(env.now)
            yield env.timeout(work[unit])
            records.ends[row][unit] = int(env.now)
            if loop:
                loop.emptied += 1
            while passed[row + 1] < unit:
                yield self.changed[row + 1].wait()
            while not last and unit - passed[row + 2] >= places:
                yield self.changed[row + 2].wait()
            records.leaves[row][unit] = int(env.now)
            passed[row + 1] += 1
            self.changed[row + 1].fire()

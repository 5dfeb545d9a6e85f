"""An unpaced line: a workpiece moves on when it is done and there is a place for it.

Workpieces keep their order, also at a station with several workers.
"""

from simulation.processes.signals import EndOfTick, Process, Signal
from simulation.processes.supply import KitLoop, Supply
from simulation.records import ticks


class UnpacedLine:
    def __init__(self, supply: Supply) -> None:
        self.supply, self.env, self.records = supply, supply.env, supply.records
        self.setup, self.plant = supply.setup, supply.plant
        stations = self.plant.stations
        # Station `row` gets its workpieces from `passed[row]`: the release, or the station before.
        self.passed = [0] * (len(stations) + 1)
        self.changed = [Signal(self.env) for _ in self.passed]
        self.records.ready = [ticks(self.setup.columns) for _ in stations]
        self.records.leaves = [ticks(self.setup.columns) for _ in stations]

    def run(self) -> Process:
        env, early = self.env, {rack.row: rack.early_takes for rack in self.setup.racks}
        env.process(self.release())
        for row, station in enumerate(self.plant.stations):
            if row in early:
                env.process(self.use_up_kits(self.supply.loops[station.number], early[row]))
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

    def use_up_kits(self, loop: KitLoop, times: range) -> Process:
        """Keeps a rack in step with the train while the line fills."""
        for number, time in enumerate(times):
            yield EndOfTick(self.env, max(0, time - int(self.env.now)))
            loop.hand_out(number + 1)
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
                loop.hand_out(early_kits + unit + 1)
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

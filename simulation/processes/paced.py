"""A paced line: a conveyor that brings each station a workpiece in every cycle."""

import numpy as np

from simulation.plant import Plant
from simulation.processes.colleagues import Colleagues
from simulation.processes.signals import EndOfTick, Process, Signal
from simulation.processes.supply import Supply
from simulation.records import NOT_YET, ticks
from simulation.setup import Setup

_NEVER = 2**62


def deadline_in_cycle(plant: Plant) -> int:
    """How far into a cycle workpieces reach the end of the drift, where the line may halt."""
    return (plant.drift or 0) % plant.cycle or plant.cycle


def cycles_to_deadline(plant: Plant, workers: int) -> int:
    """From the cycle in which a workpiece enters a station to the one in which it must be done."""
    return workers - 1 + -(-(plant.drift or 0) // plant.cycle)


class PacedLine:
    def __init__(self, supply: Supply, colleagues: Colleagues | None = None) -> None:
        self.colleagues = colleagues
        self.supply, self.env, self.records = supply, supply.env, supply.records
        self.setup: Setup = supply.setup
        self.plant, self.work = supply.plant, supply.work
        plant, env, columns = self.plant, self.env, self.setup.columns
        self.all_done = Signal(env)
        self.ended = [Signal(env) for _ in plant.stations]
        self.stood, self.next_halt = 0, _NEVER
        # Per cycle, the unfinished workpieces that reach their deadline in it
        waits = [cycles_to_deadline(plant, station.workers) for station in plant.stations]
        self.due = np.bincount(waits, minlength=columns + max(waits)).cumsum().tolist()
        if self.setup.drifts:
            self.records.ready = [ticks(columns) for _ in plant.stations]
            self.records.late = [ticks(columns) for _ in plant.stations]

    def run(self) -> Process:
        env, stations = self.env, self.plant.stations
        processes = [
            [env.process(self.worker(row, turn)) for turn in range(station.workers)]
            for row, station in enumerate(stations)
        ]
        yield from self.conveyor()
        if self.plant.drift is None:  # the conveyor never waited, so workers may still be busy
            yield env.all_of([each for own in processes[self.plant.last_rows] for each in own])

    def conveyor(self) -> Process:
        """Moves on by one cycle, and halts for any workpiece that would pass its deadline."""
        env, cycle, deadline = self.env, self.plant.cycle, deadline_in_cycle(self.plant)
        halts, loops = self.plant.drift is not None, list(self.supply.loops.values())
        yield EndOfTick(env, 0)
        for number in range(self.setup.columns):
            self.records.moves.append(now := int(env.now))
            self.supply.order()  # which also tells the stations that the line has moved
            for loop in loops:  # the kit goes with the workpiece, even if its worker is late
                loop.hand_out(number + 1, now)
            yield EndOfTick(env, deadline)
            if halts and self.due[number]:
                yield from self._halt(number, number * cycle + deadline)
            if deadline < cycle:
                yield EndOfTick(env, cycle - deadline)
        self.records.moves.append(int(env.now))

    def _halt(self, number: int, position: int) -> Process:
        self.next_halt = position
        while self.due[number]:
            yield self.all_done.wait()
        yield EndOfTick(self.env, 0)
        self.stood, self.next_halt = int(self.env.now) - position, _NEVER

    @property
    def position(self) -> int:
        """How far the conveyor has come, in ticks of running."""
        return min(int(self.env.now) - self.stood, self.next_halt)

    def worker(self, row: int, turn: int) -> Process:
        env, plant, due, drifts = self.env, self.plant, self.due, self.setup.drifts
        starts, ends = self.records.starts[row], self.records.ends[row]
        station, work = plant.stations[row], memoryview(self.work[row])
        loop = self.supply.loops.get(station.number)
        wait = cycles_to_deadline(plant, station.workers)
        allowed = _NEVER
        if plant.offline and plant.drift is not None:
            allowed = station.workers * plant.cycle + plant.drift
        late, supply, moved = 0, self.supply, self.supply.ordered
        for column in range(turn, len(work), station.workers):
            while supply.orders <= column:
                yield moved.event or moved.wait()
            if drifts:
                yield from self._meet_workpiece(row, column)
                late = self.records.late[row][column]
            while loop and loop.taken <= column:
                yield loop.changed.wait()
            if supply.has_boxes:
                yield from supply.take_parts(station.number, column)
            starts[column] = now = int(env.now)
            if self.colleagues:
                yield from self.colleagues.do_tasks(row, column, late, allowed)
                time = int(env.now) - now
            else:
                time = work[column] if work[column] + late <= allowed else allowed - late
                yield env.timeout(time)
            ends[column] = now + time
            if loop:
                loop.emptied += 1
            if drifts:
                self.ended[row].fire()
            due[column + wait] = left = due[column + wait] - 1
            if not left:
                self.all_done.fire()

    def _meet_workpiece(self, row: int, column: int) -> Process:
        """Waits until the position before has ended the workpiece, and notes how late that is."""
        entries, records = self.plant.entries, self.records
        for before in self.plant.before[row]:
            there = column - (entries[row] - entries[before])
            while there >= 0 and records.ends[before][there] == NOT_YET:
                yield self.ended[before].wait()
        records.ready[row][column] = int(self.env.now)
        records.late[row][column] = self.position - column * self.plant.cycle

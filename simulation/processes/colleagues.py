"""The work of colleagues who share a workpiece, and wait for each other's tasks."""

import simpy

from simulation.plant import Plant
from simulation.processes.signals import Exit, Process
from simulation.records import Records, ticks
from simulation.setup import Array


class Colleagues:
    """Beside the time, a stint keeps a `clock`: how far into its position the workpiece would be
    had no part been missing. Work is cut off by that clock, since the line halts for a part."""

    def __init__(self, env: simpy.Environment, plant: Plant, work: Array, records: Records) -> None:
        """`work` has a row per stint and a column per workpiece."""
        self.env, self.records, self.work = env, records, [memoryview(own) for own in work]
        columns = work.shape[1]
        records.stint_starts, records.stint_ends, self.clocks = (
            [ticks(columns) for _ in plant.stints] for _ in range(3)
        )
        records.held_up = [ticks(columns) for _ in plant.stations]
        self.ended = [Exit(env, own) for own in records.stint_ends]
        self.stints_of: list[list[tuple[int, tuple[int, ...]]]] = [[] for _ in plant.stations]
        for number, stint in enumerate(plant.stints):
            self.stints_of[stint.row].append((number, stint.awaited))

    def do_tasks(self, row: int, column: int, late: int, allowed: int) -> Process:
        env, clock, worked = self.env, late, 0
        for stint, awaited in self.stints_of[row]:
            for other in awaited:
                if unfinished := self.ended[other].wait_for(column):
                    yield unfinished
                clock = max(clock, self.clocks[other][column])
            self.records.stint_starts[stint][column] = int(env.now)
            time = min(self.work[stint][column], allowed - clock)
            yield env.timeout(time)
            clock, worked = clock + time, worked + time
            self.clocks[stint][column] = clock
            self.ended[stint].let_out(column)
        self.records.held_up[row][column] = clock - late - worked

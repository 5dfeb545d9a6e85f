"""Plays one replication, and lays its records out by worker and workpiece."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
import simpy

from scenarios.numbers import ZERO
from simulation.draws import Draws, draw
from simulation.mishaps import Luck
from simulation.plant import Plant
from simulation.processes.boxes import SupplyWithBoxes
from simulation.processes.colleagues import Colleagues
from simulation.processes.paced import PacedLine, deadline_in_cycle
from simulation.processes.supply import Supply
from simulation.processes.unpaced import UnpacedLine
from simulation.records import NOT_YET, Records, Ticks, ticks
from simulation.setup import Array, Setup

_KEPT = 500  # workpieces of a long warm-up, beside two passes of the sequence
# Times the nominal rate. In a run of very few cycles, all workpieces might leave at one moment.
_FASTEST_CATCHING_UP = 10


def replicate(plant: Plant, stream: Sequence[int]) -> "Replication":
    """The same plant and stream always give the same run."""
    setup, env = Setup(plant), simpy.Environment()
    draws = draw(setup, stream)
    starts, ends = ([ticks(setup.columns) for _ in plant.duties] for _ in range(2))
    records = Records(starts, ends)
    kind = SupplyWithBoxes if plant.box_uses else Supply
    supply = kind(env, setup, draws.work, records, Luck.of(plant, stream))
    colleagues = None
    if plant.stints:
        colleagues = Colleagues(env, plant, setup.by_stint(draws.tasks[0]), records)
    line = PacedLine(supply, colleagues) if plant.paced else UnpacedLine(supply)
    env.run(until=env.process(line.run()))
    records.end = int(env.now)
    supply.take_stock()
    return Replication(setup, draws, records)


@dataclass(frozen=True)
class Replication:
    """Tables have a row per duty, worker or station, and a column per workpiece, in ticks."""

    setup: Setup
    draws: Draws
    records: Records

    @property
    def plant(self) -> Plant:
        return self.setup.plant

    @property
    def end(self) -> int:
        return self.records.end

    def with_short_warm_up(self) -> "Replication":
        """Drops the start of a long warm-up, which gives the same figures from smaller tables.

        A line with a train keeps it, since the trains' tours refer to those columns.
        """
        plant, records, draws = self.plant, self.records, self.draws
        cut = plant.warm_up - _KEPT - 2 * len(plant.sequence)
        if plant.paced or plant.stops or cut <= 0:
            return self
        tables = records.starts, records.ends, records.ready, records.leaves
        starts, ends, ready, leaves = ([row[cut:] for row in table] for table in tables)
        return Replication(
            Setup(replace(plant, warm_up=plant.warm_up - cut)),
            draws.after(cut),
            Records(starts, ends, records.end, ready=ready, leaves=leaves),
        )

    @cached_property
    def moves(self) -> Array:
        """When each cycle starts, and the last one ends."""
        if self.plant.paced:
            return np.array(self.records.moves)
        return (
            np.arange(max(self.setup.columns, self.end // self.plant.cycle) + 2) * self.plant.cycle
        )

    @cached_property
    def departures(self) -> Array:
        """When each workpiece that counts leaves the line, and first the one before them."""
        plant = self.plant
        if plant.drift is not None:
            return self.moves[-plant.cycles - 1 :]
        last = len(plant.stations) - 1
        done = self.ends[plant.last_rows].max(axis=0) if plant.paced else self.leaves[last]
        first, nominal = self.setup.first_counted[last], np.arange(len(done)) * plant.cycle
        if plant.varies:
            done = np.maximum.accumulate(done)
        else:  # a delay that comes back with each pass of the sequence is no loss
            done = np.maximum.accumulate(done - nominal) + nominal
        if first:
            return done[first - 1 : first + plant.cycles]
        return np.append(done[0] - plant.cycle, done[: plant.cycles])

    @cached_property
    def beats(self) -> Array:
        """The bounds of the cycles that count.

        Where nothing halts the line, there are just two: when the last workpiece of the warm-up
        leaves it, and when the last one that counts does. A line that is catching up brings them
        closer together than the releases were.
        """
        plant = self.plant
        if plant.drift is not None:
            return self.departures
        start, end = self.departures[[0, -1]]
        if not (self.counted(self.overrun).any() or self.counted(self.starved).any()):
            return np.array([end - plant.cycles * plant.cycle, end])  # nothing has held it up
        shortest = plant.cycles * plant.cycle // _FASTEST_CATCHING_UP
        return np.array([min(start, end - shortest), end])

    @property
    def length(self) -> int:
        """The ticks that the counted cycles take."""
        return int(self.beats[-1] - self.beats[0])

    def counted(self, table: Array) -> Array:
        """The columns that count, of a table by worker or by station."""
        firsts, cycles = self.setup.first_counted, self.plant.cycles
        if not any(firsts):
            return table[:, :cycles]
        return np.array([row[first : first + cycles] for row, first in zip(table, firsts)])

    def _table(self, rows: Sequence[Ticks]) -> Array:
        """The records as an array. What had not happened yet gets the time of the run's end."""
        table = np.array(rows, np.int64)
        table[table == NOT_YET] = self.end
        return table

    @cached_property
    def starts(self) -> Array:
        return self._table(self.records.starts)

    @cached_property
    def ends(self) -> Array:
        return self._table(self.records.ends)

    @cached_property
    def leaves(self) -> Array:
        return self._table(self.records.leaves)

    @cached_property
    def stint_starts(self) -> Array:
        return self._table(self.records.stint_starts)

    @cached_property
    def stint_ends(self) -> Array:
        return self._table(self.records.stint_ends)

    @cached_property
    def spent(self) -> Array:
        """Per duty: from its start to its end, without the waits for colleagues."""
        spent = self.ends - self.starts
        if stints := self.plant.stints:
            spent[: len(self.plant.stations)] = 0
            np.add.at(spent, [stint.row for stint in stints], self.stint_ends - self.stint_starts)
        return spent

    @cached_property
    def waited(self) -> Array:
        """Each station's waits for its colleagues."""
        return (self.ends - self.starts - self.spent)[: len(self.plant.stations)]

    @cached_property
    def held_up(self) -> Array:
        """With sides, those waits as they would be had no part been missing."""
        return np.array(self.records.held_up, np.int64).clip(min=0)

    @cached_property
    def ready(self) -> Array:
        """Per station: when both the workpiece and its worker were there."""
        if self.records.ready:
            return self._table(self.records.ready)
        return np.broadcast_to(self.moves[:-1], (len(self.plant.stations), self.setup.columns))

    @cached_property
    def worker_of(self) -> Array:
        return np.array([duty.worker for duty in self.plant.duties])

    def by_worker(self, by_duty: Array, join: np.ufunc = np.add, empty: int = 0) -> Array:
        table = np.full((len(self.plant.workers), self.setup.columns), empty, by_duty.dtype)
        for worker, row in zip(self.worker_of, by_duty):
            join(table[worker], row, out=table[worker])
        return table

    @cached_property
    def work(self) -> Array:
        """Without the time for repairs and kit errors."""
        return self._without(self.by_worker(self.spent), self.mishaps)

    @property
    def work_asked(self) -> Array:
        """As drawn, whether or not the run left time for it."""
        return self._without(self.by_worker(self.draws.work), self.draws.mishaps)

    def _without(self, work: Array, mishaps: Sequence[Array]) -> Array:
        for table in mishaps:
            work[: len(table)] -= table
        return work

    @cached_property
    def mishaps(self) -> list[Array]:
        """Each station's repairs and kit errors. On unfinished work they count by its share."""
        if not self.draws.mishaps:
            return []
        stations = len(self.plant.stations)
        drawn, spent = self.draws.work[:stations], self.spent[:stations]
        share = spent / drawn.clip(min=1)
        return [(table * share).astype(np.int64) for table in self.draws.mishaps]

    @cached_property
    def energy(self) -> Array:
        """The energy of the work that was done; unfinished work counts by its share."""
        drawn = self.draws.work
        share = np.divide(self.spent, drawn, out=np.ones(drawn.shape), where=drawn > 0)
        return self.by_worker(self.draws.energy * share)

    def load(self, work: Array, energy: Array) -> Array:
        """The ergonomic load in ticks, a hair low, so that rounding never makes up a rest."""
        line, one = self.plant.line, Fraction(1)
        strain = energy * float(line.load(ZERO, one) * self.plant.scale)
        return strain * (1 - 1e-13) + work * float(line.load(one, ZERO))

    @cached_property
    def rest(self) -> Array:
        """The rest that each workpiece's work earns."""
        return np.maximum(0, self.load(self.work, self.energy) - self.work)

    @cached_property
    def begins(self) -> Array:
        """When each station begins each workpiece, and each operator each round of kits."""
        begins = self.by_worker(self.starts, np.minimum, self.end)
        begins[: len(self.plant.stations)] = self.ready
        return begins

    @cached_property
    def next_begins(self) -> Array:
        """When the same person begins the next workpiece or round."""
        table = np.full(self.begins.shape, self.end)
        for row, begins, worker in zip(table, self.begins, self.plant.workers):
            row[: -worker.workers] = begins[worker.workers :]
        return table

    @property
    def free(self) -> Array:
        """The time without work, from one workpiece or round to the next."""
        return self.next_begins - self.begins - self.work

    @cached_property
    def starved(self) -> Array:
        """Each station's wait for its kit, or for a box."""
        return self.starts[: len(self.plant.stations)] - self.ready

    @cached_property
    def overrun(self) -> Array:
        """By how much each station's drawn work exceeds the time that its waits leave for it."""
        plant = self.plant
        has = np.array([[station.workers * plant.cycle] for station in plant.stations])
        if plant.drift:
            has = has + plant.drift - np.array(self.records.late).clip(min=0)
        if plant.stints:
            has = has - self.held_up
        return np.maximum(0, self.draws.work[: len(plant.stations)] - has)

    @cached_property
    def past_the_drift(self) -> Array:
        """Each station's counted work past the end of the drift. An endless drift leaves none."""
        overrun = self.counted(self.overrun)
        return np.zeros_like(overrun) if self.plant.drift is None else overrun

    @property
    def cut_off(self) -> Array:
        """The work that is left for rework."""
        return self.past_the_drift if self.plant.offline else np.zeros_like(self.past_the_drift)

    @cached_property
    def unfinished(self) -> Array:
        """For each workpiece that counts, whether any station left work on it."""
        spoilt = np.zeros(self.plant.cycles, bool)
        for cut, unit, column in zip(
            self.cut_off, self.setup.first_units, self.setup.first_counted
        ):
            spoilt |= np.roll(cut > 0, unit + column)  # so that a workpiece has one place
        return spoilt

    @cached_property
    def blocked(self) -> Array:
        """Each station's wait for a place, or for another station to let the line move."""
        stations = len(self.plant.stations)
        if not self.plant.paced:
            return self.leaves - self.ends[:stations]
        own = zip(self.ends[:stations], self.next_begins)
        return np.array([self._stood(until) - self._stood(done) for done, until in own])

    def _stood(self, times: Array) -> Array:
        """How long the conveyor has stood still by each of these times."""
        moves, cycle = self.moves, self.plant.cycle
        number = np.searchsorted(moves[1:-1], times, side="right")
        start = moves[number]
        into_halt = times - start - deadline_in_cycle(self.plant)
        return start - number * cycle + into_halt.clip(0, moves[number + 1] - start - cycle)

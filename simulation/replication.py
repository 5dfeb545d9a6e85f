"""Plays one replication, and lays its records out by worker and cycle."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenarios.numbers import ZERO
from simulation.draws import Draws, draw
from simulation.plant import Plant
from simulation.processes import Run
from simulation.records import Records

Array = NDArray[Any]


def replicate(plant: Plant, stream: Sequence[int]) -> "Replication":
    """The same plant and stream always give the same run."""
    draws = draw(plant, stream)
    return Replication(plant, draws, Run(plant, draws).play())


@dataclass(frozen=True)
class Replication:
    """Tables have a row per duty or per worker, and a column per cycle. Times are ticks."""

    plant: Plant
    draws: Draws
    records: Records

    @cached_property
    def moves(self) -> Array:
        return np.array(self.records.moves)

    @property
    def length(self) -> int:
        return int(self.moves[-1])

    def _table(self, rows: Sequence[Sequence[int]]) -> Array:
        """What had not happened when the run ended counts as happening then."""
        table = np.full(self.draws.work.shape, self.length)
        for row, times in zip(table, rows):
            row[: len(times)] = times
        return table

    @cached_property
    def starts(self) -> Array:
        return self._table(self.records.starts)

    @cached_property
    def ends(self) -> Array:
        return self._table(self.records.ends)

    @cached_property
    def worker_of(self) -> Array:
        return np.array([duty.worker for duty in self.plant.duties])

    def by_worker(self, by_duty: Array, join: np.ufunc = np.add, empty: int = 0) -> Array:
        table = np.full((len(self.plant.workers), self.plant.cycles), empty, by_duty.dtype)
        for worker, row in zip(self.worker_of, by_duty):
            join(table[worker], row, out=table[worker])
        return table

    @cached_property
    def work(self) -> Array:
        return self.by_worker(self.ends - self.starts)

    @cached_property
    def energy(self) -> Array:
        """Of the work that was done; unfinished work counts by its share."""
        drawn = self.draws.work
        share = np.divide(self.ends - self.starts, drawn, out=np.ones(drawn.shape), where=drawn > 0)
        return self.by_worker(self.draws.energy * share)

    def load(self, work: Array, energy: Array) -> Array:
        """The ergonomic load in ticks, lowered by more than floats can be wrong."""
        line, one = self.plant.line, Fraction(1)
        strain = energy * float(line.load(ZERO, one) * self.plant.scale)
        return strain * (1 - 1e-13) + work * float(line.load(one, ZERO))

    @cached_property
    def rest(self) -> Array:
        """The rest that each cycle's work earns."""
        return np.maximum(0, self.load(self.work, self.energy) - self.work)

    @cached_property
    def free(self) -> Array:
        """The time without work, from a station's cycle or an operator's round to the next."""
        begins = self.by_worker(self.starts, np.minimum, self.length)
        begins[: len(self.plant.stations)] = self.moves[:-1]
        return np.diff(begins, append=self.length) - self.work

    @cached_property
    def starved(self) -> Array:
        """Each station's wait for its kit."""
        return self.starts[: len(self.plant.stations)] - self.moves[:-1]

    @cached_property
    def overrun(self) -> Array:
        """By how much each station's drawn work exceeds the cycle time."""
        return np.maximum(0, self.draws.work[: len(self.plant.stations)] - self.plant.cycle)

    @cached_property
    def blocked(self) -> Array:
        """Each station's wait, beyond the cycle time, for another station to let the line move."""
        due = self.moves[:-1] + self.plant.cycle
        return self.moves[1:] - np.maximum(self.ends[: len(self.plant.stations)], due)

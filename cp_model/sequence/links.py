"""The conveyor of a line with sides, as arrays.

Times count from a unit's arrival at a position. A stint starts when all that it is linked to have
ended: its worker's stint before it, the colleagues' that it waits for, and the position before.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cp_model.sequence.lateness import Array, Lateness
from scenarios.plan.sequences import Conveyor
from scenarios.plan.stints import rows_before

_MOST_STEPS = 2**40  # in any time, so that sums fit 64 bits


@dataclass(frozen=True)
class Links:
    """Times are in steps of `step` ticks. That is 1 unless the times have very many decimals."""

    work: Array  # per model and stint
    firsts: Array  # each stint's first row of `links`, and the end of the last
    links: Array  # the other stint, how many units earlier, and the time that lies between
    cycle: int
    limit: int  # where work is cut off
    step: int

    @classmethod
    def of(cls, conveyor: Conveyor, problem: Lateness) -> "Links":
        work = [[own[model] for _, own in conveyor.stints] for model in problem.models]
        limit = conveyor.cycle + (conveyor.drift or 0)
        step = 1 + max(limit, *map(max, work)) // _MOST_STEPS
        cycle, entries = conveyor.cycle // step, [section.entry for section in conveyor.sections]
        before = rows_before(entries)
        last = {stint.row: number for number, (stint, _) in enumerate(conveyor.stints)}
        links: list[tuple[int, int, int]] = []
        firsts, previous = [0], dict[int, int]()
        for number, ((row, _, awaited), _) in enumerate(conveyor.stints):
            links += [(other, 0, 0) for other in awaited]
            if row in previous:
                links.append((previous[row], 0, 0))
            else:
                links.append((last[row], 1, cycle))
                links += [(last[k], 0, (entries[row] - entries[k]) * cycle) for k in before[row]]
            previous[row] = number
            firsts.append(len(links))
        in_steps = np.array([[time // step for time in own] for own in work], np.int64)
        return cls(in_steps, np.array(firsts), np.array(links), cycle, limit // step, step)

    def steps(self, ticks: int) -> int:
        return ticks // self.step

    @property
    def excess(self) -> Array:
        """By how much each stint of each model passes the cycle, where nobody starts late."""
        ends, _ = next(self._units(np.arange(len(self.work))[None]))
        return ends - self.cycle

    def overloads(self, orders: Array) -> Iterator[Array]:
        """Each order's overload, up to each of its units. An order is a column."""
        total = np.zeros(orders.shape[1], np.int64)
        for _, cuts in self._units(orders):
            total += cuts
            yield total

    def played(self, order: Array) -> tuple[Array, Array]:
        """When each unit ends each stint, and what is cut off from each unit."""
        ends, cuts = [[0] * self.work.shape[1]], []
        links, work = self._by_stint(), self.work.tolist()
        for model in order.tolist():
            ends.append(own := [])
            cuts.append(0)
            for time, others in zip(work[model], links):
                start = max(0, *(ends[-1 - back][other] - gap for other, back, gap in others))
                own.append(min(start + time, self.limit))
                cuts[-1] += start + time - own[-1]
        return np.array(ends[1:], np.int64), np.array(cuts, np.int64)

    def _by_stint(self) -> list[list[list[int]]]:
        return [own.tolist() for own in np.split(self.links, self.firsts[1:-1])]

    def _units(self, orders: Array) -> Iterator[tuple[Array, Array]]:
        """Unit by unit, for all orders at once: each stint's end, and the unit's overload."""
        ends, links = np.zeros((self.work.shape[1], orders.shape[1]), np.int64), self._by_stint()
        for models in orders:
            cuts = np.zeros(len(models), np.int64)
            # A link to the unit before leads to a stint that has not been played again yet.
            for stint, (work, others) in enumerate(zip(self.work.T, links)):
                start = np.zeros(len(models), np.int64)
                for other, _, gap in others:
                    np.maximum(start, ends[other] - gap, out=start)
                needed = start + work[models]
                ends[stint] = np.minimum(needed, self.limit)
                cuts += needed - ends[stint]
            yield ends, cuts

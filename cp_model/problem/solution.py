"""A plan in the problem's numbering."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET, Array, Problem
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan, arrange


@dataclass(frozen=True, eq=False)
class Solution:
    """Per task its station number and whether it is kitted; per operator the stations served."""

    station: Array
    kitted: Array
    operators: tuple[tuple[int, ...], ...] = ()

    @classmethod
    def of(cls, problem: Problem, plan: LinePlan) -> "Solution":
        station_of, kitted = plan.station_of, plan.kitted
        return cls(
            np.array([station_of[task] for task in problem.ids]),
            np.array([(task, "") in kitted for task in problem.ids]),
            plan.supermarket,
        )

    def plan(self, problem: Problem, line: Line) -> LinePlan:
        station_of = dict(zip(problem.ids, self.station.tolist()))
        kitted = {(task, "") for task, in_kit in zip(problem.ids, self.kitted) if in_kit}
        return arrange(line, station_of, kitted, sorted(map(sorted, self.operators)))

    @property
    def staffed(self) -> Array:
        return np.unique(self.station)

    @property
    def workers(self) -> int:
        return len(self.staffed) + len(self.operators)

    def by_station(self, amounts: Array) -> Array:
        """The sum at each station, indexed by its number."""
        return self._sums(np.where(self.kitted, amounts[:, KIT], amounts[:, DIRECT]))

    def by_kit(self, amounts: Array) -> Array:
        """The supermarket's sum for each station's kit, indexed by its number."""
        return self._sums(amounts[:, SUPERMARKET] * self.kitted)

    def by_worker(self, amounts: Array) -> Array:
        """The staffed stations' sums, then the operators'."""
        kits = self.by_kit(amounts)
        operators = np.array([kits[list(served)].sum() for served in self.operators], np.int64)
        return np.concatenate([self.by_station(amounts)[self.staffed], operators])

    def _sums(self, amounts: Array) -> Array:
        sums = np.zeros(self.station.max() + 1, np.int64)
        np.add.at(sums, self.station, amounts)
        return sums

    def served_by(self, operators: Iterable[Iterable[int]]) -> "Solution":
        return Solution(self.station, self.kitted, tuple(tuple(map(int, s)) for s in operators))

    def closed_up(self, problem: Problem) -> "Solution":
        """The same stations, each at the lowest number that its pins and its floor allow."""
        if problem.current.any():  # a new number would be a move
            return self
        floor = self.by_station(problem.area) + problem.rack * (
            np.bincount(self.station, self.kitted) > 0
        )
        pins: dict[int, list[frozenset[int]]] = defaultdict(list)
        for station, allowed in zip(self.station.tolist(), problem.pins):
            pins[station] += [allowed] * bool(allowed)
        number, last = np.zeros(len(floor), np.int64), 0
        for old in self.staffed.tolist():
            number[old] = last = next(
                new
                for new in range(last + 1, old + 1)
                if floor[old] <= problem.area_of(new) and all(new in own for own in pins[old])
            )
        closed = Solution(number[self.station], self.kitted)
        return closed.served_by(number[list(served)] for served in self.operators)

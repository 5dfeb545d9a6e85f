"""A plan in the problem's numbering."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET, Array, Problem
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan, arrange


@dataclass(frozen=True, eq=False)
class Solution:
    """Per item its station, whether it is kitted, and the workers at its station. Per operator the
    stations served."""

    station: Array
    kitted: Array
    crew: Array
    operators: tuple[tuple[int, ...], ...] = ()

    @classmethod
    def of(cls, problem: Problem, plan: LinePlan) -> "Solution":
        station_of, kitted = plan.station_of, plan.kitted
        station = np.array([station_of[task] for task in problem.ids])[problem.owner]
        return cls(
            station,
            np.array([key in kitted for key in _keys(problem)]),
            np.array([own.workers for own in plan.stations])[station - 1],
            plan.supermarket,
        )

    def plan(self, problem: Problem, line: Line) -> LinePlan:
        stations = self.station.tolist()
        return arrange(
            line,
            dict(zip(problem.ids, stations)),
            {key for key, in_kit in zip(_keys(problem), self.kitted) if in_kit},
            sorted(map(sorted, self.operators)),
            dict(zip(stations, self.crew.tolist())),
        )

    @cached_property
    def crews(self) -> Array:
        """The workers at each station, indexed by its number."""
        crews = np.zeros(self.station.max() + 1, np.int64)
        crews[self.station] = self.crew
        return crews

    @property
    def staffed(self) -> Array:
        return np.flatnonzero(self.crews)

    @property
    def racked(self) -> Array:
        return np.unique(self.station[self.kitted])

    @property
    def workers(self) -> int:
        return int(self.crews.sum()) + len(self.operators)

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

    def total(self, amounts: Array) -> int:
        return int(self.by_station(amounts).sum() + self.by_kit(amounts).sum())

    def _sums(self, amounts: Array) -> Array:
        sums = np.zeros(self.station.max() + 1, np.int64)
        np.add.at(sums, self.station, amounts)
        return sums

    def served_by(self, operators: Iterable[Iterable[int]]) -> "Solution":
        return replace(self, operators=tuple(tuple(map(int, served)) for served in operators))

    def renumbered(self, number: Array) -> "Solution":
        """`number` is indexed by the stations' present numbers."""
        moved = replace(self, station=number[self.station])
        return moved.served_by(number[list(served)] for served in self.operators)

    def closed_up(self, problem: Problem) -> "Solution":
        """The same stations, each at the lowest number that its pins and its floor allow."""
        floor = self.by_station(problem.area)
        floor[self.racked] += problem.rack
        pins: dict[int, list[frozenset[int]]] = defaultdict(list)
        for station, allowed in zip(self.station.tolist(), problem.pins):
            pins[station] += [allowed] * bool(allowed)
        number, last = np.zeros(len(floor), np.int64), 0
        for old in self.staffed.tolist():
            number[old] = last = next(
                new
                for new in range(last + 1, last + problem.last_pin + len(problem.station_areas) + 1)
                if floor[old] <= problem.area_of(new) and all(new in own for own in pins[old])
            )
        return self.renumbered(number)


def _keys(problem: Problem) -> list[tuple[str, str]]:
    return [(problem.ids[task], part) for task, part in zip(problem.owner, problem.part_ids)]

"""A plan in the problem's numbering."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import starmap

import numpy as np

from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET, Array, Problem
from cp_model.problem.records import Resource
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan, arrange


@dataclass(frozen=True, eq=False)
class Solution:
    """Per item its station, whether it is kitted, and the workers at its station. Per operator the
    stations served. With sides, the tasks of a position are begun in the order of their `turn`."""

    station: Array
    kitted: Array
    station_workers: Array
    operators: tuple[tuple[int, ...], ...] = ()
    turn: Array | None = None

    @classmethod
    def of(cls, problem: Problem, plan: LinePlan) -> "Solution":
        station_of, kitted = plan.station_of, plan.kitted
        station = np.array([station_of[task] for task in problem.ids])[problem.owner]
        return cls(
            station,
            np.array([key in kitted for key in _keys(problem)]),
            np.array([own.workers for own in plan.stations])[station - 1],
            plan.supermarket,
            problem.graph.turns(problem.ids, plan) if problem.sides else None,
        )

    def plan(self, problem: Problem, line: Line) -> LinePlan:
        stations = self.station.tolist()
        return arrange(
            line,
            dict(zip(problem.ids, stations)),
            {key for key, in_kit in zip(_keys(problem), self.kitted) if in_kit},
            sorted(map(sorted, self.operators)),
            dict(zip(stations, self.station_workers.tolist())),
            order=() if self.turn is None else [problem.ids[t] for t in np.argsort(self.turn)],
        )

    @cached_property
    def staffing(self) -> Array:
        """The workers at each station, indexed by its number."""
        staffing = np.zeros(self.station.max() + 1, np.int64)
        staffing[self.station] = self.station_workers
        return staffing

    @property
    def staffed(self) -> Array:
        return np.flatnonzero(self.staffing)

    def positions(self, problem: Problem) -> Array:
        """Those that are staffed."""
        return np.unique((self.staffed - 1) // problem.numbering.per_position) + 1

    @property
    def racked(self) -> Array:
        return np.unique(self.station[self.kitted])

    @property
    def workers(self) -> int:
        return int(self.staffing.sum()) + len(self.operators)

    def by_station(self, amounts: Array) -> Array:
        """The sum at each station, indexed by its number."""
        return self._sums(np.where(self.kitted, amounts[:, KIT], amounts[:, DIRECT]))

    def held(self, problem: Problem, limit: Resource) -> Array:
        """What each station, with its rack and its kit, takes of a limit."""
        held = self.by_station(problem.needs(limit))
        if limit.rack:
            held[self.racked] += limit.rack
        return held.clip(max=1) if limit.once else held

    def stops(self, problem: Problem) -> Array:
        """The stations that the train serves."""
        return np.flatnonzero(self.held(problem, problem.stops)) if problem.stops else self.racked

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
        """The same positions, each at the lowest number that its pins and its floors allow."""
        held = {each: self.held(problem, each) for each in problem.limits if len(each.fixed) > 1}
        pins: dict[int, list[frozenset[int]]] = defaultdict(list)
        for station, allowed in zip(self.station.tolist(), problem.pins):
            if allowed:
                pins[station].append(allowed)

        def fits(old: int, new: int) -> bool:
            workers = int(self.staffing[old])
            has_room = all(held[each][old] <= each.room(workers, new) for each in held)
            return has_room and all(new in own for own in pins[old])

        stations_at, staffed = problem.numbering.stations_at, set(self.staffed.tolist())

        def pairs(old: int, new: int) -> list[tuple[int, int]]:
            return [pair for pair in zip(stations_at(old), stations_at(new)) if pair[0] in staffed]

        number, last = np.zeros(len(self.staffing), np.int64), 0
        reach = problem.last_pin + max(len(each.fixed) for each in problem.limits)
        for position in self.positions(problem).tolist():
            later = range(last + 1, last + reach + 1)
            last = next(k for k in later if all(starmap(fits, pairs(position, k))))
            for old, new in pairs(position, last):
                number[old] = new
        return self.renumbered(number)


def _keys(problem: Problem) -> list[tuple[str, str]]:
    return [(problem.ids[task], part) for task, part in zip(problem.owner, problem.part_ids)]

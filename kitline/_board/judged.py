"""A plan with its verdict. A move changes two stations, so the sums of the others are kept."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property

from reports.results.findings import LineFindings
from scenarios.plan.plans import LinePlan, Station
from scenarios.plan.workloads import Workload, workloads

Sums = dict[Hashable, Workload]  # of one line, by all that a workload depends on
_MOST_SUMS = 3000


@dataclass(frozen=True)
class Judged(LineFindings):
    known: Sums = field(default_factory=dict, compare=False, kw_only=True)

    @cached_property
    def workers(self) -> list[Workload]:
        if len(self.known) > _MOST_SUMS:
            self.known.clear()
        stations, supermarket = self.plan.stations, self.plan.supermarket
        return [
            *(self._station(k, station) for k, station in enumerate(stations, 1) if station.tasks),
            *(self._operator(k, served) for k, served in enumerate(supermarket, 1)),
        ]

    def _station(self, number: int, station: Station) -> Workload:
        if not (sums := self.known.get(key := (number, station))):
            empty = tuple(Station(side=side) for side in self.line.sides.names or [""])
            before = empty * self.line.sides.position_of(number)
            stations = (*before[: number - 1], station, *before[number:])
            alone = replace(self.plan, stations=stations, supermarket=())
            sums = self.known[key] = workloads(self.line, alone)[0]
        return sums

    def _operator(self, number: int, served: tuple[int, ...]) -> Workload:
        stations = self.plan.stations
        kits = tuple(stations[k - 1].kitted for k in served)
        if not (sums := self.known.get(key := (number, served, kits))):
            alone = LinePlan("", tuple(Station(kitted=s.kitted) for s in stations), (served,))
            own = workloads(self.line, alone)[0]
            sums = self.known[key] = replace(own, number=number, name=f"{own.role} {number}")
        return sums

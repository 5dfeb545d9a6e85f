"""A line's plan: who does what, and what is proven about it."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from scenarios.line.lines import Line


@dataclass(frozen=True)
class Station:
    """The tasks of a station in working order, and those whose part comes in the kit."""

    tasks: tuple[str, ...] = ()
    kitted: tuple[str, ...] = ()


@dataclass(frozen=True)
class Proof:
    """What a plan reaches in one objective, beside a value that no plan can beat."""

    objective: str
    value: Fraction
    bound: Fraction

    @property
    def status(self) -> str:
        return "optimal" if self.value == self.bound else "feasible"


@dataclass(frozen=True)
class LinePlan:
    """Stations in line order, and for each supermarket operator the station numbers served."""

    name: str
    stations: tuple[Station, ...]
    supermarket: tuple[tuple[int, ...], ...] = ()
    lower_bound: int | None = None  # None for a plan that Kitline did not make
    proofs: tuple[Proof, ...] = ()  # for the other objectives, in their order

    @property
    def staffed_stations(self) -> int:
        return sum(1 for station in self.stations if station.tasks)

    @property
    def workers(self) -> int:
        return self.staffed_stations + len(self.supermarket)

    @property
    def status(self) -> str:
        return "optimal" if self.workers == self.lower_bound else "feasible"

    @property
    def station_of(self) -> dict[str, int]:
        return {
            task: number
            for number, station in enumerate(self.stations, 1)
            for task in station.tasks
        }

    @property
    def kitted(self) -> set[str]:
        return {task for station in self.stations for task in station.kitted}

    @property
    def operator_of(self) -> dict[int, int]:
        """The number of the operator who serves each station."""
        return {
            station: number
            for number, served in enumerate(self.supermarket, 1)
            for station in served
        }


def arrange(
    line: Line,
    station_of: Mapping[str, int],
    kitted: Collection[str],
    supermarket: Iterable[Iterable[int]] = (),
) -> LinePlan:
    """The plan that puts these tasks at these station numbers, each station in working order."""
    stations: list[list[str]] = [[] for _ in range(max(station_of.values(), default=0))]
    for task in line.working_order:
        if task in station_of:
            stations[station_of[task] - 1].append(task)
    return LinePlan(
        line.name,
        tuple(Station(tuple(tasks), tuple(t for t in tasks if t in kitted)) for tasks in stations),
        tuple(tuple(sorted(served)) for served in supermarket),
    )


@dataclass(frozen=True)
class Range:
    """The hierarchical method's results over all optimal balances that stage 2 can complete."""

    balances: int
    workers: tuple[int, ...]
    highest_energy_index: tuple[Fraction, ...]

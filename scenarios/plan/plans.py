"""A line's plan: who does what, and what is proven about it."""

import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from scenarios.line.lines import Line
from scenarios.line.sides import MOST_SIDES, Sides
from scenarios.words import station_words

PartKey = tuple[str, str]  # the ids of a task and of one of its parts
NEW = 0  # the identity of a station that today's line does not have


@dataclass(frozen=True)
class Station:
    """The tasks of a station in working order, the parts in its kit, and its workers."""

    tasks: tuple[str, ...] = ()
    kitted: tuple[PartKey, ...] = ()
    workers: int = 1
    name: str = ""  # blank on a line whose stations are numbered
    today: int | None = None  # its number in today's line, or NEW; None until it is identified
    people: tuple[str, ...] = ()  # with a named crew, one for each worker
    side: str = ""  # of the workpiece, on a line with sides

    def in_order(self, tasks: tuple[str, ...]) -> "Station":
        """With its tasks in this order, and its kit in the order of their use."""
        kit = sorted(self.kitted, key=lambda part: tasks.index(part[0]))
        return replace(self, tasks=tasks, kitted=tuple(kit))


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
class TradeOff:
    """The fewest moved tasks found for a crew of at most this size, and their bound."""

    workers: int
    moves: int
    bound: int


@dataclass(frozen=True)
class LinePlan:
    """Stations in line order, and for each supermarket operator the station numbers served.

    A line with sides has a station, perhaps an empty one, on every side of each position.
    """

    name: str
    stations: tuple[Station, ...]
    supermarket: tuple[tuple[int, ...], ...] = ()
    lower_bound: int | None = None  # None for a plan that Kitline did not make
    proofs: tuple[Proof, ...] = ()  # for the other objectives, in their order
    trade_offs: tuple[TradeOff, ...] = ()  # after a rebalancing, the largest crew first
    with_more: tuple[tuple[int, Proof], ...] = ()  # the chosen objective at larger crews
    stalled: bool = False  # the search ended early, because the later objectives stopped gaining

    def called(self, *numbers: int, runs: bool = False) -> str:
        """These stations in a sentence."""
        return station_words(*map(self.label, numbers), runs=runs)

    def label(self, number: int) -> int | str:
        """A station's name, else its position and side, else its number."""
        is_there = 0 < number <= len(self.stations)
        if is_there and self.stations[number - 1].name:
            return self.stations[number - 1].name
        return self.sides.label(number) if is_there and self.stations[0].side else number

    @property
    def sides(self) -> Sides:
        """They give each station number its position."""
        first = (station.side for station in self.stations[:MOST_SIDES] if station.side)
        return Sides(tuple(dict.fromkeys(first)))

    @property
    def positions(self) -> list[range]:
        """The station numbers of each position. Without sides, each station is a position."""
        sides = self.sides
        return [sides.stations_at(k) for k in range(1, sides.position_of(len(self.stations)) + 1)]

    @property
    def staffed_positions(self) -> int:
        sides = self.sides
        return len({sides.position_of(k) for k, own in enumerate(self.stations, 1) if own.tasks})

    def place_of(self, number: int) -> int:
        """The number by which a station's floor and `allowed_stations` go.

        A named station has today's number wherever it is, and a new one comes after all of those.
        """
        station = self.stations[number - 1]
        return (station.today or sys.maxsize) if station.name else number

    @property
    def has_names(self) -> bool:
        return any(station.name for station in self.stations)

    @property
    def has_identities(self) -> bool:
        return any(station.today is not None for station in self.stations)

    @property
    def number_of(self) -> dict[int, int]:
        """The number in this plan of each of today's stations that it still has."""
        return {s.today: number for number, s in enumerate(self.stations, 1) if s.today}

    @property
    def staffed_stations(self) -> int:
        return sum(1 for station in self.stations if station.tasks)

    @property
    def line_workers(self) -> int:
        return sum(station.workers for station in self.stations if station.tasks)

    @property
    def workers(self) -> int:
        return self.line_workers + len(self.supermarket)

    @property
    def total_cost(self) -> Proof | None:
        """Per hour, if the plan was made for that."""
        return next((x for x in self.proofs if x.objective == "total_hourly_cost"), None)

    @property
    def status(self) -> str:
        """Of the workers, or of the total cost where that comes first."""
        if self.total_cost:
            return self.total_cost.status
        return "optimal" if self.workers == self.lower_bound else "feasible"

    @property
    def station_of(self) -> dict[str, int]:
        return {
            task: number
            for number, station in enumerate(self.stations, 1)
            for task in station.tasks
        }

    @property
    def kitted(self) -> set[PartKey]:
        return {part for station in self.stations for part in station.kitted}

    @property
    def racks(self) -> int:
        return sum(1 for station in self.stations if station.kitted)

    @property
    def duplicated_tasks(self) -> int:
        """Each further worker at a station needs the tooling of all its tasks again."""
        return sum((station.workers - 1) * len(station.tasks) for station in self.stations)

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
    kitted: Collection[PartKey],
    supermarket: Iterable[Iterable[int]] = (),
    workers: Mapping[int, int] | None = None,
    length: int = 0,
    order: Sequence[str] = (),
) -> LinePlan:
    """The plan that puts these tasks at these station numbers, each station in working order.

    Empty stations at its end bring it up to `length`. `order` is another order of work.
    """
    tasks: list[list[str]] = [[] for _ in range(max([length, *station_of.values()]))]
    for task in order or line.working_order:
        if task in station_of:
            tasks[station_of[task] - 1].append(task)
    kits: dict[str, list[PartKey]] = {}
    for key in kitted:
        kits.setdefault(key[0], []).append(key)

    def kit(task: str) -> list[PartKey]:
        place = {part.id: index for index, part in enumerate(line.task[task].parts)}
        return sorted(kits[task], key=lambda key: (place.get(key[1], -1), key))

    stations = (
        Station(
            tuple(own),
            tuple(key for task in own if task in kits for key in kit(task)),
            (workers or {}).get(number, 1),
        )
        for number, own in enumerate(tasks, 1)
    )
    served = tuple(tuple(sorted(own)) for own in supermarket)
    return LinePlan(line.name, on_sides(line.sides, stations), served)


def on_sides(sides: Sides, stations: Iterable[Station]) -> tuple[Station, ...]:
    """Tells each station the side that its number gives it, and fills the last position up."""
    stations = tuple(stations)
    if not sides and not any(station.side for station in stations):
        return stations
    stations += (Station(),) * (-len(stations) % sides.per_position)
    return tuple(replace(own, side=sides.side_of(k)) for k, own in enumerate(stations, 1))


@dataclass(frozen=True)
class Range:
    """The hierarchical method's results over all optimal balances that stage 2 can complete."""

    balances: int
    workers: tuple[int, ...]
    highest_energy_index: tuple[Fraction, ...]

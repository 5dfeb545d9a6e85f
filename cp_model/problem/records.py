"""The small records that a problem is made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from numpy.typing import NDArray

from cp_model.problem.places import Places

Array = NDArray[Any]


class Resource(NamedTuple):
    """A row of the table of limits in whole numbers. `quantity` names the amounts that it adds up.

    A station, an operator or the line holds `per_worker × workers + fixed`, less `rack` per rack.
    """

    name: str
    scope: str
    quantity: str
    in_supermarket: bool = False
    per_worker: int = 0
    fixed: tuple[int, ...] = (0,)  # per station, with the last repeating
    rack: int = 0
    once: bool = False  # a station takes 1 at most, as for the train's stops

    def fixed_at(self, station: int) -> int:
        return self.fixed[min(station, len(self.fixed)) - 1]

    def room(self, workers: int, station: int = 1) -> int:
        return self.per_worker * workers + self.fixed_at(station)

    def most(self, workers: Any) -> Any:
        """What the roomiest station holds with this many workers."""
        return self.per_worker * workers + max(self.fixed)


class Costs(NamedTuple):
    """The hourly costs that belong to no item. On a line with no box, `rack` includes its stop."""

    rack: int = 0
    stop: int = 0
    tour: int = 0
    wage: int = 0


class Steps(NamedTuple):
    """What one whole number is worth in the line's own units."""

    time: Fraction
    load: Fraction
    energy: Fraction
    cost: Fraction
    share: Fraction = Fraction(1)


@dataclass(frozen=True)
class Window:
    """The stations of a part of a line, and the work that its operators have elsewhere."""

    first: int = 1
    last: int | None = None  # None for a whole line
    line_goes_on: bool = False  # so the window's last station cannot just be dropped
    operators: int = 0  # who have work outside
    outside: Mapping[str, list[int]] = field(default_factory=dict)  # per quantity and operator


class Today(NamedTuple):
    """The plan to rebalance, and what may change."""

    station: Array  # per task; 0 for a new one, and -1 if it lies outside a neighbourhood
    kitted: Array  # per item
    kits: Sequence[tuple[int, Array]]  # the operator and the items of each kit whose maker is known
    fixed: Array  # per task: it must not move
    station_workers: Array  # per task
    max_moves: int | None
    workers: int = 0
    in_place: bool = False  # each old station has its own number, so none needs matching
    turn: Array | None = None  # per task, on a line with sides
    places: Places | None = None  # then the problem has no pins, and its floor is the largest

    @property
    def restricts(self) -> bool:
        by_place = self.places is not None and self.places.restrict_tasks
        return self.max_moves is not None or bool(self.fixed.any()) or by_place

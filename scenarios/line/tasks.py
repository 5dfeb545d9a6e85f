"""A task and its parts."""

from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property

from scenarios.line.parts import OWN, Part, PartColumns

_SHARED_WITH_ITS_PART = [f.name for f in fields(PartColumns) if f.name not in ("extras", "models")]


@dataclass(frozen=True)
class Task(PartColumns):
    """One row of the task table, which may describe one part itself."""

    id: str
    time: Fraction  # for the models without a time of their own
    name: str = ""
    predecessors: tuple[str, ...] = ()
    time_sd: Fraction | None = None
    mtbf: Fraction | None = None
    mttr: Fraction | None = None
    energy: Fraction | None = None
    listed_parts: tuple[Part, ...] = ()  # from the parts list
    allowed_stations: frozenset[int] = frozenset()
    allowed_names: tuple[str, ...] = ()  # the same stations, on a line that names them
    sides: tuple[str, ...] = ()  # the column `side`: where it can be done; empty is anywhere
    together: str = ""
    zone: str = ""
    machine: str = ""  # blank is handwork
    skill: str = ""
    own_times: tuple[tuple[str, Fraction | None], ...] = ()  # of some people; None if they cannot
    max_parallel: int | None = None
    value_added: bool | None = None
    # The time study. Its factors are in `time` and `time_sd` already, and `frequency` in `energy`.
    readings: tuple[Fraction, ...] = ()
    rating: Fraction | None = None  # None leaves it to the setting
    allowance: Fraction | None = None
    frequency: Fraction = Fraction(1)  # how often the task is done per piece
    # Today's plan, with `feeding`
    station: int | None = None
    station_name: str = ""
    station_order: int | None = None  # its turn at a station on a side; None goes by the rows
    operator: int | None = None
    workers: int | None = None
    people: tuple[str, ...] = ()  # the column `person`
    fixed: bool = False  # the column `stays`: a rebalancing leaves it at its station

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """The part in its own row, if there is one, and then those of the parts list."""
        if not (self.describes_a_part or self.lifts):
            return self.listed_parts
        own = Part(OWN, **{name: getattr(self, name) for name in _SHARED_WITH_ITS_PART})
        return (own, *self.listed_parts)

    @property
    def has_part(self) -> bool:
        return bool(self.parts)

    def is_in(self, model: str) -> bool:
        """A model skips the task if `models` leaves it out, or if its own time is 0."""
        if self.models and model not in self.models:
            return False
        return ("time", model, 0) not in self.by_model

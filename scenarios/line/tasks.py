"""A task, and what it costs in each way of feeding its part."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from scenarios.numbers import ZERO

DIRECT, KIT = "direct", "kit"
TIME_COLUMNS = ("time", "time_sd", "container_pick_time", "kit_pick_time", "supermarket_time")
ENERGY_COLUMNS = ("energy", "container_pick_energy", "kit_pick_energy", "supermarket_energy")
AREA_COLUMNS = ("container_area", "bin_area")
NUMBER_COLUMNS = (*TIME_COLUMNS, *ENERGY_COLUMNS, "weight", *AREA_COLUMNS)
RULE_COLUMNS = ("allowed_stations", "together", "zone", "allowed_feeding")
PLAN_COLUMNS = ("station", "feeding", "operator")
COLUMNS = ("line", "task", "name", "predecessors", *NUMBER_COLUMNS, *RULE_COLUMNS, *PLAN_COLUMNS)


class Effort(NamedTuple):
    """What one task asks of one worker in a cycle."""

    time: Fraction
    energy: Fraction  # kcal
    area: Fraction  # m²


@dataclass(frozen=True)
class Task:
    """One row of the task table. A blank cell is None, or empty."""

    id: str
    time: Fraction
    name: str = ""
    predecessors: tuple[str, ...] = ()
    time_sd: Fraction | None = None
    energy: Fraction | None = None
    weight: Fraction | None = None
    container_pick_time: Fraction | None = None
    kit_pick_time: Fraction | None = None
    supermarket_time: Fraction | None = None
    container_pick_energy: Fraction | None = None
    kit_pick_energy: Fraction | None = None
    supermarket_energy: Fraction | None = None
    container_area: Fraction | None = None
    bin_area: Fraction | None = None
    allowed_stations: frozenset[int] = frozenset()
    together: str = ""
    zone: str = ""
    allowed_feeding: str = ""
    station: int | None = None
    feeding: str = ""
    operator: int | None = None
    estimated: tuple[str, ...] = ()  # the energy columns that were not measured
    extras: tuple[tuple[str, object], ...] = ()  # the user's other columns, kept for the export

    @property
    def has_kit_data(self) -> bool:
        """Whether kitting is described. Zeros throughout are a spreadsheet's way to say no."""
        times = (self.kit_pick_time, self.supermarket_time)
        others = (self.kit_pick_energy, self.supermarket_energy, self.bin_area)
        return times != (None, None) and any((*times, *others))

    @property
    def has_container_data(self) -> bool:
        return self._container_data != (None, None, None)

    @property
    def has_part(self) -> bool:
        return self.has_kit_data or any(self._container_data)

    @property
    def _container_data(self) -> tuple[Fraction | None, ...]:
        return self.container_pick_time, self.container_pick_energy, self.container_area

    @property
    def feedings(self) -> tuple[str, ...]:
        """The ways in which the task may be fed. A task with no part counts as direct."""
        if not self.has_kit_data:
            possible: tuple[str, ...] = (DIRECT,)
        else:
            possible = (DIRECT, KIT) if self.has_container_data else (KIT,)
        if self.allowed_feeding == DIRECT:
            return (DIRECT,)
        return tuple(way for way in possible if self.allowed_feeding in ("", way))

    def at_station(self, kitted: bool) -> Effort:
        """The work and the picking. A kit's floor space is the station's rack, not the task's."""
        if kitted:
            time, energy, area = self.kit_pick_time, self.kit_pick_energy, None
        else:
            time, energy, area = self._container_data
        work_energy = self.energy or ZERO
        return Effort(
            self.time + time if time else self.time,
            work_energy + energy if energy else work_energy,
            area or ZERO,
        )

    def in_supermarket(self) -> Effort:
        """Putting the part into a kit."""
        return Effort(
            self.supermarket_time or ZERO, self.supermarket_energy or ZERO, self.bin_area or ZERO
        )

    def efforts(self, feeding: str) -> list[Effort]:
        """All that a feeding asks: at the station, and for a kit in the supermarket too."""
        if feeding == KIT:
            return [self.at_station(kitted=True), self.in_supermarket()]
        return [self.at_station(kitted=False)]

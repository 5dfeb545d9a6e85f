"""A part, and its feedings: direct from a container, or in a kit."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from scenarios.line.columns import ENERGY_COLUMNS, PICK_COLUMNS
from scenarios.line.lifts import Lift

DIRECT, KIT = "direct", "kit"
OWN = ""  # the id of the part in a task's own row
_CONTAINER_DATA = ("container_pick_time", "container_pick_energy", "container_area")


@dataclass(frozen=True, kw_only=True)
class PartColumns:
    """What a row of the task table and a row of the parts list can both say.

    A blank cell is None, or empty. `by_model` holds the cells of columns such as `time:A`, each as
    column, model and value.
    """

    weight: Fraction | None = None
    container_pick_time: Fraction | None = None
    kit_pick_time: Fraction | None = None
    supermarket_time: Fraction | None = None
    container_pick_energy: Fraction | None = None
    kit_pick_energy: Fraction | None = None
    supermarket_energy: Fraction | None = None
    container_area: Fraction | None = None
    bin_area: Fraction | None = None
    container_quantity: Fraction | None = None
    delivered_by: str = ""  # "train" or "forklift"; blank is the forklift
    # The geometry of a pick from the container, in m and degrees
    reach: Fraction | None = None
    lift_from: Fraction | None = None
    lift_to: Fraction | None = None
    twist: Fraction | None = None
    grip: str = ""
    lifting_aid: bool | None = None
    lifts: tuple[Lift, ...] = ()  # with `lifting`, one for each pick of a heavy part
    scores: tuple[tuple[str, Fraction], ...] = ()  # the cells of columns such as score_back
    allowed_feeding: str = ""
    feeding: str = ""  # today's
    models: tuple[str, ...] = ()  # empty is all
    by_model: tuple[tuple[str, str, Fraction], ...] = ()
    packaging: str = ""  # as the table has it
    packed_as: str = ""  # with estimate_picks: the known packaging that this means
    too_heavy: bool = False  # for a kit, by max_kit_weight
    estimated: tuple[str, ...] = ()  # the columns that were not measured, as in energy:A
    extras: tuple[tuple[str, object], ...] = ()  # the user's other columns, kept for the export

    @cached_property
    def _own_values(self) -> dict[str, dict[str, Fraction]]:
        values: dict[str, dict[str, Fraction]] = {}
        for column, model, value in self.by_model:
            values.setdefault(column, {})[model] = value
        return values

    def common(self, column: str) -> Fraction | None:
        """The cell for all models."""
        cell: Fraction | None = getattr(self, column, None)
        return dict(self.scores).get(column) if self.scores and cell is None else cell

    def value(self, column: str, model: str) -> Fraction | None:
        """The model's own cell, else the one for all models."""
        common = self.common(column)
        return self._own_values.get(column, {}).get(model, common) if self.by_model else common

    def differs_by_model(self, column: str) -> bool:
        return bool(self.by_model) and column in self._own_values

    def largest(self, column: str) -> Fraction | None:
        """Over all models."""
        common = self.common(column)
        if not self.differs_by_model(column):
            return common
        return max(common or Fraction(0), *self._own_values[column].values())

    @property
    def estimated_picks(self) -> tuple[str, ...]:
        """The columns whose figures come from the packaging."""
        return tuple(name for name in self.estimated if name in PICK_COLUMNS)

    @property
    def has_estimated_energy(self) -> bool:
        return any(name.partition(":")[0] in ENERGY_COLUMNS for name in self.estimated)

    @property
    def has_kit_data(self) -> bool:
        """Whether kitting is described. Zeros throughout are a spreadsheet's way to say no."""
        times = (self.largest("kit_pick_time"), self.largest("supermarket_time"))
        if times == (None, None):
            return False
        others = map(self.largest, ("kit_pick_energy", "supermarket_energy", "bin_area"))
        return any(times) or any(others)

    @property
    def has_container_data(self) -> bool:
        return any(self.largest(column) is not None for column in _CONTAINER_DATA)

    @property
    def describes_a_part(self) -> bool:
        return self.has_kit_data or any(map(self.largest, _CONTAINER_DATA))


@dataclass(frozen=True)
class Part(PartColumns):
    """It takes one container or one bin. Its times and energies are per piece."""

    id: str
    name: str = ""
    quantity: Fraction = Fraction(1)  # each time that its task is done

    def quantity_for(self, model: str) -> Fraction:
        own = self.value("quantity", model)
        return self.quantity if own is None else own

    @cached_property
    def feedings(self) -> tuple[str, ...]:
        """Those that are allowed."""
        if self.allowed_feeding == DIRECT or self.too_heavy or not self.has_kit_data:
            return (DIRECT,)
        if self.allowed_feeding == KIT or not self.has_container_data:
            return (KIT,)
        return (DIRECT, KIT)

"""What a task and its parts ask of a worker in one cycle, on the mix's average and per model."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from scenarios.line.boxes import Boxing
from scenarios.line.lifts import Lifting
from scenarios.line.parts import KIT, Part, PartColumns
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO

Shares = Mapping[str, Fraction]


class Effort(NamedTuple):
    """`times` and `energies` have an entry per model, and are empty on a line without a mix."""

    time: Fraction = ZERO
    energy: Fraction = ZERO  # kcal
    area: Fraction = ZERO  # m²
    times: tuple[Fraction, ...] = ()
    energies: tuple[Fraction, ...] = ()
    boxes: Fraction = ZERO  # that the train must bring
    scores: tuple[Fraction, ...] = ()  # the points for each name in max_score
    heavy_lifts: Fraction = ZERO  # how many are over max_lifting_index


def total(efforts: Iterable[Effort]) -> Effort:
    efforts = list(efforts)
    if len(efforts) < 2:
        return efforts[0] if efforts else Effort()
    return Effort(*map(_added, zip(*efforts)))


def _added(values: Sequence[Any]) -> Any:
    """Numbers, or tuples entry by entry."""
    if isinstance(values[0], tuple):
        return tuple(map(_sum, zip(*filter(None, values))))
    return _sum(values)


def _sum(numbers: Iterable[Fraction]) -> Fraction:
    """Fractions are slow to add, and many of these are zero."""
    filled = filter(None, numbers)
    return sum(filled, next(filled, ZERO))


@dataclass(frozen=True)
class PartEfforts:
    """The floor of a kitted part is the station's rack, and so not in `from_kit`."""

    part: Part
    pieces: Fraction  # per cycle, on average
    from_container: Effort
    from_kit: Effort
    into_kit: Effort
    places: int = 1  # for its containers at the station; `from_container` has the floor of all

    @property
    def is_box(self) -> bool:
        """Whether the train brings it, if it comes direct."""
        return bool(self.from_container.boxes)

    def at_station(self, kitted: bool) -> Effort:
        return self.from_kit if kitted else self.from_container


@dataclass(frozen=True)
class TaskEfforts:
    work: Effort
    parts: dict[str, PartEfforts]

    def alone(self, preferred: str) -> Effort:
        """At a station, each part with the preferred feeding if that is allowed."""

        def picking(each: PartEfforts) -> Effort:
            allowed = each.part.feedings
            return each.at_station((preferred if preferred in allowed else allowed[0]) == KIT)

        return total([self.work, *map(picking, self.parts.values())])


def efforts_of(
    task: Task,
    shares: Shares,
    boxing: Boxing | None = None,
    scores: Sequence[str] = (),
    lifting: Lifting | None = None,
) -> TaskEfforts:
    """`shares` add up to 1, or are empty. Parts are picked as often as their task is done."""
    having = {model: share for model, share in shares.items() if task.is_in(model)}
    parts = {}
    for part in task.parts:
        using = {m: share for m, share in having.items() if not part.models or m in part.models}
        use = _Use(part, part.quantity * task.frequency, shares, using, scores)
        if part.differs_by_model("quantity") and shares:
            use.vary({model: part.quantity_for(model) * task.frequency for model in using})
        direct, places = use.effort("container_pick_", "container_area"), 1
        if boxing and (boxes := boxing.boxes_per_cycle(part, use.pieces)):
            places = boxing.places(boxes)
            direct = direct._replace(area=direct.area * places, boxes=boxes)
        picks = [direct, use.effort("kit_pick_"), use.effort("supermarket_", "bin_area")]
        for index, lift in enumerate(part.lifts):  # they are in the order of the picks
            if lifting and use.pieces and lifting.forbids(lift, use.pieces):
                picks[index] = picks[index]._replace(heavy_lifts=Fraction(1))
        parts[part.id] = PartEfforts(part, use.pieces, picks[0], picks[1], picks[2], places)
    work = _Use(task, Fraction(1), shares, having, scores).effort("")
    if scores:  # unlike its time and its energy, a task's points are for each time that it is done
        work = work._replace(scores=tuple(points * task.frequency for points in work.scores))
    return TaskEfforts(work, parts)


class _Use:
    """A row, as often as the models in `using` call for it."""

    def __init__(
        self,
        row: PartColumns,
        quantity: Fraction,
        shares: Shares,
        using: Shares,
        scores: Sequence[str],
    ) -> None:
        self.scores = scores
        self.row, self.quantity, self.shares, self.using = row, quantity, shares, using
        self.pieces = quantity if len(using) == len(shares) else quantity * _sum(using.values())
        self.quantities: Mapping[str, Fraction] = {}

    def vary(self, quantities: Mapping[str, Fraction]) -> None:
        """Gives each model in `using` a quantity of its own."""
        self.quantities = quantities
        self.pieces = _sum(quantities[model] * share for model, share in self.using.items())

    def effort(self, prefix: str, area_column: str = "") -> Effort:
        time, times = self._amounts(prefix + "time")
        energy, energies = self._amounts(prefix + "energy")
        area = area_column and self.row.largest(area_column)
        scores = tuple(self._amounts(f"{prefix}score_{name}")[0] for name in self.scores)
        return Effort(time, energy, area or ZERO, times, energies, scores=scores)

    def _amounts(self, column: str) -> tuple[Fraction, tuple[Fraction, ...]]:
        row = self.row
        if self.quantities or (self.shares and row.differs_by_model(column)):
            own = {
                model: (row.value(column, model) or ZERO)
                * self.quantities.get(model, self.quantity)
                for model in self.using
            }
            mean = _sum(own[model] * share for model, share in self.using.items())
            return mean, tuple(own.get(model, ZERO) for model in self.shares)
        value = row.common(column) or ZERO
        each = value if self.quantity == 1 else value * self.quantity
        mean = each if self.pieces is self.quantity else value * self.pieces
        return mean, tuple(each if model in self.using else ZERO for model in self.shares)

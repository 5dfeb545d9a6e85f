"""The table of limits: all that a station, an operator or a whole line can run out of.

The checker, the solver, the board and the workbook loop over these rows. So a new limit needs its
row here and its setting. A new quantity also needs a field of `Effort`, and its columns in the
reader and the exports.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from scenarios.line.efforts import Effort
from scenarios.line.ergonomics import REST_PER_KCAL, ergonomic_load
from scenarios.line.setting_values import AUTO
from scenarios.line.settings import Settings
from scenarios.numbers import ZERO, show
from scenarios.words import listed

STATION, OPERATOR, LINE = "station", "operator", "line"
ONE = Fraction(1)
AMOUNT, ENERGY_INDEX = "amount", "energy index"  # what a gauge on the board shows


class Term(NamedTuple):
    """A field of `Effort`, times a factor. `entry` picks from a field that holds several values."""

    quantity: str
    factor: Fraction = ONE
    entry: int | None = None

    def of(self, effort: Effort) -> Fraction:
        value = getattr(effort, self.quantity)
        if self.entry is not None:
            value = value[self.entry] if value else ZERO
        return value if self.factor == 1 else value * self.factor


@dataclass(frozen=True)
class Limit:
    """What each station, each operator or the line uses must fit `per_worker × workers + fixed`.

    It uses the `terms` of its efforts, and an amount for each rack and each stop of the train.
    """

    name: str
    rule: str  # as the checker reports it
    label: str
    unit: str
    scope: str
    terms: tuple[Term, ...] = ()
    in_supermarket: bool = False  # it counts the making of kits, and not the stations' work
    per_worker: Fraction = ZERO
    fixed: tuple[Fraction, ...] = (ZERO,)  # per station, the last repeating; empty is unlimited
    per_rack: Fraction = ZERO
    per_stop: Fraction = ZERO
    per_tour: Fraction = ZERO  # once, if the train stops at all; not beside `terms`
    # The checker's words. They may also use {in_cycle}, {energy_index}, {racks} and {stops}.
    # They are blank where the checker has a rule of its own, to name the culprit.
    complaint: str = "{who} needs {used} {unit} of {label}; the limit is {room}"
    only_above: Term | None = None  # up to this amount, another row reports the same fault
    # Why a part is not fed otherwise. It may also use {source}: a container or a kit.
    obstacle: str = "too much {label} with {addition}: {amounts} {unit}"
    gauge: str | None = AMOUNT  # None where the cards or the supermarket's text show it
    columns: tuple[str, ...] = ()  # of the workers' table; without any, it gets one by its label
    # Workbook formulas over settings, for the numbers above and for a quantity's factor. A number
    # without one stays as exported.
    formulas: Mapping[str, str] = field(default_factory=dict, compare=False)

    @property
    def shown_in(self) -> tuple[str, ...]:
        return self.columns or (self.label,)

    def amount(self, effort: Effort) -> Fraction:
        amounts = (term.of(effort) for term in self.terms)
        return sum(amounts, next(amounts, ZERO))

    def for_deliveries(self, racks: int, stops: int) -> Fraction:
        tour = self.per_tour if stops else ZERO
        return self.per_rack * racks + self.per_stop * stops + tour

    def room(self, workers: int = 1, station: int = 1) -> Fraction | None:
        """None is unlimited."""
        if not self.fixed:
            return None
        return self.per_worker * workers + self.fixed[min(station, len(self.fixed)) - 1]


@dataclass(frozen=True)
class FewKinds:
    """A station may have `most` different labels from a column of the task table."""

    rule: str
    column: str
    most: int
    complaint: str  # about a station
    conflict: str  # about tasks that must share a station

    def in_words(self, template: str, task_of_kind: Mapping[str, str], who: str = "") -> str:
        pairs = task_of_kind.items()
        return template.format(
            who=who,
            most=self.most,
            kinds=listed(f"'{kind}'" for kind in task_of_kind),
            kinds_with_tasks=listed(f"'{kind}' (task {task})" for kind, task in pairs),
            tasks_in_kinds=listed(
                f"task {task} is in {self.column} '{kind}'" for kind, task in pairs
            ),
        )


def limits_of(settings: Settings) -> tuple[Limit, ...]:
    """The rows for a line whose cycle time is set."""
    return tuple(row for rows in TABLE for row in rows(settings))


def kinds_of(settings: Settings) -> tuple[FewKinds, ...]:
    zones = FewKinds(
        "zone", "zone", 1, "{who} mixes the zones {kinds_with_tasks}", "{tasks_in_kinds}"
    )
    if settings.max_machines is None:
        return (zones,)
    needs = "{kinds}; max_machines is {most}"
    words = "{who} needs the machines " + needs, "need " + needs
    return zones, FewKinds("max_machines", "machine", settings.max_machines, *words)


def for_every_worker(row: Limit) -> Iterator[Limit]:
    """A station's row, and the same for a supermarket operator."""
    yield row
    yield replace(row, name=f"operator_{row.name}", scope=OPERATOR, in_supermarket=True)


def _time(settings: Settings) -> Iterator[Limit]:
    mean = " on the mix's average" if settings.mix else ""
    row = Limit(
        *("time", "cycle_time", "work", settings.time_unit, STATION, (Term("time"),)),
        per_worker=settings.cycle_time or ZERO,
        complaint="{who} has {used} {unit} of work" + mean + ", {in_cycle}",
        obstacle="no time to pick it from {source}: {amounts} {unit}",
        gauge=None,
        columns=("work", "idle"),
        formulas={"per_worker": "{cycle_time}"},
    )
    return for_every_worker(row)


def _ergonomic_load(settings: Settings) -> Iterator[Limit]:
    """The one row whose amounts can be negative, since light work is a rest from heavy work."""
    unit, limit = settings.time_unit, settings.energy_limit
    terms = (
        Term("time", ergonomic_load(ONE, ZERO, unit, limit)),
        Term("energy", ergonomic_load(ZERO, ONE, unit, limit)),
    )
    row = Limit(
        *("load", "energy", "work and rest", unit, STATION, terms),
        per_worker=settings.cycle_time or ZERO,
        complaint="{who} needs {used} {unit} for work and rest, {in_cycle} "
        "(energy index {energy_index} kcal/min)",
        only_above=Term("time"),
        obstacle="picking it from {source} would leave too little rest",
        gauge=ENERGY_INDEX,
        columns=("ergonomic_load",),
        formulas={
            "per_worker": "{cycle_time}",
            "time": f"1-{show(REST_PER_KCAL)}*{{energy_limit}}",
        },
    )
    return for_every_worker(row)


def _model_times(settings: Settings) -> Iterator[Limit]:
    if settings.drift is None or len(settings.mix) < 2:
        return
    allowed = f"with a drift of {show(settings.drift)} it may have"
    for index, (model, _) in enumerate(settings.mix):
        yield Limit(
            *(f"time:{model}", "drift", f"work for model {model}", settings.time_unit, STATION),
            terms=(Term("times", entry=index),),
            per_worker=settings.cycle_time or ZERO,
            fixed=(settings.drift,),
            complaint="{who} has {used} {unit} of {label}; " + allowed + " {room} {unit}",
            obstacle="no time to pick it from {source} for model " + _verbatim(model),
            gauge=None,
            columns=(f"work:{model}",),
            formulas={"per_worker": "{cycle_time}", "fixed": "{drift}"},
        )


def _floor(settings: Settings) -> Iterator[Limit]:
    yield Limit(
        *("floor", "station_area", "floor", "m²", STATION, (Term("area"),)),
        fixed=settings.station_area,
        per_rack=settings.kit_area * (settings.delivery_period + settings.safety_kits),
        complaint="{who} needs {used} m² of floor; it has {room}",
        obstacle="no floor for {addition}: {amounts} m²",
        columns=("containers", "rack", "floor_limit"),
        formulas={
            "fixed": "{station_area}",
            "per_rack": "{kit_area}*({delivery_period}+{safety_kits})",
        },
    )
    yield Limit(
        *("bins", "supermarket_area", "supermarket", "m²", LINE, (Term("area"),)),
        in_supermarket=True,
        fixed=_up_to(settings.supermarket_area),
        complaint="the bins need {used} m² of supermarket; there are {room}",
        obstacle="no floor for its bin in the supermarket",
        gauge=None,
        formulas={"fixed": "{supermarket_area}"},
    )


def _train(settings: Settings) -> Iterator[Limit]:
    places = Limit(
        *("train_places", "train_capacity", "places on the train", "kits", LINE),
        fixed=_up_to(settings.train_capacity),
        per_rack=Fraction(settings.delivery_period),
        complaint="a tour must carry {used} kits for {racks}, and the train takes {room}",
        obstacle="the train can serve no further rack",
        gauge=None,
        formulas={"fixed": "{train_capacity}", "per_rack": "{delivery_period}"},
    )
    if settings.boxes_by_train:
        places = replace(
            places,
            unit="places",
            terms=(Term("boxes", Fraction(settings.delivery_period)),),
            complaint="a tour must carry {used} kits and boxes, and the train takes {room}",
            obstacle="the train has no room for {addition}",
        )
    yield places
    stops = "{stops}" if settings.boxes_by_train else "{racks}"
    trains, due = settings.trains, None
    if trains != AUTO:
        due = int(trains) * settings.delivery_period * (settings.cycle_time or ZERO)
    each = "the train" if trains == 1 else f"each of the {trains} trains"
    yield Limit(
        *("tour_time", "trains", "tour time", settings.time_unit, LINE),
        fixed=_up_to(due),
        per_stop=settings.stop_time,
        per_tour=settings.travel_time,
        complaint=f"a tour of {stops} takes {{used}} {{unit}}, and {each} is due out every "
        "{room} {unit}",
        obstacle="the train can serve no further rack",
        gauge=None,
        formulas={
            "fixed": "{trains}*{delivery_period}*{cycle_time}",
            "per_stop": "{stop_time}",
            "per_tour": "{travel_time}",
        },
    )


def _scores(settings: Settings) -> Iterator[Limit]:
    for index, (name, points) in enumerate(settings.max_score):
        row = Limit(
            *(f"score:{name}", "max_score", f"{name} score", "points", STATION),
            terms=(Term("scores", entry=index),),
            per_worker=points,
            complaint="{who} has {used} points for " + _verbatim(name) + "; the limit is {room}",
            obstacle="too many points for " + _verbatim(name) + " with {source}: {amounts}",
        )
        yield from for_every_worker(row)


def _lifts(settings: Settings) -> Iterator[Limit]:
    """There is room for no lift over the limit, so each one rules out its feeding."""
    if settings.max_lifting_index:
        most = show(settings.max_lifting_index)
        row = Limit(
            *("heavy_lifts", "max_lifting_index", f"lifts over index {most}", "lifts", STATION),
            terms=(Term("heavy_lifts"),),
            complaint="",
            obstacle="with {source}, a lift would be over index " + most,
            gauge=None,
        )
        yield from for_every_worker(row)


def _verbatim(text: str) -> str:
    """A user's text as part of a template."""
    return text.replace("{", "{{").replace("}", "}}")


def _up_to(room: Fraction | int | None) -> tuple[Fraction, ...]:
    return () if room is None else (Fraction(room),)


TABLE = [_time, _ergonomic_load, _model_times, _floor, _train, _scores, _lifts]

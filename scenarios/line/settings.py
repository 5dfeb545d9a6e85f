"""Every setting, once: its default, its reader and its help. Flags and files are built on this."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.line import setting_values as read
from scenarios.line.ergonomics import STANDARD_LIMIT
from scenarios.line.pace import cancelled_by
from scenarios.line.scores import column_name
from scenarios.numbers import ZERO, convert, rounded_down

LINE, SEARCH, SIMULATION = "line", "search", "simulation"
MOST_PARALLEL, MOST_REPLICATIONS = 100, 100_000
_RIVALS = (
    ("cycle_time", "workers"),
    ("cycle_time", "target_efficiency"),
    ("workers", "target_efficiency"),
)
WHOLE_SCENARIO = (
    *("time_unit", "method", "rebalance", "min_output", "service_level"),
    *("time_limit", "threads", "seed", "repeatable", "trials"),
)


def _setting(default: Any, reader: read.Reader, group: str, text: str) -> Any:
    return field(default=default, metadata={"read": reader, "group": group, "help": text})


@dataclass(frozen=True)
class Settings:
    """The settings of one line. Times are in `time_unit`; None is unlimited or not given."""

    cycle_time: Fraction | None = _setting(
        None, read.positive(read.duration), LINE, "In the table's unit, or with its own (45s)."
    )
    demand: Fraction | None = _setting(
        None, read.positive(read.amount), LINE, "Pieces per shift. Alone, it sets the cycle time."
    )
    target_efficiency: Fraction | None = _setting(
        None, read.positive(read.share), LINE, "The cycle time as a share of the takt, as in 85%."
    )
    shift: Fraction | None = _setting(
        None, read.positive(read.shift), LINE, "Working time of a shift. Default: 8h."
    )
    time_unit: str = _setting(
        "min", read.time_unit, LINE, "s, min, h or tmu. Default: what the table says, else min."
    )
    order: str = _setting(
        "stated",
        read.one_of("stated", "rows"),
        LINE,
        "stated (default), or rows: each task also follows the one above it.",
    )
    rating: Fraction | None = _setting(
        None, read.rating, LINE, "The pace of the timed worker, as in 110%. It multiplies times."
    )
    allowance: Fraction | None = _setting(
        None, read.allowance, LINE, "Added to times for rest and delays, as in 15%."
    )
    station_names: tuple[str, ...] = _setting(
        (), read.station_names, LINE, "The stations in line order, as in Door,Trim,Test."
    )
    station_area: tuple[Fraction, ...] = _setting(
        (), read.areas, LINE, "m² per station: a list whose last value repeats, or WP10=4, 6."
    )
    supermarket_area: Fraction | None = _setting(
        None, read.or_unlimited(read.amount), LINE, "m² of each line's supermarket."
    )
    kit_area: Fraction = _setting(
        Fraction("0.24"), read.amount, LINE, "m² of one kit in the rack. Default: 0.24."
    )
    delivery_period: int = _setting(
        5, read.whole(1, 10_000), LINE, "Cycles between two kit deliveries. Default: 5."
    )
    safety_kits: int = _setting(
        0, read.whole(0, 10_000), LINE, "Spare kits in each rack. Default: 0."
    )
    estimate_picks: bool = _setting(
        False, read.switch, LINE, "Estimate blank pick times and areas from the packaging."
    )
    default_packaging: str = _setting(
        "", read.word, LINE, "For parts whose packaging is blank or unknown: pallet, box or bulk."
    )
    max_kit_weight: Fraction | None = _setting(
        None, read.or_unlimited(read.amount), LINE, "kg. A heavier piece never comes in a kit."
    )
    max_stations: int | None = _setting(
        None, read.or_unlimited(read.whole(1)), LINE, "The highest station number."
    )
    max_supermarket_operators: int | None = _setting(
        None, read.or_unlimited(read.whole(0)), LINE, "The most operators in each supermarket."
    )
    energy_limit: Fraction = _setting(
        STANDARD_LIMIT, read.energy_rate, LINE, "kcal/min that need no rest. Default: 4.2927."
    )
    estimate_energy: bool = _setting(
        False, read.switch, LINE, "Estimate missing energies from times and weights."
    )
    body_weight: Fraction = _setting(
        Fraction(75), read.between(30, 250), LINE, "kg, for energy estimates. Default: 75."
    )
    sex: str = _setting(
        "male", read.one_of("male", "female"), LINE, "male or female, for energy estimates."
    )
    max_score: tuple[tuple[str, Fraction], ...] = _setting(
        (), read.score_limits, LINE, "Points per worker and piece, as in back=25,arms=30."
    )
    lifting: bool = _setting(
        False, read.switch, LINE, "Rate each lift of 3 kg or more by the NIOSH lifting index."
    )
    max_lifting_index: Fraction | None = _setting(
        None,
        read.or_unlimited(read.positive(read.amount)),
        LINE,
        "Forbid each feeding with a lift above this index.",
    )
    niosh_units: str = _setting(
        "metric",
        read.one_of("metric", "us"),
        LINE,
        "The lifting equation's constants: metric (default), or us for inches and pounds.",
    )
    max_parallel: int | None = _setting(
        None, read.whole(1, MOST_PARALLEL), LINE, "The most workers at one station. Default: 1."
    )
    sides: tuple[str, ...] = _setting(
        (), read.sides, LINE, "The places around one workpiece, as in left,right."
    )
    max_positions: int | None = _setting(
        None, read.or_unlimited(read.whole(1)), LINE, "The most positions of a line with sides."
    )
    absent: tuple[str, ...] = _setting(
        (), read.people, LINE, "The people of the crew who are not there, as in Ann,Ben."
    )
    max_machines: int | None = _setting(
        None, read.or_unlimited(read.whole(1)), LINE, "The most kinds of machine at one station."
    )
    mix: tuple[tuple[str, Fraction], ...] = _setting(
        (), read.mix, LINE, "The models and their shares, as in A=3,B=1."
    )
    drift: Fraction | None = _setting(
        ZERO,
        read.or_unlimited(read.duration),
        LINE,
        "How long a worker can follow a workpiece past the station's end. Default: 0.",
    )
    travel_time: Fraction = _setting(
        ZERO, read.duration, LINE, "The train's driving time per tour, out and back."
    )
    stop_time: Fraction = _setting(
        ZERO, read.duration, LINE, "The train's time at each station that it serves."
    )
    train_capacity: int | None = _setting(
        None, read.or_unlimited(read.whole(1)), LINE, "The most kits and boxes on one tour."
    )
    trains: int | str = _setting(
        1,
        read.whole_or_auto(1000),
        LINE,
        "Trains that leave in turn, or auto for as many as needed. Default: 1.",
    )
    boxes_by_train: bool = _setting(
        False, read.switch, LINE, "The train also brings the direct parts that come in boxes."
    )
    safety_boxes: int = _setting(
        0, read.whole(0, 10_000), LINE, "Spare boxes of each part at its station. Default: 0."
    )
    refill_time: Fraction | None = _setting(
        None, read.duration, LINE, "The forklift's time to refill one container."
    )
    worker_cost: Fraction | None = _setting(None, read.amount, LINE, "Per worker and hour.")
    train_cost: Fraction | None = _setting(
        None, read.amount, LINE, "Per busy hour of a train or the forklift, with its driver."
    )
    floor_cost: Fraction | None = _setting(None, read.amount, LINE, "Per m² and year.")
    hours_per_year: Fraction = _setting(
        Fraction(2000), read.between(1, 8784), LINE, "Working hours, for costs. Default: 2000."
    )
    method: str = _setting(
        "integrated",
        read.one_of("integrated", "hierarchical"),
        SEARCH,
        "integrated (default), or hierarchical: balance first, kit afterwards.",
    )
    objective: str = _setting(
        "total-load",
        read.one_of(
            "total-load", "peak-energy", "peak-score", "smooth", "cost", "total-cost", "output"
        ),
        SEARCH,
        "After the fewest workers: total-load (default), peak-energy, peak-score, "
        "smooth, cost or output. Or total-cost, which comes before them.",
    )
    workers: int | None = _setting(
        None, read.whole(1), SEARCH, "Find the shortest cycle time for this crew."
    )
    rebalance: bool = _setting(
        False, read.switch, SEARCH, "Move as few tasks as possible from today's plan."
    )
    keep_stations: bool = _setting(
        False, read.switch, SEARCH, "Rebalance within today's stations, and insert none."
    )
    max_moves: int | None = _setting(
        None, read.or_unlimited(read.whole(0)), SEARCH, "The most tasks to move on each line."
    )
    max_workers: int | None = _setting(
        None,
        read.or_unlimited(read.whole(1)),
        SEARCH,
        "Rebalance with the fewest changes, to any crew up to this size.",
    )
    time_limit: Fraction | None = _setting(
        None,
        read.positive(read.seconds),
        SEARCH,
        "Seconds of planning. Default: 30, or less once the search has stalled.",
    )
    threads: int | None = _setting(None, read.whole(1, 1024), SEARCH, "Cores. Default: all.")
    seed: int = _setting(0, read.whole(0), SEARCH, "Seed of all random numbers. Default: 0.")
    repeatable: bool = _setting(
        False, read.switch, SEARCH, "Count work, not seconds: the same plan on every run."
    )
    trials: bool = _setting(True, read.switch, SEARCH, "Try advice before showing it. Default: on.")
    cv: Fraction = _setting(
        ZERO,
        read.between(0, 5),
        SIMULATION,
        "Spread of a time without time_sd, as a share of its mean.",
    )
    breakdowns: bool = _setting(
        False, read.switch, SIMULATION, "Let tasks fail, by the columns mtbf and mttr."
    )
    mttr: Fraction | None = _setting(
        None, read.duration, SIMULATION, "Mean time to repair, as in 5min."
    )
    mtbf: Fraction | None = _setting(
        None,
        read.positive(read.duration),
        SIMULATION,
        "Mean working time between a station's failures, as in 4h. It needs mttr.",
    )
    kit_error_time: Fraction | None = _setting(
        None, read.duration, SIMULATION, "The time that a station loses to a kit error."
    )
    kit_error_rate: Fraction = _setting(
        ZERO, read.share, SIMULATION, "The chance that a kitted part is missing or wrong."
    )
    train_cv: Fraction = _setting(
        ZERO, read.between(0, 5), SIMULATION, "Spread of each drive and stop of the train."
    )
    on_overrun: str = _setting(
        "stop",
        read.one_of("stop", "offline"),
        SIMULATION,
        "stop the line (default), or finish offline.",
    )
    buffer: int | None = _setting(
        None, read.whole(0, 10_000), SIMULATION, "Places between two stations of an unpaced line."
    )
    cycles: int | None = _setting(
        None, read.whole(1, 10**7), SIMULATION, "Cycles to simulate. Default: one shift."
    )
    replications: int | str | None = _setting(
        None,
        read.whole_or_auto(MOST_REPLICATIONS),
        SIMULATION,
        "Runs to average, or auto. Default: 10 if times vary, else 1.",
    )
    min_output: Fraction | None = _setting(
        None, read.between(0.01, 1), SIMULATION, "Plan for this share of the nominal output."
    )
    service_level: Fraction | None = _setting(
        None,
        read.positive(read.share),
        SIMULATION,
        "Plan to make the demand in this share of shifts, as in 95%.",
    )
    max_buffer: int | None = _setting(
        None, read.whole(0, 10_000), SIMULATION, "The largest buffer that service_level may add."
    )

    @property
    def rebalances(self) -> bool:
        limited = self.max_moves is not None or self.max_workers is not None
        return self.rebalance or self.keep_stations or limited

    @property
    def score_names(self) -> tuple[str, ...]:
        """As their columns spell them."""
        return tuple(column_name(name) for name, _ in self.max_score)

    @property
    def has_costs(self) -> bool:
        return (self.worker_cost, self.train_cost, self.floor_cost) != (None, None, None)

    @property
    def seconds_to_plan(self) -> float:
        return float(self.time_limit or 30)

    @property
    def shift_time(self) -> Fraction:
        return self.shift or convert(Fraction(8), "h", self.time_unit)

    @property
    def cycle_for_demand(self) -> Fraction | None:
        """The takt, times the target efficiency."""
        if self.demand is None:
            return None
        return rounded_down(self.shift_time / self.demand * (self.target_efficiency or 1))

    @property
    def paced_by_demand(self) -> bool:
        """Whether the line runs at the pace of the demand. If not, a demand is the target alone."""
        return self.demand is not None and self.cycle_time == self.cycle_for_demand


SETTINGS = {setting.name: setting for setting in fields(Settings)}


@dataclass(frozen=True)
class Layer:
    """Settings from one source, as typed. `place` names each one's origin for messages."""

    values: Mapping[str, Any]
    place: Mapping[str, str] = field(default_factory=dict)
    line: str | None = None  # None is every line


def resolve(layers: Iterable[Layer], unit: str) -> Settings:
    """The settings that result when each layer overrides those before it.

    >>> resolve([Layer({"cycle_time": 1}), Layer({"cycle_time": "45s"})], "min").cycle_time
    Fraction(3, 4)
    """
    values: dict[str, Any] = {}
    faults = []
    for layer in layers:
        for first, second in _RIVALS:
            if first in layer.values and second in layer.values:
                faults.append(f"{layer.place.get(second, '')}give {first} or {second}, not both.")
        values.update(dict.fromkeys(cancelled_by(layer.values)))
        if "mtbf" in layer.values or "mttr" in layer.values:
            values["breakdowns"] = True
        for name, value in layer.values.items():
            try:
                values[name] = _read(name, value, unit, layer)
            except ValueError as error:
                faults.append(f"{layer.place.get(name, '')}{error}")
    if faults:
        raise InputError(*faults)
    if values.get("max_lifting_index"):
        values["lifting"] = True
    return _paced_by_demand(Settings(**{**values, "time_unit": unit}))


def _read(name: str, value: object, unit: str, layer: Layer) -> Any:
    if name not in SETTINGS:
        raise ValueError(f"there is no setting '{name}'.{suggestion(name, SETTINGS)}")
    if layer.line is not None and name in WHOLE_SCENARIO:
        raise ValueError(f"{name} holds for the whole scenario, and cannot be set for one line.")
    try:
        return SETTINGS[name].metadata["read"](value, unit)
    except ValueError as error:
        stop = "" if str(error).endswith((".", "?")) else "."
        raise ValueError(f"{name}: {error}{stop}") from None


def _paced_by_demand(settings: Settings) -> Settings:
    if settings.demand is None or settings.cycle_time or settings.workers:
        return settings
    if not settings.cycle_for_demand:
        raise InputError("demand: it leaves no time for a cycle.")
    return replace(settings, cycle_time=settings.cycle_for_demand)

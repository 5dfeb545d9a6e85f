"""A study's row: the settings of one point, its figures, and why it fails, if it does."""

from dataclasses import dataclass, field
from enum import StrEnum
from math import inf
from typing import Any, Literal

from reports.formats import labels_of, shown_as
from reports.results.indicators import INDICATORS, Indicators


class Failure(StrEnum):
    """Why a point does not work. The values are what tables and charts say."""

    NO_PLAN = "no plan fits"
    TIME = "out of time"
    TRAIN = "train fails"
    TRAIN_TOO_SMALL = "train too small"
    TOO_FEW_TRAINS = "too few trains"
    FLOOR = "too little floor"
    RULES = "breaks a rule"
    OUTPUT = "output missed"
    ERROR = "error"

    @property
    def kind(self) -> str:
        """What the column `failure` holds."""
        return "train" if self in TRAIN_FAILURES else self.name.lower().replace("_", " ")


TRAIN_FAILURES = (Failure.TRAIN, Failure.TRAIN_TOO_SMALL, Failure.TOO_FEW_TRAINS)
UNSETTLED = (Failure.TIME, Failure.ERROR)  # another try may end otherwise
Status = Literal["optimal", "feasible", "given", "infeasible", "no plan in time", "failed"]


@dataclass(frozen=True, kw_only=True)
class Row:
    """What is known of any point. One that has a plan is a `PlannedRow`."""

    method: str
    status: Status
    train_serves: bool | None = None
    failure: Failure | None = None
    note: str = ""  # the failure in a sentence
    settings: dict[str, str | float] = field(default_factory=dict)  # those that are varied

    @property
    def period(self) -> int:
        return int(self.settings["delivery_period"])

    def cells(self) -> dict[str, Any]:
        """By column, as exported. A varied setting replaces the figure of the same name."""
        cells = {name: getattr(self, name, None) for name in (*_COLUMNS, *VERDICT)}
        cells["failure"] = self.failure.kind if self.failure else ""
        return self.settings | cells | self.settings


@dataclass(frozen=True, kw_only=True)
class PlannedRow(Row, Indicators):
    lower_bound: int | None  # None for a given plan
    all_proven: bool
    cycle_time: float
    output_low: float | None  # the 95% interval of output_per_hour
    output_high: float | None
    trains_needed: int
    kits_per_tour: int = shown_as("Capacity needed", "kits per tour")
    rack_floor: float = shown_as("Floor of the racks", "m²")
    floor_fits: bool
    safety_kits: int | None = shown_as("Safety kits", "kits per rack")  # None if none are enough
    overload: float | None = shown_as("Overload of the sequence", "time")
    work_in_progress: float | None = shown_as("Work in progress", "workpieces")
    throughput_time: float | None = shown_as("Throughput time", "time")
    line_outputs: dict[str, float]  # pieces per hour, where there are several lines
    # Where the train may bring boxes. Its places are for kits and boxes together.
    places_per_tour: int | None = shown_as("Capacity needed", "kits and boxes", default=None)
    box_floor: float | None = shown_as("Floor of the boxes", "m²", default=None)
    # Per piece, at this row's output, where the total cost came first
    cost_bound: float | None = None

    def cells(self) -> dict[str, Any]:
        cells = super().cells() | self.to_dict()
        cells |= {name: x for name in _OPTIONAL if (x := getattr(self, name)) is not None}
        cells |= {f"output_per_hour:{line}": x for line, x in self.line_outputs.items()}
        return cells | self.settings


def by_cost(row: PlannedRow) -> float:
    """The cost per piece, as a key to sort by. A row without any output comes last."""
    return inf if row.cost_per_piece is None else row.cost_per_piece


ROW_LABELS = labels_of(PlannedRow)
VERDICT = ("train_serves", "failure", "note")
_OPTIONAL = (
    "overload",
    "work_in_progress",
    "throughput_time",
    "places_per_tour",
    "box_floor",
    "cost_bound",
)
_COLUMNS = (
    *("method", "status", "workers", "lower_bound", "all_proven", "cycle_time", *INDICATORS),
    *("output_low", "output_high", "trains_needed", "kits_per_tour", "rack_floor", "floor_fits"),
    "safety_kits",
)

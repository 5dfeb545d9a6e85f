"""Fills blank energy columns from times and weights, for a stated worker and stated motions."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from typing import Any, TypeVar

from scenarios.energy.garg import POSTURES, WORK, Body
from scenarios.errors import InputError, suggestion
from scenarios.line import setting_values as read
from scenarios.line.lines import Line
from scenarios.line.parts import PartColumns
from scenarios.line.tasks import Task

Row = TypeVar("Row", bound=PartColumns)

CAUTION = (
    "Energies are estimated with the equations of Garg, Chaffin and Herrin (1978), "
    "which miss awkward postures and rare heavy lifts."
)


@dataclass(frozen=True)
class Motion:
    """What a worker does during one activity. Lengths are in m, the speed in m/s."""

    posture: str = "standing"
    work: str = "none"  # hand or arm work in the time that is not spent walking
    walk: float = 0.0  # in each direction: out with empty hands, back with the part
    speed: float = 1.0
    lift_from: float = 0.9
    lift_to: float = 0.9
    reach: float = 0.0
    turns: float = 0.0

    def energy(self, body: Body, minutes: float, load: float) -> float:
        """The kcal of the activity. A walk that does not fit the time is cut short."""
        one_leg = min(self.walk / self.speed / 60, minutes / 2)
        lifts = self.lift_to > self.lift_from
        return (
            body.posture(self.posture, minutes)
            + WORK[self.work] * (minutes - 2 * one_leg)
            + body.walk(self.speed, one_leg)
            + body.carry(load, self.speed, one_leg)
            + (body.lift(load, self.lift_from, self.lift_to) if lifts else 0)
            + body.reach(load, self.reach)
            + self.turns * body.turn(load)
        )


@dataclass(frozen=True)
class Motions:
    """The four activities. The defaults were chosen with the pump's figures in view."""

    assembly: Motion = Motion(work="light-hand", reach=0.4, turns=1)
    container: Motion = Motion(work="light-two-arm", walk=2.0, lift_from=0.3, reach=0.5, turns=1)
    kit: Motion = Motion(work="light-two-arm", reach=0.4, turns=0.5)
    supermarket: Motion = Motion(work="light-hand", walk=0.5, reach=0.4)

    @classmethod
    def edited(cls, tables: Mapping[str, Any], place: str) -> "Motions":
        """The defaults with the changes of a scenario file's [motions.NAME] tables."""
        motions = cls()
        activities = [activity.name for activity in fields(cls)]
        for activity, changes in tables.items():
            if activity not in activities or not isinstance(changes, dict):
                hint = suggestion(activity, activities)
                raise InputError(f"{place}[motions.NAME] is for {', '.join(activities)}.{hint}")
            values = {key: motion_value(key, value, place) for key, value in changes.items()}
            motions = replace(motions, **{activity: replace(getattr(motions, activity), **values)})
        return motions


def motion_value(key: str, value: object, place: str) -> Any:
    keys = [part.name for part in fields(Motion)]
    if key not in keys:
        raise InputError(f"{place}a motion has no '{key}'.{suggestion(key, keys)}")
    try:
        if key in ("posture", "work"):
            return read.one_of(*(POSTURES if key == "posture" else WORK))(value, "")
        limits = {"speed": (0.1, 3), "walk": (0, 1000), "turns": (0, 100)}.get(key, (0, 3))
        return float(read.between(*limits)(value, ""))
    except ValueError as error:
        raise InputError(f"{place}motion {key}: {error}") from None


def estimate_energy(
    line: Line, motions: Motions, by_packaging: Mapping[str, Motion] | None = None
) -> Line:
    """The line with its blank energies estimated, per piece and per model. Measured values stay.

    `by_packaging` has the motions of a container pick, for the parts that are packed as its keys.
    """
    body = Body(float(line.settings.body_weight), line.settings.sex == "male")
    picks = {
        "container_pick_": motions.container,
        "kit_pick_": motions.kit,
        "supermarket_": motions.supermarket,
    }

    def kcal(row: PartColumns, prefix: str, motion: Motion, model: str) -> Fraction | None:
        time = row.value(prefix + "time", model)
        if not time or row.value(prefix + "energy", model) is not None:
            return None
        # A task's own time and energy are averages, but its motions happen when it is done.
        often = row.frequency if isinstance(row, Task) and not prefix else 1
        minutes, weight = float(time / often * line.minutes_per_unit), row.value("weight", model)
        energy = motion.energy(body, minutes, float(weight or 0)) * often
        return Fraction(round(energy * 1000), 1000)

    def filled(row: Row, activities: Mapping[str, Motion]) -> Row:
        common: dict[str, Any] = {}
        by_model = []
        if by_packaging and row.packed_as:
            activities = {**activities, "container_pick_": by_packaging[row.packed_as]}
        for prefix, motion in activities.items():
            differs = row.differs_by_model(prefix + "time") or row.differs_by_model("weight")
            for model in line.shares if differs and line.shares else [""]:
                if (estimate := kcal(row, prefix, motion, model)) is None:
                    continue
                if model:
                    by_model.append((prefix + "energy", model, estimate))
                else:
                    common[prefix + "energy"] = estimate
        names = (*row.estimated, *common, *(f"{column}:{model}" for column, model, _ in by_model))
        return replace(row, estimated=names, by_model=(*row.by_model, *by_model), **common)

    def with_parts(task: Task) -> Task:
        task = filled(task, {"": motions.assembly, **picks})
        return replace(task, listed_parts=tuple(filled(part, picks) for part in task.listed_parts))

    return replace(line, tasks=tuple(map(with_parts, line.tasks)))

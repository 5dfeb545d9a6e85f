"""Gives each heavy part its lifts, from the motions of its picks and its own columns."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from scenarios.energy.estimates import Motion, Motions
from scenarios.line.columns import GEOMETRY_COLUMNS
from scenarios.line.lifts import FROM_CONTAINER, FROM_KIT, INTO_KIT, LIGHTEST, Lift
from scenarios.line.lines import Line
from scenarios.line.niosh import METRIC, US
from scenarios.line.parts import PartColumns
from scenarios.line.tasks import Task


def with_lifts(line: Line, motions: Motions, by_packaging: Mapping[str, Motion]) -> Line:
    """`by_packaging` has the motions of a container pick, by what a part is packed as."""

    constants = US if line.settings.niosh_units == "us" else METRIC

    def lift(pick: str, load: Fraction, motion: Motion) -> Lift:
        lengths = motion.reach, motion.lift_from, motion.lift_to
        reach, lift_from, lift_to = (Fraction(str(length)) for length in lengths)
        return Lift(pick, load, reach, lift_from, lift_to, constants=constants)

    def lifts(row: PartColumns, task: Task) -> tuple[Lift, ...]:
        load, own = row.largest("weight") or Fraction(0), _stated(task) | _stated(row)
        if load < LIGHTEST or own.pop("lifting_aid", False):
            return ()
        direct = replace(lift(FROM_CONTAINER, load, by_packaging[row.packed_as]), **own)
        return (
            direct,
            lift(FROM_KIT, load, motions.kit),
            lift(INTO_KIT, load, motions.supermarket),
        )

    def with_parts(task: Task) -> Task:
        parts = tuple(replace(part, lifts=lifts(part, task)) for part in task.listed_parts)
        return replace(task, lifts=lifts(task, task), listed_parts=parts)

    return replace(line, tasks=tuple(map(with_parts, line.tasks)))


def _stated(row: PartColumns) -> dict[str, Any]:
    cells = {name: getattr(row, name) for name in (*GEOMETRY_COLUMNS, "grip", "lifting_aid")}
    return {name: cell for name, cell in cells.items() if cell not in (None, "")}

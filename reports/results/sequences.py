"""A build sequence as data: its units, and the workers' movements."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import pandas as pd

from reports.results.findings import LineFindings
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO
from scenarios.plan.sequences import Conveyor


def sequence_document(lines: Sequence[LineFindings]) -> dict[str, Any]:
    ordered = [found.sequence for found in lines if found.sequence]
    overload, bound = sum(own.overload for own in ordered), sum(own.lower_bound for own in ordered)
    return {
        "status": "optimal" if overload == bound else "feasible",
        "overload": float(overload),
        "lower_bound": float(bound),
        "time_unit": lines[0].line.unit,
        "lines": [own.to_dict() for own in ordered],
    }


def movement_frame(found: LineFindings) -> pd.DataFrame:
    """A row per unit and station. `start` and `end` count from the unit's arrival there, and
    `length` is the station's."""
    assert found.sequence
    conveyor, models = Conveyor.of(found.line, found.plan), found.sequence.models
    cycle, scale = conveyor.cycle, conveyor.scale
    rows = [
        (
            *(unit + 1, models[unit], section.number, unit % section.workers + 1),
            *((time - (unit + section.entry) * cycle) / scale for time in (start, end)),
            *(overload / scale, section.workers * cycle / scale),
        )
        for unit, section, start, end, overload in conveyor.visits(models)
    ]
    columns = ["unit", "model", "station", "worker", "start", "end", "overload", "length"]
    return pd.DataFrame(rows, columns=columns)


def overloaded_stations(found: LineFindings) -> list[int]:
    """The stations with overload, worst first."""
    assert found.sequence
    cuts: Counter[int] = Counter()
    for _, section, *_, cut in Conveyor.of(found.line, found.plan).visits(found.sequence.models):
        cuts[section.number] += cut
    return [number for number, cut in cuts.most_common() if cut]


def drift_needed(found: LineFindings) -> Fraction:
    """The least drift with which one pass of this order has no overload."""
    assert found.sequence
    free = replace(Conveyor.of(found.line, found.plan), drift=None)
    late = (
        end - (unit + section.entry + section.workers) * free.cycle
        for unit, section, _, end, _ in free.visits(found.sequence.models)
    )
    return Fraction(max(0, *late), free.scale)


def drift_for(line: Line, task: Task) -> Fraction:
    """The least drift with which the task fits a station for every model, however it is fed."""
    own = line.quickest[task.id]
    longest = min(max(own.alone(feeding).times, default=ZERO) for feeding in (DIRECT, KIT))
    return max(ZERO, longest - line.most_workers(task) * line.cycle_time)


def sequence_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per unit, with its overload at all stations together."""
    rows = []
    for found in lines:
        if found.sequence:
            conveyor, models = Conveyor.of(found.line, found.plan), found.sequence.models
            cuts = [0] * len(models)
            for unit, *_, overload in conveyor.visits(models):
                cuts[unit] += overload
            rows += [
                (found.line.name, unit, model, cut / conveyor.scale)
                for unit, (model, cut) in enumerate(zip(models, cuts), 1)
            ]
    return pd.DataFrame(rows, columns=["line", "unit", "model", "overload"])

"""How often a task's equipment fails, and how long it takes to repair."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.numbers import show
from scenarios.words import named

MOST_FAILURES = 100  # on average, while a task is done once


class Reliability(NamedTuple):
    mtbf: Fraction | None = None  # None never fails
    mttr: Fraction | None = None


def reliability(line: Line, task: Task, model: str = "") -> Reliability:
    """The task's own values, else the line's."""
    settings = line.settings
    if not settings.breakdowns:
        return Reliability()
    mtbf, mttr = task.value("mtbf", model), task.value("mttr", model)
    return Reliability(
        settings.mtbf if mtbf is None else mtbf, settings.mttr if mttr is None else mttr
    )


def failure_faults(line: Line) -> Iterator[str]:
    """What is missing or impossible among the settings and columns for failures."""
    settings = line.settings
    if settings.kit_error_rate and settings.kit_error_time is None:
        yield "kit_error_rate: it needs kit_error_time, the time lost to each error. Give that too."
    if not settings.breakdowns:
        return
    unrepaired, hopeless = [], []
    for task in line.tasks:
        own = [reliability(line, task, model) for model in line.shares or [""]]
        if any(mtbf is not None and mttr is None for mtbf, mttr in own):
            unrepaired.append(task.id)
        least = (task.largest("time") or 0) / MOST_FAILURES
        if any(mtbf is not None and mtbf <= least for mtbf, _ in own):
            hopeless.append(task.id)
    if unrepaired:
        whose = f" for {named('task', unrepaired)}" if len(unrepaired) < len(line.tasks) else ""
        yield f"mtbf: it needs mttr, the mean time to repair. Give that too{whose}."
    if hopeless:
        yield (
            f"mtbf: it is so short that {named('task', hopeless)} would fail "
            f"{show(MOST_FAILURES)} times or more on each workpiece. Give its unit, as in 4h, "
            "and leave the cell of a task that never fails blank."
        )

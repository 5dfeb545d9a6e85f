"""A task's way from stopwatch readings to its standard time."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import isqrt
from typing import NamedTuple

from scenarios.line.tasks import Task
from scenarios.numbers import STEPS_PER_UNIT, ZERO, at_resolution, show

ONE = Fraction(1)


class Derivation(NamedTuple):
    """standard = observed × rating × (1 + allowance) × frequency"""

    readings: tuple[Fraction, ...]
    observed: Fraction  # their mean, or the table's own time
    rating: Fraction
    allowance: Fraction
    frequency: Fraction
    standard: Fraction

    def text(self, unit: str) -> str:
        """
        >>> task = Task("a", Fraction(10), readings=(Fraction(9), Fraction(11)))
        >>> derivation(with_factors(task, Fraction("1.1"), Fraction("0.15"))).text("s")
        '10 s (mean of 2 readings) × 110% rating × (1 + 15% allowance) = 12.65 s'
        """
        count = len(self.readings)
        steps = [f"{show(self.observed)} {unit}"]
        if count:
            steps[0] += f" (mean of {count} readings)" if count > 1 else " (1 reading)"
        if self.rating != 1:
            steps.append(f"{percent(self.rating)} rating")
        if self.allowance:
            steps.append(f"(1 + {percent(self.allowance)} allowance)")
        if self.frequency != 1:
            steps.append(f"{show(self.frequency)} per piece")
        return f"{' × '.join(steps)} = {show(self.standard)} {unit}"


def percent(share: Fraction) -> str:
    return f"{show(100 * share, 2)}%"


def derivation(task: Task) -> Derivation | None:
    """How the task's time came about. None if it was given as a standard time."""
    rating, allowance = task.rating or ONE, task.allowance or ZERO
    if not task.readings and (rating, allowance, task.frequency) == (1, 0, 1):
        return None
    standard = task.time or task.largest("time") or ZERO
    observed = mean(task.readings) if task.readings else standard / factor(task)
    return Derivation(task.readings, observed, rating, allowance, task.frequency, standard)


def factor(task: Task) -> Fraction:
    """The standard time divided by the observed time."""
    return (task.rating or ONE) * (1 + (task.allowance or ZERO)) * task.frequency


def mean(readings: Sequence[Fraction]) -> Fraction:
    return sum(readings, ZERO) / len(readings)


def deviation(readings: Sequence[Fraction]) -> Fraction | None:
    """The sample standard deviation, rounded down to the resolution. One reading has none."""
    if len(readings) < 2:
        return None
    middle = mean(readings)
    variance = sum((reading - middle) ** 2 for reading in readings) / (len(readings) - 1)
    return Fraction(isqrt(int(variance * STEPS_PER_UNIT**2)), STEPS_PER_UNIT)


def with_factors(task: Task, rating: Fraction | None, allowance: Fraction | None) -> Task:
    """Applies the rating and the allowance of the settings, where the task has none of its own."""
    if task.rating is None and rating is not None:
        task = replace(scaled(task, rating), rating=rating)
    if task.allowance is None and allowance is not None:
        task = replace(scaled(task, 1 + allowance), allowance=allowance)
    return task


def with_standard_time(task: Task, time: Fraction) -> Task:
    """The task with a time that is final: it has no readings, and no setting scales it."""
    return replace(task, time=time, readings=(), rating=ONE, allowance=ZERO)


def scaled(task: Task, by: Fraction, columns: Sequence[str] = ("time", "time_sd")) -> Task:
    """Multiplies these columns, also each model's own."""
    if by == 1:
        return task
    common = {c: at_resolution(x * by) for c in columns if (x := getattr(task, c)) is not None}
    own = ((c, m, at_resolution(x * by) if c in columns else x) for c, m, x in task.by_model)
    return replace(task, by_model=tuple(own), **common)  # type: ignore[arg-type]

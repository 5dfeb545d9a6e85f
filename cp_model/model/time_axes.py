"""When each task starts and ends within the cycle, on a line with sides."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from cp_model.problem.problem import DIRECT, KIT, Array, Problem


class TimeAxis(NamedTuple):
    """One model's times, per task."""

    start: list[IntVar]
    duration: list[IntVar | int]
    end: list[IntVar]
    deadline: int


def time_axes(model: CpModel, problem: Problem, kitted: Sequence[IntVar]) -> list[TimeAxis]:
    """An axis for each model that has a deadline.

    If there are several, a first one counts turns: each task takes 1 there. That fixes the order
    even among tasks that take a model no time, so that no colleagues wait for each other.
    """
    deadlines = problem.sides.deadlines if problem.sides else {}
    axes = [
        _axis(model, _durations(model, problem, problem.amounts[quantity], kitted), deadline)
        for quantity, deadline in deadlines.items()
    ]
    return [_axis(model, [1] * problem.size, problem.size), *axes] if axes[1:] else axes


def turns(axes: Sequence[TimeAxis], size: int, value: Callable[[IntVar], int]) -> Array:
    """Each task's turn in a solution. Without a deadline, the working order will do."""
    if not axes:
        return np.arange(size)
    starts, ends = ([value(each) for each in times] for times in (axes[0].start, axes[0].end))
    return np.argsort(np.lexsort((ends, starts)))


def _axis(model: CpModel, durations: list[IntVar | int], deadline: int) -> TimeAxis:
    start, end = ([model.new_int_var(0, deadline, "") for _ in durations] for _ in range(2))
    for own_start, duration, own_end in zip(start, durations, end):
        model.add(own_end == own_start + duration)
    return TimeAxis(start, durations, end, deadline)


def _durations(
    model: CpModel, problem: Problem, times: Array, kitted: Sequence[IntVar]
) -> list[IntVar | int]:
    least = problem.per_task(problem.least(times)).tolist()
    most = problem.per_task(times[:, [DIRECT, KIT]].max(axis=1)).tolist()
    durations: list[IntVar | int] = list(least)
    for task, items in enumerate(problem.items_of):
        if most[task] > least[task]:
            durations[task] = duration = model.new_int_var(least[task], most[task], "")
            changes = (times[items, KIT] - times[items, DIRECT]).tolist()
            by_kits = LinearExpr.weighted_sum([kitted[item] for item in items], changes)
            model.add(duration == int(times[items, DIRECT].sum()) + by_kits)
    return durations

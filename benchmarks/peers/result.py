"""What all peers take in and give back."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

from cp_model.problem.problem import Problem
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan, arrange


class Result(NamedTuple):
    plan: LinePlan | None
    bound: int


def plan_of(
    line: Line,
    problem: Problem,
    station: Mapping[int, int],
    kitted: Collection[int] = (),
    operator: Mapping[int, int] | None = None,
) -> LinePlan:
    """A plan from each task's station, the kitted tasks, and each station's operator."""
    served = defaultdict(list)
    for number in {station[task] for task in kitted}:
        served[(operator or {})[number]].append(number)
    station_of = {problem.ids[task]: station[task] for task in range(problem.size)}
    return arrange(line, station_of, {(problem.ids[task], "") for task in kitted}, served.values())

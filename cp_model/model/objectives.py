"""What a plan is judged by. Each objective is minimised, and is known in three forms."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from ortools.sat.python.cp_model import LinearExpr

from cp_model.model.rules import moved_tasks
from cp_model.model.variables import AMOUNTS, Variables
from cp_model.problem.problem import Array, Problem, totals
from cp_model.problem.solution import Solution
from scenarios.line.lines import Line
from scenarios.line.settings import Settings


@dataclass(frozen=True)
class Objective:
    """Its value in a plan, its expression in the model, and a bound for a given crew."""

    name: str
    measure: Callable[[Problem, Solution], int]
    express: Callable[[Variables], LinearExpr]
    bound: Callable[[Problem, int], int] = lambda problem, workers: 0
    step: Callable[[Problem, Line], Fraction] = lambda problem, line: Fraction(1)
    extreme_of: str = ""  # the amount whose highest or lowest value it is; empty for a sum


def _by_worker(problem: Problem, solution: Solution, name: str) -> Array:
    """With the work that a window's operators have outside it."""
    amounts = solution.by_worker(getattr(problem, name))
    outside = problem.window.outside[:, AMOUNTS.index(name)]
    amounts[len(solution.staffed) :][: len(outside)] += outside
    return amounts


def _highest(v: Variables, name: str) -> LinearExpr:
    amounts = getattr(v.problem, name)
    highest = v.model.new_int_var(
        0, int(amounts.sum() + v.problem.window.outside.max(initial=0)), ""
    )
    for amount in [*(v.at_station(k, amounts) for k in v.stations), *v.by_operator(name)]:
        v.model.add(amount <= highest)
    return highest


def _minus_lightest(v: Variables) -> LinearExpr:
    lightest = v.model.new_int_var(0, v.problem.cycle, "")
    for k in v.stations:
        v.model.add(v.at_station(k, v.problem.time) >= lightest).only_enforce_if(v.staffed[k])
    for operator, work in enumerate(v.by_operator("time")):
        employed = v.model.new_bool_var("")
        v.model.add(v.operator_count <= operator).only_enforce_if(~employed)
        v.model.add(work >= lightest).only_enforce_if(employed)
    return -lightest


def _mean_rounded_up(problem: Problem, amounts: Array, workers: int) -> int:
    mean = -(-int(problem.least_total(amounts).sum()) // workers)
    return max(mean, int(problem.least(amounts).max()))


WORKERS = Objective(
    "workers",
    lambda problem, solution: solution.workers,
    lambda v: v.station_count + v.operator_count,
)
MOVES = Objective(
    "moved_tasks",
    lambda p, solution: int(np.count_nonzero((p.current > 0) & (p.current != solution.station))),
    moved_tasks,
)
KITTED = Objective(
    "kitted_parts",
    lambda problem, solution: int(solution.kitted.sum()),
    lambda v: LinearExpr.sum(v.kitted),
)
LOAD = Objective(
    "total_load",
    lambda problem, solution: int(solution.by_worker(problem.load).sum()),
    lambda v: v.on_line(v.problem.load) + v.in_supermarket(v.problem.load),
    lambda problem, workers: int(problem.least_total(problem.load).sum()),
    lambda problem, line: problem.steps.load,
)
PEAK_ENERGY = Objective(
    "highest_energy_index",
    lambda problem, solution: int(_by_worker(problem, solution, "energy").max()),
    lambda v: _highest(v, "energy"),
    lambda problem, workers: _mean_rounded_up(problem, problem.energy, workers),
    lambda problem, line: problem.steps.energy / (line.cycle_time * line.minutes_per_unit),
    extreme_of="energy",
)
LONGEST_WORK = Objective(
    "longest_work",
    lambda problem, solution: int(_by_worker(problem, solution, "time").max()),
    lambda v: _highest(v, "time"),
    lambda problem, workers: _mean_rounded_up(problem, problem.time, workers),
    lambda problem, line: problem.steps.time,
    extreme_of="time",
)
SHORTEST_WORK = Objective(
    "shortest_work",
    lambda problem, solution: -int(_by_worker(problem, solution, "time").min()),
    _minus_lightest,
    lambda p, workers: -min(p.cycle, int(totals(p.time).max(axis=1).sum()) // workers),
    lambda problem, line: -problem.steps.time,
    extreme_of="time",
)

_AFTER_WORKERS = {
    "total-load": (LOAD,),
    "peak-energy": (PEAK_ENERGY, LOAD),
    "smooth": (LONGEST_WORK, SHORTEST_WORK, LOAD),
}


def objectives_of(settings: Settings) -> tuple[Objective, ...]:
    """In strict order."""
    return (WORKERS, *[MOVES] * settings.rebalances, *_AFTER_WORKERS[settings.objective])

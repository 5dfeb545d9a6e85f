"""What a plan is judged by. Each objective is minimised, and is known in three forms."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from ortools.sat.python.cp_model import LinearExpr

from cp_model.bounds.sides import SideBounds
from cp_model.model.people import above_personal_work
from cp_model.model.variables import Variables
from cp_model.problem.placing import longest_personal_work
from cp_model.problem.price import Price
from cp_model.problem.problem import SHARE_OF, Array, Problem, totals
from cp_model.problem.solution import Solution
from scenarios.line.lines import Line


@dataclass(frozen=True)
class Objective:
    """Its value in a plan, its expression in the model, and a bound for a given crew."""

    name: str
    measure: Callable[[Problem, Solution], int]
    express: Callable[[Variables], LinearExpr]
    bound: Callable[[Problem, int], int] = lambda problem, workers: 0
    step: Callable[[Problem, Line], Fraction] = lambda problem, line: Fraction(1)
    # The amounts whose highest or lowest value per worker it is. A sum has none.
    extreme_of: Callable[[Problem], tuple[str, ...]] | None = None
    is_peak: bool = False  # a highest value, which the search lowers as a limit
    price: Callable[[Problem], Price] | None = None  # of a sum that the kernels can lower
    gains_by_workers: bool = False  # a user chooses it, and may trade workers for it
    breaks_ties: bool = False  # it gets little time, and nothing is claimed about it


def per_worker(problem: Problem, solution: Solution, name: str, sign: int = 1) -> Array:
    """At the stations, then for the operators with their work outside a window. It is counted in
    `worker_share` parts, times `sign`, and rounded up."""
    amounts, staffing = (
        solution.by_worker(problem.amounts[name]),
        solution.staffing[solution.staffed],
    )
    outside = np.array(problem.outside(name), np.int64)
    amounts[len(staffing) :][: len(outside)] += outside
    amounts *= sign * problem.worker_share
    amounts[: len(staffing)] = -(-amounts[: len(staffing)] // staffing)
    return amounts


def highest_per_worker(
    problem: Problem, solution: Solution, names: Sequence[str], sign: int = 1
) -> Array:
    """The same, for the amount of which each worker has the most."""
    highest: Array = np.max([per_worker(problem, solution, name, sign) for name in names], axis=0)
    return highest


def _highest(v: Variables, names: Sequence[str]) -> LinearExpr:
    problem, share = v.problem, v.problem.worker_share
    most = max(int(problem.amounts[x].sum()) + max(problem.outside(x), default=0) for x in names)
    is_personal = problem.crew and "time" in names
    highest = v.model.new_int_var(0, (problem.cycle if is_personal else most) * share, "")
    if is_personal:
        above_personal_work(v, highest)
    for name in names:
        operators = v.by_operator(name)
        for (k, workers), has in v.has_workers.items():
            limit = v.model.add(share * v.at_station(k, problem.amounts[name]) <= workers * highest)
            if workers < problem.parallel:
                limit.only_enforce_if(has)
        for amount in operators:
            v.model.add(share * amount <= highest)
    return highest


def _measure_highest(problem: Problem, solution: Solution, names: Sequence[str]) -> int:
    highest = int(highest_per_worker(problem, solution, names).max())
    if problem.crew and "time" in names:
        return max(highest, longest_personal_work(problem, solution))
    return highest


def _peak(
    name: str,
    of: Callable[[Problem], tuple[str, ...]],
    step: Callable[[Problem, Line], Fraction],
) -> Objective:
    """The highest amount of any worker. `step` is the worth of one whole number of it."""
    return Objective(
        name,
        lambda problem, solution: _measure_highest(problem, solution, of(problem)),
        lambda v: _highest(v, of(v.problem)),
        lambda p, workers: max(_mean_rounded_up(p, p.amounts[x], workers) for x in of(p)),
        lambda problem, line: step(problem, line) / problem.worker_share,
        extreme_of=of,
        is_peak=True,
        gains_by_workers=True,
    )


def _minus_lightest(v: Variables) -> LinearExpr:
    time, share = v.problem.time, v.problem.worker_share
    lightest = v.model.new_int_var(0, v.problem.cycle * share, "")
    for (k, workers), has in v.has_workers.items():
        v.model.add(share * v.at_station(k, time) >= workers * lightest).only_enforce_if(has)
    for operator, work in enumerate(v.by_operator("time")):
        employed = v.model.new_bool_var("")
        v.model.add(v.operator_count <= operator).only_enforce_if(~employed)
        v.model.add(share * work >= lightest).only_enforce_if(employed)
    return -lightest


def _mean_rounded_up(problem: Problem, amounts: Array, workers: int) -> int:
    share = problem.worker_share
    mean = -(-int(problem.least_total(amounts).sum()) * share // workers)
    alone = -(-problem.per_task(problem.least(amounts)) * share // problem.most_workers)
    return max(mean, int(alone.max()))


def _minus_mean(problem: Problem, workers: int) -> int:
    share, most = problem.worker_share, int(totals(problem.time).max(axis=1).sum())
    return -min(problem.cycle * share, most * share // workers)


def _workers_needed(problem: Problem) -> Array:
    """At the station of each task, for its own time."""
    return np.maximum(1, -(-problem.shortest // problem.cycle))


def _duplicated(v: Variables) -> LinearExpr:
    problem = v.problem
    extra = [
        v.model.new_int_var(int(least) - 1, int(most) - 1, "")
        for least, most in zip(_workers_needed(problem), problem.most_workers)
    ]
    for k in v.stations:
        for task, place in v.tasks_at(k):
            v.model.add(extra[task] == v.workers[k] - 1).only_enforce_if(place)
    return LinearExpr.sum(extra)


def _choices(problem: Problem, amounts: Array) -> Array:
    """What each feeding adds to the item's least."""
    added: Array = (totals(amounts) - problem.least_total(amounts)[:, None]) * problem.feedable
    return added.astype(float)


def _cost(problem: Problem, solution: Solution) -> int:
    costs, stops = problem.costs, len(solution.stops(problem))
    deliveries = costs.rack * len(solution.racked) + costs.stop * stops
    return solution.total(problem.cost) + deliveries + (costs.tour if stops else 0)


def _express_cost(v: Variables) -> LinearExpr:
    problem, costs, tour = v.problem, v.problem.costs, v.model.new_bool_var("")
    v.model.add_max_equality(tour, [*v.has_stop.values(), 0])
    parts = v.on_line(problem.cost) + v.in_supermarket(problem.cost)
    return parts + costs.rack * v.rack_count + costs.stop * v.stop_count + costs.tour * tour


WORKERS = Objective(
    "workers",
    lambda problem, solution: solution.workers,
    lambda v: v.line_workers + v.operator_count,
)
POSITIONS = Objective(
    "positions",
    lambda problem, solution: len(solution.positions(problem)),
    lambda v: v.position_count,
    lambda problem, workers: SideBounds(problem).positions,
)
DUPLICATED = Objective(
    "duplicated_tasks",
    lambda problem, solution: int(solution.station_workers[: problem.size].sum()) - problem.size,
    _duplicated,
    lambda problem, workers: int(_workers_needed(problem).sum()) - problem.size,
    price=lambda problem: Price(np.zeros((problem.items, 2)), duplicate=1.0),
)
KITTED = Objective(
    "kitted_parts",
    lambda problem, solution: int(solution.kitted.sum()),
    lambda v: LinearExpr.sum(v.kitted),
)
COST = Objective(
    "hourly_cost",
    _cost,
    _express_cost,
    lambda problem, workers: int(problem.least_total(problem.cost).sum()),
    lambda problem, line: problem.steps.cost,
    price=lambda p: Price(_choices(p, p.cost), p.costs.rack, p.costs.stop),
    gains_by_workers=True,
)
TOTAL_COST = Objective(
    "total_hourly_cost",
    lambda problem, solution: _cost(problem, solution) + problem.costs.wage * solution.workers,
    lambda v: _express_cost(v) + v.problem.costs.wage * WORKERS.express(v),
    step=COST.step,
)
LOAD = Objective(
    "total_load",
    lambda problem, solution: solution.total(problem.standard_load),
    lambda v: v.on_line(v.problem.standard_load) + v.in_supermarket(v.problem.standard_load),
    lambda problem, workers: int(problem.least_total(problem.standard_load).sum()),
    lambda problem, line: problem.steps.load,
    price=lambda problem: Price(_choices(problem, problem.standard_load)),
)
PEAK_ENERGY = _peak(
    "highest_energy_index",
    lambda problem: ("energy",),
    lambda problem, line: problem.steps.energy / (line.cycle_time * line.minutes_per_unit),
)
PEAK_SCORE = _peak(
    "highest_score_share",
    lambda problem: tuple(name for name in problem.amounts if name.startswith(SHARE_OF)),
    lambda problem, line: problem.steps.share,
)
LONGEST_WORK = _peak(
    "longest_work", lambda problem: ("time",), lambda problem, line: problem.steps.time
)
SHORTEST_WORK = Objective(
    "shortest_work",
    lambda problem, solution: int(per_worker(problem, solution, "time", -1).max()),
    _minus_lightest,
    _minus_mean,
    lambda problem, line: -problem.steps.time / problem.worker_share,
    extreme_of=lambda problem: ("time",),
)

"""What the engine offers to a search for output: plans with slack, and plans that seldom overrun.

It knows how the times spread, but not what the line makes. The caller judges that.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cp_model.annealing.squeeze import Squeeze
from cp_model.methods.identities import plan_of
from cp_model.methods.integrated import search
from cp_model.model.objectives import WORKERS
from cp_model.model.ranking import objectives_of
from cp_model.problem.budget import Budget
from cp_model.problem.items import items_of
from cp_model.problem.price import Price, Spread
from cp_model.problem.problem import Array, Problem
from cp_model.problem.scaling import problem_of
from cp_model.problem.solution import Solution
from cp_model.search.progress import Monitor
from cp_model.search.state import Search
from cp_model.search.sums import PricedAnnealer
from scenarios.line.efforts import Effort
from scenarios.line.lines import Line
from scenarios.plan.checker import check
from scenarios.plan.plans import LinePlan
from scenarios.plan.todays_order import in_todays_order

_OTHER_CREWS = 3
_LEAST_SPREAD = 0.01  # of a time, so that fixed times still tell a full station from a slack one


class Tightened(NamedTuple):
    plans: list[LinePlan]  # the best one first, then a rebalancing's best for some other crews
    infeasible: bool


def with_slack(
    line: Line, margin: Fraction, budget: Budget, monitor: Monitor, start: LinePlan | None = None
) -> Tightened:
    """Plans that would still fit if every time were longer by the margin.

    They may have more than `max_workers`. A `start` counts only without a margin.
    """
    objectives = objectives_of(line)
    best = search(line, objectives, budget, monitor, margin=margin, start=None if margin else start)
    if not best.solution:
        return Tightened([], best.infeasible)
    others = [own for _, (_, own) in sorted(best.by_crew.items())][:_OTHER_CREWS]
    solutions = [best.solution, *(own for own in others if own.workers != best.solution.workers)]
    plans = [plan_of(line, best.problem, solution) for solution in solutions]
    valid = (plan for plan in plans if not check(line, plan))
    return Tightened([in_todays_order(line, plan, margin) for plan in valid], False)


def ties_with(line: Line, plan: LinePlan) -> Callable[[LinePlan], bool]:
    """A test of whether another plan equals this one in each of the line's objectives."""
    problem = problem_of(line)
    objectives = [each for each in objectives_of(line) if not each.breaks_ties]

    def values(own: LinePlan) -> list[int]:
        solution = Solution.of(problem, own)
        return [each.measure(problem, solution) for each in objectives]

    wanted = values(plan)
    return lambda other: values(other) == wanted


def least_overrun(line: Line, plan: LinePlan, level: float, budget: Budget) -> list[LinePlan]:
    """Anneals a valid plan at its crew, so that the stations work less often beyond `level` cycles.

    Returns the best plan of each round. A small line gets none, since it uses no compiled kernel.
    Nor does a line with sides, because this annealing knows no waits.
    """
    problem = problem_of(line)
    work = Search(problem, [WORKERS], budget)
    if work.small or problem.today or problem.sides or not work.directions:
        return []
    work.best.offer(Solution.of(problem, plan))
    price = Price(np.zeros((problem.items, 2)), overrun=1.0, spread=_spread(line, problem, level))
    annealer = _Steadier(work, price)
    for _ in annealer.steps():
        if not budget.left or len(annealer.rounds) > annealer.most_rounds or not annealer.kernel():
            break
    plans = (plan_of(line, problem, solution) for solution in annealer.rounds.values())
    return [own for own in plans if not check(line, own)]


class _Steadier(PricedAnnealer):
    """An annealer that lowers overruns. Each round starts from the last one's plan."""

    most_rounds = 12

    def __init__(self, search: Search, price: Price) -> None:
        super().__init__(search, price, [])
        self.rounds: dict[float, Solution] = {}  # by their length, which grows

    def offer(self, squeeze: Squeeze) -> None:
        plan = squeeze.solution()
        if plan and not self.search.excess(plan):
            self.rounds[self.draws], self.starts = plan, [plan]


def _spread(line: Line, problem: Problem, level: float) -> Spread:
    """Each item's mean and variance. A task's variance is shared among its items by their times."""

    def cycles(effort: Effort) -> Array:
        times = np.array(effort.times or (effort.time,), float)
        return np.resize(times, len(models)) / float(line.cycle_time)

    models, settings = list(line.shares) or [""], line.settings
    mean, variance = np.zeros((2, problem.items, 2, len(models)))
    for task, rows in zip(problem.ids, problem.items_of):
        items = items_of(line, task)
        mean[rows] = [[cycles(effort) for effort in item.efforts[:2]] for item in items]
        whole = mean[rows].sum(axis=0).clip(min=1e-12)
        stated = np.array([line.task[task].value("time_sd", model) for model in models], float)
        spread = np.where(
            np.isnan(stated), float(settings.cv), stated / float(line.cycle_time) / whole
        )
        variance[rows] = spread.clip(min=_LEAST_SPREAD) ** 2 * whole * mean[rows]
    shares = np.array([float(share) for share in line.shares.values()] or [1.0])
    # Only a mix's long models use the drift for good: lateness on average has to be made up.
    drift = 1.0 if settings.drift is None else min(1.0, float(settings.drift / line.cycle_time))
    return Spread(mean, variance, shares, level, drift / 2 if len(models) > 1 else 0.0)

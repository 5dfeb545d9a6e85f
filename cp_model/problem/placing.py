"""Whether a named crew can staff a plan's stations. A plan of the engine names nobody."""

import numpy as np

from cp_model.problem.problem import Array, Problem
from cp_model.problem.records import Resource
from cp_model.problem.solution import Solution
from scenarios.line.limits import STATION
from scenarios.plan.matching import NOBODY, cheapest_matching, least_highest


def personal_limits(problem: Problem) -> list[Resource]:
    """The limits of which one person needs more than another. The first is time."""
    assert problem.crew
    return [each for each in problem.limits_on(STATION) if each.quantity in problem.crew.extra]


def places(plan: Solution) -> Array:
    """The station of each line worker."""
    return np.repeat(np.arange(len(plan.staffing)), plan.staffing)


def placed_people(problem: Problem, plan: Solution) -> list[int] | None:
    """A person for each of the plan's `places`, if there is a way."""
    people = cheapest_matching(np.where(_fitting(problem, plan)[places(plan)], 0, np.inf))
    return None if NOBODY in people else people


def longest_personal_work(problem: Problem, plan: Solution) -> int:
    """Per line worker, in `worker_share` parts, with the people placed so that it is least."""
    time = _held(problem, plan, problem.limit("time")) * problem.worker_share
    shares = -(-time // plan.staffing.clip(1)[:, None])
    levels, ranks = np.unique(shares, return_inverse=True)  # floats would round large numbers
    fitting = np.where(_fitting(problem, plan), ranks.reshape(shares.shape), np.inf)
    return int(levels[int(min(least_highest(fitting[places(plan)]), len(levels) - 1))])


def _by_station(problem: Problem, plan: Solution, per_person_and_task: Array) -> Array:
    sums = np.zeros((len(plan.staffing), len(per_person_and_task)), np.int64)
    np.add.at(sums, plan.station[: problem.size], per_person_and_task.T)
    return sums


def _held(problem: Problem, plan: Solution, limit: Resource) -> Array:
    """How much of the limit each station would use with each person."""
    assert problem.crew
    extra = _by_station(problem, plan, problem.crew.extra[limit.quantity])
    held: Array = plan.held(problem, limit)[:, None] + extra
    return held


def _fitting(problem: Problem, plan: Solution) -> Array:
    assert problem.crew
    fits: Array = _by_station(problem, plan, ~problem.crew.able) == 0
    for limit in personal_limits(problem):
        fits &= _held(problem, plan, limit) <= limit.most(plan.staffing)[:, None]
    return fits

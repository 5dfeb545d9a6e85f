"""Whether a task fits a limit when it has a station, an operator and the line to itself."""

import numpy as np

from cp_model.problem.problem import KIT, LARGEST_SUM, Array, Problem
from cp_model.problem.records import Resource
from scenarios.line.limits import STATION


def room_alone(problem: Problem, limit: Resource) -> Array:
    """Each task's room under the limit, with as many workers as it may have."""
    workers = problem.most_workers if limit.scope == STATION else np.ones(problem.size, np.int64)
    return np.minimum(limit.most(workers.astype(object)), LARGEST_SUM).astype(np.int64)


def fits_alone(problem: Problem, limit: Resource) -> Array:
    """Per item and feeding. False is a proof that no plan feeds the item like that."""
    needs = problem.needs(limit).copy()
    if recovery := problem.recovery(limit):  # light work in the time that is left can make up
        time = next(each for each in problem.limits if each.scope == limit.scope)
        spare = room_alone(problem, time)[problem.owner, None] - problem.needs(time)
        all_relief = int(-needs.min(axis=1, initial=0).sum())
        needs = needs - np.minimum(spare.astype(object) * recovery, all_relief)
    elif problem.items > problem.size and not limit.once:  # its other parts take their least
        least = np.where(problem.feedable.any(axis=1), problem.least(needs), 0)
        needs += (problem.per_task(least)[problem.owner] - least)[:, None]
    needs[:, KIT] += limit.rack
    fits: Array = needs <= room_alone(problem, limit)[problem.owner, None]
    return fits.astype(bool)

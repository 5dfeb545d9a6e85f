"""What the tasks that a rebalancing may not move call for at their stations."""

import numpy as np

from cp_model.bounds.order import Staffing
from cp_model.problem.problem import Array, Problem


def staffing_of_today(problem: Problem) -> Array:
    """Per station number of today: the fewest workers for the tasks that must stay there."""
    today, staffing = problem.today, Staffing(problem)
    assert today
    stays = (today.fixed | (today.max_moves == 0)) & (today.station > 0)
    sums = np.zeros((today.station.max() + 1, staffing.needs.shape[1]), np.int64)
    np.add.at(sums, today.station[stays], staffing.needs[stays])
    if not stays.all():  # a light task may come, and make up for an ergonomic load
        sums[:, staffing.may_fall] = 0
    workers = staffing.workers(sums).clip(max=problem.largest_crew + 1)
    return np.where(np.isin(np.arange(len(sums)), today.station[stays]), workers, 0)

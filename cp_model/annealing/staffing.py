"""Takes workers from a plan's stations, or adds some, before its tasks are annealed."""

import numpy as np

from cp_model.problem.problem import Array, Problem
from cp_model.problem.solution import Solution
from scenarios.line.limits import STATION

_NOISE = 0.15  # in workers, so that rounds choose different stations


def restaffed(
    problem: Problem, plan: Solution, more: int, random: np.random.Generator
) -> tuple[Solution, Array] | None:
    """The plan, and the workers at its stations from the first on. None if that cannot be done."""
    if more > 0:
        return _with_more(problem, plan, more, random)
    staffing = _with_fewer(problem, plan, -more, random)
    return None if staffing is None else (plan, staffing)


def _with_fewer(
    problem: Problem, plan: Solution, workers: int, random: np.random.Generator
) -> Array | None:
    """They leave where there is most time to spare."""
    staffing, station = plan.staffing.copy(), plan.station[: problem.size]
    busy = plan.by_station(problem.time) / problem.cycle
    busy += _NOISE * random.normal(size=len(staffing))
    least = np.zeros_like(staffing)
    np.maximum.at(least, station, np.where(problem.least_workers > 1, problem.least_workers, 0))
    tied = problem.graph.with_next | np.array([len(pins) == 1 for pins in problem.pins])
    np.maximum.at(least, station[tied], 1)
    for _ in range(workers):
        if not (staffing > least).any():
            return None
        staffing[np.where(staffing > least, staffing - busy, -np.inf).argmax()] -= 1
    return staffing[1:]


def _with_more(
    problem: Problem, plan: Solution, workers: int, random: np.random.Generator
) -> tuple[Solution, Array] | None:
    """Each gets an empty station, behind a strained one. Where numbers matter, it comes last."""
    staffing, stations = plan.staffing, len(plan.staffing) - 1
    if stations + workers > (problem.max_stations or stations + workers):
        return None
    limits = [each for each in problem.limits_on(STATION) if each.per_worker]
    strain = np.max([plan.held(problem, each) / each.per_worker for each in limits], axis=0)
    strain = strain / staffing.clip(1) + _NOISE / 3 * random.normal(size=stations + 1)
    behind = np.resize(1 + np.argsort(-strain[1:]), workers)
    if problem.has_places:
        behind = np.full(workers, stations)
    number = np.arange(stations + 1)
    number += np.searchsorted(np.sort(behind), number)
    return plan.renumbered(number), np.insert(staffing, behind + 1, 1)[1:]

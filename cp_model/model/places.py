"""Which place each station of a plan is, where the rules follow the places."""

import numpy as np

from cp_model.problem.places import Places
from cp_model.problem.problem import Array, Problem
from cp_model.problem.records import Today
from cp_model.problem.solution import Solution
from scenarios.plan.stations import at_stations


def at_places(problem: Problem, solution: Solution) -> dict[int, int] | None:
    """The station at each place that is used, so that the most tasks stay; None if the stations
    cannot be given places by the rules.

    It is the alignment of two sequences: `best[s, p]` is the most that the first `s` positions can
    gain from the first `p` of today's.
    """
    assert problem.today and problem.today.places
    positions = solution.positions(problem)
    gains = _gains(problem, problem.today, problem.today.places, solution)
    if problem.sides:
        gains = _by_position(gains, solution.staffed, problem.sides.count)
    best = np.zeros((len(positions) + 1, gains.shape[1]))
    for s, gain in enumerate(gains):
        best[s + 1] = best[s] + gain[0]
        best[s + 1, 1:] = np.maximum(best[s + 1, 1:], best[s, :-1] + gain[1:])
        np.maximum.accumulate(best[s + 1], out=best[s + 1])
    if best[-1, -1] == -np.inf:
        return None
    match, s, p = {}, len(positions), gains.shape[1] - 1
    while s and p:
        if best[s, p] == best[s, p - 1]:
            p -= 1
        elif best[s, p] == best[s - 1, p] + gains[s - 1, 0]:
            s -= 1
        else:
            match[p] = int(positions[s - 1])
            s, p = s - 1, p - 1
    return at_stations(problem.numbering, match)


def _by_position(gains: Array, stations: Array, sides: int) -> Array:
    """A station can only take a place on its own side, and its colleagues take those beside it."""
    positions, side = np.divmod(stations - 1, sides)
    rows = [np.append(own[0], own[1 + k :: sides]) for own, k in zip(gains, side.tolist())]
    return np.add.reduceat(rows, np.unique(positions, return_index=True)[1])


def _gains(problem: Problem, today: Today, places: Places, solution: Solution) -> Array:
    """Per station and place, the tasks that stay. Using a place at all breaks ties."""
    stations = solution.staffed
    row = np.searchsorted(stations, solution.station[: problem.size])
    gains = np.ones((len(stations), places.total + 1))
    np.add.at(gains, (row, today.station), len(stations) + 1)
    gains[:, 0] = 0
    numbers = np.arange(places.total + 1)
    gains[:, [not places.is_open(place) for place in numbers.tolist()]] = -np.inf
    for task in np.flatnonzero(today.fixed).tolist():
        gains[row[task], numbers != today.station[task]] = -np.inf
    for task, allowed in enumerate(places.allowed):
        if allowed:
            own = gains[row[task], list(allowed)]
            gains[row[task]] = -np.inf
            gains[row[task], list(allowed)] = own
    if places.floors:
        held = solution.held(problem, problem.limit("floor"))[stations]
        gains[held[:, None] > np.array(places.floors)] = -np.inf
    return gains

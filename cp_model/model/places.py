"""Which place each station of a plan is, where the rules follow the places."""

import numpy as np

from cp_model.problem.places import Places
from cp_model.problem.problem import Array, Problem
from cp_model.problem.records import Today
from cp_model.problem.solution import Solution


def at_places(problem: Problem, solution: Solution) -> dict[int, int] | None:
    """The station at each place that is used, so that the most tasks stay; None if the stations
    cannot be given places by the rules.

    It is the alignment of two sequences: `best[s, p]` is the most that the first `s` stations can
    gain from the first `p` places.
    """
    assert problem.today and problem.today.places
    stations = solution.staffed
    gains = _gains(problem, problem.today, problem.today.places, solution)
    best = np.zeros((len(stations) + 1, gains.shape[1]))
    for s, gain in enumerate(gains):
        best[s + 1] = best[s] + gain[0]
        best[s + 1, 1:] = np.maximum(best[s + 1, 1:], best[s, :-1] + gain[1:])
        np.maximum.accumulate(best[s + 1], out=best[s + 1])
    if best[-1, -1] == -np.inf:
        return None
    match, s, p = {}, len(stations), gains.shape[1] - 1
    while s and p:
        if best[s, p] == best[s, p - 1]:
            p -= 1
        elif best[s, p] == best[s - 1, p] + gains[s - 1, 0]:
            s -= 1
        else:
            match[p] = int(stations[s - 1])
            s, p = s - 1, p - 1
    return match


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

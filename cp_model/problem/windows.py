"""A run of stations cut out of a plan as a problem of its own, and put back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cp_model.problem.placing import placed_people, places
from cp_model.problem.problem import PER_TASK, Array, Problem
from cp_model.problem.records import Resource, Today, Window
from cp_model.problem.solution import Solution
from scenarios.line.limits import LINE


@dataclass(frozen=True)
class Cut:
    """`part` and `local` are the window's problem and plan. `kept` holds, for each of the
    window's operators with work outside it, the stations served there."""

    whole: Solution
    items: Array
    part: Problem
    local: Solution
    kept: Sequence[tuple[int, ...]]
    others: Sequence[tuple[int, ...]]

    def pasted(self, local: Solution) -> Solution:
        arrays = []
        for name in ("station", "kitted", "station_workers"):
            arrays.append(getattr(self.whole, name).copy())
            arrays[-1][self.items] = getattr(local, name)
        station, kitted, station_workers = arrays
        joined = [(*outside, *inside) for outside, inside in zip(self.kept, local.operators)]
        operators = (*self.others, *joined, *local.operators[len(joined) :])
        turn = self.whole.turn
        if turn is not None and local.turn is not None:
            turn, tasks = turn.copy(), self.items[: len(local.turn)]
            turn[tasks] = np.sort(turn[tasks])[np.argsort(np.argsort(local.turn))]
        return Solution(station, kitted, station_workers, operators, turn)


def cut(
    problem: Problem,
    whole: Solution,
    first: int,
    last: int,
    helpers: Sequence[int] = (),
    old_stations: Mapping[int, int] | None = None,
) -> Cut:
    """Stations keep their numbers. The window has their operators, and the `helpers` too.

    With sides, it is widened to whole positions. In a rebalancing, `old_stations` gives the
    present number of each old station that stays.
    """
    numbering = problem.numbering
    first = numbering.around(first)[0]
    last = numbering.around(last)[-1]
    problem = _by_number(problem, old_stations or {}, last)
    inside = (whole.station >= first) & (whole.station <= last)
    items, tasks = np.flatnonzero(inside), np.flatnonzero(inside[: problem.size])
    kept, shared, own, others = [], [], [], []
    for operator, served in enumerate(whole.operators):
        here = tuple(k for k in served if first <= k <= last)
        elsewhere = tuple(k for k in served if k not in here)
        if not here and operator not in helpers:
            others.append(served)
        elif elsewhere:
            kept.append(elsewhere)
            shared.append(here)
        else:
            own.append(here)
    outside = {}
    for name in {"energy", *(each.quantity for each in problem.limits if each.in_supermarket)}:
        kits = whole.by_kit(problem.amounts[name])
        outside[name] = [int(kits[list(served)].sum()) for served in kept]
    pinned_later = any(pins and k > last for pins, k in zip(problem.pins, whole.station))
    gaps = set(range(first, last + 1)) - set(whole.staffed.tolist())
    gaps |= set(range(first, min(last, problem.last_gap) + 1) if pinned_later else ())
    if problem.sides:  # a free side is no gap, and a position may only empty where numbers matter
        gaps = {last} if problem.has_places else set()
    toured_anyway = any(not first <= k <= last for k in whole.stops(problem).tolist())
    goes_on = problem.has_places and last < whole.station.max()
    part = replace(
        problem,
        ids=tuple(problem.ids[task] for task in tasks),
        graph=problem.graph.part(tasks.tolist()),
        pins=tuple(problem.pins[task] for task in tasks),
        owner=np.searchsorted(tasks, problem.owner[items]),
        part_ids=tuple(problem.part_ids[item] for item in items),
        amounts={name: each[items] for name, each in problem.amounts.items()},
        limits=tuple(_left_for(problem, whole, each, first, last) for each in problem.limits),
        feedable=problem.feedable[items],
        crew=problem.crew and problem.crew.part(_free_people(problem, whole, first, last), tasks),
        sides=problem.sides and problem.sides.part(tasks),
        **{name: getattr(problem, name)[tasks] for name in PER_TASK},
        gaps=problem.gaps | gaps,
        max_operators=problem.max_operators - len(others),
        costs=problem.costs._replace(tour=0) if toured_anyway else problem.costs,
        today=problem.today
        and _in_place(problem.today, tasks, items, old_stations or {}, first, last),
        window=Window(first, last, goes_on, len(kept), outside),
    )
    arrays = whole.station[items], whole.kitted[items], whole.station_workers[items]
    local = Solution(*arrays, (*shared, *own), None if whole.turn is None else whole.turn[tasks])
    return Cut(whole, items, part, local, kept, others)


def _by_number(problem: Problem, old_stations: Mapping[int, int], last: int) -> Problem:
    """Gives the pins and the floor of each place to the number that it has at present."""
    places = problem.places
    if not (places and places.restrict_tasks):
        return problem
    pins = (frozenset(old_stations[p] for p in own if p in old_stations) for own in places.allowed)
    limits, floor = problem.limits, problem.limit("floor")
    if places.floors:
        place_at = {number: place for place, number in old_stations.items()}
        floors = tuple(places.floors[place_at.get(k, 0)] for k in range(1, last + 1))
        limits = tuple(each._replace(fixed=floors) if each is floor else each for each in limits)
    closed = frozenset(old_stations[place] for place in places.closed if place in old_stations)
    sides = problem.sides and replace(problem.sides, closed=closed)
    return replace(problem, pins=tuple(pins), limits=limits, sides=sides)


def _free_people(problem: Problem, whole: Solution, first: int, last: int) -> Array:
    """Those whom the stations outside the window do not need."""
    assert problem.crew
    placed = zip(placed_people(problem, whole) or (), places(whole))
    busy = [person for person, station in placed if not first <= station <= last]
    return np.setdiff1d(np.arange(problem.crew.size), busy)


def _left_for(
    problem: Problem, whole: Solution, limit: Resource, first: int, last: int
) -> Resource:
    """A limit on the line, less what the stations outside the window take."""
    if limit.scope != LINE:
        return limit
    held = whole.held(problem, limit)
    return limit._replace(fixed=(limit.room(1) - int(held.sum() - held[first : last + 1].sum()),))


def _in_place(
    today: Today, tasks: Array, items: Array, old_stations: Mapping[int, int], first: int, last: int
) -> Today:
    inside = {0: 0} | {old: new for old, new in old_stations.items() if first <= new <= last}
    station = np.array([inside.get(old, -1) for old in today.station[tasks].tolist()])
    own = station, today.kitted[items], (), today.fixed[tasks], today.station_workers[tasks]
    return Today(*own, max_moves=None, in_place=True)

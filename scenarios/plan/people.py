"""Chooses who stands where, for stations whose tasks are settled."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenarios.line.crew import CANNOT
from scenarios.line.limits import STATION
from scenarios.line.lines import Line
from scenarios.plan.matching import NOBODY, cheapest_matching, least_highest
from scenarios.plan.plans import LinePlan
from scenarios.plan.workloads import workloads

_ROUNDING = 1e-12  # of a room; far below the resolution of times
_MOVING, _OVER_A_LIMIT = 1e3, 1e6  # what that costs, against a full workload


def with_people(line: Line, plan: LinePlan, afresh: bool = False) -> LinePlan:
    """Fills the places that have nobody, or all of them `afresh`.

    As many people as possible keep the limits, and then stay at today's station. The rest go where
    the longest workloads come out shortest. A place that nobody is left for stays open.
    """
    if not line.crew:
        return plan
    kept = [() if afresh or not each.tasks else each.people for each in plan.stations]
    taken = {name for own in kept for name in own}
    names = [person.name for person in line.present if person.name not in taken]
    places = [
        index
        for index, station in enumerate(plan.stations)
        if station.tasks
        for _ in range(station.workers - len(kept[index]))
    ]
    if places and names:
        for index, person in zip(places, cheapest_matching(_costs(line, plan, places, names))):
            kept[index] += (names[person],) if person != NOBODY else ()
    stations = (replace(each, people=own) for each, own in zip(plan.stations, kept))
    return replace(plan, stations=tuple(stations))


def shares_needed(line: Line, plan: LinePlan, person: str) -> list[tuple[float, bool]]:
    """Per station: the highest share of a limit that the person would need, and whether it fits."""
    shares = _shares(line, plan, [person])[:, 0].max(axis=1).tolist()
    return [(share, share <= 1 + _ROUNDING) for share in shares]


def _costs(line: Line, plan: LinePlan, places: list[int], names: list[str]) -> NDArray[Any]:
    """Per place and person."""
    shares = _shares(line, plan, names)[places]
    time, is_over = shares[:, :, 0], shares.max(axis=2) > 1 + _ROUNDING
    if line.settings.objective == "smooth":
        is_over |= time > least_highest(np.where(is_over, np.inf, time)) + _ROUNDING
    today = {name: task.station for task in line.tasks for name in task.people}
    home = np.array([today.get(name) or -1 for name in names])
    moves = np.array([plan.stations[index].today or 0 for index in places])[:, None] != home
    costs = np.minimum(time, 2) ** 4 + _MOVING * moves + _OVER_A_LIMIT * is_over
    return np.where(time < np.inf, costs, np.inf)


def _shares(line: Line, plan: LinePlan, names: list[str]) -> NDArray[Any]:
    """Per station, person and limit on a worker: the share of its room that they would need. It is
    infinite where they cannot do a task. The first limit is time."""
    limits = line.worker_limits
    personal = line.personal
    amounts = np.full((len(personal.paces) + 1, len(limits)), np.inf)  # the last row is CANNOT's
    for entry, (_, work) in enumerate(personal.paces):
        amounts[entry] = [float(row.amount(work)) for row in limits]
    shares = np.zeros((len(plan.stations), len(names), len(limits)))
    nameless = replace(plan, stations=tuple(replace(each, people=()) for each in plan.stations))
    for worker in (each for each in workloads(line, nameless) if each.role == STATION):
        usages = [worker.usage(row) for row in limits]
        picks = [u.used - sum(u.limit.amount(job.work) for job in worker.jobs) for u in usages]
        entries = [
            [personal.of[name].get(j.task.id, CANNOT) for j in worker.jobs] for name in names
        ]
        needed = amounts[np.array(entries, int)].sum(axis=1) + np.array(picks, float)
        shares[worker.number - 1] = needed / np.array([each.room for each in usages], float)
    return shares

"""The work at a position, cut wherever a worker waits for a colleague or hands over to one.

Whatever plays a plan with other times than the planned ones needs only these cuts, however many
tasks lie between them.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from scenarios.errors import UnplayablePlanError
from scenarios.line.lines import Line
from scenarios.plan.cases import Case
from scenarios.plan.plans import LinePlan
from scenarios.plan.side_rules import mutual_wait
from scenarios.plan.waits import Handovers
from scenarios.plan.workloads import Workload

_Place = tuple[int, int]  # a station's row, and the index of one of its jobs


class Stint(NamedTuple):
    """Tasks that a worker does in one go."""

    row: int  # index into the staffed stations
    jobs: slice  # of that station's jobs
    awaited: tuple[int, ...]  # the colleagues' stints that must have ended


def stints(line: Line, plan: LinePlan, stations: Sequence[Workload]) -> list[Stint]:
    """Each stint comes after all that it waits for. A line without sides has none."""
    if not line.sides:
        return []
    handovers, station_of = Handovers.of(line, plan), plan.station_of
    order = handovers.order
    _refuse_unplayable(Case(line, plan, list(stations)), len(order) < len(handovers.awaited))
    place: dict[str, _Place] = {}
    for row, station in enumerate(stations):
        for index, job in enumerate(station.jobs):
            if station_of[job.task.id] == station.number:  # a plan may wrongly list it twice
                place.setdefault(job.task.id, (row, index))
    waits = _real_waits([(place[t], [place[p] for p in handovers.awaited[t]]) for t in order])
    cuts = [{0, len(station.jobs)} for station in stations]
    for (row, index), awaited in waits.items():
        cuts[row].add(index)
        for other, last in awaited:
            cuts[other].add(last + 1)
    return _in_order([list(pairwise(sorted(own))) for own in cuts], waits)


def _refuse_unplayable(case: Case, is_stuck: bool) -> None:
    name = case.line.name
    if is_stuck:
        raise UnplayablePlanError(f"{name}: {next(mutual_wait(case))[0]}.")
    if shared := next((station for station in case.stations if station.workers > 1), None):
        raise UnplayablePlanError(
            f"{name}: {shared.name} has {shared.workers} workers; with sides, a station has one."
        )


def _real_waits(tasks: Sequence[tuple[_Place, list[_Place]]]) -> dict[_Place, list[_Place]]:
    """Leaves out the wait for a task if the worker has waited for a later one of that colleague."""
    waits: dict[_Place, list[_Place]] = {}
    ended: dict[tuple[int, int], int] = {}  # by a worker and a colleague: the last awaited job
    for (row, index), awaited in tasks:
        for other, last in sorted(awaited, reverse=True):
            if last > ended.get((row, other), -1):
                ended[row, other] = last
                waits.setdefault((row, index), []).append((other, last))
    return waits


def _in_order(spans: list[list[tuple[int, int]]], waits: dict[_Place, list[_Place]]) -> list[Stint]:
    """`spans` are each station's first and end indices of jobs."""
    found: list[Stint] = []
    ending_with: dict[_Place, int] = {}
    left = [own[::-1] for own in spans]
    for station in range(len(spans)):
        asked = [station]  # a chain of workers, each of whom waits for the next
        while left[station]:
            row = asked[-1]
            first, end = left[row][-1]
            awaited = waits.get((row, first), [])
            if missing := [other for other, last in awaited if (other, last) not in ending_with]:
                asked.append(missing[0])
                continue
            ending_with[row, end - 1] = len(found)
            found.append(Stint(row, slice(first, end), tuple(ending_with[a] for a in awaited)))
            left[row].pop()
            if row != station:
                asked.pop()
    return found


def rows_before(entries: Sequence[int]) -> list[list[int]]:
    """From each staffed station's entry cycle, the stations of the staffed position before it.

    >>> rows_before([0, 0, 2, 3])
    [[], [], [0, 1], [2]]
    """
    rows: dict[int, list[int]] = {}
    for row, entry in enumerate(entries):
        rows.setdefault(entry, []).append(row)
    before = dict(zip(rows, [[], *rows.values()]))
    return [before[entry] for entry in entries]

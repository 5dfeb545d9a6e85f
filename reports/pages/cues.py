"""What a station's sheet says of the colleagues at the same workpiece."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from reports.results.findings import LineFindings
from scenarios.plan.waits import Timing
from scenarios.plan.workloads import Workload
from scenarios.words import listed, named

Called = Callable[[int], str]


class Cues(NamedTuple):
    """One task's timing for each model, and the colleagues' tasks that it is tied to."""

    timings: tuple[Timing | None, ...]
    awaited: dict[int, list[str]]  # by station
    awaiting: dict[int, list[str]]


def cues_of(found: LineFindings, task: str) -> Cues:
    schedule = found.schedule

    def by_station(tasks: list[str]) -> dict[int, list[str]]:
        groups: dict[int, list[str]] = {}
        for other in tasks:
            groups.setdefault(schedule.station_of[other], []).append(other)
        return dict(sorted(groups.items()))

    return Cues(
        tuple(timed.get(task) for timed in schedule.by_model.values()),
        by_station(schedule.awaited[task]),
        by_station(schedule.needed_by.get(task, [])),
    )


def wait_words(found: LineFindings, cues: Cues, called: Called) -> str:
    def with_name(task: str) -> str:
        name = found.line.task[task].name
        return f"{task} ({name})" if name and name != task else task

    each = (
        f"{called(k)} to end {named('task', map(with_name, x))}" for k, x in cues.awaited.items()
    )
    is_planned = any(own and own.wait for own in cues.timings)
    return f"{'Wait' if is_planned else 'If need be, wait'} for {', and for '.join(each)}"


def awaiting_words(cues: Cues, called: Called) -> str:
    each = (
        f"{called(k)} waits for this, to start {named('task', x)}" for k, x in cues.awaiting.items()
    )
    return "; ".join(each)


def side_facts(found: LineFindings, station: Workload, called: Called) -> Iterator[str]:
    sides = found.line.sides
    position = sides.around(station.number)
    others = [k for k in position if k != station.number and found.plan.stations[k - 1].tasks]
    yield f"Side: {sides.side_of(station.number)}."
    if others:
        yield f"At the same workpiece: {listed(map(called, others))}. Keep this order of work."

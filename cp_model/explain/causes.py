"""Simple reasons why a line has no plan, in the planner's words and with the nearest fix."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

import numpy as np

from cp_model.problem.items import items_of
from cp_model.problem.problem import KIT, SUPERMARKET, Problem
from cp_model.problem.reach import shared_pins
from scenarios.line import parts as feeding
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO, show, show_at_least
from scenarios.words import counted, listed, named, ranges

_MOST_TOLD = 5


def simple_causes(line: Line, problem: Problem) -> list[str]:
    """Each one is a proof that no plan exists."""
    if not problem.feedable.any(axis=1).all():
        return list(_tasks_that_fit_nowhere(line, problem))
    return [
        *_forced_kits(line, problem),
        *_groups(line, problem),
        *_pins(line, problem),
        *_too_few_stations(line, problem),
    ]


def _tasks_that_fit_nowhere(line: Line, problem: Problem) -> Iterator[str]:
    tasks = [line.task[problem.ids[t]] for t in np.flatnonzero(~problem.feedable.any(axis=1))]
    tasks.sort(
        key=lambda task: (
            -min(_cycle_needed(line, task, way) for way in items_of(line, task.id)[0].feedings)
        )
    )
    for task in tasks[:_MOST_TOLD]:
        obstacles = [_obstacle(line, task, way) for way in items_of(line, task.id)[0].feedings]
        if len(obstacles) == 1:
            yield f"task {task.id} {obstacles[0]}"
        else:
            yield f"task {task.id}, direct, {obstacles[0]}; kitted, it {obstacles[1]}"
    if rest := tasks[_MOST_TOLD:]:
        yield f"no station can take {named('task', (task.id for task in rest))} either"


def _cycle_needed(line: Line, task: Task, way: str) -> Fraction:
    """The work and rest of a task alone, at its station or in the supermarket."""
    return max(
        max(e.time, line.load(e.time, e.energy)) for e in items_of(line, task.id)[0].asked(way)
    )


def _obstacle(line: Line, task: Task, way: str) -> str:
    settings, unit, kitted = line.settings, line.unit, way == feeding.KIT
    for where, effort in zip(("", " in the supermarket"), items_of(line, task.id)[0].asked(way)):
        if effort.time > line.cycle_time:
            time = show_at_least(effort.time)
            return f"takes {time} {unit}{where}, so the cycle time must be at least that"
    floor = line.rack_area if kitted else items_of(line, task.id)[0].efforts[int(False)].area
    if settings.station_area and floor > (largest := max(settings.station_area)):
        what = f"a rack of {counted(line.rack_size, 'kit')}" if kitted else "its container"
        cure = "station_area, or shorten delivery_period" if kitted else "station_area"
        return f"needs {show(floor)} m² for {what}, and stations have {show(largest)}: raise {cure}"
    bin_area, supermarket = items_of(line, task.id)[0].efforts[2].area, settings.supermarket_area
    if kitted and supermarket is not None and bin_area > supermarket:
        return (
            f"needs {show(bin_area)} m² of supermarket, and supermarket_area is {show(supermarket)}"
        )
    if kitted and settings.max_supermarket_operators == 0:
        return "needs a supermarket operator, and max_supermarket_operators is 0"
    return (
        f"needs {show_at_least(_cycle_needed(line, task, way))} {unit} with the rest that it "
        "earns, so the cycle time must be that, or the task lighter"
    )


def _forced_kits(line: Line, problem: Problem) -> Iterator[str]:
    tasks = [line.task[problem.ids[task]] for task in np.flatnonzero(problem.kit_only)]
    parts = f"these {len(tasks)} parts ({named('task', (task.id for task in tasks))})"
    settings = line.settings
    area = sum((items_of(line, task.id)[0].efforts[2].area for task in tasks), ZERO)
    if settings.supermarket_area is not None and area > settings.supermarket_area:
        yield (
            f"{parts} can only come in kits and need {show_at_least(area)} m² of supermarket; "
            f"there are {show(settings.supermarket_area)}. Raise supermarket_area to that"
        )
    operators = -(-int(problem.time[problem.kit_only, SUPERMARKET].sum()) // problem.cycle)
    if operators > problem.max_operators:
        yield (
            f"{parts} can only come in kits and keep at least {counted(operators, 'operator')} "
            f"busy; max_supermarket_operators is {problem.max_operators}"
        )


def _groups(line: Line, problem: Problem) -> Iterator[str]:
    for chain in (chain for chain in problem.graph.chains() if len(chain) > 1):
        tasks = [line.task[problem.ids[task]] for task in chain]
        labels = listed(dict.fromkeys(f"'{task.together}'" for task in tasks if task.together))
        between = "" if all(task.together for task in tasks) else ", and the tasks between"
        who = named("task", (task.id for task in tasks))
        who += f" must share a station (together {labels}{between})"
        ways = [np.flatnonzero(problem.feedable[task]) for task in chain]
        time = sum(
            min(items_of(line, t.id)[0].efforts[int(way == KIT)].time for way in w)
            for t, w in zip(tasks, ways)
        )
        if time > line.cycle_time:
            yield (
                f"{who} and take {show_at_least(Fraction(time))} {line.unit}, "
                "so the cycle time must be at least that"
            )
        zones = {task.zone: task.id for task in tasks if task.zone}
        if len(zones) > 1:
            apart = listed(f"task {task} is in zone '{zone}'" for zone, task in zones.items())
            yield f"{who}, but {apart}"
        if shared_pins(problem, chain) == frozenset():
            yield f"{who}, but {listed(_pinned(task) for task in tasks if task.allowed_stations)}"


def _pinned(task: Task) -> str:
    return f"task {task.id} is only allowed at station {ranges(task.allowed_stations)}"


def _pins(line: Line, problem: Problem) -> Iterator[str]:
    """Looks at each pinned task beside the latest pin among all that come before it."""
    latest: list[tuple[int, int]] = []  # that pin's lowest station, and its task
    for number, pins in enumerate(problem.pins if problem.last_pin else ()):
        task = line.task[problem.ids[number]]
        before = max((latest[p] for p in problem.graph.predecessors[number]), default=(0, 0))
        latest.append(max(before, (min(pins, default=0), number)))
        if not pins:
            continue
        if before[0] > max(pins):
            other = line.task[problem.ids[before[1]]]
            yield f"{_pinned(task)}, but cannot come before task {other.id}, and {_pinned(other)}"
        elif problem.max_stations is not None and min(pins) > problem.max_stations:
            yield f"{_pinned(task)}, but max_stations is {problem.max_stations}"
        elif problem.heads[number] > max(pins):
            stations = counted(int(problem.heads[number]), "station")
            yield f"{_pinned(task)}, but with the work that must come first it fills {stations}"


def _too_few_stations(line: Line, problem: Problem) -> Iterator[str]:
    work = int(problem.shortest.sum()) * problem.steps.time
    needed = ceil(work / line.cycle_time)
    if problem.max_stations is not None and needed > problem.max_stations:
        yield (
            f"the tasks take {show(work)} {line.unit} at least, which fills {needed} stations; "
            f"max_stations is {problem.max_stations}. Raise it, or lengthen the cycle to "
            f"{show_at_least(work / problem.max_stations)} {line.unit} or more"
        )

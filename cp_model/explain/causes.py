"""Simple reasons why a line has no plan, in the planner's words and with the nearest fix."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import ceil

import numpy as np

from cp_model.bounds.sides import SideBounds
from cp_model.explain.misfits import cycle_needed, misfits
from cp_model.problem.items import items_of
from cp_model.problem.problem import SUPERMARKET, Problem
from cp_model.problem.reach import shared_pins
from scenarios.line.crew import skill_of
from scenarios.line.efforts import total
from scenarios.line.limits import LINE
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.numbers import show, show_at_least
from scenarios.words import counted, listed, named, ranges, station_words


def simple_causes(line: Line, problem: Problem) -> list[str]:
    """Each one is a proof that no plan exists."""
    if untrained := list(_nobody_can(line, problem)):
        return untrained
    return list(misfits(line, problem)) or [
        *_forced_kits(line, problem),
        *_groups(line, problem),
        *_wrong_sides(line, problem),
        *_pins(line, problem),
        *_places(line, problem),
        *_staying_together(line, problem),
        *_too_few_stations(line, problem),
        *_too_few_positions(line, problem),
        *_too_few_people(line, problem),
    ]


def _forced_kits(line: Line, problem: Problem) -> Iterator[str]:
    tasks = np.unique(problem.owner[problem.kit_only]).tolist()
    parts = (
        f"these {problem.kit_only.sum()} parts ({named('task', (problem.ids[t] for t in tasks))})"
    )
    items = (
        pair for t in tasks for pair in zip(problem.items_of[t], items_of(line, problem.ids[t]))
    )
    kits = total(item.efforts[SUPERMARKET] for n, item in items if problem.kit_only[n])
    settings = line.settings
    for row in (row for row in line.limits if row.scope == LINE and row.in_supermarket):
        if (room := row.room()) is not None and row.amount(kits) > room:
            yield (
                f"{parts} can only come in kits and need {show_at_least(row.amount(kits))} "
                f"{row.unit} of {row.label}; there are {show(room)}. Raise {row.rule} to that"
            )
    operators = -(-int(problem.time[problem.kit_only, SUPERMARKET].sum()) // problem.cycle)
    busy = f"{parts} can only come in kits and keep at least {counted(operators, 'operator')} busy"
    if operators > problem.max_operators == settings.max_supermarket_operators:
        yield f"{busy}; max_supermarket_operators is {problem.max_operators}"
    elif operators > problem.max_racks and problem.racks_bind:
        yield f"{busy}, each for a rack or more; the train can serve {problem.max_racks}"


def _groups(line: Line, problem: Problem) -> Iterator[str]:
    groups: Iterable[Sequence[int]] = (
        problem.sides.groups if problem.sides else problem.graph.chains()
    )
    for chain in (chain for chain in groups if len(chain) > 1):
        tasks = [line.task[problem.ids[task]] for task in chain]
        labels = listed(dict.fromkeys(f"'{task.together}'" for task in tasks if task.together))
        between = "" if all(task.together for task in tasks) else ", and the tasks between"
        who = named("task", (task.id for task in tasks))
        who += f" must share a station (together {labels}{between})"
        if slow := _too_long(line, problem, chain):
            yield f"{who} and {slow}"
        for family in line.kinds:
            kinds = {getattr(task, family.column): task.id for task in tasks}
            kinds.pop("", None)
            if len(kinds) > family.most:
                yield f"{who}, but {family.in_words(family.conflict, kinds)}"
        if shared_pins(problem, chain) == frozenset():
            pins = (_pinned(line, task) for task in tasks if task.allowed_stations)
            yield f"{who}, but {listed(pins)}"
        if problem.sides and not problem.sides.allowed[chain[0]].any():
            yield f"{who}, but {listed(_sided(task) for task in tasks if task.sides)}"


def _sided(task: Task) -> str:
    return f"the side of task {task.id} is {' or '.join(task.sides)}"


def _wrong_sides(line: Line, problem: Problem) -> Iterator[str]:
    for task in (task for task in line.tasks if line.sides and task.sides):
        sides = set(map(line.sides.side_of, task.allowed_stations))
        if sides and not sides & set(task.sides):
            yield f"{_pinned(line, task)}, but {_sided(task)}"
        stays_at = task.station if problem.today and task.fixed else None
        if stays_at and line.sides.side_of(stays_at) not in task.sides:
            yield f"{_held(line, task)}, but {_sided(task)}"


def _too_long(line: Line, problem: Problem, chain: Sequence[int]) -> str:
    tasks, workers = (
        [line.task[problem.ids[t]] for t in chain],
        int(problem.most_workers[chain].min()),
    )
    if problem.shortest[chain].sum() <= problem.cycle * workers:
        return ""
    time = int(problem.shortest[chain].sum()) * problem.steps.time
    least = "that" if workers == 1 else f"{show_at_least(time / workers)} for {workers} workers"
    needed = ceil(max(time, cycle_needed(line, tasks)) / line.cycle_time)
    allowed = not line.sides and all(needed <= (task.max_parallel or needed) for task in tasks)
    cure = f", or --max-parallel {needed}" if allowed else ""
    return (
        f"take {show_at_least(time)} {line.unit}, so the cycle time must be at least {least}{cure}"
    )


def _pinned(line: Line, task: Task) -> str:
    return f"task {task.id} is only allowed at {allowed_words(line, task)}"


def allowed_words(line: Line, task: Task) -> str:
    names = task.allowed_names
    if line.sides and not names:
        names = tuple(map(line.sides.label, sorted(task.allowed_stations)))
    return " or ".join(names) or f"station {ranges(task.allowed_stations)}"


def _held(line: Line, task: Task) -> str:
    if not (task.fixed and task.station):
        return _pinned(line, task)
    return f"task {task.id} stays at {_station_of_today(line, task)}"


def _station_of_today(line: Line, task: Task) -> str:
    assert task.station
    return station_words(
        task.station_name or (line.sides.label(task.station) if line.sides else task.station)
    )


def _filled(line: Line, positions: int) -> str:
    return counted(positions, "position" if line.sides else "station")


def _places(line: Line, problem: Problem) -> Iterator[str]:
    """Looks at each task that is tied to places, beside the latest tie among all before it."""
    today, places = problem.today, problem.places
    if not (today and today.restricts):
        return
    position_of = line.sides.position_of
    latest: list[tuple[int, int]] = []  # that tie's first place, and its task
    for number, task in enumerate(map(line.task.__getitem__, problem.ids)):
        allowed = places.allowed[number] if places else frozenset()
        own = frozenset([int(today.station[number])]) if today.fixed[number] else allowed
        before = max((latest[p] for p in problem.graph.predecessors[number]), default=(0, 0))
        latest.append(max(before, (min(own, default=0), number)))
        if allowed and not own <= allowed:
            yield f"{_held(line, task)}, but is only allowed at {allowed_words(line, task)}"
        elif own and position_of(before[0]) > position_of(max(own)):
            other = line.task[problem.ids[before[1]]]
            text = f"{_held(line, task)}, but cannot come before task {other.id}"
            yield f"{text}, and {_held(line, other)}"
        elif (
            own
            and places
            and not places.may_insert
            and problem.heads[number] > position_of(max(own))
        ):
            stations = _filled(line, int(problem.heads[number]))
            yield (
                f"{_held(line, task)}, but with the work that must come first it fills {stations}, "
                "and keep_stations inserts none"
            )


def _staying_together(line: Line, problem: Problem) -> Iterator[str]:
    today = problem.today
    if not today:
        return
    for place in np.unique(today.station[today.fixed]).tolist():
        numbers = np.flatnonzero(today.fixed & (today.station == place)).tolist()
        if slow := _too_long(line, problem, numbers):
            first, who = line.task[problem.ids[numbers[0]]], (problem.ids[t] for t in numbers)
            where = _station_of_today(line, first)
            yield f"{named('task', who)} stay at {where} and {slow}"


def _pins(line: Line, problem: Problem) -> Iterator[str]:
    """Looks at each pinned task beside the latest pin among all that come before it."""
    position_of = line.sides.position_of
    latest: list[tuple[int, int]] = []  # that pin's lowest station, and its task
    for number, pins in enumerate(problem.pins if problem.last_pin else ()):
        task = line.task[problem.ids[number]]
        before = max((latest[p] for p in problem.graph.predecessors[number]), default=(0, 0))
        latest.append(max(before, (min(pins, default=0), number)))
        if not pins:
            continue
        if position_of(before[0]) > position_of(max(pins)):
            other = line.task[problem.ids[before[1]]]
            text = f"{_pinned(line, task)}, but cannot come before task {other.id}"
            yield f"{text}, and {_pinned(line, other)}"
        elif problem.max_stations is not None and min(pins) > problem.max_stations:
            yield f"{_pinned(line, task)}, but max_stations is {problem.max_stations}"
        elif problem.heads[number] > position_of(max(pins)):
            stations = _filled(line, int(problem.heads[number]))
            text = (
                f"{_pinned(line, task)}, but with the work that must come first it fills {stations}"
            )
            is_today = task.allowed_names and any(own.station for own in line.tasks)
            yield f"{text}. Only --rebalance inserts a station before it" if is_today else text


def _too_few_stations(line: Line, problem: Problem) -> Iterator[str]:
    work = int(problem.shortest.sum()) * problem.steps.time
    needed = ceil(work / (line.cycle_time * problem.parallel))
    if problem.max_stations is not None and needed > problem.max_stations:
        limit = f"max_stations is {problem.max_stations}. Raise it"
        if problem.max_stations != line.settings.max_stations:
            limit = f"keep_stations keeps the line at {problem.max_stations}. Drop it"
        cycle = show_at_least(work / (problem.max_stations * problem.parallel))
        if not line.sides:  # with sides, those stations may be on the wrong ones
            limit += f", or lengthen the cycle to {cycle} {line.unit} or more"
        yield (
            f"the tasks take {show(work)} {line.unit} at least, which fills {needed} stations; "
            f"{limit}"
        )


def _too_few_positions(line: Line, problem: Problem) -> Iterator[str]:
    most = problem.sides and problem.sides.max_positions
    if most and (needed := SideBounds(problem).positions) > most:
        yield (
            f"the work of each side and the order of the tasks call for {needed} positions or "
            f"more; max_positions is {most}. Raise it, or lengthen the cycle"
        )


def _nobody_can(line: Line, problem: Problem) -> Iterator[str]:
    undoable = np.flatnonzero(~problem.crew.able.any(axis=0)) if problem.crew else ()
    known = {skill for person in line.crew for skill in person.efficiency}
    by_skill = defaultdict(list)
    for task in (line.task[problem.ids[number]] for number in undoable):
        by_skill["" if task.own_times else skill_of(task, known)].append(task.id)
    for skill, tasks in by_skill.items():
        away = [name for name in line.settings.absent if line.personal.work(name, tasks[0])]
        can = f" (only {listed(away)} can)" if away else ""
        train = f"in the skill '{skill}'" if skill else "for it"
        yield f"nobody present can do {named('task', tasks)}{can}: train somebody {train}"


def _too_few_people(line: Line, problem: Problem) -> Iterator[str]:
    if problem.crew and problem.work > problem.crew.size * problem.cycle:
        work, people = problem.work * problem.steps.time, problem.crew.size
        yield (
            f"even at the fastest person's pace the tasks take {show(work)} {line.unit}, which is "
            f"too much for the {people} present. Add people, or give --workers {people} in place "
            f"of the cycle time, which will then be at least {show(work / people)} {line.unit}"
        )

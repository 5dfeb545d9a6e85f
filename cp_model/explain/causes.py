"""Simple reasons why a line has no plan, in the planner's words and with the nearest fix."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import ceil

import numpy as np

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
        *_pins(line, problem),
        *_places(line, problem),
        *_staying_together(line, problem),
        *_too_few_stations(line, problem),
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
    for chain in (chain for chain in problem.graph.chains() if len(chain) > 1):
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
            yield f"{who}, but {listed(_pinned(task) for task in tasks if task.allowed_stations)}"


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
    allowed = all(needed <= (task.max_parallel or needed) for task in tasks)
    cure = f", or --max-parallel {needed}" if allowed else ""
    return (
        f"take {show_at_least(time)} {line.unit}, so the cycle time must be at least {least}{cure}"
    )


def _pinned(task: Task) -> str:
    return f"task {task.id} is only allowed at {allowed_words(task)}"


def allowed_words(task: Task) -> str:
    return " or ".join(task.allowed_names) or f"station {ranges(task.allowed_stations)}"


def _held(task: Task) -> str:
    if not (task.fixed and task.station):
        return _pinned(task)
    return f"task {task.id} stays at {station_words(task.station_name or task.station)}"


def _places(line: Line, problem: Problem) -> Iterator[str]:
    """Looks at each task that is tied to places, beside the latest tie among all before it."""
    today, places = problem.today, problem.places
    if not (today and today.restricts):
        return
    latest: list[tuple[int, int]] = []  # that tie's first place, and its task
    for number, task in enumerate(map(line.task.__getitem__, problem.ids)):
        allowed = places.allowed[number] if places else frozenset()
        own = frozenset([int(today.station[number])]) if today.fixed[number] else allowed
        before = max((latest[p] for p in problem.graph.predecessors[number]), default=(0, 0))
        latest.append(max(before, (min(own, default=0), number)))
        if allowed and not own <= allowed:
            yield f"{_held(task)}, but is only allowed at {allowed_words(task)}"
        elif own and before[0] > max(own):
            other = line.task[problem.ids[before[1]]]
            yield (f"{_held(task)}, but cannot come before task {other.id}, and {_held(other)}")
        elif own and places and not places.may_insert and problem.heads[number] > max(own):
            stations = counted(int(problem.heads[number]), "station")
            yield (
                f"{_held(task)}, but with the work that must come first it fills {stations}, "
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
            where = station_words(first.station_name or place)
            yield f"{named('task', who)} stay at {where} and {slow}"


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
            text = f"{_pinned(task)}, but with the work that must come first it fills {stations}"
            is_today = task.allowed_names and any(own.station for own in line.tasks)
            yield f"{text}. Only --rebalance inserts a station before it" if is_today else text


def _too_few_stations(line: Line, problem: Problem) -> Iterator[str]:
    work = int(problem.shortest.sum()) * problem.steps.time
    needed = ceil(work / (line.cycle_time * problem.parallel))
    if problem.max_stations is not None and needed > problem.max_stations:
        limit = f"max_stations is {problem.max_stations}. Raise it"
        if problem.max_stations != line.settings.max_stations:
            limit = f"keep_stations keeps the line at {problem.max_stations}. Drop it"
        yield (
            f"the tasks take {show(work)} {line.unit} at least, which fills {needed} stations; "
            f"{limit}, or lengthen the cycle to "
            f"{show_at_least(work / (problem.max_stations * problem.parallel))} {line.unit} or more"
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

"""What the page may ask for. Each edit gives the next draft, and its name for undo and redo."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, get_origin, get_type_hints

from kitline._board import people, places, plans, task_editing
from kitline._board.adopting import in_full
from kitline._board.keeping.drafts import ALL_LINES, Draft, Pins, Step, unproven
from kitline._board.opened import Opened
from reports.results.findings import LineFindings
from scenarios.errors import InputError
from scenarios.files.loading import READING_OPTIONS
from scenarios.line.lines import Line
from scenarios.line.pace import cancelled_by
from scenarios.line.parts import DIRECT, KIT
from scenarios.line.settings import (
    MOST_PARALLEL,
    SETTINGS,
    SIMULATION,
    WHOLE_SCENARIO,
    Layer,
    resolve,
)
from scenarios.plan.plans import LinePlan
from scenarios.plan.stations import with_station
from scenarios.words import counted, listed, named, part_name

_NO_RULES = ("time_limit", "threads", "seed", "repeatable", "service_level", "trials")


def move(board: Opened, line: str, task: str, station: int | None, pinned: bool) -> Step:
    """A station beyond the last is a new one."""
    found = _with_task(board, line, task)
    if station is not None:
        _expect(station, len(found.plan.stations) + 1, "station")
    plan = plans.moved(found.line, found.plan, task, station, board.kitted(found))
    draft = _keeping_feedings(board, found, plan)
    if pinned or station is None:
        draft = _pinned(board, draft, found, [task], [], station is not None)
    where = f"to {plan.called(station)}" if station else "off the line"
    return f"Move task {task} {where}", draft


def feed(board: Opened, line: str, task: str, parts: list[str], kit: bool, pinned: bool) -> Step:
    found = _with_task(board, line, task, parts)
    if task not in found.plan.station_of:
        raise InputError(f"Task {task} needs a station first.")
    keys = [(task, part) for part in parts]
    draft = board.draft.edited(plans.fed(found.line, found.plan, keys, kit))
    draft = _pinned(board, draft, found, [], keys, True) if pinned else draft
    what = part_name(task, parts[0]) if len(parts) == 1 else f"the parts of task {task}"
    return f"Put {what} into {'the kit' if kit else 'a container'}", draft


def staff(board: Opened, line: str, station: int, workers: int) -> Step:
    """If no limit on workers per station is stated, it is raised to allow this many."""
    found = board.found(line)
    _expect(station, len(found.plan.stations), "station")
    _expect(workers, MOST_PARALLEL, "workers")
    draft, label = (
        board.draft,
        f"Staff {found.plan.called(station)} with {counted(workers, 'worker')}",
    )
    is_ours = "max_parallel" in draft.settings.get(line, {})
    if workers > found.line.most_workers() and (is_ours or not found.line.settings.max_parallel):
        draft = change_settings(board, line, {"max_parallel": str(workers)})[1]
        label += f", and set max_parallel to {workers}"
    return label, draft.edited(plans.with_crew(found.line, found.plan, station, workers))


def add_station(board: Opened, line: str, station: int) -> Step:
    """Where one of today's stations was closed, that one opens again."""
    found = board.found(line)
    _expect(station, len(found.plan.stations) + 1, "station")
    plan = with_station(found.line, found.plan, station)
    plan = places.reopened(plan, station, found.before) if found.before else plan
    return f"Add {plan.called(station)}", board.draft.edited(plan)


def close_station(board: Opened, line: str, station: int) -> Step:
    plan = board.found(line).plan
    _expect(station, len(plan.stations), "station")
    draft = _keeping_feedings(board, board.found(line), plans.without_station(plan, station))
    tasks = list(plan.stations[station - 1].tasks)
    return f"Close {plan.called(station)}", _pinned(
        board, draft, board.found(line), tasks, [], False
    )


def give_kit(board: Opened, line: str, station: int, operator: int) -> Step:
    plan = board.found(line).plan
    _expect(station, len(plan.stations), "station")
    _expect(operator, len(plan.supermarket) + 1, "operator")
    if not plan.stations[station - 1].kitted:
        raise InputError(f"There is no kit at {plan.called(station)}.")
    label = f"Give the kit of {plan.called(station)} to operator {operator}"
    return label, board.draft.edited(plans.kit_made_by(plan, station, operator))


def pin(board: Opened, line: str, tasks: list[str], on: bool) -> Step:
    found = board.found(line)
    label = f"{'Pin' if on else 'Unpin'} {'tasks' if len(tasks) > 1 else 'task'} {listed(tasks, 4)}"
    return label, _pinned(board, board.draft, found, tasks, [], on)


def pin_feeding(board: Opened, line: str, task: str, part: str, on: bool) -> Step:
    found = _with_task(board, line, task, [part])
    label = f"{'Pin' if on else 'Unpin'} the feeding of {part_name(task, part)}"
    return label, _pinned(board, board.draft, found, [], [(task, part)], on)


def unpin_all(board: Opened) -> Step:
    """The tasks that the table says stay are unpinned only one by one."""
    pins = {name: Pins(freed=own.freed) for name, own in board.draft.pins.items()}
    return "Unpin all", replace(board.draft, pins=pins)


def make_today(board: Opened) -> Step:
    """The floor is now as the board shows it, so work orders start from here."""
    for found in board.findings.lines:
        if loose := found.line.task.keys() - found.plan.station_of.keys():
            tasks = named("task", (task for task in found.line.task if task in loose))
            raise InputError(f"Give {tasks} of {found.line.name} a station first.")
    today = {found.line.name: unproven(found.plan) for found in board.findings.lines}
    return "Make this today's line", replace(
        board.draft, today=today, plans={}, said=None, moved={}, brought={}
    )


def change_settings(board: Opened, line: str, values: dict[str, Any]) -> Step:
    """A blank value goes back to what the files say. A value for all lines replaces each line's."""
    given = {name: value for name, value in values.items() if value != ""}
    resolve([Layer(given, line=line or None)], "min" if board.faults else board.scenario.table.unit)
    if "station_names" in values and any(plan.has_names for plan in board.draft.today.values()):
        raise InputError(
            "station_names: today's line was made on the board. Add or close its stations there."
        )
    ended = {*values, *cancelled_by(given)}
    settings = {
        name: {key: x for key, x in own.items() if key not in ended or line not in (name, "")}
        for name, own in board.draft.settings.items()
    }
    settings[line] = settings.get(line, {}) | given
    settings = {name: own for name, own in settings.items() if own}
    if all(map(_is_no_rule, values)):
        draft = replace(board.draft, settings=settings)
    else:
        draft = board.draft.under_other_rules(settings=settings)
    # The table's page asks about unknown packagings, with a button for the answer.
    may_ask = set(values) == {"estimate_picks"}
    if not (board.faults or may_ask) and (faults := Opened(draft, board.folder).faults):
        raise InputError(*faults)
    said = (f"{name} to {value or 'its default'}" for name, value in values.items())
    where = "" if line == ALL_LINES else f" on {line}"
    return f"Set {listed(said, 3)}{where}", draft


def set_target(board: Opened, line: str, values: dict[str, Any]) -> Step:
    """Sets the demand for all lines. A line with a cycle time of its own keeps that."""
    if line != ALL_LINES or set(values) != {"demand"}:
        raise InputError("set_target: it takes the demand, for all lines.")
    label, draft = change_settings(board, line, values)
    settings = dict(draft.settings)
    for name, own in board.draft.settings.items():
        if "cycle_time" in own:
            settings[name] = settings.get(name, {}) | {"cycle_time": own["cycle_time"]}
    for found in Opened(replace(draft, settings=settings), board.folder).scenario.lines:
        was = board.found(found.name).line.settings
        if (
            not was.paced_by_demand
            and was.cycle_time
            and was.cycle_time != found.settings.cycle_time
        ):
            kept = {"cycle_time": in_full(was.cycle_time)}
            settings[found.name] = settings.get(found.name, {}) | kept
    return label, replace(draft, settings=settings)


def mark_absent(board: Opened, line: str, person: str, on: bool) -> Step:
    """Everybody stays where they are, so that the board shows the gap."""
    found = people.with_person(board, line, person)
    absent = [name for own in board.scenario.lines for name in own.settings.absent]
    absent = [name for name in absent if name != person] + ([person] if on else [])
    draft = change_settings(board, ALL_LINES, {"absent": "; ".join(absent)})[1]
    if not absent and any(x.settings.absent for x in Opened(draft, board.folder).scenario.lines):
        draft = change_settings(board, ALL_LINES, {"absent": ";"})[1]  # overrules the files
    label = f"Mark {person} as {'absent' if on else 'present'}"
    return label, draft.edited(found.plan) if found.plan.stations else draft


def change_reading(board: Opened, values: dict[str, Any]) -> Step:
    """It is kept even if the table cannot be read so: the next choice may mend that."""
    for name, value in values.items():
        if name not in READING_OPTIONS or not _is(
            value, dict[str, str] if name == "column" else str
        ):
            raise InputError(f"{name}: it is no option for reading a table.")
    reading = {name: value for name, value in (board.reading | values).items() if value}
    ticks = None if values.keys() & {"sheet", "rows"} else board.draft.ticks
    draft = board.draft.under_other_rules(reading=reading, ticks=ticks)
    return f"Choose the table's {listed(values)}", draft


def tick_row(board: Opened, row: int, on: bool) -> Step:
    """Takes a row in as a task, or leaves it out. Links through a left-out task are bridged."""
    table = board.table
    if row not in table.plain.identities:
        raise InputError(f"Row {row} is empty.")
    left_out, taken_in = set(table.left_out - {row}), set(table.taken_in - {row})
    if on != (row in table.plain.task_rows):
        (taken_in if on else left_out).add(row)
    ticks = replace(
        board.ticks_now(), left_out=tuple(sorted(left_out)), taken_in=tuple(sorted(taken_in))
    )
    draft = board.draft.under_other_rules(reading=board.reading, ticks=ticks)
    return f"Take in row {row}" if on else f"Leave out row {row}", draft


EDITS: dict[str, Callable[..., Step]] = {
    edit.__name__: edit
    for edit in (
        *(move, feed, staff, add_station, close_station, give_kit),
        *(people.assign, mark_absent),
        *(task_editing.retime, task_editing.add_task, task_editing.split_task),
        *(task_editing.remove_task, set_target),
        *(pin, pin_feeding, unpin_all, make_today, change_settings, change_reading, tick_row),
    )
}


def called(function: Callable[..., Any], board: Opened, arguments: Mapping[str, Any]) -> Any:
    """Calls it with arguments from the page, which are first checked against its annotations."""
    wanted = {
        k: kind for k, kind in get_type_hints(function).items() if k not in ("board", "return")
    }
    needed = wanted.keys() - (function.__kwdefaults__ or {}).keys()
    is_known = needed <= arguments.keys() <= wanted.keys()
    if not is_known or not all(_is(value, wanted[name]) for name, value in arguments.items()):
        raise InputError(f"{function.__name__}: it takes {listed(wanted) or 'nothing'}.")
    return function(board, **arguments)


def _is(value: Any, kind: Any) -> bool:
    if get_origin(kind) not in (list, dict):
        return kind is Any or isinstance(value, kind)
    items = value.values() if isinstance(value, dict) else value
    return isinstance(value, get_origin(kind)) and all(_is(x, kind.__args__[-1]) for x in items)


def _is_no_rule(name: str) -> bool:
    is_simulated = name in SETTINGS and SETTINGS[name].metadata["group"] == SIMULATION
    return name in _NO_RULES or (is_simulated and name not in WHOLE_SCENARIO)


def _expect(number: int, most: int, what: str) -> None:
    if not 1 <= number <= most:
        raise InputError(f"{what}: it must be from 1 to {most}.")


def _with_task(board: Opened, line: str, task: str, parts: list[str] | None = None) -> LineFindings:
    found = board.found(line)
    if task not in found.line.task:
        raise InputError(f"The task table has no task {task}.")
    if parts is not None and not (parts and set(parts) <= found.line.efforts[task].parts.keys()):
        raise InputError(f"Task {task} has no such part.")
    return found


def _keeping_feedings(board: Opened, found: LineFindings, plan: LinePlan) -> Draft:
    """The draft with this plan. The tasks that it leaves off the line remember their feedings."""
    line, kitted, placed = found.line, board.kitted(found), plan.station_of
    feedings = tuple(
        (task.id, part.id, KIT if (task.id, part.id) in kitted else DIRECT)
        for task in line.tasks
        if task.id not in placed
        for part in task.parts
    )
    return replace(board.draft.edited(plan), off_line=board.draft.off_line | {line.name: feedings})


def _staying(line: Line) -> tuple[str, ...]:
    return tuple(task.id for task in line.tasks if task.fixed)


def _pinned(
    board: Opened, draft: Draft, found: LineFindings, tasks: list[str], parts: list[Any], on: bool
) -> Draft:
    before = board.pins(found)
    pinned = (*(task for task in before.tasks if task not in tasks), *(tasks if on else ()))
    freed = {*before.freed, *tasks}.difference(pinned)
    pins = Pins(
        pinned,
        (*(key for key in before.parts if key not in parts), *(parts if on else ())),
        tuple(task for task in _staying(found.line) if task in freed),
    )
    return replace(draft, pins=draft.pins | {found.line.name: pins})

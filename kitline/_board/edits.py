"""What the page may ask for. Each edit gives the next draft, and its name for undo and redo."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, get_origin, get_type_hints

from kitline._board import people, places, plans, task_editing
from kitline._board.keeping.drafts import ALL_LINES, Draft, Pins, Step, unproven
from kitline._board.opened import Opened
from kitline._board.setting_edits import change_settings, set_target
from kitline._board.views.positions import position_name
from reports.results.findings import LineFindings
from scenarios.errors import InputError
from scenarios.files.loading import READING_OPTIONS
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT
from scenarios.line.settings import (
    MOST_PARALLEL,
)
from scenarios.plan.plans import LinePlan
from scenarios.plan.stations import with_station
from scenarios.words import counted, listed, named, part_name


def move(
    board: Opened,
    line: str,
    task: str,
    station: int | None,
    pinned: bool,
    *,
    turn: int | None = None,
) -> Step:
    """A station beyond the last is a new one. `turn` is a place in the order, with sides."""
    found = _with_task(board, line, task)
    if station is not None:
        _expect(station, plans.last_target(found.line, found.plan), "station")
    if turn is not None:
        _expect_turn(found, task, station, turn)
    plan = plans.moved(found.line, found.plan, task, station, board.kitted(found), turn)
    draft = _keeping_feedings(board, found, plan)
    if station and turn and station == found.plan.station_of.get(task):
        return f"Give task {task} turn {turn} at {plan.called(station)}", draft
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
    if found.line.sides:
        raise InputError("With sides, a station has one worker. Use another side of its position.")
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
    """Where one of today's stations was closed, that one opens again.

    With sides, a whole position is added.
    """
    found = board.found(line)
    _expect(station, len(found.plan.stations) + 1, "station")
    plan = with_station(found.line, found.plan, station)
    plan = places.reopened(plan, station, found.before) if found.before else plan
    return f"Add {_place(plan, station)}", board.draft.edited(plan)


def close_station(board: Opened, line: str, station: int) -> Step:
    """With sides, its whole position is closed."""
    found = board.found(line)
    plan, sides = found.plan, found.line.sides
    _expect(station, len(plan.stations), "station")
    gone = sides.around(station)
    draft = _keeping_feedings(board, found, plans.without_stations(plan, gone))
    tasks = [task for number in gone for task in plan.stations[number - 1].tasks]
    return f"Close {_place(plan, station)}", _pinned(board, draft, found, tasks, [], False)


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
        *(task_editing.remove_task, task_editing.set_sides, set_target),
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


def _expect(number: int, most: int, what: str) -> None:
    if not 1 <= number <= most:
        raise InputError(f"{what}: it must be from 1 to {most}.")


def _expect_turn(found: LineFindings, task: str, station: int | None, turn: int) -> None:
    if not (found.line.sides and station):
        raise InputError("turn: only a station on a line with sides has an order to choose.")
    others = [x for x, number in found.plan.station_of.items() if number == station and x != task]
    _expect(turn, len(others) + 1, "turn")


def _place(plan: LinePlan, station: int) -> str:
    return position_name(plan, station) if plan.sides else plan.called(station)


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

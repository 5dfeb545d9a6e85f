"""The edits that change the work itself: a task's time or side, a new task, and a split one."""

from dataclasses import replace
from fractions import Fraction
from itertools import count

from kitline._board import plans
from kitline._board.keeping.drafts import ADD, RETIME, SIDE, SPLIT, Draft, Pins, Step, TaskEdit
from kitline._board.opened import Opened
from kitline._board.table.task_edits import own_times
from scenarios.errors import InputError
from scenarios.line.lines import Line
from scenarios.line.precedence import loops
from scenarios.line.setting_values import duration, positive
from scenarios.line.tasks import Task
from scenarios.line.time_study import with_factors
from scenarios.numbers import show
from scenarios.words import listed

_LONGEST_NAME = 200


def retime(board: Opened, line: str, task: str, model: str, time: str) -> Step:
    """Sets a task's time. `model` is blank, unless that model has a time of its own."""
    own = board.found(line).line
    if model not in own_times(_row(board, line, task)):
        raise InputError(f"Task {task} has no time for {model or 'all models'}.")
    said = _with_unit(_time(own, time), own)
    whose = f"task {task} for {model}" if model else f"task {task}"
    return f"Set the time of {whose} to {said}", _with(
        board, line, TaskEdit(RETIME, time, task, model)
    )


def set_sides(board: Opened, line: str, task: str, sides: list[str]) -> Step:
    """Sets the sides at which a task can be done. None, or all, mean any."""
    names = board.found(line).line.sides.names
    _row(board, line, task)
    if not names or not set(sides) <= set(names):
        raise InputError(f"Side: the line has {listed(names) or 'no sides'}.")
    own = () if set(sides) == set(names) else tuple(name for name in names if name in sides)
    label = f"Set the side of task {task} to {' or '.join(own) or 'any'}"
    return label, _with(board, line, TaskEdit(SIDE, "", task, sides=own))


def add_task(
    board: Opened, line: str, name: str, time: str, after: list[str], before: list[str]
) -> Step:
    """Adds a task, which waits above the board until it is given a station."""
    own = board.found(line).line
    _time(own, time)
    for task in (*after, *before):
        _row(board, line, task)
    new = _free_id(board, own, "N")
    links = {x.id: (*x.predecessors, new) if x.id in before else x.predecessors for x in own.tasks}
    for loop in loops(links | {new: tuple(after)}):
        others = [task for task in loop if task != new]
        raise InputError(f"The new task would come before itself, by way of {listed(others)}.")
    after, before = list(dict.fromkeys(after)), list(dict.fromkeys(before))
    edit = TaskEdit(ADD, time, new=new, name=_name(name), after=tuple(after), before=tuple(before))
    return f"Add task {new}", _with(board, line, edit)


def split_task(board: Opened, line: str, task: str, name: str, time: str) -> Step:
    """Splits a task in two. `time` is that of the second piece, which starts at the same
    station."""
    found, row = board.found(line), _row(board, line, task)
    whole = max(own_times(row).values())
    if _time(found.line, time) >= whole:
        raise InputError(f"Time: it must be less than the task's {_with_unit(whole, found.line)}.")
    name = _name(name) or f"{row.name or task} (continued)"
    new = _free_id(board, found.line, f"{task}_", first=2)
    draft = _with(board, line, TaskEdit(SPLIT, time, task, new=new, name=name))
    after = Opened(draft, board.folder).found(line).line
    if today := draft.today.get(line):
        draft = replace(
            draft,
            today=draft.today | {line: plans.beside(after, plans.fitted(after, today), new, task)},
        )
    if line in draft.plans:
        draft = draft.edited(plans.beside(after, found.plan, new, task))
    return f"Split task {task} into {task} and {new}", draft


def remove_task(board: Opened, line: str, task: str) -> Step:
    """Removes an added task, with its pieces. What followed it then follows what it followed."""
    edits = board.draft.task_edits.get(board.found(line).line.name, ())
    added = next((edit for edit in edits if edit.kind == ADD and edit.new == task), None)
    if added is None:
        raise InputError(f"Task {task} was not added on the board. Untick its row in the table.")
    gone, kept = {task}, []
    for edit in edits:
        if edit is added or edit.task in gone:
            gone.add(edit.new or task)
        else:
            after = _bridged(edit.after, gone, added.after)
            before = _bridged(edit.before, gone, added.before)
            kept.append(replace(edit, after=after, before=before))
    draft = board.draft.under_other_rules(task_edits=board.draft.task_edits | {line: tuple(kept)})
    return f"Remove task {task}", _forgetting(Opened(draft, board.folder), line, gone)


def _bridged(links: tuple[str, ...], gone: set[str], beyond: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(y for x in links for y in (beyond if x in gone else (x,))))


def _forgetting(board: Opened, line: str, gone: set[str]) -> Draft:
    """The draft without the stations and pins of tasks that are gone, whose ids may be reused."""
    draft, own = board.draft, board.found(line).line
    planned, today = (
        {name: plans.fitted(own, plan) if name == line else plan for name, plan in each.items()}
        for each in (draft.plans, draft.today)
    )
    pins = draft.pins.get(line, Pins())
    pins = replace(pins, tasks=tuple(task for task in pins.tasks if task not in gone))
    return replace(draft, plans=planned, today=today, pins=draft.pins | {line: pins})


def _with(board: Opened, line: str, edit: TaskEdit) -> Draft:
    edits = board.draft.task_edits
    draft = board.draft.under_other_rules(task_edits=edits | {line: (*edits.get(line, ()), edit)})
    if faults := Opened(draft, board.folder).faults:
        raise InputError(*faults)
    return draft


def _row(board: Opened, line: str, task: str) -> Task:
    """The task as its table has it, with the settings' rating and allowance in its times."""
    settings = board.found(line).line.settings
    for row in board.scenario.table.lines[line]:
        if row.id == task:
            return with_factors(row, settings.rating, settings.allowance)
    raise InputError(f"The task table has no task {task}.")


def _time(line: Line, text: str) -> Fraction:
    if not text:
        raise InputError("Time: none is given.")
    try:
        return Fraction(positive(duration)(text, line.unit))
    except ValueError as error:
        raise InputError(f"Time: {str(error).rstrip('.')}.") from None


def _with_unit(time: Fraction, line: Line) -> str:
    return f"{show(time)} {line.unit}"


def _name(text: str) -> str:
    if len(text) > _LONGEST_NAME or not text.isprintable():
        raise InputError(f"Name: it must be one line of at most {_LONGEST_NAME} characters.")
    return text.strip()


def _free_id(board: Opened, line: Line, stem: str, first: int = 1) -> str:
    """An id that no task has, nor a row that is left out, nor an edit that waits for its task."""
    taken = {*line.task, *(row.id for row in board.table.plain.identities.values())}
    taken |= {edit.new for edit in board.draft.task_edits.get(line.name, ())}
    taken = {task.casefold() for task in taken}
    return next(x for number in count(first) if (x := f"{stem}{number}").casefold() not in taken)

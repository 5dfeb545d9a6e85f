"""Applies the changes of the work that were made on the board to the tasks that were read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from kitline._board.keeping.drafts import ADD, RETIME, SIDE, SPLIT, TaskEdit
from scenarios.files.scenario import Scenario
from scenarios.line.crew import skill_of
from scenarios.line.lines import Line
from scenarios.line.precedence import loops
from scenarios.line.scores import OF_A_TASK
from scenarios.line.setting_values import duration
from scenarios.line.tasks import Task
from scenarios.line.time_study import with_factors, with_standard_time
from scenarios.numbers import at_resolution

Tasks = list[Task]
_SHARED_OUT = ("time", "time_sd", "energy")
_OF_BOTH_PIECES = (
    *(
        "models",
        "allowed_stations",
        "allowed_names",
        "skill",
        "people",
        "zone",
        "machine",
        "max_parallel",
        "value_added",
    ),
    *("mtbf", "mttr", "rating", "allowance", "frequency", "station", "station_name", "workers"),
    *("sides", "station_order"),
)


def with_task_edits(scenario: Scenario, edits: Mapping[str, Sequence[TaskEdit]]) -> Scenario:
    """The scenario with these edits. One whose task the table lacks waits until it is back."""
    if not any(edits.values()):
        return scenario
    lines = dict(scenario.table.lines)
    for line in scenario.lines:
        tasks = list(lines[line.name])
        for edit in edits.get(line.name, ()):
            if edit.kind == SIDE:
                tasks = [_at_sides(x, edit, line) if x.id == edit.task else x for x in tasks]
                continue
            tasks = [_standardised(x, line) if x.id == edit.task else x for x in tasks]
            tasks = _APPLY[edit.kind](tasks, edit, duration(edit.time, line.unit))
        lines[line.name] = tuple(tasks)
    return replace(scenario, table=replace(scenario.table, lines=lines))


def own_times(task: Task) -> dict[str, Fraction]:
    """The time of each model that has its own, or else the task's one time under a blank name."""
    own = {model: time for column, model, time in task.by_model if column == "time" and time}
    return own | ({"": task.time} if task.time or not own else {})


def _standardised(task: Task, line: Line) -> Task:
    """With the times that the board shows, which no rating or allowance then scales again."""
    task = with_factors(task, line.settings.rating, line.settings.allowance)
    if line.crew and task.id in line.task:  # a piece of it has another id, and the same skill
        known = {skill for person in line.crew for skill in person.efficiency}
        task = replace(task, skill=skill_of(line.task[task.id], known))
    return with_standard_time(task, task.time)


def _at_sides(task: Task, edit: TaskEdit, line: Line) -> Task:
    """An edit waits while the line has none of its sides."""
    found = {line.sides.find(side) for side in edit.sides}
    sides = tuple(name for name in line.sides.names if name in found)
    return replace(task, sides=sides) if sides or not edit.sides else task


def _retimed(tasks: Tasks, edit: TaskEdit, time: Fraction) -> Tasks:
    return [_with_time(x, edit.model, time) if x.id == edit.task else x for x in tasks]


def _with_time(task: Task, model: str, time: Fraction) -> Task:
    if not model:
        return replace(task, time=time, own_times=_own_times(task, time / (task.time or time or 1)))
    cells = (
        (column, own, time if (column, own) == ("time", model) else value)
        for column, own, value in task.by_model
    )
    return replace(task, by_model=tuple(cells))


def _own_times(task: Task, factor: Fraction) -> tuple[tuple[str, Fraction | None], ...]:
    """People's own times for the task, scaled by the factor."""
    return tuple((name, own and at_resolution(own * factor)) for name, own in task.own_times)


def _added(tasks: Tasks, edit: TaskEdit, time: Fraction) -> Tasks:
    """The tasks with a new one, below its last predecessor or else above its first successor."""
    ids = [task.id for task in tasks]
    if edit.new in ids:
        return tasks
    needs = tuple(task for task in edit.after if task in ids)
    followers = [ids.index(task) for task in edit.before if task in ids]
    row = max(map(ids.index, needs)) + 1 if needs else min(followers, default=len(tasks))
    new = with_standard_time(Task(edit.new, time, edit.name, needs), time)
    linked = [
        replace(x, predecessors=(*x.predecessors, new.id)) if x.id in edit.before else x
        for x in tasks
    ]
    # A newer file may have turned the order of its neighbours round.
    has_loop = any(loops({task.id: task.predecessors for task in (*linked, new)}))
    others = tasks if has_loop else linked
    return [*others[:row], new, *others[row:]]


def _split(tasks: Tasks, edit: TaskEdit, time: Fraction) -> Tasks:
    """The second piece follows the first, and comes before all that followed the whole."""
    ids = [task.id for task in tasks]
    if edit.task not in ids or edit.new in ids:
        return tasks
    row = ids.index(edit.task)
    longest = max(own_times(tasks[row]).values())
    if not 0 < time < longest:
        return tasks
    first, second = _pieces(tasks[row], time / longest)
    first = replace(first, own_times=_own_times(tasks[row], 1 - time / longest))
    second = replace(second, own_times=_own_times(tasks[row], time / longest))
    second = replace(second, id=edit.new, name=edit.name, predecessors=(first.id,))
    others = [
        replace(x, predecessors=tuple(second.id if y == first.id else y for y in x.predecessors))
        for x in tasks
    ]
    return [*others[:row], first, second, *others[row + 1 :]]


def _pieces(task: Task, share: Fraction) -> tuple[Task, Task]:
    """Times, energies, points and variances add up to the whole. The parts stay with the first."""

    def cut(column: str, value: Fraction) -> tuple[Fraction, Fraction]:
        if column == "time_sd":
            spreads = (at_resolution(value * Fraction(float(x) ** 0.5)) for x in (1 - share, share))
            return next(spreads), next(spreads)
        second = at_resolution(value * share)
        return value - second, second

    partless = Task(task.id, task.time, **{name: getattr(task, name) for name in _OF_BOTH_PIECES})
    common = {x: cut(x, value) for x in _SHARED_OUT if (value := getattr(task, x)) is not None}
    columns = [*dict(task.scores), *(column for column, _, _ in task.by_model)]
    own_scores = [x for x in columns if x.startswith(OF_A_TASK)]
    shared = {*_SHARED_OUT, *own_scores}
    cells = [(x, model, cut(x, value)) for x, model, value in task.by_model if x in shared]
    of_part = [cell for cell in task.by_model if cell[0] not in shared]
    points = {x: cut(x, value) for x, value in task.scores if x in shared}

    def piece(base: Task, index: int, more: Sequence[tuple[str, str, Fraction]]) -> Task:
        own = ((column, model, values[index]) for column, model, values in cells)
        changes: dict[str, Any] = {column: values[index] for column, values in common.items()}
        scores = dict(base.scores) | {column: values[index] for column, values in points.items()}
        return replace(base, by_model=(*own, *more), scores=tuple(scores.items()), **changes)

    return piece(task, 0, of_part), piece(partless, 1, ())


_APPLY = {RETIME: _retimed, ADD: _added, SPLIT: _split}

"""Takes tasks out of a scenario. What came before such a task still comes before what followed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from kitline._board.table.matching import Identity
from scenarios.errors import InputError
from scenarios.files.scenario import Scenario
from scenarios.line.precedence import loops, working_order
from scenarios.line.tasks import Task
from scenarios.reading.table import TaskTable
from scenarios.words import listed, named

TaskKey = tuple[str, str]  # a line and a task's id


def tasks_by_row(table: TaskTable, rows: Mapping[int, Identity]) -> dict[int, TaskKey]:
    """Empty unless each task has one row of its own, unlike in a table with a row per model."""
    keys = [(line, task.id) for line, tasks in table.lines.items() for task in tasks]
    numbers = [number for number in table.account.rows if number in rows]
    if len(keys) != len(numbers):
        return {}
    if len(table.lines) == 1:
        return dict(zip(numbers, keys))
    by_line = {line.casefold(): iter(tasks) for line, tasks in table.lines.items()}
    names = {line.casefold(): line for line in table.lines}
    found = {}
    for number in numbers:
        line = rows[number].line
        if not (task := next(by_line.get(line, iter(())), None)):
            return {}
        found[number] = (names[line], task.id)
    return found


def without_tasks(scenario: Scenario, gone: Mapping[int, TaskKey]) -> Scenario:
    """`gone` are the tasks to take out, by their rows."""
    table, account = scenario.table, scenario.table.account
    lines, notes = {}, []
    for line, tasks in table.lines.items():
        ids = [task for own, task in gone.values() if own == line]
        if kept := _bridged(tasks, set(ids)):
            lines[line] = kept
        if ids:
            notes.append(
                f"Left out: {named('task', ids)}. Earlier tasks still come before later ones."
            )
    if not lines:
        raise InputError(f"{account.file}: every task is left out. Tick at least one row.")
    places = tuple(f", row {number}{end}" for number in gone for end in ",:")
    table = replace(
        table,
        lines=lines,
        notes=(*table.notes, *notes),
        warnings=tuple(x for x in table.warnings if not any(place in x for place in places)),
        account=replace(
            account,
            rows=tuple(number for number in account.rows if number not in gone),
            skipped=tuple(sorted((*account.skipped, *gone))),
        ),
    )
    layers = tuple(layer for layer in scenario.layers if layer.line in (None, *lines))
    return replace(scenario, table=table, layers=layers)


def _bridged(tasks: Sequence[Task], gone: set[str]) -> tuple[Task, ...]:
    before = {task.id: task.predecessors for task in tasks}
    for loop in loops(before):  # the reader does not report one that starts at a left-out row
        raise InputError(f"The precedence has a loop through tasks {listed(loop)}.")
    place = {task: index for index, task in enumerate(before)}
    for task in working_order(before):
        if not gone.isdisjoint(before[task]):
            earlier = {x for own in before[task] for x in (before[own] if own in gone else [own])}
            before[task] = tuple(sorted(earlier, key=place.__getitem__))
    kept = (task for task in tasks if task.id not in gone)
    return tuple(replace(task, predecessors=before[task.id]) for task in kept)

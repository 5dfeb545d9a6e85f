"""The setting order = "rows": each task follows the one above it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from scenarios.errors import InputError
from scenarios.line.tasks import Task
from scenarios.words import named


def in_row_order(tasks: Sequence[Task], place: Callable[[str], str]) -> tuple[Task, ...]:
    """Adds the links. `place` gives the start of a message about a task's row."""
    position = {task.id: index for index, task in enumerate(tasks)}
    faults = [
        f"{place(task.id)}task {task.id} must follow {named('task', below)} further down, which "
        "order = rows forbids. Move the row, or use --order stated."
        for task in tasks
        if (below := [other for other in task.predecessors if position[other] > position[task.id]])
    ]
    if faults:
        raise InputError(*faults)
    linked = (
        replace(task, predecessors=tuple(dict.fromkeys((*task.predecessors, above.id))))
        for above, task in pairwise(tasks)
    )
    return (*tasks[:1], *linked)

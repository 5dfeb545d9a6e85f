"""The crew under Kitline's own names, as it reads it back."""

from collections.abc import Sequence
from fractions import Fraction

import pandas as pd

from scenarios.line.columns import BY_SKILL, OWN_TIME
from scenarios.line.crew import Person
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.numbers import show
from scenarios.words import listed


def crew_frame(lines: Sequence[Line]) -> pd.DataFrame:
    """The skill matrix. It has no rows where own times alone say who the people are."""
    people = [(line, person) for line in lines for person in line.crew]
    timed = {name for line in lines for task in line.tasks for name, _ in task.own_times}
    if len(lines) == 1 and all(not p.skills and p.name in timed for _, p in people):
        people = []
    skills = dict.fromkeys(skill for _, person in people for skill in person.efficiency)
    rows = [
        {"worker": person.name}
        | ({"line": line.name} if len(lines) > 1 else {})
        | {skill: _percent(person.efficiency.get(skill)) for skill in skills}
        for line, person in people
    ]
    return pd.DataFrame(rows, dtype=object)


def skills_of(person: Person) -> str:
    """
    >>> skills_of(Person("Ann", (("hem", Fraction(9, 10)), ("cut", Fraction(0)))))
    'hem 90%'
    """
    return listed((f"{name} {show(100 * level, 1)}%" for name, level in person.skills if level), 20)


def _percent(efficiency: Fraction | None) -> str:
    return f"{show(100 * efficiency, 9)}%" if efficiency else ""


def own_time_cells(lines: Sequence[Line]) -> list[dict[str, object]]:
    """Per task, a cell for each person who has own times anywhere."""
    tasks = [(line, task) for line in lines for task in line.tasks]
    names = dict.fromkeys(name for _, task in tasks for name, _ in task.own_times)
    crews = {line.name: {person.name for person in line.crew} for line in lines}

    def cells(line: Line, task: Task) -> dict[str, object]:
        own = {name: time and time / task.frequency for name, time in task.own_times}
        return {
            f"{OWN_TIME}{name}": own.get(name, BY_SKILL) if name in crews[line.name] else None
            for name in names
        }

    return [cells(line, task) for line, task in tasks]

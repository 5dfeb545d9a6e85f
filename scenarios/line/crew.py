"""A named crew: who can do which task, and how long it takes them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from scenarios.line.efforts import Effort, Shares, efforts_of
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO, rounded_down

MOST_PEOPLE = 500
CANNOT = -1


@dataclass(frozen=True)
class Person:
    """An efficiency of 1 is the standard. A skill at 0 is one that they do not have."""

    name: str
    skills: tuple[tuple[str, Fraction], ...] = ()

    @cached_property
    def efficiency(self) -> dict[str, Fraction]:
        return dict(self.skills)


def skill_of(task: Task, known: Collection[str]) -> str:
    """The skill that the task needs. It is blank if everybody can do the task."""
    return task.skill or task.machine or (task.id if task.id in known else "")


class PersonalWork(NamedTuple):
    """The tasks' own work, without picks, at each pace that somebody has.

    `paces` holds a task's id with one such effort. `of` gives each person's entry in it for each
    task, or CANNOT.
    """

    paces: list[tuple[str, Effort]]
    of: dict[str, dict[str, int]]

    def work(self, person: str, task: str) -> Effort | None:
        entry = self.of.get(person, {}).get(task, CANNOT)
        return None if entry == CANNOT else self.paces[entry][1]


def personal_work(
    crew: Sequence[Person], tasks: Sequence[Task], shares: Shares, scores: Sequence[str]
) -> PersonalWork:
    known = {skill for person in crew for skill in person.efficiency}
    found = PersonalWork([], {person.name: {} for person in crew})
    for task in tasks:
        skill, own_times = skill_of(task, known), dict(task.own_times)
        entries: dict[tuple[bool, Fraction | None], int] = {}
        for person in crew:
            is_timed = person.name in own_times
            efficiency = person.efficiency.get(skill) if skill else Fraction(1)
            key = is_timed, own_times[person.name] if is_timed else efficiency or None
            if key not in entries:
                entries[key] = CANNOT
                if (number := key[1]) is not None:
                    paced = _with_time(task, number) if is_timed else _at(task, number)
                    entries[key] = len(found.paces)
                    found.paces.append((task.id, efforts_of(paced, shares, scores=scores).work))
            found.of[person.name][task.id] = entries[key]
    return found


def _at(task: Task, efficiency: Fraction) -> Task:
    """The task's work alone, each time divided by the efficiency and rounded up."""

    def paced(time: Fraction) -> Fraction:
        return -rounded_down(-time / efficiency)

    by_model = tuple((c, m, paced(v) if c == "time" else v) for c, m, v in task.by_model)
    return replace(task, time=paced(task.time), by_model=by_model, listed_parts=())


def _with_time(task: Task, time: Fraction) -> Task:
    """The task at a person's own time. A model's time keeps its ratio to the task's."""
    if task.time and time:
        return _at(task, task.time / time)
    by_model = tuple(cell for cell in task.by_model if cell[0] != "time" or cell[2] == ZERO)
    return replace(task, time=time, by_model=by_model, listed_parts=())

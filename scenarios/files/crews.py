"""Gives a line its people, and finds the skills and names in its tasks among theirs."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from scenarios.errors import InputError, suggestion
from scenarios.line.crew import MOST_PEOPLE, Person, skill_of
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.reading.crew.layout import key_of
from scenarios.reading.crew.matrix import Member, too_many
from scenarios.reading.table import TaskTable
from scenarios.words import listed, named

_SEPARATORS = re.compile(r"\s*(?:[,+&/\n]|\band\b)\s*")


class Names:
    """Finds people by their names in any case."""

    def __init__(self, crew: Iterable[Person]) -> None:
        self._name = {key_of(person.name): person.name for person in crew}

    def in_cells(self, cells: Iterable[str]) -> tuple[str, ...]:
        """The people in these cells, each of which may list several. ValueError for an unknown
        one."""
        texts = [text.strip() for cell in cells for text in cell.split(";")]
        parts = (
            part
            for text in texts
            for part in ([text] if key_of(text) in self._name else _SEPARATORS.split(text))
        )
        return tuple(dict.fromkeys(self._known(part) for part in parts if part))

    def in_list(self, names: Sequence[str]) -> tuple[str, ...]:
        """The people in a list that was split at commas. It may be one name, as in `Lee, Ann`."""
        whole = ", ".join(names)
        return self.in_cells([whole] if key_of(whole) in self._name else names)

    def _known(self, name: str) -> str:
        if key_of(name) not in self._name:
            known = self._name.values()
            hint = suggestion(name, known) or f" It has {listed(known)}."
            raise ValueError(f"'{name}' is not in the crew.{hint}")
        return self._name[key_of(name)]


def crews_of(table: TaskTable) -> dict[str, tuple[Person, ...]]:
    """Each line's people. It is empty if all workers are alike."""
    members = {key_of(m.person.name): m for m in (table.crew.members if table.crew else ())}
    timed: dict[str, list[str]] = {}  # the lines on which somebody has an own time
    for line, tasks in table.lines.items():
        able = {name for task in tasks for name, time in task.own_times if time is not None}
        for name in dict.fromkeys(name for task in tasks for name, _ in task.own_times):
            place = f"{table.account.file}, column 'time@{name}': "
            members.setdefault(key_of(name), Member(Person(name), "", place))
            timed.setdefault(key_of(name), []).extend([line] if name in able else [])
    if len(members) > MOST_PEOPLE:
        raise too_many("crew", len(members))
    crews: dict[str, list[Person]] = {line: [] for line in table.lines if members}
    for key, member in members.items():
        crews[_line_of(member, timed.get(key, []), list(crews))].append(member.person)
    if empty := [line for line, crew in crews.items() if not crew]:
        raise InputError(f"crew: nobody in it belongs to {named('line', empty)}.")
    return {line: tuple(crew) for line, crew in crews.items()}


def _line_of(member: Member, timed_on: Sequence[str], lines: Sequence[str]) -> str:
    name, stated = member.person.name, member.line
    if len(lines) == 1:
        return lines[0]
    if stated:
        if own := [line for line in lines if key_of(line) == key_of(stated)]:
            return own[0]
        hint = suggestion(stated, lines)
        raise InputError(f"{member.place}the task table has no line '{stated}'.{hint}")
    if len(timed_on) == 1:
        return timed_on[0]
    raise InputError(
        f"{member.place}with a crew and several lines, each person belongs to one line, and "
        f"{name} could be on {listed(timed_on or lines)}. Give the crew's table a column 'line'."
    )


def with_crew(line: Line, crews: dict[str, tuple[Person, ...]], table: TaskTable) -> Line:
    """The line with its people. Its tasks' skills and names are spelt as the crew spells them."""
    if not crews:
        if line.settings.absent:
            raise InputError("absent: there is no crew to be absent from; add --crew FILE.")
        return line
    crew = crews[line.name]
    try:
        absent = Names(p for own in crews.values() for p in own).in_list(line.settings.absent)
    except ValueError as error:
        raise InputError(f"absent: {error}") from None
    spelling = _Spelling(crew, table.crew.source if table.crew else "", line.tasks)
    tasks = []
    faults: dict[str, str] = {}  # the first of each kind
    for task in line.tasks:
        try:
            tasks.append(spelling.of(task))
        except ValueError as error:
            said = f"{table.place(line.name, task.id)}task {task.id}: {error}"
            faults.setdefault(str(error), said)
    if faults:
        raise InputError(*faults.values())
    line = replace(line, tasks=tuple(tasks), crew=crew)
    return line.with_settings(absent=tuple(p.name for p in crew if p.name in absent))


class _Spelling:
    """`source` is that of the skill matrix, and blank if own times alone make the crew."""

    def __init__(self, crew: Sequence[Person], source: str, tasks: Sequence[Task]) -> None:
        self.names, self.source, self.size = Names(crew), source, len(crew)
        self.own = {key_of(person.name): person.name for person in crew}
        self.skills = {key_of(skill): skill for person in crew for skill in person.efficiency}
        self.known = set(self.skills.values())
        self.shared = {key_of(task.skill or task.machine) for task in tasks}

    def of(self, task: Task) -> Task:
        own = ((self.own.get(key_of(name)), time) for name, time in task.own_times)
        task = replace(task, own_times=tuple((name, time) for name, time in own if name))
        if len(task.own_times) < self.size:
            skill = self._skill(task)
            task = task if skill == skill_of(task, self.known) else replace(task, skill=skill)
        return replace(task, people=self.names.in_cells(task.people))

    def _skill(self, task: Task) -> str:
        """The task's skill as the matrix spells it. A matrix may also name it by its id or name."""
        asked = task.skill or task.machine
        name = task.name if key_of(task.name) not in self.shared else ""
        for text in (asked,) if task.skill else (asked, task.id, name):
            if key_of(text) in self.skills:
                return self.skills[key_of(text)]
        if not asked:
            return ""
        kind = "skill" if task.skill else "machine"
        if not self.source:
            raise ValueError(f"its {kind} '{asked}' needs a skill matrix; add --crew FILE.")
        hint = suggestion(asked, self.known) or f" It has {listed(self.skills.values()) or 'none'}."
        raise ValueError(f"its {kind} '{asked}' is no skill in {self.source}.{hint}")


def about_crew(line: Line, table: TaskTable) -> Iterator[str]:
    """What is valid, but may not be what was meant."""
    if not line.crew:
        return
    known = {skill for person in line.crew for skill in person.efficiency}
    if table.crew and not any(skill_of(task, known) in known for task in line.tasks):
        yield (
            f"{table.crew.source}: no task asks for any of its skills. Name each task's in a "
            "column 'skill'."
        )
    if table.crew:
        in_matrix = {member.person.name for member in table.crew.members}
        if others := [person.name for person in line.crew if person.name not in in_matrix]:
            yield f"{table.crew.source} lacks {listed(others)}; only their own times count."
    timed = {name for task in line.tasks for name, time in task.own_times if time is not None}
    unskilled = [
        p.name for p in line.crew if not any(p.efficiency.values()) and p.name not in timed
    ]
    if table.crew and known and unskilled:
        yield (
            f"{table.crew.source}: no skill is marked for {listed(unskilled)}, who can then do "
            "only tasks that need none."
        )
    instant = (
        (name, task.id) for task in line.tasks for name, t in task.own_times if task.time and t == 0
    )
    if first := next(instant, None):
        yield (
            f"{table.place(line.name, first[1])}{first[0]} takes no time at all for task "
            f"{first[1]}. If they cannot do it, leave the cell blank."
        )

"""Carries plans and pins over to a newer version of the table, and says what has changed."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace

from kitline._board.keeping.drafts import Draft, Pins, TaskEdit
from kitline._board.table.following_edits import FollowedEdits
from kitline._board.table.left_out import TaskKey
from kitline._board.table.matching import Identity, matched
from scenarios.files.scenario import Scenario
from scenarios.line.tasks import Task
from scenarios.numbers import show
from scenarios.plan.plans import LinePlan
from scenarios.reading.table import TaskTable
from scenarios.words import counted, listed

_COLUMN_NAMES = {
    "listed_parts": "parts",
    "by_model": "values per model",
    "fixed": "stays",
    "people": "person",
    "own_times": "people's own times",
    "station_name": "station",
    "sides": "side",
}


class Comparison:
    """Two versions of a task table. `same` has the new key of each task that is in both."""

    def __init__(self, old: Scenario, new: Scenario, is_new_file: bool = True) -> None:
        self.is_new_file = is_new_file
        self.old, self.new = _tasks(old.table), _tasks(new.table)
        self.units = old.table.unit, new.table.unit
        self.has_lines = len(new.table.lines) > 1
        pairs = matched(_identities(old.table), _identities(new.table))
        self.same = {key: pairs[key] for key in self.old if key in pairs}
        self.lines = {name: name for name in old.table.lines if name in new.table.lines}
        for (line, _), (renamed, _) in self.same.items():
            if line not in self.lines and renamed not in self.lines.values():
                self.lines[line] = renamed
        self._edits: dict[str, FollowedEdits] = {}

    def carried(self, draft: Draft) -> Draft:
        """The draft with the new names of its lines and tasks."""
        plans, today, pins, edits, off_line = {}, {}, {}, {}, {}
        for line in dict.fromkeys([*draft.plans, *draft.today, *draft.pins, *draft.task_edits]):
            name = self.lines.get(line, line)
            if line not in self.lines and line in self.lines.values():
                continue
            if kept := self._follow_edits(line, draft.task_edits.get(line, ())):
                edits[name] = kept
            if feedings := draft.off_line.get(line):
                ids = self._new_ids(line, [task for task, _, _ in feedings])
                off_line[name] = tuple(
                    (ids[task], part, x) for task, part, x in feedings if task in ids
                )
            if plan := draft.plans.get(line):
                plans[name] = _renamed_plan(plan, name, self._new_ids(line, [*plan.station_of]))
            if plan := draft.today.get(line):
                today[name] = _renamed_plan(plan, name, self._new_ids(line, [*plan.station_of]))
            if own := draft.pins.get(line):
                ids = self._new_ids(
                    line, [*own.tasks, *own.freed, *(task for task, _ in own.parts)]
                )
                pins[name] = Pins(
                    tuple(ids[task] for task in own.tasks if task in ids),
                    tuple((ids[task], part) for task, part in own.parts if task in ids),
                    tuple(ids[task] for task in own.freed if task in ids),
                )
        settings = {self.lines.get(line, line): own for line, own in draft.settings.items()}
        return replace(
            draft,
            plans=plans,
            today=today,
            pins=pins,
            settings=settings,
            task_edits=edits,
            off_line=off_line,
        )

    def _follow_edits(self, line: str, edits: Sequence[TaskEdit]) -> tuple[TaskEdit, ...]:
        name = self.lines.get(line, line)
        self._edits[line] = followed = FollowedEdits(
            {task: x for (own, task), x in self.old.items() if own == line},
            {task: x for (own, task), x in self.new.items() if own == name},
            {old[1]: new[1] for old, new in self.same.items() if (old[0], new[0]) == (line, name)},
        )
        old_unit = self.units[0] if self.units[0] != self.units[1] and self.is_new_file else ""
        followed.follow(edits, lambda task: self._new_ids(line, [task]).get(task, ""), old_unit)
        return tuple(followed.edits)

    def _new_ids(self, line: str, tasks: list[str]) -> dict[str, str]:
        """Each task's id in the newer table.

        A task that is gone keeps its id in case it returns, unless another has taken it.
        """
        name, taken = self.lines.get(line, line), set(self.same.values())
        ids = {}
        for task in tasks:
            if made := self._edits[line].ids.get(task):
                ids[task] = made
            elif new := self.same.get((line, task)):
                if new[0] == name:
                    ids[task] = new[1]
            elif (name, task) not in (self.new if (line, task) in self.old else taken):
                ids[task] = task
        return ids

    @property
    def has_other_plan(self) -> bool:
        """Whether the tables' own plans differ, in cells that are filled in both."""
        for before, after in self.same.items():
            old, new = _plan_cells(self.old[before]), _plan_cells(self.new[after])
            if any(old[key] != new[key] for key in old.keys() & new.keys()):
                return True
        return False

    def news(self) -> list[str]:
        kept = set(self.same.values())
        added = [self._title(key, task) for key, task in self.new.items() if key not in kept]
        removed = [self._title(key, task) for key, task in self.old.items() if key not in self.same]
        changed = [
            f"{self._title(after, self.new[after])}: {', '.join(differences)}"
            for before, after in self.same.items()
            if (differences := self._differences(before, after))
        ]
        said = [
            f"{verb} {counted(len(tasks), 'task')}: {listed(tasks)}."
            for verb, tasks in (("Added", added), ("Removed", removed))
            if tasks
        ]
        if changed:
            more = f"; and {len(changed) - 8:,} more" if len(changed) > 8 else ""
            said.append(f"Changed {counted(len(changed), 'task')}: {'; '.join(changed[:8])}{more}.")
        edited = [text for followed in self._edits.values() for text in followed.news()]
        return (said or ["No task was added, removed or changed."]) + edited

    def _title(self, key: TaskKey, task: Task) -> str:
        title = task_title(task.id, task.name)
        return f"{title} on {key[0]}" if self.has_lines else title

    def _differences(self, before: TaskKey, after: TaskKey) -> list[str]:
        old, new = self.old[before], self.new[after]
        earlier = {self.same.get((before[0], task)) for task in old.predecessors}
        said = []
        if old.id != new.id:
            said.append(f"was {old.id}")
        if (old.time, self.units[0]) != (new.time, self.units[1]):
            was, now = f"{show(old.time)} {self.units[0]}", f"{show(new.time)} {self.units[1]}"
            said.append(f"time from {was} to {now}")
        if earlier != {(after[0], task) for task in new.predecessors}:
            said.append("predecessors")
        for name in (field.name for field in fields(Task)):
            is_told = name in ("id", "time", "predecessors", "extras")
            is_told |= name == "station" and bool(new.station_name)
            if not is_told and getattr(old, name) != getattr(new, name):
                said.append(_COLUMN_NAMES.get(name, name.replace("_", " ")))
        return said


def task_title(task: str, name: str) -> str:
    return f"{task} ({name})" if task and name and name != task else task or name


def has_own_plan(scenario: Scenario) -> bool:
    return any(task.station for tasks in scenario.table.lines.values() for task in tasks)


def _tasks(table: TaskTable) -> dict[TaskKey, Task]:
    return {(line, task.id): task for line, tasks in table.lines.items() for task in tasks}


def _identities(table: TaskTable) -> dict[TaskKey, Identity]:
    """What tells each task apart. A single line is named after its file, so that is left out."""
    has_ids = any(use.role == "task" for use in table.account.columns)
    return {
        (line, task.id): Identity(
            line if len(table.lines) > 1 else "",
            task.id if has_ids else "",
            task.name,
            str(task.time),
        )
        for (line, _), task in _tasks(table).items()
    }


def _plan_cells(task: Task) -> dict[tuple[str, str], object]:
    cells: dict[tuple[str, str], object] = {
        (column, ""): getattr(task, column) for column in ("operator", "workers", "station_order")
    }
    cells["station", ""] = task.station_name or task.station
    cells |= {("feeding", part.id): part.feeding for part in task.parts}
    return {key: cell for key, cell in cells.items() if cell}


def _renamed_plan(plan: LinePlan, name: str, ids: Mapping[str, str]) -> LinePlan:
    stations = tuple(
        replace(
            station,
            tasks=tuple(ids[task] for task in station.tasks if task in ids),
            kitted=tuple((ids[task], part) for task, part in station.kitted if task in ids),
        )
        for station in plan.stations
    )
    return replace(plan, name=name, stations=stations)

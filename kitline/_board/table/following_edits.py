"""Carries the board's edits of tasks over to a newer table. What the file says itself wins."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from kitline._board.keeping.drafts import RETIME, SIDE, TaskEdit
from kitline._board.table.task_edits import own_times
from scenarios.line.setting_values import own_time
from scenarios.line.tasks import Task
from scenarios.words import named


@dataclass
class FollowedEdits:
    """One line's edits. `old` and `new` are its tasks as read, and `same` pairs their ids."""

    old: Mapping[str, Task]
    new: Mapping[str, Task]
    same: Mapping[str, str]
    edits: list[TaskEdit] = field(default_factory=list)
    ids: dict[str, str] = field(default_factory=dict)  # of the tasks that the board has made
    in_the_file: list[str] = field(default_factory=list)  # the file now has these, or their times

    def follow(self, edits: Sequence[TaskEdit], new_id: Callable[[str], str], unit: str) -> None:
        """`new_id` is blank for a task that is lost. `unit` is the old one, if it has changed."""
        taken = {*self.new, *(edit.new for edit in edits)}
        for edit in (edit for edit in edits if edit.new):
            self.ids[edit.new] = self._twin(edit) or self._free(edit.new, taken)
        absorbed = [edit for edit in edits if edit.new and self.ids[edit.new] in self.new]
        settled = {task for edit in absorbed for task in (edit.task, edit.new)}

        def renamed(task: str) -> str:
            return task and (self.ids.get(task) or new_id(task))

        for edit in edits:
            is_overruled = edit.kind == RETIME and (edit.task in settled or self._retimed(edit))
            if edit in absorbed or is_overruled or self._has_new_side(edit):
                self.in_the_file.append(renamed(edit.new or edit.task))
            elif renamed(edit.task) or not edit.task:
                time = f"{edit.time} {unit}" if unit and _lacks_unit(edit.time) else edit.time
                after, before = (
                    tuple(filter(None, map(renamed, x))) for x in (edit.after, edit.before)
                )
                edit = replace(edit, task=renamed(edit.task), new=renamed(edit.new))
                self.edits.append(replace(edit, time=time, after=after, before=before))

    def _twin(self, edit: TaskEdit) -> str:
        """The file's new row for a task that the board has made, if there is one."""
        known = {*self.same.values(), *self.ids.values()}
        alike = [x.id for x in self.new.values() if x.id not in known and x.name == edit.name]
        if edit.new in alike:
            return edit.new
        return alike[0] if edit.name and len(alike) == 1 else ""

    def _free(self, task: str, taken: set[str]) -> str:
        if task in self.new:
            task = next(x for number in count(2) if (x := f"{task}_{number}") not in taken)
            taken.add(task)
        return task

    def _retimed(self, edit: TaskEdit) -> bool:
        if edit.task not in self.same:
            return False
        old, new = self.old[edit.task], self.new[self.same[edit.task]]
        return own_times(old).get(edit.model) != own_times(new).get(edit.model)

    def _has_new_side(self, edit: TaskEdit) -> bool:
        if edit.kind != SIDE or edit.task not in self.same:
            return False
        return self.old[edit.task].sides != self.new[self.same[edit.task]].sides

    def news(self) -> list[str]:
        tasks = dict.fromkeys(self.in_the_file)
        said = f"The file now takes the place of the board's changes to {named('task', tasks)}."
        return [said] if tasks else []


def _lacks_unit(time: str) -> bool:
    return bool(time) and not own_time(time)

"""Fits the tasks of a table to a mix, which may be given only after the table was read."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from scenarios.errors import InputError, suggestion
from scenarios.line.parts import PartColumns
from scenarios.line.tasks import Task
from scenarios.words import listed, named

Row = TypeVar("Row", bound=PartColumns)
RowKey = tuple[str, str, str]  # line, task and part, which is empty for the task's own row
_MARKS = (r"[;|\n]", ",", r"[/+&]|\band\b", r"\s")


@dataclass(frozen=True)
class ModelColumns:
    """What a table says about models. Its cells are also kept as extras, for want of a mix."""

    headers: frozenset[str] = frozenset()
    models: tuple[str, ...] = ()  # those with a column of their own
    timed: tuple[str, ...] = ()  # those with a time column
    timeless: frozenset[RowKey] = frozenset()  # the tasks that have no time for all models
    places: Mapping[RowKey, str] = field(default_factory=dict)
    without_a_mix: tuple[str, ...] = ()  # the faults, should no mix be given
    blocks: tuple[str, ...] = ()  # the models with a block of the parts list


def fitted(
    line: str,
    tasks: Sequence[Task],
    columns: ModelColumns,
    mix: Sequence[str],
    others: Collection[str],
) -> tuple[Task, ...]:
    """The tasks with their models spelt as in the mix. `others` are the models of other mixes."""
    if not columns.headers and not columns.blocks:
        return tuple(tasks)
    if not mix:
        if columns.without_a_mix:
            raise InputError(*columns.without_a_mix)
        return tuple(
            replace(_without_models(t), listed_parts=tuple(map(_without_models, t.listed_parts)))
            for t in tasks
        )
    fitter = _Fitter(line, columns, mix, others)
    result = tuple(map(fitter.task, tasks))
    if faults := [*fitter.missing_times(result), *fitter.faults]:
        raise InputError(*faults)
    return result


def _without_models(row: Row) -> Row:
    return replace(row, models=(), by_model=()) if row.models or row.by_model else row


class _Fitter:
    def __init__(
        self, line: str, columns: ModelColumns, mix: Sequence[str], others: Collection[str]
    ) -> None:
        self.line, self.columns, self.mix = line, columns, mix
        self.spelling = {
            name.casefold(): name for name in (*columns.blocks, *columns.models, *others, *mix)
        }
        self.faults: list[str] = []

    def task(self, task: Task) -> Task:
        task = self._row(task, task.id, "")
        parts = tuple(self._row(part, task.id, part.id) for part in task.listed_parts)
        for part in parts:
            skipping = [model for model in part.models if not task.is_in(model)]
            if skipping := [
                model
                for model in skipping
                if model in self.spelling.values()
                and (model in self.mix or model not in self.columns.blocks)
            ]:
                self.faults.append(
                    f"{self._place(task.id, part.id)}part {part.id} is for "
                    f"{named('model', skipping)}, which skip{'s' if len(skipping) == 1 else ''} "
                    f"task {task.id}."
                )
        return replace(task, listed_parts=parts) if parts else task

    def missing_times(self, tasks: Sequence[Task]) -> Iterator[str]:
        timed = {model.casefold() for model in self.columns.timed}
        lacking = [task for task in tasks if (self.line, task.id, "") in self.columns.timeless]
        for model in (model for model in self.mix if model.casefold() not in timed):
            if lacking and len(lacking) == len(tasks):
                yield (
                    f"mix: the table has no time for model {model}, only for "
                    f"{listed(self.columns.timed)}.{suggestion(model, self.columns.timed)}"
                )
                continue
            for task in (task for task in lacking if task.is_in(model)):
                yield f"{self._place(task.id, '')}task {task.id} has no time for model {model}."

    def _place(self, task: str, part: str) -> str:
        return self.columns.places.get((self.line, task, part), "")

    def _row(self, row: Row, task: str, part: str) -> Row:
        models = [model for text in row.models for model in split_models(text, self.spelling)]
        for model in models:
            if model.casefold() not in self.spelling:
                self.faults.append(
                    f"{self._place(task, part)}{f'part {part}' if part else f'task {task}'}: "
                    f"there is no model '{model}'; the mix has {listed(self.mix)}."
                )
        return replace(
            row,
            models=tuple(dict.fromkeys(map(self._spelt, models))),
            by_model=tuple((role, self._spelt(m), value) for role, m, value in row.by_model),
            extras=tuple(extra for extra in row.extras if extra[0] not in self.columns.headers),
        )

    def _spelt(self, model: str) -> str:
        return self.spelling.get(model.casefold(), model)


def split_models(text: str, known: Collection[str], marks: Sequence[str] = _MARKS) -> list[str]:
    """Splits a list at the surest separator first: DL-4/S may be one of the `known` names."""
    if text.casefold() in known or not marks:
        return [text]
    pieces = [piece.strip() for piece in re.split(marks[0], text) if piece.strip()]
    found = [model for piece in pieces for model in split_models(piece, known, marks[1:])]
    is_known = any(model.casefold() in known for model in found)
    return found if is_known or (len(marks) > 2 and found) else [text]

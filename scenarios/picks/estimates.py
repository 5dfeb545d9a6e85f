"""Fills a line's blank pick times, areas, container quantities and carriers from the packaging."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from scenarios.errors import InputError
from scenarios.line.boxes import TRAIN
from scenarios.line.columns import PICK_COLUMNS
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT, OWN, Part, PartColumns
from scenarios.line.tasks import Task
from scenarios.picks.packagings import Packagings
from scenarios.words import listed, part_name

Row = TypeVar("Row", bound=PartColumns)
Key = tuple[str, str]  # the ids of a task and of its part
Place = Callable[[Collection[Key], str], str]  # starts a message on these parts' cells of a column
_FOR_A_CONTAINER = ("container_pick_time", "container_area")
_FOR_A_KIT = ("kit_pick_time", "supermarket_time", "bin_area")


def with_picks(line: Line, packagings: Packagings, place: Place) -> Line:
    """The line as `estimate_picks`, `boxes_by_train` and `max_kit_weight` make it."""
    settings = line.settings
    if settings.default_packaging and not packagings.kind(settings.default_packaging):
        raise InputError(
            f"default_packaging: '{settings.default_packaging}' is not known. "
            f"Kitline knows {packagings.known_words}."
        )
    if settings.estimate_picks or settings.boxes_by_train:
        filler = _Filler(line, packagings)
        line = replace(line, tasks=tuple(map(filler.task, line.tasks)))
        if faults := list(filler.faults(place)):
            raise InputError(*faults)
    if settings.max_kit_weight is not None:
        line = replace(line, tasks=tuple(_weighed(task, line) for task in line.tasks))
    if faults := list(_contradictions(line, place)):
        raise InputError(*faults)
    return line


class _Filler:
    """`unknown` gathers the parts that need a packaging and have none, by their cell's text."""

    def __init__(self, line: Line, packagings: Packagings) -> None:
        self.line, self.settings, self.packagings = line, line.settings, packagings
        self.default = packagings.kind(line.settings.default_packaging)
        self.unknown: dict[str, list[Key]] = defaultdict(list)

    def task(self, task: Task) -> Task:
        parts = tuple(self._filled(part, (task.id, part.id)) for part in task.listed_parts)
        if task.describes_a_part or (task.packaging and self.settings.estimate_picks):
            task = self._filled(task, (task.id, OWN))
        return replace(task, listed_parts=parts) if parts else task

    def _filled(self, row: Row, key: Key) -> Row:
        blanks = self._blanks(row) if self.settings.estimate_picks else []
        lacks_carrier = self.settings.boxes_by_train and not row.delivered_by
        kind = self.packagings.kind(row.packaging) or self.default
        if not kind:
            may_be_blank = isinstance(row, Task) and not row.packaging
            if (_are_needed(row, blanks) and not may_be_blank) or (lacks_carrier and row.packaging):
                self.unknown[row.packaging].append(key)
            return row
        own = self.packagings[kind]
        values: dict[str, Any] = {name: own.figures[name] for name in blanks if name in own.figures}
        if lacks_carrier:
            values["delivered_by"] = own.delivered_by
        packed_as = kind if self.settings.estimate_picks else ""
        return replace(row, packed_as=packed_as, estimated=(*values, *row.estimated), **values)

    def _blanks(self, row: PartColumns) -> list[str]:
        """The columns to estimate. A part with kit times of zero gets none of those for a kit."""
        models = row.models or self.line.shares or [""]
        blanks = [c for c in PICK_COLUMNS if any(row.value(c, model) is None for model in models)]
        if row.largest("kit_pick_time") == row.largest("supermarket_time") == 0:
            return [column for column in blanks if column not in _FOR_A_KIT]
        return blanks

    def faults(self, place: Place) -> Iterator[str]:
        known = f"Kitline knows {self.packagings.known_words}."
        default = "add --default-packaging box, or name another"
        for text, keys in self.unknown.items():
            if text:
                yield (
                    f"{place(keys, 'packaging')}the packaging '{text}' is not known. {known} "
                    "Write one of those, or describe it under [packaging.NAME] in a scenario file. "
                    f"To give all such parts one packaging, {default}."
                )
            else:
                yield (
                    f"{place(keys, 'packaging')}there is no packaging to estimate the picks from. "
                    f"{known} To give all such parts one packaging, {default}."
                )


def _are_needed(row: PartColumns, blanks: Collection[str]) -> bool:
    """Whether a feeding that the row allows lacks a time or an area."""
    needed = {DIRECT: _FOR_A_CONTAINER, KIT: _FOR_A_KIT}.get(row.allowed_feeding)
    return any(column in blanks for column in needed or (*_FOR_A_CONTAINER, *_FOR_A_KIT))


def _weighed(task: Task, line: Line) -> Task:
    def marked(row: Row) -> Row:
        is_heavy = (row.largest("weight") or 0) > (line.settings.max_kit_weight or 0)
        return replace(row, too_heavy=True) if is_heavy else row

    return replace(marked(task), listed_parts=tuple(map(marked, task.listed_parts)))


def _contradictions(line: Line, place: Place) -> Iterator[str]:
    settings = line.settings
    rows = [((task.id, OWN), task) for task in line.tasks if task.allowed_feeding == KIT]
    parts: list[tuple[Key, Part]] = [((t.id, p.id), p) for t in line.tasks for p in t.parts]
    only_kit = {key: row for key, row in (*rows, *parts) if row.allowed_feeding == KIT}
    if keys := [key for key, row in only_kit.items() if row.packaging and not row.has_kit_data]:
        cure = "" if settings.estimate_picks else " To estimate it, add --estimate-picks."
        yield (
            f"{place(keys, 'allowed_feeding')}there is no kit data for {_names(keys)}, "
            f"which may only come in a kit.{cure}"
        )
    heavy = [(key, part) for key, part in parts if part.too_heavy and part.has_kit_data]
    if keys := [key for key, x in heavy if x.allowed_feeding == KIT or not x.has_container_data]:
        yield (
            f"{place(keys, 'weight')}max_kit_weight rules out a kit for {_names(keys)}, and "
            "allowed_feeding or the lack of container data rules out a container."
        )
    if settings.boxes_by_train:
        boxes = [(key, x) for key, x in parts if x.delivered_by == TRAIN and DIRECT in x.feedings]
        if keys := [key for key, part in boxes if not part.largest("container_quantity")]:
            yield (
                f"{place(keys, 'container_quantity')}the train cannot bring boxes of "
                f"{_names(keys)} without a container_quantity. Fill in the pieces in one box, or "
                "set delivered_by to forklift."
            )


def _names(keys: Collection[Key]) -> str:
    return listed((part_name(*key) for key in keys), most=4)

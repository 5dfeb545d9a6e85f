"""A scenario: a task table and its settings, made into lines."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from scenarios.energy.estimates import Motions, estimate_energy
from scenarios.errors import InputError, suggestion
from scenarios.line.lines import Line
from scenarios.line.parts import PartColumns
from scenarios.line.settings import Layer, Settings, resolve
from scenarios.line.tasks import Task
from scenarios.numbers import show
from scenarios.reading.settings_sheet import models_of
from scenarios.reading.table import TaskTable
from scenarios.words import named

Row = TypeVar("Row", bound=PartColumns)

# Resting takes about 1.2 kcal/min, and few can keep up more than 12.
PLAUSIBLE_RATES = (1, 12)


@dataclass(frozen=True)
class Scenario:
    """`layers` are the settings as given, weakest first. `files` must never be overwritten."""

    name: str
    table: TaskTable
    layers: tuple[Layer, ...] = ()
    note: str = ""
    motions: Motions = field(default_factory=Motions)
    files: tuple[Path, ...] = ()
    lines: tuple[Line, ...] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        for layer in self.layers:
            if layer.line is not None and layer.line not in self.table.lines:
                raise InputError(
                    f"{next(iter(layer.place.values()), '')}the task table has no line "
                    f"'{layer.line}'.{suggestion(layer.line, self.table.lines)}"
                )
        lines = []
        faults: list[str] = []
        for name in self.table.lines:
            try:
                lines.append(self._line(name))
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(*dict.fromkeys(faults))
        object.__setattr__(self, "lines", tuple(lines))

    def _line(self, name: str) -> Line:
        layers = [layer for layer in self.layers if layer.line in (None, name)]
        settings = resolve(layers, self.table.unit)
        given = [setting for setting in self.table.waiting if getattr(settings, setting)]
        if faults := [fault for setting in given for fault in self.table.faults_under(setting)]:
            raise InputError(*faults)
        tasks = self.table.tasks(name, [model for model, _ in settings.mix], models_of(self.layers))
        if not settings.estimate_energy:
            return Line(name, tasks, settings)
        return estimate_energy(Line(name, tuple(map(_unestimated, tasks)), settings), self.motions)

    @property
    def settings(self) -> Settings:
        """For those settings that hold for the whole scenario."""
        return self.lines[0].settings

    @property
    def crews(self) -> list[str]:
        """Per line: its name if it has its own `workers`, else the empty name that all share."""
        sources = [layer for layer in self.layers if "workers" in layer.values]
        return [
            next((x.line or "" for x in reversed(sources) if x.line in (None, name)), "")
            for name in self.table.lines
        ]

    def states(self, setting: str) -> bool:
        """Whether any source gives the setting, even at its default."""
        return any(setting in layer.values for layer in self.layers)

    def with_settings(self, values: Mapping[str, Any], line: str | None = None) -> "Scenario":
        """The scenario with these settings on top."""
        return replace(self, layers=(*self.layers, Layer(values, line=line))) if values else self

    @property
    def warnings(self) -> list[str]:
        found = [*self.table.warnings, *(text for line in self.lines for text in _doubts(line))]
        containers = any(
            part.largest("container_area")
            for line in self.lines
            for task in line.tasks
            for part in task.parts
        )
        if self.settings.station_area and not containers:
            found.append("station_area is set, but no task has a container_area.")
        return found


def _unestimated(row: Row) -> Row:
    """The task or part without the energies that an earlier run estimated."""
    changes: dict[str, Any] = {}
    if isinstance(row, Task) and row.listed_parts:
        changes["listed_parts"] = tuple(map(_unestimated, row.listed_parts))
    if row.estimated:
        marked = {name.casefold() for name in row.estimated}
        own = (cell for cell in row.by_model if f"{cell[0]}:{cell[1]}".casefold() not in marked)
        changes |= {name: None for name in row.estimated if ":" not in name}
        changes |= {"by_model": tuple(own), "estimated": ()}
    return replace(row, **changes) if changes else row


def _doubts(line: Line) -> Iterator[str]:
    measured = [own.work for own in line.efforts.values() if own.work.energy]
    minutes = sum(work.time for work in measured) * line.minutes_per_unit
    if minutes:
        rate = sum(work.energy for work in measured) / minutes
        if not PLAUSIBLE_RATES[0] <= rate <= PLAUSIBLE_RATES[1]:
            yield (
                f"{line.name}: with times in {line.unit}, the tasks take {show(rate, 2)} kcal/min, "
                "which is not humanly plausible. Check --time-unit, and that energies are in kcal."
            )
    if measured and (blank := [t.id for t in line.tasks if t.largest("energy") is None]):
        yield (
            f"{line.name}: the energy of {named('task', blank)} is blank and counts as 0; "
            "--estimate-energy fills it in."
        )

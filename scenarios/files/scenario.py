"""A scenario: a task table and its settings, made into lines."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from scenarios.energy.estimates import Motion, Motions, estimate_energy
from scenarios.energy.lifting import with_lifts
from scenarios.errors import InputError, suggestion
from scenarios.files import doubts, pick_doubts, strain_doubts
from scenarios.files.crews import about_crew, crews_of, with_crew
from scenarios.files.side_settings import side_faults
from scenarios.files.station_names import contradictions, with_station_names
from scenarios.line.columns import ENERGY_COLUMNS, PICK_COLUMNS
from scenarios.line.crew import Person
from scenarios.line.estimated import without_estimates
from scenarios.line.failures import failure_faults
from scenarios.line.lines import Line
from scenarios.line.settings import Layer, Settings, resolve
from scenarios.line.tasks import Task
from scenarios.line.time_study import with_factors
from scenarios.picks.estimates import with_picks
from scenarios.picks.packagings import Packagings
from scenarios.plan.plans import LinePlan
from scenarios.plan.table_plan import with_plan_columns
from scenarios.reading.notes import NO_PRECEDENCE
from scenarios.reading.precedence.row_order import in_row_order
from scenarios.reading.saved import models_of, sides_of
from scenarios.reading.table import TaskTable
from scenarios.words import named


@dataclass(frozen=True)
class Scenario:
    """`layers` are the settings as given, weakest first. `files` must never be overwritten."""

    name: str
    table: TaskTable
    layers: tuple[Layer, ...] = ()
    note: str = ""
    motions: Motions = field(default_factory=Motions)
    files: tuple[Path, ...] = ()
    own_packagings: Packagings | None = field(default=None, compare=False)
    lines: tuple[Line, ...] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        for layer in self.layers:
            if layer.line is not None and layer.line not in self.table.lines:
                raise InputError(
                    f"{next(iter(layer.place.values()), '')}the task table has no line "
                    f"'{layer.line}'.{suggestion(layer.line, self.table.lines)}"
                )
        object.__setattr__(self, "table", self.table.on_sides(sides_of(self.layers)))
        lines = []
        faults: list[str] = []
        for name in self.table.lines:
            try:
                lines.append(line := self._line(name))
                faults += [*doubts.pace_faults(line.settings), *failure_faults(line)]
                faults += [*strain_doubts.score_faults(line, self.table), *side_faults(line)]
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(*dict.fromkeys(faults))
        object.__setattr__(self, "lines", tuple(lines))

    def _line(self, name: str) -> Line:
        layers = [layer for layer in self.layers if layer.line in (None, name)]
        settings = resolve(layers, self.table.unit)
        given = [setting for setting in self.table.waiting if getattr(settings, setting, None)]
        if faults := [fault for setting in given for fault in self.table.faults_under(setting)]:
            raise InputError(*faults)
        tasks = self.table.tasks(name, [model for model, _ in settings.mix], models_of(self.layers))
        tasks = tuple(with_factors(task, settings.rating, settings.allowance) for task in tasks)
        if settings.order == "rows":
            tasks = in_row_order(tasks, partial(self.table.place, name))
        line = with_station_names(Line(name, tasks, settings), self.table.station_cells)
        line = with_crew(line, self.crews, self.table)
        if settings.rebalances and not settings.station_names:  # it would follow a guessed order
            found = contradictions(line, self.table.station_cells)
            if faults := [text for text, is_guessed in found if is_guessed]:
                raise InputError(*faults)
        if settings.estimate_picks:
            line = without_estimates(line, PICK_COLUMNS)
        if settings.boxes_by_train:
            line = without_estimates(line, ["delivered_by"])
        line = with_picks(line, self.packagings, partial(self.table.place_of_parts, name))
        if settings.lifting:
            line = with_lifts(line, self.motions, self.container_motions)
        return self.with_energies(line)

    @cached_property
    def crews(self) -> dict[str, tuple[Person, ...]]:
        return crews_of(self.table)

    @cached_property
    def packagings(self) -> Packagings:
        return self.own_packagings or Packagings(self.table.unit)

    @cached_property
    def container_motions(self) -> dict[str, Motion]:
        """Of a pick from the container, by what a part is `packed_as`."""
        usual, rows = self.motions.container, self.packagings.rows
        return {"": usual} | {name: replace(usual, **row.motion) for name, row in rows.items()}

    def with_energies(self, line: Line) -> Line:
        """The line with its energies estimated for the times that it has, if that is asked for."""
        if not line.settings.estimate_energy:
            return line
        line = without_estimates(line, ENERGY_COLUMNS)
        return estimate_energy(line, self.motions, self.container_motions)

    @property
    def settings(self) -> Settings:
        """For those settings that hold for the whole scenario."""
        return self.lines[0].settings

    @property
    def pools(self) -> list[str]:
        """For each line, the pool that its workers come from: its own name, or "" if shared."""
        sources = [layer for layer in self.layers if {"workers", "max_workers"} & {*layer.values}]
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

    def with_today(self, plans: Iterable[LinePlan]) -> "Scenario":
        """The scenario whose table holds these plans, one for each line, as today's."""
        lines, layers = {}, []
        for line, plan in zip(self.lines, plans):
            rows = self.table.lines[line.name]
            if line.station_names:
                rows = tuple(_with_allowed(row, line.task.get(row.id, row)) for row in rows)
            today = with_plan_columns(replace(line, tasks=rows), plan)
            lines[line.name] = today.tasks
            if plan.has_names:
                values: dict[str, Any] = {"station_names": today.settings.station_names}
                if len(today.settings.station_area) > 1:
                    values["station_area"] = today.settings.station_area
                layers.append(Layer(values, line=line.name))
        table = replace(self.table, lines=lines)
        return replace(self, table=table, layers=(*self.layers, *layers))

    def typed(self, setting: str, line: Line) -> object:
        """A line's setting as the strongest source gives it, or None."""
        own = (
            x for x in reversed(self.layers) if x.line in (None, line.name) and setting in x.values
        )
        return next((layer.values[setting] for layer in own), None)

    @property
    def notes(self) -> list[str]:
        """How the input was read."""
        said = [doubts.pace_note(line, self.typed("shift", line)) for line in self.lines]
        said.append(pick_doubts.estimate_note(self.lines, self.packagings))
        return [*self.table.notes, *dict.fromkeys(filter(None, said))]

    @property
    def warnings(self) -> list[str]:
        found = [*self.table.warnings]
        if all(line.settings.order == "rows" for line in self.lines):
            found = [text for text in found if not text.endswith(NO_PRECEDENCE)]
        if all(line.settings.estimate_picks for line in self.lines):
            found = [text for text in found if text not in self.table.about_blanks]
        is_offered = self.states("estimate_picks") or any("--estimate-picks" in x for x in found)
        for line in self.lines:
            as_read = self.table.lines[line.name]
            if line.settings.estimate_picks:
                found += pick_doubts.about_estimates(line, as_read, self.packagings)
            elif not is_offered:
                found += pick_doubts.about_missing_picks(line)
            found += pick_doubts.about_weights(line)
            found += doubts.about_energy(line, as_read)
            found += strain_doubts.about_scores(line, self.table)
            found += strain_doubts.about_lifts(line)
            found += about_crew(line, self.table)
            found += doubts.about_factors(line, as_read)
            found += doubts.about_part_blocks(line, self.table.model_columns.blocks)
            found += [text for text, _ in contradictions(line, self.table.station_cells)][:3]
            if loose := [task.id for task in line.tasks if task.fixed and not task.station]:
                found.append(f"stays: there is no station of today for {named('task', loose)}.")
            found += doubts.about_typing(
                line, self.typed("station_area", line), self.typed("shift", line)
            )
            found += doubts.about_waiting_columns(line, as_read, self.table.account, self.states)
        found = list(dict.fromkeys([*found, *doubts.about_spread(self.lines)]))
        containers = any(
            part.largest("container_area")
            for line in self.lines
            for task in line.tasks
            for part in task.parts
        )
        if self.settings.station_area and not containers:
            found.append("station_area is set, but no task has a container_area.")
        return found


def _with_allowed(row: Task, task: Task) -> Task:
    return replace(row, allowed_stations=task.allowed_stations, allowed_names=task.allowed_names)

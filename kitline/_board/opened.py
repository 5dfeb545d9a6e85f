"""A draft, read and judged."""

import json
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import asdict, dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from kitline._board.judged import Judged, Sums
from kitline._board.keeping.drafts import ALL_LINES, Draft, Pins, TaskEdit, Ticks
from kitline._board.plans import fitted
from kitline._board.table.loading import OWN_SIDES, Table, load_table
from kitline._board.table.task_edits import with_task_edits
from reports.results.findings import Findings, LineFindings
from scenarios.errors import InputError
from scenarios.files.scenario import Scenario
from scenarios.line.lines import Line
from scenarios.line.parts import KIT
from scenarios.plan.plans import LinePlan, PartKey
from scenarios.plan.table_plan import table_plan

# A rebalancing's limits do not apply to edits by hand. Only the Re-plan button uses them.
_NO_REBALANCING = {
    "rebalance": False,
    "keep_stations": False,
    "max_moves": "unlimited",
    "max_workers": "unlimited",
}


class _Loaded(NamedTuple):
    as_read: Scenario | None
    as_given: Scenario | None
    scenario: Scenario | None
    faults: tuple[str, ...]
    table: Table
    warnings: tuple[str, ...]
    sums: dict[str, Sums]  # by line
    today: dict[str, LinePlan]
    cards: dict[Hashable, Any]


@dataclass(frozen=True)
class Opened:
    draft: Draft
    folder: Path

    @property
    def source(self) -> Path:
        return self.folder / self.draft.source

    @property
    def options(self) -> dict[str, Any]:
        """As the flags would give them."""
        return self.draft.reading | self.draft.settings.get(ALL_LINES, {})

    @cached_property
    def _loaded(self) -> _Loaded:
        own = {line: values for line, values in self.draft.settings.items() if line != ALL_LINES}
        ticks = asdict(self.draft.ticks) if self.draft.ticks else None
        edits = tuple(self.draft.task_edits.items())
        today = tuple(self.draft.today.items())
        return _load(self.source, json.dumps([self.options, own, ticks]), edits, today)

    @property
    def faults(self) -> list[str]:
        """Why the input cannot be read, if it cannot."""
        return list(self._loaded.faults)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._loaded.warnings

    @property
    def cards(self) -> dict[Hashable, Any]:
        """Where the view keeps the tasks' cards, for as long as no task or setting changes."""
        return self._loaded.cards

    @property
    def table(self) -> Table:
        return self._loaded.table

    @property
    def reading(self) -> dict[str, Any]:
        """The user's choices, with a range of rows as the present file numbers it."""
        options = self.table.plain.options
        return {name: options[name] for name in self.draft.reading}

    def ticks_now(self) -> Ticks:
        """The ticks as the present file numbers their rows."""
        table = self.table
        rows = tuple(sorted(table.left_out)), tuple(sorted(table.taken_in))
        return Ticks(self.draft.files, self.draft.source, table.plain.options, *rows)

    @property
    def as_read(self) -> Scenario:
        """Without the edits of tasks."""
        return self._or_faults(self._loaded.as_read)

    @property
    def as_given(self) -> Scenario:
        return self._or_faults(self._loaded.as_given)

    @property
    def scenario(self) -> Scenario:
        return self._or_faults(self._loaded.scenario)

    def _or_faults(self, scenario: Scenario | None) -> Scenario:
        if scenario is None:
            raise InputError(*self.faults)
        return scenario

    @property
    def has_pace(self) -> bool:
        return not self.faults and all(x.settings.cycle_time for x in self.scenario.lines)

    @cached_property
    def findings(self) -> Findings:
        """Each line's `before` is today's line, if it has one."""
        return Findings(self.scenario, tuple(map(self._judged, self.scenario.lines)))

    def _judged(self, line: Line) -> Judged:
        own, todays = self.draft.plans.get(line.name), self._loaded.today
        if line.name not in todays:
            todays[line.name] = table_plan(line, line.tasks)
        today = todays[line.name]
        before = today if today.staffed_stations else None
        plan = fitted(line, own) if own else today
        return Judged(line, plan, before=before, known=self._loaded.sums[line.name])

    def found(self, line: str) -> LineFindings:
        for found in self.findings.lines:
            if found.line.name == line:
                return found
        raise InputError(f"line: there is no '{line}'.")

    def pins(self, found: LineFindings) -> Pins:
        """A task that `stays` is pinned. One off the line keeps only the pins of its feedings."""
        line, placed = found.line, found.plan.station_of
        pins = self.draft.pins.get(line.name, Pins())
        parts = (key for key in pins.parts if key[0] in line.task)
        staying = (task.id for task in line.tasks if task.fixed and task.id not in pins.freed)
        return Pins(
            tuple(task for task in dict.fromkeys([*pins.tasks, *staying]) if task in placed),
            tuple(key for key in parts if key[1] in line.efforts[key[0]].parts),
            pins.freed,
        )

    def kitted(self, found: LineFindings) -> set[PartKey]:
        """The plan's kitted parts, and those that come in a kit when their task gets a station."""
        line, placed = found.line, found.plan.station_of
        kept = {(task, part): x for task, part, x in self.draft.off_line.get(line.name, ())}
        return found.plan.kitted | {
            (task.id, part.id)
            for task in line.tasks
            if task.id not in placed
            for part in task.parts
            if part.feedings == (KIT,) or kept.get((task.id, part.id), part.feeding) == KIT
        }

    @cached_property
    def fingerprint(self) -> int:
        """Equal for two drafts that a simulation cannot tell apart."""
        plans = tuple(
            (found.plan.stations, found.plan.supermarket) for found in self.findings.lines
        )
        draft = self.draft
        settings = {line: own for line, own in draft.settings.items() if own}
        edits = repr((draft.task_edits, draft.today))
        choices = json.dumps([draft.reading, settings, edits], sort_keys=True)
        return hash((self.source, choices, self.table.left_out, self.table.taken_in, plans))


def _with_today(scenario: Scenario, plans: dict[str, LinePlan]) -> Scenario:
    if not plans:
        return scenario
    return scenario.with_today(
        fitted(x, plans[x.name]) if x.name in plans else table_plan(x, x.tasks)
        for x in scenario.lines
    )


@lru_cache(maxsize=8)
def _load(
    source: Path,
    choices: str,
    edits: tuple[tuple[str, tuple[TaskEdit, ...]], ...],
    today: tuple[tuple[str, LinePlan], ...],
) -> _Loaded:
    options, own, ticks = json.loads(choices)
    if sides := {line: values["sides"] for line, values in own.items() if "sides" in values}:
        options[OWN_SIDES] = sides
    table = load_table(source, options, Ticks(**ticks) if ticks else None)
    if (scenario := table.read.scenario) is None:
        return _Loaded(None, None, None, table.read.faults, table, (), {}, {}, {})
    try:
        for line in (line for line in own if line in scenario.table.lines):
            scenario = scenario.with_settings(own[line], line)
        as_read, scenario = scenario, with_task_edits(scenario, dict(edits))
        scenario = _with_today(scenario, dict(today))
        rebalances = any(line.settings.rebalances for line in scenario.lines)
        judged = scenario.with_settings(_NO_REBALANCING if rebalances else {})
        warnings = tuple(scenario.warnings)
        return _Loaded(as_read, scenario, judged, (), table, warnings, defaultdict(dict), {}, {})
    except InputError as error:
        return _Loaded(None, None, None, error.faults, table, (), {}, {}, {})

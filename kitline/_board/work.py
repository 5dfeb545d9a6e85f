"""The board's buttons, as calls of the Python API."""

from dataclasses import replace
from typing import Any, TypeVar

import kitline
from kitline._board.keeping.drafts import Draft, Step, unproven
from kitline._board.opened import Opened
from kitline._board.views.results import answer_views
from reports.results.findings import Findings, LineFindings
from scenarios.errors import InputError
from scenarios.files.plan_file import plan_document
from scenarios.files.scenario import Scenario
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT, OWN, PartColumns
from scenarios.line.tasks import Task
from scenarios.numbers import show
from scenarios.plan.changes import changes
from scenarios.plan.table_plan import with_plan_columns
from scenarios.words import counted

Row = TypeVar("Row", bound=PartColumns)
# A search for the shortest cycle, or for an output, finds these beside the plan.
_FOUND_WITH_THE_PLAN = ("cycle_time", "safety_kits")


def plan(board: Opened, line: str) -> Step:
    """A new plan that ignores the board's plan and pins. A blank `line` means all lines."""
    scenario, settings = _of_line(board.scenario, line), board.scenario.settings
    if not any(x.settings.cycle_time or x.settings.workers for x in scenario.lines):
        raise InputError("Give a cycle time, or the pieces per shift.")
    found = _searched(scenario)
    draft, plans = _with_found_settings(board, found), {x.line.name: x.plan for x in found.lines}
    # The other methods' bounds do not hold for every plan.
    is_plain = not settings.min_output and settings.method == "integrated"
    return f"Plan {line}".strip(), replace(
        draft,
        plans=draft.plans | plans,
        pins={name: pins for name, pins in draft.pins.items() if name not in plans},
        bounds=draft.bounds | {name: x.lower_bound or 0 for name, x in plans.items() if is_plain},
        said=_answers(found),
        moved={},
    )


def replan(board: Opened, line: str, keep_crew: bool) -> Step:
    """Rebalances the board's plan. `keep_crew` seeks the fewest changes, not the fewest workers."""
    lines = [board.found(line)] if line else board.findings.lines
    given = _of_line(board.as_given, line)
    tables = {each.line.name: _pinned_table(board, each) for each in lines}
    scenario = replace(given, table=replace(given.table, lines=tables))
    scenario = scenario.with_settings({"rebalance": True, "method": "integrated"})
    for each in lines if keep_crew else ():
        scenario = scenario.with_settings({"max_workers": each.plan.workers or 1}, each.line.name)
    found = _searched(scenario)
    draft = _with_found_settings(board, found)
    count = sum(len(pins.tasks) + len(pins.parts) for pins in map(board.pins, lines))
    return f"Re-plan {line}".strip(), replace(
        draft,
        # Its proofs hold only under the pins, and from a plan that is now gone.
        plans=draft.plans | {each.line.name: unproven(each.plan) for each in found.lines},
        said=_answers(found, f"with {counted(count, 'pin')}" if count else ""),
        moved={each.line.name: _moved(each) for each in found.lines},
    )


def _searched(scenario: Any) -> Findings:
    return (kitline.run if scenario.settings.min_output else kitline.plan)(scenario)._found


def _of_line(scenario: Scenario, line: str) -> Scenario:
    if not line:
        return scenario
    if line not in scenario.table.lines:
        raise InputError(f"line: there is no '{line}'.")
    table = replace(scenario.table, lines={line: scenario.table.lines[line]})
    layers = tuple(layer for layer in scenario.layers if layer.line in (None, line))
    return replace(scenario, table=table, layers=layers)


def simulate(board: Opened) -> kitline.Simulation:
    scenario: Any = _for_a_given_plan(board)
    return kitline.simulate(scenario, plan=_document(board))


def study(board: Opened, periods: str, keep_plan: bool) -> kitline.Study:
    scenario: Any = _for_a_given_plan(board)
    kept: dict[str, Any] = {"keep_plan": True, "plan": _document(board)} if keep_plan else {}
    return kitline.periodicity(scenario, periods=periods, **kept)


def _for_a_given_plan(board: Opened) -> Scenario:
    """The scenario without the settings that ask for a new plan."""
    scenario = board.scenario
    layers = (
        replace(layer, values={k: x for k, x in layer.values.items() if k != "min_output"})
        for layer in scenario.layers
    )
    return replace(scenario, layers=tuple(layers))


def _document(board: Opened) -> dict[str, Any]:
    for found in board.findings.lines:
        if not found.plan.station_of:
            raise InputError(f"{found.line.name} has no plan yet. Plan it on the board first.")
    return plan_document([(found.line, found.plan) for found in board.findings.lines])


def _pinned_table(board: Opened, found: LineFindings) -> tuple[Task, ...]:
    """The line's rows as they were read, with the board's plan as today's."""
    pins, kitted = board.pins(found), board.kitted(found)
    as_read = Line(
        found.line.name, board.scenario.table.lines[found.line.name], found.line.settings
    )

    def held(row: Row, task: Task, part: str) -> Row:
        if (task.id, part) not in pins.parts:
            return row
        feeding = KIT if (task.id, part) in kitted else DIRECT
        if feeding not in found.line.efforts[task.id].parts[part].part.feedings:
            return row
        return replace(row, feeding=feeding, allowed_feeding=feeding)

    return tuple(
        replace(
            held(task, task, OWN),
            fixed=task.id in pins.tasks,
            listed_parts=tuple(held(part, task, part.id) for part in task.listed_parts),
        )
        for task in with_plan_columns(as_read, found.plan).tasks
    )


def _with_found_settings(board: Opened, found: Findings) -> Draft:
    settings = dict(board.draft.settings)
    lines = {line.name: line for line in board.scenario.lines}
    for given, each in ((lines[each.line.name], each) for each in found.lines):
        for name in _FOUND_WITH_THE_PLAN:
            if (value := getattr(each.line.settings, name)) != getattr(given.settings, name):
                own = {k: x for k, x in settings.get(given.name, {}).items() if k != "workers"}
                settings[given.name] = own | {name: show(value, 15)}
    is_same = settings == board.draft.settings
    return board.draft if is_same else board.draft.under_other_rules(settings=settings)


def _answers(found: Findings, condition: str = "") -> dict[str, Any]:
    """Advice is left out: it is worded for the command line."""
    return {
        "lines": [each.line.name for each in found.lines],
        "condition": condition,
        "answers": [answer for answer in answer_views(found) if not answer["steps"]],
    }


def _moved(found: LineFindings) -> list[str]:
    """The tasks with another station or another feeding."""
    assert found.before
    placed = found.before.station_of
    new = [task.id for task in found.line.tasks if task.id not in placed]
    changed = changes(found.line, found.before, found.plan)
    return list(dict.fromkeys([*changed.moved, *new, *(task for task, _ in changed.feedings)]))

"""The board's buttons, as calls of the Python API."""

from dataclasses import replace
from typing import Any

import kitline
from kitline._board.keeping.drafts import Draft, Step, unproven
from kitline._board.opened import Opened
from kitline._board.pins import with_pins
from kitline._board.replanning import Start
from kitline._board.views.results import answer_views
from reports.results.findings import Findings
from reports.words.change_answers import what_must_change
from scenarios.errors import InputError
from scenarios.files.plan_file import plan_document
from scenarios.files.scenario import Scenario
from scenarios.numbers import show
from scenarios.plan.stations import traced_back
from scenarios.words import counted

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


def replan(board: Opened, line: str, keep_crew: bool, *, keep_stations: bool = False) -> Step:
    """Rebalances today's line around the pins, or the board's plan if there is none of today.

    `keep_crew` seeks the fewest changes, not the fewest workers.
    """
    lines = {x.line.name: x for x in ([board.found(line)] if line else board.findings.lines)}
    starts = {name: Start(x, board.pins(x), board.kitted(x)) for name, x in lines.items()}
    scenario = _of_line(board.as_given, line).with_today(x.plan for x in starts.values())
    tables = {
        name: with_pins(scenario.table.lines[name], board.pins(each), board.kitted(each))
        for name, each in lines.items()
    }
    scenario = replace(scenario, table=replace(scenario.table, lines=tables))
    scenario = scenario.with_settings({"rebalance": True, "method": "integrated"})
    scenario = scenario.with_settings({"keep_stations": True} if keep_stations else {})
    for name, each in lines.items() if keep_crew else ():
        scenario = scenario.with_settings({"max_workers": each.plan.workers or 1}, name)
    found = _searched(scenario)
    results = {each.line.name: each.plan for each in found.lines}
    # Its proofs hold only under the pins.
    plans = {
        name: unproven(traced_back(lines[name].line, starts[name].plan, plan))
        for name, plan in results.items()
    }
    draft = _with_found_settings(board, found)
    count = sum(len(pins.tasks) + len(pins.parts) for pins in map(board.pins, lines.values()))
    return f"Re-plan {line}".strip(), replace(
        draft,
        plans=draft.plans | plans,
        said=_answers(found, f"with {counted(count, 'pin')}" if count else ""),
        moved={name: starts[name].changed_by(plan) for name, plan in results.items()},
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
    """Advice is left out: it is worded for the command line. The board tells the changes itself."""
    told = {answer.question for answer in what_must_change(found)}
    return {
        "lines": [each.line.name for each in found.lines],
        "condition": condition,
        "answers": [x for x in answer_views(found) if not x["steps"] and x["question"] not in told],
    }

"""What the board gives the Python API: its scenario, its plan, and where a re-plan starts."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from kitline._board.opened import Opened
from kitline._board.pins import with_pins
from kitline._board.replanning import Start
from scenarios.commands import REBALANCING, Request, Variable
from scenarios.errors import InputError
from scenarios.files.plan_file import plan_document
from scenarios.files.scenario import Scenario

TARGETS = ("min_output", "service_level")  # they ask for a search of their own


@dataclass(frozen=True)
class BoardRequest(Request):
    """A call on the board's plan. Advice that rebalances it starts where Re-plan starts."""

    board: Opened | None = field(default=None, compare=False, repr=False)

    def instead(self, command: str, **changes: Any) -> Request:
        other = super().instead(command, **changes)
        if self.board is None or not rebalances(other):
            return other
        options = {name: x for name, x in other.options.items() if name != "plan"}
        source = Variable("source", without(from_today(self.board), TARGETS))
        return Request(command, source, options, on_board=True)


def rebalances(request: Request) -> bool:
    return any(request.options.get(name) for name in REBALANCING)


def on_the_plan(board: Opened, command: str, **options: Any) -> BoardRequest:
    """The call of a command that takes the board's plan as it is."""
    for found in board.findings.lines:
        if not found.plan.station_of:
            raise InputError(f"{found.line.name} has no plan yet. Plan it on the board first.")
    document = plan_document([(found.line, found.plan) for found in board.findings.lines])
    # A simulation is judged by the service level.
    scenario = without(board.scenario, ("min_output",) if command == "simulate" else TARGETS)
    options = {"plan": Variable("plan", document), **options}
    return BoardRequest(command, Variable("source", scenario), options, on_board=True, board=board)


def for_a_new_plan(board: Opened, command: str, **options: Any) -> Request:
    """The call of a command that plans. It rebalances if there is a line of today, or a pin."""
    lines = board.findings.lines
    has_start = all(found.before or found.plan.station_of for found in lines)
    if has_start and any(x.before or board.pins(x).tasks or board.pins(x).parts for x in lines):
        scenario, options = from_today(board), options | {"rebalance": True}
    else:
        scenario = board.scenario
    return Request(command, Variable("source", without(scenario, TARGETS)), options, on_board=True)


def starts(board: Opened) -> dict[str, Start]:
    return {x.line.name: Start(x, board.pins(x), board.kitted(x)) for x in board.findings.lines}


def from_today(board: Opened, line: str = "") -> Scenario:
    """The scenario whose table has today's line with the pins. A blank `line` means all lines."""
    scenario, start = of_line(board.as_given, line), starts(board)
    scenario = scenario.with_today(start[name].plan for name in scenario.table.lines)
    tables = {
        name: with_pins(tasks, board.pins(board.found(name)), board.kitted(board.found(name)))
        for name, tasks in scenario.table.lines.items()
    }
    scenario = replace(scenario, table=replace(scenario.table, lines=tables))
    return scenario.with_settings({"method": "integrated"})


def of_line(scenario: Scenario, line: str) -> Scenario:
    if not line:
        return scenario
    if line not in scenario.table.lines:
        raise InputError(f"line: there is no '{line}'.")
    table = replace(scenario.table, lines={line: scenario.table.lines[line]})
    layers = tuple(layer for layer in scenario.layers if layer.line in (None, line))
    return replace(scenario, table=table, layers=layers)


def without(scenario: Scenario, settings: Iterable[str]) -> Scenario:
    names = set(filter(scenario.states, settings))
    layers = (
        replace(layer, values={k: x for k, x in layer.values.items() if k not in names})
        for layer in scenario.layers
    )
    return replace(scenario, layers=tuple(layers)) if names else scenario

"""The edits of the settings. One that the table cannot be read with is refused."""

from dataclasses import replace
from typing import Any

from kitline._board import places
from kitline._board.adopting import in_full
from kitline._board.keeping.drafts import ALL_LINES, Draft, Step
from kitline._board.opened import Opened
from scenarios.errors import InputError
from scenarios.line.pace import cancelled_by
from scenarios.line.settings import (
    SETTINGS,
    SIMULATION,
    WHOLE_SCENARIO,
    Layer,
    resolve,
)
from scenarios.plan.table_plan import table_plan
from scenarios.words import listed

_NO_RULES = ("time_limit", "threads", "seed", "repeatable", "service_level", "trials")


def change_settings(board: Opened, line: str, values: dict[str, Any]) -> Step:
    """A blank value goes back to what the files say. A value for all lines replaces each line's."""
    given = {name: value for name, value in values.items() if value != ""}
    resolve([Layer(given, line=line or None)], "min" if board.faults else board.scenario.table.unit)
    if "station_names" in values and any(plan.has_names for plan in board.draft.today.values()):
        raise InputError(
            "station_names: today's line was made on the board. Add or close its stations there."
        )
    ended = {*values, *cancelled_by(given)}
    settings = {
        name: {key: x for key, x in own.items() if key not in ended or line not in (name, "")}
        for name, own in board.draft.settings.items()
    }
    settings[line] = settings.get(line, {}) | given
    settings = {name: own for name, own in settings.items() if own}
    if all(map(_is_no_rule, values)):
        draft = replace(board.draft, settings=settings)
    else:
        draft = board.draft.under_other_rules(settings=settings)
    # The table's page asks about unknown packagings, with a button for the answer.
    may_ask = set(values) == {"estimate_picks"}
    if not (board.faults or may_ask) and (faults := Opened(draft, board.folder).faults):
        raise InputError(*faults)
    if "sides" in values and not board.faults:
        draft = _keeping_todays_plans(board, Opened(draft, board.folder))
    said = (f"{name} to {value or 'its default'}" for name, value in values.items())
    where = "" if line == ALL_LINES else f" on {line}"
    return f"Set {listed(said, 3)}{where}", draft


def set_target(board: Opened, line: str, values: dict[str, Any]) -> Step:
    """Sets the demand for all lines. A line with a cycle time of its own keeps that."""
    if line != ALL_LINES or set(values) != {"demand"}:
        raise InputError("set_target: it takes the demand, for all lines.")
    label, draft = change_settings(board, line, values)
    settings = dict(draft.settings)
    for name, own in board.draft.settings.items():
        if "cycle_time" in own:
            settings[name] = settings.get(name, {}) | {"cycle_time": own["cycle_time"]}
    for found in Opened(replace(draft, settings=settings), board.folder).scenario.lines:
        was = board.found(found.name).line.settings
        if (
            not was.paced_by_demand
            and was.cycle_time
            and was.cycle_time != found.settings.cycle_time
        ):
            kept = {"cycle_time": in_full(was.cycle_time)}
            settings[found.name] = settings.get(found.name, {}) | kept
    return label, replace(draft, settings=settings)


def _keeping_todays_plans(board: Opened, after: Opened) -> Draft:
    """A table's plan stays on the board, even if the table is no longer read as having one."""
    lost = {line.name for line in after.scenario.lines if not places.has_today(line)}
    plans = {
        line.name: table_plan(line, line.tasks)
        for line in board.scenario.lines
        if line.name in lost and places.has_today(line)
    }
    return replace(after.draft, plans=plans | after.draft.plans)


def _is_no_rule(name: str) -> bool:
    is_simulated = name in SETTINGS and SETTINGS[name].metadata["group"] == SIMULATION
    return name in _NO_RULES or (is_simulated and name not in WHOLE_SCENARIO)

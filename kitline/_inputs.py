"""Opens the arguments that all commands share: the input, its settings, and a given plan."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from kitline._listener import LISTENER
from scenarios.errors import InputError
from scenarios.files.loading import load
from scenarios.files.plan_file import GivenPlan, open_plan
from scenarios.files.scenario import Scenario
from scenarios.plan.table_plan import table_plan
from scenarios.reading.table import read_table


def open_input(source: Any, settings: Mapping[str, Any], plan: Any = None) -> GivenPlan:
    """The scenario, with no plans unless one is given."""
    scenario = load(source, settings)
    if plan is None:
        given = GivenPlan(scenario, ())
    elif isinstance(plan, str | os.PathLike):
        given = open_plan(scenario, Path(plan))
    elif hasattr(plan, "columns"):
        given = open_plan(scenario, read_table(plan))
    else:
        given = open_plan(scenario, plan._document() if hasattr(plan, "_document") else plan)
    LISTENER.get().opened(given.scenario)
    return given


def or_table_plan(given: GivenPlan) -> GivenPlan:
    """Falls back on the table's own station and feeding columns, if it has any."""
    lines = given.scenario.lines
    if given.plans or not any(task.station for line in lines for task in line.tasks):
        return given
    return replace(given, plans=tuple(table_plan(line, line.tasks) for line in lines))


def starting_from(given: GivenPlan) -> Scenario:
    """The scenario whose table holds the given plan as today's."""
    scenario = given.scenario
    if not given.plans:
        return scenario
    if not any(line.settings.rebalances for line in scenario.lines):
        raise InputError("plan: it is where a rebalancing starts; add --rebalance.")
    return scenario.with_today(given.plans)


def to_keep(given: GivenPlan) -> GivenPlan:
    """The plan to keep: the given one or the table's own, unless the settings ask for a new one."""
    if any(line.settings.rebalances or line.settings.workers for line in given.scenario.lines):
        return GivenPlan(starting_from(given), ())
    return or_table_plan(given)


def states_a_mix(source: Any, settings: Mapping[str, Any]) -> bool:
    """Whether any source gives a mix. If the table does not open, the flags alone decide."""
    try:
        return load(source, settings).states("mix")
    except InputError:
        return settings.get("mix") is not None

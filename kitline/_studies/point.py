"""One point of a study: a scenario planned, simulated and summed up in a row."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from cp_model.problem.budget import Budget
from kitline._loop.min_output import for_min_output
from kitline._loop.service import for_the_demand
from kitline._steps import budget_of, planned_in_order, sequenced, simulated
from kitline._studies.rows import refused_row, row_of
from reports.results.findings import Findings, LineFindings
from reports.results.rows import Row
from scenarios.errors import InfeasibleError, NoPlanError
from scenarios.files.scenario import Scenario
from scenarios.plan.plans import LinePlan
from scenarios.plan.sequences import BuildSequence


class Made(NamedTuple):
    """One line's plan and sequence, made once for several points."""

    plan: LinePlan
    sequence: BuildSequence | None = None
    cycle_time: Fraction | None = None  # where it was searched for, with a given crew


@dataclass(frozen=True)
class Point:
    scenario: Scenario
    made: tuple[Made, ...] = ()  # empty if it is still to be planned


class Evaluated(NamedTuple):
    row: Row
    findings: Findings | None = None


def for_least_cost(scenario: Scenario) -> Scenario:
    """A study with costs plans for them, unless it is told otherwise."""
    if scenario.settings.method == "integrated" and not scenario.states("objective"):
        for line in scenario.lines:
            if line.settings.has_costs:
                # Without a wage nothing weighs a worker against the rest, so workers come first.
                objective = "total-cost" if line.settings.worker_cost else "cost"
                scenario = scenario.with_settings({"objective": objective}, line.name)
    return scenario


def prepare(point: Point) -> tuple[Made, ...] | Row:
    """The plans and sequences, or the row that says why there are none."""
    found = _attempt(point, in_order)
    if isinstance(found, Row):
        return found
    return tuple(Made(f.plan, f.sequence, f.line.cycle_time) for f in found.lines)


def evaluate(point: Point) -> Row:
    return _with_row(_attempt(point, _simulated)).row


def evaluate_period(point: Point) -> Evaluated:
    """With `min_output`, the period is planned for that."""
    if not point.scenario.settings.min_output:
        return _with_row(_attempt(point, _simulated))
    return _with_row(
        _attempt(point, lambda own, budget: for_min_output(own.scenario, None, budget=budget))
    )


def _with_row(found: Findings | Row) -> Evaluated:
    return Evaluated(found) if isinstance(found, Row) else Evaluated(row_of(found), found)


def _simulated(point: Point, budget: Budget) -> Findings:
    if point.scenario.settings.service_level and not point.made:
        return for_the_demand(point.scenario, budget=budget, with_options=False)
    return simulated(in_order(point, budget))


def in_order(point: Point, budget: Budget) -> Findings:
    if not point.made:
        return planned_in_order(point.scenario, None, budget)
    lines = (
        LineFindings(
            line.with_settings(cycle_time=made.cycle_time or line.cycle_time),
            made.plan,
            sequence=made.sequence,
        )
        for line, made in zip(point.scenario.lines, point.made)
    )
    return sequenced(Findings(point.scenario, tuple(lines)), None, budget)


def on_one_thread(point: Point) -> Point:
    """On one thread, a proven plan comes out the same on every machine."""
    return replace(point, scenario=point.scenario.with_settings({"threads": 1}))


def _attempt(point: Point, work: Callable[[Point, Budget], Findings]) -> Findings | Row:
    point = on_one_thread(point)
    budget = budget_of(point.scenario.settings)
    try:
        result: Findings | Row = work(point, budget)
    except (InfeasibleError, NoPlanError) as refusal:
        result = refused_row(point.scenario, refusal)
    if budget.interrupted:
        raise KeyboardInterrupt
    return result

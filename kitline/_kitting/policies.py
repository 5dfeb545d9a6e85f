"""The line under each policy: no kits, every possible kit, a free choice, and today's plan."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf
from typing import TypeVar

from kitline._studies.point import Evaluated, Made, Point, evaluate_period
from kitline._studies.rows import refused_row, row_of
from reports.results import kitting
from reports.results.findings import Findings
from reports.results.rows import Failure, PlannedRow
from scenarios.errors import InfeasibleError
from scenarios.files.scenario import Scenario
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT, OWN, PartColumns
from scenarios.line.tasks import Task
from scenarios.plan.table_plan import table_plan
from scenarios.words import listed, part_name

Row = TypeVar("Row", bound=PartColumns)
_FOR_TODAYS_ORDER = 0.1  # of the time limit


def fed(line: Line, tasks: tuple[Task, ...], feeding: str) -> tuple[Task, ...]:
    """These tasks of the line, with this feeding alone for each part that has a choice."""

    def limited(row: Row, task: str, part: str) -> Row:
        each = line.efforts[task].parts.get(part)
        if not each or len(each.part.feedings) == 1:
            return row
        if feeding == KIT and (each.from_kit.heavy_lifts or each.into_kit.heavy_lifts):
            return row  # max_lifting_index keeps it out of kits
        return replace(row, allowed_feeding=feeding, feeding=row.feeding or DIRECT)

    return tuple(
        replace(
            limited(task, task.id, OWN),
            listed_parts=tuple(limited(part, task.id, part.id) for part in task.listed_parts),
        )
        for task in tasks
    )


def only_in_kits(line: Line) -> list[str]:
    parts = ((task, part) for task in line.tasks for part in task.parts)
    return [part_name(task.id, part.id) for task, part in parts if part.feedings == (KIT,)]


def jobs_of(scenario: Scenario) -> dict[str, Callable[[], Evaluated]]:
    """For each policy, the call that plans and simulates it. The slowest comes first."""
    jobs: dict[str, Callable[[], Evaluated]] = {
        kitting.BEST: partial(evaluate_period, Point(scenario)),
        kitting.DIRECT: partial(_with_one_feeding, scenario, DIRECT),
        kitting.KIT: partial(_with_one_feeding, scenario, KIT),
    }
    if all(task.station for line in scenario.lines for task in line.tasks):
        made = tuple(Made(table_plan(line, line.tasks)) for line in scenario.lines)
        seconds = round(_FOR_TODAYS_ORDER * scenario.settings.seconds_to_plan, 3) or 0.001
        today = Point(scenario.with_settings({"time_limit": seconds}), made)
        jobs[kitting.TODAY] = partial(evaluate_period, today)
    return jobs


def _with_one_feeding(scenario: Scenario, feeding: str) -> Evaluated:
    forced = [name for line in scenario.lines for name in only_in_kits(line)]
    if feeding == DIRECT and forced:
        cause = InfeasibleError(f"{listed(forced, 4)} can only come in a kit.")
        return Evaluated(refused_row(scenario, cause))
    table = scenario.table
    lines = {line.name: fed(line, table.lines[line.name], feeding) for line in scenario.lines}
    return evaluate_period(Point(replace(scenario, table=replace(table, lines=lines))))


def working(result: Evaluated | None) -> Findings | None:
    """The result's plans. None if it has none, or if they miss the service level."""
    if not result or result.row.failure in (Failure.OUTPUT, Failure.TIME):
        return None
    return result.findings


def with_better_plans(
    scenario: Scenario, results: dict[str, Evaluated], measure: Callable[[Findings], float]
) -> dict[str, Evaluated]:
    """A policy takes another's plan if that is better and keeps to the policy."""

    def value(policy: str) -> float:
        found = working(results.get(policy))
        return measure(found) if found else inf

    results = dict(results)
    best = results.get(kitting.BEST)
    has_no_kits = best and isinstance(best.row, PlannedRow) and not best.row.kitted_parts
    loans = [(kitting.BEST, kitting.DIRECT), (kitting.BEST, kitting.KIT)]
    for taker, giver in [*([(kitting.DIRECT, kitting.BEST)] if has_no_kits else []), *loans]:
        if taker in results and value(giver) < value(taker):
            results[taker] = _taken(scenario, results[taker], results[giver])
    return results


def _taken(scenario: Scenario, taker: Evaluated, giver: Evaluated) -> Evaluated:
    """The giver's simulated plans under the taker's rules, with the taker's bounds."""
    assert giver.findings
    own, lines = taker.findings, []
    for index, found in enumerate(giver.findings.lines):
        line = own.lines[index].line if own else scenario.lines[index]
        bound = own.lines[index].plan.lower_bound if own else 1
        plan = replace(found.plan, lower_bound=bound, proofs=(), trade_offs=(), with_more=())
        lines.append(replace(found, line=replace(found.line, tasks=line.tasks), plan=plan))
    findings = replace(
        giver.findings, scenario=own.scenario if own else scenario, lines=tuple(lines), options=()
    )
    return Evaluated(replace(row_of(findings), all_proven=False), findings)

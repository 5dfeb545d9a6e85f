"""Lets a period whose search was cut short take a better plan that another period found.

Otherwise the luck of the search would show up as a difference between the periods.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from kitline._studies.point import Made
from kitline._studies.rows import is_proven
from reports.results.findings import Findings, LineFindings
from scenarios.line.lines import Line
from scenarios.numbers import ZERO
from scenarios.plan.checker import check
from scenarios.plan.costs import hourly_costs
from scenarios.plan.plans import LinePlan


def borrowed(own: Findings, others: Sequence[Findings]) -> tuple[Made, ...]:
    """The best known plan for each line of `own`, or nothing if its own are the best."""
    made = tuple(
        _best(found, [other.lines[index] for other in others])
        for index, found in enumerate(own.lines)
    )
    return made if any(x.plan is not found.plan for x, found in zip(made, own.lines)) else ()


def _best(own: LineFindings, others: list[LineFindings]) -> Made:
    line, settings = own.line, own.line.settings
    ranks_otherwise = settings.rebalances or settings.workers or settings.min_output
    ranks_otherwise = ranks_otherwise or settings.service_level or settings.objective == "output"
    if not (is_proven(own) or ranks_otherwise or settings.method == "hierarchical"):
        rank = _rank(line, own.plan)
        for other in sorted(others, key=lambda other: _rank(line, other.plan)):
            if _rank(line, other.plan) < rank and not check(line, other.plan):
                total = own.plan.total_cost  # its bound holds for any plan at this period
                proofs = (replace(total, value=_cost(line, other.plan)),) if total else ()
                plan = replace(other.plan, lower_bound=own.plan.lower_bound, proofs=proofs)
                return Made(plan, other.sequence)
    return Made(own.plan, own.sequence, line.cycle_time)


def _cost(line: Line, plan: LinePlan) -> Fraction:
    return sum(hourly_costs(line, plan), ZERO)


def _rank(line: Line, plan: LinePlan) -> tuple[int | Fraction, ...]:
    size = plan.workers, plan.staffed_positions if line.sides else plan.duplicated_tasks
    if line.settings.objective == "total-cost":
        return _cost(line, plan), *size
    cost = _cost(line, plan) if line.settings.objective == "cost" else ZERO
    return *size, cost

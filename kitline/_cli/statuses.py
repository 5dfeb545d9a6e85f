"""The exit status of a command that has a result."""

from reports.results.findings import Contrast, Findings
from reports.results.grid import Grid
from reports.results.rows import Failure

DONE, INFEASIBLE, NO_PLAN = 0, 1, 3


def exit_status(result: Findings | Contrast | Grid) -> int:
    if isinstance(result, Contrast) or result.request.command == "sequence":
        return DONE  # any plan can be compared, and has an order
    if isinstance(result, Grid):
        is_proven = all(r.status == "infeasible" or r.failure == Failure.RULES for r in result.rows)
        return DONE if result.planned else INFEASIBLE if is_proven else NO_PLAN
    # Only a given plan fails by its rules: the hierarchical method ignores energy by definition.
    if result.lower_bound is None and result.violations:
        return INFEASIBLE
    if any(price.obstacle for price in result.prices):
        return INFEASIBLE
    if result.ending not in (None, "reached"):
        return NO_PLAN
    return DONE if all(price.reached for price in result.prices) else NO_PLAN

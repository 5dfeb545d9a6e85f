"""The exit status of a command that has a result."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reports.results.findings import Contrast, Findings
    from reports.results.grid import Grid

DONE, INFEASIBLE, NO_PLAN = 0, 1, 3


def of_findings(findings: "Findings") -> int:
    """The hierarchical method ignores energy by definition, so its overloads are a finding."""
    if findings.lower_bound is None and findings.violations:
        return INFEASIBLE
    if any(price.obstacle for price in findings.prices):
        return INFEASIBLE
    return DONE if all(price.reached for price in findings.prices) else NO_PLAN


def of_sequence(_: "Findings") -> int:
    """The order is what was asked for, and any plan has one."""
    return DONE


def of_contrast(_: "Contrast") -> int:
    return DONE


def of_grid(grid: "Grid") -> int:
    """A study is done as soon as one point has a plan."""
    if grid.planned:
        return DONE
    return INFEASIBLE if all(row.status == "infeasible" for row in grid.rows) else NO_PLAN

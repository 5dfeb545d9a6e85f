"""One point of a study: a scenario planned, simulated and summed up in a row."""

from typing import Any

from kitline._steps import budget_of, planned, simulated
from reports.results.findings import Findings
from reports.results.indicators import INDICATORS, indicators
from scenarios.errors import InfeasibleError, NoPlanError
from scenarios.files.scenario import Scenario
from scenarios.words import listed
from simulation.verdict import train_shortfall

_COLUMNS = (
    *("method", "status", "workers", "lower_bound", "all_proven", "cycle_time"),
    *INDICATORS,
    *("output_low", "output_high", "train_serves", "note"),
)


def blank_row(point: Scenario, status: str, note: str) -> dict[str, Any]:
    note = " ".join(note.split())
    return dict.fromkeys(_COLUMNS) | {
        "method": point.settings.method,
        "status": status,
        "note": note,
    }


def evaluate(point: Scenario) -> dict[str, Any]:
    """On one thread, which makes a proven plan the same wherever it is made."""
    point = point.with_settings({"threads": 1})
    budget = budget_of(point.settings)
    try:
        findings = planned(point, budget)
    except InfeasibleError as refusal:
        return blank_row(point, "infeasible", str(refusal))
    except NoPlanError as refusal:
        if budget.interrupted:
            raise KeyboardInterrupt from None
        return blank_row(point, "no plan in time", str(refusal))
    if findings.interrupted:
        raise KeyboardInterrupt
    return _row(simulated(findings))


def _row(findings: Findings) -> dict[str, Any]:
    shortfalls = [
        f"{outcome.plant.line.name} ({cause})"
        for outcome in findings.outcomes
        if (cause := train_shortfall(outcome.plant))
    ]
    slowest = min(findings.outcomes, key=lambda outcome: outcome.means["output_per_hour"])
    low, high = slowest.interval("output_per_hour") or (None, None)
    proofs = [proof for found in findings.lines for proof in found.plan.proofs]
    note = f"the train cannot serve {listed(shortfalls)}." if shortfalls else ""
    return blank_row(findings.scenario, findings.status, note) | {
        **indicators(findings.lines),
        "lower_bound": findings.lower_bound,
        "all_proven": findings.status == "optimal" and all(p.status == "optimal" for p in proofs),
        "cycle_time": float(max(found.line.cycle_time for found in findings.lines)),
        "output_low": low,
        "output_high": high,
        "train_serves": not shortfalls,
    }

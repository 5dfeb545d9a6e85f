"""Takes the plan with the most output among those that tie on the objectives.

The objective `output` has none beyond the workers and a rebalancing's changes, so the choice is
wide, and it gets a good part of the time.
"""

from dataclasses import replace
from fractions import Fraction
from math import inf

from cp_model.methods.identities import made_afresh
from cp_model.methods.planner import shared_out
from cp_model.methods.steady import ties_with, with_slack
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from kitline._loop.climb import evening_objective
from kitline._loop.improving import Improver
from kitline._loop.tuning import Tuner
from kitline._loop.ways import Judge, Way
from reports.results.findings import Findings, LineFindings
from scenarios.files.sequence_file import Orders
from scenarios.plan.plans import LinePlan
from scenarios.plan.stations import without_identities

FULL = 0.9999  # of the nominal output: nothing is left to gain


def for_output(findings: Findings, orders: Orders, budget: Budget, monitor: Monitor) -> Findings:
    """Improves the lines whose objective is `output`."""
    found = {each.line.name: each for each in findings.lines}

    def each_line() -> None:
        wanted = [f.line for f in findings.lines if f.line.settings.objective == "output"]
        for line, share in shared_out(wanted, budget):
            if share.left:
                found[line.name] = _steadiest(found[line.name], orders, share, monitor)

    monitor.run(each_line, budget)
    return replace(findings, lines=tuple(found.values()), interrupted=budget.interrupted)


def _steadiest(
    found: LineFindings, orders: Orders, budget: Budget, monitor: Monitor
) -> LineFindings:
    improver = improver_of_ties(found, orders, budget)
    way = improver.judge.way(found.plan)
    if not is_full(way) and evening_objective(found) == "smooth":
        line = found.line.with_settings(objective="smooth")
        for plan in with_slack(line, Fraction(0), budget.share(0.4), monitor, found.plan).plans:
            if improver.is_wanted(plan):
                way = max(way, improver.judge.way(plan), key=lambda own: own.pieces)
    if not is_full(way):
        way = improver.annealed(way, budget.share(0.8))
    way = improver.improved(way, budget, is_full, 0 if found.before else inf)
    return with_plan(found, way.plan)


def improver_of_ties(found: LineFindings, orders: Orders, budget: Budget) -> Improver:
    return Improver(Tuner(Judge(found, orders, budget)), ties_with(found.line, found.plan))


def is_full(way: Way) -> bool:
    return way.score >= FULL


def with_plan(found: LineFindings, plan: LinePlan) -> LineFindings:
    """The findings with another plan, which ties with theirs and so has the same proofs."""
    if plan is found.plan:
        return found
    if not found.before:
        plan = made_afresh(found.line, without_identities(plan))
    plan = replace(found.plan, stations=plan.stations, supermarket=plan.supermarket)
    return LineFindings(found.line, plan, before=found.before)

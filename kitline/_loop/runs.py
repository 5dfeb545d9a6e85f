"""What `run` does: it plans for whatever the scenario asks of the output, and simulates."""

from dataclasses import replace
from functools import partial
from math import inf

from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from kitline._listener import LISTENER
from kitline._loop.improving import Improver
from kitline._loop.min_output import for_min_output
from kitline._loop.output import FULL, improver_of_ties, is_full, with_plan
from kitline._loop.service import for_the_demand
from kitline._loop.tuning import Tuner
from kitline._loop.ways import Judge
from kitline._steps import beside_today, budget_of, planned_in_order, sequence_lines, simulated
from reports.results.findings import Findings, LineFindings
from scenarios.files.scenario import Scenario
from scenarios.files.sequence_file import Orders
from scenarios.plan.plans import LinePlan
from simulation.plant import Plant

_AFTERWARDS, _MOST_SECONDS = 0.07, 3.0  # of the time limit, for ties or for larger crews
_WORTH_A_CHANGE = 1.001  # times the output
_LARGER_CREWS = 2


def ran(scenario: Scenario, orders: Orders, scheduler: str | None) -> Findings:
    settings = scenario.settings
    if settings.service_level:
        found = for_the_demand(scenario, scheduler, orders)
    elif settings.min_output:
        found = for_min_output(scenario, scheduler, orders)
    else:
        budget = budget_of(settings)
        found = planned_in_order(scenario, orders, budget, more_workers=True)
        seconds = min(_AFTERWARDS * settings.seconds_to_plan, _MOST_SECONDS)
        budget = budget.at_least(seconds).at_most(seconds)
        if any(line.settings.objective == "output" for line in scenario.lines):
            found = _with_options(found, orders, budget, scheduler)
        else:
            found = simulated(_with_ties_broken(found, orders, budget), scheduler)
    return beside_today(found, scheduler)


def _with_ties_broken(findings: Findings, orders: Orders, budget: Budget) -> Findings:
    if findings.scenario.settings.method == "hierarchical":
        return findings

    def each_line() -> tuple[LineFindings, ...]:
        count = len(findings.lines)
        return tuple(
            _best_tie(found, orders, budget.share(1 / (count - done)))
            for done, found in enumerate(findings.lines)
        )

    lines = Monitor().run(each_line, budget)
    return replace(findings, lines=lines, interrupted=budget.interrupted)


def _best_tie(found: LineFindings, orders: Orders, budget: Budget) -> LineFindings:
    """Swaps the plan for one that ties on the objectives, if that makes noticeably more."""
    models = found.sequence.models if found.sequence else ()
    plant = Plant.of(found.line, found.plan, models)
    if not budget.left or not (plant.varies or plant.mixed or plant.has_occasional_tasks):
        return found
    improver = improver_of_ties(found, {found.line.name: models}, budget)
    first = improver.judge.way(found.plan)
    way = improver.improved(first, budget.share(0.7), is_full, 0 if found.before else inf)
    if way.pieces < first.pieces * _WORTH_A_CHANGE:
        return found
    (other,) = sequence_lines([with_plan(found, way.plan)], orders, budget)
    if other.sequence and other.sequence.models != models:
        way = Judge(other, {found.line.name: other.sequence.models}, budget).way(other.plan)
    return other if way.pieces >= first.pieces * _WORTH_A_CHANGE else found


def _with_options(
    findings: Findings, orders: Orders, budget: Budget, scheduler: str | None
) -> Findings:
    """Simulates the plan, and as its options the same with one and two more workers.

    Each further worker goes to the line that makes the least. A rebalancing gets none.
    """
    options = [simulated(findings, scheduler)]
    monitor = Monitor(LISTENER.get().searching)
    for left in range(_LARGER_CREWS, 0, -1):
        last, share = options[-1], budget.at_least(1.0).share(1 / left)
        slowest = min(last.lines, key=lambda found: found.means["output_share"])
        if last.output_share >= FULL or slowest.before or budget.interrupted:
            break
        if not (larger := monitor.run(partial(_grown, slowest, orders, share), budget)):
            break
        lines = [larger if found is slowest else found for found in last.lines]
        lines = list(sequence_lines(lines, orders, budget.at_least(1.0)))
        options.append(simulated(replace(findings, lines=tuple(lines)), scheduler))
    return replace(options[0], options=tuple(options), interrupted=budget.interrupted)


def _grown(found: LineFindings, orders: Orders, budget: Budget) -> LineFindings | None:
    improver = Improver(Tuner(Judge(found, orders, budget)))
    if not (way := improver.grown(improver.judge.way(found.plan))):
        return None
    if found.line.sides:  # a split that keeps clear of the waits is seldom an even one
        way = improver.annealed(way, budget.share(0.7))
    plan = improver.improved(way, budget, is_full).plan
    plan = LinePlan(plan.name, plan.stations, plan.supermarket, found.plan.lower_bound)
    return LineFindings(found.line, plan)

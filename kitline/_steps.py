"""The steps that every command is made of: planning, ordering the units, and simulating."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from kitline._listener import LISTENER
from reports.results.findings import Findings, LineFindings
from scenarios.files.scenario import Scenario
from scenarios.files.sequence_file import Orders
from scenarios.line.lines import Line
from scenarios.line.settings import Settings
from scenarios.plan.table_plan import table_plan
from scenarios.plan.waits import Handovers

if TYPE_CHECKING:
    from cp_model.problem.budget import Budget
    from cp_model.search.progress import Monitor

_BEFORE_THE_OUTPUT = 0.6  # of the time, for the fewest workers
_FOR_THE_PLAN = 0.75  # of the time, where a search for the order of the units follows
_FOR_TODAYS_ORDER = 0.03


def budget_of(settings: Settings) -> "Budget":
    from cp_model.problem.budget import Budget

    seconds, stalls = settings.seconds_to_plan, settings.time_limit is None
    budget = Budget.start(seconds, settings.threads, settings.seed, settings.repeatable, stalls)
    LISTENER.get().budgeted(budget)
    return budget


def planned(
    scenario: Scenario,
    budget: "Budget | None" = None,
    more_workers: bool = False,
    orders: Orders | None = None,
) -> Findings:
    """With `more_workers`, it also finds what larger crews would give for the chosen objective."""
    budget = budget or budget_of(scenario.settings)  # loading the solver counts too
    if all(line.settings.objective != "output" for line in scenario.lines):
        return by_the_engine(scenario, budget, more_workers)

    from cp_model.search.progress import Monitor
    from kitline._loop.output import for_output

    refuse_unplayable(scenario.lines)
    monitor = Monitor(LISTENER.get().searching)
    findings = by_the_engine(scenario, budget.share(_BEFORE_THE_OUTPUT), more_workers, monitor)
    return for_output(findings, orders or {}, budget, monitor)


def by_the_engine(
    scenario: Scenario,
    budget: "Budget",
    more_workers: bool = False,
    monitor: "Monitor | None" = None,
) -> Findings:
    from cp_model.methods.planner import plan_lines
    from cp_model.search.progress import Monitor

    monitor = monitor or Monitor(LISTENER.get().searching)
    search = partial(plan_lines, scenario.lines, scenario.pools, budget, monitor, more_workers)
    lines = []
    for line, plan in monitor.run(search, budget):
        before = table_plan(line, line.tasks) if line.settings.rebalances else None
        lines.append(LineFindings(line, plan, before=before))
    return Findings(scenario, tuple(lines), budget.interrupted)


def planned_in_order(
    scenario: Scenario,
    given: Orders | None = None,
    budget: "Budget | None" = None,
    repeated: bool = True,
    more_workers: bool = False,
) -> Findings:
    """Plans, and orders the units of a mix, within one time limit."""
    budget = budget or budget_of(scenario.settings)
    # Without drift no order has overload, nor has any with unlimited drift.
    searches = any(
        len(line.shares) > 1 and line.settings.drift and line.name not in (given or {})
        for line in scenario.lines
    )
    findings = planned(
        scenario, budget.share(_FOR_THE_PLAN) if searches else budget, more_workers, given
    )
    return sequenced(findings, given, budget, repeated)


def sequenced(
    findings: Findings,
    given: Orders | None = None,
    budget: "Budget | None" = None,
    repeated: bool = True,
) -> Findings:
    """Each line with a mix gets a sequence, unless it has one.

    It is chosen for what the line makes when it is `repeated`, or else for one pass.
    """
    if not any(map(_lacks_sequence, findings.lines)):
        return findings
    budget = budget or budget_of(findings.scenario.settings)
    lines = sequence_lines(findings.lines, given or {}, budget, repeated)
    return replace(findings, lines=lines, interrupted=findings.interrupted or budget.interrupted)


def _lacks_sequence(found: LineFindings) -> bool:
    return bool(found.line.shares) and not found.sequence


def sequence_lines(
    lines: Sequence[LineFindings], given: Orders, budget: "Budget", repeated: bool = True
) -> tuple[LineFindings, ...]:
    waiting = list(filter(_lacks_sequence, lines))
    if not waiting:
        return tuple(lines)

    from cp_model.search.progress import Monitor
    from cp_model.sequence.search import best_sequence, given_sequence
    from kitline._orders import order_to_repeat

    def in_order(found: LineFindings) -> LineFindings:
        line, share = found.line, budget.share(1 / len(waiting))
        waiting.pop()
        if line.name in given:
            sequence = given_sequence(line, found.plan, given[line.name], share)
        elif repeated:
            sequence = order_to_repeat(line, found.plan, share)
        else:
            sequence = best_sequence(line, found.plan, share)
        return replace(found, sequence=sequence)

    return Monitor().run(
        lambda: tuple(in_order(f) if _lacks_sequence(f) else f for f in lines), budget
    )


def refuse_unplayable(lines: Sequence[Line]) -> None:
    """Refuses settings that cannot be simulated, before any time is spent on a plan."""
    from simulation import plant

    for line in lines:
        plant.refuse_unplayable(line)


def simulated(findings: Findings, scheduler: str | None = None) -> Findings:
    findings = sequenced(findings)
    return replace(findings, lines=tuple(simulate_lines(findings.lines, scheduler)))


def beside_today(findings: Findings, scheduler: str | None) -> Findings:
    """Adds to a simulated rebalancing the untouched line, on the same random numbers.

    It runs at the scenario's own pace. A line with new tasks has no today that could be played,
    and nor has one whose colleagues wait for each other.
    """
    if not LISTENER.get().wants_today:
        return findings
    given = {line.name: line for line in findings.scenario.lines}
    lines = []
    for found in findings.lines:
        line, before = given[found.line.name], found.before
        if not before or before.station_of.keys() != line.task.keys():
            return findings
        if line.sides and Handovers.of(line, before).deadlocks:
            return findings
        line = line.with_settings(cycle_time=line.settings.cycle_time or found.line.cycle_time)
        lines.append(LineFindings(line, before))
    stated = {
        found.line.name: found.sequence.models
        for found in findings.lines
        if found.sequence and found.sequence.given
    }
    budget = budget_of(findings.scenario.settings).share(_FOR_TODAYS_ORDER)
    series = findings.outcomes[0].series
    shifts = 0 if findings.interrupted else None
    try:
        played = simulate_lines(sequence_lines(lines, stated, budget), scheduler, series, shifts)
    except KeyboardInterrupt:
        return replace(findings, interrupted=True)
    return replace(findings, today=Findings(findings.scenario, tuple(played)))


def simulate_lines(
    lines: Sequence[LineFindings],
    scheduler: str | None = None,
    series: int = 0,
    shifts: int | None = None,
) -> list[LineFindings]:
    """Another `series` gives fresh random numbers under the same seed.

    Each line plays at least `shifts` shifts. By default, as many as it takes to judge the demand.
    """
    from kitline._replications import outcomes_of
    from simulation.plant import Plant

    plants = [Plant.of(f.line, f.plan, f.sequence.models if f.sequence else ()) for f in lines]
    outcomes = outcomes_of(plants, scheduler, series, shifts)
    return [replace(found, outcome=outcome) for found, outcome in zip(lines, outcomes)]

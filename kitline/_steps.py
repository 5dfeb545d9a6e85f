"""The two steps that every command is made of: planning and simulating."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from kitline._listener import LISTENER
from kitline._parallel import run_all
from reports.results.findings import Findings, LineFindings
from scenarios.files.scenario import Scenario
from scenarios.line.settings import Settings
from scenarios.plan.table_plan import table_plan

if TYPE_CHECKING:
    from cp_model.problem.budget import Budget

_WORTH_PROCESSES = 1_000_000  # worker-cycles, below which starting them takes longer


def budget_of(settings: Settings) -> "Budget":
    from cp_model.problem.budget import Budget

    seconds, stalls = settings.seconds_to_plan, settings.time_limit is None
    return Budget.start(seconds, settings.threads, settings.seed, settings.repeatable, stalls)


def planned(scenario: Scenario, budget: "Budget | None" = None) -> Findings:
    budget = budget or budget_of(scenario.settings)  # loading the solver counts too

    from cp_model.methods.planner import plan_lines
    from cp_model.search.progress import Monitor

    monitor = Monitor(LISTENER.get().searching)
    results = monitor.run(
        lambda: plan_lines(scenario.lines, scenario.crews, budget, monitor), budget
    )
    lines = (
        LineFindings(
            line, plan, before=table_plan(line, line.tasks) if line.settings.rebalances else None
        )
        for line, plan in results
    )
    return Findings(scenario, tuple(lines), budget.interrupted)


def simulated(findings: Findings, scheduler: str | None = None) -> Findings:
    return replace(findings, lines=tuple(simulate_lines(findings.lines, scheduler)))


def simulate_lines(
    lines: Sequence[LineFindings], scheduler: str | None = None, series: int = 0
) -> list[LineFindings]:
    """Another `series` gives fresh random numbers under the same seed."""
    from simulation.outcome import Outcome, measure
    from simulation.plant import Plant

    plants = [Plant.of(found.line, found.plan) for found in lines]
    # Without variability all replications are the same, so one is played.
    runs = [
        (plant, r) for plant in plants for r in range(plant.replications if plant.varies else 1)
    ]
    size = sum(plant.cycles * len(plant.workers) for plant, _ in runs)
    threads = plants[0].line.settings.threads if size >= _WORTH_PROCESSES else 1
    jobs = [partial(measure, plant, (series, r + 1)) for plant, r in runs]
    figures = {}
    for index, result in run_all(jobs, threads, scheduler):
        if isinstance(result, Exception):
            raise result
        figures[index] = result
        LISTENER.get().counting("replications", len(figures), len(jobs))
    results = []
    for found, plant in zip(lines, plants):
        own = tuple(figures[index] for index, (other, _) in enumerate(runs) if other is plant)
        outcome = Outcome(plant, own * (plant.replications // len(own)), series)
        results.append(replace(found, outcome=outcome))
    return results

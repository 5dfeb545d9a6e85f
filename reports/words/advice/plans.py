"""Advice on a plan that keeps the rules."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

from reports.results.advice import Advice
from reports.results.changes import moves_by_crew
from reports.results.findings import Findings
from reports.results.frames import lean_of
from reports.results.trials import meets_demand
from reports.words.advice.commands import (
    again,
    most_parallel,
    replanned,
    search_longer,
)
from reports.words.phrases import who
from reports.words.side_answers import POSITIONS
from scenarios.line.lines import Line
from scenarios.numbers import show_at_least
from scenarios.words import counted

_NEAR_THE_LIMIT = Fraction(9, 10)
_WORTH_A_TRIAL = Fraction(102, 100)  # of the cycle that an even spread of the work would give


def not_simulated(findings: Findings) -> Iterator[Advice]:
    if findings.outcomes:
        return
    command, text = "run", "Find out what it makes on the floor. A run also writes the report."
    if findings.lower_bound is None:
        command, text = "simulate", "A simulation shows what this plan makes on the floor."
    yield Advice("Simulate the plan", text, findings.request.instead(command))


def unproven(findings: Findings) -> Iterator[Advice]:
    if findings.lower_bound is None or findings.prices or findings.ending:
        return
    proofs = [proof for found in findings.lines for proof in found.plan.proofs]
    staffed = [found for found in findings.lines if found.line.settings.workers]
    if any(proof.status != "optimal" for found in staffed for proof in found.plan.proofs[:1]):
        text = "More time may shorten the cycle, or prove this one."
    elif any(p.objective == "total_hourly_cost" and p.status != "optimal" for p in proofs):
        text = "More time may find a cheaper plan, or prove this one."
    elif any(
        f.plan.status != "optimal" and not f.line.settings.max_workers for f in findings.lines
    ):
        text = "More time may save a worker, or prove this plan."
    elif any(p.objective == "moved_tasks" and p.status != "optimal" for p in proofs):
        text = "More time may save some moves, or prove these."
    elif any(p.objective == POSITIONS and p.status != "optimal" for p in proofs):
        text = "More time may save a position, or prove these."
    else:
        return
    yield search_longer(findings, text)


def near_the_limit(findings: Findings) -> Iterator[Advice]:
    near = [
        (worker.energy_index / found.line.settings.energy_limit, found, worker)
        for found in findings.lines
        if found.plan.lower_bound is not None and not found.before
        if found.line.settings.objective not in ("peak-energy", "output")
        if not findings.prices and not findings.ending
        if found.line.settings.method == "integrated"
        for worker in found.workers
        # A worker with a single task and no part cannot be relieved.
        if len(worker.jobs) > 1 or worker.jobs[0].picks
    ]
    share, found, worker = max(near, key=lambda entry: entry[0], default=(0, None, None))
    if found and worker and share >= _NEAR_THE_LIMIT:
        text = (
            f"{who(findings, found, worker)} is at {float(share):.0%} of the energy limit. "
            "Look for the lowest peak with the same crew, which may add to the total load."
        )
        command = replanned(findings, findings.request.command, objective="peak-energy")
        yield Advice("Lower the peak", text, command)


def fewer_moves(findings: Findings) -> Iterator[Advice]:
    """The larger crew that spares the most moves for each further worker."""
    lines = findings.lines
    if not all(found.order for found in lines) or findings.prices or not meets_demand(findings):
        return
    if any(line.settings.workers for line in findings.scenario.lines):  # the crew is given
        return
    moves = findings.moves or 0
    today = sum(found.before.workers for found in lines if found.before)
    easier = [
        (workers, fewer)
        for workers, fewer in moves_by_crew(lines).items()
        if workers > findings.workers and fewer < moves
        if fewer or workers < today  # else it is today's plan
    ]
    if easier:
        workers, _ = max(easier, key=lambda t: (moves - t[1]) / (t[0] - findings.workers))
        yield Advice(
            "Move less with a larger crew",
            f"This plan moves {counted(moves, 'task')}.",
            again(findings, max_workers=workers),
            outlook=f"Find out how few must move with {counted(workers, 'worker')}.",
            aim="moves",
        )


def idle_crew(findings: Findings) -> Iterator[Advice]:
    """For a given crew, whose cycle one long task holds up or who are not all at work."""
    crews = {
        pool: x.settings.workers
        for pool, x in zip(findings.scenario.pools, findings.scenario.lines)
    }
    if findings.lower_bound is None or not all(crews.values()):
        return
    crew = sum(filter(None, crews.values()))
    cycle = max(found.line.cycle_time for found in findings.lines)
    even = sum(worker.time for found in findings.lines for worker in found.workers) / crew
    tasks = ((task, found.line) for found in findings.lines for task in found.line.tasks)
    task, line = max(tasks, key=lambda pair: pair[0].time / pair[1].most_workers(pair[0]))
    holds_up = task.time / line.most_workers(task) >= cycle
    if cycle < even * _WORTH_A_TRIAL or not (holds_up or findings.workers < crew):
        return
    if (most := max(ceil(task.time / even), line.most_workers()) + 1) > most_parallel(findings):
        return
    reason = f"Task {task.id} alone takes the whole cycle."
    if findings.workers < crew:
        pace = f"{show_at_least(cycle)} {line.unit}"
        reason = f"At {pace}, there is no work for {crew - findings.workers:,} of the {crew:,}."
    yield Advice(
        f"Allow up to {most} workers at a station",
        reason,
        again(findings, max_parallel=most),
        outlook="Find out whether taking workpieces in turn shortens the cycle.",
        aim="cycle",
    )


def spare_workers(findings: Findings) -> Iterator[Advice]:
    """For a given plan above the theoretical minimum, which no plan need reach."""
    if findings.lower_bound is not None or findings.request.command == "sequence":
        return
    figures = [lean_of(found) for found in findings.lines]
    crew = sum(lean.line_workers for lean in figures)
    if (least := sum(lean.theoretical_minimum for lean in figures)) < crew:
        text = (
            f"The stations have {crew:,} workers, and work for {least:,}. "
            "Look for the fewest workers, and then for the fewest changes."
        )
        yield Advice("See whether fewer workers will do", text, replanned(findings, "plan"))


def least_cost(findings: Findings) -> Iterator[Advice]:
    """Where feedings have a cost, and the plan was made without a look at it."""
    if findings.lower_bound is None or findings.prices or findings.ending:
        return
    if any(
        (own.objective, own.method) == ("total-load", "integrated")
        and (own.floor_cost or own.train_cost)
        and found.line.can_kit
        and not found.before
        for found in findings.lines
        for own in [found.line.settings]
    ):
        text = "Look for the least cost of floor and transport with the same crew."
        yield Advice("Plan for the cost", text, again(findings, objective="cost"))


def is_freely_ordered(line: Line) -> bool:
    """Whether the line has several tasks, and nothing says which of them comes first."""
    return len(line.tasks) > 1 and not any(task.predecessors for task in line.tasks)

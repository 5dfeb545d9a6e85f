"""Positions and waits in words, for a line with several workers at one workpiece."""

from collections.abc import Iterator

from reports.formats import decimals_for, percent
from reports.results.findings import Findings, LineFindings
from reports.results.waits import main_handover
from reports.words.phrases import Answer, about
from scenarios.numbers import show
from scenarios.plan.side_rules import MUTUAL_WAIT
from scenarios.words import counted, listed

POSITIONS = "positions"  # the objective


def positions_proof(found: LineFindings) -> Iterator[str]:
    """The positions are the fewest only among plans that are as good in what comes before."""
    for proof in (own for own in found.plan.proofs if own.objective == POSITIONS):
        given = ["this crew"]
        if found.line.settings.workers:
            given.append("this cycle")
        if found.before:
            given.append("so few changes")
        if found.plan.total_cost:
            given.append("this cost")
        positions = counted(int(proof.value), "position")
        if proof.status == "optimal":
            yield f"With {listed(given)}, no plan has fewer than {positions} (optimal)"
        else:
            yield f"{positions}, not proven: with {listed(given)}, the bound is {proof.bound}"


def who_waits(findings: Findings) -> Iterator[Answer]:
    sided = [found for found in findings.lines if found.line.sides and found.workers]
    if not sided or any(violation.rule == MUTUAL_WAIT for violation in findings.violations):
        return
    waiting = sum(1 for f in sided for worker in f.workers if f.schedule.wait_of(worker))
    details = [
        about(findings, found, text)
        for found in sided
        for text in (*_planned(found), *_simulated(found))
    ]
    headline = f"{counted(waiting, 'worker')} in the plan" if waiting else "Nobody in the plan"
    yield Answer("Who waits for a colleague?", headline, (*details,))


def _time(found: LineFindings, time: float) -> str:
    decimals = decimals_for(found.line.cycle_time)
    text = (
        show(time, decimals) if round(time, decimals) else f"under {show(0.1**decimals, decimals)}"
    )
    return f"{text} {found.line.unit}"


def _planned(found: LineFindings) -> Iterator[str]:
    """The sum of all waits, and the longest."""
    schedule, called = found.schedule, found.plan.called
    if not (total := schedule.total_wait):
        return
    share = percent(total / (found.plan.line_workers * found.line.cycle_time))
    average = " on the mix's average" if len(found.line.shares) > 1 else ""
    yield f"Waits take {_time(found, float(total))} a cycle{average}, {share} of the workers' time"
    task, own = max(schedule.average.items(), key=lambda pair: pair[1].wait)
    yield (
        f"The longest is {_time(found, float(own.wait))}: task {task} at {called(own.station)} "
        f"waits for task {own.waits_for} at {called(schedule.station_of[own.waits_for])}"
    )


def _simulated(found: LineFindings) -> Iterator[str]:
    """The simulated waits, the output that they cost, and the handover that costs most."""
    if not found.outcome or not found.means.get("colleague_wait"):
        return
    waits, delay = found.means["colleague_wait"], found.means["delay_from_waits"]
    text = f"In the simulation, waits take {_time(found, waits)} a cycle"
    if found.outcome.plant.offline:
        yield f"{text}. The line does not stop: what a late worker leaves is finished offline"
        return
    if not delay:
        yield f"{text}, and no stop of the line is traced to them"
        return
    yield f"{text}, and hold up the line for {_time(found, delay)} a cycle"
    station = found.workers[int(found.outcome.workers.delay_from_waits.argmax())]
    text = f"They cost most at {station.name}"
    if handover := main_handover(found, station.number):
        task, awaited = handover
        colleague = found.plan.called(found.schedule.station_of[awaited])
        text += f", where task {task} waits for task {awaited} at {colleague}"
    yield text

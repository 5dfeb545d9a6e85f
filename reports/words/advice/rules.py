"""Advice on a plan that breaks a rule."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

from reports.results.advice import Advice
from reports.results.boxes import has_boxes
from reports.results.findings import Findings, LineFindings
from reports.results.people import missing
from reports.results.reordering import Reordering, reorderings
from reports.results.sequences import drift_for
from reports.words.advice.commands import again, most_parallel, replanned
from reports.words.phrases import about
from scenarios.commands import Request
from scenarios.line import train
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT
from scenarios.line.tasks import Task
from scenarios.numbers import show_at_least
from scenarios.plan.deliveries import capacity_needed
from scenarios.plan.side_rules import WAIT_RULES
from scenarios.words import counted, listed

_TRAIN_RULES = {"train_capacity", "trains"}


def broken_rules(findings: Findings) -> Iterator[Advice]:
    rules = {violation.rule for violation in findings.violations}
    command = "run" if findings.outcomes else "plan"
    if rules and findings.lower_bound is not None:
        reason = "The integrated method counts every rule, and everybody's rest."
        yield _mending("Plan with the integrated method", reason, replanned(findings, command))
        return
    if rules and rules <= _TRAIN_RULES:
        yield _larger_train(findings)
    if rules:
        yield _mend(findings, command)
    if rules & _TRAIN_RULES and rules - _TRAIN_RULES:
        yield _larger_train(findings)


def _mending(headline: str, reason: str, command: Request) -> Advice:
    outlook = "Find out whether a new plan can keep the rules, and with how many workers."
    return Advice(headline, reason, command, outlook=outlook, aim="rules")


def _mend(findings: Findings, command: str) -> Advice:
    """No rebalancing helps a task that is too long for any station."""
    too_long = [
        (needed, task, line)
        for line in (found.line for found in findings.lines)
        for task in line.tasks
        if (needed := ceil(least_time(line, task.id) / line.cycle_time)) > line.most_workers(task)
    ]
    if not too_long and (short := _drift_for_every_task(findings)):
        drift, task, line = short
        text = f"For one model, task {task.id} alone needs that much."
        further = replanned(findings, command, drift=show_at_least(drift))
        return _mending(f"Allow a drift of {show_at_least(drift)} {line.unit}", text, further)
    if not too_long and (absent := missing(findings)):
        text = "A rebalancing leaves tasks and people where they are, as far as it can."
        return _mending(f"Cover for {listed(absent, 3)}", text, replanned(findings, command))
    if not too_long:
        return _mend_the_order(findings, command) or _mending(
            "Mend the broken rules", _about_waits(findings), replanned(findings, command)
        )
    most = most_parallel(findings)
    needed, task, line = max(too_long, key=lambda entry: entry[0])
    if all(n <= min(t.max_parallel or most, most) for n, t, _ in too_long):
        text = f"Task {task.id} takes {needed} workers in turn at this cycle."
        parallel = replanned(findings, command, max_parallel=needed)
        return _mending("Put several workers at a station", text, parallel)
    cycle = max(least_time(own, t.id) / own.most_workers(t) for _, t, own in too_long)
    text = f"Task {task.id} is too long for the workers that it allows."
    if line.sides:
        text = f"Task {task.id} is too long for one worker. It could also be split in two."
    longer = replanned(findings, command, cycle_time=show_at_least(cycle))
    return _mending(f"Lengthen the cycle to {show_at_least(cycle)} {line.unit}", text, longer)


def _mend_the_order(findings: Findings, command: str) -> Advice | None:
    """Where another order of work is all that it takes."""
    mends = [(found, reorderings(found)) for found in findings.lines if found.violations]
    if not all(own for _, own in mends):
        return None
    steps = [about(findings, found, _step(found, mend)) for found, own in mends for mend in own]
    text = " ".join([*steps, "The plan then keeps every rule, and no task changes its station."])
    text += " In a table, the column station_order gives the turns."
    outlook = "Or let Kitline choose them."
    in_place = replanned(findings, command, max_moves=0)
    return Advice("Change the order of work", text, in_place, outlook=outlook, aim="rules")


def _step(found: LineFindings, mend: Reordering) -> str:
    turn = f"{'before' if mend.is_earlier else 'after'} task {mend.beside}"
    return f"At {found.plan.called(mend.station)}, do task {mend.task} just {turn}"


def _about_waits(findings: Findings) -> str:
    if any(violation.rule in WAIT_RULES for violation in findings.violations):
        return "A rebalancing also chooses each station's order of work, which sets the waits."
    return ""


def _drift_for_every_task(findings: Findings) -> tuple[Fraction, Task, Line] | None:
    """The largest drift that a task needs, if some task needs more than its line allows."""
    needs = [
        (drift_for(found.line, task), task, found.line)
        for found in findings.lines
        for task in found.line.tasks
    ]
    if any(line.settings.drift is not None and own > line.settings.drift for own, _, line in needs):
        return max(needs, key=lambda need: need[0])
    return None


def least_time(line: Line, task: str) -> Fraction:
    """What the task's work and rest take, with all its parts in containers or all in the kit."""
    efforts = (line.quickest[task].alone(feeding) for feeding in (DIRECT, KIT))
    return min(max(each.time, line.load(each.time, each.energy)) for each in efforts)


def _larger_train(findings: Findings) -> Advice:
    broken = {violation.rule for violation in findings.violations}
    kits = max(capacity_needed(f.line, f.plan) for f in findings.lines)
    boxes = any(map(has_boxes, findings.lines))
    load = f"{kits:,} kits and boxes" if boxes else counted(kits, "kit")
    fleet = max(train.trains_needed(f.line, f.stops) for f in findings.lines)
    needs = {
        "train_capacity": (kits, f"room for {load} on a tour"),
        "trains": (fleet, counted(fleet, "train")),
    }
    needs = {setting: need for setting, need in needs.items() if setting in broken}
    text = f"The plan as it is needs {listed(words for _, words in needs.values())}."
    command = again(findings, **{setting: value for setting, (value, _) in needs.items()})
    headline, outlook = (
        "Give the plan the train that it needs",
        "Find out whether it then keeps the rules.",
    )
    return Advice(headline, text, command, outlook=outlook, aim="rules")

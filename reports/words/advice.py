"""What to do next about a plan. Each rule reads the figures, and names a complete command.

The first of `_MAIN` that applies gives the headline. Those of `_BESIDE` follow it.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, floor
from pathlib import PurePath
from typing import Any

from reports.formats import percent
from reports.results.findings import Findings, LineFindings
from reports.results.requests import Request
from reports.words.phrases import Step, who
from scenarios.line import train
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT
from scenarios.line.settings import MOST_PARALLEL
from scenarios.numbers import show, show_at_least
from scenarios.plan.checker import check
from scenarios.words import counted, listed
from simulation.ceiling import output_ceiling

GOOD_OUTPUT = 0.98  # of the nominal output
_NEAR_THE_LIMIT = Fraction(9, 10)
_TRAIN_RULES = {"train_capacity", "trains"}


def advice(findings: Findings) -> list[Step]:
    steps = next(found for rule in _MAIN if (found := list(rule(findings))))
    beside = [] if findings.violations else [step for rule in _BESIDE for step in rule(findings)]
    return list({step.headline: step for step in [*steps, *beside]}.values())


def search_longer(request: Request, seconds: float, text: str) -> Step:
    longer = request.instead(request.command, time_limit=max(30, ceil(4 * seconds)))
    return Step("Search for longer", text, longer)


def _again(findings: Findings, **changes: Any) -> Request:
    return findings.request.instead(findings.request.command, **changes)


def _replanned(findings: Findings, command: str, **changes: Any) -> Request:
    """By the integrated method. A given plan is where it starts."""
    settings = findings.scenario.settings
    if findings.lower_bound is None and not settings.rebalances:
        changes["rebalance"] = True
    if settings.method != "integrated":
        changes["method"] = "integrated"
    return findings.request.instead(command, **changes)


def _broken_rules(findings: Findings) -> Iterator[Step]:
    rules = {violation.rule for violation in findings.violations}
    command = "run" if findings.outcomes else "plan"
    if rules and findings.lower_bound is not None:
        text = "The integrated method keeps every rule, and gives everybody their rest."
        yield Step("Plan with the integrated method", text, _replanned(findings, command))
        return
    if rules and rules <= _TRAIN_RULES:
        yield _larger_train(findings, "it then keeps every rule")
    if rules:
        yield _mend(findings, command)
    if rules & _TRAIN_RULES and rules - _TRAIN_RULES:
        yield _larger_train(findings, "its other faults stay")


def _mend(findings: Findings, command: str) -> Step:
    """No rebalancing helps a task that is too long for any station."""
    too_long = [
        (needed, task, found.line)
        for found in findings.lines
        for task in found.line.tasks
        if (needed := _workers_for(found, task.id)) > found.line.most_workers(task)
    ]
    text = (
        "A rebalancing keeps the rules with the fewest workers and then the fewest changes, "
        "or names the rules that no plan can keep."
    )
    if not too_long:
        return Step("Mend the broken rules", text, _replanned(findings, command))
    needed, task, line = max(too_long, key=lambda entry: entry[0])
    if all(n <= (t.max_parallel or MOST_PARALLEL) for n, t, _ in too_long):
        text = f"Task {task.id} takes {needed} workers in turn at this cycle. {text}"
        parallel = _replanned(findings, command, max_parallel=needed)
        return Step("Put several workers at a station", text, parallel)
    cycle = max(_least_time(own, t.id) / own.most_workers(t) for _, t, own in too_long)
    text = f"Task {task.id} is too long for the workers that it allows. {text}"
    longer = _replanned(findings, command, cycle_time=show_at_least(cycle))
    return Step(f"Lengthen the cycle to {show_at_least(cycle)} {line.unit}", text, longer)


def _least_time(line: Line, task: str) -> Fraction:
    """Of the task's work and rest, with all its parts fed in the better of the two ways."""
    ways = (line.efforts[task].alone(way) for way in (DIRECT, KIT))
    return min(max(way.time, line.load(way.time, way.energy)) for way in ways)


def _workers_for(found: LineFindings, task: str) -> int:
    return ceil(_least_time(found.line, task) / found.line.cycle_time)


def _larger_train(findings: Findings, effect: str) -> Step:
    broken = {violation.rule for violation in findings.violations}
    kits = max(train.kits_per_tour(f.line, f.plan.racks) for f in findings.lines)
    fleet = max(train.trains_needed(f.line, f.plan.racks) for f in findings.lines)
    needs = {
        "train_capacity": (kits, f"room for {counted(kits, 'kit')} on a tour"),
        "trains": (fleet, counted(fleet, "train")),
    }
    needs = {setting: need for setting, need in needs.items() if setting in broken}
    text = f"The plan as it is needs {listed(words for _, words in needs.values())}; {effect}."
    command = _again(findings, **{setting: value for setting, (value, _) in needs.items()})
    return Step("Give the plan the train that it needs", text, command)


def _missed_output(findings: Findings) -> Iterator[Step]:
    """Only a task's own ceiling is a proof. A search that ends is none."""
    missed = [price for price in findings.prices if not price.reached]
    if any(price.obstacle for price in missed):
        yield _steady_the_task(findings)
    elif any(price.ending == "time" for price in missed):
        text = "The search for that output ran out of time, which rules nothing out."
        yield search_longer(findings.request, findings.scenario.settings.seconds_to_plan, text)
    elif missed:
        target = max(1, floor(100 * findings.output_share - 0.5)) / 100
        text = (
            "None of the plans that were tried reaches it, which is no proof that none can. "
            f"This plans for the {target:.0%} that one did."
        )
        yield Step("Ask for less, or lengthen the cycle", text, _again(findings, min_output=target))


def _buffers(findings: Findings) -> Iterator[Step]:
    """Where the search for output has tried them."""
    options = [price.buffer for price in findings.prices if price.buffer]
    if options:
        places = max(option.places for option in options)
        share = min(
            price.buffer.output_share if price.buffer else _share(price.nominal)
            for price in findings.prices
        )
        workers = counted(sum(price.nominal.plan.workers for price in findings.prices), "worker")
        text = (
            f"With {counted(places, 'place')} between two stations, the plan with {workers} "
            f"made {percent(share)}."
        )
        yield Step("Or give the line buffers", text, _again(findings, buffer=places))


def _share(found: LineFindings) -> float:
    return found.outcome.means["output_share"] if found.outcome else 0.0


def _overload(findings: Findings) -> Iterator[Step]:
    ordered = [found.sequence for found in findings.lines if found.sequence]
    if findings.prices or not any(own.overload or own.repeated_overload for own in ordered):
        return
    if any(own.given and own.status != "optimal" for own in ordered):
        text = "This looks for the order of the mix with the least overload."
        yield Step("Let Kitline order the units", text, _again(findings, sequence=None))
    elif any(own.status != "optimal" for own in ordered):
        text = "More time may find an order with less overload, or prove this one."
        yield search_longer(findings.request, findings.scenario.settings.seconds_to_plan, text)
    elif all(map(_fits_without_drift, findings.lines)):
        text = (
            "With no drift, each model fits each station, so no order has overload. "
            "That may take more workers."
        )
        command = _replanned(findings, "run" if findings.outcomes else "plan", drift=0)
        yield Step("Balance for each model", text, command)
    else:
        text = "Some task is longer than the cycle for a model, so the line needs its drift."
        yield Step("Keep a helper for the overload", text)


def _fits_without_drift(found: LineFindings) -> bool:
    line = found.line
    return all(
        min(max(line.efforts[task.id].alone(way).times, default=0) for way in (DIRECT, KIT))
        <= line.most_workers(task) * line.cycle_time
        for task in line.tasks
    )


def _ceiling(findings: Findings) -> tuple[float, str]:
    return min(output_ceiling(found.line) for found in findings.lines)


def _steady_the_task(findings: Findings) -> Step:
    ceiling, task = _ceiling(findings)
    text = (
        f"More stations will not do: task {task} alone limits the output to {percent(ceiling)}. "
        "Shorten it, split it, or make its time vary less."
    )
    return Step(f"Lengthen the cycle, or steady task {task}", text)


def _not_simulated(findings: Findings) -> Iterator[Step]:
    if findings.outcomes:
        return
    if findings.lower_bound is None:
        text = "A simulation shows what this plan makes on the floor."
        yield Step("Simulate the plan", text, findings.request.instead("simulate"))
    else:
        text = "A run plans, simulates, and writes the report."
        yield Step("Simulate the plan", text, findings.request.instead("run"))


def _late_kits(findings: Findings) -> Iterator[Step]:
    """The train keeps its rules here, so kits are late because the operators' times vary."""
    starving = [
        found
        for found in findings.lines
        if (outcome := found.outcome) and outcome.plant.varies
        if outcome.means["lost_to_starvation"] > outcome.means["lost_to_overrun"]
        if outcome.means["output_share"] < 0.995
    ]
    if not starving or findings.prices:
        return
    kits = 1 + max(found.line.settings.safety_kits for found in findings.lines)
    text = f"Stations wait for late kits, and {counted(kits, 'safety kit')} in each rack would "
    command = _again(findings, safety_kits=kits)
    if not any(check(f.line.with_settings(safety_kits=kits), f.plan) for f in findings.lines):
        text += "shorten that. The racks have the floor for it."
    else:
        text += "shorten that. The larger racks need another plan, which may take more workers."
        command = _replanned(findings, "run", safety_kits=kits)
    yield Step("Get the kits there in time", text, command)


def _unproven(findings: Findings) -> Iterator[Step]:
    if findings.lower_bound is None or findings.prices:
        return
    settings = findings.scenario.settings
    crews = [found for found in findings.lines if found.line.settings.workers]
    if any(proof.status != "optimal" for found in crews for proof in found.plan.proofs[:1]):
        text = "More time may shorten the cycle, or prove this one."
    elif any(
        f.plan.status != "optimal" and not f.line.settings.max_workers for f in findings.lines
    ):
        text = "More time may save a worker, or prove this plan."
    else:
        return
    yield search_longer(findings.request, settings.seconds_to_plan, text)


def _fixed_times(findings: Findings) -> Iterator[Step]:
    if not any(outcome.plant.varies for outcome in findings.outcomes):
        text = (
            "People do not repeat a task to the second. This gives each time a spread of 10%; "
            "a time_sd column gives each task its own."
        )
        yield Step("Test it with times that vary", text, _again(findings, cv=0.1))


def _lost_output(findings: Findings) -> Iterator[Step]:
    share = findings.output_share
    if findings.prices or share >= GOOD_OUTPUT:
        return
    within_reach = min(GOOD_OUTPUT, floor(100 * _ceiling(findings)[0] - 0.5) / 100)
    crews = [found for found in findings.lines if found.line.settings.workers]
    if within_reach < share + 0.005:
        yield _steady_the_task(findings)
    elif not crews:
        text = f"This plans for {within_reach:.0%} of the nominal output, and shows the price."
        command = _replanned(findings, "run", min_output=within_reach)
        yield Step("Decide what output is worth", text, command)
    else:
        output = min(outcome.means["output_per_hour"] for outcome in findings.outcomes)
        text = "The shortest cycle leaves this crew no slack for times that vary."
        yield Step(f"Count on {show(output, 1)} pieces an hour", text)


def _done(findings: Findings) -> Iterator[Step]:
    source = findings.request.source
    name = f"{PurePath(source).stem}-plan.xlsx" if isinstance(source, str) else "plan.xlsx"
    text = "The report has a sheet for each station. This saves the plan as a workbook."
    yield Step("Take it to the floor", text, _again(findings, out=name))


def _near_the_limit(findings: Findings) -> Iterator[Step]:
    near = [
        (worker.energy_index / found.line.settings.energy_limit, found, worker)
        for found in findings.lines
        if found.plan.lower_bound is not None and not found.before
        if found.line.settings.objective != "peak-energy" and not findings.prices
        for worker in found.workers
        # The least that can be left to a worker is one task.
        if len(worker.jobs) > 1 or worker.jobs[0].picks
    ]
    share, found, worker = max(near, key=lambda entry: entry[0], default=(0, None, None))
    if found and worker and share >= _NEAR_THE_LIMIT:
        text = (
            f"{who(findings, found, worker.name)} is at {float(share):.0%} of the energy limit. "
            "This looks for the lowest peak with the same crew, at the price of more total load."
        )
        command = _replanned(findings, findings.request.command, objective="peak-energy")
        yield Step("Lower the peak", text, command)


def _fewer_moves(findings: Findings) -> Iterator[Step]:
    """The crew is a setting of each line, so one flag can pick it only for a lone line."""
    found, *others = findings.lines
    if others or not found.order:
        return
    moves = len(found.order.changes.moved)
    easier = [
        t for t in found.plan.trade_offs if t.workers > found.plan.workers and t.moves < moves
    ]
    if easier:
        best = max(easier, key=lambda t: (moves - t.moves) / (t.workers - found.plan.workers))
        text = (
            f"With {counted(best.workers, 'worker')}, {counted(best.moves, 'task')} must move "
            f"in place of {moves:,}."
        )
        yield Step("Or move less", text, _again(findings, max_workers=best.workers))


_MAIN = (
    *(_broken_rules, _missed_output, _overload, _not_simulated, _late_kits),
    *(_unproven, _fixed_times, _lost_output, _done),
)
_BESIDE = (_unproven, _buffers, _fewer_moves, _near_the_limit)

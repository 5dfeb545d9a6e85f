"""Advice on a line that makes less than it should."""

from collections.abc import Iterator
from fractions import Fraction
from math import floor
from typing import Any

from reports.formats import percent
from reports.results.advice import Advice
from reports.results.findings import Findings
from reports.words.advice.commands import again, replanned, search_longer
from scenarios.commands import Request
from scenarios.line.settings import MOST_PARALLEL
from scenarios.numbers import show
from scenarios.plan.checker import check
from scenarios.words import counted
from simulation.ceiling import output_apart, output_ceiling

_GOOD_OUTPUT = 0.98  # of the nominal output


def missed_output(findings: Findings) -> Iterator[Advice]:
    """Says that no plan can reach `min_output` only if one task alone rules it out."""
    missed = [price for price in findings.prices if not price.reached]
    wanted = float(findings.scenario.settings.min_output or 0)
    if any(price.obstacle for price in missed):
        yield from _steady_the_task(findings, "will not do", wanted)
    elif any(price.ending == "time" for price in missed):
        text = "The search for that output ran out of time, which rules nothing out."
        yield search_longer(findings, text)
    elif missed:
        target = max(1, floor(100 * findings.output_share - 0.5)) / 100
        text = (
            "None of the plans that were tried reaches it, which is no proof that none can. "
            f"This asks for {target:.0%}, which one of them passed."
        )
        yield Advice(
            "Ask for less, or lengthen the cycle", text, again(findings, min_output=target)
        )
        if _apart(findings) < wanted:
            yield from _more_at_a_station(findings, wanted)


def buffers(findings: Findings) -> Iterator[Advice]:
    """Offers the buffers that the search for `min_output` has tried."""
    options = [price.buffer for price in findings.prices if price.buffer]
    if options:
        places = max(option.places for option in options)
        share = min(
            price.buffer.output_share if price.buffer else price.nominal.means["output_share"]
            for price in findings.prices
        )
        workers = counted(sum(price.nominal.plan.workers for price in findings.prices), "worker")
        text = (
            f"Unpaced, with {counted(places, 'place')} between two stations, the plan with "
            f"{workers} made {percent(share)}."
        )
        yield Advice("Or give the line buffers", text, again(findings, buffer=places))


def late_kits(findings: Findings) -> Iterator[Advice]:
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
    command = again(findings, safety_kits=kits)
    if not any(check(f.line.with_settings(safety_kits=kits), f.plan) for f in findings.lines):
        text += "shorten that. The racks have the floor for it."
    else:
        text += "shorten that. The larger racks need another plan, which may take more workers."
        command = replanned(findings, "run", safety_kits=kits)
    yield Advice("Get the kits there in time", text, command)


def fixed_times(findings: Findings) -> Iterator[Advice]:
    if not any(outcome.plant.varies for outcome in findings.outcomes):
        text = (
            "People do not repeat a task to the second. This gives each time a spread of 10%; "
            "a time_sd column gives each task its own."
        )
        yield Advice("Test it with times that vary", text, again(findings, cv=0.1))


def lost_output(findings: Findings) -> Iterator[Advice]:
    share = findings.output_share
    if findings.prices or share >= _GOOD_OUTPUT:
        return
    target = _within_reach(findings)
    if any(found.line.settings.workers for found in findings.lines):
        output = min(outcome.means["output_per_hour"] for outcome in findings.outcomes)
        text = "The shortest cycle leaves this crew no slack."
        yield Advice(f"Count on {show(output, 1)} pieces an hour", text)
    elif target >= min(_GOOD_OUTPUT, share + 0.005):
        text = f"This looks for a plan with {target:.0%} of the nominal output, and its price."
        yield Advice("Decide what output is worth", text, _for_output(findings, target))
    elif _ceiling(findings)[0] < share + 0.015 or not _is_paced(findings):
        yield from _steady_the_task(findings, "can add little", _GOOD_OUTPUT)
    else:
        text = (
            "More stations can add little: with each task at a station of its own, the line would "
            f"make about {_apart(findings):.0%}. Task {_ceiling(findings)[1]} costs the most."
        )
        yield Advice("Lengthen the cycle, or steady the longest tasks", text)
        yield from _more_at_a_station(findings, _GOOD_OUTPUT)
    yield from _try_buffers(findings)


def _for_output(findings: Findings, target: float, **changes: Any) -> Request:
    """More output may take more workers and moves, so their caps are lifted."""
    for cap in ("max_workers", "max_moves"):
        if any(getattr(found.line.settings, cap) is not None for found in findings.lines):
            changes |= {cap: "unlimited", "rebalance": True}
    return replanned(findings, "run", min_output=target, **changes)


def _within_reach(findings: Findings) -> float:
    """A target that more stations should reach: in whole points, with half a point spare."""
    most = _apart(findings) if _is_paced(findings) else _ceiling(findings)[0]
    # Drift and buffers are partly used up by earlier delays, so only half their gain is counted.
    reach = max(_apart(findings, drift=Fraction(0)), (findings.output_share + most) / 2)
    return min(_GOOD_OUTPUT, floor(100 * reach - 0.5) / 100)


def _is_paced(findings: Findings) -> bool:
    return all(outcome.plant.paced for outcome in findings.outcomes)


def _apart(findings: Findings, **changes: Any) -> float:
    return min(output_apart(found.line.with_settings(**changes)) for found in findings.lines)


def _ceiling(findings: Findings) -> tuple[float, str]:
    return min(output_ceiling(found.line) for found in findings.lines)


def _steady_the_task(findings: Findings, effect: str, target: float) -> Iterator[Advice]:
    ceiling, task = _ceiling(findings)
    text = (
        f"More stations {effect}: task {task} alone limits the output to {percent(ceiling)}. "
        "Shorten it, split it, or make its time vary less."
    )
    yield Advice(f"Lengthen the cycle, or steady task {task}", text)
    yield from _more_at_a_station(findings, target)


def _more_at_a_station(findings: Findings, target: float) -> Iterator[Advice]:
    crew = 1 + max(found.line.most_workers() for found in findings.lines)
    if crew <= MOST_PARALLEL and _apart(findings, max_parallel=crew) >= target + 0.005:
        text = (
            f"With up to {crew} workers at a station, the long tasks no longer rule out "
            f"{show(100 * target)}%. This looks for such a plan, and its price."
        )
        command = _for_output(findings, target, max_parallel=crew)
        yield Advice("Or put several workers at a station", text, command)


def _try_buffers(findings: Findings) -> Iterator[Advice]:
    """Buffers help where several stations take turns in holding the line up."""
    if any(
        outcome.plant.varies
        and outcome.plant.line.settings.on_overrun == "stop"
        and outcome.plant.paced
        and (outcome.workers.lost_to_overrun > 0).sum() > 1
        and outcome.means["output_share"] < _GOOD_OUTPUT
        for outcome in findings.outcomes
    ):
        text = "One late station stops all others. This shows the output with 0 to 4 places."
        kept = findings.lower_bound is None or None
        study = findings.request.instead("sweep", vary={"buffer": "0:4:1"}, keep_plan=kept)
        yield Advice("Or try buffers between the stations", text, study)

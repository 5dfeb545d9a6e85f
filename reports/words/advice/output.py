"""Advice on a line that makes less than it should."""

from collections.abc import Iterator
from fractions import Fraction
from math import floor
from typing import Any

from reports.formats import percent
from reports.results.advice import Advice, Aim
from reports.results.findings import Findings
from reports.results.trials import GOOD_OUTPUT
from reports.words.advice.commands import (
    again,
    in_turn,
    most_parallel,
    replanned,
    search_longer,
    takes_buffers,
)
from reports.words.phrases import buffer_step
from scenarios.commands import Request
from scenarios.numbers import show
from scenarios.plan.checker import check
from scenarios.words import counted
from simulation.ceiling import output_apart, output_ceiling

_PLACES = (1, 2, 4)  # buffers to try


def missed_output(findings: Findings) -> Iterator[Advice]:
    """Says that no plan can reach `min_output` only if one task alone rules it out."""
    missed = [price for price in findings.prices if not price.reached]
    wanted = float(findings.scenario.settings.min_output or 0)
    if missed:
        yield from buffers(findings)
    if any(price.obstacle for price in missed):
        yield from _steady_the_task(findings, "will not do", wanted)
    elif any(price.ending == "time" for price in missed):
        text = "The search for that output ran out of time, which rules nothing out."
        yield search_longer(findings, text)
    elif missed:
        target = max(1, floor(100 * findings.output_share - 0.5)) / 100
        yield Advice(
            "Ask for less, or lengthen the cycle",
            "None of the plans that were tried reaches it, which is no proof that none can.",
            again(findings, min_output=target),
            outlook=f"Find out what {target:.0%} takes.",
        )
        if _apart(findings) < wanted:
            yield from _more_at_a_station(findings, wanted)


def buffers(findings: Findings) -> Iterator[Advice]:
    """Offers the buffers that the search for `min_output` has tried."""
    options = [price.buffer for price in findings.prices if price.buffer]
    if options:
        places = max(option.places for option in options)
        reached = all(price.reached for price in findings.prices)
        yield _buffer_of(findings, places, "workers" if reached else "share")


def with_buffers(findings: Findings, aim: Aim) -> Iterator[Advice]:
    """Buffers help where the line stops for a late station."""
    if takes_buffers(findings) and any(
        outcome.plant.varies
        and outcome.plant.line.settings.on_overrun == "stop"
        and outcome.plant.paced
        and outcome.plant.plan.staffed_stations > 1
        and outcome.workers.lost_to_overrun.any()
        for outcome in findings.outcomes
    ):
        yield from in_turn(_buffer_of(findings, places, aim) for places in _PLACES)


def _buffer_of(findings: Findings, places: int, aim: Aim) -> Advice:
    freedom = "With room between the stations" if places else "If each station hands on when done"
    return Advice(
        buffer_step(places),
        f"{freedom}, a late one need not stop the others.",
        again(findings, buffer=places),
        outlook="Find out what the line then makes.",
        aim=aim,
    )


def late_kits(findings: Findings) -> Iterator[Advice]:
    """The train keeps its rules here, so parts are late because times vary, or because more
    boxes than usual are due at once."""
    starving = [
        found
        for found in findings.lines
        if (outcome := found.outcome) and (outcome.plant.varies or outcome.plant.box_uses)
        if outcome.means["lost_to_starvation"] > outcome.means["lost_to_overrun"]
        if outcome.means["output_share"] < 0.995
    ]
    if not starving or findings.prices:
        return
    kits = 1 + max(found.line.settings.safety_kits for found in findings.lines)
    spares: dict[str, Any] = {"safety_kits": kits}
    headline = f"Keep {counted(kits, 'safety kit')} in each rack"
    reason, larger = "Stations wait for late kits.", "Larger racks"
    if any(2 * f.means.get("short_of_boxes_share", 0) > f.means["starved_share"] for f in starving):
        boxes = 1 + max(found.line.settings.safety_boxes for found in findings.lines)
        spares = {"safety_boxes": boxes}
        headline = f"Keep {boxes} safety {'box' if boxes == 1 else 'boxes'} of each part"
        reason, larger = "Boxes run out before the train comes.", "More box places"
    command = again(findings, **spares)
    if any(check(f.line.with_settings(**spares), f.plan) for f in findings.lines):
        reason += f" {larger} need another plan."
        command = replanned(findings, "run", **spares)
    outlook = "Find out what that gains."
    yield Advice(headline, reason, command, outlook=outlook, aim="output")


def fixed_times(findings: Findings) -> Iterator[Advice]:
    if not any(outcome.plant.varies for outcome in findings.outcomes):
        text = (
            "People do not repeat a task to the second. Find out what a spread of 10% costs; "
            "a time_sd column gives each task its own."
        )
        yield Advice("Test it with times that vary", text, again(findings, cv=0.1))


def lost_output(findings: Findings) -> Iterator[Advice]:
    share = findings.output_share
    if findings.prices or share >= GOOD_OUTPUT:
        return
    yield from with_buffers(findings, "output")
    target = _within_reach(findings)
    if any(found.line.settings.workers for found in findings.lines):
        output = min(outcome.means["output_per_hour"] for outcome in findings.outcomes)
        text = "The shortest cycle leaves this crew no slack."
        yield Advice(f"As it is, count on {show(output, 1)} pieces an hour", text)
    elif target >= min(GOOD_OUTPUT, share + 0.005):
        yield Advice(
            f"Plan for {target:.0%} of the nominal output",
            "Slack at the stations absorbs late workpieces.",
            _for_output(findings, target),
            outlook="Look for such a plan, and its price.",
            aim="output",
        )
    elif _ceiling(findings)[0] < share + 0.015 or not _is_paced(findings):
        yield from _steady_the_task(findings, "can add little", GOOD_OUTPUT)
    else:
        text = (
            "More stations can add little: with each task at a station of its own, the line would "
            f"make about {_apart(findings):.0%}. Task {_ceiling(findings)[1]} costs the most."
        )
        yield Advice("Lengthen the cycle, or steady the longest tasks", text)
        yield from _more_at_a_station(findings, GOOD_OUTPUT)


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
    return min(GOOD_OUTPUT, floor(100 * reach - 0.5) / 100)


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
    if crew <= most_parallel(findings) and _apart(findings, max_parallel=crew) >= target + 0.005:
        yield Advice(
            f"Allow up to {crew} workers at a station",
            f"The long tasks then no longer rule out {show(100 * target)}%.",
            _for_output(findings, target, max_parallel=crew),
            outlook="Look for such a plan, and its price.",
            aim="share" if findings.prices else "output",
        )

"""Advice on a line that misses its demand."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, floor, log10
from statistics import pstdev
from typing import Any

from reports.results.advice import Advice
from reports.results.findings import Findings
from reports.results.shifts import worst_shifts
from reports.results.trials import USUAL_SERVICE_LEVEL, meets_demand
from reports.words.advice.commands import (
    again,
    in_turn,
    most_parallel,
    replanned,
    search_longer,
    takes_buffers,
)
from reports.words.advice.output import with_buffers
from reports.words.advice.rules import least_time
from scenarios.commands import Request
from scenarios.numbers import show
from scenarios.plan.checker import check

_OUTLOOK = "Find out whether that makes the demand."
_MENDED_BY_A_PACE = {"cycle_time", "energy", "drift", "waits"}  # a plan for a new pace keeps them
_SMOOTH_LINE = 0.97  # of the nominal output, which a line with some slack makes
_MOST_PLACES = 4  # further buffer places to offer
_LARGE_SHIFT = 2000  # worker-cycles
_SPARE = 2  # standard deviations of a shift's pieces, above the demand


def missed_demand(findings: Findings) -> Iterator[Advice]:
    if meets_demand(findings) or findings.prices:
        return
    if any(violation.rule not in _MENDED_BY_A_PACE for violation in findings.violations):
        return
    if findings.violations and not any(outcome.plant.varies for outcome in findings.outcomes):
        return  # the mended plan loses no time
    settings = [found.line.settings for found in findings.lines]
    if findings.ending:
        yield from _beyond_the_nearest(findings)
        return
    if len({(own.cycle_time, own.demand, own.shift_time) for own in settings}) == 1:
        yield from in_turn(_faster(findings))
    keeps_up = all(found.line.cycle_time <= _takt(findings) for found in findings.lines)
    if keeps_up and not findings.violations:
        yield from with_buffers(findings, "demand")
    yield from _for_the_demand(findings)


def _takt(findings: Findings) -> Fraction:
    settings = (found.line.settings for found in findings.lines)
    return min(own.shift_time / own.demand for own in settings if own.demand)


def _needed_share(findings: Findings) -> float:
    """The demand as a share of the mean that would make it in nearly every shift."""
    demand = max(float(found.line.settings.demand or 0) for found in findings.lines)
    return demand / (demand + _SPARE * pstdev(worst_shifts(findings.outcomes).pieces))


def _paces(findings: Findings) -> list[Fraction]:
    """Cycle times to try, slowest first. Each has a reserve, since a tighter line loses more."""
    share, now = findings.output_share, findings.lines[0].line.cycle_time
    enough = float(_takt(findings)) * _needed_share(findings)
    # A near thing takes hundreds of shifts to judge, which a trial of a long line cannot afford.
    size = sum(own.plant.shift_cycles * len(own.plant.workers) for own in findings.outcomes)
    in_hand = 0.975 if size > _LARGE_SHIFT else 0.99
    shares = (in_hand * max(share, _SMOOTH_LINE), (in_hand - 0.01) * share, 0.93 * share)
    paces = {_round_down(enough * each) for each in shares if each > 0.3}
    return sorted((pace for pace in paces if pace < now), reverse=True)


def _round_down(value: float) -> Fraction:
    """Rounds down to three significant digits."""
    step = Fraction(10) ** (floor(log10(value)) - 2)
    return floor(value / step) * step


def _faster(findings: Findings) -> Iterator[Advice]:
    paces = {pace: changes for pace in _paces(findings) if (changes := _for_a_pace(findings, pace))}
    # The people who are there today come first, since they spare the most moves.
    ways = [(pace, _with_this_crew(findings, pace, paces[pace])) for pace in list(paces)[:2]]
    ways += [(pace, replanned(findings, "run", **changes)) for pace, changes in paces.items()]
    for pace, command in ways:
        if command:
            headline = f"Run the line at {show(pace, 9)} {findings.lines[0].line.unit}"
            reason = "A faster pace makes up for the time that the line loses."
            if most := paces[pace].get("max_parallel"):
                reason += f" The longest task then takes {most} workers in turn."
            yield Advice(headline, reason, command, outlook=_OUTLOOK, aim="demand")


def _for_a_pace(findings: Findings, pace: Fraction) -> dict[str, Any]:
    """The settings to plan at this pace. Empty if a task needs more workers than it allows."""
    most = most_parallel(findings)
    too_long = [
        (needed, min(task.max_parallel or most, most))
        for line in (found.line for found in findings.lines)
        for task in line.tasks
        if (needed := ceil(least_time(line, task.id) / pace)) > line.most_workers(task)
    ]
    if any(needed > allowed for needed, allowed in too_long):
        return {}
    return {"cycle_time": show(pace, 9)} | ({"max_parallel": max(too_long)[0]} if too_long else {})


def _with_this_crew(findings: Findings, pace: Fraction, changes: dict[str, Any]) -> Request | None:
    """The command for this pace with no more workers, if there may be one.

    It keeps a given plan that is valid at that pace, and otherwise seeks the fewest moves.
    """
    lines = findings.lines
    is_given = findings.lower_bound is None
    if is_given and not any(check(f.line.with_settings(cycle_time=pace), f.plan) for f in lines):
        return again(findings, **changes)
    if not is_given and not all(found.before for found in lines):
        return None
    if any(found.line.settings.max_workers for found in lines):
        return None
    today = sum(found.before.workers for found in lines if found.before)
    crew = max(today, findings.workers)
    if sum(ceil(sum(worker.time for worker in f.workers) / pace) for f in lines) > crew:
        return None
    return replanned(findings, "run", max_workers=crew, **changes)


def _for_the_demand(findings: Findings) -> Iterator[Advice]:
    """Advice to plan for a service level. It needs the whole time limit, so it is not tried."""
    level = f"{USUAL_SERVICE_LEVEL:.0%}"
    outlook = f"Look for the fewest workers who make it in {level} of shifts."
    if not (at_takt := _for_a_pace(findings, _takt(findings))):
        return
    crew = {"max_parallel": at_takt["max_parallel"]} if "max_parallel" in at_takt else {}
    command = replanned(findings, "run", service_level=level, **_free_pace(findings), **crew)
    yield Advice("Plan for the demand", "", command, outlook=outlook)


def _free_pace(findings: Findings) -> dict[str, Any]:
    """The option that frees the pace: a demand, which overrides any cycle time or `workers`."""
    demands = {found.line.settings.demand for found in findings.lines}
    is_free = all(line.settings.paced_by_demand for line in findings.scenario.lines)
    if (is_free and "cycle_time" not in findings.request.options) or len(demands) > 1:
        return {}
    return {"demand": findings.request.options.get("demand") or show(demands.pop() or 0, 9)}


def _beyond_the_nearest(findings: Findings) -> Iterator[Advice]:
    """After a search for a service level that found no way: each limit that it had to keep."""
    settings = [line.settings for line in findings.scenario.lines]
    if findings.ending == "time":
        yield search_longer(findings, "The search ran out of time, which rules nothing out.")
    freedoms: dict[str, dict[str, Any]] = {}
    if free := _free_pace(findings):
        freedoms["Let Kitline choose the pace"] = free
    if caps := [
        x for x in ("max_workers", "max_moves") if any(getattr(s, x) is not None for s in settings)
    ]:
        rebalance = {"rebalance": True} if all(found.before for found in findings.lines) else {}
        freedoms["Allow more workers or moves"] = dict.fromkeys(caps, "unlimited") | rebalance
    stops = all(own.max_buffer is None and own.on_overrun == "stop" for own in settings)
    if stops and takes_buffers(findings):
        places = _MOST_PLACES + max(own.buffer or 0 for own in settings)
        freedoms[f"Allow buffers of up to {places} places"] = {"max_buffer": places}
    if (crew := 1 + max(found.line.most_workers() for found in findings.lines)) <= most_parallel(
        findings
    ):
        freedoms[f"Allow up to {crew} workers at a station"] = {"max_parallel": crew}
    for headline, changes in freedoms.items():
        yield Advice(headline, "", again(findings, **changes), outlook=_OUTLOOK, aim="demand")

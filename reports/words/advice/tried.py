"""What a trial gave, in words."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil

from reports.formats import percent, pieces, share_of_shifts
from reports.results.advice import Advice, Figures
from reports.results.findings import Findings
from reports.results.trials import tried_figures
from scenarios.numbers import show, show_at_least
from scenarios.words import counted, listed


def as_tried(advice: Advice, found: Findings, before: Findings) -> Advice:
    figures = tried_figures(found)
    parts = [*_effort(figures, before), *_gain(advice, figures, found, before)]
    return replace(advice, tried=figures, fallback=None, outlook=f"Tried: {listed(parts)}.")


def _effort(figures: Figures, before: Findings) -> Iterator[str]:
    more = int(figures["workers"]) - before.workers
    change = f"{abs(more):,} {'more' if more > 0 else 'fewer'}" if more else "as now"
    yield f"{counted(int(figures['workers']), 'worker')} ({change})"
    if "moves" in figures:
        yield f"{counted(int(figures['moves']), 'task')} to move"


def _gain(advice: Advice, figures: Figures, found: Findings, before: Findings) -> Iterator[str]:
    unit = found.lines[0].line.unit
    if advice.aim == "cycle":
        cycle = max(each.line.cycle_time for each in found.lines)
        yield f"a cycle of {show_at_least(cycle)} {unit}"
    if advice.aim == "overload":
        overload = figures["overload"]
        yield f"{show(overload)} {unit} of overload" if overload else "no overload in a pass"
    if found.violations or before.violations:
        yield (
            counted(len(found.violations), "broken rule") if found.violations else "no broken rule"
        )
    if "demand_met" in figures:
        demand = ceil(max(each.line.settings.demand or 0 for each in found.lines))
        yield f"{pieces(figures['pieces_per_shift'], demand)} pieces a shift"
        yield f"the demand in {share_of_shifts(figures['demand_met'])} of shifts"
    elif "output_share" in figures:
        share = percent(figures["output_share"])
        yield f"{show(figures['output_per_hour'], 1)} pieces an hour ({share} of nominal)"

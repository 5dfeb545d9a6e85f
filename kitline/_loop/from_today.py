"""Relieves today's line change by change, although it may not yet fit the pace.

The engine's rebalancing needs its kernel and some seconds. This beam search needs neither, and each
change that it makes is chosen for the delay that it saves.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import count, islice
from math import inf

from cp_model.problem.budget import Budget
from kitline._loop.changes import Change, changed, changes_to
from kitline._loop.delay import Delay, Sums
from kitline._loop.positions import sums_of
from kitline._loop.ways import Judge
from scenarios.plan.plans import LinePlan
from scenarios.plan.waits import Handovers, deadlines, last_end
from scenarios.plan.workloads import workloads

_WIDTH, _CHILDREN = 6, 5
_A_GAIN, _PATIENCE = 0.0001, 5  # cycles; further changes without one
_WIDE_UP_TO = 150  # tasks; a larger line keeps a third of the width
_LEEWAY = Fraction(11, 10)  # times today's pace, for a station that passes work on later
_SECONDS_PER_PLAN, _SECONDS_PER_TASK = 5e-4, 1e-5


def relieved(judge: Judge, buffer: int | None, budget: Budget) -> LinePlan | None:
    """The first plan that is valid at the given pace."""
    line, today = judge.line, judge.today
    if not today or today.station_of.keys() != line.task.keys():
        return None
    if line.sides and Handovers.of(line, today).deadlocks:
        return None
    workers = workloads(line, today)
    needed = max(max([own.cycle_needed, *own.times]) for own in workers)
    for model in deadlines(line) if line.sides else ():
        needed = max(needed, last_end(line, today, workers, model))
    slow = judge.given._replace(cycle_time=_LEEWAY * max(needed, line.cycle_time))
    delay = Delay(judge.line_with(slow), True, buffer)
    width = _WIDTH if len(line.tasks) <= _WIDE_UP_TO else _WIDTH // 3
    layers: dict[int, dict[LinePlan, Sums]] = defaultdict(dict)
    layers[0][today] = sums_of(delay, today)
    shortest, gained_at = inf, 0
    for made in count():
        if not budget.left or made > gained_at + _PATIENCE:
            break
        ranked = islice(sorted(layers.pop(made, {}).values(), key=_cycle), 4 * width)
        beam = list(islice((own for own in ranked if judge.allows(own.plan, slow)), width))
        if fitting := next((own.plan for own in beam if judge.allows(own.plan)), None):
            return fitting
        if beam and _cycle(beam[0]) < shortest - _A_GAIN:
            shortest, gained_at = _cycle(beam[0]), made
        for sums in beam:
            for change in _promising(sums, today):
                budget.charge(_SECONDS_PER_PLAN + _SECONDS_PER_TASK * len(line.tasks))
                plan = changed(sums, change)
                layers[made + change.further][plan] = sums_of(delay, plan)
    return None


def _promising(sums: Sums, today: LinePlan) -> Iterator[Change]:
    """The best moves, and then the best swaps. In one list, swaps would crowd out the moves."""
    for further in (1, 2):
        changes = (own for own in changes_to(sums, today, further) if own.further == further)
        yield from (change for change in islice(changes, _CHILDREN) if change.delay < 0)


def _cycle(sums: Sums) -> float:
    return sums.level + float(sums.total(sums.level))

"""A small change in the order of work that ends a mutual wait, or one that makes somebody late."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise, permutations
from typing import NamedTuple

from reports.results.findings import LineFindings
from scenarios.plan.checker import check
from scenarios.plan.waits import Handovers, deadlines, in_row_order, timings_with

WAIT_RULES = {"waits", "mutual_wait"}
_MOST_POSITIONS = 4  # with more at fault, a rebalancing is the better advice
_MOST_TIMINGS = 40_000  # tasks × models × orders that are tried at one position


class Reordering(NamedTuple):
    station: int
    order: tuple[str, ...]
    task: str  # the only one that changes its turn
    beside: str  # the task that it then comes just before, or just after
    is_earlier: bool


def reorderings(found: LineFindings) -> list[Reordering]:
    """One for each position at fault, if the plan then keeps every rule. Otherwise none."""
    if any(violation.rule not in WAIT_RULES for violation in found.violations):
        return []
    sides, stations = found.line.sides, list(found.plan.stations)
    positions = sorted({sides.position_of(own.stations[0]) for own in found.violations})
    if len(positions) > _MOST_POSITIONS:
        return []
    mends = list(filter(None, (_mend(found, sides.stations_at(own)) for own in positions)))
    for mend in mends:
        stations[mend.station - 1] = replace(stations[mend.station - 1], tasks=mend.order)
    return [] if check(found.line, replace(found.plan, stations=tuple(stations))) else mends


def _mend(found: LineFindings, position: range) -> Reordering | None:
    orders = {number: found.plan.stations[number - 1].tasks for number in position}
    size = sum(map(len, orders.values())) * len(found.schedule.shares)
    for mend in islice(_single_moves(orders), _MOST_TIMINGS // size):
        keeps_precedence = in_row_order(found.line, mend.order) == mend.order
        if keeps_precedence and _ends_in_time(found, orders | {mend.station: mend.order}):
            return mend
    return None


def _single_moves(orders: dict[int, tuple[str, ...]]) -> Iterator[Reordering]:
    """The shortest come first."""
    moves = [
        (abs(new - old), new > old, station, old, new)
        for station, tasks in orders.items()
        for old, new in permutations(range(len(tasks)), 2)
        if new != old + 1  # the same as moving the next task forward
    ]
    for *_, station, old, new in sorted(moves):
        tasks = orders[station]
        order = list(tasks)
        order.insert(new, order.pop(old))
        yield Reordering(station, tuple(order), tasks[old], tasks[new], new < old)


def _ends_in_time(found: LineFindings, orders: dict[int, tuple[str, ...]]) -> bool:
    schedule = found.schedule
    awaited = {task: schedule.handovers.awaited[task] for own in orders.values() for task in own}
    previous = {task: earlier for own in orders.values() for earlier, task in pairwise(own)}
    handovers = Handovers(awaited, previous)
    return len(handovers.order) == len(awaited) and all(
        timing.end <= deadline
        for model, deadline in deadlines(found.line).items()
        for timing in timings_with(handovers, schedule.station_of, schedule.times[model]).values()
    )

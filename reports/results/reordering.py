"""A small change in the order of work that ends a mutual wait, or one that makes somebody late."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, permutations
from typing import NamedTuple

from reports.results.findings import LineFindings
from scenarios.plan.checker import check
from scenarios.plan.side_rules import WAIT_RULES
from scenarios.plan.todays_order import Orders, OrderTest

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
    test = OrderTest(found.line, found.plan)
    mends = list(filter(None, (_mend(found, test, sides.stations_at(own)) for own in positions)))
    for mend in mends:
        stations[mend.station - 1] = replace(stations[mend.station - 1], tasks=mend.order)
    return [] if check(found.line, replace(found.plan, stations=tuple(stations))) else mends


def _mend(found: LineFindings, test: OrderTest, position: range) -> Reordering | None:
    orders = {number: found.plan.stations[number - 1].tasks for number in position}
    size = sum(map(len, orders.values())) * len(found.schedule.shares)
    moves = islice(_single_moves(orders), _MOST_TIMINGS // size)
    return next((mend for mend in moves if test.passes(orders | {mend.station: mend.order})), None)


def _single_moves(orders: Orders) -> Iterator[Reordering]:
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

"""Keeps today's order of work in a rebalanced line with sides, wherever the waits allow it.

A search takes any order that fits. Without this, workers would learn a new one for nothing.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import islice, pairwise

from scenarios.line.lines import Line
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan
from scenarios.plan.table_plan import table_plan
from scenarios.plan.waits import Handovers, deadlines, in_row_order, task_times, timings_with
from scenarios.plan.workloads import workloads

Orders = dict[int, tuple[str, ...]]  # the tasks of each station of one position
_MOST_TRIED = 20  # orders of one station


@dataclass(frozen=True)
class OrderTest:
    """Tells whether a position of a plan could work in another order."""

    line: Line
    plan: LinePlan
    margin: Fraction = ZERO  # by which every time may grow

    @cached_property
    def _awaited(self) -> dict[str, tuple[str, ...]]:
        return Handovers.of(self.line, self.plan).awaited

    @cached_property
    def _times(self) -> list[tuple[Fraction, dict[str, Fraction]]]:
        workers = workloads(self.line, self.plan)
        due = deadlines(self.line).items()
        return [(end / (1 + self.margin), task_times(self.line, workers, m)) for m, end in due]

    def passes(self, orders: Orders) -> bool:
        if any(in_row_order(self.line, own) != own for own in orders.values()):
            return False
        station_of = {task: number for number, own in orders.items() for task in own}
        previous = {task: earlier for own in orders.values() for earlier, task in pairwise(own)}
        handovers = Handovers({task: self._awaited[task] for task in station_of}, previous)
        return len(handovers.order) == len(station_of) and all(
            timing.end <= deadline
            for deadline, times in self._times
            for timing in timings_with(handovers, station_of, times).values()
        )


def in_todays_order(line: Line, plan: LinePlan, margin: Fraction = ZERO) -> LinePlan:
    """The same valid plan, with today's order restored at the stations where it is found to fit."""
    if not (line.sides and line.settings.rebalances):
        return plan
    today, test = table_plan(line, line.tasks), OrderTest(line, plan, margin)
    was = {number: own.tasks for number, own in enumerate(today.stations, 1)}
    stations = list(plan.stations)
    for position in plan.positions:
        orders = {k: stations[k - 1].tasks for k in position}
        todays = {k: was.get(stations[k - 1].today or 0, ()) for k in position}
        for number, tasks in _restored(test, orders, todays).items():
            stations[number - 1] = stations[number - 1].in_order(tasks)
    return replace(plan, stations=tuple(stations))


def _restored(test: OrderTest, orders: Orders, todays: Mapping[int, tuple[str, ...]]) -> Orders:
    """All stations at once, since each order may need the others. Failing that, one by one."""
    choices = {
        k: list(islice(_like_today(own, todays[k]), _MOST_TRIED)) for k, own in orders.items()
    }
    together = {number: own[0] for number, own in choices.items()}
    if together == orders:
        return orders
    for trial in (together | {k: order} for k, own in choices.items() for order in own):
        if test.passes(trial):
            return trial
    for number, own in choices.items():
        trials = (orders | {number: order} for order in own)
        orders = next(filter(test.passes, trials), orders)
    return orders


def _like_today(tasks: tuple[str, ...], today: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    """Orders in which the tasks that stay follow each other as today.

    At first those that arrive keep their turns, and then one of them takes another.

    >>> ["".join(order) for order in _like_today(("b", "x", "a"), ("a", "b", "c"))]
    ['axb', 'xab', 'abx']
    """
    staying = (task for task in today if task in tasks)
    first = tuple(next(staying) if task in today else task for task in tasks)
    yield first
    for task in (task for task in first if task not in today):
        others = [other for other in first if other != task]
        for turn in (turn for turn in range(len(first)) if first[turn] != task):
            yield (*others[:turn], task, *others[turn:])

"""Plans with one more worker. The checker has yet to pass them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kitline._loop.changes import changed, open_to, reordering, with_tasks
from kitline._loop.delay import Sums
from kitline._loop.positions import SidedSums
from scenarios.plan.people import with_people
from scenarios.plan.plans import LinePlan, Station
from scenarios.plan.stations import with_station


def with_one_more(sums: Sums) -> Iterator[LinePlan]:
    """The stations with the most delay first: each split in two, or with a further worker."""
    if isinstance(sums, SidedSums):
        return _with_one_more_side(sums)
    return (with_people(sums.delay.line, plan) for plan in _with_one_more_place(sums))


def _with_one_more_place(sums: Sums) -> Iterator[LinePlan]:
    plan, delay, kitted = sums.plan, sums.delay, sums.plan.kitted
    for k in np.argsort(-sums.delays, kind="stable").tolist():
        station, before, after = plan.stations[k], plan.stations[:k], plan.stations[k + 1 :]
        if station.tasks and station.workers < delay.line.most_workers():
            larger = replace(station, workers=station.workers + 1)
            yield replace(plan, stations=(*before, larger, *after))
        if len(tasks := list(station.tasks)) < 2:
            continue
        done = np.cumsum([sums.tasks[delay.index[task], delay.means].sum() for task in tasks])
        cut = 1 + int(
            np.abs(done[:-1] - done[-1] * station.workers / (station.workers + 1)).argmin()
        )
        first = with_tasks(delay, station, tasks[:cut], kitted)
        stations = (*before, first, with_tasks(delay, Station(), tasks[cut:], kitted), *after)
        served = (
            {
                n + shift
                for n in own
                for shift in {n > k + 1, n > k}
                if stations[n + shift - 1].kitted
            }
            for own in plan.supermarket
        )
        yield replace(plan, stations=stations, supermarket=tuple(tuple(sorted(x)) for x in served))


def _with_one_more_side(sums: SidedSums) -> Iterator[LinePlan]:
    """A free side at or next to the station's position is tried before a new position."""
    line, sides = sums.delay.line, sums.sides
    for k in np.argsort(-sums.urgencies, kind="stable").tolist():
        if len(sums.plan.stations[k].tasks) < 2:
            continue
        first = k - k % sides
        near = [*range(first, first + sides), k + sides, k - sides]
        for to in (to for to in near if 0 <= to < len(sums.workers)):
            if not sums.plan.stations[to].tasks:
                yield from _split(sums, k, to)
        for here, to in ((k, k + sides), (k + sides, k)):
            yield from _split(
                SidedSums(sums.delay, with_station(line, sums.plan, to + 1)), here, to
            )


def _split(sums: SidedSums, here: int, to: int) -> Iterator[LinePlan]:
    """Gives an empty station up to about half the work of another, if that is worth a worker."""
    delay, position, target = sums.delay, here // sums.sides, to // sums.sides
    order, is_open = sums.orders[position], open_to(sums)[:, to]
    work = sums.tasks[:, delay.means] @ delay.shares
    left, taken = work[sums.station == here].sum() / 2, set[int]()
    for task in order if target < position else reversed(order):
        bound = delay.earlier[task] if target < position else delay.later[task]
        is_free = target == position or taken >= bound.intersection(order)
        if sums.station_of[task] == here and is_open[task] and is_free and work[task] < 2 * left:
            taken.add(task)
            left -= work[task]
    if not 0 < len(taken) < len(sums.plan.stations[here].tasks):
        return
    moved, orders = dict.fromkeys(taken, to), {position: order}
    if target != position:
        own, others = [task for task in order if task in taken], sums.orders[target]
        orders[position] = [task for task in order if task not in taken]
        orders[target] = [*others, *own] if target < position else [*own, *others]
    yield changed(sums, reordering(sums, moved, orders))

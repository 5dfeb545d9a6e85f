"""Turns a line's fractions into whole numbers, with no rounding that could change an answer."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import floor, gcd
from typing import NamedTuple

import numpy as np

from cp_model.problem.graph import Graph
from cp_model.problem.items import Item, items_of
from cp_model.problem.problem import (
    DIRECT,
    KIT,
    LARGEST_SUM,
    SUPERMARKET,
    Array,
    Problem,
    Steps,
    Today,
    worker_share,
)
from scenarios.errors import InputError
from scenarios.line import parts, train
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO, common_scale
from scenarios.plan.costs import busy_forklifts, floor_rate
from scenarios.plan.table_plan import table_plan

_COST_STEPS = 2**40  # in the cost of everything, where exact costs would need more


class _Work(NamedTuple):
    time: Array
    load: Array
    energy: Array
    model_times: Array
    cycle: int
    drift: int
    load_limit: int
    steps: Steps


def problem_of(line: Line, margin: Fraction = ZERO, energy_rule: bool = True) -> Problem:
    """`margin` lengthens every time by that share, but no task beyond what a station can take."""
    graph, ids = Graph.of(line)
    tasks, settings = [line.task[task] for task in ids], line.settings
    per_task = [items_of(line, task) for task in ids]
    items = [own[0] for own in per_task] + [item for own in per_task for item in own[1:]]
    owner = np.array([*range(len(ids)), *(t for t, own in enumerate(per_task) for _ in own[1:])])
    most_workers = np.array([line.most_workers(task) for task in tasks])
    work = _work(line, items, owner, most_workers, margin, energy_rule)
    area, area_step = _whole([[e.area for e in i.efforts] for i in items] + [[line.rack_area] * 3])
    area, rack = area[:-1], area[-1, 0]
    cost, cost_step = _costs(line, items)
    amounts = (work.time, work.load, work.energy, work.model_times, area)
    largest = max(
        np.abs(each).sum(axis=(0, 1)).max(initial=0) for each in map(np.atleast_3d, amounts)
    )
    if largest * worker_share(int(most_workers.max())) > LARGEST_SUM:
        raise InputError(
            f"{line.name}: its numbers are too large and too finely divided to add up exactly. "
            f"Round times{', shares' * bool(line.shares)} and energies to fewer decimals."
        )

    def room(limit: Fraction | None, enough: int) -> int:
        return int(enough if limit is None else min(floor(limit / area_step), enough))

    def count(limit: int | None) -> int:
        return len(tasks) if limit is None else min(limit, len(tasks))

    all_containers = area[:, DIRECT].sum() + rack
    areas = tuple(room(limit, all_containers) for limit in settings.station_area or (None,))
    areas = areas[:1] if len(set(areas)) == 1 else areas
    machine = _numbered(task.machine for task in tasks)
    problem = Problem(
        ids=tuple(ids),
        graph=graph,
        owner=owner,
        part_ids=tuple(item.part.part.id if item.part else parts.OWN for item in items),
        time=work.time.astype(np.int64),
        load=work.load.astype(np.int64),
        energy=work.energy.astype(np.int64),
        area=area.astype(np.int64),
        model_times=work.model_times.astype(np.int64),
        cost=cost[:-1],
        feedable=np.array(
            [[way in i.feedings for way in (parts.DIRECT, parts.KIT)] for i in items]
        ),
        cycle=work.cycle,
        drift=work.drift,
        load_limit=work.load_limit,
        rack=int(rack),
        rack_cost=int(cost[-1, 0]),
        tour_cost=int(cost[-1, 1]),
        station_areas=areas,
        supermarket_area=room(settings.supermarket_area, area[:, SUPERMARKET].sum()),
        zone=_numbered(task.zone for task in tasks),
        machine=machine * (machine.max() > count(settings.max_machines)),
        least_workers=np.ones(len(tasks), np.int64),
        most_workers=most_workers,
        pins=tuple(task.allowed_stations for task in tasks),
        gaps=frozenset(range(1, len(areas))),
        max_machines=count(settings.max_machines),
        max_stations=settings.max_stations,
        max_operators=min(count(settings.max_supermarket_operators), count(train.most_racks(line))),
        max_racks=count(train.most_racks(line)),
        steps=work.steps._replace(cost=cost_step),
        today=_today(line, tasks, items) if settings.rebalances else None,
    )
    _strike_impossible_feedings(problem)
    return problem


def _numbered(labels: Iterable[str]) -> Array:
    """Blank is 0."""
    numbers = {"": 0}
    return np.array([numbers.setdefault(label, len(numbers)) for label in labels])


def _whole(rows: Sequence[Sequence[Fraction]]) -> tuple[Array, Fraction]:
    """The numbers as multiples of their largest common step, in Python's unbounded integers."""
    scale = common_scale(number for row in rows for number in row)
    scaled = [[number.numerator * (scale // number.denominator) for number in row] for row in rows]
    divisor = gcd(*(number for row in scaled for number in row))
    step = Fraction(divisor, scale) if divisor else Fraction(1, 10**7)
    return np.array(scaled, dtype=object) // (divisor or 1), step


def _per_worker(limit: Fraction, workers: int) -> Fraction:
    """The plainest number that lets one to `workers` workers hold the same whole amounts.

    >>> _per_worker(Fraction("28.8"), 1), _per_worker(Fraction("28.8"), 3)
    (Fraction(28, 1), Fraction(86, 3))
    """
    return max(Fraction(floor(limit * crew), crew) for crew in range(1, workers + 1))


def _times(line: Line, items: Sequence[Item]) -> tuple[Array, int, Fraction]:
    """Per item and column the average time, then that of each model; the drift; their step."""
    drift, models = line.settings.drift, len(line.shares)
    if drift is None or models < 2:
        times, step = _whole([[effort.time for effort in item.efforts] for item in items])
        return times[:, :, None], 0, step
    blank = (ZERO,) * models
    rows = [
        [effort.time, *(effort.times if column != SUPERMARKET else blank)]
        for item in items
        for column, effort in enumerate(item.efforts)
    ]
    times, step = _whole([*rows, [drift, *blank]])
    times, whole_drift = times[:-1].reshape(len(items), 3, -1), times[-1, 0]
    # A model that never needs more than the average and the drift has no say.
    excess = np.maximum(0, times[:, :2] - times[:, :2, :1]).max(axis=1).sum(axis=0)
    binding = {tuple(times[:, :, m].ravel()): m for m in np.flatnonzero(excess > whole_drift)}
    return times[:, :, np.array([0, *binding.values()])], whole_drift * bool(binding), step


def _work(
    line: Line,
    items: Sequence[Item],
    owner: Array,
    most_workers: Array,
    margin: Fraction,
    energy_rule: bool,
) -> _Work:
    times, drift, time_step = _times(line, items)
    energy, energy_step = _whole([[effort.energy for effort in item.efforts] for item in items])
    (rates,), load_step = _whole([[line.load(time_step, ZERO), line.load(ZERO, energy_step)]])
    load = times[:, :, 0] * rates[0] + energy * rates[1]
    divisor = gcd(*load.ravel()) or 1
    load, load_step = load // divisor, load_step * divisor
    parallel = int(most_workers.max())
    load_limit = Fraction(np.abs(load).sum() + 1)
    if energy_rule:
        load_limit = min(load_limit, _per_worker(line.cycle_time / load_step, parallel))
    load, load_step = load * load_limit.denominator, load_step / load_limit.denominator
    if margin:  # a finer step, so that rounding up adds little to the margin
        times, drift, time_step = times * 20, drift * 20, time_step / 20
    cycle = _per_worker(line.cycle_time / time_step, parallel)
    times, drift = times * cycle.denominator, drift * cycle.denominator
    if margin:
        room = np.zeros((len(most_workers), *times.shape[1:]), object) + cycle.numerator
        room[:, :SUPERMARKET] *= most_workers[:, None, None].astype(object)
        room[:, :, 1:] += drift
        times = _lengthened(times, margin, owner, room)
    steps = Steps(time_step / cycle.denominator, load_step, energy_step, Fraction(1))
    whole_cycle = min(cycle.numerator, max(1, times.sum(axis=(0, 1)).max()))
    return _Work(
        *(times[:, :, 0], load, energy, times[:, :, 1:]),
        *(int(whole_cycle), int(drift), load_limit.numerator, steps),
    )


def _lengthened(times: Array, margin: Fraction, owner: Array, room: Array) -> Array:
    """By the margin, or by as much of it as leaves each task within its `room`."""
    longer = -(-times * (1 + margin).numerator // (1 + margin).denominator)
    whole = np.zeros(room.shape, object)
    np.add.at(whole, owner, times)
    return np.maximum(times, np.minimum(longer, times * room[owner] // np.maximum(whole[owner], 1)))


def _costs(line: Line, items: Sequence[Item]) -> tuple[Array, Fraction]:
    """An hour of floor and transport: a row per item, and a last one for a rack and a tour."""
    settings = line.settings
    if settings.objective != "cost":
        return np.zeros((len(items) + 1, 3), np.int64), Fraction(1)
    per_area, per_train = floor_rate(line), settings.train_cost or ZERO
    per_time = per_train / (settings.delivery_period * line.cycle_time)

    def row(item: Item) -> list[Fraction]:
        refills = per_train * busy_forklifts(line, item.part) if item.part else ZERO
        direct, _, bins = (per_area * effort.area for effort in item.efforts)
        return [direct + refills, ZERO, bins]

    rack = per_area * line.rack_area + per_time * settings.stop_time
    costs, step = _whole([*map(row, items), [rack, per_time * settings.travel_time, ZERO]])
    coarser = 1 + (costs.sum() + costs[-1, 0] * len(items)) // _COST_STEPS
    return ((costs + coarser // 2) // coarser).astype(np.int64), step * coarser


def _today(line: Line, tasks: Sequence[Task], items: Sequence[Item]) -> Today:
    plan = table_plan(line, line.tasks)
    number = {(item.task, item.part.part.id): n for n, item in enumerate(items) if item.part}
    kitted = np.zeros(len(items), bool)
    kitted[[number[key] for key in plan.kitted if key in number]] = True
    operator_of = plan.operator_of
    kits = [
        (operator_of[k], np.array([number[key] for key in station.kitted if key in number], int))
        for k, station in enumerate(plan.stations, 1)
        if any(line.task[task].operator for task, _ in station.kitted)
    ]
    station = np.array([task.station or 0 for task in tasks])
    fixed = np.array([task.fixed for task in tasks]) & (station > 0)
    crew = np.array([1, *(each.workers for each in plan.stations)])[station]
    return Today(station, kitted, kits, fixed, crew, line.settings.max_moves, plan.workers)


def _strike_impossible_feedings(problem: Problem) -> None:
    """Takes out each feeding that no worker could take on, whatever else they did."""
    workers = np.ones(problem.time.shape, np.int64)
    workers[:, :SUPERMARKET] = problem.most_workers[problem.owner, None]
    room = workers.astype(object) * problem.cycle - problem.time
    fits = room >= 0
    for columns in ([DIRECT, KIT], [SUPERMARKET]):
        load = problem.load[:, columns]
        all_relief = int(-load.min(axis=1, initial=0).sum())
        relief = np.minimum(room[:, columns] * problem.recovery(columns), all_relief)
        fits[:, columns] &= load - relief <= workers[:, columns].astype(object) * problem.load_limit
    for times in (problem.time, *np.moveaxis(problem.model_times, 2, 0)):
        least = np.where(problem.feedable, times[:, :2], times.max()).min(axis=1)
        others = problem.per_task(least)[problem.owner] - least
        drift = problem.drift * (times is not problem.time)
        fits[:, :2] &= times[:, :2] + others[:, None] <= workers[:, :2] * problem.cycle + drift
    largest = max(problem.station_areas)
    problem.feedable[:, DIRECT] &= fits[:, DIRECT] & (problem.area[:, DIRECT] <= largest)
    problem.feedable[:, KIT] &= (
        fits[:, KIT]
        & fits[:, SUPERMARKET]
        & (problem.area[:, SUPERMARKET] <= problem.supermarket_area)
        & (problem.rack <= largest and problem.max_operators > 0)
    )
    possible = problem.feedable[:, [DIRECT, KIT, KIT]]
    for amounts in (problem.time, problem.load, problem.energy, problem.area, problem.cost):
        amounts *= possible
    problem.model_times[...] *= possible[:, :, None]

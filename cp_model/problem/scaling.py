"""Turns a line's fractions into whole numbers, with no rounding that could change an answer."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import floor, gcd, lcm
from typing import NamedTuple

import numpy as np

from cp_model.problem.alone import fits_alone
from cp_model.problem.crew import best_cases, paced_items
from cp_model.problem.graph import Graph
from cp_model.problem.items import Item, items_of
from cp_model.problem.problem import (
    DIRECT,
    KIT,
    LARGEST_SUM,
    SHARE_OF,
    SUPERMARKET,
    Array,
    Problem,
    worker_share,
)
from cp_model.problem.records import Costs, Resource, Steps
from cp_model.problem.sides import SideRules
from cp_model.problem.today import today_in, with_places
from scenarios.errors import InputError
from scenarios.line import parts, train
from scenarios.line.limits import LINE, Limit, Term
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO, common_scale
from scenarios.plan.costs import busy_forklifts, floor_rate

_FEEDINGS = (parts.DIRECT, parts.KIT)
_WORK_RULES = ("cycle_time", "energy", "drift")  # a margin changes these, and they share a step
_FINEST = 2**56 // 2520  # steps in a limit on the line, which leaves room for `worker_share`
_COST_STEPS = 2**40  # in the cost of everything, where exact costs would need more


class _Scaled(NamedTuple):
    """Some quantities in whole numbers, and the limits on them."""

    amounts: dict[str, Array]
    limits: list[Resource]


def problem_of(line: Line, margin: Fraction = ZERO, energy_rule: bool = True) -> Problem:
    """`margin` lengthens every time by that share, but no task beyond what a station can take."""
    return without_misfits(as_given(line, margin, energy_rule))


def as_given(line: Line, margin: Fraction = ZERO, energy_rule: bool = True) -> Problem:
    """With every feeding that the table allows, even those that cannot fit."""
    graph, ids = Graph.of(line)
    tasks, settings = [line.task[task] for task in ids], line.settings
    per_task = [items_of(line, task) for task in ids]
    items = [own[0] for own in per_task] + [item for own in per_task for item in own[1:]]
    owner = np.array([*range(len(ids)), *(t for t, own in enumerate(per_task) for _ in own[1:])])
    most_workers = np.array([line.most_workers(task) for task in tasks])
    paced, entries = paced_items(line, items[: len(ids)]) if line.crew else ([], None)
    owners = np.append(owner, len(ids) + np.arange(len(paced)))
    workers = np.array([*most_workers, *(line.most_workers(line.task[i.task]) for i in paced)])
    (amounts, limits), steps = _work(line, items + paced, owners, workers, margin, energy_rule)
    crew = None
    if entries is not None:
        amounts, crew = best_cases(amounts, len(items), entries)
    for rows in _further_rows(line):
        further = _further(rows, items, int(most_workers.max()))
        amounts, limits = amounts | further.amounts, limits + further.limits
    if settings.objective == "peak-score":
        shares, step = _score_shares(line, items)
        amounts, steps = amounts | shares, steps._replace(share=step)
    largest = max(np.abs(each).sum() for each in amounts.values())
    if largest * worker_share(int(most_workers.max())) > LARGEST_SUM:
        raise InputError(
            f"{line.name}: its numbers are too large and too finely divided to add up exactly. "
            f"Round times{', shares' if line.shares else ''} and energies to fewer decimals."
        )

    def count(limit: int | None) -> int:
        return len(tasks) if limit is None else min(limit, len(tasks))

    racks = count(train.most_racks(line))
    limits.append(Resource("racks", LINE, "nothing", fixed=(racks,), rack=1))
    has_boxes = any(item.efforts[DIRECT].boxes for item in items)
    if has_boxes:
        amounts["stops"] = np.array([[item.efforts[DIRECT].boxes > 0, 1, 0] for item in items])
        stops = count(train.most_stops(line))
        limits.append(Resource("stops", LINE, "stops", fixed=(stops,), once=True))
    amounts["cost"], costs, cost_step = _costs(line, items, has_boxes)
    amounts["nothing"] = np.zeros((len(items), 3))
    kinds, most_kinds = _kinds(line, tasks)
    problem = Problem(
        ids=tuple(ids),
        graph=graph,
        owner=owner,
        part_ids=tuple(item.part.part.id if item.part else parts.OWN for item in items),
        amounts={name: each.astype(np.int64) for name, each in amounts.items()},
        limits=tuple(limits),
        feedable=np.array([[each in i.feedings for each in _FEEDINGS] for i in items]),
        costs=costs,
        kinds=kinds,
        most_kinds=most_kinds,
        least_workers=np.ones(len(tasks), np.int64),
        most_workers=most_workers,
        pins=tuple(task.allowed_stations for task in tasks),
        gaps=frozenset(range(1, max(len(each.fixed) for each in limits))),
        max_stations=settings.max_stations,
        max_operators=min(count(settings.max_supermarket_operators), racks),
        steps=steps._replace(cost=cost_step),
        crew=crew,
        sides=SideRules.of(line, tasks, limits) if line.sides else None,
        today=today_in(line, graph, tasks, items) if settings.rebalances else None,
    )
    return with_places(line, problem)


def without_misfits(problem: Problem) -> Problem:
    """Takes out each feeding that no worker could take on, whatever else they did."""
    feedable = problem.feedable.copy()
    feedable[:, KIT] &= problem.max_operators > 0
    if problem.crew:
        feedable[np.flatnonzero(~problem.crew.able.any(axis=0))] = False
    for limit in problem.limits:
        feedable &= fits_alone(problem, limit)
    possible = feedable[:, [DIRECT, KIT, KIT]]
    amounts = {name: each * possible for name, each in problem.amounts.items()}
    return replace(problem, feedable=feedable, amounts=amounts)


def _kinds(line: Line, tasks: Sequence[Task]) -> tuple[Array, Array]:
    """The labels of all families are numbered apart. Blank is 0."""
    columns, most, before = [], [], 0
    for family in line.kinds:
        labels = [getattr(task, family.column) for task in tasks]
        known = dict.fromkeys(filter(None, labels))
        if len(known) > family.most:
            number = {label: index for index, label in enumerate(known, before + 1)}
            columns.append([number.get(label, 0) for label in labels])
            most.append(family.most)
            before += len(known)
    kinds = np.array(columns, np.int64).reshape(len(most), len(tasks))
    return np.ascontiguousarray(kinds.T), np.array(most, np.int64)


def _further_rows(line: Line) -> list[list[Limit]]:
    """The rows that `_work` leaves, by what they add up. One that adds up nothing but racks and
    stops is part of `train.most_racks`."""
    groups: dict[tuple[Term, ...], list[Limit]] = {}
    for row in line.limits:
        is_needed = row.fixed or row.name in ("floor", "bins")  # these steer the search too
        if row.terms and is_needed and row.rule not in _WORK_RULES:
            groups.setdefault(row.terms, []).append(row)
    return list(groups.values())


def _further(rows: Sequence[Limit], items: Sequence[Item], parallel: int) -> _Scaled:
    """Rows that add up the same quantity. Room that cannot be used up is cut to what can."""
    racks = [row.for_deliveries(racks=1, stops=1) for row in rows]
    beside_workers = [fixed for row in rows if row.per_worker for fixed in row.fixed]
    numbers = [[rows[0].amount(effort) for effort in item.efforts] for item in items]
    numbers += [[number, ZERO, ZERO] for number in (*racks, *beside_workers)]
    whole, step = _whole(numbers)
    if rows[0].scope == LINE and whole.sum() * len(items) > _FINEST:
        # Boxes of many different sizes have no common step. Rounding down cuts off no plan, and
        # the checker still has the last word.
        coarser = 1 + whole.sum() * len(items) // _FINEST
        whole, step = whole // coarser, step * coarser
    shares = [_per_worker(row.per_worker / step, parallel) for row in rows]
    finer = lcm(*(share.denominator for share in shares))
    amounts, step = whole[: len(items)] * finer, step / finer
    limits = []
    for row, share, per_rack in zip(rows, shares, racks):
        rack = int(per_rack / step)
        counted = amounts[:, SUPERMARKET:] if row.in_supermarket else amounts[:, :SUPERMARKET]
        enough = int(counted.max(axis=1).sum()) + rack * (len(items) if row.scope == LINE else 1)
        fixed = tuple(min(floor(each / step), enough) for each in row.fixed) or (enough,)
        fixed = fixed[:1] if len(set(fixed)) == 1 else fixed
        per_worker = min(int(share * finer), enough)
        limits.append(_resource(row, rows[0].name, per_worker, fixed, rack))
    return _Scaled({rows[0].name: amounts}, limits)


def _score_shares(line: Line, items: Sequence[Item]) -> tuple[dict[str, Array], Fraction]:
    """Each score's points as shares of its limit, all in one step."""
    rows = [row for row in line.limits if row.rule == "max_score" and not row.in_supermarket]
    whole, step = _whole(
        [[row.amount(x) / row.per_worker for x in item.efforts] for row in rows for item in items]
    )
    return {SHARE_OF + row.name: x for row, x in zip(rows, np.split(whole, len(rows)))}, step


def _resource(
    row: Limit, quantity: str, per_worker: int, fixed: tuple[int, ...] = (0,), rack: int = 0
) -> Resource:
    return Resource(row.name, row.scope, quantity, row.in_supermarket, per_worker, fixed, rack)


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
    return max(Fraction(floor(limit * count), count) for count in range(1, workers + 1))


def _times(line: Line, items: Sequence[Item]) -> tuple[Array, int, Fraction, list[int]]:
    """Per item and column the average time, then that of each model that the drift may hold back;
    the drift; their step; and the places of those models in the mix."""
    drift, models = line.settings.drift, len(line.shares)
    if drift is None or models < 2:
        times, step = _whole([[effort.time for effort in item.efforts] for item in items])
        return times[:, :, None], 0, step, []
    blank = (ZERO,) * models
    rows = [
        [effort.time, *(effort.times if column != SUPERMARKET else blank)]
        for item in items
        for column, effort in enumerate(item.efforts)
    ]
    times, step = _whole([*rows, [drift, *blank]])
    times, whole_drift = times[:-1].reshape(len(items), 3, -1), times[-1, 0]
    # A model that never needs more than the average and the drift has no say, but for waits.
    excess = np.maximum(0, times[:, :2] - times[:, :2, :1]).max(axis=1).sum(axis=0)
    with_a_say = np.arange(1, models + 1) if line.sides else np.flatnonzero(excess > whole_drift)
    binding = {tuple(times[:, :, m].ravel()): m for m in with_a_say}
    kept = [int(column) for column in binding.values()]
    return (
        times[:, :, np.array([0, *kept])],
        whole_drift if kept else 0,
        step,
        [m - 1 for m in kept],
    )


def _work(
    line: Line,
    items: Sequence[Item],
    owner: Array,
    most_workers: Array,
    margin: Fraction,
    energy_rule: bool,
) -> tuple[_Scaled, Steps]:
    """The time, the energy and the ergonomic load."""
    times, drift, time_step, models = _times(line, items)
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
    amounts = {"time": times[:, :, 0], "load": load, "energy": energy}
    per_worker = {
        "cycle_time": ("time", int(whole_cycle)),
        "energy": ("load", load_limit.numerator),
    }
    limits = [
        _resource(row, *per_worker[row.rule]) for row in line.limits if row.rule in per_worker
    ]
    by_model = [row for row in line.limits if row.rule == "drift"]
    for column, row in enumerate((by_model[model] for model in models), 1):
        amounts[row.name] = times[:, :, column]
        limits.append(_resource(row, row.name, int(whole_cycle), (int(drift),)))
    return _Scaled(amounts, limits), steps


def _lengthened(times: Array, margin: Fraction, owner: Array, room: Array) -> Array:
    """By the margin, or by as much of it as leaves each task within its `room`."""
    longer = -(-times * (1 + margin).numerator // (1 + margin).denominator)
    whole = np.zeros(room.shape, object)
    np.add.at(whole, owner, times)
    return np.maximum(times, np.minimum(longer, times * room[owner] // np.maximum(whole[owner], 1)))


def _costs(line: Line, items: Sequence[Item], has_boxes: bool) -> tuple[Array, Costs, Fraction]:
    """An hour of floor and transport for each item, the other costs, and their step."""
    settings = line.settings
    if settings.objective not in ("cost", "total-cost"):
        return np.zeros((len(items), 3), np.int64), Costs(), Fraction(1)
    per_area, per_train = floor_rate(line), settings.train_cost or ZERO
    per_time = per_train / (settings.delivery_period * line.cycle_time)

    def row(item: Item) -> list[Fraction]:
        refills = per_train * busy_forklifts(line, item.part) if item.part else ZERO
        direct, _, bins = (per_area * effort.area for effort in item.efforts)
        return [direct + refills, ZERO, bins]

    rack, stop = per_area * line.rack_area, per_time * settings.stop_time
    rack, stop = (rack, stop) if has_boxes else (rack + stop, ZERO)
    wage = settings.worker_cost if settings.objective == "total-cost" else None
    others = [rack, stop, per_time * settings.travel_time, wage or ZERO]
    costs, step = _whole([*map(row, items), *([each, ZERO, ZERO] for each in others)])
    per_rack, per_stop, _, per_worker = costs[len(items) :, 0]
    most = costs.sum() + (per_rack + per_stop + per_worker * (line.most_workers() + 1)) * len(items)
    coarser = 1 + most // _COST_STEPS
    costs = ((costs + coarser // 2) // coarser).astype(np.int64)
    return costs[: len(items)], Costs(*costs[len(items) :, 0].tolist()), step * coarser

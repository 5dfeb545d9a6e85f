"""Turns a line's fractions into whole numbers, with no rounding that could change an answer."""

from fractions import Fraction
from math import floor, gcd

import numpy as np

from cp_model.problem.graph import Graph
from cp_model.problem.items import items_of
from cp_model.problem.problem import DIRECT, KIT, LARGEST_SUM, SUPERMARKET, Array, Problem, Steps
from scenarios.errors import InputError
from scenarios.line import parts as feeding
from scenarios.line.lines import Line
from scenarios.numbers import ZERO, common_scale


def problem_of(line: Line, margin: Fraction = ZERO, energy_rule: bool = True) -> Problem:
    """`margin` lengthens every time by that share, but none beyond the cycle time."""
    graph, ids = Graph.of(line)
    tasks = [line.task[task] for task in ids]
    settings, cycle_time = line.settings, line.cycle_time
    efforts = [items_of(line, t.id)[0].efforts for t in tasks]
    exact_time, time_step = _whole([[effort.time for effort in row] for row in efforts])
    energy, energy_step = _whole([[effort.energy for effort in row] for row in efforts])
    area, area_step = _whole([[e.area for e in row] for row in efforts] + [[line.rack_area] * 3])
    area, rack = area[:-1], area[-1, 0]
    per_time, per_energy = line.load(time_step, ZERO), line.load(ZERO, energy_step)
    (rates,), load_step = _whole([[per_time, per_energy]])
    load = exact_time * rates[0] + energy * rates[1]
    divisor = gcd(*load.ravel()) or 1
    load, load_step = load // divisor, load_step * divisor
    load_limit = np.abs(load).sum() + 1
    if energy_rule:
        load_limit = min(load_limit, floor(cycle_time / load_step))
    time = exact_time
    if margin:
        time_step /= 20  # so that rounding up adds little to the margin
        time = exact_time * 20
        longer = -(-time * (1 + margin).numerator // (1 + margin).denominator)
        time = np.maximum(time, np.minimum(longer, floor(cycle_time / time_step)))
    if max(np.abs(amounts).sum() for amounts in (time, load, energy, area)) > LARGEST_SUM:
        raise InputError(
            f"{line.name}: its numbers are too large and too finely divided to add up exactly. "
            "Round times and energies to fewer decimals."
        )

    def room(limit: Fraction | None, enough: int) -> int:
        return int(enough if limit is None else min(floor(limit / area_step), enough))

    all_containers = area[:, DIRECT].sum() + rack
    areas = tuple(room(limit, all_containers) for limit in settings.station_area or (None,))
    areas = areas[:1] if len(set(areas)) == 1 else areas
    current = [task.station or 0 if settings.rebalances else 0 for task in tasks]
    zones = {label: n for n, label in enumerate(dict.fromkeys(["", *(t.zone for t in tasks)]))}
    most_operators = settings.max_supermarket_operators
    problem = Problem(
        ids=tuple(ids),
        graph=graph,
        time=time.astype(np.int64),
        load=load.astype(np.int64),
        energy=energy.astype(np.int64),
        area=area.astype(np.int64),
        feedable=np.array(
            [
                [way in items_of(line, t.id)[0].feedings for way in (feeding.DIRECT, feeding.KIT)]
                for t in tasks
            ]
        ),
        cycle=int(min(floor(cycle_time / time_step), max(1, time.sum()))),
        load_limit=int(load_limit),
        rack=int(rack),
        station_areas=areas,
        supermarket_area=room(settings.supermarket_area, area[:, SUPERMARKET].sum()),
        zone=np.array([zones[task.zone] for task in tasks]),
        pins=tuple(task.allowed_stations for task in tasks),
        gaps=frozenset({*range(1, len(areas)), *(set(range(1, max(current))) - set(current))}),
        max_stations=settings.max_stations,
        max_operators=len(tasks) if most_operators is None else min(most_operators, len(tasks)),
        current=np.array(current),
        max_moves=settings.max_moves,
        steps=Steps(time_step, load_step, energy_step),
    )
    _strike_impossible_feedings(problem)
    return problem


def _whole(rows: list[list[Fraction]]) -> tuple[Array, Fraction]:
    """The numbers as multiples of their largest common step, in Python's unbounded integers."""
    scale = common_scale(number for row in rows for number in row)
    scaled = [[number.numerator * (scale // number.denominator) for number in row] for row in rows]
    divisor = gcd(*(number for row in scaled for number in row))
    step = Fraction(divisor, scale) if divisor else Fraction(1, 10**7)
    return np.array(scaled, dtype=object) // (divisor or 1), step


def _strike_impossible_feedings(problem: Problem) -> None:
    """Takes out each feeding that no worker could take on, whatever else they did."""
    fits = problem.time <= problem.cycle
    for columns in ([DIRECT, KIT], [SUPERMARKET]):
        load, time = problem.load[:, columns], problem.time[:, columns]
        all_relief = int(-load.min(axis=1, initial=0).sum())
        relief = (problem.cycle - time).astype(object) * problem.recovery(columns)
        fits[:, columns] &= load - np.minimum(relief, all_relief) <= problem.load_limit
    largest = max(problem.station_areas)
    problem.feedable[:, DIRECT] &= fits[:, DIRECT] & (problem.area[:, DIRECT] <= largest)
    problem.feedable[:, KIT] &= (
        fits[:, KIT]
        & fits[:, SUPERMARKET]
        & (problem.area[:, SUPERMARKET] <= problem.supermarket_area)
        & (problem.rack <= largest and problem.max_operators > 0)
    )
    for amounts in (problem.time, problem.load, problem.energy, problem.area):
        amounts *= problem.feedable[:, [DIRECT, KIT, KIT]]

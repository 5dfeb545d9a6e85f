"""Today's line in the problem's numbering, for a rebalancing."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cp_model.problem.graph import Graph
from cp_model.problem.items import Item
from cp_model.problem.places import Places
from cp_model.problem.problem import Problem
from cp_model.problem.records import Today
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.plan.table_plan import table_plan


def today_in(line: Line, graph: Graph, tasks: Sequence[Task], items: Sequence[Item]) -> Today:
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
    workers = np.array([1, *(each.workers for each in plan.stations)])[station]
    today = Today(station, kitted, kits, fixed, workers, line.settings.max_moves, plan.workers)
    if line.sides:
        return today._replace(turn=graph.turns([task.id for task in tasks], plan))
    return today


def with_places(line: Line, problem: Problem) -> Problem:
    """In a rebalancing of named or kept stations, pins and floors go with the place."""
    today, floor, keeps = problem.today, problem.limit("floor"), line.settings.keep_stations
    if not today or not (keeps or (line.station_names and problem.has_places)):
        return problem
    total = len(line.station_names) or int(today.station.max())
    total = line.sides.around(total)[-1]
    usable = min(total, problem.last_station or total) if keeps else total
    floors = (floor.fixed[-1], *map(floor.fixed_at, range(1, total + 1)))
    # A pin beyond the line's end must stay a pin, so the places go on, closed, as far as that.
    total = line.sides.around(max(total, problem.last_pin))[-1]
    floors += (floor.fixed[-1],) * (total + 1 - len(floors))
    places = Places(total, usable, not keeps, problem.pins, floors if floor.fixed[1:] else ())
    if keeps:
        places = places._replace(closed=frozenset(range(1, usable + 1)) - line.known_stations)
    largest = floor._replace(fixed=(max(floor.fixed),))
    return replace(
        problem,
        limits=tuple(largest if each is floor else each for each in problem.limits),
        pins=(frozenset(),) * problem.size,
        gaps=frozenset(),
        max_stations=usable if keeps else problem.max_stations,
        today=today._replace(places=places),
    )

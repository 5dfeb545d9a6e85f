"""The rules of a plan as CP-SAT constraints, one function each."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from ortools.sat.python.cp_model import IntervalVar, IntVar, LinearExpr

from cp_model.model.variables import Variables
from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET, Array

Demands = list[tuple[IntervalVar, int | IntVar]]


def precedence(v: Variables) -> None:
    for task, earlier_tasks in enumerate(v.problem.graph.predecessors):
        for earlier in earlier_tasks:
            v.model.add(v.station[earlier] <= v.station[task])


def cycle_time(v: Variables) -> None:
    time, cycle = v.problem.time, v.problem.cycle
    _cumulative(v, _task_demands(v, time), cycle)
    for k in v.stations:
        v.model.add(v.at_station(k, time) <= cycle * v.staffed[k])
    v.model.add(v.on_line(time) <= cycle * v.station_count)


def energy(v: Variables) -> None:
    """A cumulative takes no negative demand, and light tasks have a negative load.

    So every tick of the cycle, worked or idle, is charged `recovery` on top. That lifts each
    demand to zero or more and the capacity by `recovery × cycle`, and changes nothing else.
    """
    problem = v.problem
    if not problem.load_binds([DIRECT, KIT]):
        return
    recovery = problem.recovery([DIRECT, KIT])
    demands = _task_demands(v, problem.load + recovery * problem.time)
    if recovery:
        demands += [_idle(v, k, v.at_station(k, problem.time), recovery) for k in v.stations]
    _cumulative(v, demands, problem.load_limit + recovery * problem.cycle)
    for k in v.stations:
        v.model.add(v.at_station(k, problem.load) <= problem.load_limit * v.staffed[k])


def station_area(v: Variables) -> None:
    problem = v.problem
    if not problem.area_binds:
        return
    largest = max(problem.station_areas)
    demands = _task_demands(v, problem.area)
    for k in v.stations:
        rack = v.has_rack.get(k, 0)
        floor = v.at_station(k, problem.area) + problem.rack * rack
        v.model.add(floor <= problem.area_of(k) * v.staffed[k])
        demands.append((_slot(v, k), largest - problem.area_of(k)))
        demands.append((v.model.new_optional_fixed_size_interval_var(k, 1, rack, ""), problem.rack))
    _cumulative(v, demands, largest)


def supermarket_area(v: Variables) -> None:
    v.model.add(v.in_supermarket(v.problem.area) <= v.problem.supermarket_area)


def one_operator_per_kit(v: Variables) -> None:
    """A station with a kitted part has a rack, and its kit is one interval on the operator axis."""
    outside = len(v.problem.window.outside)
    v.model.add(v.operator_count >= outside)
    for position, (k, rack) in enumerate(v.has_rack.items()):
        parts = list(v.kit_parts(k).values())
        v.model.add_max_equality(rack, parts)
        v.model.add(v.operator[k] < v.operator_count).only_enforce_if(rack)
        v.model.add(v.operator[k] == 0).only_enforce_if(~rack)
        v.model.add(v.operator[k] <= outside + position)  # operators are interchangeable


def operator_cycle_time(v: Variables) -> None:
    problem = v.problem
    outside = problem.window.outside[:, 0]
    _cumulative(v, _kit_demands(v, problem.time, outside, problem.cycle), problem.cycle)
    work = v.in_supermarket(problem.time) + int(outside.sum())
    v.model.add(work <= problem.cycle * v.operator_count)


def operator_energy(v: Variables) -> None:
    """The same form as at the stations."""
    problem, outside = v.problem, v.problem.window.outside
    strained = any(
        load * problem.cycle > time * problem.load_limit for time, load, _ in outside.tolist()
    )
    if not (strained or problem.load_binds([SUPERMARKET])):
        return
    rates = [-(load // time) for time, load, _ in outside.tolist() if load < 0]
    recovery = max([problem.recovery([SUPERMARKET]), *rates])
    capacity = problem.load_limit + recovery * problem.cycle
    lifted = problem.load + recovery * problem.time, outside[:, 1] + recovery * outside[:, 0]
    demands = _kit_demands(v, *lifted, capacity)
    if recovery:
        demands += [_idle(v, r, work, recovery) for r, work in enumerate(v.by_operator("time"))]
    _cumulative(v, demands, capacity)
    load = v.in_supermarket(problem.load) + int(outside[:, 1].sum())
    v.model.add(load <= problem.load_limit * v.operator_count)


def staffing(v: Variables) -> None:
    """A station with a task has a worker. One without lies at the end, or before a pinned task."""
    problem = v.problem
    pinned = {k: [x for (t, _), x in v.placed[k].items() if problem.pins[t]] for k in v.stations}
    for k in v.stations:
        v.model.add_max_equality(v.staffed[k], [*v.placed[k].values(), 0])
        if k not in problem.gaps and (k + 1 in v.stations or problem.window.line_goes_on):
            ahead = range(k + 1, v.stations.stop) if k <= problem.last_gap else ()
            pinned_later = [x for station in ahead for x in pinned[station]]
            line_ends = [~v.staffed[k + 1]] if k + 1 in v.stations else []
            v.model.add_bool_or([v.staffed[k], *line_ends, *pinned_later])
    if not problem.last_gap:
        last = v.station_count + problem.window.first - 1
        for task, later in enumerate(problem.graph.successors):
            if not later or problem.tails[task] > problem.tails[later].max():
                v.model.add(v.station[task] + int(problem.tails[task]) - 1 <= last)


def together(v: Variables) -> None:
    for task in np.flatnonzero(v.problem.graph.glued):
        v.model.add(v.station[task] == v.station[task + 1])


def zone(v: Variables) -> None:
    for k in v.stations:
        chosen: dict[int, IntVar] = defaultdict(lambda: v.model.new_bool_var(""))
        for (task, _), place in v.placed[k].items():
            if v.problem.zone[task]:
                v.model.add_implication(place, chosen[v.problem.zone[task]])
        v.model.add_at_most_one(chosen.values())


def max_moves(v: Variables) -> None:
    if v.problem.max_moves is not None:
        v.model.add(moved_tasks(v) <= v.problem.max_moves)


def moved_tasks(v: Variables) -> LinearExpr:
    current = v.problem.current
    stays = [x for k in v.stations for (task, _), x in v.placed[k].items() if current[task] == k]
    return int(np.count_nonzero(current)) - LinearExpr.sum(stays)


# allowed_stations, allowed_feeding, max_stations and max_supermarket_operators are domains.
RULES = (
    precedence,
    cycle_time,
    energy,
    station_area,
    supermarket_area,
    one_operator_per_kit,
    operator_cycle_time,
    operator_energy,
    staffing,
    together,
    zone,
    max_moves,
)


def _slot(v: Variables, position: int) -> IntervalVar:
    return v.model.new_fixed_size_interval_var(position, 1, "")


def _idle(v: Variables, position: int, work: LinearExpr, rate: int) -> tuple[IntervalVar, IntVar]:
    charge = v.model.new_int_var(0, rate * v.problem.cycle, "")
    v.model.add(charge == rate * (v.problem.cycle - work))
    return _slot(v, position), charge


def _task_demands(v: Variables, amounts: Array) -> Demands:
    return [(interval, int(amounts[key])) for key, interval in v.intervals.items()]


def _kit_demands(
    v: Variables, amounts: Array, outside: Sequence[int] | Array, most: int
) -> Demands:
    demands: Demands = [(_slot(v, r), int(amount)) for r, amount in enumerate(outside)]
    for k, kit in v.kits.items():
        demand = v.model.new_int_var(0, most, "")
        v.model.add(demand == v.in_kit(k, amounts))
        v.model.add(demand <= most * v.has_rack[k])
        demands.append((kit, demand))
    return demands


def _cumulative(v: Variables, demands: Demands, capacity: int) -> None:
    if demands:
        v.model.add_cumulative(
            [pair[0] for pair in demands], [pair[1] for pair in demands], capacity
        )

"""The rules of a plan as CP-SAT constraints, one function each."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from ortools.sat.python.cp_model import IntervalVar, IntVar, LinearExpr

from cp_model.model.variables import Variables
from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET, Array, Resource

Demands = list[tuple[IntervalVar, int | LinearExpr]]


def precedence(v: Variables) -> None:
    for task, earlier_tasks in enumerate(v.problem.graph.predecessors):
        for earlier in earlier_tasks:
            v.model.add(v.station[earlier] <= v.station[task])


def station_capacity(v: Variables) -> None:
    """Time, energy, floor and each model's time: a cumulative, and its rows for the relaxation."""
    for resource in v.problem.resources:
        _station_cumulative(v, resource)
        for k in v.stations:
            held = v.at_station(k, resource.amounts) + resource.rack * v.has_rack.get(k, 0)
            room = resource.per_worker * v.workers[k] + resource.fixed_at(k) * v.staffed[k]
            v.model.add(held <= room)
        if resource.name == "time":
            v.model.add(v.on_line(resource.amounts) <= resource.per_worker * v.line_workers)


def _station_cumulative(v: Variables, resource: Resource) -> None:
    """A cumulative has one capacity, so a smaller station is partly filled from the start.

    It takes no negative demand either, and light tasks have a negative load. So every tick of the
    cycle, worked or idle, is charged `recovery` on top. That lifts each demand to zero or more and
    the capacity by `recovery × cycle`, and changes nothing else.
    """
    problem = v.problem
    recovery = problem.recovery([DIRECT, KIT]) if resource.name == "load" else 0
    per_worker = resource.per_worker + recovery * problem.cycle
    amounts = resource.amounts + recovery * problem.time
    demands: Demands = [(each, int(amounts[key])) for key, each in v.intervals.items()]
    for k in v.stations:
        workers = v.workers[k] if problem.parallel > 1 else 1
        if recovery:
            demands.append(_idle(v, k, v.at_station(k, problem.time), recovery, workers))
        if problem.parallel > 1 and per_worker:
            demands.append((_slot(v, k), per_worker * (problem.parallel - workers)))
        if not per_worker:
            demands.append((_slot(v, k), max(resource.fixed) - resource.fixed_at(k)))
            rack = v.model.new_optional_fixed_size_interval_var(k, 1, v.has_rack.get(k, 0), "")
            demands.append((rack, resource.rack))
    _cumulative(v, demands, per_worker * problem.parallel + max(resource.fixed))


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


def train(v: Variables) -> None:
    if v.problem.max_racks < len(v.has_rack) and v.problem.racks_bind:
        v.model.add(v.rack_count <= v.problem.max_racks)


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
    pinned = {k: [x for task, x in v.tasks_at(k) if problem.pins[task]] for k in v.stations}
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
    _few_kinds(v, v.problem.zone, 1)


def max_machines(v: Variables) -> None:
    if v.problem.machine.any():
        _few_kinds(v, v.problem.machine, v.problem.max_machines)


def _few_kinds(v: Variables, kind_of: Array, most: int) -> None:
    for k in v.stations:
        present: dict[int, IntVar] = defaultdict(lambda: v.model.new_bool_var(""))
        for task, place in v.tasks_at(k):
            if kind_of[task]:
                v.model.add_implication(place, present[kind_of[task]])
        if most == 1:
            v.model.add_at_most_one(present.values())
        else:
            v.model.add(LinearExpr.sum([*present.values()]) <= most)


def max_parallel(v: Variables) -> None:
    problem = v.problem
    for k in v.stations if problem.parallel > 1 else ():
        v.model.add(v.workers[k] >= v.staffed[k])
        v.model.add(v.workers[k] <= problem.parallel * v.staffed[k])
        for task, place in v.tasks_at(k):
            least, most = int(problem.least_workers[task]), int(problem.most_workers[task])
            if (least, most) != (1, problem.parallel):
                v.model.add_linear_constraint(v.workers[k], least, most).only_enforce_if(place)


def max_moves(v: Variables) -> None:
    """And the tasks that are fixed where they are."""
    today = v.problem.today
    if today and today.max_moves is not None:
        v.model.add(v.moves <= today.max_moves)
    for task in np.flatnonzero(today.fixed).tolist() if today else ():
        v.model.add(v.stays[task] == 1)


# allowed_stations, allowed_feeding, max_stations and max_supermarket_operators are domains.
RULES = (
    precedence,
    station_capacity,
    supermarket_area,
    one_operator_per_kit,
    train,
    operator_cycle_time,
    operator_energy,
    staffing,
    together,
    zone,
    max_machines,
    max_parallel,
    max_moves,
)


def _slot(v: Variables, position: int) -> IntervalVar:
    return v.model.new_fixed_size_interval_var(position, 1, "")


def _idle(
    v: Variables, position: int, work: LinearExpr, rate: int, workers: IntVar | int = 1
) -> tuple[IntervalVar, IntVar]:
    most = 1 if isinstance(workers, int) else v.problem.parallel
    charge = v.model.new_int_var(0, rate * v.problem.cycle * most, "")
    v.model.add(charge == rate * (v.problem.cycle * workers - work))
    return _slot(v, position), charge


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

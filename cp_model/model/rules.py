"""The rules of a plan as CP-SAT constraints, one function each."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from ortools.sat.python.cp_model import IntervalVar, IntVar, LinearExpr

from cp_model.model.people import named_crew
from cp_model.model.sides import SIDE_RULES
from cp_model.model.variables import Variables
from cp_model.problem.problem import Array
from cp_model.problem.records import Resource
from scenarios.line.limits import LINE, OPERATOR, STATION

Demands = list[tuple[IntervalVar, int | LinearExpr]]


def precedence(v: Variables) -> None:
    for task, earlier_tasks in enumerate(v.problem.graph.predecessors):
        for earlier in earlier_tasks:
            v.model.add(v.position[earlier] <= v.position[task])


def station_limits(v: Variables) -> None:
    """Time, energy, floor and each model's time. Either of the two forms is enough to keep them."""
    for limit in v.problem.limits_on(STATION):
        _station_cumulative(v, limit)
        _station_rows(v, limit)


def _station_cumulative(v: Variables, limit: Resource) -> None:
    """A cumulative has one capacity, so a smaller station is partly filled from the start.

    It takes no negative demand either, and light tasks have a negative load. So every tick of the
    cycle, worked or idle, is charged `recovery` on top. That lifts each demand to zero or more and
    the capacity by `recovery × cycle`, and changes nothing else.
    """
    problem, recovery = v.problem, v.problem.recovery(limit)
    per_worker = limit.per_worker + recovery * problem.cycle
    amounts = problem.amounts[limit.quantity] + recovery * problem.time
    demands: Demands = [(each, int(amounts[key])) for key, each in v.intervals.items()]
    for k in v.stations:
        workers = v.workers[k] if problem.parallel > 1 else 1
        if recovery:
            demands.append(_idle(v, k, v.at_station(k, problem.time), recovery, workers))
        if problem.parallel > 1 and per_worker:
            demands.append((_slot(v, k), per_worker * (problem.parallel - workers)))
        if limit.rack or len(limit.fixed) > 1:
            demands.append((_slot(v, k), max(limit.fixed) - limit.fixed_at(k)))
            rack = v.model.new_optional_fixed_size_interval_var(k, 1, v.has_rack.get(k, 0), "")
            demands.append((rack, limit.rack))
    _cumulative(v, demands, per_worker * problem.parallel + max(limit.fixed))


def _station_rows(v: Variables, limit: Resource) -> None:
    """The same limit as linear rows, from which the solver's relaxation gets its bounds."""
    needs = v.problem.needs(limit)
    for k in v.stations:
        held = v.at_station(k, needs) + limit.rack * v.has_rack.get(k, 0)
        v.model.add(held <= limit.per_worker * v.workers[k] + limit.fixed_at(k) * v.staffed[k])
    if limit.quantity == "time":
        v.model.add(v.on_line(needs) <= limit.per_worker * v.line_workers)


def line_limits(v: Variables) -> None:
    """The supermarket's floor and the train."""
    for limit in v.problem.limits_on(LINE):
        held = v.stop_count if limit.once else v.on_line(v.problem.needs(limit))
        v.model.add(held + limit.rack * v.rack_count <= limit.room(1))


def one_operator_per_kit(v: Variables) -> None:
    """A station with a kitted part has a rack, and its kit is one interval on the operator axis."""
    outside = v.problem.window.operators
    v.model.add(v.operator_count >= outside)
    for position, (k, rack) in enumerate(v.has_rack.items()):
        parts = list(v.kit_parts(k).values())
        v.model.add_max_equality(rack, parts)
        v.model.add(v.operator[k] < v.operator_count).only_enforce_if(rack)
        v.model.add(v.operator[k] == 0).only_enforce_if(~rack)
        v.model.add(v.operator[k] <= outside + position)  # operators are interchangeable


def operator_limits(v: Variables) -> None:
    """Time and energy: a cumulative as at the stations, and a row for all operators together."""
    problem = v.problem
    for limit in problem.limits_on(OPERATOR):
        amounts, outside = problem.amounts[limit.quantity], problem.outside(limit.quantity)
        recovery = problem.recovery(limit)
        capacity = limit.room(1) + recovery * problem.cycle
        lifted = [each + recovery * time for each, time in zip(outside, problem.outside("time"))]
        demands = _kit_demands(v, amounts + recovery * problem.time, lifted, capacity)
        if recovery:
            demands += [_idle(v, r, work, recovery) for r, work in enumerate(v.by_operator("time"))]
        _cumulative(v, demands, capacity)
        v.model.add(v.in_supermarket(amounts) + sum(outside) <= limit.room(1) * v.operator_count)


def staffing(v: Variables) -> None:
    """A station with a task has a worker."""
    for k in v.stations:
        v.model.add_max_equality(v.staffed[k], [*v.placed[k].values(), 0])


def stations_in_a_row(v: Variables) -> None:
    """Without sides, an empty station lies at the end, or before a pinned task."""
    problem = v.problem
    if problem.sides:
        return
    pinned = {k: [x for task, x in v.tasks_at(k) if problem.pins[task]] for k in v.stations}
    for k in v.stations:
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
    for task in np.flatnonzero(v.problem.graph.with_next):
        v.model.add(v.station[task] == v.station[task + 1])
    for group in v.problem.sides.groups if v.problem.sides else ():
        for one, other in pairwise(group):
            v.model.add(v.station[one] == v.station[other])


def few_kinds(v: Variables) -> None:
    """Zones and machines."""
    for kind_of, most in zip(v.problem.kinds.T, v.problem.most_kinds.tolist()):
        _few_kinds(v, kind_of, most)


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
    """A rebalancing moves at most `max_moves` tasks, and none that must stay."""
    today = v.problem.today
    if today and today.max_moves is not None:
        v.model.add(v.moves <= today.max_moves)
    for task in np.flatnonzero(today.fixed).tolist() if today else ():
        v.model.add(v.stays[task] == 1)


def places(v: Variables) -> None:
    """Named or kept stations: a station is one place at most, and has its tasks and its floor."""
    known, floor = v.problem.places, v.problem.limit("floor")
    if not known:
        return
    for k, is_place in v.is_place.items():
        is_known = LinearExpr.sum([*is_place.values()])
        is_used = v.is_used[v.problem.numbering.position_of(k)]
        v.model.add(is_known <= is_used if known.may_insert else is_known == is_used)
        for place in (place for place in is_place if not known.is_open(place)):
            v.model.add_implication(is_place[place], ~v.staffed[k])
        for task, is_here in v.tasks_at(k):
            if allowed := known.allowed[task]:
                v.model.add_bool_or([~is_here, *(is_place[p] for p in allowed if p in is_place)])
        if known.floors:
            held = v.at_station(k, v.problem.needs(floor)) + floor.rack * v.has_rack.get(k, 0)
            more = [known.floors[place] - known.floors[0] for place in is_place]
            v.model.add(
                held <= known.floors[0] + LinearExpr.weighted_sum([*is_place.values()], more)
            )


# allowed_stations, allowed_feeding, max_stations and max_supermarket_operators are domains.
RULES = (
    precedence,
    station_limits,
    line_limits,
    one_operator_per_kit,
    operator_limits,
    staffing,
    stations_in_a_row,
    together,
    few_kinds,
    max_parallel,
    named_crew,
    *SIDE_RULES,
    max_moves,
    places,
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


def _kit_demands(v: Variables, amounts: Array, outside: Sequence[int], most: int) -> Demands:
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

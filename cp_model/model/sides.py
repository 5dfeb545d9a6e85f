"""The rules of several workers at one workpiece. A line without sides gets none of them.

Each task has a start within the cycle for each model, and an interval on the time axis of the
worker who does it.
"""

from itertools import combinations

from ortools.sat.python.cp_model import IntVar

from cp_model.model.variables import Variables


def one_task_at_a_time(v: Variables) -> None:
    for axis in v.time_axes:
        for k in v.stations:
            intervals = []
            for task in sorted({task for task, _ in v.tasks_at(k)}):
                start, duration, end = axis.start[task], axis.duration[task], axis.end[task]
                here = v.is_here[task, k]
                intervals.append(v.model.new_optional_interval_var(start, duration, end, here, ""))
            v.model.add_no_overlap(intervals)


def waiting(v: Variables) -> None:
    """A predecessor is at an earlier position, or ends before the task starts."""
    for axis in v.time_axes:
        for task, earlier_tasks in enumerate(v.problem.graph.predecessors):
            for earlier in earlier_tasks:
                ahead = v.position[task] - v.position[earlier]
                v.model.add(axis.end[earlier] <= axis.start[task] + axis.deadline * ahead)


def same_order_for_all_models(v: Variables) -> None:
    """Of two tasks at one station, the same one comes first on every time axis."""
    if len(v.time_axes) < 2:
        return

    def comes_first(first: int, second: int) -> IntVar:
        holds = v.model.new_bool_var("")
        for axis in v.time_axes:
            v.model.add(axis.end[first] <= axis.start[second]).only_enforce_if(holds)
        return holds

    ancestors, reachable = v.problem.graph.ancestors, [set(own) for own in v.reachable]
    for one, other in combinations(range(v.problem.size), 2):
        if not ancestors[other] >> one & 1 and reachable[one] & reachable[other]:
            neither = [~comes_first(one, other), ~comes_first(other, one)]
            v.model.add(v.station[one] != v.station[other]).only_enforce_if(neither)


def positions_in_a_row(v: Variables) -> None:
    """An empty position lies at the end, unless station numbers matter."""
    problem = v.problem
    if not problem.sides:
        return
    for position in v.positions:
        if position > problem.last_empty_position and position + 1 in v.positions:
            v.model.add_implication(v.is_used[position + 1], v.is_used[position])
    if not problem.last_empty_position:
        last = v.position_count + v.positions[0] - 1
        for task, later in enumerate(problem.graph.successors):
            if not later or problem.tails[task] > problem.tails[later].max():
                v.model.add(v.position[task] + int(problem.tails[task]) - 1 <= last)


# The column `side` and max_positions are domains.
SIDE_RULES = (one_task_at_a_time, waiting, same_order_for_all_models, positions_in_a_row)

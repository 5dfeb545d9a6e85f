"""Classic lines as a dynamic programme, solved by didppy's complete anytime beam search."""

from benchmarks.peers.result import Result, plan_of
from cp_model.bounds.packing import rounding
from cp_model.problem.budget import all_cores
from cp_model.problem.scaling import problem_of
from scenarios.line.lines import Line


def solve(line: Line, seconds: float, most_workers: int) -> Result:
    """A state is the tasks left and the open station's idle time. It needs no station limit."""
    import didppy as dp

    problem = problem_of(line)
    times, cycle = problem.shortest.tolist(), problem.cycle
    model = dp.Model()
    kind = model.add_object_type(number=problem.size)
    left = model.add_set_var(object_type=kind, target=list(range(problem.size)))
    idle = model.add_int_resource_var(target=0, less_is_better=False)
    before = model.add_set_table(problem.graph.predecessors, object_type=kind)
    model.add_base_case([left.is_empty()])
    stuck = []
    for task, time in enumerate(times):
        fits = [left.contains(task), idle >= time, left.isdisjoint(before[task])]
        effects = [(left, left.remove(task)), (idle, idle - time)]
        cost = dp.IntExpr.state_cost()
        model.add_transition(dp.Transition(str(task), cost, fits, effects))
        stuck.append(~fits[0] | ~fits[1] | ~fits[2])
    opening = dp.Transition("open", 1 + dp.IntExpr.state_cost(), stuck, [(idle, cycle)])
    model.add_transition(opening, forced=True)
    model.add_dual_bound((model.add_int_table(times)[left] - idle + cycle - 1) // cycle)
    for parts in (1, 2):
        weights, capacity = rounding(problem.shortest, cycle, parts)
        spare = (idle * (parts + 1) >= cycle).if_then_else(capacity, 0)
        weight = model.add_int_table(weights.tolist())[left]
        model.add_dual_bound((weight - spare + capacity - 1) // capacity)

    found = dp.CABS(model, time_limit=seconds, threads=all_cores(), quiet=True).search()
    if found.cost is None:
        return Result(None, 0)
    station, number = {}, 0
    for transition in found.transitions:
        if transition.name == "open":
            number += 1
        else:
            station[int(transition.name)] = number
    return Result(plan_of(line, problem, station), int(found.best_bound or 0))

"""Gives the kits of a finished line to as few operators as a quick search can."""

from cp_model.problem.problem import Problem
from cp_model.problem.solution import Solution
from scenarios.plan.kits import best_fit

_GRAIN = 4096  # finer times are rounded up to this many per cycle


def with_operators(problem: Problem, solution: Solution) -> Solution:
    """Each kit must be within one operator's limits on its own."""
    times, loads = solution.by_kit(problem.time), solution.by_kit(problem.load)
    stations = solution.racked.tolist()
    kits = {k: (int(times[k]), int(loads[k])) for k in stations}
    operators = best_fit(kits, (problem.cycle, problem.load_limit))
    if len(operators) > -(-times.sum() // problem.cycle):
        operators = min(operators, _fullest_first(problem, kits), key=len)
    return solution.served_by(operators)


def _fullest_first(problem: Problem, kits: dict[int, tuple[int, int]]) -> list[list[int]]:
    """Fills one operator at a time around the longest kit, by subset sums that prefer long kits."""
    grain = -(-problem.cycle // _GRAIN)
    size = {station: -(-time // grain) for station, (time, _) in kits.items()}
    left = sorted(kits, key=lambda station: -kits[station][0])
    operators = []
    while left:
        served = [left.pop(0)]
        room = max(0, problem.cycle // grain - size[served[0]])
        sums = [1]  # bit s of entry i: some of the first i kits add up to s
        for station in left:
            sums.append((sums[-1] | sums[-1] << size[station]) & ((2 << room) - 1))
            if sums[-1] >> room:
                break
        filled = sums[-1].bit_length() - 1
        for index in reversed(range(len(sums) - 1)):
            if not sums[index] >> filled & 1:
                served.append(left[index])
                filled -= size[left[index]]
        while sum(kits[station][1] for station in served) > problem.load_limit:
            served.pop()
        left = [station for station in left if station not in served]
        operators.append(served)
    return operators

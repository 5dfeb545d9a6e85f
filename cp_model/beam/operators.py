"""Gives the kits of a finished line to as few operators as a quick search can."""

from collections import defaultdict

from cp_model.problem.problem import Problem, Today
from cp_model.problem.solution import Solution
from scenarios.plan.kits import best_fit

_GRAIN = 4096  # finer times are rounded up to this many per cycle


def with_operators(problem: Problem, solution: Solution) -> Solution:
    """Each kit must be within one operator's limits on its own."""
    times, loads = solution.by_kit(problem.time), solution.by_kit(problem.load)
    stations = solution.racked.tolist()
    kits = {k: (int(times[k]), int(loads[k])) for k in stations}
    limits = problem.cycle, problem.load_limit
    operators = best_fit(kits, limits)
    if len(operators) > -(-times.sum() // problem.cycle):
        operators = min(operators, _fullest_first(problem, kits), key=len)
    if problem.today and problem.today.kits:
        familiar = _as_today(problem, problem.today, solution, kits)
        operators = min(best_fit(kits, limits, familiar), operators, key=len)
    return solution.served_by(operators)


def _as_today(
    problem: Problem, today: Today, solution: Solution, kits: dict[int, tuple[int, int]]
) -> list[list[int]]:
    """Each of today's operators with those of their kits that they can still make."""
    maker = {
        k: old
        for old, items in today.kits
        for k in solution.station[items[solution.kitted[items]]].tolist()
    }
    served: dict[int, list[int]] = defaultdict(list)
    for k in sorted(maker, key=kits.__getitem__):
        time, load = map(sum, zip(*(kits[each] for each in (*served[maker[k]], k))))
        if time <= problem.cycle and load <= problem.load_limit:
            served[maker[k]].append(k)
    return [own for own in served.values() if own]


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

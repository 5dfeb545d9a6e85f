"""The mixed-integer model of Battini et al. (2017), equations 7 to 24, on SCIP."""

from math import ceil

from ortools.linear_solver import pywraplp

from benchmarks.peers.result import Result, plan_of
from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET
from cp_model.problem.scaling import problem_of
from scenarios.line.lines import Line


def solve(line: Line, seconds: float, most_workers: int) -> Result:
    p = problem_of(line)
    mip = pywraplp.Solver.CreateSolver("SCIP")
    total = mip.Sum
    sink = p.size  # the paper's dummy task n
    least_stations = -(-int(p.shortest.sum()) // p.cycle)
    stations = range(1, most_workers + 1)
    operators = range(1, most_workers - least_stations + 1 if p.has_kits else 1)
    window = [range(head, most_workers + 2 - tail) for head, tail in zip(p.heads, p.tails)]
    window.append(range(least_stations, most_workers + 1))
    modes = [[s for s in (DIRECT, KIT) if p.feedable[j, s]] for j in range(sink)] + [[DIRECT]]
    at = {k: [j for j in range(sink) if k in window[j]] for k in stations}
    parts = [j for j in range(sink) if KIT in modes[j]]
    time, load, area = p.time.tolist(), p.load.tolist(), p.amounts["floor"].tolist()
    room, load_limit = p.limit("floor"), p.limit("load").per_worker

    # (22) to (24)
    x = {(j, k, s): mip.BoolVar("") for j in range(sink + 1) for k in window[j] for s in modes[j]}
    y = {(j, k, r): mip.BoolVar("") for j in [*parts, sink] for k in window[j] for r in operators}
    z = {(k, r): mip.BoolVar("") for k in stations for r in operators}
    station = [total(k * x[j, k, s] for k in window[j] for s in modes[j]) for j in range(sink + 1)]
    operator = {
        j: total(r * y[j, k, r] for k in window[j] for r in operators) for j in [*parts, sink]
    }

    mip.Minimize(station[sink] + operator[sink])  # (7)
    for j in range(sink + 1):
        mip.Add(total(x[j, k, s] for k in window[j] for s in modes[j]) == 1)  # (8)
    for j, later in enumerate(p.graph.successors):
        for other in later or [sink]:
            mip.Add(station[j] <= station[other])  # (13)
    for k in stations:
        here, rack = [j for j in at[k] if KIT in modes[j]], total(z[k, r] for r in operators)
        placed = [(j, s) for j in at[k] for s in modes[j]]
        mip.Add(total(time[j][s] * x[j, k, s] for j, s in placed) <= p.cycle)  # (9)
        mip.Add(total(load[j][s] * x[j, k, s] for j, s in placed) <= load_limit)  # (10)
        mip.Add((len(at[k]) + 1) * rack >= total(x[j, k, KIT] for j in here))  # (11)
        floor = total(area[j][s] * x[j, k, s] for j, s in placed)
        mip.Add(floor <= room.fixed_at(k) - room.rack * rack)  # (12)
        mip.Add(rack <= 1)  # (19)
        for r in operators:
            mip.Add(len(at[k]) * z[k, r] >= total(y[j, k, r] for j in here))  # (20)
        for j in here:
            mip.Add(x[j, k, KIT] <= total(y[j, k, r] for r in operators))  # (18)
    for j in [*parts, sink]:
        mip.Add(total(y[j, k, r] for k in window[j] for r in operators) <= 1)  # (14)
    for j in parts:
        mip.Add(operator[j] <= operator[sink])  # (17)
    for r in operators:
        made = [(j, y[j, k, r]) for j in parts for k in window[j]]
        mip.Add(total(time[j][SUPERMARKET] * v for j, v in made) <= p.cycle)  # (15)
        mip.Add(total(load[j][SUPERMARKET] * v for j, v in made) <= load_limit)  # (16)
    bins = total(area[j][SUPERMARKET] * x[j, k, KIT] for j in parts for k in window[j])
    mip.Add(bins <= p.limit("bins").room(1))  # (21)

    mip.SetTimeLimit(int(seconds * 1000))
    if mip.Solve() not in (mip.OPTIMAL, mip.FEASIBLE):
        return Result(None, 0)
    chosen = [key for key, variable in x.items() if variable.solution_value() > 0.5]
    plan = plan_of(
        line,
        p,
        {j: k for j, k, _ in chosen},
        [j for j, _, s in chosen if s == KIT],
        {k: r for (k, r), variable in z.items() if variable.solution_value() > 0.5},
    )
    return Result(plan, max(0, ceil(mip.Objective().BestBound() - 1e-6)))

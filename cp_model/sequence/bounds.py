"""Lower bounds on the overload of every order, in steps.

Both rest on one fact: a unit that starts earlier never has more of its work cut off.
"""

import numpy as np
from ortools.linear_solver import pywraplp

from cp_model.problem.budget import Budget
from cp_model.sequence.lateness import Array, Lateness

_MOST_WINDOWS = 5000
_FINE = 1024  # parts of a step, in which prices are whole
_SECONDS_PER_WINDOW = 5e-5


def station_bound(problem: Lateness) -> int:
    """Each station's total excess is overload, less the drift that its last units may use."""
    left = np.minimum(problem.workers, problem.units) * problem.drift
    return int((problem.excess @ problem.counts - left).clip(min=0).sum())


def window_bound(problem: Lateness, budget: Budget) -> int:
    """A Lagrangian bound from windows of a few consecutive units, over all stations at once.

    A unit has at least the overload that it would have if the line started with its window. An
    order is a path through such windows. With a price on each model in place of its count, the
    cheapest path is a bound. An LP suggests the prices, and the path is found in whole numbers, so
    the bound does not rest on the LP's precision.
    """
    models, length = len(problem.models), 2
    while models ** (length + 1) <= _MOST_WINDOWS and length < problem.units:
        length += 1
    *openings, cuts = _cuts_of_last_units(problem, length)
    prices = _prices(problem, cuts, budget)
    cheapest = np.zeros(1, np.int64)
    for opening in openings:
        cheapest = (cheapest[:, None] + _FINE * opening.reshape(-1, models) - prices).ravel()
    arcs = _FINE * cuts.reshape(-1, models) - prices
    for _ in range(problem.units - len(openings)):
        cheapest = (cheapest[:, None] + arcs).reshape(models, -1).min(axis=0)
    budget.charge(len(cuts) * _SECONDS_PER_WINDOW)
    return max(0, -(-int(cheapest.min() + prices @ problem.counts) // _FINE))


def _cuts_of_last_units(problem: Lateness, length: int) -> list[Array]:
    """The overload of each window's last unit, for each length up to this one.

    A window's index has its models as digits.
    """
    models = len(problem.models)
    cuts = [np.zeros(models**units, np.int64) for units in range(1, length + 1)]
    late = [np.zeros_like(own) for own in cuts]
    for excess, workers, gap in zip(problem.excess, problem.workers.tolist(), problem.gaps):
        for last in range(length):
            start = (late[last] - gap).clip(min=0)
            if last >= workers:
                start = np.maximum(start, late[last - workers].repeat(models**workers))
            end = start + np.tile(excess, models**last)
            cuts[last] += (end - problem.drift).clip(min=0)
            late[last] = end.clip(0, problem.drift)
    return cuts


def _prices(problem: Lateness, cuts: Array, budget: Budget) -> Array:
    """The LP duals of the best cyclic order with the mix's shares. Any prices give a bound."""
    models = len(problem.models)
    solver = pywraplp.Solver.CreateSolver("GLOP")
    balances = [solver.Constraint(0, 0) for _ in range(len(cuts) // models)]
    counts = [solver.Constraint(count, count) for count in problem.counts.tolist()]
    for window, cut in enumerate(cuts.tolist()):
        uses = solver.NumVar(0, solver.infinity(), "")
        solver.Objective().SetCoefficient(uses, cut / problem.drift)
        counts[window % models].SetCoefficient(uses, 1)
        if (tail := window // models) != (head := window % len(balances)):
            balances[tail].SetCoefficient(uses, -1)
            balances[head].SetCoefficient(uses, 1)
    if not budget.repeatable:
        solver.SetTimeLimit(1 + int(1000 * budget.left))
    if solver.Solve() != pywraplp.Solver.OPTIMAL:
        return np.zeros(models, np.int64)
    return np.array([round(row.dual_value() * problem.drift * _FINE) for row in counts], np.int64)

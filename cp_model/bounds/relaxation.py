"""A linear relaxation that sees kitting and floor space. It gives bounds, and prices to search by.

Workers are pooled into three kinds: stations without a rack, stations with one, and operators.
A task is at either kind of station, and beside a rack each of its items may be kitted. Each pool
must hold what its items take, and the train limits the second. Precedence is ignored.

The few pool rows are priced by column generation over whole assignments. Any prices prove a bound,
which is then worked out in whole numbers, so that floating point cannot make it wrong.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

import numpy as np
from ortools.linear_solver import pywraplp

from cp_model.bounds.packing import rounding
from cp_model.problem.alone import room_alone
from cp_model.problem.problem import DIRECT, KIT, Array, Problem, totals
from scenarios.line import limits

BARE, RACKED, OPERATOR, LINE = range(4)  # the pools; the first three are also the placements
_KITTED = OPERATOR
_PLACEMENTS = np.array([[1, 0, 0], [0, 1, 1], [0, 0, 1], [1, 1, 1]])  # that each pool holds
_PRECISION = 2**40


@dataclass(frozen=True)
class Prices:
    """In line workers. No plan has fewer than `base − per_operator × operators`."""

    value: Array  # of getting each task done
    kit_cost: Array  # of each item's share of operators and supermarket floor, if it is kitted
    rack_cost: float  # where the train binds
    operators: float
    base: Fraction
    per_operator: Fraction

    def stations(self, operators: int) -> int:
        return ceil(self.base - self.per_operator * operators)


class Relaxation:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        rows = _rows(problem)
        self.pool = np.array([pool for pool, _, _ in rows])
        self.amounts = np.stack([amounts for _, amounts, _ in rows], axis=2)
        self.capacity = [capacity for _, _, capacity in rows]
        self.divisor = np.array([max(1, capacity) for capacity in self.capacity])
        self.shares = self.amounts / self.divisor
        beside_rack = np.ones(problem.items, bool)
        for limit in (each for each in problem.limits_on(limits.STATION) if each.rack):
            room = room_alone(problem, limit)[problem.owner]
            beside_rack &= problem.needs(limit)[:, DIRECT] + limit.rack <= room
        direct, kit = problem.feedable.T
        self.possible = np.column_stack([direct, direct & beside_rack & problem.has_kits, kit])
        self.assignments = [self._cheapest(np.zeros(self.possible.shape))[0]]
        # The most workers beside a rack
        self.racked = problem.max_racks * problem.parallel if problem.racks_bind else None

    def _cheapest(self, priced: Array) -> tuple[Array, Array]:
        """Each item's placement, and each task's price. A task's items share a kind of station."""
        problem = self.problem
        barred = (np.abs(priced).sum() + 1) * 2
        priced = np.where(self.possible, priced, barred)
        bare, racked = map(problem.per_task, (priced[:, BARE], priced[:, RACKED:].min(axis=1)))
        beside_rack = np.where(priced[:, _KITTED] < priced[:, RACKED], _KITTED, RACKED)
        placement = np.where((bare <= racked)[problem.owner], BARE, beside_rack)
        return placement.astype(np.int8), np.minimum(bare, racked)

    def prices(self, operators: int | None = None) -> Prices:
        """For the fewest stations with this many operators, or for the fewest workers."""
        free = operators is None
        costs = np.array([1, 1, 1 if free else 50, 10.0 * self.problem.size])
        allowance = np.array([0, 0, operators or 0, 1])
        duals, pools = self._solve(np.zeros(self.possible.shape), costs, allowance)
        value, worth = self._exact(duals, np.zeros(self.possible.shape, object))
        station = max(worth[BARE], worth[RACKED], 1)
        if self.racked is not None:
            station = max(worth[BARE], min(worth[RACKED], _PRECISION), 1)
        per_rack = max(0, worth[RACKED] - station)
        in_supermarket = duals * (self.pool >= OPERATOR)
        return Prices(
            value=(value / _PRECISION).astype(float),
            kit_cost=(self.shares[:, _KITTED] - self.shares[:, RACKED]) @ in_supermarket,
            rack_cost=per_rack / _PRECISION,
            operators=pools[OPERATOR],
            base=Fraction(value.sum() - worth[LINE] - per_rack * (self.racked or 0), station),
            per_operator=Fraction(worth[OPERATOR], station),
        )

    def least(self, amounts: Array, unit: int, workers: int, per_rack: int = 0) -> int:
        """A bound on the sum of these amounts, of the size of `unit`, in any plan with this many
        workers. Each rack adds `per_rack`."""
        own, unit = totals(amounts)[:, [DIRECT, DIRECT, KIT]], max(1, unit)
        per_worker = per_rack // self.problem.parallel
        costs = np.array([0, per_worker / unit, 0, 10.0 * self.problem.size])
        duals, _ = self._solve(own / unit, costs, np.array([0, 0, 0, 1]), workers)
        value, worth = self._exact(duals * unit, own.astype(object) * _PRECISION)
        worth[RACKED] -= per_worker * _PRECISION
        worker = max(worth[BARE], worth[OPERATOR], worth[RACKED] if self.racked is None else 0)
        racks = max(0, worth[RACKED] - worker) * (self.racked or 0)
        return ceil(Fraction(value.sum() - worth[LINE] - workers * worker - racks, _PRECISION))

    def _exact(self, duals: Array, costs: Array) -> tuple[Array, list[int]]:
        """Each task's cheapest placement, and what a member of each pool is worth."""
        rates = np.array([int(rate * _PRECISION) for rate in duals / self.divisor], object)
        live = np.flatnonzero(rates)
        priced = costs + (self.amounts[:, :, live].astype(object) @ rates[live] if live.size else 0)
        _, value = self._cheapest(priced)
        held = rates * np.array(self.capacity, object)
        return value, [int(held[self.pool == pool].sum()) for pool in range(4)]

    def _solve(
        self, costs: Array, pool_costs: Array, allowance: Array, workers: int | None = None
    ) -> tuple[Array, list[float]]:
        """The best row prices found, and the pools' sizes."""
        master = pywraplp.Solver.CreateSolver("GLOP")
        master.SetSolverSpecificParametersAsString("use_preprocessing: false")
        objective, infinity = master.Objective(), master.infinity()
        pools = [master.NumVar(float(free), infinity, "") for free in allowance]
        rows = [master.Constraint(0, infinity) for _ in self.pool]
        for pool, cost in zip(pools, pool_costs):
            objective.SetCoefficient(pool, float(cost))
        for row, pool, capacity in zip(rows, self.pool, self.capacity):
            row.SetCoefficient(pools[pool], float(capacity > 0))
        if workers is not None:
            extra = master.NumVar(0, infinity, "")
            objective.SetCoefficient(extra, 1000)
            master.Add(sum(pools[:LINE]) <= workers + extra)
        if self.racked is not None:
            more_racks = master.NumVar(0, infinity, "")
            objective.SetCoefficient(more_racks, 10.0 * self.problem.largest_crew)
            master.Add(pools[RACKED] <= self.racked + more_racks)
        whole = master.Constraint(1, 1)
        items = np.arange(self.problem.items)

        def add(assignment: Array) -> None:
            column = master.NumVar(0, infinity, "")
            whole.SetCoefficient(column, 1)
            objective.SetCoefficient(column, float(costs[items, assignment].sum()))
            for row, share in zip(rows, self.shares[items, assignment].sum(axis=0)):
                row.SetCoefficient(column, -float(share))

        for assignment in self.assignments:
            add(assignment)
        best = np.zeros(len(rows))
        sizes, best_bound = [0.0] * 4, -np.inf
        for _ in range(300):
            if master.Solve() != master.OPTIMAL:
                break
            duals = np.array([row.dual_value() for row in rows]).clip(0)
            sizes = [pool.solution_value() for pool in pools]
            assignment, value = self._cheapest(costs + self.shares @ duals)
            gap = whole.dual_value() - value.sum()
            if objective.Value() - gap > best_bound:
                best_bound, best = objective.Value() - gap, duals
            if objective.Value() - best_bound < 1e-4:
                break
            self.assignments.append(assignment)
            add(assignment)
        return best, sizes


def _rows(problem: Problem) -> list[tuple[int, Array, int]]:
    """Per row its pool, what each item takes in each placement, and what one member holds."""
    rows = []

    def add(pool: int, needs: Array, capacity: int) -> None:
        placed = needs[:, [DIRECT, DIRECT, KIT]] * _PLACEMENTS[pool]
        if (placed > 0).any():
            rows.append((pool, placed, capacity))

    for pool, scope in enumerate((limits.STATION, limits.STATION, limits.OPERATOR, limits.LINE)):
        for limit in (each for each in problem.limits_on(scope) if not each.once):
            needs, room = problem.needs(limit), limit.most(1)
            room -= limit.rack if pool == RACKED else 0
            if room < 0:
                continue
            add(pool, needs, room)
            if limit.quantity == "time" and (pool == OPERATOR or problem.parallel == 1):
                for parts in (1, 2, 3):
                    add(pool, *rounding(needs, room, parts))
            if scope == limits.STATION and not limit.per_worker:
                for size in _common_sizes(needs[:, DIRECT], room):  # count whole containers
                    add(pool, needs // size, room // size)
    add(RACKED, problem.needs(problem.limit("operator_time")), problem.cycle)  # one makes a kit
    return rows or [(BARE, np.zeros((problem.items, 3), np.int64), 1)]


def _common_sizes(amounts: Array, most: int) -> list[int]:
    sizes, counts = np.unique(amounts, return_counts=True)
    return [size for size in sizes[np.argsort(-sizes * counts)[:4]].tolist() if 0 < size <= most]

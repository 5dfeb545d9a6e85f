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
from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET, Array, Problem, totals

BARE, RACKED, OPERATOR, BINS = range(4)  # the pools; the first three are also the placements
_KITTED = OPERATOR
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
        beside_rack = problem.area[:, DIRECT] <= max(problem.station_areas) - problem.rack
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
            kit_cost=self.shares[:, _KITTED] @ in_supermarket,
            rack_cost=per_rack / _PRECISION,
            operators=pools[OPERATOR],
            base=Fraction(value.sum() - worth[BINS] - per_rack * (self.racked or 0), station),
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
        worker = max(worth[BARE], worth[OPERATOR], worth[RACKED] * (self.racked is None))
        racks = max(0, worth[RACKED] - worker) * (self.racked or 0)
        return ceil(Fraction(value.sum() - worth[BINS] - workers * worker - racks, _PRECISION))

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
            master.Add(sum(pools[:BINS]) <= workers + extra)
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

    def add(pool: int, amounts: Array, capacity: int, columns: dict[int, int]) -> None:
        placed = np.zeros((problem.items, 3), np.int64)
        for placement, column in columns.items():
            placed[:, placement] = amounts[:, column]
        if (placed > 0).any():
            rows.append((pool, placed, capacity))

    kinds = {
        BARE: {BARE: DIRECT},
        RACKED: {RACKED: DIRECT, _KITTED: KIT},
        OPERATOR: {_KITTED: SUPERMARKET},
    }
    for pool, columns in kinds.items():
        add(pool, problem.time, problem.cycle, columns)
        add(pool, problem.load, problem.load_limit, columns)
        for parts in (1, 2, 3) if pool == OPERATOR or problem.parallel == 1 else ():
            add(pool, *rounding(problem.time, problem.cycle, parts), columns)
        for times in np.moveaxis(problem.model_times, 2, 0) if pool != OPERATOR else ():
            add(pool, times, problem.cycle + problem.drift, columns)
    add(RACKED, problem.time, problem.cycle, kinds[OPERATOR])  # one operator makes a whole kit
    add(BINS, problem.area, problem.supermarket_area, kinds[OPERATOR])
    largest = max(problem.station_areas)
    for pool, room in ((BARE, largest), (RACKED, largest - problem.rack)):
        if problem.area_binds and room > 0:
            add(pool, problem.area, room, {pool: DIRECT})
            sizes, counts = np.unique(problem.area[:, DIRECT], return_counts=True)
            for size in sizes[np.argsort(-sizes * counts)[:4]]:
                if 0 < size <= room:  # floor counted in whole containers of a common size
                    add(pool, problem.area // size, int(room // size), {pool: DIRECT})
    return rows or [(BARE, np.zeros((problem.items, 3), np.int64), 1)]

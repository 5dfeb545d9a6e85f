"""A lower bound on the changes of a rebalancing, from a model without positions.

Each old station keeps some of its tasks, or closes. The other tasks go to a pool, for which the
line only needs room in total, and the supermarket is one pool too.
"""

from collections.abc import Mapping
from math import ceil, inf

import numpy as np
from ortools.sat.python import cp_model as sat

from cp_model.model.changes import today_of
from cp_model.model.solver import run_plainly
from cp_model.problem.budget import Budget
from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET, Array, Problem

Sum = sat.LinearExpr


class _Pooled:
    def __init__(self, problem: Problem, workers: int, crews: Mapping[int, int]) -> None:
        self.problem, self.today, self.model = problem, today_of(problem), sat.CpModel()
        model = self.model
        self.kitted = [model.new_int_var(int(not d), int(k), "") for d, k in problem.feedable]
        self.stays = {
            t: model.new_bool_var("") for t in np.flatnonzero(self.today.station).tolist()
        }
        operators = model.new_int_var(min(crews), max(crews), "")
        old = [self._station(k) for k in np.unique(self.today.station[[*self.stays]])]
        line = sum(crew for crew, _ in old) + model.new_int_var(0, workers, "")
        model.add(line + operators <= workers)
        model.add(line >= min(crews.values()))
        model.add(sum(rack for _, rack in old) <= problem.max_racks)
        for amounts, limit in ((problem.time, problem.cycle), (problem.load, problem.load_limit)):
            extra = self._if_kitted(amounts[:, KIT] - amounts[:, DIRECT])
            if limit * workers < 2**61:
                model.add(extra + int(amounts[:, DIRECT].sum()) <= limit * line)
                model.add(self._if_kitted(amounts[:, SUPERMARKET]) <= limit * operators)
        model.add(self._if_kitted(problem.area[:, SUPERMARKET]) <= problem.supermarket_area)
        self._precedence()
        for task in np.flatnonzero(self.today.fixed).tolist():
            model.add(self.stays[task] == 1)
        self.moves = len(self.stays) - Sum.sum([*self.stays.values()])
        known = self.today.station[problem.owner] > 0
        was = self.today.kitted & known
        self.feedings = self._if_kitted(known - 2 * was) + int(was.sum())

    def _if_kitted(self, amounts: Array) -> Sum:
        return Sum.weighted_sum(self.kitted, amounts.tolist())

    def _station(self, old: int) -> tuple[sat.IntVar, sat.IntVar]:
        """Its workers, and whether it has a rack."""
        problem, model = self.problem, self.model
        tasks = np.flatnonzero(self.today.station == old).tolist()
        crew, rack = model.new_int_var(0, problem.parallel, ""), model.new_bool_var("")
        here = {}
        for task in tasks:
            model.add(crew >= self.stays[task])
            for item in problem.items_of[task]:
                direct, kit = here[item, DIRECT], here[item, KIT] = [
                    model.new_bool_var("") for _ in range(2)
                ]
                model.add(direct + kit == self.stays[task])
                model.add(kit <= self.kitted[item])
                model.add(direct <= 1 - self.kitted[item])
                model.add(kit <= rack)

        def held(amounts: Array) -> Sum:
            return Sum.weighted_sum([*here.values()], [int(amounts[key]) for key in here])

        for each in problem.resources:
            # Light tasks that arrive can make up for a load that is too high.
            rate = problem.recovery([DIRECT, KIT]) * (each.name == "load")
            room = (each.per_worker + rate * problem.cycle) * crew + max(each.fixed)
            model.add(held(each.amounts + rate * problem.time) + each.rack * rack <= room)
        kit_time = problem.time[:, [SUPERMARKET] * 2] * [0, 1]
        model.add(held(kit_time) <= problem.cycle)
        zoned = [task for task in tasks if problem.zone[task]]
        for first, second in ((a, b) for a in zoned for b in zoned):
            if problem.zone[first] < problem.zone[second]:
                model.add_bool_or([~self.stays[first], ~self.stays[second]])
        return crew, rack

    def _precedence(self) -> None:
        home, graph = self.today.station, self.problem.graph
        for task, stays in self.stays.items():
            for earlier in (each for each in graph.predecessors[task] if home[each]):
                if home[earlier] > home[task] or (
                    graph.glued[earlier] and home[earlier] < home[task]
                ):
                    self.model.add_bool_or([~stays, ~self.stays[earlier]])


def fewest_changes(
    problem: Problem,
    workers: int,
    crews: Mapping[int, int],
    budget: Budget,
    effort: float,
    moves: int | None = None,
) -> tuple[float, float]:
    """A bound on the moves, or with at most `moves` on the changed feedings; and the work that it
    took. `crews` are the fewest line workers for each number of operators."""
    if not crews:
        return inf, 0.0
    pooled = _Pooled(problem, workers, crews)
    if moves is not None:
        pooled.model.add(pooled.moves <= moves)
    pooled.model.minimize(pooled.moves if moves is None else pooled.feedings)
    solver, status, work = run_plainly(pooled.model, budget, effort)
    if status == sat.INFEASIBLE:
        return inf, work
    found = status in (sat.OPTIMAL, sat.FEASIBLE)
    return max(0, ceil(solver.best_objective_bound - 1e-6)) * found, work

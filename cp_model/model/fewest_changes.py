"""A lower bound on the changes of a rebalancing, from a model without positions.

Each old station keeps some of its tasks, or closes. The other tasks go to a pool, for which the
line only needs room in total. The spare time of a station that takes none of them is lost. The
supermarket is one pool too.
"""

from collections.abc import Mapping
from itertools import combinations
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
        model, homes = self.model, self.today.station
        self.kitted = [model.new_int_var(int(not d), int(k), "") for d, k in problem.feedable]
        self.stays = {task: model.new_bool_var("") for task in np.flatnonzero(homes).tolist()}
        self.moves = len(self.stays) - Sum.sum([*self.stays.values()])
        known = homes[problem.owner] > 0
        was = self.today.kitted & known
        self.feedings = self._if_kitted(known - 2 * was) + int(was.sum())

        numbers = np.unique(homes[homes > 0])
        old = [_Station(self, np.flatnonzero(homes == k).tolist()) for k in numbers]
        operators = model.new_int_var(min(crews), max(crews), "")
        line = Sum.sum([each.crew for each in old]) + model.new_int_var(0, workers, "")
        model.add(line + operators <= workers)
        model.add(line >= min(crews.values()))
        model.add(Sum.sum([each.rack for each in old]) <= problem.max_racks)
        new_tasks = problem.size - len(self.stays)
        model.add(Sum.sum([each.takes for each in old]) <= self.moves + new_tasks)
        lost = Sum.sum([each.lost for each in old])
        self._room_in_total(problem.time, problem.cycle, line, operators, lost)
        if problem.load_limit * workers < 2**61:
            self._room_in_total(problem.load, problem.load_limit, line, operators, 0)
        model.add(self._if_kitted(problem.area[:, SUPERMARKET]) <= problem.supermarket_area)
        self._precedence()
        for task in np.flatnonzero(self.today.fixed).tolist():
            model.add(self.stays[task] == 1)

    def _if_kitted(self, amounts: Array) -> Sum:
        return Sum.weighted_sum(self.kitted, amounts.tolist())

    def _room_in_total(
        self, amounts: Array, limit: int, line: Sum, operators: Sum, lost: Sum | int
    ) -> None:
        extra = self._if_kitted(amounts[:, KIT] - amounts[:, DIRECT])
        self.model.add(int(amounts[:, DIRECT].sum()) + extra + lost <= limit * line)
        self.model.add(self._if_kitted(amounts[:, SUPERMARKET]) <= limit * operators)

    def _precedence(self) -> None:
        home, graph = self.today.station, self.problem.graph
        for task, stays in self.stays.items():
            for earlier in (each for each in graph.predecessors[task] if home[each]):
                apart = graph.glued[earlier] and home[earlier] != home[task]
                if apart or home[earlier] > home[task]:
                    self.model.add_bool_or([~stays, ~self.stays[earlier]])


class _Station:
    """An old station, which `takes` tasks from the pool or has `lost` its spare time."""

    def __init__(self, pooled: _Pooled, tasks: list[int]) -> None:
        self.problem, self.model, self.tasks = pooled.problem, pooled.model, tasks
        problem, model = self.problem, self.model
        self.stays = [pooled.stays[task] for task in tasks]
        self.crew = model.new_int_var(0, problem.parallel, "")
        self.rack, self.takes = model.new_bool_var(""), model.new_bool_var("")
        self.lost = model.new_int_var(0, problem.cycle * problem.parallel, "")
        self.here: dict[tuple[int, int], sat.IntVar] = {}
        for task, stays in zip(tasks, self.stays):
            model.add(self.crew >= stays)
            for item in problem.items_of[task]:
                direct = self.here[item, DIRECT] = model.new_bool_var("")
                kit = self.here[item, KIT] = model.new_bool_var("")
                model.add(direct + kit == stays)
                model.add(kit <= pooled.kitted[item])
                model.add(direct <= 1 - pooled.kitted[item])
                model.add(kit <= self.rack)
        self._capacity()
        self._spare_time()

    def _held(self, amounts: Array) -> Sum:
        return Sum.weighted_sum([*self.here.values()], [int(amounts[key]) for key in self.here])

    def _capacity(self) -> None:
        problem, model = self.problem, self.model
        for each in problem.resources:
            # Light tasks that arrive can make up for a load that is too high.
            rate = problem.recovery([DIRECT, KIT]) * (each.name == "load")
            room = (each.per_worker + rate * problem.cycle) * self.crew + max(each.fixed)
            amounts = each.amounts + rate * problem.time if rate else each.amounts
            model.add(self._held(amounts) + each.rack * self.rack <= room)
        kit = [(each, item) for (item, way), each in self.here.items() if way == KIT]
        model.add(sum(int(problem.time[i, SUPERMARKET]) * x for x, i in kit) <= problem.cycle)
        zoned = [(problem.zone[t], x) for t, x in zip(self.tasks, self.stays) if problem.zone[t]]
        for (zone, stays), (other_zone, other) in combinations(zoned, 2):
            if zone != other_zone:
                model.add_bool_or([~stays, ~other])

    def _spare_time(self) -> None:
        problem, model = self.problem, self.model
        spare = problem.cycle * self.crew - self._held(problem.time)
        model.add(self.lost >= spare).only_enforce_if(~self.takes)
        # The same for the linear relaxation, from the most work that the station can keep
        most = int(problem.time[[item for item, _ in self.here][::2], :2].max(axis=1).sum())
        if problem.has_crews:
            untouched = 1 - self.takes - (len(self.stays) - Sum.sum(self.stays))
            model.add(self.lost >= (-most % problem.cycle) * untouched * (not problem.has_choices))
        else:
            model.add(self.lost >= max(0, problem.cycle - most) * (self.crew - self.takes))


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
    if status == sat.MODEL_INVALID:  # its sums are too large
        return 0, work
    return max(0, ceil(solver.best_objective_bound - 1e-6)), work

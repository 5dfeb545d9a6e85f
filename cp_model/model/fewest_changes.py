"""A lower bound on the changes of a rebalancing, from a model without a line order.

Each old station keeps some of its tasks, or closes. The other tasks go to a pool, for which the
line only needs room in total. The spare time of a station that takes none of them is lost. The
supermarket is one pool too.
"""

from collections.abc import Mapping
from math import ceil, inf

import numpy as np
from ortools.sat.python import cp_model as sat

from cp_model.model.changes import today_of
from cp_model.model.solver import run_plainly
from cp_model.problem.budget import Budget
from cp_model.problem.problem import DIRECT, KIT, Array, Problem
from scenarios.line.limits import LINE, OPERATOR, STATION

Sum = sat.LinearExpr


class _Pooled:
    def __init__(self, problem: Problem, workers: int, splits: Mapping[int, int]) -> None:
        self.problem, self.today, self.model = problem, today_of(problem), sat.CpModel()
        model, station_of = self.model, self.today.station
        self.kitted = [model.new_int_var(int(not d), int(k), "") for d, k in problem.feedable]
        self.stays = {task: model.new_bool_var("") for task in np.flatnonzero(station_of).tolist()}
        self.moves = len(self.stays) - Sum.sum([*self.stays.values()])
        known = station_of[problem.owner] > 0
        was = self.today.kitted & known
        self.feedings = self._if_kitted(known - 2 * was) + int(was.sum())

        numbers = np.unique(station_of[station_of > 0])
        old = [_Station(self, np.flatnonzero(station_of == k).tolist()) for k in numbers]
        operators = model.new_int_var(min(splits), max(splits), "")
        line = Sum.sum([each.workers for each in old]) + model.new_int_var(0, workers, "")
        model.add(line + operators <= workers)
        model.add(line >= min(splits.values()))
        new_tasks = problem.size - len(self.stays)
        model.add(Sum.sum([each.takes for each in old]) <= self.moves + new_tasks)
        racks = Sum.sum([each.rack for each in old])
        for limit in (each for each in problem.limits if each.most(1) * workers < 2**61):
            members = {STATION: line, OPERATOR: operators, LINE: 1}[limit.scope]
            held = self._in_total(problem.needs(limit)) + limit.rack * racks
            if limit.name == "time":
                held += Sum.sum([each.lost for each in old])
            if limit.per_worker or (limit.scope == LINE and not limit.once):
                model.add(held <= limit.most(1) * members)
        self._precedence()
        for task in np.flatnonzero(self.today.fixed).tolist():
            model.add(self.stays[task] == 1)
        for task, stays in self.stays.items():
            rules = [each for each in (problem.places, problem.sides) if each]
            if not all(each.allows(task, int(station_of[task])) for each in rules):
                model.add(stays == 0)

    def _if_kitted(self, amounts: Array) -> Sum:
        return Sum.weighted_sum(self.kitted, amounts.tolist())

    def _in_total(self, needs: Array) -> Sum:
        return self._if_kitted(needs[:, KIT] - needs[:, DIRECT]) + int(needs[:, DIRECT].sum())

    def _precedence(self) -> None:
        station_of, graph = self.today.station, self.problem.graph
        position_of = self.problem.numbering.position_of
        for task, stays in self.stays.items():
            for earlier in (each for each in graph.predecessors[task] if station_of[each]):
                apart = graph.with_next[earlier] and station_of[earlier] != station_of[task]
                if apart or position_of(station_of[earlier]) > position_of(station_of[task]):
                    self.model.add_bool_or([~stays, ~self.stays[earlier]])


class _Station:
    """An old station, which `takes` tasks from the pool or has `lost` its spare time."""

    def __init__(self, pooled: _Pooled, tasks: list[int]) -> None:
        self.problem, self.model, self.tasks = pooled.problem, pooled.model, tasks
        problem, model = self.problem, self.model
        self.place = int(pooled.today.station[tasks[0]])
        self.stays = [pooled.stays[task] for task in tasks]
        self.workers = model.new_int_var(0, problem.parallel, "")
        self.rack, self.takes = model.new_bool_var(""), model.new_bool_var("")
        self.lost = model.new_int_var(0, problem.cycle * problem.parallel, "")
        self.here: dict[tuple[int, int], sat.IntVar] = {}
        for task, stays in zip(tasks, self.stays):
            model.add(self.workers >= stays)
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
        for limit in (each for each in problem.binding if each.scope != LINE):
            workers = self.workers if limit.scope == STATION else 1
            # Light tasks that arrive can make up for a load that is too high.
            rate, time = problem.recovery(limit), problem.needs(limit._replace(quantity="time"))
            floors = problem.places.floors if problem.places and limit.name == "floor" else ()
            fixed = floors[self.place] if floors else max(limit.fixed)
            room = (limit.per_worker + rate * problem.cycle) * workers + fixed
            held = self._held(problem.needs(limit) + rate * time)
            model.add(held + limit.rack * self.rack <= room)
        for kind_of, most in zip(problem.kinds.T, problem.most_kinds.tolist()):
            kinds = sorted(set(kind_of[self.tasks].tolist()) - {0})
            present = {kind: model.new_bool_var("") for kind in kinds}
            for task, stays in zip(self.tasks, self.stays):
                if kind_of[task]:
                    model.add_implication(stays, present[kind_of[task]])
            model.add(Sum.sum([*present.values()]) <= most)

    def _spare_time(self) -> None:
        problem, model = self.problem, self.model
        spare = problem.cycle * self.workers - self._held(problem.time)
        model.add(self.lost >= spare).only_enforce_if(~self.takes)
        # The same for the linear relaxation, from the most work that the station can keep
        most = int(problem.time[[item for item, _ in self.here][::2], :2].max(axis=1).sum())
        if problem.has_parallel:
            untouched = 1 - self.takes - (len(self.stays) - Sum.sum(self.stays))
            if not problem.has_choices:
                model.add(self.lost >= (-most % problem.cycle) * untouched)
        else:
            model.add(self.lost >= max(0, problem.cycle - most) * (self.workers - self.takes))


def fewest_changes(
    problem: Problem,
    workers: int,
    splits: Mapping[int, int],
    budget: Budget,
    effort: float,
    moves: int | None = None,
) -> tuple[float, float]:
    """A bound on the moves, or with at most `moves` on the changed feedings; and the work that it
    took. `splits` are the fewest line workers for each number of operators."""
    if not splits:
        return inf, 0.0
    pooled = _Pooled(problem, workers, splits)
    if moves is not None:
        pooled.model.add(pooled.moves <= moves)
    pooled.model.minimize(pooled.moves if moves is None else pooled.feedings)
    solver, status, work = run_plainly(pooled.model, budget, effort)
    if status == sat.INFEASIBLE:
        return inf, work
    if status == sat.MODEL_INVALID:  # its sums are too large
        return 0, work
    return max(0, ceil(solver.best_objective_bound - 1e-6)), work

"""The options of each task: the choices of its kitted parts that are worth trying.

Which parts of a station to kit is a knapsack: win the time and the floor that are missing, for the
least work in the supermarket. Dantzig's greedy solution kits them in the order of gain over cost,
and stops somewhere. So a task with many parts offers the steps along that order rather than all
subsets, and the beam picks one step per task as it fills the station.
"""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import product

import numpy as np
from ortools.sat.python import cp_model as sat

from cp_model.problem.alone import room_alone
from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET, Array, Problem

_ALL_SUBSETS = 2  # free parts, up to which every subset is an option
_MOST_OPTIONS = 12
_FLOOR_SHARES = (0.3, 0.0, 1.0)  # of the gain; the rest is time


class Feedings:
    """Each option belongs to a `task`, and kits some of its items. Options are sorted by task.

    `unfit` are the tasks that are proven to fit no station, however their parts are fed.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.unfit: list[int] = []
        options = [
            (t, kit) for t, items in enumerate(problem.items_of) for kit in self._options(t, items)
        ]
        self.task = np.array([task for task, _ in options], np.int64)
        self.kits = [kit for _, kit in options]
        self._option = np.repeat(np.arange(len(options)), [len(kit) for kit in self.kits])
        self._item = np.array([item for kit in self.kits for item in kit], np.int64)

    def in_kit(self, per_item: Array) -> Array:
        """Per option, the sum over its kitted items."""
        sums = np.zeros(len(self.task), per_item.dtype)
        np.add.at(sums, self._option, per_item[self._item])
        return sums

    def at_station(self, amounts: Array) -> Array:
        direct = self.problem.per_task(amounts[:, DIRECT])[self.task]
        return direct + self.in_kit(amounts[:, KIT] - amounts[:, DIRECT])

    @property
    def is_complete(self) -> bool:
        """Whether each task has an option."""
        return len(set(self.task.tolist())) == self.problem.size

    @cached_property
    def has_kit(self) -> Array:
        return self.in_kit(np.ones(self.problem.items, np.int64)) > 0

    def _options(self, task: int, items: list[int]) -> list[list[int]]:
        feedable = self.problem.feedable
        if len(items) == 1:
            return [kit for kit, possible in zip(([], items), feedable[task]) if possible]
        own = np.array(items)
        free = feedable[own].all(axis=1)
        kits = np.unique(np.array([*self._candidates(own, free)]), axis=0)
        kits = kits[self._fit(task, own, kits)]
        if not len(kits):
            kits = self._any_that_fits(task, own)
        if len(kits) > _MOST_OPTIONS:
            kits = self._thinned(own, kits)
        if today := self.problem.today:
            same = np.where(free, today.kitted[own], self.problem.kit_only[own])[None]
            kits = np.unique(np.vstack([kits, same[self._fit(task, own, same)]]), axis=0)
        return [own[kit].tolist() for kit in kits]

    def _candidates(self, items: Array, free: Array) -> Iterator[Array]:
        problem = self.problem
        forced, choices = problem.kit_only[items], np.flatnonzero(free)
        if len(choices) <= _ALL_SUBSETS:
            for chosen in product([False, True], repeat=len(choices)):
                kit = forced.copy()
                kit[choices] = chosen
                yield kit
            return
        time, floor = problem.time[items] / problem.cycle, problem.floor_shares[items, DIRECT]
        if not problem.binds(problem.limit("floor")):
            floor = np.zeros(len(items))
        for share in _FLOOR_SHARES:
            gain = (1 - share) * (time[:, DIRECT] - time[:, KIT]) + share * floor
            rank = np.argsort(np.argsort(-gain[choices] / (time[choices, SUPERMARKET] + 1e-9)))
            for step in range(len(choices) + 1):
                kit = forced.copy()
                kit[choices] = rank < step
                yield kit

    @cached_property
    def _limits(self) -> list[tuple[Array, int, Array]]:
        """Needs, rack and each task's room. Other tasks can make up for an ergonomic load."""
        problem = self.problem
        limits = (each for each in problem.binding if each.quantity != "load" and not each.once)
        return [(problem.needs(each), each.rack, room_alone(problem, each)) for each in limits]

    def _rows(self, task: int, items: Array) -> Iterator[tuple[Array, int, int]]:
        """Each limit on a task alone: what kitting each item adds, what a rack adds, the room."""
        for needs, rack, room in self._limits:
            direct, kit = needs[items].T
            yield kit - direct, rack, int(room[task] - direct.sum())

    def _fit(self, task: int, items: Array, kits: Array) -> Array:
        rows, racked = self._rows(task, items), kits.any(axis=1)
        return np.all([kits @ added + rack * racked <= room for added, rack, room in rows], axis=0)

    def _thinned(self, items: Array, kits: Array) -> Array:
        """Evenly spread over the supermarket's work, among those that no other beats."""
        time, area = self.problem.time[items], self.problem.amounts["floor"][items]
        added = [time[:, SUPERMARKET], time[:, KIT] - time[:, DIRECT], -area[:, DIRECT]]
        needs = kits @ np.column_stack(added)
        no_worse = (needs[:, None] <= needs[None]).all(axis=2)
        kept = np.flatnonzero(~(no_worse & ~no_worse.T).any(axis=0))
        kept = kept[np.argsort(needs[kept, 0], kind="stable")]
        return kits[
            kept[np.unique(np.linspace(0, len(kept) - 1, _MOST_OPTIONS).round().astype(int))]
        ]

    def _any_that_fits(self, task: int, items: Array) -> Array:
        """The knapsack itself, for a task that no greedy step lets fit."""
        model = sat.CpModel()
        bounds = zip(~self.problem.feedable[items, DIRECT], self.problem.feedable[items, KIT])
        kitted = [model.new_int_var(int(low), int(high), "") for low, high in bounds]
        racked = model.new_bool_var("")
        model.add_max_equality(racked, kitted)
        for added, rack, room in self._rows(task, items):
            model.add(sat.LinearExpr.weighted_sum(kitted, added.tolist()) + rack * racked <= room)
        solver = sat.CpSolver()
        solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, 0.5
        solver.parameters.cp_model_presolve = solver.parameters.catch_sigint_signal = False
        status = solver.solve(model)
        if status in (sat.OPTIMAL, sat.FEASIBLE):
            return np.array([[bool(solver.value(each)) for each in kitted]])
        if status == sat.INFEASIBLE:
            self.unfit.append(task)
        return np.zeros((0, len(items)), bool)


@lru_cache(maxsize=1)
def feedings_of(problem: Problem) -> Feedings:
    """Cached, because the look for simple causes and the search both need them."""
    return Feedings(problem)

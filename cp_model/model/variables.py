"""The decisions of the CP-SAT model, and the sums that rules and objectives are made of."""

from collections import defaultdict
from functools import cached_property

import numpy as np
from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar, IntVar, LinearExpr

from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET, Array, Problem
from cp_model.problem.reach import reach

AMOUNTS = ("time", "load", "energy")  # the columns of a window's outside work


class NoRoomError(Exception):
    """Some task has no station, which proves that this many stations are too few."""


class Variables:
    """A task is an optional interval of length 1 per feeding, on the axis of stations.

    A station's kit is an optional interval on the axis of operators. `placed` repeats the
    intervals as Booleans, from which the solver's linear relaxation gets its bounds.
    """

    def __init__(self, problem: Problem, last_station: int, most_operators: int) -> None:
        self.problem, self.model = problem, CpModel()
        self.stations = range(problem.window.first, last_station + 1)
        self.operators = range(most_operators if problem.has_kits else len(problem.window.outside))
        self.station: list[IntVar] = []
        self.kitted: list[IntVar] = []
        self.intervals: dict[tuple[int, int], IntervalVar] = {}
        self.placed: dict[int, dict[tuple[int, int], IntVar]] = defaultdict(dict)
        if not problem.feedable.any(axis=1).all():
            raise NoRoomError
        earliest, latest = reach(problem, last_station)
        for task in range(problem.size):
            self._add_task(task, range(earliest[task], latest[task] + 1))
        self.staffed = {k: self.model.new_bool_var("") for k in self.stations}
        self.has_rack = {k: self.model.new_bool_var("") for k in self.stations if self.kit_parts(k)}
        self.operator_count = self.model.new_int_var(0, len(self.operators), "")
        last_operator = max(0, len(self.operators) - 1)
        self.operator = {k: self.model.new_int_var(0, last_operator, "") for k in self.has_rack}
        self.kits = {
            k: self.model.new_optional_fixed_size_interval_var(self.operator[k], 1, rack, "")
            for k, rack in self.has_rack.items()
        }
        self._sums: dict[str, list[LinearExpr]] = {}

    def _add_task(self, task: int, reachable: range) -> None:
        model, pins = self.model, self.problem.pins[task]
        stations = [k for k in reachable if not pins or k in pins]
        feedings = np.flatnonzero(self.problem.feedable[task]).tolist()
        if not stations:
            raise NoRoomError
        station = model.new_int_var_from_domain(Domain.from_values(stations), "")
        kitted = model.new_bool_var("")
        for feeding in feedings:
            present = kitted if feeding == KIT else ~kitted
            self.intervals[task, feeding] = model.new_optional_fixed_size_interval_var(
                station, 1, present, ""
            )
        places = {(k, feeding): model.new_bool_var("") for k in stations for feeding in feedings}
        model.add_exactly_one(places.values())
        model.add(kitted == LinearExpr.sum([x for (_, way), x in places.items() if way == KIT]))
        model.add(station == LinearExpr.weighted_sum([*places.values()], [k for k, _ in places]))
        for (k, feeding), place in places.items():
            self.placed[k][task, feeding] = place
        self.station.append(station)
        self.kitted.append(kitted)

    def kit_parts(self, station: int) -> dict[int, IntVar]:
        return {task: x for (task, way), x in self.placed[station].items() if way == KIT}

    def at_station(self, station: int, amounts: Array) -> LinearExpr:
        placed = self.placed[station]
        return LinearExpr.weighted_sum([*placed.values()], [int(amounts[key]) for key in placed])

    def in_kit(self, station: int, amounts: Array) -> LinearExpr:
        parts = self.kit_parts(station)
        weights = [int(amounts[task, SUPERMARKET]) for task in parts]
        return LinearExpr.weighted_sum([*parts.values()], weights)

    def on_line(self, amounts: Array) -> LinearExpr:
        """The sum over all stations."""
        extra = (amounts[:, KIT] - amounts[:, DIRECT]).tolist()
        return LinearExpr.weighted_sum(self.kitted, extra) + int(amounts[:, DIRECT].sum())

    def in_supermarket(self, amounts: Array) -> LinearExpr:
        """The sum over all kits."""
        return LinearExpr.weighted_sum(self.kitted, amounts[:, SUPERMARKET].tolist())

    @cached_property
    def station_count(self) -> LinearExpr:
        return LinearExpr.sum([*self.staffed.values()])

    @cached_property
    def serves(self) -> dict[tuple[int, int], IntVar]:
        """Whether an operator makes a station's kit. Only built where a rule needs it."""
        serves = {(r, k): self.model.new_bool_var("") for r in self.operators for k in self.kits}
        for k, rack in self.has_rack.items():
            self.model.add(LinearExpr.sum([serves[r, k] for r in self.operators]) == rack)
            for r in self.operators:
                self.model.add(self.operator[k] == r).only_enforce_if(serves[r, k])
        return serves

    def by_operator(self, name: str) -> list[LinearExpr]:
        """Each operator's time or energy, with that from outside a window."""
        if name not in self._sums:
            amounts = getattr(self.problem, name)
            most = int(amounts[:, SUPERMARKET].sum())
            most = min(most, self.problem.cycle) if name == "time" else most
            shares = {key: self.model.new_int_var(0, most, "") for key in self.serves}
            for key, share in shares.items():
                self.model.add(share == 0).only_enforce_if(~self.serves[key])
            for k in self.kits:
                whole_kit = LinearExpr.sum([shares[r, k] for r in self.operators])
                self.model.add(whole_kit == self.in_kit(k, amounts))
            outside = self.problem.window.outside[:, AMOUNTS.index(name)].tolist()
            self._sums[name] = [
                LinearExpr.sum([shares[r, k] for k in self.kits]) + sum(outside[r : r + 1])
                for r in self.operators
            ]
        return self._sums[name]

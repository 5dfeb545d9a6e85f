"""The decisions of the CP-SAT model, and the sums that rules and objectives are made of."""

from collections import defaultdict
from functools import cached_property

import numpy as np
from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar, IntVar, LinearExpr

from cp_model.model.time_axes import time_axes
from cp_model.problem.problem import DIRECT, KIT, SUPERMARKET, Array, Problem
from cp_model.problem.reach import reach


class NoRoomError(Exception):
    """Some task has no station, which proves that this many stations are too few."""


class Variables:
    """An item is an optional interval of length 1 per feeding, on the axis of stations.

    A station's kit is an optional interval on the axis of operators. `placed` repeats the
    intervals as Booleans, from which the solver's linear relaxation gets its bounds.
    """

    def __init__(self, problem: Problem, last_station: int, most_operators: int) -> None:
        self.problem, self.model = problem, CpModel()
        self.stations = range(problem.window.first, last_station + 1)
        self.operators = range(most_operators if problem.has_kits else problem.window.operators)
        self.station: list[IntVar] = []  # per task
        self.kitted: list[IntVar] = []  # per item
        self.intervals: dict[tuple[int, int], IntervalVar] = {}
        self.placed: dict[int, dict[tuple[int, int], IntVar]] = defaultdict(dict)
        if not problem.feedable.any(axis=1).all():
            raise NoRoomError
        self._add_items(last_station)
        self.staffed = {k: self.model.new_bool_var("") for k in self.stations}
        self.workers = self.staffed
        if problem.parallel > 1:
            self.workers = {
                k: self.model.new_int_var(0, problem.parallel, "") for k in self.staffed
            }
        self.has_rack = {k: self.model.new_bool_var("") for k in self.stations if self.kit_parts(k)}
        self.operator_count = self.model.new_int_var(0, len(self.operators), "")
        last_operator = max(0, len(self.operators) - 1)
        self.operator = {k: self.model.new_int_var(0, last_operator, "") for k in self.has_rack}
        self.kits = {
            k: self.model.new_optional_fixed_size_interval_var(self.operator[k], 1, rack, "")
            for k, rack in self.has_rack.items()
        }
        position_of = problem.numbering.position_of
        self.positions = range(position_of(problem.window.first), position_of(last_station) + 1)
        self.time_axes = time_axes(self.model, problem, self.kitted)
        self._sums: dict[str, list[LinearExpr]] = {}

    def _add_items(self, last_station: int) -> None:
        problem = self.problem
        self.reachable = [
            [k for k in (sorted(pins) or range(first, last + 1)) if first <= k <= last]
            for pins, first, last in zip(problem.pins, *reach(problem, last_station))
        ]
        if sides := problem.sides:
            each = enumerate(self.reachable)
            self.reachable = [[k for k in own if sides.allows(task, k)] for task, own in each]
        if not all(self.reachable):
            raise NoRoomError
        for item, task in enumerate(problem.owner.tolist()):
            if item == task:
                domain = Domain.from_values(self.reachable[task])
                self.station.append(self.model.new_int_var_from_domain(domain, ""))
            self._add_item(item, task)

    def _add_item(self, item: int, task: int) -> None:
        model, station, stations = self.model, self.station[task], self.reachable[task]
        feedings = np.flatnonzero(self.problem.feedable[item]).tolist()
        kitted = model.new_bool_var("")
        for feeding in feedings:
            present = kitted if feeding == KIT else ~kitted
            self.intervals[item, feeding] = model.new_optional_fixed_size_interval_var(
                station, 1, present, ""
            )
        places = {(k, feeding): model.new_bool_var("") for k in stations for feeding in feedings}
        model.add_exactly_one(places.values())
        model.add(
            kitted == LinearExpr.sum([x for (_, feeding), x in places.items() if feeding == KIT])
        )
        for (k, feeding), place in places.items():
            self.placed[k][item, feeding] = place
        if item == task:
            model.add(
                station == LinearExpr.weighted_sum([*places.values()], [k for k, _ in places])
            )
        else:
            for k in stations:
                model.add(self.is_at(item, k) == self.is_at(task, k))
        self.kitted.append(kitted)

    def is_at(self, item: int, station: int) -> LinearExpr:
        placed = self.placed[station]
        return LinearExpr.sum(
            [placed[item, feeding] for feeding in (DIRECT, KIT) if (item, feeding) in placed]
        )

    def tasks_at(self, station: int) -> list[tuple[int, IntVar]]:
        """A task is there if one of its Booleans is true."""
        size = self.problem.size
        return [(item, x) for (item, _), x in self.placed[station].items() if item < size]

    def kit_parts(self, station: int) -> dict[int, IntVar]:
        return {item: x for (item, feeding), x in self.placed[station].items() if feeding == KIT}

    def at_station(self, station: int, amounts: Array) -> LinearExpr:
        placed = self.placed[station]
        return LinearExpr.weighted_sum([*placed.values()], [int(amounts[key]) for key in placed])

    def in_kit(self, station: int, amounts: Array) -> LinearExpr:
        parts = self.kit_parts(station)
        weights = [int(amounts[item, SUPERMARKET]) for item in parts]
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
    def is_here(self) -> dict[tuple[int, int], IntVar]:
        """Whether a task is at a station, however it is fed."""
        is_here = {}
        for task, stations in enumerate(self.reachable):
            for k in stations:
                is_here[task, k] = self.model.new_bool_var("")
                self.model.add(is_here[task, k] == self.is_at(task, k))
        return is_here

    @cached_property
    def position(self) -> list[IntVar]:
        """Per task. Without sides, it is the station."""
        if not self.problem.sides:
            return self.station
        found = []
        for task, stations in enumerate(self.reachable):
            own = [self.problem.numbering.position_of(k) for k in stations]
            found.append(self.model.new_int_var(own[0], own[-1], ""))
            places = [self.is_here[task, k] for k in stations]
            self.model.add(found[-1] == LinearExpr.weighted_sum(places, own))
        return found

    def stations_at(self, position: int) -> list[int]:
        return [k for k in self.problem.numbering.stations_at(position) if k in self.stations]

    @cached_property
    def is_used(self) -> dict[int, IntVar]:
        """Whether anybody works at a position."""
        if not self.problem.sides:
            return self.staffed
        is_used = {position: self.model.new_bool_var("") for position in self.positions}
        for position, used in is_used.items():
            self.model.add_max_equality(used, [self.staffed[k] for k in self.stations_at(position)])
        return is_used

    @cached_property
    def position_count(self) -> LinearExpr:
        return LinearExpr.sum([*self.is_used.values()])

    @cached_property
    def line_workers(self) -> LinearExpr:
        return LinearExpr.sum([*self.workers.values()])

    @cached_property
    def rack_count(self) -> LinearExpr:
        return LinearExpr.sum([*self.has_rack.values()])

    @cached_property
    def has_stop(self) -> dict[int, IntVar]:
        """Whether the train stops at a station, for a rack or a box."""
        if not (stops := self.problem.stops):
            return self.has_rack
        needs, has = self.problem.needs(stops), {}
        for k in self.stations:
            if reasons := [x for key, x in self.placed[k].items() if needs[key]]:
                has[k] = self.model.new_bool_var("")
                self.model.add_max_equality(has[k], reasons)
        return has

    @property
    def stop_count(self) -> LinearExpr:
        return LinearExpr.sum([*self.has_stop.values()])

    @cached_property
    def has_workers(self) -> dict[tuple[int, int], IntVar]:
        """Whether a station has exactly this many workers, from one up."""
        if self.problem.parallel == 1:
            return {(k, 1): staffed for k, staffed in self.staffed.items()}
        counts = range(1, self.problem.parallel + 1)
        has = {
            (k, workers): self.model.new_bool_var("") for k in self.stations for workers in counts
        }
        for k in self.stations:
            self.model.add(sum(has[k, workers] for workers in counts) == self.staffed[k])
            self.model.add(sum(workers * has[k, workers] for workers in counts) == self.workers[k])
        return has

    @cached_property
    def stands(self) -> dict[tuple[int, int], IntVar]:
        """Whether a person of a named crew is at a station."""
        people = range(self.problem.crew.size if self.problem.crew else 0)
        return {(p, k): self.model.new_bool_var("") for p in people for k in self.stations}

    @cached_property
    def serves(self) -> dict[tuple[int, int], IntVar]:
        """Whether an operator makes a station's kit. Only built where a rule needs it."""
        serves = {(r, k): self.model.new_bool_var("") for r in self.operators for k in self.kits}
        for k, rack in self.has_rack.items():
            self.model.add(LinearExpr.sum([serves[r, k] for r in self.operators]) == rack)
            for r in self.operators:
                self.model.add(self.operator[k] == r).only_enforce_if(serves[r, k])
        return serves

    @cached_property
    def old_positions(self) -> tuple[dict[int, IntVar], dict[int, IntVar]]:
        """The new number of each of today's positions, and whether it is kept."""
        today, model = self.problem.today, self.model
        assert today
        old = range(1, today.places.total + 1) if today.places else set(today.station.tolist())
        number, kept, before = {}, {}, LinearExpr.sum([])
        for k in sorted({self.problem.numbering.position_of(own) for own in old if own}):
            number[k] = model.new_int_var(0, self.positions.stop, "")
            kept[k] = model.new_bool_var("")
            model.add(number[k] > before).only_enforce_if(kept[k])  # they keep their order
            model.add(number[k] == before).only_enforce_if(~kept[k])
            before = number[k]
        return number, kept

    @cached_property
    def is_place(self) -> dict[int, dict[int, IntVar]]:
        """Per station, whether it is each of the places. One that is none of them is inserted."""
        places, model = self.problem.places, self.model
        assert places
        number, kept = self.old_positions
        is_place: dict[int, dict[int, IntVar]] = {k: {} for k in self.stations}
        stations_at = self.problem.numbering.stations_at
        for old in number:
            is_open = any(map(places.is_open, stations_at(old)))
            reached = [new for new in self.positions if places.may_insert or new <= old]
            own = {new: model.new_bool_var("") for new in reached if is_open}
            model.add(LinearExpr.sum([*own.values()]) == kept[old])
            for new, is_here in own.items():
                model.add(number[old] == new).only_enforce_if(is_here)
                for place, k in zip(stations_at(old), self.stations_at(new)):
                    is_place[k][place] = is_here
        return is_place

    @cached_property
    def stays(self) -> dict[int, LinearExpr]:
        """Whether each of today's tasks is at its old station, wherever that now lies."""
        today, model = self.problem.today, self.model
        assert today
        old = {task: k for task, k in enumerate(today.station.tolist()) if k}
        if today.in_place:
            return {task: self.is_at(task, k) for task, k in old.items()}
        number, kept = self.old_positions
        stays = {task: model.new_bool_var("") for task in old}
        numbering = self.problem.numbering
        for task, k in old.items():
            position = numbering.position_of(k)
            shifted = k + (number[position] - position) * numbering.per_position
            model.add(self.station[task] == shifted).only_enforce_if(stays[task])
            model.add_implication(stays[task], kept[position])
        model.add(LinearExpr.sum([*kept.values()]) <= self.position_count)
        return {**stays}

    @property
    def moves(self) -> LinearExpr:
        return len(self.stays) - LinearExpr.sum([*self.stays.values()])

    def by_operator(self, name: str) -> list[LinearExpr]:
        """Each operator's time or energy, with that from outside a window."""
        if name not in self._sums:
            amounts = self.problem.amounts[name]
            most = int(amounts[:, SUPERMARKET].sum())
            most = min(most, self.problem.cycle) if name == "time" else most
            shares = {key: self.model.new_int_var(0, most, "") for key in self.serves}
            for key, share in shares.items():
                self.model.add(share == 0).only_enforce_if(~self.serves[key])
            for k in self.kits:
                whole_kit = LinearExpr.sum([shares[r, k] for r in self.operators])
                self.model.add(whole_kit == self.in_kit(k, amounts))
            outside = self.problem.outside(name)
            self._sums[name] = [
                LinearExpr.sum([shares[r, k] for k in self.kits]) + sum(outside[r : r + 1])
                for r in self.operators
            ]
        return self._sums[name]

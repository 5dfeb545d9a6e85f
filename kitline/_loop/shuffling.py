"""Simulated annealing for a line with sides: of stations, sides and the order of work together.

It keeps the crew, the staffed stations and the feeding. It knows the commonest rules itself. If the
checker refuses a round's plan for another one, the tasks concerned are not moved again.
"""

from collections.abc import Iterator
from math import log
from random import Random

import numpy as np

from cp_model.problem.budget import Budget
from kitline._loop.changes import changed, open_to, reordering
from kitline._loop.delay import AREA, KITTED, LOAD, Delay
from kitline._loop.positions import SidedSums
from scenarios.plan.checker import check
from scenarios.plan.plans import LinePlan

_FIRST_MOVES = 60  # per task, in the first round; they double
_STALLED_ROUNDS, _A_GAIN = 3, 0.995  # times the delay
_LONG_ROUND = 15  # moves per task squared; a shorter round does not count as stalled
_NO_DELAY = 1e-6  # cycles
_HOT, _COLD = 0.3, 0.005  # temperatures, as shares of a position's mean delay
_FULL_HEAT = 300  # moves per task; a shorter round starts colder
_BATCH, _REACH = 100, 3  # moves at one temperature; positions
_REORDERS, _SWAPS = 0.2, 0.6  # shares of all moves, and of the others
_SECONDS_PER_MOVE, _SECONDS_PER_TASK, _PER_CHECKED_TASK = 6e-6, 4e-6, 1e-4


def shuffled(delay: Delay, plan: LinePlan, random: Random, budget: Budget) -> Iterator[LinePlan]:
    """Valid plans with ever less delay, from a valid one."""
    sums, moves, idle = SidedSums(delay, plan), _FIRST_MOVES * len(delay.ids), 0
    pinned = {task.id for task in delay.line.tasks if task.together}
    while budget.left and idle < _STALLED_ROUNDS:
        plan = _Round(sums, pinned, random).cooled(moves, budget)
        budget.charge(_PER_CHECKED_TASK * len(delay.ids))
        if faults := check(delay.line, plan):
            was, now = sums.plan.station_of, plan.station_of
            moved = {task for task in was if was[task] != now[task]}
            at_fault = {number for fault in faults for number in fault.stations}
            pinned |= {task for task in moved if now[task] in at_fault} or moved
            idle += not moved
            continue
        after = SidedSums(delay, plan)
        old, new = sums.total(sums.level), after.total(sums.level)
        if new < old:
            sums = after
            yield plan
        if new < _NO_DELAY:
            return
        is_long = moves >= _LONG_ROUND * len(delay.ids) ** 2
        moves, idle = 2 * moves, idle + 1 if is_long and new >= _A_GAIN * old else 0


class _Round:
    """Planned times may pass the deadline on the way, at a cost. The best plan does not."""

    def __init__(self, sums: SidedSums, pinned: set[str], random: Random) -> None:
        self.sums, self.random, delay = sums, random, sums.delay
        self.station_of, self.orders = sums.station_of.copy(), list(sums.orders)
        self.ratings = list(sums.ratings)
        self.is_open = self._open_stations(pinned)
        # Per task and station: work, load and floor
        work = sums.tasks[:, delay.means] @ delay.shares
        amounts = np.column_stack([work, sums.tasks[:, LOAD], sums.tasks[:, AREA]])
        racks = float(delay.line.rack_area) * (sums.stations[:, KITTED] > 0.5)
        left = np.column_stack([np.ones((len(racks), 2)), sums.floors - racks]) + 1e-9
        np.subtract.at(left, sums.station, amounts)
        self.amounts, self.left = amounts.tolist(), left.tolist()
        self.played = 0  # tasks

    def _open_stations(self, pinned: set[str]) -> list[list[bool]]:
        """A task with kitted parts stays with its operator."""
        sums, operator_of = self.sums, self.sums.plan.operator_of
        operators = np.array([operator_of.get(k + 1, 0) for k in range(len(sums.workers))])
        is_open = open_to(sums) & (np.bincount(sums.station, minlength=len(operators)) > 0)
        kitted = sums.tasks[:, KITTED] > 0.5
        is_open[kitted] &= operators[sums.station[kitted], None] == operators
        is_open[[sums.delay.index[task] for task in pinned]] = False
        return list(is_open.tolist())

    def cooled(self, moves: int, budget: Budget) -> LinePlan:
        least, tasks = sum(own.delay for own in self.ratings), len(self.station_of)
        best = self.station_of.copy(), self.orders.copy()
        typical = least / len(self.orders)
        hot = max(_COLD, _HOT * min(1.0, moves / tasks / _FULL_HEAT))
        done, progress, seconds = 0, 0.0, budget.left
        while progress < 1 and budget.left:
            heat = typical * hot * (_COLD / hot) ** progress
            for _ in range(_BATCH):
                if self._try(-heat * log(1 - self.random.random())):
                    delay, late = map(sum, zip(*self.ratings))
                    if delay < least - 1e-9 and not late:
                        least, best = delay, (self.station_of.copy(), self.orders.copy())
            budget.charge(_BATCH * _SECONDS_PER_MOVE + self.played * _SECONDS_PER_TASK)
            done, self.played = done + _BATCH, 0
            progress = max(done / moves, 1 - budget.left / seconds)
        moved = {t: to for t, to in enumerate(best[0]) if to != self.sums.station_of[t]}
        return changed(self.sums, reordering(self.sums, moved, dict(enumerate(best[1]))))

    def _try(self, threshold: float) -> bool:
        """Draws a move, and makes it unless it costs more than the threshold."""
        move = self._drawn()
        if not move or not (orders := self._orders_after(move)):
            return False
        station_of, was = self.station_of, {task: self.station_of[task] for task in move}
        for task, to in move.items():
            station_of[task] = to
        ratings, spare = {}, threshold + sum(self.ratings[p].cost for p in orders)
        for position, order in orders.items():
            ratings[position] = self.sums.rating(order, station_of)
            self.played += len(order)
            if (spare := spare - ratings[position].cost) < 0:
                for task, back in was.items():
                    station_of[task] = back
                return False
        for position, order in orders.items():
            self.orders[position], self.ratings[position] = order, ratings[position]
        for task, to in move.items():
            for kind, amount in enumerate(self.amounts[task]):
                self.left[was[task]][kind] += amount
                self.left[to][kind] -= amount
        return True

    def _drawn(self) -> dict[int, int] | None:
        """The new station of one or two tasks. A task that keeps its own gets another turn."""
        random, station_of, sides = self.random, self.station_of, self.sums.sides
        task = random.randrange(len(station_of))
        here = station_of[task]
        if random.random() < _REORDERS:
            return {task: here}
        first, last = self._reach(task)
        to = random.randrange(first * sides, (last + 1) * sides)
        if to == here or not self.is_open[task][to]:
            return None
        own, room = self.amounts[task], self.left[to]
        if random.random() > _SWAPS and all(a <= left for a, left in zip(own, room)):
            is_alone = sum(station_of[t] == here for t in self.orders[here // sides]) == 1
            return None if is_alone else {task: to}
        other = random.choice([t for t in self.orders[to // sides] if station_of[t] == to])
        first, last = self._reach(other)
        if not (self.is_open[other][here] and first <= here // sides <= last):
            return None
        if other in self.sums.delay.earlier[task] or other in self.sums.delay.later[task]:
            return None
        rows = zip(own, self.amounts[other], room, self.left[here])
        fits = all(a - b <= there and b - a <= left for a, b, there, left in rows)
        return {task: to, other: here} if fits else None

    def _reach(self, task: int) -> tuple[int, int]:
        """The first and the last position nearby that precedence allows."""
        delay, station_of, sides = self.sums.delay, self.station_of, self.sums.sides
        position = station_of[task] // sides
        first = max([0, position - _REACH, *(station_of[t] // sides for t in delay.earlier[task])])
        later = (station_of[t] // sides for t in delay.later[task])
        return first, min([len(self.orders) - 1, position + _REACH, *later])

    def _orders_after(self, move: dict[int, int]) -> dict[int, list[int]] | None:
        """The positions that get a task come first, since they most often refute the move."""
        sides = self.sums.sides
        stations = *move.values(), *(self.station_of[task] for task in move)
        orders = {
            k // sides: [t for t in self.orders[k // sides] if t not in move] for k in stations
        }
        for task, to in move.items():
            if not (turns := self.sums.turns(orders[to // sides], task)):
                return None
            orders[to // sides].insert(self.random.choice(turns), task)
        return orders

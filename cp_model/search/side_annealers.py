"""Anneals a line with sides: for fewer workers or positions, for repairs, and for prices."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, exp, inf

import numpy as np

from cp_model.annealing.steering import BATCH
from cp_model.beam.operators import with_operators
from cp_model.compiling.cache import Compiled
from cp_model.model.changes import FEEDINGS, MOVES, matched, today_of
from cp_model.model.objectives import POSITIONS
from cp_model.problem.price import Price
from cp_model.problem.solution import Solution
from cp_model.search.state import Search
from cp_model.sides.annealing.cooling import CACHE, Cooling, Goal
from cp_model.sides.annealing.grid import Grid

_FIRST_DRAWS, _MOST_DRAWS, _LONGER = 300.0, 40_000, 1.5  # per task, in a round
_SECONDS_PER_STEP = 0.1
_NEAR = 0.03  # the overload, in workers, of a round that nearly worked
_DOUBT = 0.3  # in workers: how far the relaxation may misjudge a number of operators
_REPAIR = 0.7  # the share of a cooling after which the price fades until every rule holds
_PRESSURE, _MOST_PRESSURE = 0.005, 0.12  # what the typical choice is worth, in workers
_PER_MOVE = 0.04  # the same for a move, at first


class SideAnnealer:
    """Takes a worker from the best plan, or mends a plan that is too long."""

    def __init__(self, search: Search) -> None:
        self.search, self.best, self.problem = search, search.best, search.problem
        self.random = np.random.default_rng([search.budget.seed, next(search.seeds)])
        self.draws = _FIRST_DRAWS

    def grid(self) -> Grid | None:
        """The plan that the next round starts from, with the stations that it may use."""
        if plan := self.best.solution:
            return self.staffed(self.grid_of(plan), plan.workers - 1)
        if not (plan := self.search.too_long):
            return None
        grid: Grid | None = self.grid_of(plan)
        most = self.problem.numbering.position_of(self.problem.last_station or 2**31)
        while grid and grid.positions > most:
            grid = grid.with_a_position_closed(self.random)
        if grid:
            grid = replace(grid, operators=min(grid.operators, self.problem.max_operators))
            grid = replace(grid, is_open=grid.may_open & grid.is_open.any(axis=1, keepdims=True))
        return grid

    def goal(self) -> Goal:
        today = self.problem.today
        return Goal(most_moves=today.max_moves if today else None)

    def heat(self) -> float:
        """A factor on the temperature. A large plan that has melted takes long to set again."""
        return float(min(1.0, 0.5 * (self.draws / _FIRST_DRAWS) ** 0.35))

    def ended(self, cooling: Cooling, was_valid: bool) -> None:
        if not was_valid:
            self.draws = min(self.draws * _LONGER, _MOST_DRAWS)

    def grid_of(self, plan: Solution) -> Grid:
        return Grid.of(
            self.problem, plan, matched(self.problem, plan) if self.problem.today else {}
        )

    def staffed(self, grid: Grid, crew: int, adds_positions: bool = True) -> Grid | None:
        """With about as many operators as it has, or as near to that as the bounds allow."""
        bounds, random = self.search.bounds, self.random
        if not (choices := bounds.operators_near(crew, grid.operators)):
            return None
        operators = min(choices, key=lambda count: bounds.relaxed(count) + _DOUBT * random.normal())
        changed: Grid | None = replace(grid, operators=operators)
        if changed and random.random() < 0.3:  # another choice of sides may be better
            changed = changed.with_stations(min(grid.stations, crew - operators) - 1, random)
        return changed and changed.with_stations(crew - operators, random, adds_positions)

    def steps(self) -> Iterator[float]:
        search = self.search
        while True:
            # Two compilers at once would leave a small machine no core for the search.
            anneal = None if search.kernel.compiling else CACHE.for_search(search.budget)
            if not (anneal and (grid := self.grid()) and grid.stations):
                search.budget.charge(_SECONDS_PER_STEP / 100)
                yield _SECONDS_PER_STEP
                continue
            cooling = Cooling(search.directions[0], grid, self.goal(), self.random, self.heat())
            yield from self._round(cooling, anneal)

    def _round(self, cooling: Cooling, anneal: Compiled) -> Iterator[float]:
        """One cooling, which ends cold even if the time runs out first."""
        budget, crew = self.search.budget.share(0.95), self.best.values[:1]
        draws, seconds = int(self.draws * self.problem.size), budget.left
        batch, progress, lowest = min(BATCH, 1 + draws // 50), 0.0, inf
        work = _SECONDS_PER_STEP / 100
        budget.charge(work)
        while budget.left and self.best.values[:1] == crew:
            budget.charge(spent := cooling.advance(anneal, progress, batch))
            progress, work = max(progress + batch / draws, 1 - budget.left / seconds), work + spent
            if cooling.is_valid and cooling.value < lowest:
                lowest = cooling.value
                self.offer(cooling.solution())
            if lowest == inf and progress > _REPAIR:
                cooling.ends_when_valid = True
                cooling.fading = max(0.0, (1 - progress) / (1 - _REPAIR))
            is_done = cooling.is_valid and cooling.ends_when_valid
            is_near = lowest == inf and cooling.overload < _NEAR
            if is_done or progress >= (2 if is_near else 1):
                break
            if work > _SECONDS_PER_STEP or not self.search.go_on():
                yield work
                work = 0.0
        self.ended(cooling, lowest < inf)
        yield work

    def offer(self, plan: Solution) -> None:
        self.best.offer(plan)
        if self.problem.today and plan.operators:  # as today's operators would share the kits
            self.best.offer(with_operators(self.problem, plan))


class SideRepairer(SideAnnealer):
    """Works on a plan that has the crew which the search accepts, but breaks a tightened limit."""

    def __init__(self, search: Search, start: Solution) -> None:
        super().__init__(search)
        self.start = start

    def grid(self) -> Grid | None:
        grid = self.grid_of(self.start)
        if (
            grid.operators in self.search.bounds.splits(self.best.accepted)
            and self.random.random() < 0.7
        ):
            return (
                grid.with_stations(self.best.accepted - grid.operators, self.random, False) or grid
            )
        return self.staffed(grid, self.best.accepted)


class Shortener(SideAnnealer):
    """Closes a position of the best plan, or takes workers from a shorter plan in `starts`."""

    def __init__(self, search: Search, starts: list[Solution]) -> None:
        super().__init__(search)
        self.starts = starts

    def grid(self) -> Grid | None:
        best = self.best.solution
        assert best
        grid: Grid | None = self.grid_of(best)
        start = self.starts[0] if self.starts else best
        is_shorter = len(start.positions(self.problem)) < len(best.positions(self.problem))
        if is_shorter and self.random.random() < 0.5:
            return self.staffed(self.grid_of(start), start.workers - 1, adds_positions=False)
        grid = grid and grid.with_a_position_closed(self.random)
        if grid and self.random.random() < 0.7:
            return grid.with_stations(best.workers - grid.operators, self.random, False)
        return grid and self.staffed(grid, best.workers, adds_positions=False)

    def offer(self, plan: Solution) -> None:
        if self.best.solution and plan.workers > self.best.solution.workers:
            self.starts[:] = [plan]
        else:
            super().offer(plan)

    def goal(self) -> Goal:
        return _within_earlier_changes(self.search, self.best.objectives.index(POSITIONS))


class PricedSideAnnealer(SideAnnealer):
    """Anneals the best plan with the price of the objective at `level` in its cost.

    Under a high `pressure` the limits give way, and under a low one they act as hard ones.
    """

    def __init__(self, search: Search, level: int, starts: list[Solution]) -> None:
        super().__init__(search)
        self.level, self.starts = level, starts
        self.pressure = _PER_MOVE if self.best.objectives[level] is MOVES else _PRESSURE

    def grid(self) -> Grid | None:
        plan = self.starts.pop() if self.starts else self.best.solution
        assert plan
        grid, crew = self.grid_of(plan), self.best.values[0]
        if (self.problem.has_kits or self.problem.today) and self.random.random() < 0.3:
            return self.staffed(grid, crew, adds_positions=False)
        return grid.with_stations(crew - grid.operators, self.random, adds_positions=False) or grid

    def goal(self) -> Goal:
        goal = _within_earlier_changes(self.search, self.level)
        pressure = self.pressure * exp(0.5 * self.random.normal())
        if self.best.objectives[self.level] is MOVES:
            return goal._replace(per_move=pressure)
        price = price_of(self.search, self.level)
        assert price
        return goal._replace(price=price.times(pressure / price.typical))

    def heat(self) -> float:
        return 1.0

    def ended(self, cooling: Cooling, was_valid: bool) -> None:
        self.draws = min(self.draws * 1.2, _MOST_DRAWS)
        if was_valid and cooling.fading > 0.9:
            self.pressure = min(1.8 * self.pressure, _MOST_PRESSURE)
        elif not was_valid:
            self.pressure = max(self.pressure / 2, _PRESSURE / 10)


class SideRebalancer(PricedSideAnnealer):
    """Anneals today's line, with a price on each move, for the crews that a rebalancing lists."""

    def __init__(self, search: Search) -> None:
        super().__init__(search, 0, [])
        self.pressure = _PER_MOVE

    def grid(self) -> Grid | None:
        grid, today = Grid.of_today(self.problem), today_of(self.problem)
        work = grid.plan.by_kit(self.problem.time).sum() / self.problem.cycle
        grid = replace(grid, operators=max(ceil(work), today.workers - grid.stations, 0))
        if self.best.solution:
            return self.staffed(grid, self._crew(today.workers))
        if (choice := self.random.random()) < 0.5:
            crew = max(self.best.bounds[0], today.workers)
            return self.staffed(grid, crew + int(self.random.exponential(1 + crew / 20)))
        operators = min(2 * grid.operators + 1, self.problem.max_operators)
        return replace(grid.all_open(with_new_positions=choice > 0.7), operators=operators)

    def _crew(self, of_today: int) -> int:
        best, choice = self.best, self.random.random()
        if not best.is_proven(0) and choice < 0.25:
            return best.values[0] - 1
        if choice < 0.7:
            return best.values[0]
        return int(self.random.integers(best.values[0], max(of_today, best.values[0] + 1) + 1))

    def goal(self) -> Goal:
        pressure = self.pressure * exp(0.5 * self.random.normal())
        feedings = _price_of_feedings(self.search).times(pressure / 10)
        return Goal(feedings, pressure, today_of(self.problem).max_moves)


def price_of(search: Search, level: int) -> Price | None:
    """None unless the annealing can lower this objective."""
    objective = search.best.objectives[level]
    if objective is FEEDINGS:
        price = _price_of_feedings(search)
    elif objective.price:
        price = objective.price(search.problem)
    else:
        return None
    return price if price.typical else None


def _price_of_feedings(search: Search) -> Price:
    problem, today = search.problem, today_of(search.problem)
    may_change = (today.station[problem.owner] != 0) & problem.feedable.all(axis=1)
    changed = np.column_stack([today.kitted, ~today.kitted]) & may_change[:, None]
    return Price(changed.astype(float))


def _within_earlier_changes(search: Search, level: int) -> Goal:
    best, today = search.best, search.problem.today
    reached = dict(zip(best.objectives[:level], best.values))
    most_moves = reached.get(MOVES, today.max_moves if today else None)
    return Goal(most_moves=most_moves, most_feedings=reached.get(FEEDINGS))

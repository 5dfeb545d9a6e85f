"""One cooling of a grid's plan, and the prices that steer it."""

from math import exp
from typing import NamedTuple

import numpy as np

from cp_model.annealing.steering import COOLED, WORK, drawn_tasks, first_temperature, guided
from cp_model.beam.direction import Direction
from cp_model.compiling.cache import Cache, Compiled
from cp_model.problem.price import Price
from cp_model.problem.problem import Array, totals
from cp_model.problem.solution import Solution
from cp_model.sides.annealing.arrays import Prices
from cp_model.sides.annealing.grid import Grid
from cp_model.sides.annealing.layout import Layout
from cp_model.sides.tables import kitted_items

CACHE = Cache("sides.annealing", ("kernel", "costs", "arrays", "../tables"))
_HOT_PER_PRICE = 0.3
_SECONDS_PER_BATCH, _SECONDS_PER_DRAW, _SECONDS_PER_TIMED_TASK = 2e-4, 2e-7, 6e-9


class Goal(NamedTuple):
    """What a cooling pays for, in workers, and the changes of today's plan that it may make."""

    price: Price | None = None
    per_move: float = 0.0
    most_moves: int | None = None
    most_feedings: int | None = None

    @property
    def typical(self) -> float:
        return max(self.per_move, self.price.typical if self.price else 0)


class Cooling:
    def __init__(
        self, direction: Direction, grid: Grid, goal: Goal, random: np.random.Generator, heat: float
    ) -> None:
        self.direction, self.grid, self.random = direction, grid, random
        problem, feedings = direction.problem, direction.feedings
        self.layout = layout = Layout(direction, grid, goal.most_moves, goal.most_feedings)
        self.state = layout.state(int(random.integers(1, 2**31 - 1)))
        price = goal.price or Price(np.zeros((problem.items, 2)))
        self.option_prices = feedings.at_station(price.items)
        self.amount_prices = layout.prices(price.rack, price.stop, goal.per_move)
        self.work = WORK * feedings.at_station(totals(problem.time)) / problem.cycle
        self.hot = first_temperature(problem)
        if goal.typical:
            self.hot = _HOT_PER_PRICE * goal.typical
            self.work *= min(1.0, 3 * goal.typical)
        self.hot *= heat * exp(random.uniform(-0.8, 0.8))
        self.weights, self.progress = np.ones(self.state.held.shape), -1.0
        self.ends_when_valid = not goal.typical
        self.fading = 1.0  # a factor on the price

    @property
    def is_valid(self) -> bool:
        return not self.state.faults[0]

    @property
    def overload(self) -> float:
        """What is left to work off, in workers."""
        return float(((self.state.held - self.layout.rules.room).clip(0) @ self.layout.units).sum())

    @property
    def value(self) -> float:
        """The price of the plan as it stands."""
        on_line = self.amount_prices @ self.state.held[-1]
        return float(self.option_prices[self.state.option].sum() + on_line)

    def advance(self, anneal: Compiled, progress: float, draws: int) -> float:
        """One batch, at this share of the cooling. Returns the work that it took."""
        tables = self.layout.tasks, self.layout.rules
        if self.progress < 0:
            anneal(*tables, self._prices(), self.state, np.zeros(0, np.int64))
        over: Array = self.state.held > self.layout.rules.room
        step, self.progress = min(progress - self.progress, 0.005), progress
        self.weights = guided(self.weights, over, step)
        timed = anneal(*tables, self._prices(), self.state, self._drawn(over, draws))
        return _SECONDS_PER_BATCH + draws * _SECONDS_PER_DRAW + timed * _SECONDS_PER_TIMED_TASK

    def _drawn(self, over: Array, draws: int) -> Array:
        state, random, is_over = self.state, self.random, over.max(axis=1)
        troubled = is_over[: len(state.maker)] | (is_over[state.maker] & (state.kits > 0))
        if random.random() < 0.5:  # a wait can be a colleague's fault
            troubled = troubled.reshape(-1, self.grid.sides).any(axis=1).repeat(self.grid.sides)
        return drawn_tasks(troubled[state.station], draws, random)

    def _prices(self) -> Prices:
        return Prices(
            overload=self.weights * self.layout.units,
            amount=self.fading * self.amount_prices,
            option=self.work + self.fading * self.option_prices,
            temperature=self.hot / COOLED ** float(np.clip(self.progress, 0, 1)),
            ends_when_valid=self.ends_when_valid,
        )

    def solution(self) -> Solution:
        """Of a valid state."""
        state, problem = self.state, self.direction.problem
        order = np.concatenate([own[:count] for own, count in zip(state.order, state.length)])
        racked = np.flatnonzero(state.kits)
        makers = state.maker[racked]
        plan = Solution(
            state.station[problem.owner] + 1,
            kitted_items(self.direction, state.option),
            np.ones(problem.items, np.int64),
            turn=np.argsort(order),
        )
        served = (racked[makers == maker] + 1 for maker in np.unique(makers))
        return plan.served_by(served).closed_up(problem)

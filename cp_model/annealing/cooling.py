"""One cooling of a squeezed plan, and the prices that steer it.

An overload that persists gets dearer, as in guided local search, so it moves on until it meets
spare time. The pools are priced by an augmented Lagrangian: a hard limit would freeze the feedings.
"""

from math import exp

import numpy as np

from cp_model.annealing.arrays import Prices
from cp_model.annealing.squeeze import Squeeze
from cp_model.beam.columns import KIT_LOAD, KIT_TIME, RACKS, TIME
from cp_model.compiling.cache import Cache, Compiled
from cp_model.problem.problem import Array
from scenarios.line.limits import LINE, OPERATOR, STATION

CACHE = Cache("annealing", ("kernel", "arrays", "../beam/columns"))
BATCH = 4000  # draws at one temperature
_HOT, _HOTTEST, _COOLED = 0.1, 0.03, 50  # of the mean task; of the cycle; the factor to the end
_FOCUS = 0.7  # the share of the draws that go to overloaded stations
_GROWTH, _FADING, _DEAREST = 10.0, 4.0, 30.0  # of a weight: two exponents over a cooling, and a cap
_WORK = 0.6  # in workers, for a worker's worth of work
# In workers: a station's floor, or any room that more workers do not enlarge; the same in a pool
_WORTH = {STATION: 0.3, OPERATOR: 1.0, LINE: 0.1}
_STIFFNESS, _ADAPTING, _MARGIN = 10.0, 0.05, 0.003  # of the pools
_SECONDS_PER_DRAW, _SECONDS_PER_LOOK = 2.5e-7, 1e-8


class Cooling:
    def __init__(self, squeeze: Squeeze, random: np.random.Generator) -> None:
        self.squeeze, self.random = squeeze, random
        problem, needs = squeeze.problem, squeeze.rules.needs
        columns = squeeze.direction.columns
        worth = [1.0 if each.per_worker else _WORTH[each.scope] for each in columns.limits]
        self.units = np.array(worth) / columns.sizes
        self.work = _WORK * (needs[:, TIME] + needs[:, KIT_TIME]) / problem.cycle
        self.hot = min(_HOT * float(problem.shortest.mean()) / problem.cycle, _HOTTEST)
        self.hot *= exp(random.uniform(-0.8, 0.8))  # lines differ in how much melting they need
        self.weights = np.ones(squeeze.rules.room.shape)
        self.least_weights = np.where(squeeze.closing, 3.0, 1.0)[:, None]
        self.pool_prices, self.progress = np.zeros(len(squeeze.rules.pool)), 0.0

    @property
    def overload(self) -> float:
        """What is left to work off at the stations, in workers."""
        return float((self.squeeze.overloads @ self.units).sum())

    def advance(self, anneal: Compiled, progress: float, draws: int = BATCH) -> tuple[bool, float]:
        """One batch, at this share of the cooling. Returns whether all rules hold, and the work."""
        squeeze, random, size = self.squeeze, self.random, self.squeeze.problem.size
        overloaded = squeeze.overloads > 0
        prices = self._prices(overloaded, min(progress - self.progress, 0.005))
        self.progress = progress
        tasks = random.integers(0, size, draws)
        if len(urgent := np.flatnonzero(overloaded.sum(axis=1)[squeeze.state.station])):
            focused = random.integers(0, draws, int(_FOCUS * draws))
            tasks[focused] = urgent[random.integers(0, len(urgent), len(focused))]
        thresholds = random.exponential(self.hot / _COOLED**progress, draws)
        looks = anneal(
            squeeze.rules, prices, squeeze.state, tasks, random.random(draws), thresholds
        )
        return looks < 0, draws * _SECONDS_PER_DRAW + max(0, looks) * _SECONDS_PER_LOOK

    def _prices(self, overloaded: Array, step: float) -> Prices:
        rules, units = self.squeeze.rules, self.units
        grown = np.minimum(self.weights * exp(_GROWTH * step), _DEAREST)
        self.weights = np.where(overloaded, grown, 1 + (self.weights - 1) * exp(-_FADING * step))
        pools = len(rules.pool)
        stiffness = _STIFFNESS * units[:pools] ** 2
        over = self.squeeze.state.pooled - rules.pool + _MARGIN / units[:pools]
        self.pool_prices = (self.pool_prices + _ADAPTING * stiffness * over).clip(0)
        summed = [column for column in range(KIT_LOAD, pools) if column != RACKS]
        options = self.work + (rules.needs[:, summed] * self.pool_prices[summed]).sum(axis=1)
        overload = self.weights * self.least_weights * units
        return Prices(overload, options, self.pool_prices, stiffness)

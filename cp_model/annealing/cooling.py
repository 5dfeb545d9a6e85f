"""One cooling of a squeezed plan, and the prices that steer it.

The pools are priced by an augmented Lagrangian: a hard limit would freeze the feedings.
"""

from math import exp

import numpy as np

from cp_model.annealing.arrays import PARTS_OF_A_CYCLE, Prices
from cp_model.annealing.squeeze import Squeeze
from cp_model.annealing.steering import BATCH, COOLED, WORK, drawn_tasks, first_temperature, guided
from cp_model.beam.columns import KIT_LOAD, KIT_TIME, RACKS, TIME
from cp_model.compiling.cache import Cache, Compiled
from cp_model.problem.price import Price, Spread
from scenarios.line.limits import LINE, OPERATOR, STATION

CACHE = Cache("annealing", ("kernel", "costs", "makers", "arrays", "../beam/columns"))
_HOT_PER_PRICE = 0.2
# In workers: a station's floor, or any room that more workers do not enlarge; the same in a pool
_WORTH = {STATION: 0.3, OPERATOR: 1.0, LINE: 0.1}
_STIFFNESS, _ADAPTING, _MARGIN = 10.0, 0.05, 0.003  # of the pools
_SECONDS_PER_BATCH, _SECONDS_PER_DRAW, _SECONDS_PER_LOOK = 2.5e-4, 2.5e-7, 1e-8


class Cooling:
    """With a `price`, in workers, it looks for the cheapest plan and not just for any."""

    def __init__(
        self,
        squeeze: Squeeze,
        random: np.random.Generator,
        price: Price | None = None,
        heat: float = 1.0,
    ) -> None:
        self.squeeze, self.random = squeeze, random
        self.price = price or Price(np.zeros((squeeze.problem.items, 2)))
        self.option_prices = squeeze.direction.feedings.at_station(self.price.items)
        self.stops = price is None
        self.fading = 1.0  # a factor on the price
        problem, needs = squeeze.problem, squeeze.rules.needs
        columns = squeeze.direction.columns
        worth = [1.0 if each.per_worker else _WORTH[each.scope] for each in columns.limits]
        self.units = np.array(worth) / columns.sizes
        self.shares, self.on_time = np.zeros(0), np.zeros(len(squeeze.staffing))
        if spread := self.price.spread:
            self._track(spread)
        self.work = WORK * (needs[:, TIME] + needs[:, KIT_TIME]) / problem.cycle
        self.hot = first_temperature(problem)
        if price:  # the lower the price, the more the limits act as hard ones
            self.hot = _HOT_PER_PRICE * price.typical
            self.work *= min(1.0, 3 * price.typical)
        # Lines differ in how much melting they need.
        self.hot *= heat * exp(random.uniform(-0.8, 0.8))
        self.weights = np.ones(squeeze.rules.room.shape)
        self.maker_weights = np.ones(squeeze.state.made.shape)
        self.least_weights = np.where(squeeze.closing, 3.0, 1.0)[:, None]
        self.pool_prices, self.progress = np.zeros(len(squeeze.rules.pool)), 0.0

    def _track(self, spread: Spread) -> None:
        squeeze = self.squeeze
        moments = np.stack([spread.mean, spread.variance], axis=3).reshape(
            *spread.mean.shape[:2], -1
        )
        whole = np.moveaxis((moments * PARTS_OF_A_CYCLE).astype(np.int64), 2, 0)
        squeeze.track(np.column_stack([squeeze.direction.feedings.at_station(m) for m in whole]))
        self.units = np.pad(self.units, (0, len(whole)))
        self.shares, self.on_time = spread.shares, spread.level * squeeze.staffing + spread.drift

    @property
    def overload(self) -> float:
        """What is left to work off, in workers."""
        over = self.squeeze.overloads.sum(axis=0) + self.squeeze.maker_overloads.sum(axis=0)
        return float(over @ self.units)

    @property
    def value(self) -> float:
        """The price of the plan as it stands."""
        state, staffing = self.squeeze.state, self.squeeze.staffing
        duplicates = self.price.duplicate * (staffing[state.station] - 1).sum()
        stations = self.price.rack * state.pooled[RACKS]
        if stops := self.squeeze.rules.stops:
            stations += self.price.stop * state.pooled[stops]
        if self.price.spread:
            stations = state.paid.sum() / max(self.fading, 1e-9)
        return float(self.option_prices[state.option].sum() + stations + duplicates)

    def advance(self, anneal: Compiled, progress: float, draws: int = BATCH) -> tuple[bool, float]:
        """One batch, at this share of the cooling. Returns whether all rules hold, and the work."""
        squeeze, random = self.squeeze, self.random
        overloaded, busy = squeeze.overloads > 0, squeeze.maker_overloads > 0
        step, self.progress = min(progress - self.progress, 0.005), progress
        self.weights = guided(self.weights, overloaded, step)
        self.maker_weights = guided(self.maker_weights, busy, step)
        has_kit = squeeze.state.used[:, RACKS] > 0
        troubled = overloaded.any(axis=1) | (busy[squeeze.state.maker].any(axis=1) & has_kit)
        tasks = drawn_tasks(troubled[squeeze.state.station], draws, random)
        thresholds = random.exponential(self.hot / COOLED ** min(progress, 1), draws)
        looks = anneal(
            squeeze.rules, self._prices(), squeeze.state, tasks, random.random(draws), thresholds
        )
        work = _SECONDS_PER_BATCH + draws * _SECONDS_PER_DRAW + max(0, looks) * _SECONDS_PER_LOOK
        return looks < 0, work

    def _prices(self) -> Prices:
        rules, units, fading = self.squeeze.rules, self.units, self.fading
        pools = len(rules.pool)
        stiffness = _STIFFNESS * units[:pools] ** 2
        over = self.squeeze.state.pooled - rules.pool + _MARGIN / units[:pools]
        self.pool_prices = (self.pool_prices + _ADAPTING * stiffness * over).clip(0)
        summed = [column for column in range(KIT_LOAD, pools) if column not in (RACKS, rules.stops)]
        options = self.work + (rules.needs[:, summed] * self.pool_prices[summed]).sum(axis=1)
        return Prices(
            overload=self.weights * self.least_weights * units,
            maker=self.maker_weights * units,
            option=options + fading * self.option_prices,
            rack=float(fading * self.price.rack),
            stop=float(fading * self.price.stop),
            task_at=fading * self.price.duplicate * (self.squeeze.staffing - 1.0),
            overrun=fading * self.price.overrun * self.shares,
            on_time=self.on_time,
            pool=self.pool_prices,
            stiffness=stiffness,
            stops=self.stops,
        )

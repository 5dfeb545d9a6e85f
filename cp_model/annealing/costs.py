"""What an exchange costs: overloads, the pools and the objective. This is part of the kernel."""

from math import exp, log1p, sqrt

from cp_model.annealing.arrays import PARTS_OF_A_CYCLE, Prices, Rules, State
from cp_model.beam.columns import KIT_LOAD, KIT_TIME, RACKS
from cp_model.problem.problem import Array

_GATHERING = 2.0  # in racks
_LOGISTIC = 1.7  # the slope of the logistic curve that is nearest to the normal distribution


def overload_cost(rules: Rules, prices: Prices, station: int, used: Array, row: int) -> float:
    cost, racked = 0.0, used[row, RACKS] > 0
    for column in range(used.shape[1]):
        over = used[row, column] + rules.rack[column] * racked - rules.room[station, column]
        cost += prices.overload[station, column] * max(over, 0)
    return cost


def pools_hold(rules: Rules, state: State) -> bool:
    holds = True
    for column in range(KIT_LOAD, len(rules.pool)):
        holds &= state.pooled[column] <= rules.pool[column]
    return holds


def _more_stations(state: State, here: int, there: int, column: int) -> int:
    """With anything in this column, if `state.trial` comes true."""
    after = int(state.trial[0, column] > 0) + int(state.trial[1, column] > 0)
    return after - int(state.used[here, column] > 0) - int(state.used[there, column] > 0)


def pools_change(rules: Rules, prices: Prices, state: State, here: int, there: int) -> float:
    """What the pools add to the options' prices, if `state.trial` comes true."""
    trial, used, cost = state.trial, state.used, 0.0
    racks = _more_stations(state, here, there, RACKS)
    for column in range(KIT_LOAD, len(rules.pool)):
        by_parts = trial[0, column] + trial[1, column] - used[here, column] - used[there, column]
        more = by_parts + racks * rules.rack[column]
        if column in (RACKS, rules.stops):
            by_parts, more = 0, _more_stations(state, here, there, column)
        if more:
            price, stiffness = prices.pool[column], prices.stiffness[column]
            now = price + stiffness * (state.pooled[column] - rules.pool[column])
            cost += (max(now + stiffness * more, 0.0) ** 2 - max(now, 0.0) ** 2) / (2 * stiffness)
        cost -= prices.pool[column] * by_parts
    return cost


def station_price(rules: Rules, prices: Prices, station: int, used: Array, row: int) -> float:
    """The objective's share at one station: its rack, its stop and its expected overrun.

    No single exchange frees a rack with many parts. So a half-full kit costs extra, which makes
    small kits shrink and large ones grow.
    """
    price = 0.0
    if used[row, RACKS]:
        full = min(used[row, KIT_TIME] / rules.room[station, KIT_TIME], 1.0)
        price = prices.rack * (1 + _GATHERING * full * (1 - full))
    if rules.stops and used[row, rules.stops]:
        price += prices.stop
    first = used.shape[1] - 2 * len(prices.overrun)
    for model in range(len(prices.overrun)):
        late = used[row, first + 2 * model] / PARTS_OF_A_CYCLE - prices.on_time[station]
        width = sqrt(used[row, first + 2 * model + 1] / PARTS_OF_A_CYCLE) / _LOGISTIC + 1e-6
        price += prices.overrun[model] * (max(late, 0.0) + width * log1p(exp(-abs(late) / width)))
    return price


def at_stake(prices: Prices, state: State, station: int) -> float:
    """The most of a station's price that one exchange can save. It takes two kits at most."""
    saving: float = state.paid[station] - (
        prices.rack + prices.stop if state.used[station, RACKS] > 2 else 0.0
    )
    return saving


HELPERS = (overload_cost, pools_hold, _more_stations, pools_change, station_price, at_stake)

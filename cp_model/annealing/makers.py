"""The operators as persons, each of whom makes whole kits. This is part of the kernel.

Large kits can fit all operators' time in sum, and yet not be shared out among them. So every
station has a maker, even while it has no kit, and a maker can be overloaded like a station.
"""

from cp_model.annealing.arrays import Prices, Rules, State
from cp_model.beam.columns import KIT_TIME, RACKS


def makers_hold(rules: Rules, state: State) -> bool:
    for maker in range(len(state.made)):
        for column in rules.maker_columns:
            if state.made[maker, column] > rules.room[0, column]:
                return False
    return True


def maker_cost(rules: Rules, prices: Prices, state: State, maker: int) -> float:
    cost = 0.0
    for column in rules.maker_columns:
        over = state.made[maker, column] - rules.room[0, column]
        cost += prices.maker[maker, column] * max(over, 0)
    return cost


def _change(
    rules: Rules, prices: Prices, state: State, maker: int, column: int, more: int
) -> float:
    over = state.made[maker, column] - rules.room[0, column]
    change: float = prices.maker[maker, column] * (max(over + more, 0) - max(over, 0))
    return change


def makers_change(rules: Rules, prices: Prices, state: State, here: int, there: int) -> float:
    """If `state.trial` comes true."""
    cost, first, second = 0.0, state.maker[here], state.maker[there]
    for column in rules.maker_columns:
        near = state.trial[0, column] - state.used[here, column]
        far = state.trial[1, column] - state.used[there, column]
        if first == second:
            cost += _change(rules, prices, state, first, column, near + far)
        else:
            cost += _change(rules, prices, state, first, column, near)
            cost += _change(rules, prices, state, second, column, far)
    return cost


def hand_over(rules: Rules, prices: Prices, state: State, station: int, threshold: float) -> None:
    """Gives a station's kit to another maker, alone or in exchange for one of theirs. A station
    with no kit goes to the maker who has most time for one."""
    own = state.maker[station]
    if not state.used[station, RACKS]:
        for maker in range(len(state.made)):
            if state.made[maker, KIT_TIME] < state.made[own, KIT_TIME]:
                own = maker
        state.maker[station] = own
        return
    best, taker, given_back, stations = threshold, -1, -1, len(state.maker)
    for turn in range(stations + len(state.made)):
        other = (turn + station + own) % (stations + len(state.made))  # so that ties vary
        maker = state.maker[other] if other < stations else other - stations
        if maker != own and (other >= stations or state.used[other, RACKS] > 0):
            cost = 0.0
            for column in rules.maker_columns:
                more = state.used[station, column]
                more -= state.used[other, column] if other < stations else 0
                cost += _change(rules, prices, state, own, column, -more)
                cost += _change(rules, prices, state, maker, column, more)
            if cost < best:
                best, taker, given_back = cost, maker, other
    if taker >= 0:
        _assign(rules, state, station, taker)
        if given_back < stations:
            _assign(rules, state, given_back, own)


def _assign(rules: Rules, state: State, station: int, maker: int) -> None:
    for column in rules.maker_columns:
        state.made[state.maker[station], column] -= state.used[station, column]
        state.made[maker, column] += state.used[station, column]
    state.maker[station] = maker


HELPERS = (makers_hold, maker_cost, _change, makers_change, hand_over, _assign)

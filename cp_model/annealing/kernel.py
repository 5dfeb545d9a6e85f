"""The moves of the annealing, in the Python that numba compiles.

A draw names a task and a station within its reach. All exchanges of that task, alone or with
another one, for up to two tasks of that station are tried, and the best is made if it is under the
draw's threshold. At the task's own station, feedings change instead. Few exchanges come near in
time, so time alone sorts out most of them.
"""

from cp_model.annealing import costs, makers
from cp_model.annealing.arrays import (
    FIRST,
    SECOND,
    TIME_AFTER,
    TIME_BEFORE,
    Prices,
    Rules,
    State,
)
from cp_model.annealing.costs import (
    at_stake,
    overload_cost,
    pools_change,
    pools_hold,
    station_price,
)
from cp_model.annealing.makers import hand_over, maker_cost, makers_change, makers_hold
from cp_model.beam.columns import KIT_LOAD, RACKS, TIME
from cp_model.problem.problem import Array

_DRAWS_PER_HAND_OVER = 32


def anneal(
    rules: Rules, prices: Prices, state: State, tasks: Array, places: Array, thresholds: Array
) -> int:
    """`places` are shares of each task's reach. Returns the number of exchanges that were looked
    at, or -1 if it stopped because every rule holds."""
    overloaded, looks = 0, 0
    for station in range(len(state.cost)):
        state.cost[station] = overload_cost(rules, prices, station, state.used, station)
        state.paid[station] = station_price(rules, prices, station, state.used, station)
        overloaded += state.cost[station] > 0
    for draw in range(len(tasks)):
        if (
            prices.stops
            and not overloaded
            and pools_hold(rules, state)
            and makers_hold(rules, state)
        ):
            return -1
        task = tasks[draw]
        if len(rules.maker_columns) and draw % _DRAWS_PER_HAND_OVER == 0:
            hand_over(rules, prices, state, state.station[task], thresholds[draw])
        here, earliest = state.station[task], state.earliest[task]
        there = earliest + int(places[draw] * (state.latest[task] - earliest + 1))
        leaving = _bundles(rules, prices, state, 0, task, here, there)
        if not leaving:
            continue
        coming = _bundles(rules, prices, state, 1, task, there, here)
        looks += leaving * coming
        if _best_exchange(rules, prices, state, here, there, leaving, coming, thresholds[draw]):
            _exchange(rules, state, here, there)
            for station in (here, there):
                overloaded -= state.cost[station] > 0
                state.cost[station] = overload_cost(rules, prices, station, state.used, station)
                state.paid[station] = station_price(rules, prices, station, state.used, station)
                overloaded += state.cost[station] > 0
    return looks


def _can_go(rules: Rules, state: State, task: int, station: int) -> bool:
    in_reach = (state.earliest[task] <= station) & (station <= state.latest[task])
    return in_reach and (
        state.station[task] == station or rules.allowed[rules.place[task], station]
    )


def _bundles(
    rules: Rules, prices: Prices, state: State, side: int, drawn: int, source: int, target: int
) -> int:
    """Lists what may leave `source`: on side 0 with the drawn task, on side 1 without it."""
    count, stays = 0, source == target
    fare = prices.task_at[target] - prices.task_at[source]
    if side:
        count = _add(rules, prices, state, side, count, -1, -1, fare)
    elif not _can_go(rules, state, drawn, target):
        return 0
    task = state.first_task[source] if side else drawn
    while task >= 0:
        if not side or (task != drawn and _can_go(rules, state, task, target)):
            for option in range(rules.option_starts[task], rules.option_starts[task + 1]):
                if not stays or option != state.option[task]:
                    count = _add(rules, prices, state, side, count, option, -1, fare)
            other = -1 if stays else state.next_task[task] if side else state.first_task[source]
            while other >= 0:
                if other != task and _can_go(rules, state, other, target):
                    own = state.option[task], state.option[other]
                    count = _add(rules, prices, state, side, count, own[0], own[1], fare)
                other = state.next_task[other]
        task = state.next_task[task] if side and count < state.bundles.shape[1] else -1
    return count


def _add(
    rules: Rules,
    prices: Prices,
    state: State,
    side: int,
    count: int,
    first: int,
    second: int,
    fare: float,
) -> int:
    if count == state.bundles.shape[1]:
        return count
    before, after, cost = 0, 0, 0.0
    for option in (first, second):
        if option >= 0:
            old = state.option[rules.task[option]]
            before, after = before + rules.needs[old, TIME], after + rules.needs[option, TIME]
            cost += prices.option[option] - prices.option[old] + fare
    state.bundles[side, count, FIRST], state.bundles[side, count, SECOND] = first, second
    state.bundles[side, count, TIME_BEFORE], state.bundles[side, count, TIME_AFTER] = before, after
    state.bundle_cost[side, count] = cost
    return count + 1


def _best_exchange(
    rules: Rules,
    prices: Prices,
    state: State,
    here: int,
    there: int,
    leaving: int,
    coming: int,
    threshold: float,
) -> bool:
    """Leaves it in `state.moved`, if there is one."""
    bundles, found, apart = state.bundles, False, here != there
    best = threshold + state.cost[here] + state.cost[there] * apart
    hope = at_stake(prices, state, here) + at_stake(prices, state, there)
    hope += maker_cost(rules, prices, state, state.maker[here])
    hope += maker_cost(rules, prices, state, state.maker[there])
    for out in range(leaving):
        over_here = state.used[here, TIME] - rules.room[here, TIME] - bundles[0, out, TIME_BEFORE]
        over_there = state.used[there, TIME] - rules.room[there, TIME] + bundles[0, out, TIME_AFTER]
        for back in range(coming):
            near = over_here + bundles[1, back, TIME_AFTER]
            far = over_there - bundles[1, back, TIME_BEFORE]
            if not apart:
                near, far = near + far - state.used[here, TIME] + rules.room[here, TIME], 0
            cost = state.bundle_cost[0, out] + state.bundle_cost[1, back]
            in_time = prices.overload[here, TIME] * max(near, 0)
            if cost + in_time + prices.overload[there, TIME] * max(far, 0) < best + hope:
                cost += _trial_cost(rules, prices, state, here, there, out, back)
                if cost < best and _is_allowed(rules, state, here, there, out, back):
                    best, found = cost, True
                    for index in range(4):
                        state.moved[index] = _option(state, out, back, index)
    return found


def _option(state: State, out: int, back: int, index: int) -> int:
    """Two that leave, then two that come back."""
    return state.bundles[index >> 1, back if index >> 1 else out, index & 1]


def _trial_cost(
    rules: Rules, prices: Prices, state: State, here: int, there: int, out: int, back: int
) -> float:
    """The overloads of both stations after an exchange, and what else it changes."""
    trial, used, far = state.trial, state.used, int(here != there)
    for column in range(used.shape[1]):
        trial[0, column], trial[1, column] = used[here, column], used[there, column]
    for index in range(4):
        option, source = _option(state, out, back, index), far * (index >> 1)
        if option >= 0:
            old = state.option[rules.task[option]]
            for column in range(used.shape[1]):
                trial[source, column] -= rules.needs[old, column]
                trial[far - source, column] += rules.needs[option, column]
    cost = overload_cost(rules, prices, here, trial, 0) + far * overload_cost(
        rules, prices, there, trial, 1
    )
    cost += station_price(rules, prices, here, trial, 0) - state.paid[here]
    if far:
        cost += station_price(rules, prices, there, trial, 1) - state.paid[there]
    cost += makers_change(rules, prices, state, here, there)
    return cost + pools_change(rules, prices, state, here, there)


def _is_allowed(rules: Rules, state: State, here: int, there: int, out: int, back: int) -> bool:
    """Each task can go on its own, but two may not pass each other, nor bring too many kinds."""
    allowed = True
    for turn in range(2):
        for index in range(4):
            option = _option(state, out, back, index)
            if option >= 0:
                state.station[rules.task[option]] = there if index >> 1 == turn else here
        if turn == 0:
            for index in range(4):
                option = _option(state, out, back, index)
                if option >= 0:
                    task = rules.task[option]
                    allowed &= _earliest(rules, state, task) <= state.station[task]
            for family in range(rules.kinds.shape[1]):
                for station in (here, there):
                    kinds = _kinds(rules, state, family, station, here, there)
                    allowed &= kinds <= rules.most_kinds[family]
    return allowed


def _kinds(rules: Rules, state: State, family: int, station: int, here: int, there: int) -> int:
    """At `station`, whose tasks may still be in either list."""
    count = 0
    for side in range(1 + (here != there)):
        task = state.first_task[there if side else here]
        while task >= 0:
            if state.station[task] == station and rules.kinds[task, family]:
                count += state.of_kind[rules.kinds[task, family]] == 0
                state.of_kind[rules.kinds[task, family]] = 1
            task = state.next_task[task]
    for kind in range(len(state.of_kind)):
        state.of_kind[kind] = 0
    return count


def _earliest(rules: Rules, state: State, task: int) -> int:
    station = 0
    for edge in range(rules.predecessor_starts[task], rules.predecessor_starts[task + 1]):
        station = max(station, state.station[rules.predecessors[edge]])
    return station


def _latest(rules: Rules, state: State, task: int) -> int:
    station = len(state.cost) - 1
    for edge in range(rules.successor_starts[task], rules.successor_starts[task + 1]):
        station = min(station, state.station[rules.successors[edge]])
    return station


def _exchange(rules: Rules, state: State, here: int, there: int) -> None:
    for index in range(4):
        option = state.moved[index]
        if option >= 0:
            task, target = rules.task[option], here if index >> 1 else there
            _count(rules, state, task, -1)
            _unlink(state, task)
            state.station[task], state.option[task] = target, option
            state.next_task[task], state.first_task[target] = state.first_task[target], task
            _count(rules, state, task, 1)
            for edge in range(rules.predecessor_starts[task], rules.predecessor_starts[task + 1]):
                earlier = rules.predecessors[edge]
                state.latest[earlier] = _latest(rules, state, earlier)
            for edge in range(rules.successor_starts[task], rules.successor_starts[task + 1]):
                later = rules.successors[edge]
                state.earliest[later] = _earliest(rules, state, later)


def _count(rules: Rules, state: State, task: int, sign: int) -> None:
    station, option = state.station[task], state.option[task]
    had_rack, had_stop = (
        int(state.used[station, RACKS] > 0),
        int(state.used[station, rules.stops] > 0),
    )
    for column in range(state.used.shape[1]):
        state.used[station, column] += sign * rules.needs[option, column]
    for column in rules.maker_columns:
        state.made[state.maker[station], column] += sign * rules.needs[option, column]
    racks = int(state.used[station, RACKS] > 0) - had_rack
    for column in range(KIT_LOAD, len(rules.pool)):
        by_parts = 0 if column in (RACKS, rules.stops) else sign * rules.needs[option, column]
        state.pooled[column] += by_parts + racks * rules.rack[column]
    if rules.stops:
        state.pooled[rules.stops] += int(state.used[station, rules.stops] > 0) - had_stop


def _unlink(state: State, task: int) -> None:
    before = state.first_task[state.station[task]]
    if before == task:
        state.first_task[state.station[task]] = state.next_task[task]
        return
    while state.next_task[before] != task:
        before = state.next_task[before]
    state.next_task[before] = state.next_task[task]


HELPERS = (
    *(_can_go, _bundles, _add, _best_exchange, _option, _trial_cost),
    *(_is_allowed, _kinds, _earliest, _latest, _exchange, _count, _unlink),
    *costs.HELPERS,
    *makers.HELPERS,
)

"""Keeps the table of what is held up to date. Each function returns the change in cost."""

from cp_model.sides.annealing.arrays import AT_OPERATOR, ON_LINE, Prices, Rules, State
from cp_model.sides.tables import Tasks

_END, _WORK, _LATE = range(3)


def add(rules: Rules, prices: Prices, state: State, row: int, column: int, amount: int) -> float:
    before = max(0, state.held[row, column] - rules.room[row, column])
    state.held[row, column] += amount
    after = max(0, state.held[row, column] - rules.room[row, column])
    state.faults[0] += min(1, after) - min(1, before)
    return float((after - before) * prices.overload[row, column])


def add_to_line(rules: Rules, prices: Prices, state: State, column: int, amount: int) -> float:
    price: float = prices.amount[column] * amount
    return price + add(rules, prices, state, len(state.held) - 1, column, amount)


def count_task(
    tasks: Tasks, rules: Rules, prices: Prices, state: State, task: int, sign: int
) -> float:
    """Adds a task to its station's sums, or with a sign of -1 takes it out."""
    station, option = state.station[task], state.option[task]
    cost: float = sign * prices.option[option]
    racks = -min(1, state.kits[station])
    state.kits[station] += sign * tasks.has_kit[option]
    racks += min(1, state.kits[station])
    stops = -min(1, state.stops[station])
    state.stops[station] += sign * tasks.has_stop[option]
    stops += min(1, state.stops[station])
    for column in range(len(rules.scope)):
        amount = sign * rules.needs[option, column] + racks * rules.rack[column]
        if column == rules.stops:
            amount = stops
        if amount and rules.scope[column] == ON_LINE:
            cost += add_to_line(rules, prices, state, column, amount)
        elif amount:
            cost += add(rules, prices, state, station, column, amount)
            if rules.scope[column] == AT_OPERATOR:
                cost += add(rules, prices, state, state.maker[station], column, amount)
    for family in range(len(tasks.most_kinds)):
        kind = tasks.kinds[task, family]
        if kind:
            kinds = -min(1, state.kinds[station, kind])
            state.kinds[station, kind] += sign
            kinds += min(1, state.kinds[station, kind])
            cost += add(rules, prices, state, station, rules.kinds + family, kinds)
    if rules.barred[task, station]:
        cost += add(rules, prices, state, station, rules.misplaced, sign * rules.unrest[task])
    if rules.home[task] != station and rules.home[task] >= -1:
        cost += add_to_line(rules, prices, state, rules.moves, sign)
    return cost


def apart(tasks: Tasks, state: State, task: int) -> int:
    """How often the ring of the task's group passes from one station to another."""
    count, member = 0, task
    while True:
        following = tasks.next_together[member]
        if state.station[member] != state.station[following]:
            count += 1
        if following == task:
            return count
        member = following


def shift(
    tasks: Tasks, rules: Rules, prices: Prices, state: State, task: int, station: int, option: int
) -> float:
    """Gives a task a station and an option. Its turn is the caller's matter."""
    cost, was_apart = 0.0, apart(tasks, state, task)
    for sign in (-1, 1):
        cost += count_task(tasks, rules, prices, state, task, sign)
        state.station[task], state.option[task] = station, option
    change = apart(tasks, state, task) - was_apart
    if change:
        cost += add_to_line(rules, prices, state, rules.apart, change)
    return cost


def hand_over(rules: Rules, prices: Prices, state: State, station: int, maker: int) -> float:
    cost = 0.0
    for column in range(len(rules.scope)):
        if rules.scope[column] == AT_OPERATOR:
            amount = state.held[station, column]
            cost += add(rules, prices, state, state.maker[station], column, -amount)
            cost += add(rules, prices, state, maker, column, amount)
    state.maker[station] = maker
    return cost


def lateness_cost(rules: Rules, prices: Prices, state: State, position: int) -> float:
    """The present cost, which is the most that a new order could save."""
    cost = 0.0
    for station in range(position * rules.sides, (position + 1) * rules.sides):
        cost += state.held[station, rules.late] * prices.overload[station, rules.late]
    return cost


def time_position(tasks: Tasks, rules: Rules, prices: Prices, state: State, position: int) -> float:
    """Starts each task as early as it can, and notes how late the waits make each station."""
    first, clocks = position * rules.sides, state.clocks
    for side in range(rules.sides):
        clocks[side, _LATE] = 0
    for model in range(len(tasks.deadlines)):
        for side in range(rules.sides):
            clocks[side, _END] = clocks[side, _WORK] = 0
        for index in range(state.length[position]):
            task = state.order[position, index]
            side = state.station[task] - first
            start = clocks[side, _END]
            for edge in range(tasks.first_earlier[task], tasks.first_earlier[task + 1]):
                if state.station[tasks.earlier[edge]] >= first:
                    start = max(start, state.ends[tasks.earlier[edge]])
            duration = tasks.durations[state.option[task], model]
            state.ends[task] = clocks[side, _END] = start + duration
            clocks[side, _WORK] += duration
        for side in range(rules.sides):
            in_time = max(tasks.deadlines[model], clocks[side, _WORK])
            clocks[side, _LATE] += max(0, clocks[side, _END] - in_time)
    cost = 0.0
    for side in range(rules.sides):
        change = clocks[side, _LATE] - state.held[first + side, rules.late]
        cost += add(rules, prices, state, first + side, rules.late, change)
    return cost


def count_all(tasks: Tasks, rules: Rules, prices: Prices, state: State) -> None:
    """Fills the table, which must be empty."""
    for task in range(len(state.station)):
        count_task(tasks, rules, prices, state, task, 1)
        if state.station[task] != state.station[tasks.next_together[task]]:
            add_to_line(rules, prices, state, rules.apart, 1)
    for position in range(len(state.length)):
        time_position(tasks, rules, prices, state, position)


HELPERS = (
    *(add, add_to_line, count_task, apart, shift, hand_over),
    *(lateness_cost, time_position, count_all),
)

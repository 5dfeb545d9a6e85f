"""Draws small changes of a plan, and keeps each one that does not cost too much.

A change moves a task to another station or turn, swaps two tasks, feeds one otherwise, or gives a
kit to another operator. Precedence always holds, and all other rules have a price. The sums are
quick to update, so only a change that they allow gets its positions timed.
"""

from math import log

from cp_model.problem.problem import Array
from cp_model.sides.annealing import costs
from cp_model.sides.annealing.arrays import Prices, Rules, State
from cp_model.sides.annealing.costs import count_all, hand_over, lateness_cost, shift, time_position
from cp_model.sides.tables import Tasks, draw

_REACH = 4  # positions, for most moves


def anneal(tasks: Tasks, rules: Rules, prices: Prices, state: State, drawn: Array) -> int:
    """One change for each task in `drawn`. With none, it fills the table of a new state.

    Returns how many tasks it has timed.
    """
    if not len(drawn):
        count_all(tasks, rules, prices, state)
    timed = 0
    for task in drawn:
        if prices.ends_when_valid and not state.faults[0]:
            break
        allowed, kind = -prices.temperature * log(draw(state.seed)), draw(state.seed)
        station, option, partner = state.station[task], state.option[task], -1
        has_options = tasks.first_option[task + 1] - tasks.first_option[task] > 1
        if kind < 0.05 and state.kits[station]:
            _change_operator(rules, prices, state, station, allowed)
            continue
        if has_options and (kind < 0.15 or draw(state.seed) < 0.25):
            option = tasks.first_option[task] + _below(
                state, tasks.first_option[task + 1] - tasks.first_option[task]
            )
        if kind >= 0.15 or not has_options:
            station, partner = _destination(tasks, rules, state, task)
        if station >= 0:
            timed += _try(tasks, rules, prices, state, task, station, option, partner, allowed)
    return timed


def _below(state: State, count: int) -> int:
    return int(draw(state.seed) * count)


def _change_operator(
    rules: Rules, prices: Prices, state: State, station: int, allowed: float
) -> None:
    """The kit goes to another operator, or is swapped for one of theirs."""
    stations = len(state.maker)
    other, own = _below(state, stations), state.maker[station]
    swaps = state.kits[other] > 0
    theirs = (
        state.maker[other] if swaps else stations + _below(state, len(state.held) - 1 - stations)
    )
    cost = hand_over(rules, prices, state, station, theirs)
    if swaps:
        cost += hand_over(rules, prices, state, other, own)
    if cost > allowed:
        if swaps:
            hand_over(rules, prices, state, other, theirs)
        hand_over(rules, prices, state, station, own)


def _window(tasks: Tasks, rules: Rules, state: State, task: int) -> tuple[int, int]:
    """The first and the last position that precedence allows."""
    first, last = 0, len(state.maker) - 1
    for edge in range(tasks.first_earlier[task], tasks.first_earlier[task + 1]):
        first = max(first, state.station[tasks.earlier[edge]])
    for edge in range(tasks.first_later[task], tasks.first_later[task + 1]):
        last = min(last, state.station[tasks.later[edge]])
    return first // rules.sides, last // rules.sides


def _destination(tasks: Tasks, rules: Rules, state: State, task: int) -> tuple[int, int]:
    """A station for the task, or -1; and a task from there that takes its place, or -1."""
    first, last = _window(tasks, rules, state, task)
    here, kind = state.station[task], draw(state.seed)
    position = here // rules.sides
    if kind < 0.1 and rules.home[task] >= 0 and first <= rules.home[task] // rules.sides <= last:
        station = rules.home[task]
    else:
        if kind < 0.85:
            first, last = max(first, position - _REACH), min(last, position + _REACH)
        station = first * rules.sides + _below(state, (last - first + 1) * rules.sides)
    there, partner = station // rules.sides, -1
    if state.length[there] and draw(state.seed) < 0.6:
        partner = state.order[there, _below(state, state.length[there])]
        station = state.station[partner]
        first, last = _window(tasks, rules, state, partner)
        may_come = first <= position <= last and not rules.barred[partner, here]
        are_linked = there != position and _precedes(tasks, min(task, partner), max(task, partner))
        if station == here or are_linked or not may_come:
            partner = -1
    if rules.barred[task, station] and not rules.barred[task, here]:
        return -1, -1
    return station, partner


def _precedes(tasks: Tasks, earlier: int, task: int) -> bool:
    for edge in range(tasks.first_earlier[task], tasks.first_earlier[task + 1]):
        if tasks.earlier[edge] == earlier:
            return True
    return False


def _try(
    tasks: Tasks,
    rules: Rules,
    prices: Prices,
    state: State,
    task: int,
    station: int,
    option: int,
    partner: int,
    allowed: float,
) -> int:
    """Makes the change, and takes it back if it costs more than is allowed."""
    was_at, was_fed, timed = state.station[task], state.option[task], 0
    here, there = was_at // rules.sides, station // rules.sides
    cost = shift(tasks, rules, prices, state, task, station, option)
    if partner >= 0:
        cost += shift(tasks, rules, prices, state, partner, was_at, state.option[partner])
    most_saved = lateness_cost(rules, prices, state, here)
    if there != here:
        most_saved += lateness_cost(rules, prices, state, there)
    if cost - most_saved <= allowed:
        counts = state.length[here], state.length[there]
        _copy(state.order[here], state.saved[0], counts[0])
        _copy(state.order[there], state.saved[1], counts[1])
        if there != here or (option == was_fed and (station == was_at or draw(state.seed) < 0.5)):
            _reorder(tasks, state, task, here, there)
            if partner >= 0:
                _reorder(tasks, state, partner, there, here)
        timed = counts[0] + counts[1]
        cost += _time_both(tasks, rules, prices, state, here, there)
        if cost <= allowed:
            return timed
        state.length[here], state.length[there] = counts
        _copy(state.saved[0], state.order[here], counts[0])
        _copy(state.saved[1], state.order[there], counts[1])
    if partner >= 0:
        shift(tasks, rules, prices, state, partner, station, state.option[partner])
    shift(tasks, rules, prices, state, task, was_at, was_fed)
    if timed:
        _time_both(tasks, rules, prices, state, here, there)
    return 2 * timed


def _time_both(
    tasks: Tasks, rules: Rules, prices: Prices, state: State, here: int, there: int
) -> float:
    cost = 0.0
    for position in (here, there):
        cost += time_position(tasks, rules, prices, state, position)
        if here == there:
            break
    return cost


def _copy(source: Array, target: Array, count: int) -> None:
    for index in range(count):
        target[index] = source[index]


def _reorder(tasks: Tasks, state: State, task: int, old: int, new: int) -> None:
    """Takes a task out of one position's order, and gives it a random turn in the other's."""
    kept = 0
    for index in range(state.length[old]):
        if state.order[old, index] != task:
            state.order[old, kept] = state.order[old, index]
            kept += 1
    state.length[old] = kept
    first, last = 0, state.length[new]
    for index in range(state.length[new]):
        other = state.order[new, index]
        if other < task and _precedes(tasks, other, task):
            first = index + 1
        elif other > task and index < last and _precedes(tasks, task, other):
            last = index
    turn = first + _below(state, last - first + 1)
    for index in range(state.length[new], turn, -1):
        state.order[new, index] = state.order[new, index - 1]
    state.order[new, turn] = task
    state.length[new] += 1


HELPERS = (
    *(_below, _change_operator, _window, _destination, _precedes, _try, _time_both, _copy),
    *(_reorder, draw, *costs.HELPERS),
)

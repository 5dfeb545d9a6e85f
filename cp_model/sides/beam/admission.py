"""Whether a side can take a task next, and what taking it changes."""

from cp_model.sides.beam.arrays import (
    ANY_SIDE,
    CLOCK,
    FOR_BULK,
    FOR_TIME,
    KIND_COUNTS,
    KITS,
    MAY_KIT,
    STOPS,
    TASKS,
    Bench,
    Places,
    Taste,
)
from cp_model.sides.tables import Tasks


def may_join(tasks: Tasks, bench: Bench, task: int, side: int) -> bool:
    """By `together`, zones and machines."""
    if bench.side_of[task] != ANY_SIDE and bench.side_of[task] != side:
        return False
    for family in range(len(tasks.most_kinds)):
        kind = tasks.kinds[task, family]
        is_full = bench.state[side, KIND_COUNTS + family] >= tasks.most_kinds[family]
        if kind and is_full and not bench.kinds[side, kind]:
            return False
    return True


def wait_for(bench: Bench, task: int, side: int) -> int:
    """The longest for any model."""
    wait = 0
    for model in range(bench.free_from.shape[1]):
        wait = max(wait, bench.earliest[task, model] - bench.free_from[side, model])
    return wait


def added(tasks: Tasks, places: Places, bench: Bench, side: int, option: int, column: int) -> int:
    """What an option takes of a column, with the station's rack and stop if it is the first."""
    amount: int = places.needs[option, column]
    if tasks.has_kit[option] and not bench.state[side, KITS]:
        amount += places.rack[column]
    if column == places.stops and tasks.has_stop[option] and not bench.state[side, STOPS]:
        amount += 1
    return amount


def fits(
    tasks: Tasks, places: Places, bench: Bench, place: int, side: int, task: int, option: int
) -> bool:
    for model in range(len(tasks.deadlines)):
        start = max(bench.earliest[task, model], bench.free_from[side, model])
        if start + tasks.durations[option, model] > tasks.deadlines[model]:
            return False
    for column in range(len(places.rack)):
        amount = added(tasks, places, bench, side, option, column)
        if bench.held[side, column] + amount > places.room[place, side, column]:
            return False
        if 0 <= places.pool[column] < bench.pooled[column] + amount:
            return False
    return True


def best_option(
    tasks: Tasks, places: Places, taste: Taste, bench: Bench, place: int, side: int, task: int
) -> int:
    """The way to feed the task that suits this side's weights best; -1 if none fits."""
    best, highest = -1, -1e18
    for option in range(tasks.first_option[task], tasks.first_option[task + 1]):
        if tasks.has_kit[option] and not (bench.state[side, MAY_KIT] or taste.needs_kit[task]):
            continue
        worth = taste.gain[option] - bench.weights[side, FOR_TIME] * taste.time[option]
        worth -= bench.weights[side, FOR_BULK] * taste.bulk[option]
        if worth > highest and fits(tasks, places, bench, place, side, task, option):
            best, highest = option, worth
    return best


def take(tasks: Tasks, places: Places, bench: Bench, side: int, task: int, option: int) -> None:
    for column in range(len(places.rack)):
        amount = added(tasks, places, bench, side, option, column)
        bench.held[side, column] += amount
        bench.pooled[column] += amount
    clock = bench.held[side, 0]
    for model in range(len(tasks.deadlines)):
        start = max(bench.earliest[task, model], bench.free_from[side, model])
        bench.free_from[side, model] = start + tasks.durations[option, model]
        clock = max(clock, bench.free_from[side, model])
    for family in range(len(tasks.most_kinds)):
        kind = tasks.kinds[task, family]
        if kind and not bench.kinds[side, kind]:
            bench.state[side, KIND_COUNTS + family] += 1
        bench.kinds[side, kind] += 1
    bench.state[side, CLOCK] = clock
    bench.state[side, TASKS] += 1
    bench.state[side, KITS] += tasks.has_kit[option]
    bench.state[side, STOPS] += tasks.has_stop[option]
    bind_group(tasks, bench, task, side)


def bind_group(tasks: Tasks, bench: Bench, task: int, side: int) -> None:
    """Ties the task, and all that belong together with it, to one side."""
    bench.side_of[task] = side
    other = tasks.next_together[task]
    while other != task:
        bench.side_of[other] = side
        other = tasks.next_together[other]


HELPERS = (may_join, wait_for, added, fits, best_option, take, bind_group)

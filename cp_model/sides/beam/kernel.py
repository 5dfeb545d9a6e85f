"""Fills the next position of partial plans, each in many random ways.

A fill opens some of the sides. The side that is free first then takes the ready task that appeals
to it most, until no side can take another. Each fill draws its own weights from its seed, so the
few fills that are kept can be played again, and the others need no memory.
"""

from cp_model.sides.beam import admission
from cp_model.sides.beam.admission import best_option, bind_group, may_join, take, wait_for
from cp_model.sides.beam.arrays import (
    ANY_SIDE,
    CLOCK,
    FOR_BULK,
    FOR_TIME,
    IS_OPEN,
    IS_STUCK,
    KITS,
    MAY_KIT,
    NO_SIDE,
    RANK,
    TASKS,
    Bench,
    Fills,
    Partial,
    Places,
    Taste,
)
from cp_model.sides.tables import Tasks, draw

_FOR_THE_GROUP, _WHEN_DUE = 10.0, 2.0  # appeal, where the drawn weights are about 1
# The share of the fills in which one side takes all that it can before the next one does.
# That keeps a chain of tasks with one worker.
_ONE_AFTER_ANOTHER = 0.3


def fill_positions(
    tasks: Tasks,
    places: Places,
    taste: Taste,
    plans: Partial,
    fills: Fills,
    bench: Bench,
    keeps: bool,
) -> int:
    """Returns how many candidates it looked at. With `keeps`, each fill is added to its parent."""
    looks, first_count = 0, 0
    for fill in range(len(fills.parent)):
        parent = fills.parent[fill]
        if fill == 0 or parent != fills.parent[fill - 1]:
            first_count = _find_ready(tasks, plans, parent, bench)
            looks += len(bench.keys)
        bench.seed[0] = fills.seed[fill]
        was_barred = False
        while True:
            _open_sides(taste, plans, parent, bench)
            count, left, own_looks = _fill(
                tasks, places, taste, bench, plans.positions[parent], first_count
            )
            looks += own_looks
            _restore_waiting(tasks, bench, count)
            if _groups_are_whole(tasks, bench, count):
                break
            was_barred = True
        _record(taste, plans, fills, fill, bench, count, left)
        if keeps:
            _keep(plans, parent, bench, count)
        if was_barred:
            for task in range(len(bench.side_of)):
                bench.side_of[task] = ANY_SIDE
    return looks


def _find_ready(tasks: Tasks, plans: Partial, parent: int, bench: Bench) -> int:
    count = 0
    for task in range(len(bench.keys)):
        if not plans.station[parent, task]:
            waiting = 0
            for edge in range(tasks.first_earlier[task], tasks.first_earlier[task + 1]):
                if not plans.station[parent, tasks.earlier[edge]]:
                    waiting += 1
            bench.waiting[task] = waiting
            if not waiting:
                bench.first_ready[count] = task
                count += 1
    return count


def _open_sides(taste: Taste, plans: Partial, parent: int, bench: Bench) -> None:
    sides = len(bench.state)
    share = 1.0 if draw(bench.seed) < taste.all_sides else draw(bench.seed)
    surely, by_rank = int(draw(bench.seed) * sides), draw(bench.seed) < _ONE_AFTER_ANOTHER
    for side in range(sides):
        for column in range(bench.state.shape[1]):
            bench.state[side, column] = 0
        for column in range(len(bench.pooled)):
            bench.held[side, column] = 0
        for model in range(bench.free_from.shape[1]):
            bench.free_from[side, model] = 0
        for kind in range(bench.kinds.shape[1]):
            bench.kinds[side, kind] = 0
        bench.state[side, IS_OPEN] = draw(bench.seed) < share or side == surely
        bench.state[side, RANK] = (side + sides - surely) % sides if by_rank else 0
        bench.state[side, MAY_KIT] = draw(bench.seed) < 0.6
        bench.weights[side, FOR_TIME] = 1.5 * draw(bench.seed)
        bench.weights[side, FOR_BULK] = draw(bench.seed) ** 2
    for column in range(len(bench.pooled)):
        bench.pooled[column] = plans.pooled[parent, column]


def _fill(
    tasks: Tasks, places: Places, taste: Taste, bench: Bench, before: int, left: int
) -> tuple[int, int, int]:
    """Returns the tasks placed, the tasks left ready, and the candidates looked at."""
    place, cycle = min(before, len(places.room) - 1), float(places.room[0, 0, 0])
    for_blocking, for_choosy = 2 * draw(bench.seed), draw(bench.seed)
    noise, for_snug = 0.05 + draw(bench.seed) ** 2, 2 * draw(bench.seed)
    against_waits = 5 + 200 * draw(bench.seed) ** 2
    for index in range(left):
        bench.ready[index] = bench.first_ready[index]
    count = looks = rated = 0
    while True:
        side = _next_side(bench)
        if side < 0:
            return count, left, looks
        for index in range(rated, left):
            task = bench.ready[index]
            appeal = for_blocking * taste.blocking[task] + for_choosy * taste.choosy[task]
            appeal += _WHEN_DUE / max(1, taste.due[task] - before) ** 2
            bench.appeal[task] = appeal + noise * draw(bench.seed)
        spare = 1e-9 + max(0.0, 1 - bench.state[side, CLOCK] / cycle)
        best, best_way, highest = -1, -1, -1e18
        for index in range(left):
            task = bench.ready[index]
            if places.allows[place, side, task]:
                snug = min(1.0, taste.time[tasks.first_option[task]] / spare)
                appeal = bench.appeal[task] + for_snug * snug
                appeal -= against_waits * wait_for(bench, task, side) / cycle
                if bench.side_of[task] == side:
                    appeal += _FOR_THE_GROUP
                if appeal > highest and may_join(tasks, bench, task, side):
                    option = best_option(tasks, places, taste, bench, place, side, task)
                    if option >= 0:
                        best, best_way, highest = index, option, appeal
        looks, rated = looks + left + 4, left
        if best < 0:
            bench.state[side, IS_STUCK] = 1
            continue
        task = bench.ready[best]
        left = rated = left - 1
        bench.ready[best] = bench.ready[left]
        take(tasks, places, bench, side, task, best_way)
        bench.placed[count, 0], bench.placed[count, 1] = task, side
        bench.placed[count, 2] = best_way
        count += 1
        left = _release(tasks, bench, task, side, left)


def _next_side(bench: Bench) -> int:
    found, lowest = -1, (0, 0)
    for side in range(len(bench.state)):
        is_able = bench.state[side, IS_OPEN] and not bench.state[side, IS_STUCK]
        own = bench.state[side, RANK], bench.state[side, CLOCK]
        if is_able and (found < 0 or own < lowest):
            found, lowest = side, own
    return found


def _release(tasks: Tasks, bench: Bench, task: int, side: int, left: int) -> int:
    """Tells the task's successors when it ends. One that gets ready may suit a stuck side."""
    for edge in range(tasks.first_later[task], tasks.first_later[task + 1]):
        later = tasks.later[edge]
        for model in range(len(tasks.deadlines)):
            end = bench.free_from[side, model]
            bench.earliest[later, model] = max(bench.earliest[later, model], end)
        bench.waiting[later] -= 1
        if not bench.waiting[later]:
            bench.ready[left] = later
            left += 1
            for other in range(len(bench.state)):
                bench.state[other, IS_STUCK] = 0
    return left


def _restore_waiting(tasks: Tasks, bench: Bench, count: int) -> None:
    for index in range(count):
        task = bench.placed[index, 0]
        for edge in range(tasks.first_later[task], tasks.first_later[task + 1]):
            bench.waiting[tasks.later[edge]] += 1
            for model in range(len(tasks.deadlines)):
                bench.earliest[tasks.later[edge], model] = 0


def _groups_are_whole(tasks: Tasks, bench: Bench, count: int) -> bool:
    """A group that is only begun is barred from the next try."""
    is_whole = True
    for index in range(count):
        bench.side_of[bench.placed[index, 0]] = ANY_SIDE
    for index in range(count):
        task = bench.placed[index, 0]
        if bench.side_of[tasks.next_together[task]] != ANY_SIDE:
            bind_group(tasks, bench, task, NO_SIDE)
            is_whole = False
    return is_whole


def _record(
    taste: Taste, plans: Partial, fills: Fills, fill: int, bench: Bench, count: int, left: int
) -> None:
    gain, key, workers, overdue = 0.0, 0, 0, 0
    for index in range(count):
        gain += taste.gain[bench.placed[index, 2]]
        key += bench.keys[bench.placed[index, 0]]
    for side in range(len(bench.state)):
        workers += min(1, bench.state[side, TASKS])
        gain -= taste.rack_cost * min(1, bench.state[side, KITS])
    for index in range(left):
        if taste.due[bench.ready[index]] <= plans.positions[fills.parent[fill]] + 1:
            overdue += 1
    fills.gain[fill], fills.key[fill], fills.workers[fill] = gain, key, workers
    fills.tasks[fill], fills.overdue[fill] = count, overdue


def _keep(plans: Partial, parent: int, bench: Bench, count: int) -> None:
    for index in range(count):
        task = bench.placed[index, 0]
        first = plans.positions[parent] * len(bench.state) + 1
        plans.station[parent, task] = first + bench.placed[index, 1]
        plans.option[parent, task], plans.turn[parent, task] = bench.placed[index, 2], index
    for column in range(len(bench.pooled)):
        plans.pooled[parent, column] = bench.pooled[column]


HELPERS = (
    *(_find_ready, _open_sides, _fill, _next_side, _release, _restore_waiting),
    *(_groups_are_whole, _record, _keep, draw, *admission.HELPERS),
)

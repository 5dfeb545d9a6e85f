"""One step of the beam search: from partial plans to the best of those with one more station.

For each partial plan, a depth-first walk lists the loads that the next station can take.

This is plain Python over arrays, which `compiled` hands to numba for all but small lines.
"""

from cp_model.beam import admission, candidates, people
from cp_model.beam.admission import lowest, offer
from cp_model.beam.arrays import (
    ALL_KIT_TIME,
    ALL_TASKS,
    ALLOWANCE,
    BIT,
    CHOICE,
    CUT_BY_STEPS,
    CUT_BY_WIDTH,
    END,
    LIKELY_EXTRA,
    NEXT,
    SERVED,
    SIZE,
    SKIPPED,
    STOP,
    TIME_LEFT,
    WORK,
    Beam,
    Options,
    Station,
    Tasks,
    Walk,
)
from cp_model.beam.candidates import add_options, keep_fitting, next_candidates, sort
from cp_model.beam.columns import KIT_LOAD, KIT_TIME, LOAD, TIME
from cp_model.problem.problem import Array

_FINISHED = 1e6


def expand(
    tasks: Tasks,
    options: Options,
    station: Station,
    parents: Beam,
    slots: Array,
    children: Beam,
    walk: Walk,
    steps: int,
) -> int:
    """Extends the plans in `slots` until about `steps` are taken. Returns how many it extended."""
    until = children.tally[WORK] + steps
    for count in range(len(slots)):
        if children.tally[WORK] >= until:
            return count
        children.tally[WORK] += _extend(
            tasks, options, station, parents, slots[count], children, walk
        )
    return len(slots)


def _extend(
    tasks: Tasks,
    options: Options,
    station: Station,
    parents: Beam,
    parent: int,
    children: Beam,
    walk: Walk,
) -> int:
    """One walk with nobody in particular. With a named crew that only leaves the station empty, and
    a walk for each free person follows. Returns the steps taken."""
    crew, done, size, steps = tasks.people, parents.done[parent], len(tasks.follower), 0
    free = people.look_ahead(crew, done) if len(crew.price) and station.workers else 0
    for person in range(-1, len(crew.price) if free >= max(1, station.workers) else 0):
        paced, walk.team[0] = options, person
        if person >= 0:
            if people.has(done, size + person) or not people.can_start(
                crew, parents.ready[parent], person
            ):
                continue
            steps += size // 2
            if not people.take_on(crew, options, done, person, walk):
                continue
            walk.work_left[TIME_LEFT] = (
                min(free - station.workers, station.workers_left) * crew.cycle
            )
            paced = Options(
                options.task,
                crew.needs,
                crew.largest,
                crew.time,
                crew.gain,
                options.stay_bonus,
                options.uses,
                options.served,
            )
        steps += _list_loads(tasks, paced, station, parents, parent, children, walk)
    return steps


def _list_loads(
    tasks: Tasks,
    options: Options,
    station: Station,
    parents: Beam,
    parent: int,
    children: Beam,
    walk: Walk,
) -> int:
    """Offers one plan's next loads to the beam. Each depth keeps the options that still fit."""
    frames, rooms, gains = walk.frames, walk.room, walk.gains
    tally, heap, scores = children.tally, children.heap, children.score
    tasks_left = station.most_used[ALL_TASKS] - parents.used[parent, ALL_TASKS]
    may_finish = tasks_left < len(frames)
    end, may_stay_empty = _begin(tasks, options, station, parents, parent, walk)
    steps = end + len(walk.done)
    if may_stay_empty and walk.team[0] < 0:
        score = parents.score[parent] + station.empty_gain
        steps += offer(tasks, options, station, parents, parent, children, walk, 0, score)
    if len(tasks.people.price) and walk.team[0] < 0:
        return steps
    _open(frames, 0, 0, end, end, station.room[TIME] + 1, steps + station.steps)
    depth, loads = 0, 0
    while depth >= 0:
        position = frames[depth, NEXT]
        spent = steps > frames[depth, ALLOWANCE] + (0 if loads else 20 * station.steps)
        tried = position > (frames[depth - 1, END] if depth else 0)
        if position == frames[depth, STOP] or (spent and tried):
            if position < frames[depth, STOP]:
                tally[CUT_BY_STEPS] = 1
            depth -= 1
            if depth >= 0:
                _undo(tasks, options.task[frames[depth, CHOICE]], walk)
            continue

        option = walk.candidates[position]
        frames[depth, NEXT], frames[depth, CHOICE] = position + 1, option
        skipped = frames[depth, SKIPPED]
        frames[depth, SKIPPED] = min(skipped, options.time[option])
        room = rooms[depth, TIME] - options.time[option]
        gain = gains[depth] + options.gain[frames[depth, SERVED], option]
        bonus = _bonus_after(options, walk, depth, position) if len(station.staying) else 0.0
        if tally[SIZE] == len(heap) and not may_finish:
            estimate = station.gain_rate * room + bonus if room >= station.shortest else 0.0
            if gain + estimate <= scores[heap[0]]:
                tally[CUT_BY_WIDTH] = 1
                loads, steps = loads + 1, steps + 2
                continue
        task, begin = options.task[option], frames[depth, END]
        gains[depth + 1] = gain
        _take(tasks, options, station, walk, depth, option)
        stop, end = next_candidates(tasks, options, station, walk, depth, task, tally)
        steps += 8 + begin - position

        if station.classic:
            is_load = begin == end and skipped > room
        else:
            rested = min(rooms[depth + 1, LOAD], rooms[depth + 1, KIT_LOAD]) >= 0
            is_load = tasks.follower[task] < 0 and rested
            if rooms[depth + 1, LOAD] + station.recovery * room < 0:
                stop = begin
        if is_load:
            loads += 1
            score = gain + (_FINISHED if depth + 1 == tasks_left else 0.0)
            if tally[SIZE] < len(heap) or score > scores[heap[0]]:
                steps += offer(
                    tasks, options, station, parents, parent, children, walk, depth + 1, score
                )
            else:
                tally[CUT_BY_WIDTH] = 1
        if stop == begin:
            _undo(tasks, task, walk)
        else:
            allowance = steps + int((frames[depth, ALLOWANCE] - steps) * station.share)
            depth += 1
            _open(frames, depth, begin, stop, end, skipped, allowance)
    return steps


def _begin(
    tasks: Tasks, options: Options, station: Station, parents: Beam, parent: int, walk: Walk
) -> tuple[int, bool]:
    """Starts an empty load. Returns the number of candidates, and whether it may stay empty."""
    for column in range(len(station.room)):
        walk.room[0, column] = station.room[column]
    for pool in range(
        station.service.shape[1]
    ):  # such as kit time and bins, limited along the line too
        left = station.most_used[ALL_KIT_TIME + pool] - parents.used[parent, ALL_KIT_TIME + pool]
        walk.room[0, KIT_TIME + pool] = min(walk.room[0, KIT_TIME + pool], left)
    for family in range(len(station.most_kinds)):
        walk.kinds_left[family] = station.most_kinds[family]
    walk.gains[0] = parents.score[parent] - station.cost
    if walk.team[0] >= 0:
        owed = tasks.people.per_tick * walk.work_left[LIKELY_EXTRA]
        walk.gains[0] += parents.owed[parent] - owed - tasks.people.price[walk.team[0]]
    walk.open_bonus[0] = 0.0
    for option in station.staying:
        task = options.task[option]
        if not parents.done[parent, task >> 6] & BIT[task & 63]:
            walk.open_bonus[0] += options.stay_bonus[option]
    end, may_stay_empty = 0, False
    for word in range(len(walk.done)):
        walk.done[word] = parents.done[parent, word]
        may_stay_empty |= station.awaited[word] & ~walk.done[word] != 0
        walk.ready[word] = bits = parents.ready[parent, word]
        while bits:
            task = 64 * word + lowest(bits)
            bits ^= BIT[task & 63]
            end = add_options(tasks, options, walk, 0, task, end)
    if not station.classic:
        end = keep_fitting(tasks, options, walk, 0, 0, end)
    if len(station.staying) or walk.team[0] >= 0:
        sort(tasks, options, walk.candidates, 0, end)
    return end, may_stay_empty


def _open(
    frames: Array, depth: int, begin: int, stop: int, end: int, skipped: int, allowance: int
) -> None:
    frames[depth, NEXT] = begin
    frames[depth, STOP] = stop
    frames[depth, END] = end
    frames[depth, SKIPPED] = skipped
    frames[depth, ALLOWANCE] = allowance


def _bonus_after(options: Options, walk: Walk, depth: int, position: int) -> float:
    """After its last option a task is passed over, so the later branches lack its bonus too."""
    option = walk.candidates[position]
    walk.open_bonus[depth + 1] = left = walk.open_bonus[depth] - options.stay_bonus[option]
    last = position + 1 == walk.frames[depth, END]
    if last or options.task[walk.candidates[position + 1]] != options.task[option]:
        walk.open_bonus[depth] = left
    return left


def _take(
    tasks: Tasks, options: Options, station: Station, walk: Walk, depth: int, option: int
) -> None:
    task, room, served = options.task[option], walk.room, walk.frames[depth, SERVED]
    walk.done[task >> 6] |= BIT[task & 63]
    walk.ready[task >> 6] ^= BIT[task & 63]
    room[depth + 1, TIME] = room[depth, TIME] - options.time[option]
    if station.classic:
        return
    for column in range(LOAD, room.shape[1]):
        room[depth + 1, column] = room[depth, column] - options.needs[served, option, column]
    walk.frames[depth + 1, SERVED] = options.served[served, option]
    for family in range(tasks.kinds.shape[1]):
        kind = tasks.kinds[task, family]
        if kind:
            walk.kinds_left[family] -= walk.of_kind[kind] == 0
            walk.of_kind[kind] += 1


def _undo(tasks: Tasks, task: int, walk: Walk) -> None:
    walk.done[task >> 6] ^= BIT[task & 63]
    walk.ready[task >> 6] |= BIT[task & 63]
    for edge in range(tasks.successor_starts[task], tasks.successor_starts[task + 1]):
        later = tasks.successors[edge]
        walk.ready[later >> 6] &= ~BIT[later & 63]
    for family in range(tasks.kinds.shape[1]):
        kind = tasks.kinds[task, family]
        if kind:
            walk.of_kind[kind] -= 1
            walk.kinds_left[family] += walk.of_kind[kind] == 0


HELPERS = (
    *(_extend, _list_loads, _begin, _open, _bonus_after, _take, _undo),
    *admission.HELPERS,
    *candidates.HELPERS,
    *people.HELPERS,
)

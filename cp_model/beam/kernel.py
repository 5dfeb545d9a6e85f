"""One step of the beam search: from partial plans with k stations to the best with k + 1.

For each partial plan, a depth-first walk lists the loads that the next station can take. The best
results stay in a heap, and a hash table merges those that have done the same tasks.

This is plain Python over arrays, which `compiled` hands to numba for all but small lines.
An option is a task with a feeding: `2 × task` is its preferred one and `2 × task + 1` the other.
"""

from typing import NamedTuple

import numpy as np

from cp_model.problem.problem import Array

BIT = np.int64(1) << np.arange(64, dtype=np.int64)
_POSITION = np.zeros(67, np.int64)  # of a power of two, by its remainder
_POSITION[BIT[:63] % 67] = np.arange(63)

# The columns of `Options.needs`, which are summed along a load.
TIME, LOAD, AREA, KITTED, KIT_TIME, KIT_LOAD, BINS, ZONE = range(8)
# The first columns of `Options.uses`, which are summed along a line. More may follow.
ALL_TASKS, ALL_KIT_TIME, ALL_BINS, STAYS = range(4)
# The columns of the walk's frames, one row per depth.
_NEXT, _STOP, _END, _SKIPPED, _ALLOWANCE, _CHOICE = range(6)
# The entries of `Beam.tally`.
SIZE, WORK, CUT_BY_WIDTH, CUT_BY_STEPS = range(4)
_FINISHED = 1e6


class Tasks(NamedTuple):
    """The graph in compressed rows."""

    successor_starts: Array
    successors: Array
    predecessor_starts: Array
    predecessors: Array
    follower: Array  # the task that must come next at the same station, or -1
    keys: Array  # random bits for hashing
    dominators: Array  # sets of tasks that are never a worse choice; no rows if not classic


class Options(NamedTuple):
    needs: Array
    time: Array  # at this station; above the cycle time where the option is not allowed
    gain: Array
    uses: Array


class Station(NamedTuple):
    """What the next station may hold, and what must hold once it is filled."""

    cycle: int
    load_limit: int
    recovery: int
    area: int
    rack: int
    most_used: Array
    due: Array  # the set of tasks that must be done by now
    most_stays_at_end: int  # the limit on that column of `uses` once all tasks are done
    awaited: Array  # the set of tasks for which the station may stay empty
    empty_gain: float
    classic: bool  # only time counts, so only full loads that no swap improves are needed
    shortest: int  # of all tasks
    gain_rate: float  # what a tick of room is expected to gain
    steps: int  # for each partial plan
    share: float  # of a branch's remaining steps that its next sub-branch may take


class Beam(NamedTuple):
    """Partial plans, one per slot."""

    done: Array
    ready: Array
    used: Array
    score: Array
    key: Array
    parent: Array
    last_load: Array  # options, ended by -1
    heap: Array  # slots, the worst first
    heap_position: Array
    buckets: Array
    next_in_bucket: Array
    tally: Array


class Walk(NamedTuple):
    """Working space for the loads of one partial plan."""

    done: Array
    ready: Array
    used: Array
    candidates: Array
    frames: Array
    sums: Array
    gains: Array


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
        children.tally[WORK] += _list_loads(
            tasks, options, station, parents, slots[count], children, walk
        )
    return len(slots)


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
    needs, time, gain = options.needs, options.time, options.gain
    done, ready, candidates = walk.done, walk.ready, walk.candidates
    frames, sums, gains = walk.frames, walk.sums, walk.gains
    starts, successors, follower = tasks.successor_starts, tasks.successors, tasks.follower
    earlier_starts, earlier = tasks.predecessor_starts, tasks.predecessors
    tally, heap, scores = children.tally, children.heap, children.score
    classic, cycle = station.classic, station.cycle
    limits = (
        station.area,
        station.rack,
        min(cycle, station.most_used[ALL_KIT_TIME] - parents.used[parent, ALL_KIT_TIME]),
        station.most_used[ALL_BINS] - parents.used[parent, ALL_BINS],
    )
    tasks_left = station.most_used[ALL_TASKS] - parents.used[parent, ALL_TASKS]
    may_finish = tasks_left < len(frames)
    for column in range(8):
        sums[0, column] = 0
    end, may_stay_empty = 0, False
    for word in range(len(done)):
        done[word] = parents.done[parent, word]
        may_stay_empty |= station.awaited[word] & ~done[word] != 0
        ready[word] = bits = parents.ready[parent, word]
        while bits:
            task = 64 * word + _lowest(bits)
            bits ^= BIT[task & 63]
            for option in range(2 * task, 2 * task + 2):
                if time[option] <= cycle and (classic or _fits(needs, option, sums, 0, limits)):
                    candidates[end] = option
                    end += 1
    steps = end + len(done)
    if may_stay_empty:
        score = parents.score[parent] + station.empty_gain
        steps += _offer(tasks, options, station, parents, parent, children, walk, 0, score)
    _open(frames, 0, 0, end, end, cycle + 1, steps + station.steps)
    gains[0] = parents.score[parent]
    depth, loads = 0, 0
    while depth >= 0:
        position = frames[depth, _NEXT]
        spent = steps > frames[depth, _ALLOWANCE] + (0 if loads else 20 * station.steps)
        tried = position > (frames[depth - 1, _END] if depth else 0)
        if position == frames[depth, _STOP] or (spent and tried):
            if position < frames[depth, _STOP]:
                tally[CUT_BY_STEPS] = 1
            depth -= 1
            if depth >= 0:
                _undo(frames[depth, _CHOICE] >> 1, done, ready, starts, successors)
            continue

        option = candidates[position]
        task = option >> 1
        frames[depth, _NEXT] = position + 1
        frames[depth, _CHOICE] = option
        skipped = frames[depth, _SKIPPED]
        frames[depth, _SKIPPED] = min(skipped, time[option])
        room = cycle - sums[depth, TIME] - time[option]
        if tally[SIZE] == len(heap) and not may_finish:
            estimate = station.gain_rate * room if room >= station.shortest else 0.0
            if gains[depth] + gain[option] + estimate <= scores[heap[0]]:
                tally[CUT_BY_WIDTH] = 1
                loads += 1
                steps += 2
                continue
        done[task >> 6] |= BIT[task & 63]
        ready[task >> 6] ^= BIT[task & 63]
        gains[depth + 1] = gains[depth] + gain[option]
        sums[depth + 1, TIME] = sums[depth, TIME] + time[option]
        if not classic:
            for column in range(LOAD, ZONE):
                sums[depth + 1, column] = sums[depth, column] + needs[option, column]
            sums[depth + 1, ZONE] = max(sums[depth, ZONE], needs[option, ZONE])

        # The next depth may take the later candidates and the tasks that this one sets free.
        # A follower is the only successor, and takes the two places that are kept in front.
        begin = end = frames[depth, _END]
        last = frames[depth, _END]
        if begin + 2 * (last - position + starts[task + 1] - starts[task]) > len(candidates):
            tally[CUT_BY_STEPS] = 1
            last = position
        stop = -1
        for turn in range(2):
            if (turn == 0) == (follower[task] >= 0):
                for edge in range(starts[task], starts[task + 1]):
                    later = successors[edge]
                    if _all_done(later, done, earlier_starts, earlier):
                        ready[later >> 6] |= BIT[later & 63]
                        for other in range(2 * later, 2 * later + 2):
                            if (
                                time[other] <= room
                                and end < len(candidates)
                                and (classic or _fits(needs, other, sums, depth + 1, limits))
                            ):
                                candidates[end] = other
                                end += 1
                stop = end
            else:
                for index in range(position + 1, last):
                    other = candidates[index]
                    if time[other] <= room and (
                        classic
                        or (other >> 1 != task and _fits(needs, other, sums, depth + 1, limits))
                    ):
                        candidates[end] = other
                        end += 1
        steps += 8 + last - position

        if classic:
            is_load = begin == end and skipped > room
        else:
            load, kit_load = sums[depth + 1, LOAD], sums[depth + 1, KIT_LOAD]
            is_load = follower[task] < 0 and max(load, kit_load) <= station.load_limit
            if load - station.recovery * room > station.load_limit:
                stop = begin
        if is_load:
            loads += 1
            score = gains[depth + 1] + (_FINISHED if depth + 1 == tasks_left else 0.0)
            if tally[SIZE] < len(heap) or score > scores[heap[0]]:
                steps += _offer(
                    tasks, options, station, parents, parent, children, walk, depth + 1, score
                )
            else:
                tally[CUT_BY_WIDTH] = 1
        if stop == begin:
            _undo(task, done, ready, starts, successors)
        else:
            allowance = steps + int((frames[depth, _ALLOWANCE] - steps) * station.share)
            depth += 1
            _open(frames, depth, begin, stop, end, skipped, allowance)
    return steps


def _open(
    frames: Array, depth: int, begin: int, stop: int, end: int, skipped: int, allowance: int
) -> None:
    frames[depth, _NEXT] = begin
    frames[depth, _STOP] = stop
    frames[depth, _END] = end
    frames[depth, _SKIPPED] = skipped  # the shortest task that was passed over
    frames[depth, _ALLOWANCE] = allowance


def _fits(
    needs: Array, option: int, sums: Array, depth: int, limits: tuple[int, int, int, int]
) -> bool:
    area, rack, kit_time, bins = limits
    floor = sums[depth, AREA] + needs[option, AREA]
    if sums[depth, KITTED] + needs[option, KITTED]:
        floor += rack
    zone, own_zone = sums[depth, ZONE], needs[option, ZONE]
    return (
        (floor <= area)
        & (sums[depth, KIT_TIME] + needs[option, KIT_TIME] <= kit_time)
        & (sums[depth, BINS] + needs[option, BINS] <= bins)
        & ((zone == own_zone) | (zone == 0) | (own_zone == 0))
    )


def _lowest(bits: int) -> int:
    bit = bits & -bits
    return 63 if bit < 0 else _POSITION[bit % 67]


def _all_done(task: int, done: Array, starts: Array, predecessors: Array) -> bool:
    for edge in range(starts[task], starts[task + 1]):
        earlier = predecessors[edge]
        if not done[earlier >> 6] & BIT[earlier & 63]:
            return False
    return True


def _undo(task: int, done: Array, ready: Array, starts: Array, successors: Array) -> None:
    done[task >> 6] ^= BIT[task & 63]
    ready[task >> 6] |= BIT[task & 63]
    for edge in range(starts[task], starts[task + 1]):
        ready[successors[edge] >> 6] &= ~BIT[successors[edge] & 63]


def _offer(
    tasks: Tasks,
    options: Options,
    station: Station,
    parents: Beam,
    parent: int,
    children: Beam,
    walk: Walk,
    length: int,
    score: float,
) -> int:
    """Adds the walk's load to the beam, unless it is hopeless. Returns the steps taken."""
    frames, used, done = walk.frames, walk.used, walk.done
    for column in range(len(used)):
        used[column] = parents.used[parent, column]
        for depth in range(length):
            used[column] += options.uses[frames[depth, _CHOICE], column]
        if used[column] > station.most_used[column]:
            return 4 + column
    if used[ALL_TASKS] == station.most_used[ALL_TASKS] and used[STAYS] > station.most_stays_at_end:
        return 8
    for word in range(len(done)):
        if station.due[word] & ~done[word]:
            return 8
    if len(tasks.dominators) and _is_dominated(tasks, options, station, walk, length):
        return 8 + len(done)
    key = parents.key[parent]
    for depth in range(length):
        key ^= tasks.keys[frames[depth, _CHOICE] >> 1]
    slot = _claim_slot(children, key, done, score)
    if slot >= 0:
        children.score[slot] = score
        children.parent[slot] = parent
        for word in range(len(done)):
            children.done[slot, word] = done[word]
            children.ready[slot, word] = walk.ready[word]
        for column in range(len(used)):
            children.used[slot, column] = used[column]
        for depth in range(children.last_load.shape[1]):
            children.last_load[slot, depth] = frames[depth, _CHOICE] if depth < length else -1
        _sift(children, slot)
    return 30 + len(done) + len(used)


def _is_dominated(
    tasks: Tasks, options: Options, station: Station, walk: Walk, length: int
) -> bool:
    """Jackson's rule: a ready task that is as long and frees as much could take another's place."""
    room = station.cycle - walk.sums[length, TIME]
    for depth in range(length):
        option = walk.frames[depth, _CHOICE]
        for word in range(len(walk.ready)):
            bits = tasks.dominators[option >> 1, word] & walk.ready[word]
            while bits:
                position = _lowest(bits)
                if options.time[2 * (64 * word + position)] - options.time[option] <= room:
                    return True
                bits ^= BIT[position]
    return False


def _claim_slot(beam: Beam, key: int, done: Array, score: float) -> int:
    """The slot of a worse twin, a free one, or that of the worst plan; -1 if none is worse."""
    buckets, chain, tally = beam.buckets, beam.next_in_bucket, beam.tally
    bucket = key & (len(buckets) - 1)
    slot = buckets[bucket]
    while slot >= 0:
        same = beam.key[slot] == key
        for word in range(len(done) if same else 0):
            same &= beam.done[slot, word] == done[word]
        if same:
            return slot if score > beam.score[slot] + 1e-9 else -1
        slot = chain[slot]
    if tally[SIZE] < len(beam.heap):
        slot = tally[SIZE]
        beam.heap[slot] = beam.heap_position[slot] = slot
        tally[SIZE] += 1
    else:
        tally[CUT_BY_WIDTH] = 1
        slot = beam.heap[0]
        if score <= beam.score[slot]:
            return -1
        old = beam.key[slot] & (len(buckets) - 1)
        if buckets[old] == slot:
            buckets[old] = chain[slot]
        else:
            before = buckets[old]
            while chain[before] != slot:
                before = chain[before]
            chain[before] = chain[slot]
    beam.key[slot] = key
    chain[slot] = buckets[bucket]
    buckets[bucket] = slot
    return slot


def _sift(beam: Beam, slot: int) -> None:
    """Moves a slot to its place in the heap."""
    heap, where, score, size = beam.heap, beam.heap_position, beam.score, beam.tally[SIZE]
    position = where[slot]
    while True:
        other = (position - 1) // 2
        if position == 0 or score[heap[other]] <= score[slot]:
            other = 2 * position + 1
            if other + 1 < size and score[heap[other + 1]] < score[heap[other]]:
                other += 1
            if other >= size or score[heap[other]] >= score[slot]:
                break
        heap[position] = heap[other]
        where[heap[position]] = position
        position = other
    heap[position] = slot
    where[slot] = position


HELPERS = (
    *(_list_loads, _open, _fits, _lowest, _all_done, _undo),
    *(_offer, _is_dominated, _claim_slot, _sift),
)

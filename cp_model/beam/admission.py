"""Which station loads get into the beam. This is part of the kernel.

The best partial plans stay in a heap, and a hash table merges those that have done the same tasks.
"""

import numpy as np

from cp_model.beam.arrays import (
    ALL_KIT_TIME,
    BIT,
    CHOICE,
    CUT_BY_WIDTH,
    SERVED,
    SIZE,
    Beam,
    Options,
    Station,
    Tasks,
    Walk,
)
from cp_model.beam.columns import TIME
from cp_model.beam.people import staff
from cp_model.problem.problem import Array

_POSITION = np.zeros(67, np.int64)  # of a power of two, by its remainder
_POSITION[BIT[:63] % 67] = np.arange(63)


def offer(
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
            used[column] += options.uses[frames[depth, CHOICE], column]
        if used[column] > station.most_used[column]:
            return 4 + column
    for pool in range(station.service.shape[1]):
        used[ALL_KIT_TIME + pool] += station.service[frames[length, SERVED], pool]
    for word in range(len(done)):
        if station.due[word] & ~done[word]:
            return 8
    if len(tasks.dominators) and _is_dominated(tasks, options, walk, length):
        return 8 + len(done)
    key = parents.key[parent] ^ parents.number[parent] ^ station.number
    for depth in range(length):
        key ^= tasks.keys[options.task[frames[depth, CHOICE]]]
    owed, team, size = parents.owed[parent], 0, len(tasks.follower)
    if walk.team[0] >= 0:
        owed, team = staff(tasks, options, station, walk, length), station.workers
        if owed < 0:
            return 8 + length
    for index in range(team):
        member = size + walk.team[index]
        key ^= tasks.keys[member]
        done[member >> 6] ^= BIT[member & 63]
        score -= tasks.people.price[walk.team[index]] if index else 0.0
    slot = _claim_slot(children, key, done, score)
    if slot >= 0:
        children.score[slot], children.owed[slot] = score, owed
        children.parent[slot] = parent
        children.workers[slot] = station.workers
        children.number[slot] = station.number
        for word in range(len(done)):
            children.done[slot, word] = done[word]
            children.ready[slot, word] = walk.ready[word]
        for column in range(len(used)):
            children.used[slot, column] = used[column]
        for depth in range(children.last_load.shape[1]):
            children.last_load[slot, depth] = frames[depth, CHOICE] if depth < length else -1
        _sift(children, slot)
    for index in range(team):
        done[(size + walk.team[index]) >> 6] ^= BIT[(size + walk.team[index]) & 63]
    return 30 + len(done) + len(used)


def lowest(bits: int) -> int:
    bit = bits & -bits
    return 63 if bit < 0 else _POSITION[bit % 67]


def _is_dominated(tasks: Tasks, options: Options, walk: Walk, length: int) -> bool:
    """Jackson's rule: a ready task that is as long and frees as much could take another's place.

    It is for classic lines, whose options are their tasks.
    """
    room = walk.room[length, TIME]
    for depth in range(length):
        task = walk.frames[depth, CHOICE]
        for word in range(len(walk.ready)):
            bits = tasks.dominators[task, word] & walk.ready[word]
            while bits:
                position = lowest(bits)
                if options.time[64 * word + position] - options.time[task] <= room:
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


HELPERS = (offer, lowest, _is_dominated, _claim_slot, _sift)

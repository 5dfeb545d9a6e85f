"""Who takes the next station, on a line with a named crew. This is part of the kernel.

Each free person is tried in turn, with the options' times at their pace. A partial plan is judged
by the work that is left, each task at the pace of the fastest person who is left. That person
cannot be everywhere, so the second fastest counts in part. Further workers at the same station are
the cheapest free people who can keep up.

Person `p` is bit `p` after the tasks' in a plan's `done`.
"""

from cp_model.beam.arrays import (
    AT_LEAST,
    BIT,
    CHOICE,
    FOR_NOBODY,
    LIKELY_EXTRA,
    LIKELY_PARTS,
    NEVER,
    TIME_LEFT,
    Options,
    People,
    Station,
    Tasks,
    Walk,
)
from cp_model.beam.columns import TIME
from cp_model.problem.problem import Array

_RANKS = 8  # for each time that the fastest other person would take


def has(bits: Array, member: int) -> bool:
    return bool(bits[member >> 6] & BIT[member & 63])


def look_ahead(people: People, done: Array) -> int:
    """Notes the three fastest free people for each open task. Returns how many people are free."""
    size, free = len(people.shortest), 0
    for task in range(size):
        found = 0
        people.fastest[task, 0] = people.fastest[task, 1] = people.fastest[task, 2] = -1
        for rank in range(0 if has(done, task) else people.by_speed.shape[1]):
            person = people.by_speed[task, rank]
            if found == 3 or people.extra[person, task, 0] == NEVER:
                break
            if not has(done, size + person):
                people.fastest[task, found] = person
                found += 1
    for person in range(len(people.price)):
        free += not has(done, size + person)
    return free


def can_start(people: People, ready: Array, person: int) -> bool:
    for task in range(len(people.shortest)):
        if has(ready, task) and people.extra[person, task, 0] < NEVER:
            return True
    return False


def take_on(people: People, options: Options, done: Array, person: int, walk: Walk) -> bool:
    """Writes the options at this person's pace into `people`, and what the others would be left
    with into `walk`. False if some task would be left that nobody can do."""
    for entry in range(len(walk.work_left)):
        walk.work_left[entry] = 0
    for task in range(len(people.shortest)):
        if not has(done, task):
            _estimate(people, task, person)
            if people.slower[task] == NEVER and people.extra[person, task, 0] == NEVER:
                return False
            _count(people, task, 1, walk.work_left)
    for option in range(len(options.task)):
        task = options.task[option]
        people.time[option] = options.time[option] + people.extra[person, task, 0]
        if not has(done, task) and people.extra[person, task, 0] < NEVER:
            for state in range(len(options.gain)):
                people.gain[state, option] = (
                    options.gain[state, option] + people.per_tick * people.likely[task]
                )
                for index in range(1, len(people.columns)):
                    column, extra = people.columns[index], people.extra[person, task, index]
                    people.needs[state, option, column] = (
                        options.needs[state, option, column] + extra
                    )
    return True


def _estimate(people: People, task: int, person: int) -> None:
    """What a task would take beyond its best case without this person: at least, and likely."""
    fastest, shortest = people.fastest, people.shortest[task]
    first = fastest[task, int(fastest[task, 0] == person)]
    second = fastest[task, 1 + int(fastest[task, 0] == person or fastest[task, 1] == person)]
    people.slower[task], people.likely[task], people.rank[task] = NEVER, 0, 0
    if first >= 0:
        least = people.extra[first, task, 0]
        next_best = people.extra[second, task, 0] if second >= 0 else shortest + 2 * least
        people.slower[task] = least
        people.likely[task] = int(LIKELY_PARTS * (least + people.caution * (next_best - least)))
        own = shortest + people.extra[person, task, 0] + 1
        ratio = own / (shortest + people.likely[task] / LIKELY_PARTS + 1)
        people.rank[task] = int(_RANKS * min(ratio, 100.0))


def _count(people: People, task: int, sign: int, left: Array) -> None:
    if people.slower[task] == NEVER:
        left[FOR_NOBODY] += sign
    else:
        left[AT_LEAST] += sign * (people.shortest[task] + people.slower[task])
        left[LIKELY_EXTRA] += sign * people.likely[task]


def staff(tasks: Tasks, options: Options, station: Station, walk: Walk, length: int) -> float:
    """Completes `walk.team` for a load. Returns what the open tasks then owe to the people left,
    or -1 if the load leads nowhere."""
    people, left = tasks.people, walk.work_left
    for depth in range(length):
        _count(people, options.task[walk.frames[depth, CHOICE]], -1, left)
    owed, hopeless = left[LIKELY_EXTRA], left[FOR_NOBODY] > 0 or left[AT_LEAST] > left[TIME_LEFT]
    for depth in range(length):
        _count(people, options.task[walk.frames[depth, CHOICE]], 1, left)
    found = 1
    for person in people.cheapest_first:
        if hopeless or found == station.workers:
            break
        is_free = person != walk.team[0] and not has(walk.done, len(people.shortest) + person)
        if is_free and _keeps_up(people, options, walk, length, person):
            walk.team[found] = person
            found += 1
    return -1.0 if hopeless or found < station.workers else people.per_tick * owed


def _keeps_up(people: People, options: Options, walk: Walk, length: int, person: int) -> bool:
    for index in range(len(people.columns)):
        room = walk.room[length, people.columns[index] if index else TIME]
        for depth in range(length):
            task = options.task[walk.frames[depth, CHOICE]]
            if people.extra[person, task, 0] == NEVER:
                return False
            room += people.extra[walk.team[0], task, index] - people.extra[person, task, index]
        if room < 0:
            return False
    return True


HELPERS = (has, look_ahead, can_start, take_on, _estimate, _count, staff, _keeps_up)

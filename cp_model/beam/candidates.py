"""The options that a station's load may take next, in their order. This is part of the kernel."""

from cp_model.beam.arrays import (
    BIT,
    CUT_BY_STEPS,
    END,
    NEVER,
    NEXT,
    SERVED,
    Options,
    Station,
    Tasks,
    Walk,
)
from cp_model.beam.columns import KIT_TIME, TIME
from cp_model.problem.problem import Array


def next_candidates(
    tasks: Tasks,
    options: Options,
    station: Station,
    walk: Walk,
    depth: int,
    task: int,
    tally: Array,
) -> tuple[int, int]:
    """The next depth may take the later candidates, and the tasks that this one sets free.

    A follower is the only successor, and must be taken next. So it comes first, and the choice
    stops after it. Returns where the choice stops, and where the candidates end.
    """
    candidates, time, room = walk.candidates, options.time, walk.room[depth + 1, TIME]
    first, last = walk.frames[depth, NEXT], walk.frames[depth, END]
    begin = end = last
    follower = tasks.follower[task]
    if 2 * last - first + len(time) > len(candidates):
        tally[CUT_BY_STEPS] = 1
        last = first
    for turn in range(2):
        if (turn == 0) == (follower >= 0):
            for edge in range(tasks.successor_starts[task], tasks.successor_starts[task + 1]):
                later = tasks.successors[edge]
                if _all_done(tasks, later, walk.done):
                    walk.ready[later >> 6] |= BIT[later & 63]
                    end = add_options(tasks, options, walk, depth + 1, later, end)
        elif station.classic:
            for index in range(first, last):
                candidates[end] = other = candidates[index]
                end += time[other] <= room
        else:
            for index in range(first, last):
                candidates[end] = other = candidates[index]
                end += (time[other] <= room) & (options.task[other] != task)
    if not station.classic:
        end = keep_fitting(tasks, options, walk, depth + 1, begin, end)
    stop = end if follower < 0 else begin
    while stop < end and options.task[candidates[stop]] == follower:
        stop += 1
    if (len(station.staying) or walk.team[0] >= 0) and stop == end:
        sort(tasks, options, candidates, begin, end)
    return stop, end


def add_options(tasks: Tasks, options: Options, walk: Walk, depth: int, task: int, end: int) -> int:
    for option in range(tasks.option_starts[task], tasks.option_starts[task + 1]):
        if options.time[option] <= walk.room[depth, TIME] and end < len(walk.candidates):
            walk.candidates[end] = option
            end += 1
    return end


def keep_fitting(
    tasks: Tasks, options: Options, walk: Walk, depth: int, begin: int, end: int
) -> int:
    """What a station can hold, but for its time and its ergonomic loads. Returns the new end.

    Most time goes here, so there is one pass without a branch for each limit that is near.
    """
    candidates, served = walk.candidates, walk.frames[depth, SERVED]
    for column in range(KIT_TIME, walk.room.shape[1]):
        room = walk.room[depth, column]
        if room < options.largest[served, column]:
            last, end = end, begin
            for index in range(begin, last):
                candidates[end] = option = candidates[index]
                end += options.needs[served, option, column] <= room
    for family in range(tasks.kinds.shape[1]):
        if walk.kinds_left[family] <= 0:
            last, end = end, begin
            for index in range(begin, last):
                candidates[end] = option = candidates[index]
                kind = tasks.kinds[options.task[option], family]
                end += (kind == 0) | (walk.of_kind[kind] > 0)
    return end


def _all_done(tasks: Tasks, task: int, done: Array) -> bool:
    for edge in range(tasks.predecessor_starts[task], tasks.predecessor_starts[task + 1]):
        earlier = tasks.predecessors[edge]
        if not done[earlier >> 6] & BIT[earlier & 63]:
            return False
    return True


def sort(tasks: Tasks, options: Options, candidates: Array, begin: int, end: int) -> None:
    """An insertion sort, for a list that is nearly in order."""
    for index in range(begin + 1, end):
        option, place = candidates[index], index
        rank = _rank(tasks, options, option)
        while place > begin and _rank(tasks, options, candidates[place - 1]) > rank:
            candidates[place] = candidates[place - 1]
            place -= 1
        candidates[place] = option


def _rank(tasks: Tasks, options: Options, option: int) -> int:
    """Tasks that would stay at their station come first, and then those that suit the person."""
    rank = int(option)
    if len(tasks.people.price):
        rank += len(options.task) * tasks.people.rank[options.task[option]]
    return rank - NEVER * (options.stay_bonus[option] > 0)


HELPERS = (next_candidates, add_options, keep_fitting, _all_done, sort, _rank)

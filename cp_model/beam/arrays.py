"""The arrays that the kernel works on. An option is a task with one choice of kitted parts."""

from typing import Any, NamedTuple

import numpy as np

from cp_model.problem.problem import Array
from scenarios.line.settings import MOST_PARALLEL

BIT = np.int64(1) << np.arange(64, dtype=np.int64)

# `Options.needs` has the `columns` of the limits, and is summed along a station's load.
# `Options.uses` is summed along a line: the tasks, the pools from KIT_TIME on, then any scales.
ALL_TASKS, ALL_KIT_TIME = range(2)
# What the train does at a station so far. Only a line that counts its stops has the last state.
PASSES, SERVES_A_RACK, ONLY_STOPS = range(3)
# The columns of the walk's frames, one row per depth. SKIPPED is the shortest task passed over.
NEXT, STOP, END, SKIPPED, ALLOWANCE, CHOICE, SERVED = range(7)
# The entries of `Beam.tally`.
SIZE, WORK, CUT_BY_WIDTH, CUT_BY_STEPS = range(4)
# The entries of `Walk.work_left`: what the open tasks ask of the people left, and their time.
AT_LEAST, LIKELY_EXTRA, FOR_NOBODY, TIME_LEFT = range(4)
LIKELY_PARTS = 16  # of a tick
NEVER = 2**57  # the time of a task for a person who cannot do it


class People(NamedTuple):
    """A named crew. Its arrays are empty where all workers are alike."""

    extra: Array  # per person, task and personal limit, time first: beyond the best case
    columns: Array  # of the personal limits
    shortest: Array  # per task: the best case of its time
    by_speed: Array  # per task: the people, the fastest first
    price: Array
    cheapest_first: Array
    per_tick: float  # the charge on time that the people who are left need beyond the best case
    caution: float  # the weight of the second fastest of them
    cycle: int
    fastest: Array  # working space from here on: per task, the three fastest free people
    slower: Array  # per task: the extra time of the fastest one who will be left
    likely: Array  # the same with `caution`, in LIKELY_PARTS
    rank: Array  # per task: the lower, the better it suits this person, compared with that one
    time: Array  # the options at one person's pace
    needs: Array
    largest: Array
    gain: Array


class Tasks(NamedTuple):
    """The graph and the options, in compressed rows."""

    successor_starts: Array
    successors: Array
    predecessor_starts: Array
    predecessors: Array
    option_starts: Array
    follower: Array  # the task that must come next at the same station, or -1
    keys: Array  # random bits for hashing: of the tasks, then of the people
    dominators: Array  # sets of tasks that are never a worse choice; no rows if not classic
    kinds: Array  # a column for zones and one for machines, if they bind; 0 goes with any
    people: People


class Options(NamedTuple):
    """`needs`, `largest`, `gain` and `served` have a first axis for what the train does so far."""

    task: Array
    needs: Array
    largest: Array  # per column of `needs`, over all options
    time: Array  # at this station; above its room where the option is not allowed
    gain: Array
    stay_bonus: Array  # the part of its gain that a task only gets here, at its old station
    uses: Array
    served: Array  # what the train does once the option is taken


class Station(NamedTuple):
    """What the next station may hold, and what must hold once it is filled."""

    room: Array  # per column of `needs`
    service: Array  # per state of the train and pool of `uses`: what its rack and stop take
    most_kinds: Array  # per column of `kinds`
    recovery: int
    most_used: Array
    due: Array  # the set of tasks that must be done by now
    awaited: Array  # the set of tasks for which the station may stay empty
    empty_gain: float
    cost: float  # of staffing it
    workers: int
    workers_left: int  # that may come after it
    number: int  # where partial plans of one level differ in it, and it matters; else 0
    staying: Array  # an option of each task that has a stay bonus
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
    owed: Array  # the part of the score that charges for the pace of the people who are left
    key: Array
    parent: Array
    workers: Array  # at the last station
    number: Array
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
    room: Array  # per depth
    gains: Array
    open_bonus: Array  # per depth: the stay bonus of the tasks that may yet be taken
    of_kind: Array  # how many tasks of each kind the load has
    kinds_left: Array
    team: Array  # the people at the station, led by the one whose pace the walk has
    work_left: Array


class Shape(NamedTuple):
    """The sizes of a line's arrays."""

    words: int  # in a set of tasks and people
    options: int
    longest_load: int
    needs: int
    uses: int
    kinds: int


def empty_beam(shape: Shape, width: int) -> Beam:
    def table(*columns: int, kind: Any = np.int64) -> Array:
        return np.zeros((width, *columns), kind)

    return Beam(
        done=table(shape.words),
        ready=table(shape.words),
        used=table(shape.uses),
        score=table(kind=float),
        owed=table(kind=float),
        key=table(),
        parent=table(kind=np.int32),
        workers=table(kind=np.int8),
        number=table(kind=np.int32),
        last_load=table(shape.longest_load, kind=np.int32),
        heap=table(),
        heap_position=table(),
        buckets=np.full(2 << width.bit_length(), -1, np.int32),
        next_in_bucket=table(kind=np.int32),
        tally=np.zeros(4, np.int64),
    )


def empty_walk(shape: Shape) -> Walk:
    depths = shape.longest_load + 1
    return Walk(
        done=np.zeros(shape.words, np.int64),
        ready=np.zeros(shape.words, np.int64),
        used=np.zeros(shape.uses, np.int64),
        candidates=np.empty(min(2 * shape.options * (depths + 2), 60_000_000), np.uint32),
        frames=np.zeros((depths, SERVED + 1), np.int64),
        room=np.zeros((depths, shape.needs), np.int64),
        gains=np.zeros(depths),
        open_bonus=np.zeros(depths),
        of_kind=np.zeros(shape.kinds, np.int64),
        kinds_left=np.zeros(2, np.int64),
        team=np.zeros(MOST_PARALLEL, np.int64),
        work_left=np.zeros(4, np.int64),
    )

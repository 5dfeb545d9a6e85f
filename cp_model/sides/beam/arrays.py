"""The arrays that the beam's kernel reads and writes. Columns are those of `beam.columns`."""

from typing import NamedTuple

import numpy as np

from cp_model.problem.problem import Array


class Places(NamedTuple):
    """What each station may take. The last position here stands for all later ones too."""

    allows: Array  # per position, side and task
    room: Array  # per position, side and column
    needs: Array  # per option and column
    rack: Array  # per column
    stops: int  # the column of the train's stops, or 0
    pool: Array  # per column: what the whole line may hold, or -1


class Taste(NamedTuple):
    """What a run prefers, in workers. Each fill draws its own weights for these."""

    gain: Array  # per option
    time: Array  # per option, in cycles
    bulk: Array  # per option: its largest share of any other limit on a station
    needs_kit: Array  # per task
    blocking: Array  # per task, from 0 to 1: how much waits behind it
    choosy: Array  # per task, from 0 to 1: how few sides can do it
    due: Array  # per task: the last position at which it is in time
    rack_cost: float
    all_sides: float  # the share of the fills that open every side


class Partial(NamedTuple):
    """The first positions of some plans, a row each. A task that is still to do has station 0."""

    station: Array
    option: Array
    turn: Array
    pooled: Array  # per column
    positions: Array
    value: Array  # the gains of its tasks, less its charges
    key: Array  # the sum of a random number per task that is done


class Fills(NamedTuple):
    """Ways to fill the next position, an entry each. A seed and a parent decide all the rest."""

    parent: Array
    seed: Array
    workers: Array
    tasks: Array
    overdue: Array  # the tasks that it leaves, and that a later position is too late for
    gain: Array
    key: Array


class Bench(NamedTuple):
    """The position that is being filled."""

    seed: Array
    keys: Array  # per task
    waiting: Array  # per task: its predecessors that are still to do
    first_ready: Array  # the tasks that were ready before the position
    ready: Array
    appeal: Array  # per task
    earliest: Array  # per task and model
    side_of: Array  # per task: the side that its group is on, or ANY_SIDE, or NO_SIDE
    placed: Array  # rows of task, side and option
    held: Array  # per side and column
    pooled: Array
    free_from: Array  # per side and model
    kinds: Array  # per side and label: how many of its tasks have it
    state: Array  # per side, with the columns below
    weights: Array  # per side, with the columns below


ANY_SIDE, NO_SIDE = -1, -2
IS_OPEN, IS_STUCK, TASKS, KITS, STOPS, MAY_KIT, CLOCK, RANK, KIND_COUNTS = range(9)
FOR_TIME, FOR_BULK = range(2)


def no_fills(count: int) -> Fills:
    whole = (np.zeros(count, np.int64) for _ in range(5))
    return Fills._make([*whole, np.zeros(count), np.zeros(count, np.int64)])


def nothing_done(size: int, columns: int) -> Partial:
    per_task = (np.zeros((1, size), np.int32) for _ in range(3))
    pooled, row = np.zeros((1, columns), np.int64), np.zeros(1, np.int64)
    return Partial._make([*per_task, pooled, row, np.zeros(1), row.copy()])


def empty_bench(keys: Array, sides: int, columns: int, models: int, kinds: Array) -> Bench:
    def zeros(*shape: int) -> Array:
        return np.zeros(shape, np.int64)

    size = len(keys)
    return Bench(
        *(zeros(1), keys, zeros(size), zeros(size), zeros(size), np.zeros(size)),
        earliest=zeros(size, models),
        side_of=np.full(size, ANY_SIDE),
        placed=zeros(size, 3),
        held=zeros(sides, columns),
        pooled=zeros(columns),
        free_from=zeros(sides, models),
        kinds=zeros(sides, int(kinds.max(initial=0)) + 1),
        state=zeros(sides, KIND_COUNTS + kinds.shape[1]),
        weights=np.zeros((sides, 2)),
    )

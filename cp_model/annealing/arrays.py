"""The arrays that the annealing works on. An option is a task with one choice of kitted parts."""

from typing import NamedTuple

from cp_model.problem.problem import Array

# `Rules.needs` has the beam's `columns`. Under RACKS it counts the options that have a kit.
# Where overruns have a price, each model's mean time and its variance follow, in these parts:
PARTS_OF_A_CYCLE = 2**30
# A bundle is up to two tasks that leave a station: their new options, and their time then and now.
FIRST, SECOND, TIME_BEFORE, TIME_AFTER = range(4)


class Rules(NamedTuple):
    """Stations count from 0. The graph and the options are in compressed rows."""

    successor_starts: Array
    successors: Array
    predecessor_starts: Array
    predecessors: Array
    option_starts: Array
    task: Array  # of each option
    needs: Array
    rack: Array  # what a rack takes of each column
    room: Array  # per station and column
    pool: Array  # per column, up to the last pool
    place: Array  # per task: its row in `allowed`
    allowed: Array  # rows over the stations; a task with an empty row stays where it is
    kinds: Array  # a column for zones and one for machines; 0 goes with any
    most_kinds: Array
    stops: int  # the column that counts the options which make the train stop; else 0
    maker_columns: Array  # those of the operators' limits; none while their work is only pooled


class Prices(NamedTuple):
    """What a plan costs, in workers."""

    overload: Array  # per station and column, for each unit above the room
    maker: Array  # the same per operator
    option: Array  # for the work that it makes, its share of the pools, and the objective
    rack: float
    stop: float
    task_at: Array  # per station
    overrun: Array  # per model
    on_time: Array  # per station: the time up to which it does not overrun, in cycles
    pool: Array  # per column: the multiplier
    stiffness: Array  # per column: how fast that rises as the pool is used
    stops: bool  # a batch ends as soon as every rule holds


class State(NamedTuple):
    station: Array
    option: Array
    earliest: Array  # the stations between which a task can move on its own
    latest: Array
    first_task: Array  # per station, and then
    next_task: Array  # per task; -1 ends the list
    used: Array  # per station and column, without the rack
    pooled: Array
    maker: Array  # per station: its operator
    made: Array  # per operator and column
    cost: Array  # per station: of its overloads
    paid: Array  # per station: for its rack and its overruns
    bundles: Array  # working space from here on: per side
    bundle_cost: Array
    trial: Array  # `used` of both stations
    moved: Array  # the options of the best exchange
    of_kind: Array

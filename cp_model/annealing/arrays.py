"""The arrays that the annealing works on. An option is a task with one choice of kitted parts."""

from typing import NamedTuple

from cp_model.problem.problem import Array

# `Rules.needs` has the beam's `columns`. Under RACKS it counts the options that have a kit.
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


class Prices(NamedTuple):
    """What a plan costs, in workers."""

    overload: Array  # per station and column, for each unit above the room
    option: Array  # for the work that it makes, and its share of the pools
    pool: Array  # per column: the multiplier
    stiffness: Array  # per column: how fast that rises as the pool is used


class State(NamedTuple):
    station: Array
    option: Array
    earliest: Array  # the stations between which a task can move on its own
    latest: Array
    first_task: Array  # per station, and then
    next_task: Array  # per task; -1 ends the list
    used: Array  # per station and column, without the rack
    pooled: Array
    cost: Array  # per station
    bundles: Array  # working space from here on: per side
    bundle_cost: Array
    trial: Array  # `used` of both stations
    moved: Array  # the options of the best exchange
    of_kind: Array

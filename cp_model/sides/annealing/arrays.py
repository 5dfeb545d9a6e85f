"""The arrays of the annealing's kernel. Stations and positions count from 0 here.

Everything that can be too much is an entry of one table. Its rows are the stations, then the
operators, and last the whole line. Its columns are the limits, and then those named in `Rules`.
"""

from typing import NamedTuple

from cp_model.problem.problem import Array

AT_STATION, AT_OPERATOR, ON_LINE = range(3)  # the rows that a column is limited in


class Rules(NamedTuple):
    sides: int
    needs: Array  # per option and column
    scope: Array  # per column of `needs`
    rack: Array  # the same
    room: Array  # per row and column
    barred: Array  # per task and station
    unrest: Array  # per task: what it adds to `misplaced` at a station that it is barred from
    home: Array  # per task: its station of today; -1 if that is gone, and -2 for a new task
    stops: int  # this and the following are columns; -1 if the train's stops do not count
    late: int  # how long after the deadlines a station ends, through waits
    misplaced: int
    apart: int  # the tasks that are not with the next of those that they belong together with
    moves: int
    kinds: int  # the first of one for each family


class State(NamedTuple):
    station: Array  # per task
    option: Array
    order: Array  # per position: its tasks, each after its predecessors
    length: Array  # per position: of its order
    maker: Array  # per station: the row of the operator who makes its kit, if it has one
    held: Array  # per row and column
    kits: Array  # per station: its tasks that have a kit
    stops: Array  # and those that need the train
    kinds: Array  # per station and label
    faults: Array  # one number: the entries of `held` that are over their room
    seed: Array
    ends: Array  # per task; this and the following are scratch space
    clocks: Array  # per side: its end, its work and its lateness
    saved: Array  # the order of two positions before a move


class Prices(NamedTuple):
    """In workers."""

    overload: Array  # per row and column
    amount: Array  # per column, on the line
    option: Array
    temperature: float
    ends_when_valid: bool

"""What both kernels know of a line with sides, as arrays."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cp_model.beam.direction import Direction
from cp_model.problem.problem import Array

MODULUS = 2**31 - 1


class Tasks(NamedTuple):
    """A task's predecessors are `earlier[first_earlier[task] : first_earlier[task + 1]]`.

    Its successors and its options are found in the same way. An option is one way to feed it.
    """

    first_earlier: Array
    earlier: Array
    first_later: Array
    later: Array
    first_option: Array
    has_kit: Array  # per option, as 0 or 1
    has_stop: Array  # the same: the train must stop for it
    durations: Array  # per option and model
    deadlines: Array  # per model
    kinds: Array
    most_kinds: Array
    next_together: Array  # the tasks that belong together form a ring; any other points to itself


def tasks_of(direction: Direction) -> Tasks:
    problem, feedings = direction.problem, direction.feedings
    assert problem.sides
    deadlines = problem.sides.deadlines
    durations = [feedings.at_station(problem.amounts[quantity]) for quantity in deadlines]
    next_together = np.arange(problem.size)
    for group in problem.sides.groups:
        next_together[group] = np.roll(group, -1)
    return Tasks(
        *_packed(direction.earlier),
        *_packed(direction.later),
        np.searchsorted(feedings.task, np.arange(problem.size + 1)),
        feedings.has_kit.astype(np.int64),
        direction.columns.has_stop.astype(np.int64),
        np.array(durations, np.int64).reshape(len(deadlines), len(feedings.task)).T.copy(),
        np.array([*deadlines.values()], np.int64),
        problem.kinds,
        problem.most_kinds,
        next_together,
    )


def kitted_items(direction: Direction, options: Array) -> Array:
    """Per item, whether it is kitted under these options of the tasks."""
    kitted = np.zeros(direction.problem.items, bool)
    kitted[[item for option in options.tolist() for item in direction.feedings.kits[option]]] = True
    return kitted


def sample_tasks() -> Tasks:
    """Of the right types, to compile a kernel for."""
    row, table = np.zeros(2, np.int64), np.zeros((2, 2), np.int64)
    return Tasks(row, row, row, row, row, row, row, table, row, table, row, row)


def _packed(lists: Sequence[Sequence[int]]) -> tuple[Array, Array]:
    firsts = np.cumsum([0, *map(len, lists)], dtype=np.int64)
    return firsts, np.array([entry for own in lists for entry in own], np.int64)


def draw(seed: Array) -> float:
    """A random number between 0 and 1, by Park and Miller's generator. Its state is `seed[0]`."""
    seed[0] = seed[0] * 48271 % MODULUS
    return float(seed[0] / MODULUS)

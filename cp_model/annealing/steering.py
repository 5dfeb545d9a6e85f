"""The temperature, the weights and the draws of a cooling, on lines with sides and without.

An overload that persists gets dearer, as in guided local search, so it moves on until it meets
spare time.
"""

from math import exp

import numpy as np

from cp_model.problem.problem import Array, Problem

BATCH = 4000  # draws at one temperature
WORK = 0.6  # in workers, for a worker's worth of work
COOLED = 50  # the factor by which the temperature falls over a cooling
_HOT, _HOTTEST = 0.1, 0.03  # of the mean task, and of the cycle
_FOCUS = 0.7  # the share of the draws that go to overloaded stations
_GROWTH, _FADING, _DEAREST = 10.0, 4.0, 30.0  # of a weight: two exponents over a cooling, and a cap


def first_temperature(problem: Problem) -> float:
    """In workers, for a cooling that has no price."""
    return min(_HOT * float(problem.shortest.mean()) / problem.cycle, _HOTTEST)


def guided(weights: Array, overloaded: Array, step: float) -> Array:
    """The weights after this share of a cooling."""
    grown = np.minimum(weights * exp(_GROWTH * step), _DEAREST)
    return np.where(overloaded, grown, 1 + (weights - 1) * exp(-_FADING * step))


def drawn_tasks(is_urgent: Array, draws: int, random: np.random.Generator) -> Array:
    tasks = random.integers(0, len(is_urgent), draws)
    if len(urgent := np.flatnonzero(is_urgent)):
        focused = random.integers(0, draws, int(_FOCUS * draws))
        tasks[focused] = urgent[random.integers(0, len(urgent), len(focused))]
    return tasks

"""A bound that sees who is there: the fast people cannot be at every station.

Give each task a price. A person earns the most by filling a cycle with the tasks that pay best per
tick of their own time, and the crew must earn the price of all tasks. Any prices prove a bound
on its size. They are found by subgradient steps, and steer the beam too.
"""

from typing import NamedTuple

import numpy as np

from cp_model.problem.problem import Array, Problem

_STEPS, _MOST_CELLS = 300, 3_000_000  # the latter are people × tasks × steps
_ROUNDING = 1e-9


class Earnings(NamedTuple):
    """The bound `people`, with the prices of tasks and the people's earnings, in workers.

    `people` is above the crew's size if they cannot do the work.
    """

    people: int
    per_task: Array
    per_person: Array


def earnings(problem: Problem) -> Earnings:
    crew = problem.crew
    assert crew
    if not crew.able.any(axis=0).all():
        return Earnings(crew.size + 1, np.zeros(problem.size), np.zeros(crew.size))
    whole = problem.shortest + crew.extra["time"]
    times = np.where(whole > 0, whole / problem.cycle, _ROUNDING**2)
    fits = crew.able & (whole <= problem.cycle * problem.most_workers)
    prices = np.where(fits, times, 2 * problem.parallel).min(axis=0)
    best, most = Earnings(0, prices, np.ones(crew.size)), -1.0
    steps = max(30, min(_STEPS, _MOST_CELLS // times.size))
    for step in range(steps):
        shares = _best_shares(times, np.where(fits, prices, 0.0))
        earned = shares @ prices
        needed, used = _needed(earned, float(prices.sum()) * (1 - _ROUNDING))
        if needed > most:
            scale = min(needed, crew.size) / max(prices.sum(), _ROUNDING)
            most, best = needed, Earnings(int(np.ceil(needed)), prices * scale, earned * scale)
        if needed > crew.size:
            break
        undone = (1 - used @ shares).clip(-1, 1)
        prices = prices * np.exp(0.4 * (1 - step / steps) ** 2 * undone)
    return best


def _best_shares(times: Array, prices: Array) -> Array:
    """Per person, the share of each task that fills one cycle best."""
    order = np.argsort(-prices / times, axis=1)
    sorted_times = np.take_along_axis(times, order, axis=1)
    before = sorted_times.cumsum(axis=1) - sorted_times
    shares = np.zeros(times.shape)
    np.put_along_axis(shares, order, ((1 - before) / sorted_times).clip(0, 1), axis=1)
    return np.where(prices > 0, shares, 0.0)


def _needed(earned: Array, wanted: float) -> tuple[float, Array]:
    """How many of the best earners it takes, and the share of each person that this uses."""
    order = np.argsort(-earned)
    before = earned[order].cumsum() - earned[order]
    used = np.zeros(len(earned))
    used[order] = ((wanted - before) / earned[order].clip(_ROUNDING)).clip(0, 1)
    short = wanted - earned.sum()
    return (len(earned) + min(1.0, short) if short > 0 else float(used.sum())), used

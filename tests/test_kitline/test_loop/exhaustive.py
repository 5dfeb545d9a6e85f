"""Small lines with varying times, every balance of them, and a Monte Carlo that shares no code with
Kitline. The line is paced, and stops until its slowest station is done."""

from math import ceil
from random import Random
from typing import NamedTuple

import numpy as np
import pandas as pd

TAKT, DEMAND = 60, 60  # seconds, and pieces in a shift of an hour


class Case(NamedTuple):
    times: list
    spreads: list
    after: list
    cycle_time: int | None  # None leaves the pace free

    def arguments(self):
        table = pd.DataFrame(
            {
                "task": [f"t{n}" for n in range(len(self.times))],
                "predecessors": [" ".join(f"t{k}" for k in own) for own in self.after],
                "time": self.times,
                "time_sd": self.spreads,
            }
        )
        return table, {
            "time_unit": "s",
            "shift": "1h",
            "demand": DEMAND,
            "cycle_time": self.cycle_time,
        }


def random_case(seed):
    random = Random(seed)
    times = [random.randint(8, 42) for _ in range(random.randint(4, 7))]
    spreads = [round(time * random.choice([0.05, 0.15, 0.3]), 1) for time in times]
    after = [
        [k for k in range(n) if k == n - 1 == 0 or random.random() < 0.3] for n in range(len(times))
    ]
    return Case(times, spreads, after, random.choice([None, 56, 58]))


def balances(case, workers, done=frozenset()):
    """Each way to fill this many stations in order."""
    left = [n for n in range(len(case.times)) if n not in done]
    if not left or not workers:
        yield from [()] if not left and not workers else []
        return
    for mask in range(1, 2 ** len(left)):
        own = frozenset(n for bit, n in enumerate(left) if mask >> bit & 1)
        fits = sum(case.times[n] for n in own) <= (case.cycle_time or TAKT)
        if fits and all(k in own or k in done for n in own for k in case.after[n]):
            yield from ((own, *rest) for rest in balances(case, workers - 1, done | own))


class MonteCarlo:
    def __init__(self, case, shifts=1500):
        self.case, random = case, np.random.default_rng(12345)
        self.times = []
        for time, spread in zip(case.times, case.spreads):
            sigma = np.sqrt(np.log(1 + (spread / time) ** 2))
            self.times.append(
                random.lognormal(np.log(time) - sigma**2 / 2, sigma, (shifts, DEMAND))
            )

    def demand_met(self, stations, cycle_time):
        slowest = np.max([sum(self.times[n] for n in own) for own in stations], axis=0)
        return float((np.maximum(slowest, cycle_time).sum(axis=1) <= TAKT * DEMAND).mean())

    def fewest_workers(self, share):
        """None if no crew makes the demand in this share of the shifts."""
        case = self.case
        for workers in range(ceil(sum(case.times) / TAKT), len(case.times) + 1):
            for stations in set(map(frozenset, balances(case, workers))):
                fastest = max(sum(case.times[n] for n in own) for own in stations)
                if self.demand_met(stations, case.cycle_time or fastest) >= share:
                    return workers
        return None

"""A plan's conveyor, reduced to what depends on the order of the units.

Lateness is how far past a station's end the work on a unit goes on. A unit starts as late as its
worker's last unit ended, or as it ended at the station before. It adds its excess over the
station's length, and whatever then passes the drift is cut off.

With sides, this leaves the waits out. No order's overload grows by that, so bounds stay valid.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, gcd
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenarios.plan.sequences import Conveyor

Array = NDArray[Any]
_MOST_STEPS = 2**20  # in the drift, which keeps a constraint's coefficients far below 2^31


@dataclass(frozen=True)
class Lateness:
    """Times are in steps, which are multiples of the conveyor's ticks.

    Where times must be rounded to steps, no order's overload grows, so bounds stay valid.
    """

    models: tuple[str, ...]
    counts: Array
    excess: Array  # per station that can be late, and per model; within ± drift
    workers: Array  # per station
    gaps: Array  # per station: the lateness that wears off between the station before and this one
    drift: int
    step: Fraction  # ticks
    fixed: int  # ticks of overload that every order has
    exact: bool

    @classmethod
    def of(cls, conveyor: Conveyor, counts: Mapping[str, int]) -> "Lateness":
        models, drift = tuple(counts), conveyor.drift or 0
        rows = list(_late_stations(conveyor, models)) if conveyor.drift is not None else []
        fixed = sum(counts[m] * max(0, e - drift) for *_, own in rows for m, e in zip(models, own))
        rows = [
            (w, gap, [max(-drift, min(e, drift)) for e in own]) for w, gap, own in rows if drift
        ]
        common = gcd(drift, *(time for _, gap, own in rows for time in (gap, *own))) or 1
        step = max(Fraction(common), Fraction(drift, _MOST_STEPS))
        excess = np.array([[e // step for e in own] for *_, own in rows], np.int64)
        return cls(
            models,
            np.array(list(counts.values()), np.int64),
            excess.reshape(len(rows), len(models)),
            np.array([workers for workers, *_ in rows], np.int64),
            np.array([ceil(gap / step) for _, gap, _ in rows], np.int64),
            int(drift / step),
            step,
            fixed,
            exact=step == common and not conveyor.stints,
        )

    @property
    def units(self) -> int:
        return int(self.counts.sum())

    def ticks(self, steps: int) -> int:
        """The least exact overload, in ticks, of an order with this overload in steps."""
        return self.fixed + ceil(steps * self.step)

    def steps(self, ticks: int) -> int:
        """The most overload in steps of an order with this exact overload in ticks."""
        return int((ticks - self.fixed) // self.step)


def _late_stations(
    conveyor: Conveyor, models: tuple[str, ...]
) -> Iterator[tuple[int, int, list[int]]]:
    """The workers, gap and excess of each station that is late in some order."""
    drift, latest, end = conveyor.drift or 0, 0, 0
    for section in conveyor.sections:
        excess = [section.work[model] - section.workers * conveyor.cycle for model in models]
        gap = min(drift, (section.entry - end) * conveyor.cycle) if latest else drift
        if section.entry < end:  # a colleague of the station before
            gap = drift
        latest = drift if max(excess) > 0 else max(0, latest - gap + max(excess))
        end = section.entry + section.workers
        if latest or max(excess) > 0:
            yield section.workers, gap, excess

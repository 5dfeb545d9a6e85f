"""Means and 95% intervals of the figures, over a line's replications.

A line that nothing halts can fall behind its releases and catch up later, so a replication that
catches up makes more than 100%. Capping each replication would keep the bad luck and drop the good
luck, and the mean would lie too low. So only the mean and the ends of its interval are capped.
"""

from collections.abc import Sequence
from math import ceil
from statistics import mean
from typing import NamedTuple

import numpy as np

from scenarios.line.setting_values import AUTO
from scenarios.line.settings import MOST_REPLICATIONS
from simulation.intervals import interval
from simulation.losses import LOSS_ROWS, shared_out
from simulation.measures import Measures
from simulation.plant import Plant

_PRECISION = 0.001  # of the nominal output, on either side
_TO_MEET_FAILURES = 30  # replications; fewer might all miss a rare failure, and so agree
_LEAST_GROWTH, _MOST_GROWTH = 1.1, 4.0


class Estimate(NamedTuple):
    mean: float
    interval: tuple[float, float] | None

    @classmethod
    def of(cls, values: Sequence[float]) -> "Estimate":
        return cls(mean(values), interval(values))

    def at_least(self, least: float) -> "Estimate":
        ends = self.interval and (max(least, self.interval[0]), max(least, self.interval[1]))
        return Estimate(max(least, self.mean), ends)

    def corrected_to(self, value: float) -> "Estimate":
        """This estimate of a time with another value. The interval is widened to hold it."""
        value, ends = max(0.0, value), self.at_least(0.0).interval
        return Estimate(value, ends and (min(value, ends[0]), max(value, ends[1])))

    def reciprocal(self, factor: float) -> "Estimate":
        """The estimate of `factor` divided by this figure."""
        ends = self.interval and (factor / self.interval[1], factor / self.interval[0])
        return Estimate(factor / self.mean, ends)


def replications_needed(plant: Plant, runs: Sequence[Measures]) -> int:
    """For `auto`: as many as should tell the output to a tenth of a point, judging by these."""
    if plant.line.settings.replications != AUTO or not plant.varies:
        return len(runs)
    if plant.fails and len(runs) < _TO_MEET_FAILURES:
        return _TO_MEET_FAILURES
    shares = [run.line["output_share"] for run in runs]
    low, high = interval(shares) or (0.0, 1.0)
    too_wide = (high - low) / 2 / _PRECISION
    if too_wide <= 1:
        return len(runs)
    # The spread of a few runs is a rough guide, so the number grows in steps.
    growth = min(max(too_wide**2, _LEAST_GROWTH), _MOST_GROWTH)
    return min(ceil(len(runs) * growth), MOST_REPLICATIONS)


def line_estimates(plant: Plant, runs: Sequence[Measures]) -> dict[str, Estimate]:
    figures = {name: Estimate.of([run.line[name] for run in runs]) for name in runs[0].line}
    if not plant.catches_up:
        return figures
    nominal = float(plant.line.cycle_time)
    cycle = figures["mean_cycle_time"] = figures["mean_cycle_time"].at_least(nominal)
    figures["output_share"] = cycle.reciprocal(nominal)
    figures["output_per_hour"] = cycle.reciprocal(float(60 / plant.line.minutes_per_unit))
    for name, lost in zip(LOSS_ROWS, _losses(runs, cycle.mean - nominal)):
        figures[name] = figures[name].corrected_to(sum(lost))
    return figures


def worker_estimates(
    plant: Plant, runs: Sequence[Measures], mean_cycle_time: float
) -> dict[str, list[Estimate]]:
    """Each list has an entry per station and operator."""
    figures = {
        name: [Estimate.of(values) for values in zip(*(run.workers[name] for run in runs))]
        for name in runs[0].workers
    }
    if not plant.catches_up:
        return figures

    def correct(name: str, values: Sequence[float]) -> None:
        figures[name] = [own.corrected_to(value) for own, value in zip(figures[name], values)]

    def time_besides(*names: str) -> list[float]:
        rows = zip(*(figures[name] for name in names if name in figures))
        return [mean_cycle_time - sum(own.mean for own in row) for row in rows]

    correct("idle", time_besides("work"))
    if not plant.paced:
        correct("waiting", time_besides("work", "starved", "blocked", "down"))
    for name, lost in zip(LOSS_ROWS, _losses(runs, mean_cycle_time - float(plant.line.cycle_time))):
        correct(name, lost)
    return figures


def _losses(runs: Sequence[Measures], delay: float) -> list[list[float]]:
    """The mean delay per cycle, shared out by each station's overruns and waits in all runs."""
    causes = np.sum([run.causes_of_delay for run in runs], axis=0)
    return list(shared_out(causes, delay).tolist())

"""The output that no plan can pass, because a single task is too often too long."""

from collections.abc import Iterator
from fractions import Fraction
from math import erf, log, log1p, sqrt

from scenarios.line.efforts import TaskEfforts
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT
from scenarios.line.tasks import Task
from simulation.plant import model_times


def output_ceiling(line: Line) -> tuple[float, str]:
    """The long-run share of the nominal output with the worst task alone at its station, and
    that task. It is a closed form for lognormal times, so it is a proof.

    The station has as many workers as the task allows, and every workpiece has the whole drift.
    """
    return min(
        (max(_alone(line, task, times) for times in _feedings(line.efforts[task.id])), task.id)
        for task in line.tasks
    )


def _feedings(own: TaskEfforts) -> Iterator[tuple[Fraction, ...]]:
    """Each model's time with containers, with a kit, and with whatever is quickest for it."""
    yield from (model_times(own.alone(way)) for way in (DIRECT, KIT))
    if len(own.parts) > 1 or own.work.times:
        quickest = [model_times(own.work)]
        for each in own.parts.values():
            ways = (model_times(each.at_station(way == KIT)) for way in each.part.feedings)
            quickest.append(tuple(map(min, zip(*ways))))
        yield tuple(sum(times, Fraction(0)) for times in zip(*quickest))


def _alone(line: Line, task: Task, times: tuple[Fraction, ...]) -> float:
    settings, shares = line.settings, line.shares or {"": Fraction(1)}
    has = float(line.most_workers(task) * line.cycle_time)
    mean = float(sum(share * time for share, time in zip(shares.values(), times)))
    steady = min(1, has / mean) if mean else 1.0
    if settings.buffer is not None or settings.drift is None:
        return steady
    done = excess = 0.0
    for (model, share), time in zip(shares.items(), times):
        deviation = task.value("time_sd", model)
        spread = float(settings.cv if deviation is None or not time else deviation / time)
        within, beyond = _against(has + float(settings.drift), float(time), spread)
        done, excess = done + share * within, excess + share * beyond
    return done if settings.on_overrun == "offline" else min(steady, has / (has + excess))


def _against(limit: float, mean: float, spread: float) -> tuple[float, float]:
    """The chance that a time is within the limit, and its mean excess over it."""
    if not (mean and spread):
        return float(mean <= limit), max(0, mean - limit)
    sigma = sqrt(log1p(spread**2))
    z = (log(limit / mean) + sigma**2 / 2) / sigma
    return _normal(z), mean * _normal(sigma - z) - limit * _normal(-z)


def _normal(z: float) -> float:
    return (1 + erf(z / sqrt(2))) / 2

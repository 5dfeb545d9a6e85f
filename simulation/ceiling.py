"""The output that no plan can pass, because a single task is too often too long.

Waits for colleagues only add to a delay, and a plan can avoid them by more positions. So the same
figures hold on a line with sides.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import erf, log, prod, sqrt

from scenarios.line.efforts import TaskEfforts
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT
from scenarios.line.tasks import Task
from simulation.lognormal import sigma_of
from simulation.plant import model_times

Times = tuple[Fraction, ...]  # per model
_STEPS = 200  # of the sum over a delay's length, up to two cycles


def output_ceiling(line: Line) -> tuple[float, str]:
    """The long-run share of the nominal output with the worst task alone at its station, and
    that task. It is a closed form for lognormal times, so it is a proof.

    The station has as many workers as the task allows, and every workpiece has the whole drift.
    """
    return min(
        (max(_alone(line, *way) for way in _ways(line, task)), task.id) for task in line.tasks
    )


def output_apart(line: Line) -> float:
    """Estimates a paced line's output with each task at a station of its own. It is no proof.

    The station that ends last holds up all others, so this lies below the ceiling.
    """
    settings, cycle = line.settings, float(line.cycle_time)
    if settings.drift is None:
        return output_ceiling(line)[0]
    paced = line.with_settings(buffer=None)

    def station(task: Task) -> Callable[[float], float]:
        """The chance that the task ends with no more than a given delay."""
        best = max(_ways(line, task), key=lambda way: _alone(paced, *way))
        models = list(_models(line, *best))
        limit = line.most_workers(task) * cycle + float(settings.drift or 0)
        return lambda delay: sum(s * _against(limit + delay, *time)[0] for s, *time in models)

    stations = list(map(station, line.tasks))
    if settings.on_overrun == "offline":
        return prod(within(0) for within in stations)
    step, mean_delay = 2 * cycle / _STEPS, 0.0
    for delay in ((n + 0.5) * step for n in range(_STEPS)):
        chances = [within(delay) for within in stations]
        mean_delay += (1 - prod(chances)) * step
        stations = [each for each, chance in zip(stations, chances) if chance < 1 - 1e-6]
    return min(output_ceiling(line)[0], cycle / (cycle + mean_delay))


def _ways(line: Line, task: Task) -> Iterator[tuple[Task, Times, Times]]:
    """For each feeding: the times of the quickest person, and the standard ones."""
    pairs = zip(_feedings(line.quickest[task.id]), _feedings(line.efforts[task.id]))
    return ((task, times, standard) for times, standard in pairs)


def _feedings(own: TaskEfforts) -> Iterator[Times]:
    """Each model's time with containers, with a kit, and with whatever is quickest for it."""
    yield from (model_times(own.alone(feeding)) for feeding in (DIRECT, KIT))
    if len(own.parts) > 1 or own.work.times:
        quickest = [model_times(own.work)]
        for each in own.parts.values():
            choices = (model_times(each.at_station(f == KIT)) for f in each.part.feedings)
            quickest.append(tuple(map(min, zip(*choices))))
        yield tuple(sum(times, Fraction(0)) for times in zip(*quickest))


def _alone(line: Line, task: Task, times: Times, standard: Times) -> float:
    settings, shares = line.settings, line.shares or {"": Fraction(1)}
    has = float(line.most_workers(task) * line.cycle_time)
    mean = float(sum(share * time for share, time in zip(shares.values(), times)))
    steady = min(1, has / mean) if mean else 1.0
    if settings.buffer is not None or settings.drift is None:
        return steady
    if task.frequency.denominator > 1:  # its times are not lognormal
        return 1.0 if settings.on_overrun == "offline" else steady
    done = excess = 0.0
    for share, time, spread in _models(line, task, times, standard):
        within, beyond = _against(has + float(settings.drift), time, spread)
        done, excess = done + share * within, excess + share * beyond
    return done if settings.on_overrun == "offline" else min(steady, has / (has + excess))


def _models(
    line: Line, task: Task, times: Times, standard: Times
) -> Iterator[tuple[float, float, float]]:
    """Each model's share, its mean time, and that time's coefficient of variation."""
    shares = line.shares or {"": Fraction(1)}
    for (model, share), time, usual in zip(shares.items(), times, standard):
        deviation = task.value("time_sd", model)
        spread = line.settings.cv if deviation is None or not usual else deviation / usual
        yield float(share), float(time), float(spread)


def _against(limit: float, mean: float, spread: float) -> tuple[float, float]:
    """The chance that a time is within the limit, and its mean excess over it."""
    if not (mean and spread):
        return float(mean <= limit), max(0, mean - limit)
    sigma = float(sigma_of(spread))
    z = (log(limit / mean) + sigma**2 / 2) / sigma
    return _normal(z), mean * _normal(sigma - z) - limit * _normal(-z)


def _normal(z: float) -> float:
    return (1 + erf(z / sqrt(2))) / 2

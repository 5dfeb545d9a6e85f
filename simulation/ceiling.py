"""The output that no plan can pass, because a single task is too often too long."""

from math import erf, log, log1p, sqrt

from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT
from scenarios.line.tasks import Task


def output_ceiling(line: Line) -> tuple[float, str]:
    """The long-run share of the nominal output with the worst task alone at its station, and
    that task. It is a closed form for lognormal times, so it is a proof."""
    return min(
        (max(_alone(line, task, way) for way in (DIRECT, KIT)), task.id) for task in line.tasks
    )


def _alone(line: Line, task: Task, way: str) -> float:
    cycle, mean = float(line.cycle_time), float(line.efforts[task.id].alone(way).time)
    if not mean:
        return 1.0
    spread = float(line.settings.cv if task.time_sd is None else task.time_sd / mean)
    offline = line.settings.on_overrun == "offline"
    if not spread:
        return float(mean <= cycle) if offline else min(1, cycle / mean)
    sigma = sqrt(log1p(spread**2))
    z = (log(cycle / mean) + sigma**2 / 2) / sigma
    if offline:
        return _normal(z)
    return cycle / (cycle * _normal(z) + mean * _normal(sigma - z))


def _normal(z: float) -> float:
    return (1 + erf(z / sqrt(2))) / 2

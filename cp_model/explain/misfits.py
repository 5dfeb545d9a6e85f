"""Tasks that no station can take, even alone."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from math import ceil

from cp_model.problem.feedings import feedings_of
from cp_model.problem.items import Item, items_of
from cp_model.problem.problem import Problem
from cp_model.problem.scaling import problem_of
from scenarios.errors import InputError
from scenarios.line import train
from scenarios.line.efforts import Effort, total
from scenarios.line.lines import Line
from scenarios.line.parts import KIT, OWN
from scenarios.line.settings import MOST_PARALLEL
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO, show, show_at_least
from scenarios.words import counted, named, part_name

_MOST_TOLD = 5


def misfits(line: Line, problem: Problem) -> Iterator[str]:
    tasks = [line.task[problem.ids[task]] for task in _misfits(problem)]
    tasks.sort(key=lambda task: -cycle_needed(line, [task]))
    for task in tasks[:_MOST_TOLD]:
        yield _why(line, problem, task)
    if rest := tasks[_MOST_TOLD:]:
        yield f"no station can take {named('task', (task.id for task in rest))} either"
    if tasks and (workers := _parallel_that_would_do(line, tasks)):
        yield f"the tasks would fit with --max-parallel {workers}, which lets workers take turns"


def _misfits(problem: Problem) -> list[int]:
    tasks = sorted(set(problem.owner[~problem.feedable.any(axis=1)].tolist()))
    return tasks or (feedings_of(problem).unfit if problem.items > problem.size else [])


def quickest(item: Item) -> Effort:
    return min((item.asked(way)[0] for way in item.feedings), key=lambda effort: effort.time)


def cycle_needed(line: Line, tasks: Sequence[Task]) -> Fraction:
    """By one worker who does these tasks, each part fed in the quicker way."""
    return _needed(line, total(quickest(i) for task in tasks for i in items_of(line, task.id)))


def _needed(line: Line, effort: Effort) -> Fraction:
    return max(effort.time, line.load(effort.time, effort.energy), _past_drift(line, effort))


def _past_drift(line: Line, effort: Effort) -> Fraction:
    drift = line.settings.drift
    return ZERO if drift is None else max(effort.times, default=ZERO) - drift


def _parallel_that_would_do(line: Line, tasks: Sequence[Task]) -> int | None:
    """A slower feeding may be the only one that the floor allows, so a few values are tried."""
    least = max(2, line.most_workers() + 1, ceil(cycle_needed(line, tasks[:1]) / line.cycle_time))
    for workers in range(least, min(least + 3, MOST_PARALLEL + 1)):
        with suppress(InputError):  # its numbers may be too fine to share among that many
            if not _misfits(problem_of(line.with_settings(max_parallel=workers))):
                return workers
    return None


def _why(line: Line, problem: Problem, task: Task) -> str:
    items = items_of(line, task.id)
    if len(items) > 1 and (slow := _too_slow(line, task, total(map(quickest, items)))):
        return f"task {task.id}, with its {len(items)} parts, {slow}"
    for item, number in zip(items, problem.items_of[problem.ids.index(task.id)]):
        if not problem.feedable[number].any():
            part = item.part.part.id if item.part else OWN
            who = f"task {task.id}" if part == OWN else part_name(task.id, part)
            others = [quickest(other) for other in items if other is not item]
            first, *second = (_obstacle(line, task, item, way, others) for way in item.feedings)
            return f"{who}, direct, {first}; kitted, it {second[0]}" if second else f"{who} {first}"
    return (
        f"no choice of kit or container for the {len(items)} parts of task {task.id} fits the "
        "cycle time, a station's floor, one operator's time and the supermarket all at once"
    )


def _too_slow(line: Line, task: Task, effort: Effort) -> str:
    workers, unit = line.most_workers(task), line.unit
    cure = _longer_cycle(line, task, effort.time)
    if effort.time > workers * line.cycle_time:
        return (
            f"takes {show_at_least(effort.time)} {unit}{' on average' * bool(line.shares)}, {cure}"
        )
    if _past_drift(line, effort) > workers * line.cycle_time:
        time, model = max(zip(effort.times, line.shares))
        drift = show_at_least(time - workers * line.cycle_time)
        return (
            f"takes {show_at_least(time)} {unit} for model {model}, so the drift must be at "
            f"least {drift} {unit}, or the cycle longer"
        )
    return ""


def _longer_cycle(line: Line, task: Task, time: Fraction) -> str:
    workers = line.most_workers(task)
    if line.most_workers() == 1:
        return "so the cycle time must be at least that"
    cap = "its own max_parallel" if workers < line.most_workers() else "max_parallel"
    least = f"{show_at_least(time / workers)} {line.unit}"
    return f"and {cap} is {workers}, so the cycle time must be at least {least}"


def _obstacle(line: Line, task: Task, item: Item, way: str, others: Sequence[Effort]) -> str:
    own, *kit = item.asked(way)
    effort, settings = total([own, *others]), line.settings
    if slow := _too_slow(line, task, effort):
        return slow
    if kit and kit[0].time > line.cycle_time:
        time = f"{show_at_least(kit[0].time)} {line.unit}"
        return f"takes {time} in the supermarket, so the cycle time must be at least that"
    floor = line.rack_area if way == KIT else own.area
    if settings.station_area and floor > (largest := max(settings.station_area)):
        what = f"a rack of {counted(line.rack_size, 'kit')}" if kit else "its container"
        cure = "station_area, or shorten delivery_period" if kit else "station_area"
        return f"needs {show(floor)} m² for {what}, and stations have {show(largest)}: raise {cure}"
    if kit and (refusal := _no_kit(line, kit[0].area)):
        return refusal
    needed = max(_needed(line, effort), *(line.load(e.time, e.energy) for e in kit), ZERO)
    return (
        f"needs {show_at_least(needed)} {line.unit} with the rest that it "
        "earns, so the cycle time must be that, or the task lighter"
    )


def _no_kit(line: Line, bin_area: Fraction) -> str:
    supermarket = line.settings.supermarket_area
    if supermarket is not None and bin_area > supermarket:
        return (
            f"needs {show(bin_area)} m² of supermarket, and supermarket_area is {show(supermarket)}"
        )
    if line.settings.max_supermarket_operators == 0:
        return "needs a supermarket operator, and max_supermarket_operators is 0"
    return "needs a rack, and the train can serve none" * (train.most_racks(line) == 0)

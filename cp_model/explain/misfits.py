"""Tasks that no station can take, even alone."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from math import ceil

from cp_model.problem.alone import fits_alone
from cp_model.problem.feedings import feedings_of
from cp_model.problem.items import Item, items_of
from cp_model.problem.problem import Problem
from cp_model.problem.scaling import as_given, problem_of
from scenarios.errors import InputError
from scenarios.line.efforts import Effort, total
from scenarios.line.lifts import PICK_WORDS, lift_of, rating_words
from scenarios.line.limits import STATION, Limit
from scenarios.line.lines import Line
from scenarios.line.parts import KIT, OWN
from scenarios.line.settings import MOST_PARALLEL
from scenarios.line.tasks import Task
from scenarios.numbers import show, show_at_least
from scenarios.words import counted, named, part_name

_MOST_TOLD = 5


def misfits(line: Line, problem: Problem) -> Iterator[str]:
    tasks = [line.task[problem.ids[task]] for task in _misfits(problem)]
    tasks.sort(key=lambda task: -cycle_needed(line, [task]))
    given = as_given(line) if tasks else problem
    for task in tasks[:_MOST_TOLD]:
        yield _why(line, given, problem, task)
    if rest := tasks[_MOST_TOLD:]:
        yield f"no station can take {named('task', (task.id for task in rest))} either"
    if tasks and not line.sides and (workers := _parallel_that_would_do(line, tasks)):
        yield f"the tasks would fit with --max-parallel {workers}, which lets workers take turns"


def _misfits(problem: Problem) -> list[int]:
    tasks = sorted(set(problem.owner[~problem.feedable.any(axis=1)].tolist()))
    return tasks or (feedings_of(problem).unfit if problem.items > problem.size else [])


def quickest(item: Item) -> Effort:
    return min((item.asked(each)[0] for each in item.feedings), key=lambda effort: effort.time)


def cycle_needed(line: Line, tasks: Sequence[Task]) -> Fraction:
    """By one worker who does these tasks, each part with its quicker feeding."""
    effort = total(quickest(item) for task in tasks for item in items_of(line, task.id))
    rows = line.worker_limits
    return line.cycle_time * max((r.amount(effort) - max(r.fixed)) / r.per_worker for r in rows)


def _parallel_that_would_do(line: Line, tasks: Sequence[Task]) -> int | None:
    """A slower feeding may be the only one that the floor allows, so a few values are tried."""
    least = max(2, line.most_workers() + 1, ceil(cycle_needed(line, tasks[:1]) / line.cycle_time))
    for workers in range(least, min(least + 3, MOST_PARALLEL + 1)):
        with suppress(InputError):  # its numbers may be too fine to share among that many
            if not _misfits(problem_of(line.with_settings(max_parallel=workers))):
                return workers
    return None


def _why(line: Line, given: Problem, problem: Problem, task: Task) -> str:
    """`given` still has the feedings that `problem` has ruled out."""
    items, numbers = items_of(line, task.id), problem.items_of[problem.ids.index(task.id)]
    if slow := _too_slow_for_the_crew(line, given, task, numbers[0]):
        return slow
    row, *others = {_obstacle(line, given, numbers[0], each) for each in items[0].feedings}
    if row and not others and row.scope == STATION:
        if len(items) > 1 and row.rule in ("cycle_time", "drift"):
            slow = _why_not(line, task, row, total(map(quickest, items)))
            return f"task {task.id}, with its {len(items)} parts, {slow}"
        if row.rule == "max_score" and (strain := _same_however_fed(row, items)):
            return f"task {task.id} {_why_not(line, task, row, strain)}"
    pairs = sorted(
        zip(items, numbers), key=lambda x: not all(map(x[0].is_too_heavy, x[0].feedings))
    )
    for item, number in pairs:  # a part that is too heavy rules out the task's other parts too
        if not problem.feedable[number].any():
            part = item.part.part.id if item.part else OWN
            who = f"task {task.id}" if part == OWN else part_name(task.id, part)
            rest = [quickest(other) for other in items if other is not item]
            obstacles = {each: _obstacle(line, given, number, each) for each in item.feedings}
            first, *second = (
                _too_heavy(line, item, each)
                if row and row.rule == "max_lifting_index" and item.is_too_heavy(each)
                else _in_words(line, task, row, item.asked(each), rest)
                for each, row in obstacles.items()
            )
            return f"{who}, direct, {first}; kitted, it {second[0]}" if second else f"{who} {first}"
    return (
        f"no choice of kit or container for the {len(items)} parts of task {task.id} fits the "
        "cycle time, a station's floor, one operator's time and the supermarket all at once"
    )


def _same_however_fed(row: Limit, items: Sequence[Item]) -> Effort | None:
    """The task's effort, if no feeding changes what it asks of this limit."""
    for item in items:
        if len({row.amount(item.asked(each)[0]) for each in item.feedings}) > 1:
            return None
    return total(map(quickest, items))


def _too_slow_for_the_crew(line: Line, given: Problem, task: Task, number: int) -> str:
    if not given.crew or given.shortest[number] <= given.cycle * line.most_workers(task):
        return ""
    time = int(given.shortest[number]) * given.steps.time
    return (
        f"task {task.id} takes even the fastest person present {show_at_least(time)} {line.unit}, "
        f"{_longer_cycle(line, task, time)}"
    )


def _too_heavy(line: Line, item: Item, feeding: str) -> str:
    assert item.part
    efforts, lifts = item.asked(feeding), item.part.part.lifts
    lift = lift_of(lifts, feeding == KIT, in_supermarket=not efforts[0].heavy_lifts)
    rating = rating_words(line.lifting.rate(lift, item.part.pieces))
    text = f"is lifted {PICK_WORDS[lift.pick]} {rating}"
    if feeding != item.feedings[-1]:
        return text
    limit = show(line.settings.max_lifting_index or 0)
    return f"{text}, and max_lifting_index is {limit}: raise it, or give the part a lifting_aid"


def _obstacle(line: Line, given: Problem, item: int, feeding: str) -> Limit | None:
    """The first limit that rules a feeding out. The ergonomic load is the least plain cause."""
    rows = {row.name: row for row in line.limits}
    for limit in sorted(given.limits, key=lambda each: each.quantity == "load"):
        if limit.name in rows and not fits_alone(given, limit)[item, int(feeding == KIT)]:
            return rows[limit.name]
    return None


def _in_words(
    line: Line, task: Task, row: Limit | None, asked: Sequence[Effort], others: Sequence[Effort]
) -> str:
    own, *kit = asked
    if not (row or kit):
        return "comes in boxes, and the train has no time for a stop"
    if not row and line.settings.max_supermarket_operators == 0:
        return "needs a supermarket operator, and max_supermarket_operators is 0"
    if not row or (kit and row.rule == "train_capacity"):
        return "needs a rack, and the train can serve none"
    if row.rule != "station_area":
        effort = total(kit) if row.in_supermarket else total([own, *others])
        return _why_not(line, task, row, effort)
    floor, what, cure, largest = (
        own.area,
        "its boxes" if own.boxes else "its container",
        "station_area",
        max(row.fixed),
    )
    if kit:
        floor, what = line.rack_area, f"a rack of {counted(line.rack_size, 'kit')}"
        cure += ", or shorten delivery_period"
    if floor <= largest:
        return f"leaves no floor for the task's other parts: raise {cure}"
    return f"needs {show(floor)} m² for {what}, and stations have {show(largest)}: raise {cure}"


def _why_not(line: Line, task: Task, row: Limit, effort: Effort) -> str:
    workers = line.most_workers(task) if row.scope == STATION else 1
    amount, unit = row.amount(effort), row.unit
    needed = f"{show_at_least(amount)} {unit}"
    match row.rule:
        case "cycle_time" if row.in_supermarket:
            return f"takes {needed} in the supermarket, so the cycle time must be at least that"
        case "cycle_time":
            mean = " on average" if line.shares else ""
            return f"takes {needed}{mean}, {_longer_cycle(line, task, amount)}"
        case "drift":
            drift = show_at_least(amount - workers * line.cycle_time)
            return (
                f"takes {needed} {row.label.removeprefix('work ')}, so the drift must be at "
                f"least {drift} {unit}, or the cycle longer"
            )
        case "max_score":
            place = " in the supermarket" if row.in_supermarket else ""
            crew = f" for {workers} workers" if workers > 1 else ""
            score, limit = row.label.removesuffix(" score"), show(row.room(workers) or 0)
            return f"has {needed} for {score}{place}, and max_score allows {limit}{crew}"
        case "train_capacity":
            return f"needs {needed} on the train, and train_capacity is {show(row.room(1) or 0)}"
        case "energy":
            return (
                f"needs {needed} with the rest that it earns, so the cycle time must be that, "
                "or the task lighter"
            )
    return f"needs {needed} of {row.label}, and {row.rule} is {show(row.room(workers) or 0)}"


def _longer_cycle(line: Line, task: Task, time: Fraction) -> str:
    workers = line.most_workers(task)
    if line.most_workers() == 1:
        return "so the cycle time must be at least that"
    cap = "its own max_parallel" if workers < line.most_workers() else "max_parallel"
    least = f"{show_at_least(time / workers)} {line.unit}"
    return f"and {cap} is {workers}, so the cycle time must be at least {least}"

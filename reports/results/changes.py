"""What a rebalancing changes, as DataFrames: by task, by station, and against the crew."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import pandas as pd

from reports.results.findings import LineFindings
from reports.results.work_order import Place, WorkOrder
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.plan.plans import PartKey, Station
from scenarios.words import counted


def work_orders(lines: Sequence[LineFindings]) -> list[tuple[LineFindings, WorkOrder]]:
    """For the lines that were rebalanced."""
    return [(found, found.order) for found in lines if found.order]


def change_counts(lines: Sequence[LineFindings]) -> dict[str, int]:
    """Every kind of change, over all lines."""
    counts: Counter[str] = Counter()
    for found, order in work_orders(lines):
        more = len(found.plan.supermarket) - len(found.before.supermarket if found.before else ())
        counts.update(order.counts())
        counts.update(added_operators=max(0, more), freed_operators=max(0, -more))
    return dict(counts)


def move_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per task that moves, is new, or changes a feeding.

    `from` counts along today's line and `to` along the new one. `relocate` uses today's numbers.
    """
    rows = []
    for found, order in work_orders(lines):
        refed = {task for task, _ in order.changes.feedings}
        for task in (found.line.task[task] for task in found.line.working_order):
            start, end = order.origin.get(task.id), order.destination[task.id]
            if start is not end or task.id in refed:
                change = "feeding" if start is end else "moved" if start else "new"
                relocate = "; ".join(_relocations(task, start, end))
                own = (task.id, task.name, start and start.old, end.new, relocate, change)
                rows.append((found.line.name, *own))
    columns = ["line", "task", "name", "from", "to", "relocate", "change"]
    return pd.DataFrame(rows, columns=columns).astype({"from": "Int64"})


def _relocations(task: Task, start: Place | None, end: Place) -> Iterator[str]:
    for part in task.parts:
        key, name = (task.id, part.id), f"part {part.id}".strip()
        is_kitted = key in end.after.kitted
        goal = f"the kit of {end.name}" if is_kitted else f"a container at {end.name}"
        if not start:
            yield f"{name} into {goal}"
        elif key in start.before.kitted:
            if start is not end or not is_kitted:
                yield f"{name} from the kit of {start.name} to {goal}"
        elif is_kitted:
            yield f"{name} from its container at {start.name} to {goal}"
        elif start is not end:
            container = f"container of {part.id}" if part.id else "container"
            yield f"{container} from {start.name} to {end.old or end.name}"


def work_order_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per station where anything changes, by today's number and in line order."""
    rows = [
        (
            found.line.name,
            place.old,
            place.new,
            _by_place(place.leaving, "to", order.destination),
            _by_place(place.arriving, "from", order.origin),
            "; ".join(_material(found.line, place)),
            "; ".join(_people(found, order, place)),
        )
        for found, order in work_orders(lines)
        for place in order.places
        if place.changed
    ]
    columns = ["line", "station", "becomes", "leaves", "arrives", "material", "people"]
    return pd.DataFrame(rows, columns=columns).astype({"station": "Int64", "becomes": "Int64"})


def _by_place(tasks: list[str], word: str, places: dict[str, Place]) -> str:
    groups = defaultdict(list)
    for task in tasks:
        groups[f"{word} {places[task].name}" if task in places else "(new)"].append(task)
    return "; ".join(f"{_several('task', len(x))} {', '.join(x)} {to}" for to, x in groups.items())


def _several(noun: str, count: int) -> str:
    return f"{noun}s" if count > 1 else noun


def _material(line: Line, place: Place) -> Iterator[str]:
    def containers(station: Station) -> list[PartKey]:
        parts = [(task.id, part.id) for task in _tasks(line, station) for part in task.parts]
        return [key for key in parts if key not in station.kitted]

    before, after = place.before, place.after
    for direction, one, other in (("out", before, after), ("in", after, before)):
        if names := _only_in(containers(one), containers(other)):
            yield f"{_several('container', len(names))} {direction}: {', '.join(names)}"
    for direction, one, other in (("out of", before, after), ("into", after, before)):
        if names := _only_in(one.kitted, other.kitted):
            yield f"{direction} the kit: {', '.join(names)}"
    if bool(before.kitted) != bool(after.kitted):
        yield "rack in" if after.kitted else "rack out"
    yield from _machines(line, place)


def _machines(line: Line, place: Place) -> Iterator[str]:
    """Each worker has a machine of each kind, so a change of crew moves machines too."""
    before, after = (
        Counter({task.machine: own.workers for task in _tasks(line, own) if task.machine})
        for own in (place.before, place.after)
    )
    for direction, moved in (("out", before - after), ("in", after - before)):
        if moved:
            names = (f"{count} × {kind}" if count > 1 else kind for kind, count in moved.items())
            yield f"{_several('machine', moved.total())} {direction}: {', '.join(names)}"


def _tasks(line: Line, station: Station) -> list[Task]:
    return [line.task[task] for task in station.tasks if task in line.task]


def _only_in(parts: Sequence[PartKey], others: Sequence[PartKey]) -> list[str]:
    own = (key for key in parts if key not in others)
    return [f"{part} (task {task})" if part else task for task, part in own]


def _people(found: LineFindings, order: WorkOrder, place: Place) -> Iterator[str]:
    if not place.new:
        yield f"frees {counted(place.before.workers, 'worker')}"
    elif not place.old:
        yield f"needs {counted(place.after.workers, 'worker')}"
    elif place.restaffed:
        yield f"{counted(place.after.workers, 'worker')} in place of {place.before.workers}"
    maker = found.plan.operator_of.get(place.new or 0)
    if maker and (place.new_operator or not place.before.kitted):
        today = {new: old for old, new in order.changes.operators.items()}.get(maker, maker)
        yield f"kit by operator {maker}" + (f" (today's {today})" if today != maker else "")


def trade_off_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per crew, with the fewest moved tasks found for it and their bound."""
    rows = [
        (found.line.name, each.workers, each.moves, each.bound)
        for found in lines
        for each in found.plan.trade_offs
    ]
    return pd.DataFrame(rows, columns=["line", "workers", "moves", "bound"])


def moves_by_crew(lines: Sequence[LineFindings]) -> dict[int, int]:
    """For each crew of all lines together, the fewest moved tasks that were found."""
    fewest = {0: 0}
    for found in lines:
        before, fewest = fewest, {}
        for (workers, moves), each in product(before.items(), found.plan.trade_offs):
            crew, moved = workers + each.workers, moves + each.moves
            fewest[crew] = min(moved, fewest.get(crew, moved))
    return dict(sorted(fewest.items()))

"""What a rebalancing changes, as DataFrames: by task, by station, and against the crew."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import pandas as pd

from reports.results.findings import LineFindings
from reports.results.material import machines_of
from reports.results.station_names import by_name, has_labels, with_names_beside
from reports.results.work_order import Place, WorkOrder
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.plan.plans import PartKey, Station
from scenarios.words import counted, listed

OFF = "off the line"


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
    rows = [
        (
            *(found.line.name, task.id, task.name, start and start.old, end and end.new),
            "; ".join(_relocations(task, start, end)) if end else "",
            "feeding" if start is end else OFF if not end else "moved" if start else "new",
            *(start.old_label if start else "", end.new_label if end else ""),
        )
        for found, order in work_orders(lines)
        for task, start, end in _changed_tasks(found.line, order)
    ]
    columns = ["line", "task", "name", "from", "to", "relocate", "change", "from_name", "to_name"]
    frame = pd.DataFrame(rows, columns=columns).astype({"from": "Int64"})
    frame = frame.astype({"to": "Int64"}) if frame.to.isna().any() else frame
    return _with_names_if_any(frame, lines, "from", "to")


def _changed_tasks(
    line: Line, order: WorkOrder
) -> Iterator[tuple[Task, Place | None, Place | None]]:
    refed = {task for place in order.places for task, _ in place.refed}
    for task in line.working_order:
        start, end = order.origin.get(task), order.destination.get(task)
        if start is not end or task in refed:
            yield line.task[task], start, end


def _with_names_if_any(
    frame: pd.DataFrame, lines: Sequence[LineFindings], *numbered: str
) -> pd.DataFrame:
    """Moves each column of names beside its numbers, or drops it if no station has a name."""
    for column in numbered:
        names = frame.pop(f"{column}_name")
        if any(has_labels(found.plan) for found in lines):
            frame = with_names_beside(frame, column, names)
    return frame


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
            yield f"{container} from {start.name} to {end.old_label or end.old or end.name}"


def work_order_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per station where anything changes, by today's number and in line order."""
    rows = [
        (
            found.line.name,
            place.old,
            place.new,
            _by_place(place.leaving, "to", order.destination, OFF),
            _by_place(place.arriving, "from", order.origin, "(new)"),
            "; ".join(_material(found.line, place)),
            "; ".join(_people(found, order, place)),
            place.old_label,
            place.new_label,
            place.before.side or place.after.side,
            place.sides.position_of(place.old) if place.old else None,
            ", ".join(place.after.tasks) if place.sides and _has_new_order(place) else "",
        )
        for found, order in work_orders(lines)
        for place in order.places
        if place.changed
    ]
    columns = ["line", "station", "becomes", "leaves", "arrives", "material", "people"]
    of_sides = ["becomes_name", "side", "position", "order"]
    frame = pd.DataFrame(rows, columns=[*columns, "station_name", *of_sides])
    frame = frame.astype(dict.fromkeys(("station", "becomes", "position"), "Int64"))
    if any(found.line.sides for found in lines):
        return _with_names_if_any(frame, lines, "station", "becomes")
    return _with_names_if_any(frame.drop(columns=of_sides), lines, "station")


def _has_new_order(place: Place) -> bool:
    return place.reordered or bool(place.arriving)


def work_order_by_name(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """For people to read. A named station gets no number: it `becomes` open or closed, or stays."""
    frame = work_order_frame(lines).astype({"station": object, "becomes": object})
    if "station_name" in frame:
        named, opens, closes = frame.station_name.ne(""), frame.station.isna(), frame.becomes.isna()
        if "side" in frame:  # without a name, a station may get another position
            named &= frame.line.isin([found.line.name for found in lines if found.plan.has_names])
            frame["becomes"] = frame.becomes.where(frame.side.eq("") | closes, frame.becomes_name)
            frame = frame.drop(columns=["becomes_name", "side", "position"])
        frame.loc[named, "becomes"] = ""
        frame.loc[named & opens, "becomes"] = "open"
        frame.loc[named & closes, "becomes"] = "closed"
    return by_name(frame)


def _by_place(tasks: list[str], word: str, places: dict[str, Place], nowhere: str) -> str:
    groups = defaultdict(list)
    for task in tasks:
        groups[f"{word} {places[task].name}" if task in places else nowhere].append(task)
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
    before, after = machines_of(line, place.before), machines_of(line, place.after)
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
    for move in place.going:
        goal = f"to {move.end.name}" if move.end else "is absent" if move.is_absent else "is freed"
        yield f"{move.person} {goal}"
    for move in place.coming:
        yield f"{move.person} " + (f"from {move.start.name}" if move.start else "joins")
    if place.after.people and not any(task.people for task in found.line.tasks):
        yield f"staffed by {listed(place.after.people)}"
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

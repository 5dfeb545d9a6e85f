"""The task table and the parts list under Kitline's own column names, as it reads them back."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from string import digits
from typing import Any

import pandas as pd

from reports.results.crew_table import own_time_cells
from reports.results.findings import LineFindings
from reports.results.station_names import with_names_beside
from scenarios.line.columns import (
    AS_GIVEN,
    COLUMNS,
    FACTOR_COLUMNS,
    FRAME_TIMING_COLUMNS,
    LIFTING_COLUMNS,
    OBSERVED,
    OWN_TIME,
    PART_COLUMNS,
    PEOPLE_COLUMNS,
    READING,
    SIDE_COLUMNS,
    TIME_COLUMNS,
    TIMING_COLUMNS,
)
from scenarios.line.lines import Line
from scenarios.line.parts import Part, PartColumns
from scenarios.line.scores import score_in
from scenarios.line.tasks import Task
from scenarios.line.time_study import derivation
from scenarios.plan.table_plan import table_plan, with_plan_columns
from scenarios.reading.columns.headers import read_header
from scenarios.reading.columns.layout import LINKS
from scenarios.reading.columns.sides import side_role
from scenarios.words import ranges

SEPARATOR = "; "  # between names that may hold spaces and commas
_AT_STATION = COLUMNS.index("station") + 1
_TASK_COLUMNS = (
    *(*COLUMNS[:4], "side", "models", *COLUMNS[4:_AT_STATION], *SIDE_COLUMNS[1:], *TIMING_COLUMNS),
    *(*COLUMNS[_AT_STATION:], *PEOPLE_COLUMNS, "estimated"),
)
_WHOLE = ("station", "position", "station_order", "operator", "workers", "max_parallel")
_OWN_NAME = read_header("task").rank  # of a header in any case and with any unit
_YES_OR_NO = {True: "yes", False: "no", None: ""}
_Row = dict[str, Any]


def task_frame(lines: Sequence[Line]) -> pd.DataFrame:
    """The task table. Blank columns are left out, except for a plan's own.

    On a line with sides, `position` and `station_side` stand in place of `station`.
    """
    tasks = [(line, task) for line in lines for task in line.tasks]
    timed = dict.fromkeys(m for _, task in tasks for c, m, _ in task.by_model if c == "time")
    rows = [_task_row(line, task, timed) for line, task in tasks]
    rows = [row | own for row, own in zip(rows, (x for line in lines for x in _side_cells(line)))]
    plan = [name for line in lines for name in _plan_columns(line)]
    studies = _study_cells([task for _, task in tasks])
    rows = [row | own for row, own in zip(rows, studies)]
    study = list(max(studies, key=len, default=()))
    own_times = own_time_cells(lines)
    rows = [row | own for row, own in zip(rows, own_times)]
    further = [*study, *next(iter(own_times), ())]
    always = ("line", "task", "predecessors", *plan, *further)
    return _frame(rows, [task for _, task in tasks], (*_TASK_COLUMNS, *further), always)


def _plan_columns(line: Line) -> list[str]:
    """Those that are there even if they are blank."""
    if not any(task.station for task in line.tasks):
        return ["side"] if line.sides else []
    own = (*SIDE_COLUMNS, *TIMING_COLUMNS) if line.sides else ("station",)
    return [*own, "feeding", "operator"]


def _side_cells(line: Line) -> list[_Row]:
    """With a mix, start and wait are the means over its models."""
    sides = line.sides
    if not sides:
        return [{} for _ in line.tasks]
    timed = {}
    if line.settings.cycle_time and any(task.station for task in line.tasks):
        timed = LineFindings(line, table_plan(line, line.tasks)).schedule.average
    rows = []
    for task in line.tasks:
        row: _Row = {"side": ", ".join(task.sides), "station": None}
        if task.station:
            row["position"] = sides.split(task.station_name)[0] or sides.position_of(task.station)
            row["station_side"] = sides.side_of(task.station)
        if task.id in timed:
            row |= {"start": timed[task.id].start, "wait": timed[task.id].wait}
        rows.append(row)
    return rows


def _study_cells(tasks: Sequence[Task]) -> list[_Row]:
    """What each standard time was made from. There are no such cells if all were given."""
    derivations = list(map(derivation, tasks))
    if not any(derivations):
        return [{} for _ in tasks]
    return [
        {
            **{f"{READING}{number}": time for number, time in enumerate(task.readings, 1)},
            OBSERVED: own.observed if own and task.time else None,
            **{name: getattr(task, name) for name in FACTOR_COLUMNS},
        }
        for task, own in zip(tasks, derivations)
    ]


def part_frame(lines: Sequence[Line]) -> pd.DataFrame:
    """The parts list. It has no rows unless there is one."""
    parts = [(line, t, part) for line in lines for t in line.tasks for part in t.listed_parts]
    rows = [_part_row(*each) for each in parts]
    columns = (*PART_COLUMNS, "estimated")
    return _frame(rows, [part for *_, part in parts], columns, ("line", "task", "part"))


def planned_lines(lines: Sequence[LineFindings]) -> list[Line]:
    """The lines whose tables hold their plans."""

    def with_parallel(found: LineFindings) -> Line:
        """The column `workers` is read only if max_parallel is set, so a plan with it sets it."""
        is_unsaid = found.plan.duplicated_tasks and not found.line.settings.max_parallel
        return found.line.with_settings(max_parallel=1) if is_unsaid else found.line

    return [with_plan_columns(with_parallel(found), found.plan) for found in lines]


def planned_task_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """Its `station` is the number in the plan, with the name beside it if there is one."""
    plans = [(found.line, found.plan.station_of) for found in lines]
    numbers = [station_of.get(task.id) for line, station_of in plans for task in line.tasks]
    return _numbered(planned_lines(lines), numbers)


def numbered_task_frame(lines: Sequence[Line]) -> pd.DataFrame:
    """The task table for programs: `station` is a number, with the name beside it if any."""
    return _numbered(lines, [task.station for line in lines for task in line.tasks])


def _numbered(lines: Sequence[Line], numbers: list[int | None]) -> pd.DataFrame:
    frame = task_frame(lines)
    names = [task.station_name for line in lines for task in line.tasks]
    if "station_side" in frame:
        sides = [line.sides for line in lines for _ in line.tasks]
        positions = [own.position_of(k) if own and k else None for own, k in zip(sides, numbers)]
        frame["position"] = pd.array(positions, dtype="Int64")
        names = [
            x or (own.label(k) if own and k else "") for x, own, k in zip(names, sides, numbers)
        ]
        if "station" not in frame:
            frame.insert(list(frame).index("position"), "station", None)
    if not any(names):
        return frame
    frame["station"] = pd.array(numbers, dtype="Int64")
    return with_names_beside(frame, "station", names)


def with_unit_in_headers(frame: pd.DataFrame, unit: str) -> pd.DataFrame:
    """Adds the unit to the headers of times, so that the file reads back in the same unit."""
    timed = (*TIME_COLUMNS, *TIMING_COLUMNS, OBSERVED, READING)
    times = (
        name
        for name in frame
        if name.partition(":")[0].rstrip(digits) in timed or name.startswith(OWN_TIME)
    )
    ours = (name for name in times if unit != "min" and name not in frame.attrs.get("extras", ()))
    return frame.rename(columns={name: f"{name} [{unit}]" for name in ours})


def _task_row(line: Line, task: Task, timed: Iterable[str]) -> _Row:
    """A blank time for a model means that it skips the task, so each one is spelt out."""
    awkward = any(set(other) & set(" ,") for other in task.predecessors)
    own_times = {f"time:{model}": task.value("time", model) for model in timed if line.shares}
    needs_common = not line.shares or any(f"time:{m}" not in own_times for m in line.shares)
    return _cells(task, _TASK_COLUMNS) | {
        "line": line.name,
        "task": task.id,
        "predecessors": (SEPARATOR if awkward else " ").join(task.predecessors),
        "time": task.time if needs_common or task.time else None,
        "station": task.station_name or task.station,
        "person": SEPARATOR.join(task.people),
        "stays": "yes" if task.fixed else "",
        "allowed_stations": SEPARATOR.join(task.allowed_names) or ranges(task.allowed_stations),
        "value_added": _YES_OR_NO[task.value_added],
        **own_times,
    }


def _part_row(line: Line, task: Task, part: Part) -> _Row:
    return _cells(part, PART_COLUMNS) | {"line": line.name, "task": task.id, "part": part.id}


def _cells(row: PartColumns, columns: Sequence[str]) -> _Row:
    return {name: getattr(row, name, None) for name in (*columns, *LIFTING_COLUMNS)} | {
        "lifting_aid": _YES_OR_NO[row.lifting_aid],
        **dict(row.scores),
        "models": SEPARATOR.join(row.models),
        "estimated": " ".join(row.estimated),
        **{f"{column}:{model}": value for column, model, value in row.by_model},
    }


def _frame(
    rows: list[_Row], sources: Sequence[PartColumns], order: Sequence[str], always: Sequence[str]
) -> pd.DataFrame:
    """Each model's column stands beside the common one, and the user's own columns come last."""
    filled = (name for row in rows for name, cell in row.items() if cell is not None and cell != "")
    names = list(dict.fromkeys([*always, *filled]))
    scores = sorted(stem for name in names if score_in(stem := name.partition(":")[0]))
    order = [*order, *LIFTING_COLUMNS, *scores]
    stems = {name: name if name in order else name.partition(":")[0] for name in names}
    names.sort(key=lambda name: (order.index(stems[name]), ":" in name))
    columns = {name: [_plain(row.get(name)) for row in rows] for name in names}
    whole = (n for n in _WHOLE if n in columns and not any(isinstance(x, str) for x in columns[n]))
    frame = pd.DataFrame(columns).astype(dict.fromkeys(whole, "Int64"))
    extras = _extras(sources, taken=set(names))
    frame = pd.concat([frame, pd.DataFrame(extras, index=frame.index)], axis=1)
    frame.attrs["extras"] = tuple(extras)
    return frame


def _extras(sources: Sequence[PartColumns], taken: set[str]) -> dict[str, list[object]]:
    @cache
    def would_be_read(name: str) -> bool:
        """Kitline's own name for a role wins over any other, but lists of tasks add up."""
        header = read_header(name)
        if "side" in taken and (side_role(name) or name.partition(" [")[0] in FRAME_TIMING_COLUMNS):
            return True
        if OBSERVED in taken and re.fullmatch(rf"{READING}\d+( \[.*)?", name):
            return True
        return bool(header.role) and (
            header.rank == _OWN_NAME or header.role in LINKS or header.role not in taken
        )

    columns: dict[str, list[object]] = {}
    for index, source in enumerate(sources):
        used = set(taken)
        for name, cell in source.extras:
            name += AS_GIVEN if would_be_read(name) else ""
            while name in used or name.rpartition(" [")[0] in taken:
                name += AS_GIVEN
            used.add(name)
            if name not in columns:
                columns[name] = [None] * len(sources)
            columns[name][index] = cell
    return {name: x for name, x in columns.items() if any(cell not in (None, "") for cell in x)}


def _plain(cell: object) -> object:
    return float(cell) if isinstance(cell, Fraction) else cell

"""Results as DataFrames. Charts, exports and the Python API all start from these."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import pandas as pd

from reports.results.findings import LineFindings
from scenarios.line.columns import COLUMNS, TIME_COLUMNS
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT, OWN
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO
from scenarios.plan.plans import PartKey
from scenarios.plan.table_plan import with_plan_columns
from scenarios.plan.workloads import OPERATOR, STATION
from scenarios.words import ranges

_ALWAYS = ("line", "task", "predecessors", "time")


def task_frame(lines: Sequence[Line], keep: Sequence[str] = ()) -> pd.DataFrame:
    """The task table under Kitline's column names, without the columns that are blank."""
    rows = [_task_row(line, task) for line in lines for task in line.tasks]
    frame = pd.DataFrame(rows).astype({"station": "Int64", "operator": "Int64"})
    filled = (frame.notna() & frame.ne("").fillna(False)).any()
    return frame[[name for name in frame if filled[name] or name in (*_ALWAYS, *keep)]]


def _task_row(line: Line, task: Task) -> dict[str, Any]:
    row = {name: getattr(task, name, None) for name in COLUMNS}
    row |= {name: float(value) for name, value in row.items() if isinstance(value, Fraction)}
    awkward = any(set(other) & set(" ,") for other in task.predecessors)
    row |= {
        "line": line.name,
        "task": task.id,
        "predecessors": ("; " if awkward else " ").join(task.predecessors),
        "allowed_stations": ranges(task.allowed_stations),
        "estimated": " ".join(task.estimated),
    }
    for header, cell in task.extras:
        name = header
        while name in row:
            name += " (as given)"
        row[name] = cell
    return row


def planned_task_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    filled = [with_plan_columns(found.line, found.plan) for found in lines]
    return task_frame(filled, keep=("station", "feeding", "operator"))


def with_unit_in_headers(frame: pd.DataFrame, unit: str) -> pd.DataFrame:
    """So that a file is read back in the unit that it was written in."""
    return frame.rename(columns={c: f"{c} [{unit}]" for c in TIME_COLUMNS if unit != "min"})


def workload_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per worker: the plan's sums for one cycle."""

    def rows(found: LineFindings) -> Iterator[dict[str, Any]]:
        line = found.line
        for worker in found.workers:
            at_station = worker.role == STATION
            limit = line.area_of(worker.number) if at_station else None
            rack = line.rack_area if at_station and any(j.kitted for j in worker.jobs) else ZERO
            yield {
                "line": line.name,
                "worker": worker.name,
                "tasks": ", ".join(job.task.id for job in worker.jobs),
                "work": float(worker.time),
                "rest": float(worker.cycle_needed - worker.time),
                "idle": float(line.cycle_time - worker.time),
                "energy": float(worker.energy),
                "energy_index": float(worker.energy_index),
                "ergonomic_load": float(worker.load),
                "containers": float(worker.area - rack) if at_station else 0.0,
                "rack": float(rack),
                "bins": 0.0 if at_station else float(worker.area),
                "floor_limit": float("nan" if limit is None else limit),
            }

    return pd.DataFrame([row for found in lines for row in rows(found)])


def job_frame(found: LineFindings) -> pd.DataFrame:
    """A row per stretch of a worker's cycle: picking a part, doing a task, or resting."""
    rows = []
    for worker in found.workers:
        for job in worker.jobs:
            assembly = job.task.time if worker.role == STATION else ZERO
            picking = "kitting" if worker.role == OPERATOR else KIT if job.kitted else DIRECT
            for activity, time in ((picking, job.effort.time - assembly), ("work", assembly)):
                rows.append((worker.name, job.task.id, job.task.name, activity, float(time)))
        rows.append((worker.name, "", "", "rest", float(worker.cycle_needed - worker.time)))
    frame = pd.DataFrame(rows, columns=["worker", "task", "name", "activity", "time"])
    return frame[frame.time > 0]


def kit_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per kitted part: the operators' pick lists."""
    rows = [
        (found.line.name, w.number, job.station, job.task.id, job.task.name, float(job.effort.time))
        for found in lines
        for w in found.workers
        if w.role == OPERATOR
        for job in w.jobs
    ]
    return pd.DataFrame(rows, columns=["line", "operator", "station", "task", "name", "time"])


def move_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per task whose station or feeding differs from the plan that was rebalanced."""
    rows = []
    for found in lines:
        if not found.before:
            continue
        old, new = found.before.station_of, found.plan.station_of
        was_kitted, is_kitted = found.before.kitted, found.plan.kitted
        for task in (found.line.task[task] for task in found.line.working_order):
            before, after = old.get(task.id), new[task.id]
            feedings = (task.id, OWN) in was_kitted, (task.id, OWN) in is_kitted
            if before != after or feedings[0] != feedings[1]:
                part = _relocation(before, after, *feedings) if task.has_part else ""
                rows.append((found.line.name, task.id, task.name, before, after, part))
    frame = pd.DataFrame(rows, columns=["line", "task", "name", "from", "to", "relocate"])
    return frame.astype({"from": "Int64"})


def _relocation(before: int | None, after: int, was_kitted: bool, is_kitted: bool) -> str:
    place = f"the kit of station {after}" if is_kitted else f"a container at station {after}"
    if before is None:
        return f"part into {place}"
    if not was_kitted and not is_kitted:
        return f"container from station {before} to {after}"
    origin = f"the kit of station {before}" if was_kitted else f"its container at station {before}"
    return f"part from {origin} to {place}"


def precedence_frame(found: LineFindings) -> pd.DataFrame:
    """A row per placed task, in line order, with its position within its station."""
    task = found.line.task
    rows = [
        (number, position, t, task[t].name, task[t].predecessors, _feeding(task[t], station.kitted))
        for number, station in enumerate(found.plan.stations, 1)
        for position, t in enumerate(t for t in station.tasks if t in task)
    ]
    columns = ["station", "position", "task", "name", "predecessors", "feeding"]
    return pd.DataFrame(rows, columns=columns).drop_duplicates("task")


def _feeding(task: Task, kitted: Sequence[PartKey]) -> str:
    return KIT if any(task.id == own for own, _ in kitted) else DIRECT if task.has_part else "work"

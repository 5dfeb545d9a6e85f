"""Results as DataFrames. Charts, exports and the Python API all start from these."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import pandas as pd

from reports.results.costs import cost_sheet
from reports.results.findings import LineFindings, plans_by_line
from reports.results.lean import Lean, lean_figures, machines_at, machines_needed, marks_value
from reports.results.station_names import with_station_names
from scenarios.line.efforts import Effort
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT, Part
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO
from scenarios.plan.plans import PartKey
from scenarios.plan.timetable import timetable
from scenarios.plan.workloads import OPERATOR, STATION, Workload


def workload_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per station and operator: the plan's sums for one workpiece.

    `workers`, `people`, `machines`, each `work:MODEL` and further limits follow if there are any,
    and with sides `position`, `side` and `wait`.
    """
    workers = [(found, worker) for found in lines for worker in found.workers]
    rows = [_workload_row(found.line, worker) for found, worker in workers]
    frame = pd.DataFrame(rows)
    if workers and any(found.line.sides for found in lines):
        places = pd.DataFrame(_side_row(found, worker) for found, worker in workers)
        frame = frame.join(places.astype({"position": "Int64"}))
    may_share = any(found.line.settings.max_parallel for found in lines)
    if not may_share and all(row["workers"] == 1 for row in rows):
        frame = frame.drop(columns="workers", errors="ignore")
    for column in ("people", "machines"):
        if not any(row[column] for row in rows):
            frame = frame.drop(columns=column, errors="ignore")
    return frame


def _workload_row(line: Line, worker: Workload) -> dict[str, Any]:
    at_station = worker.role == STATION
    floor = line.area_of(worker.place) if at_station else None
    further = (limit for limit in line.limits if limit.scope == worker.role and not limit.columns)
    return {
        "line": line.name,
        "worker": worker.name,
        "tasks": ", ".join(dict.fromkeys(job.task.id for job in worker.jobs)),
        "work": float(worker.time),
        "rest": float(rest_of(worker)),
        "idle": float(worker.workers * line.cycle_time - worker.time),
        "energy": float(worker.energy),
        "energy_index": float(worker.energy_index),
        "ergonomic_load": float(worker.load),
        "containers": float(worker.effort.area) if at_station else 0.0,
        "rack": float(worker.area - worker.effort.area),
        "bins": 0.0 if at_station else float(worker.area),
        "floor_limit": float("nan" if floor is None else floor),
        "workers": worker.workers,
        "people": "; ".join(name for name, _ in worker.by_person),
        "machines": ", ".join(machines_at(worker)),
        **{f"work:{model}": float(time) for model, time in zip(line.shares, worker.times)},
        **{limit.label: float(worker.usage(limit).used) for limit in further},
    }


def _side_row(found: LineFindings, worker: Workload) -> dict[str, Any]:
    sides, at_station = found.line.sides, worker.role == STATION
    return {
        "position": sides.position_of(worker.number) if at_station else None,
        "side": sides.side_of(worker.number) if at_station else "",
        "wait": float(found.schedule.wait_of(worker)),
    }


def rest_of(worker: Workload) -> Fraction:
    """The rest that one workpiece earns. Light work earns none."""
    return max(ZERO, worker.load - worker.time)


def row_label(worker: Workload) -> str:
    return f"{worker.name} ×{worker.workers}" if worker.workers > 1 else worker.name


def job_frame(found: LineFindings, model: str | None = None) -> pd.DataFrame:
    """A row per stretch of a worker's time for one workpiece: a wait, picking, a task, or rest.

    It is for one model, or else for the mix's average. A task's picks of one kind are one stretch.
    A wait counts as rest, so the last stretch is only the rest that remains.
    """
    index = None if model is None else list(found.line.shares).index(model)
    kinds = {True: "value", False: "waste", None: "unmarked"} if marks_value(found.line) else {}

    def time(effort: Effort) -> float:
        return float(effort.time if index is None or not effort.times else effort.times[index])

    rows, timed = [], found.schedule.of(model) if found.line.sides else {}
    for worker in found.workers:
        stretches: dict[tuple[str, str, str], float] = defaultdict(float)
        for job in worker.jobs:
            task = job.task.id, job.task.name
            if worker.role == STATION and job.task.id in timed:
                stretches[*task, "wait"] = float(timed[job.task.id].wait)
            for pick in job.picks:
                kind = "kitting" if worker.role == OPERATOR else KIT if pick.kitted else DIRECT
                stretches[*task, kind] += time(pick.effort)
            stretches[*task, kinds.get(job.task.value_added, "work")] += time(job.work)
        if model is None:
            stretches["", "", "rest"] = float(rest_of(worker) - found.schedule.wait_of(worker))
        label = row_label(worker)
        rows += [(label, worker.workers, *key, t) for key, t in stretches.items() if t > 0]
    return pd.DataFrame(rows, columns=["worker", "workers", "task", "name", "activity", "time"])


def kit_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per kitted part. `part`, `quantity` and `models` follow where the lines have them."""
    rows = [
        (
            *(found.line.name, worker.number, job.station, job.task.id, job.task.name),
            *(float(job.effort.time), part.id, float(part.quantity)),
            ", ".join(models_with(found.line, job.task, part)),
        )
        for found in lines
        for worker in found.workers
        if worker.role == OPERATOR
        for job in worker.jobs
        for part, _, _ in job.picks
    ]
    columns = ["line", "operator", "station", "task", "name", "time", "part", "quantity", "models"]
    listed = any(task.listed_parts for found in lines for task in found.line.tasks)
    mixed = any(found.line.shares for found in lines)
    unused = ([] if listed else ["part", "quantity"]) + ([] if mixed else ["models"])
    kits = pd.DataFrame(rows, columns=columns).drop(columns=unused)
    return with_station_names(kits, plans_by_line(lines))


def models_with(line: Line, task: Task, part: Part | None = None) -> list[str]:
    """The models that have the task, or this part of it."""
    wanted = part.models if part else ()
    return [m for m in line.shares if task.is_in(m) and (not wanted or m in wanted)]


def machine_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per line and kind of machine, the most needed first."""
    rows = [
        (found.line.name, kind, count)
        for found in lines
        for kind, count in machines_needed(found.workers).most_common()
    ]
    return pd.DataFrame(rows, columns=["line", "machine", "count"])


def timetable_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per stop of one tour. Times count from its departure."""
    rows = [
        (
            found.line.name,
            stop.place,
            float(stop.arrive),
            float(stop.leave),
            stop.kits,
            float(stop.boxes),
        )
        for found in lines
        for stop in timetable(found.line, found.plan)
    ]
    frame = pd.DataFrame(rows, columns=["line", "stop", "arrive", "leave", "kits", "boxes"])
    return frame if frame.boxes.any() else frame.drop(columns="boxes")


def lean_of(found: LineFindings) -> Lean:
    return lean_figures(found.line, found.plan, found.workers)


def lean_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per line, and before it one for the plan of today where there is one."""
    rows = [
        {"line": found.line.name, "plan": when} | lean_of(own).to_dict()
        for found in lines
        for when, own in (("before", found.today), ("after", found))
        if own
    ]
    return pd.DataFrame(rows)


def cost_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per kind of cost, and the total. It is empty unless a cost is set."""
    sheet = cost_sheet(lines)
    columns = ["kind", "per_piece", "per_hour", "per_year"]
    return pd.DataFrame(sheet.rows() if sheet else [], columns=columns)


def precedence_frame(found: LineFindings) -> pd.DataFrame:
    """A row per placed task, in line order, with its turn within its station."""
    task = found.line.task
    rows = [
        (number, turn, t, task[t].name, task[t].predecessors, _feeding(task[t], station.kitted))
        for number, station in enumerate(found.plan.stations, 1)
        for turn, t in enumerate(t for t in station.tasks if t in task)
    ]
    columns = ["station", "turn", "task", "name", "predecessors", "feeding"]
    return pd.DataFrame(rows, columns=columns).drop_duplicates("task")


def _feeding(task: Task, kitted: Sequence[PartKey]) -> str:
    return KIT if any(task.id == own for own, _ in kitted) else DIRECT if task.has_part else "work"

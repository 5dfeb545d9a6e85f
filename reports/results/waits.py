"""The starts and waits of a line with sides, as DataFrames."""

from collections.abc import Sequence
from math import nan
from typing import Any

import pandas as pd

from reports.results.findings import LineFindings, plans_by_line
from reports.results.schedules import Model
from reports.results.station_names import with_station_names
from scenarios.line.columns import AS_GIVEN
from scenarios.plan.waits import Timing
from scenarios.plan.workloads import STATION

_MOST_EVENTS = 5000  # tasks × cycles that are played again
_TIMING = ["start", "end", "wait", "waits_for"]
_PLACE = ["line", "model", "station", "position", "side", "task", "name"]


def schedule_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per model and task of the lines with sides, in the order of work."""
    rows = [
        row
        for found in lines
        if found.line.sides
        for model in found.schedule.shares
        for row in _rows(found, model)
    ]
    return _frame(rows, lines)


def model_schedule_frame(found: LineFindings, model: Model) -> pd.DataFrame:
    return _frame(_rows(found, model), [found])


def _frame(rows: list[tuple[Any, ...]], lines: Sequence[LineFindings]) -> pd.DataFrame:
    frame = pd.DataFrame(rows, columns=[*_PLACE, *_TIMING, "waits_for_station"])
    frame = frame.astype({"waits_for_station": "Int64"})
    return with_station_names(frame, plans_by_line(lines))


def _rows(found: LineFindings, model: Model) -> list[tuple[Any, ...]]:
    line, schedule = found.line, found.schedule
    timed = schedule.of(model)
    return [
        (
            *(line.name, model or "", job.station, line.sides.position_of(job.station)),
            *(line.sides.side_of(job.station), job.task.id, job.task.name),
            *_cells(own := timed.get(job.task.id)),
            schedule.station_of[own.waits_for] if own and own.wait else None,
        )
        for worker in found.workers
        if worker.role == STATION
        for job in worker.jobs
    ]


def _cells(timing: Timing | None) -> tuple[float, float, float, str]:
    if not timing:
        return nan, nan, nan, ""
    return float(timing.start), float(timing.end), float(timing.wait), timing.waits_for


def main_handover(found: LineFindings, station: int) -> tuple[str, str] | None:
    """The task whose wait most often decides when a station ends, and the task that it waits for.

    That is the last wait of a cycle, in the first simulated cycles in which the station is late.
    """
    assert found.outcome
    cycles = min(found.outcome.plant.cycles, max(10, _MOST_EVENTS // len(found.line.tasks)))
    events = found.outcome.events(cycles=cycles)
    events = events[events.station.eq(station) & events.event.isin(["work", "wait"])]
    taken = (events.end - events.start).groupby(events.cycle).sum()
    last = events[events.event.eq("wait")].sort_values("start").groupby("cycle").tail(1)
    late = last[last.cycle.map(taken) > float(found.line.cycle_time)]
    counts = (late if len(late) else last).groupby(["task", "waits_for"]).size()
    return counts.idxmax() if len(counts) else None


def with_timings(tasks: pd.DataFrame, lines: Sequence[LineFindings]) -> pd.DataFrame:
    """The task table with each task's start, end and wait, if a line has sides."""
    if not any(found.line.sides for found in lines):
        return tasks
    cells = [_cells(f.schedule.average.get(task.id)) for f in lines for task in f.line.tasks]
    timings = pd.DataFrame(cells, columns=_TIMING, index=tasks.index)
    users = {name: name + AS_GIVEN for name in _TIMING if name in tasks.attrs["extras"]}
    return tasks.rename(columns=users).drop(columns=_TIMING, errors="ignore").join(timings)

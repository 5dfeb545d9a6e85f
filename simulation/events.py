"""The event log of one replication."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from simulation.plant import people
from simulation.records import NOT_YET
from simulation.replication import Replication
from simulation.setup import Array
from simulation.task_times import task_times

EVENTS = ("work", "rest", "idle", "starved", "blocked", "tour", "delivery", "kit taken")
MISHAPS = ("breakdown", "kit error")  # further events, where the floor fails
BOXES = "boxes delivered"  # a further event, where the train brings boxes
WAIT = "wait"  # a further event, on a line with sides
_TASK_LABELS = ("task", "waits_for")
_LABELS = ("station", "kits", "workpiece")
Rows = dict[str, Array]


def event_log(run: Replication, within: tuple[int, int] | None = None) -> pd.DataFrame:
    """A row per event, by start. A person's rows cover the run with no gap and no overlap.

    `station` is where the work or the kit belongs. `kits` is a tour's load, or the rack's level
    after a delivery or after a kit is taken. Where workpieces differ or do not move in step, work
    has its `workpiece`, and on a mixed line its `model`. Events are cut to the ticks `within`.
    With sides, a station's work has a row for each `task`, and a wait says which it `waits_for`.
    """
    plant = run.plant
    of_people = (
        _person_rows(run, index, name, turn)
        for index, worker in enumerate(plant.workers)
        for turn, name in enumerate(people(worker))
    )
    parts = chain(of_people, _train_rows(run), rack_rows(run), _box_rows(run))
    cut = (_cut(rows, *within) if within else rows for rows in parts)
    log = pd.DataFrame(_joined(cut, _TASK_LABELS if plant.stints else ()))
    log = log.sort_values("start", kind="stable", ignore_index=True)
    log.insert(0, "cycle", np.searchsorted(run.moves[:-1], log.start, side="right"))
    log[["start", "end"]] = log[["start", "end"]] / plant.scale
    events = [*EVENTS, *(MISHAPS if plant.fails else ()), *([BOXES] if plant.box_uses else ())]
    if plant.stints:
        events.append(WAIT)
    kinds = {"worker": "category", "event": pd.CategoricalDtype(events)}
    log = log.astype(kinds | dict.fromkeys(_LABELS, "Int64"))
    if plant.box_uses:  # they were noted in the column of the kits
        of_boxes = log.event == BOXES
        log["boxes"], log["kits"] = log.kits.where(of_boxes), log.kits.mask(of_boxes)
    if plant.mixed:
        built = {unit: plant.models[model] for unit, model in enumerate(plant.sequence)}
        log["model"] = ((log.workpiece - 1) % len(built)).map(built).astype("category")
    if plant.stints:
        log = log.astype(dict.fromkeys(_TASK_LABELS, "category"))
    in_step = plant.paced and not (plant.mixed or plant.parallel or run.setup.drifts)
    return log.drop(columns="workpiece") if in_step else log


def _rows(worker: object, event: str, start: Array, end: Array, **labels: object) -> Rows:
    texts = {"worker": np.asarray(worker, object), "event": np.asarray(event, object)}
    numbers = {name: np.asarray(labels.get(name, np.nan), float) for name in _LABELS}
    cells = texts | {"start": start, "end": end} | numbers
    return {name: np.broadcast_to(cell, len(start)) for name, cell in cells.items()}


def _joined(parts: Iterable[Rows], further: Sequence[str] = ()) -> Rows:
    """The `further` columns are blank in the parts that do not have them."""
    parts = list(parts)
    for index, rows in enumerate(parts if further else ()):
        blank = np.full(len(rows["start"]), None)
        parts[index] = rows | {name: rows.get(name, blank) for name in further}
    return {name: np.concatenate([rows[name] for rows in parts]) for name in parts[0]}


def _picked(rows: Rows, which: Array) -> Rows:
    return {name: column[which] for name, column in rows.items()}


def _cut(rows: Rows, start: int, end: int) -> Rows:
    rows = _picked(rows, (rows["start"] < end) & ((rows["end"] > start) | (rows["start"] >= start)))
    return rows | {name: rows[name].clip(start, end) for name in ("start", "end")}


def _person_rows(run: Replication, index: int, name: str, turn: int) -> Rows:
    plant, rows = run.plant, np.flatnonzero(run.worker_of == index).tolist()
    own = slice(turn, None, plant.workers[index].workers)
    begins, until = run.begins[index, own], run.next_begins[index, own]
    parts = [_rows(name, "idle", np.array([0]), np.append(begins, run.end)[:1])]
    for row in rows:
        what = {"station": plant.duties[row].station, "workpiece": run.setup.units(row)[own] + 1}
        at_station = row < len(plant.stations)
        if plant.stints and at_station:
            parts += _task_rows(run, row, name, what)
        else:
            mishaps = [table[row, own] for table in run.mishaps if at_station]
            parts += _work_rows(name, run.starts[row, own], run.ends[row, own], mishaps, what)
    if len(rows):
        done = run.ends[rows[-1], own]
        rest = np.rint(run.rest[index, own]).astype(np.int64)
        if plant.stints and index < len(plant.stations):  # a wait counts as rest
            rest = (rest - run.waited[index, own]).clip(min=0)
        rested = np.minimum(done + rest, until)
        held, freed = until, until
        if index < len(plant.stations):
            parts.append(_rows(name, "starved", begins, run.starts[index, own]))
            if plant.paced:
                held = np.maximum(until - run.blocked[index, own], rested)
            else:
                held, freed = rested, np.maximum(run.leaves[index, own], rested)
        parts += [_rows(name, "rest", done, rested), _rows(name, "idle", rested, held)]
        parts += [_rows(name, "blocked", held, freed), _rows(name, "idle", freed, until)]
    log = _joined(parts, _TASK_LABELS if plant.stints else ())
    return _picked(log, log["end"] > log["start"])


def _work_rows(
    name: str, start: Array, end: Array, mishaps: Sequence[Array], what: dict[str, Any]
) -> Iterator[Rows]:
    for event, ticks in zip(MISHAPS, mishaps):
        yield _rows(name, event, start, start + ticks, **what)
        start = start + ticks
    yield _rows(name, "work", start, end, **what)


def _task_rows(run: Replication, row: int, name: str, what: dict[str, Any]) -> Iterator[Rows]:
    for own in task_times(run, row):
        task = {"task": np.full(len(own.start), own.task, object)}
        wait = _rows(name, WAIT, own.start - own.wait, own.start, **what)
        yield wait | task | {"waits_for": own.waits_for}
        yield from (rows | task for rows in _work_rows(name, own.start, own.end, own.mishaps, what))


def _train_of(run: Replication, tours: Array) -> Array:
    return np.array(run.plant.train_names)[tours % run.plant.trains]


def _train_rows(run: Replication) -> list[Rows]:
    if not run.records.tours:
        return []
    left, back, kits = np.array(run.records.tours).T
    trains = _train_of(run, run.records.first_tour + np.arange(len(left)))
    back = np.where(back == NOT_YET, run.end, back)
    return [_rows(trains, "tour", left.clip(min=0), back, kits=kits)]


def _box_rows(run: Replication) -> list[Rows]:
    if not (stops := [stop for stop in run.records.box_stops if stop[-1]]):
        return []
    tours, stations, times, boxes = np.array(stops).T
    return [_rows(_train_of(run, tours), BOXES, times, times, station=stations, kits=boxes)]


def rack_rows(run: Replication) -> list[Rows]:
    """For each rack, its deliveries and takings in order."""
    stops, parts = np.array(run.records.stops, np.int64).reshape(-1, 7), []
    for station, first in run.records.first_stock.items():
        tours, _, _, unloaded, brought, _, level = stops[stops[:, 1] == station].T
        taken = np.array(run.records.takes[station], np.int64)
        # A delivery's level tells how many kits had been taken before it, even within one tick.
        supplied = first + np.concatenate([[0], np.cumsum(brought)])
        deliveries = np.searchsorted(supplied[1:] - level, np.arange(len(taken)), side="right")
        left_over = supplied[deliveries] - np.arange(1, len(taken) + 1)
        trains = _train_of(run, tours)
        both = _joined(
            [
                _rows(trains, "delivery", unloaded, unloaded, station=station, kits=level),
                _rows("rack", "kit taken", taken, taken, station=station, kits=left_over),
            ]
        )
        sequence = np.concatenate([supplied[1:] - level - 0.5, np.arange(len(taken))])
        parts.append(_picked(both, np.argsort(sequence, kind="stable")))
    return parts

"""The event log of one replication."""

import numpy as np
import pandas as pd

from simulation.replication import Array, Replication

EVENTS = ("work", "rest", "idle", "starved", "blocked", "tour", "delivery", "kit taken")


def event_log(run: Replication) -> pd.DataFrame:
    """A row per event, by start. A worker's rows cover the run with no gap and no overlap.

    `station` is where the work or the kit belongs. `kits` is a tour's load, or the rack's level
    after a delivery or after a kit is taken.
    """
    plant = run.plant
    parts = [_worker_rows(run, index) for index in range(len(plant.workers))]
    log = pd.concat([*parts, *_train_rows(run)], ignore_index=True)
    log = log.sort_values("start", kind="stable", ignore_index=True)
    log.insert(0, "cycle", np.searchsorted(run.moves[:-1], log.start, side="right"))
    log[["start", "end"]] = log[["start", "end"]] / plant.scale
    kinds = {"worker": "category", "event": pd.CategoricalDtype(EVENTS)}
    return log.astype(kinds | {"station": "Int64", "kits": "Int64"})


def _rows(worker: str, event: str, start: Array, end: Array, **more: object) -> pd.DataFrame:
    cells = {"worker": worker, "event": event, "start": start, "end": end}
    return pd.DataFrame(cells | {"station": np.nan, "kits": np.nan} | more)


def _worker_rows(run: Replication, index: int) -> pd.DataFrame:
    name, duties = run.plant.workers[index].name, run.plant.duties
    rows = np.flatnonzero(run.worker_of == index)
    if not len(rows):
        return _rows(name, "idle", run.moves[:1], run.moves[-1:])
    parts = [
        _rows(name, "work", run.starts[row], run.ends[row], station=duties[row].station)
        for row in rows
    ]
    done = run.ends[rows[-1]]
    at_station = index < len(run.plant.stations)
    until = run.moves[1:] if at_station else np.append(run.starts[rows[0], 1:], run.length)
    rested = np.minimum(done + np.rint(run.rest[index]).astype(np.int64), until)
    held = np.maximum(until - run.blocked[index], rested) if at_station else until
    parts += [_rows(name, "rest", done, rested), _rows(name, "idle", rested, held)]
    if at_station:
        parts.append(_rows(name, "blocked", held, until))
        parts.append(_rows(name, "starved", run.moves[:-1], run.starts[index]))
    log = pd.concat(parts)
    return log[log.end > log.start]


def _train_rows(run: Replication) -> list[pd.DataFrame]:
    if not run.records.tours:
        return []
    left, back, kits = np.array(run.records.tours).T
    parts = [_rows("train", "tour", left, np.where(back < 0, run.length, back), kits=kits)]
    stops = np.array(run.records.stops, np.int64).reshape(-1, 7)
    row_of = {station.number: row for row, station in enumerate(run.plant.stations)}
    for station, first in run.records.first_stock.items():
        _, _, _, unloaded, brought, _, level = stops[stops[:, 1] == station].T
        taken = run.starts[row_of[station]]
        # A delivery's level tells how many kits had been taken before it, even within one tick.
        supplied = first + np.concatenate([[0], np.cumsum(brought)])
        deliveries = np.searchsorted(supplied[1:] - level, np.arange(len(taken)), side="right")
        left_over = supplied[deliveries] - np.arange(1, len(taken) + 1)
        both = pd.concat(
            [
                _rows("train", "delivery", unloaded, unloaded, station=station, kits=level),
                _rows("rack", "kit taken", taken, taken, station=station, kits=left_over),
            ]
        )
        sequence = np.concatenate([supplied[1:] - level - 0.5, np.arange(len(taken))])
        parts.append(both.iloc[np.argsort(sequence, kind="stable")])
    return parts

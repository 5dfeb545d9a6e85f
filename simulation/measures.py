"""The figures of one replication. Times are in the line's unit, and means are per cycle."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from simulation.replication import Array, Replication


@dataclass(frozen=True)
class Measures:
    """Each list has an entry per worker, or per rack."""

    line: dict[str, float]
    workers: dict[str, list[float]]
    racks: dict[str, list[float]]


def measures(run: Replication) -> Measures:
    lost_overrun, lost_starved = _lost_time(run)
    return Measures(
        _line(run, lost_overrun, lost_starved) | _train(run),
        _workers(run, lost_overrun, lost_starved),
        _racks(run),
    )


def _per_cycle(run: Replication, ticks: float) -> float:
    """Exact for whole ticks, so that a run without variability gives the planned figures."""
    return float(Fraction(ticks) / (run.plant.cycles * run.plant.scale))


def _lost_time(run: Replication) -> tuple[Array, Array]:
    """Each cycle's delay goes to the station that ended last: first to its overrun, if the line
    stops for that, and the rest to its wait for a kit."""
    stations, cycles = len(run.plant.stations), np.arange(run.plant.cycles)
    last = run.ends[:stations].argmax(axis=0)
    delay = np.diff(run.moves) - run.plant.cycle
    overrun = run.overrun[last, cycles] * (run.plant.line.settings.on_overrun == "stop")
    lost = np.zeros((2, len(run.plant.workers)), np.int64)
    np.add.at(lost[0], last, overrun)
    np.add.at(lost[1], last, delay - overrun)
    return lost[0], lost[1]


def _line(run: Replication, lost_overrun: Array, lost_starved: Array) -> dict[str, float]:
    plant = run.plant
    offline = plant.line.settings.on_overrun == "offline"
    # A workpiece moves on a station each cycle. Those on the line at the start stand in for
    # those still on it at the end.
    spoilt = np.zeros(plant.cycles, bool)
    for station, overrun in zip(plant.stations, run.overrun if offline else ()):
        spoilt |= np.roll(overrun > 0, -station.number)
    finished = plant.cycles - int(spoilt.sum())
    hours = Fraction(run.length, plant.scale) * plant.line.minutes_per_unit / 60
    return {
        "output_per_hour": float(finished / hours),
        "output_share": finished * plant.cycle / run.length,
        "mean_cycle_time": _per_cycle(run, run.length),
        "overrun_share": float(run.overrun.any(axis=0).mean()),
        "starved_share": float(run.starved.any(axis=0).mean()),
        "lost_to_overrun": _per_cycle(run, int(lost_overrun.sum())),
        "lost_to_starvation": _per_cycle(run, int(lost_starved.sum())),
        "unfinished": plant.cycles - finished,
        "rework_time": int(run.overrun.sum()) * offline / plant.scale,
    }


def _train(run: Replication) -> dict[str, float]:
    tours, stops = run.records.tours, run.records.stops
    out = sum((run.length if back < 0 else back) - left for left, back, _ in tours)
    waited = sum(unloading - arrival for _, _, arrival, unloading, *_ in stops)
    started = [kits for left, _, kits in tours if left < run.length]
    return {
        "tours": len(started),
        "train_use": min(out - waited, len(started) * run.plant.tour) / run.length,
        "kits_per_tour": max(started, default=0),
    }


def _workers(run: Replication, lost_overrun: Array, lost_starved: Array) -> dict[str, list[float]]:
    plant = run.plant

    def means(totals: Array) -> list[float]:
        padding = [0.0] * (len(plant.workers) - len(totals))
        return [_per_cycle(run, total) for total in totals.tolist()] + padding

    work = run.work.sum(axis=1)
    minutes = float(Fraction(run.length, plant.scale) * plant.line.minutes_per_unit)
    asked = run.by_worker(run.draws.work)
    asked_load = run.load(asked, run.by_worker(run.draws.energy))
    return {
        "work": means(work),
        "idle": means(run.length - work),
        "rest": means(run.rest.sum(axis=1)),
        "rest_missed": means(np.maximum(0, run.rest - run.free).sum(axis=1)),
        "starved": means(run.starved.sum(axis=1)),
        "blocked": means(run.blocked.sum(axis=1)),
        "energy_index": (run.energy.sum(axis=1) / minutes).round(12).tolist(),
        "overrun_share": (asked > plant.cycle).mean(axis=1).tolist(),
        "lost_to_overrun": means(lost_overrun),
        "lost_to_starvation": means(lost_starved),
        "rework": means(run.overrun.sum(axis=1) * (plant.line.settings.on_overrun == "offline")),
        "work_asked": means(asked.sum(axis=1)),
        "load_asked": means(asked_load.sum(axis=1)),
    }


def _racks(run: Replication) -> dict[str, list[float]]:
    records, row_of = run.records, {s.number: row for row, s in enumerate(run.plant.stations)}
    stops = np.array(records.stops, np.int64).reshape(-1, 7)
    racks: dict[str, list[float]] = {"lowest": [], "mean": [], "highest": []}
    for station, first in records.first_stock.items():
        _, _, _, unloaded, kits, _, level = stops[stops[:, 1] == station].T
        came = (kits * (1 - unloaded / run.length)).sum()
        went = (1 - run.starts[row_of[station]] / run.length).sum()
        racks["lowest"].append(records.lowest_stock[station])
        racks["mean"].append(float(first + came - went))
        racks["highest"].append(int(level.max(initial=first)))
    return racks

"""The figures of one replication. Times are in the line's unit, and means are per cycle."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from simulation.losses import LOSS_ROWS, causes_of_delay, lost_time
from simulation.records import NOT_YET
from simulation.replication import Replication
from simulation.setup import Array
from simulation.shifts import shifts_of


@dataclass(frozen=True)
class Measures:
    """Each list has an entry per station and operator, or per rack."""

    line: dict[str, float]
    workers: dict[str, list[float]]
    racks: dict[str, list[float]]
    causes_of_delay: list[list[float]]  # for each of `LOSS_ROWS`, by worker
    shifts: list[int]  # the good pieces of each


def measures(run: Replication) -> Measures:
    lost = lost_time(run)
    return Measures(
        _line(run, lost) | _waits(run) | _flow(run) | _overload(run) | _train(run) | _forklift(run),
        _workers(run, lost),
        _racks(run),
        causes_of_delay(run).tolist(),
        shifts_of(run),
    )


def _per_cycle(run: Replication, ticks: float, people: int = 1) -> float:
    """Exact for whole ticks, so that a run without variability gives the planned figures."""
    return float(Fraction(ticks) / (run.plant.cycles * run.plant.scale * people))


def _line(run: Replication, lost: Array) -> dict[str, float]:
    plant, finished = run.plant, run.plant.cycles - int(run.unfinished.sum())
    hours = Fraction(run.length, plant.scale) * plant.line.minutes_per_unit / 60
    return {
        "output_per_hour": float(finished / hours),
        "output_share": finished * plant.cycle / run.length,
        "mean_cycle_time": _per_cycle(run, run.length),
        "overrun_share": float(run.counted(run.overrun).any(axis=0).mean()),
        "starved_share": float(run.counted(run.starved).any(axis=0).mean()),
        **{name: _per_cycle(run, ticks.sum().item()) for name, ticks in zip(LOSS_ROWS, lost)},
        "unfinished": plant.cycles - finished,
        "rework_time": int(run.cut_off.sum()) / plant.scale,
    }


def _waits(run: Replication) -> dict[str, float]:
    if not run.plant.stints:
        return {}
    return {"colleague_wait": _per_cycle(run, int(run.counted(run.waited).sum()))}


def _flow(run: Replication) -> dict[str, float]:
    """The time from the first station to the end, and by Little's law the work in progress."""
    if run.plant.paced:
        return {}
    spent = sum((run.counted(run.leaves)[-1] - run.counted(run.ready)[0]).tolist())
    return {"work_in_progress": spent / run.length, "throughput_time": _per_cycle(run, spent)}


def _overload(run: Replication) -> dict[str, float]:
    """The work past the end of the drift, whether the line stops for it or not."""
    plant = run.plant
    if not (plant.mixed and plant.paced):
        return {}
    past, units = run.past_the_drift, len(plant.sequence)
    return {
        "overload": int(past[:, :units].sum()) / plant.scale,
        "overload_per_pass": _per_cycle(run, int(past.sum()) * units),
    }


def _train(run: Replication) -> dict[str, float]:
    plant, first, last = run.plant, int(run.beats[0]), int(run.beats[-1])

    def within(start: int, end: int) -> int:
        return max(0, min(last if end == NOT_YET else end, last) - max(start, first))

    tours, stops = run.records.tours, run.records.stops
    out = [within(left, back) for left, back, _ in tours]
    waited = sum(within(arrival, unloading) for _, _, arrival, unloading, *_ in stops)
    busy = sum(out) - waited
    if not plant.train_varies:
        busy = min(busy, sum(map(bool, out)) * plant.tour)
    started = [kits for left, _, kits in tours if first <= left < last]
    figures = {
        "tours": len(started),
        "train_use": busy / (run.length * max(1, plant.trains)),
        "kits_per_tour": max(started, default=0),
    }
    if plant.box_uses:
        loads = zip(tours, run.records.boxes_on_tours)
        boxes = [count for (left, _, _), count in loads if first <= left < last]
        figures["boxes_per_tour"] = sum(boxes) / max(1, len(boxes))
        figures["short_of_boxes_share"] = _short_of_boxes(run)
    return figures


def _short_of_boxes(run: Replication) -> float:
    row_of = {stop.station: stop.row for stop in run.setup.stops}
    short = np.zeros(run.starved.shape, bool)
    for station, column in run.records.short_of_boxes:
        short[row_of[station], column] = True
    return float(run.counted(short & (run.starved > 0)).any(axis=0).mean())


def _forklift(run: Replication) -> dict[str, float]:
    """The forklift is never held up, so its busy time follows from the workpieces made."""
    plant = run.plant
    if not plant.line.settings.refill_time:
        return {}
    return {"forklift_use": float(plant.refill_time * plant.cycles * plant.scale / run.length)}


def _workers(run: Replication, lost: Array) -> dict[str, list[float]]:
    """A station's figures are per worker. Its losses and rework are for the whole station."""
    plant = run.plant
    heads = np.array([worker.workers for worker in plant.workers])

    def totals(table: Array) -> Array:
        return np.pad(run.counted(table).sum(axis=1), (0, len(heads) - len(table)))

    def each(sums: Array) -> list[float]:
        return [_per_cycle(run, total, n) for total, n in zip(sums.tolist(), heads.tolist())]

    def whole(sums: Array) -> list[float]:
        return [_per_cycle(run, total) for total in sums.tolist()]

    work, starved, blocked = totals(run.work), totals(run.starved), totals(run.blocked)
    idle = heads * run.length - work
    if not plant.catches_up:  # otherwise only the mean over the replications is kept from below 0
        idle = np.maximum(0, idle)
    minutes = float(Fraction(run.length, plant.scale) * plant.line.minutes_per_unit)
    asked = run.work_asked
    overruns = asked > plant.cycle
    overruns[: len(plant.stations)] = run.overrun > 0
    figures = {
        "work": each(work),
        "idle": each(idle),
        "rest": each(totals(run.rest)),
        "rest_missed": each(totals(np.maximum(0, run.rest - run.free))),
        "starved": each(starved),
        "blocked": each(blocked),
        "energy_index": (totals(run.energy) / minutes / heads).round(12).tolist(),
        "overrun_share": (totals(overruns) / plant.cycles).tolist(),
        **{name: whole(ticks) for name, ticks in zip(LOSS_ROWS, lost)},
        "rework": whole(np.pad(run.cut_off.sum(axis=1), (0, len(heads) - len(plant.stations)))),
        "work_asked": each(totals(asked)),
        "load_asked": each(totals(run.load(asked, run.by_worker(run.draws.energy)))),
    }
    down = sum(map(totals, run.mishaps), np.zeros_like(work))
    if plant.fails:
        figures["down"] = each(down)
    if plant.stints:
        figures["colleague_wait"] = each(totals(run.waited))
    if not plant.paced:
        figures["waiting"] = each(np.maximum(0, idle - starved - blocked - down))
    return figures


def _racks(run: Replication) -> dict[str, list[float]]:
    records = run.records
    stops = np.array(records.stops, np.int64).reshape(-1, 7)

    def share_after(times: Array) -> Array:
        return (1 - (times - run.beats[0]) / run.length).clip(0, 1)

    racks: dict[str, list[float]] = {"lowest": [], "mean": [], "highest": []}
    for station, first in records.first_stock.items():
        _, _, _, unloaded, kits, _, level = stops[stops[:, 1] == station].T
        came = (kits * share_after(unloaded)).sum()
        went = share_after(np.array(records.takes[station])).sum()
        racks["lowest"].append(records.lowest_stock[station])
        racks["mean"].append(float(first + came - went))
        racks["highest"].append(int(level.max(initial=first)))
    return racks

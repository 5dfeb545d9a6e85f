"""The figures of one replication. Times are in the line's unit, and means are per cycle."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from simulation.processes.paced import cycles_to_deadline
from simulation.records import NOT_YET
from simulation.replication import Replication
from simulation.setup import Array


@dataclass(frozen=True)
class Measures:
    """Each list has an entry per station and operator, or per rack."""

    line: dict[str, float]
    workers: dict[str, list[float]]
    racks: dict[str, list[float]]
    causes_of_delay: list[list[float]]  # each worker's overruns, and each one's waits for a kit


def measures(run: Replication) -> Measures:
    lost = _lost_in_queues(run) if run.plant.drift is None else _lost_in_halts(run)
    return Measures(
        _line(run, *lost) | _flow(run) | _overload(run) | _train(run) | _forklift(run),
        _workers(run, *lost),
        _racks(run),
        _causes_of_delay(run).tolist(),
    )


def _per_cycle(run: Replication, ticks: float, people: int = 1) -> float:
    """Exact for whole ticks, so that a run without variability gives the planned figures."""
    return float(Fraction(ticks) / (run.plant.cycles * run.plant.scale * people))


def _lost_in_halts(run: Replication) -> tuple[Array, Array]:
    """Charges each halt to the station that ended last: first to its wait for a kit, and the
    rest to its overrun, if the line stops for overruns."""
    plant, delay = run.plant, np.diff(run.beats) - run.plant.cycle
    halted = np.flatnonzero(delay)
    waits = np.array([[cycles_to_deadline(plant, s.workers)] for s in plant.stations])
    due = halted + run.setup.columns - plant.cycles - waits
    last = np.take_along_axis(run.ends[: len(waits)], due, axis=1).argmax(axis=0)
    waited = run.starved[last, due[last, np.arange(len(halted))]]
    starved = delay[halted] if plant.offline else np.minimum(delay[halted], waited)
    lost = np.zeros((2, len(plant.workers)), np.int64)
    np.add.at(lost[0], last, delay[halted] - starved)
    np.add.at(lost[1], last, starved)
    return lost[0], lost[1]


def _causes_of_delay(run: Replication) -> Array:
    """A row of overruns and a row of waits for kits, with a column per station and operator."""
    plant = run.plant
    causes = np.zeros((2, len(plant.workers)))
    for row, table in zip(causes, (run.overrun, run.starved)):
        row[: len(table)] = run.counted(table).sum(axis=1) / [s.workers for s in plant.stations]
    return causes


def _lost_in_queues(run: Replication) -> tuple[Array, Array]:
    """No single station halts such a line, so its delay is shared out by overruns and waits."""
    plant, causes = run.plant, _causes_of_delay(run)
    lost = causes / (causes.sum() or 1) * (run.length - plant.cycles * plant.cycle)
    return lost[0], lost[1]


def _cut_off(run: Replication) -> Array:
    """The work that is left for rework."""
    past = _past_the_drift(run)
    return past if run.plant.offline else np.zeros_like(past)


def _past_the_drift(run: Replication) -> Array:
    """The work past the end of the drift. A drift without an end leaves none."""
    overrun = run.counted(run.overrun)
    return np.zeros_like(overrun) if run.plant.drift is None else overrun


def _line(run: Replication, lost_overrun: Array, lost_starved: Array) -> dict[str, float]:
    plant, setup, cut_off = run.plant, run.setup, _cut_off(run)
    spoilt = np.zeros(plant.cycles, bool)
    for cut, unit, column in zip(cut_off, setup.first_units, setup.first_counted):
        spoilt |= np.roll(cut > 0, unit + column)  # so that a workpiece has one place
    finished = plant.cycles - int(spoilt.sum())
    hours = Fraction(run.length, plant.scale) * plant.line.minutes_per_unit / 60
    return {
        "output_per_hour": float(finished / hours),
        "output_share": finished * plant.cycle / run.length,
        "mean_cycle_time": _per_cycle(run, run.length),
        "overrun_share": float(run.counted(run.overrun).any(axis=0).mean()),
        "starved_share": float(run.counted(run.starved).any(axis=0).mean()),
        "lost_to_overrun": _per_cycle(run, lost_overrun.sum().item()),
        "lost_to_starvation": _per_cycle(run, lost_starved.sum().item()),
        "unfinished": plant.cycles - finished,
        "rework_time": int(cut_off.sum()) / plant.scale,
    }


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
    past, units = _past_the_drift(run), len(plant.sequence)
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
    busy = min(sum(out) - waited, sum(map(bool, out)) * plant.tour)
    started = [kits for left, _, kits in tours if first <= left < last]
    return {
        "tours": len(started),
        "train_use": busy / (run.length * max(1, plant.trains)),
        "kits_per_tour": max(started, default=0),
    }


def _forklift(run: Replication) -> dict[str, float]:
    """The forklift is never held up, so its busy time follows from the workpieces made."""
    plant = run.plant
    if not plant.line.settings.refill_time:
        return {}
    return {"forklift_use": float(plant.refill_time * plant.cycles * plant.scale / run.length)}


def _workers(run: Replication, lost_overrun: Array, lost_starved: Array) -> dict[str, list[float]]:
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
    asked = run.by_worker(run.draws.work)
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
        "lost_to_overrun": whole(lost_overrun),
        "lost_to_starvation": whole(lost_starved),
        "rework": whole(np.pad(_cut_off(run).sum(axis=1), (0, len(heads) - len(plant.stations)))),
        "work_asked": each(totals(asked)),
        "load_asked": each(totals(run.load(asked, run.by_worker(run.draws.energy)))),
    }
    if not plant.paced:
        figures["waiting"] = each(np.maximum(0, idle - starved - blocked))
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

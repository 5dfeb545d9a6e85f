"""Moves workpieces through a line by the recursions that its processes amount to.

`work` has an entry per workpiece, station and run, in ticks. The runs are played side by side.
Where colleagues share a workpiece, it may be the table of `sides.chains`.
"""

from typing import NamedTuple

import numpy as np

from simulation.plant import Plant
from simulation.processes.paced import cycles_to_deadline, deadline_in_cycle
from simulation.quick.kits import Kits
from simulation.quick.sides import Positions
from simulation.setup import Array, Setup


class Flow(NamedTuple):
    """A row per workpiece and a column per run."""

    left: Array  # when it leaves the line, from when the last one of the warm-up did
    good: Array


def flow(
    plant: Plant,
    work: Array,
    warm_up: int,
    cycles: int,
    kits: Kits | None = None,
    varies: bool = False,
) -> Flow:
    """Plays `warm_up` workpieces, and then `cycles` that count. It goes round and round `work`."""
    good = np.ones((cycles, work.shape[-1]), bool)
    if not plant.paced:
        left = _unpaced(plant, work, warm_up + cycles, kits)
    elif plant.drift == 0 and not (plant.parallel or plant.offline or kits):
        slowest = np.maximum(_by_cycle(plant, work).max(axis=1), plant.cycle)
        left = slowest[np.arange(-1, warm_up + cycles) % len(work)].cumsum(axis=0)
    else:
        left, good = _paced(plant, _by_cycle(plant, work), warm_up, cycles, kits)
    if plant.drift is None:
        pace = 0 if varies else plant.cycle * np.arange(len(left))[:, None]
        left = np.maximum.accumulate(left - pace) + pace  # as in `Replication.departures`
    return Flow(left[warm_up + 1 :] - left[warm_up], good)


def _by_cycle(plant: Plant, work: Array) -> Array:
    """The work by cycle instead of by workpiece. A later station has an earlier workpiece."""
    units = np.arange(len(work))[:, None] + Setup(plant).first_units
    return np.asarray(work[units % len(work), np.arange(work.shape[1])])


def _paced(
    plant: Plant, work: Array, warm_up: int, cycles: int, kits: Kits | None
) -> tuple[Array, Array]:
    """Cycle by cycle, all stations at once: each depends on earlier cycles alone."""
    stations, runs = work.shape[1], work.shape[-1]
    positions = Positions.of(plant) if work.ndim > 3 else None
    rows, workers = np.arange(stations), np.array([s.workers for s in plant.stations])
    gaps, entries = np.diff(plant.entries), -np.array(Setup(plant).first_units)
    waits = np.array([cycles_to_deadline(plant, n) for n in workers.tolist()])
    kept = 1 + int(max(workers.max(), waits.max(), gaps.max(initial=0)))  # cycles of `ends`
    ends, deadline = np.zeros((kept, stations, runs)), deadline_in_cycle(plant)
    left, good = np.zeros((warm_up + cycles + 1, runs)), np.ones((cycles, runs), bool)
    allowed, moved = (workers * plant.cycle + (plant.drift or 0))[:, None], np.zeros(runs)
    last = plant.last_rows
    for number in range(warm_up + cycles):
        start = np.maximum(ends[(number - workers) % kept, rows], moved)
        if positions:
            positions.hold_back(start, ends, number)
        elif plant.drift != 0:
            np.maximum(start[1:], ends[(number - gaps) % kept, rows[:-1]], out=start[1:])
        time = work[number % len(work)]
        if plant.offline and plant.drift is not None:
            has = allowed - (start - moved)
            has = has[positions.colleagues] if positions else has
            if number >= warm_up:
                cut, *_, run = np.nonzero(time > has)
                good[(number - warm_up - entries[cut]) % cycles, run] = False
            time = np.minimum(time, has)
        if kits:
            kits.order(moved)
            start[kits.rows] = np.maximum(start[kits.rows], kits.arrival(number))
        ends[number % kept] = positions.ends(start, time) if positions else start + time
        if plant.drift is None:
            moved, left[number + 1] = moved + plant.cycle, ends[number % kept, last].max(axis=0)
        else:
            due = ends[(number - waits) % kept, rows].max(axis=0)
            moved = left[number + 1] = np.maximum(moved + deadline, due) + plant.cycle - deadline
    return left, good


def _unpaced(plant: Plant, work: Array, units: int, kits: Kits | None) -> Array:
    """Workpiece by workpiece, as in `departures`."""
    _, stations, runs = work.shape
    rows, workers = np.arange(stations), np.array([s.workers for s in plant.stations])
    places = np.array(plant.places, np.int64).clip(max=units)
    kept = 1 + int(max(workers.max(), places.max(initial=0)))
    leaves, left = np.zeros((kept, stations, runs)), np.zeros((units + 1, runs))
    worked = work.cumsum(axis=1)
    for unit in range(units):
        earliest = leaves[(unit - workers) % kept, rows]
        if kits:
            earliest[kits.rows] = np.maximum(earliest[kits.rows], kits.arrival(unit))
        earliest += work[unit % len(work)]
        np.maximum(earliest[:-1], leaves[(unit - places) % kept, rows[1:]], out=earliest[:-1])
        held = np.maximum(earliest - worked[unit % len(work)], unit * plant.cycle)
        leaves[unit % kept] = worked[unit % len(work)] + np.maximum.accumulate(held)
        left[unit + 1] = leaves[unit % kept, -1]
    return left

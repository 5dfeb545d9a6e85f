"""The causes of a line's delay. Tables have a row for each of `LOSSES` and a column per worker."""

import numpy as np

from simulation.processes.paced import cycles_to_deadline
from simulation.replication import Replication
from simulation.setup import Array

LOSSES = ("lost_to_overrun", "lost_to_starvation", "lost_to_breakdown", "lost_to_kit_errors")


def lost_time(run: Replication) -> Array:
    """In ticks. It adds up to the run's delay."""
    return _lost_in_queues(run) if run.plant.drift is None else _lost_in_halts(run)


def _lost_in_halts(run: Replication) -> Array:
    """Charges each halt to the station that ended last: first to its wait for a kit, and the
    rest to its overrun, if the line stops for overruns."""
    plant, delay = run.plant, np.diff(run.beats) - run.plant.cycle
    halted = np.flatnonzero(delay)
    waits = np.array([[cycles_to_deadline(plant, s.workers)] for s in plant.stations])
    due = halted + run.setup.columns - plant.cycles - waits
    last = np.take_along_axis(run.ends[: len(waits)], due, axis=1).argmax(axis=0)
    where = last, due[last, np.arange(len(halted))]
    starved = delay[halted] if plant.offline else np.minimum(delay[halted], run.starved[where])
    mishaps = [table[where] for table in run.draws.mishaps]
    overrun, *others = _by_cause(delay[halted] - starved, mishaps)
    lost = np.zeros((len(LOSSES), len(plant.workers)), np.int64)
    for row, ticks in zip(lost, (overrun, starved, *others)):
        np.add.at(row, last, ticks)
    return lost


def _by_cause(overrun: Array, mishaps: list[Array]) -> list[Array]:
    """What is left of an overrun, and then the parts that repairs and kit errors account for."""
    parts = []
    for ticks in mishaps:
        parts.append(np.minimum(overrun, ticks))
        overrun = overrun - parts[-1]
    return [overrun, *parts]


def causes_of_delay(run: Replication) -> Array:
    """Each station's overruns by their cause, and its waits for kits."""
    plant = run.plant
    causes = np.zeros((len(LOSSES), len(plant.workers)))
    overrun, *others = _by_cause(run.overrun, list(run.draws.mishaps))
    for row, table in zip(causes, (overrun, run.starved, *others)):
        row[: len(table)] = run.counted(table).sum(axis=1) / [s.workers for s in plant.stations]
    return causes


def _lost_in_queues(run: Replication) -> Array:
    """No single station halts such a line, so its delay is shared out by overruns and waits."""
    plant, causes = run.plant, causes_of_delay(run)
    return np.asarray(causes / (causes.sum() or 1) * (run.length - plant.cycles * plant.cycle))

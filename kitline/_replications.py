"""Plays the replications of some lines, and the further shifts by which a demand is judged."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from kitline._listener import LISTENER
from kitline._parallel import run_all
from simulation.estimates import replications_needed
from simulation.measures import Measures
from simulation.outcome import Outcome, measure
from simulation.plant import Plant
from simulation.shifts import further_runs, play_shifts, shifts_needed

_WORTH_PROCESSES = 1_000_000  # worker-cycles, below which starting them takes longer


class _Run(NamedTuple):
    line: int
    plant: Plant
    play: Callable[[], Any]


def outcomes_of(
    plants: Sequence[Plant], scheduler: str | None, series: int, shifts: int | None
) -> list[Outcome]:
    outcomes = _replicated(plants, scheduler, series)
    if shifts is None:
        shifts = shifts_needed(plants, [outcome.shifts for outcome in outcomes])
    runs = []
    for line, (plant, outcome) in enumerate(zip(plants, outcomes)):
        played = len(outcome.shifts.pieces) if plant.covers_a_shift else 0
        missing = (shifts if plant.varies else min(shifts, 1)) - played
        for number, own in enumerate(further_runs(plant, missing)):
            runs.append(_Run(line, own, partial(play_shifts, own, series, number)))
    further: list[list[int]] = [[] for _ in plants]
    for run, pieces in zip(runs, _played(runs, scheduler, "runs of further shifts")):
        further[run.line] += pieces
    return [replace(o, further_shifts=tuple(own)) for o, own in zip(outcomes, further)]


def _replicated(plants: Sequence[Plant], scheduler: str | None, series: int) -> list[Outcome]:
    """Plays each plant's replications. Without variability they are all alike, so one is played."""
    figures: list[list[Measures]] = [[] for _ in plants]
    wanted = [plant.replications if plant.varies else 1 for plant in plants]
    while runs := [
        _Run(line, plant, partial(measure, plant, (series, number + 1)))
        for line, plant in enumerate(plants)
        for number in range(len(figures[line]), wanted[line])
    ]:
        for run, measured in zip(runs, _played(runs, scheduler, "replications")):
            figures[run.line].append(measured)
        wanted = list(map(replications_needed, plants, figures))
    return [
        Outcome(plant, tuple(own if plant.varies else own * plant.replications), series)
        for plant, own in zip(plants, figures)
    ]


def _played(runs: Sequence[_Run], scheduler: str | None, what: str) -> list[Any]:
    if not runs:
        return []
    size = sum((run.plant.warm_up + run.plant.cycles) * len(run.plant.workers) for run in runs)
    threads = runs[0].plant.line.settings.threads if size >= _WORTH_PROCESSES else 1
    results = {}
    for index, result in run_all([run.play for run in runs], threads, scheduler):
        if isinstance(result, Exception):
            raise result
        results[index] = result
        LISTENER.get().counting(what, len(results), len(runs))
    return [results[index] for index in range(len(runs))]

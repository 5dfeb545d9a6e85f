"""One run of the beam search, station by station, in one direction.

Partial plans compete within a level: those with as many stations, or on a line with parallel
workers those with as many workers. A station of three workers leads three levels on.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cp_model.beam.arrays import (
    ALL_TASKS,
    CUT_BY_STEPS,
    CUT_BY_WIDTH,
    SIZE,
    WORK,
    Beam,
    empty_beam,
    empty_walk,
)
from cp_model.beam.kernels import Kernel
from cp_model.beam.layout import Batch, Layout
from cp_model.problem.budget import Budget
from cp_model.problem.problem import Array
from cp_model.problem.solution import Solution

_SECONDS_PER_STEP = 6e-9
_SECONDS_PER_STATION = 1e-4


@dataclass
class Run:
    """What a run found. One that was cut nowhere has seen every plan within its target."""

    solutions: list[Solution] = field(default_factory=list)  # still without operators
    cut_by_width: bool = False
    cut_by_steps: bool = False
    abandoned: bool = False
    progress: float = 0.0  # the share of the tasks that the best partial plan had done
    work: float = 0.0

    @property
    def solution(self) -> Solution | None:
        return self.solutions[-1] if self.solutions else None

    @property
    def exhaustive(self) -> bool:
        return not (self.cut_by_width or self.cut_by_steps or self.abandoned)


class _Level(NamedTuple):
    """How each partial plan of a level came about."""

    parent: Array
    workers: Array
    ends: Array
    options: Array


def run_beam(
    layout: Layout, width: int, kernel: Kernel, budget: Budget, go_on: Callable[[], bool]
) -> Run:
    beams = [empty_beam(layout.shape, width) for _ in range(_beams(layout))]
    beams[0].ready[0] = layout.first_ready
    walk, slots = empty_walk(layout.shape), np.zeros(1, np.int64)
    history: dict[int, _Level] = {}
    run = Run()
    for level in range(1, layout.levels + 1):
        parents, children = beams[0], beams[1]
        calls = 0
        for options, station, left in _batches(layout, level, parents, slots):
            target, calls = beams[1 if layout.by_station else station.workers], calls + 1
            while len(left) and not run.abandoned:
                done = kernel.expand(layout.tasks, options, station, parents, left, target, walk)
                left, run.abandoned = left[done:], not go_on()
        size = _note(run, children, kernel, budget, calls)
        if run.abandoned or not any(beam.tally[SIZE] for beam in beams[1:]):
            break
        loads = children.last_load[:size]
        ends = np.cumsum((loads >= 0).sum(axis=1), dtype=np.int32)
        origins = children.parent[:size].copy(), children.workers[:size].copy()
        history[level] = _Level(*origins, ends, loads[loads >= 0])
        slots = np.argsort(-children.score[:size], kind="stable")
        if size:
            run.progress = children.used[slots[0], ALL_TASKS] / layout.size
        if size and run.progress == 1:
            run.solutions += [layout.solution(_trace(history, level, slots[0], layout.by_station))]
            slots = slots[1:]
            if level >= layout.least_levels:
                break
        parents.buckets.fill(-1)
        parents.tally.fill(0)
        beams = [*beams[1:], parents]
    return run


def _batches(layout: Layout, level: int, parents: Beam, slots: Array) -> Iterable[Batch]:
    if not len(slots):
        return ()
    options, bonus = layout.options_at(level)
    if bonus is not None:
        done = np.unpackbits(parents.done[slots].view(np.uint8), axis=1, bitorder="little")
        parents.score[slots] += done[:, : len(bonus)] @ bonus
    options = layout.pacing.repriced(options, parents.used[slots[0]])
    return layout.batches(level, options, parents, slots)


def _beams(layout: Layout) -> int:
    return 2 if layout.by_station else len(layout.worker_counts) + 1


def _note(run: Run, beam: Beam, kernel: Kernel, budget: Budget, calls: int) -> int:
    """Takes note of a finished level, and returns its size."""
    size, steps = beam.tally[SIZE], beam.tally[WORK] * kernel.slowness
    work = _SECONDS_PER_STATION * calls + steps * _SECONDS_PER_STEP + size * 2e-7
    budget.charge(work)
    run.work += work
    run.cut_by_width |= bool(beam.tally[CUT_BY_WIDTH])
    run.cut_by_steps |= bool(beam.tally[CUT_BY_STEPS])
    return size


def _trace(
    history: Mapping[int, _Level], level: int, slot: int, by_station: bool
) -> list[tuple[Array, int]]:
    loads = []
    while level:
        parent, workers, ends, options = history[level]
        loads.append((options[ends[slot - 1] if slot else 0 : ends[slot]], int(workers[slot])))
        level, slot = level - (1 if by_station else int(workers[slot])), parent[slot]
    return loads[::-1]


def widest(layout: Layout, memory: int) -> int:
    """The width at which a run takes about this many bytes."""
    shape, problem = layout.shape, layout.problem
    slot = 16 * shape.words + 8 * shape.uses + 4 * shape.longest_load + 74
    history = 9 * max(min(layout.last_station, layout.size), layout.least_levels) + 4 * layout.size
    if not layout.by_station:
        history *= len(layout.worker_counts) + int(problem.shortest.mean() // problem.cycle)
    return max(1, memory // (_beams(layout) * slot + history))

"""One run of the beam search, station by station, in one direction."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cp_model.beam import kernel
from cp_model.beam.kernel import ALL_TASKS, CUT_BY_STEPS, CUT_BY_WIDTH, SIZE, WORK
from cp_model.beam.layout import Layout
from cp_model.problem.budget import Budget
from cp_model.problem.problem import Array
from cp_model.problem.solution import Solution

_SECONDS_PER_STEP = 6e-9
_SECONDS_PER_STATION = 1e-4
_STEPS_BETWEEN_LOOKS = 10_000_000  # at the clock

Expand = Callable[..., int]


@dataclass
class Run:
    """What a run found. One that was cut nowhere has seen every plan within its target."""

    solution: Solution | None = None  # still without operators
    cut_by_width: bool = False
    cut_by_steps: bool = False
    abandoned: bool = False
    progress: float = 0.0  # the share of the tasks that the best partial plan had done
    work: float = 0.0

    @property
    def exhaustive(self) -> bool:
        return not (self.cut_by_width or self.cut_by_steps or self.abandoned)


def run_beam(
    layout: Layout, width: int, expand: Expand, budget: Budget, go_on: Callable[[], bool]
) -> Run:
    parents, children = _beam(layout, width), _beam(layout, width)
    parents.ready[0] = layout.first_ready
    walk = _walk(layout)
    slots = np.zeros(1, np.int64)
    history: list[tuple[Array, Array, Array]] = []
    run = Run()
    for number in range(1, layout.last_station + 1):
        station, options, bonus = layout.station(number)
        options = layout.repriced(options, parents.used[slots[0]])
        if bonus is not None:
            done = np.unpackbits(parents.done[slots].view(np.uint8), axis=1, bitorder="little")
            parents.score[slots] += done[:, : len(bonus)] @ bonus
        children.buckets.fill(-1)
        children.tally.fill(0)
        while len(slots) and not run.abandoned:
            arguments = layout.tasks, options, station, parents, slots, children, walk
            slots = slots[expand(*arguments, _STEPS_BETWEEN_LOOKS) :]
            run.abandoned = not go_on()
        size = children.tally[SIZE]
        work = _SECONDS_PER_STATION + children.tally[WORK] * _SECONDS_PER_STEP + size * 2e-7
        budget.charge(work)
        run.work += work
        run.cut_by_width |= bool(children.tally[CUT_BY_WIDTH])
        run.cut_by_steps |= bool(children.tally[CUT_BY_STEPS])
        if not size or run.abandoned:
            break
        loads = children.last_load[:size]
        ends = np.cumsum((loads >= 0).sum(axis=1), dtype=np.int32)
        history.append((children.parent[:size].copy(), ends, loads[loads >= 0]))
        slots = np.argsort(-children.score[:size], kind="stable")
        run.progress = children.used[slots[0], ALL_TASKS] / layout.size
        if run.progress == 1:
            run.solution = layout.solution(_trace(history, slots[0]))
            break
        parents, children = children, parents
    return run


def _trace(history: Sequence[tuple[Array, Array, Array]], slot: int) -> list[Array]:
    loads = []
    for parent, ends, options in reversed(history):
        loads.append(options[ends[slot - 1] if slot else 0 : ends[slot]])
        slot = parent[slot]
    return loads[::-1]


def widest(layout: Layout, memory: int) -> int:
    """The width at which a run takes about this many bytes."""
    slot = 16 * layout.words + 8 * layout.options.uses.shape[1] + 4 * layout.longest_load + 70
    history = 8 * min(layout.last_station, layout.size) + 4 * layout.size
    return max(1, memory // (2 * slot + history))


def _beam(layout: Layout, width: int) -> kernel.Beam:
    def table(*shape: int, kind: Any = np.int64) -> Array:
        return np.zeros((width, *shape), kind)

    return kernel.Beam(
        done=table(layout.words),
        ready=table(layout.words),
        used=table(layout.options.uses.shape[1]),
        score=table(kind=float),
        key=table(),
        parent=table(kind=np.int32),
        last_load=table(layout.longest_load, kind=np.int32),
        heap=table(),
        heap_position=table(),
        buckets=np.zeros(2 << width.bit_length(), np.int32),
        next_in_bucket=table(kind=np.int32),
        tally=np.zeros(4, np.int64),
    )


def _walk(layout: Layout) -> kernel.Walk:
    depths = layout.longest_load + 1
    return kernel.Walk(
        done=np.zeros(layout.words, np.int64),
        ready=np.zeros(layout.words, np.int64),
        used=np.zeros(layout.options.uses.shape[1], np.int64),
        candidates=np.empty(min(2 * layout.size * (depths + 2), 60_000_000), np.int32),
        frames=np.zeros((depths, 6), np.int64),
        sums=np.zeros((depths, 8), np.int64),
        gains=np.zeros(depths),
    )

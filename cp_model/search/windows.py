"""A run of stations cut out of a plan as a problem of its own, and put back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cp_model.problem.problem import SUPERMARKET, Array, Problem, Window
from cp_model.problem.solution import Solution


@dataclass(frozen=True)
class Cut:
    """`part` and `local` are the window's problem and plan. `kept` holds, for each of the
    window's operators with work outside it, the stations served there."""

    whole: Solution
    tasks: Array
    part: Problem
    local: Solution
    kept: Sequence[tuple[int, ...]]
    others: Sequence[tuple[int, ...]]

    def pasted(self, local: Solution) -> Solution:
        station, kitted = self.whole.station.copy(), self.whole.kitted.copy()
        station[self.tasks], kitted[self.tasks] = local.station, local.kitted
        joined = [(*outside, *inside) for outside, inside in zip(self.kept, local.operators)]
        return Solution(station, kitted, (*self.others, *joined, *local.operators[len(joined) :]))


def cut(
    problem: Problem, whole: Solution, first: int, last: int, helpers: Sequence[int] = ()
) -> Cut:
    """Stations keep their numbers. The window has their operators, and the `helpers` too."""
    inside = (whole.station >= first) & (whole.station <= last)
    tasks = np.flatnonzero(inside)
    kept, shared, own, others = [], [], [], []
    for operator, served in enumerate(whole.operators):
        here = tuple(k for k in served if first <= k <= last)
        elsewhere = tuple(k for k in served if k not in here)
        if not here and operator not in helpers:
            others.append(served)
        elif elsewhere:
            kept.append(elsewhere)
            shared.append(here)
        else:
            own.append(here)
    kits = np.column_stack([whole.by_kit(a) for a in (problem.time, problem.load, problem.energy)])
    outside = np.array([kits[list(served)].sum(axis=0) for served in kept], np.int64).reshape(-1, 3)
    pinned_later = any(problem.pins[task] for task in np.flatnonzero(whole.station > last))
    gaps = set(range(first, last + 1)) - set(whole.staffed.tolist())
    gaps |= set(range(first, min(last, problem.last_gap) + 1) if pinned_later else ())
    moved_outside = ~inside & (problem.current > 0) & (problem.current != whole.station)
    part = replace(
        problem,
        ids=tuple(problem.ids[task] for task in tasks),
        graph=problem.graph.part(tasks.tolist()),
        pins=tuple(problem.pins[task] for task in tasks),
        **{
            name: getattr(problem, name)[tasks]
            for name in ("time", "load", "energy", "area", "feedable", "zone", "current")
        },
        supermarket_area=problem.supermarket_area
        - int(problem.area[whole.kitted & ~inside, SUPERMARKET].sum()),
        gaps=problem.gaps | gaps,
        max_operators=problem.max_operators - len(others),
        max_moves=None if problem.max_moves is None else problem.max_moves - moved_outside.sum(),
        window=Window(first, last, problem.has_places and last < whole.station.max(), outside),
    )
    local = Solution(whole.station[tasks], whole.kitted[tasks], (*shared, *own))
    return Cut(whole, tasks, part, local, kept, others)

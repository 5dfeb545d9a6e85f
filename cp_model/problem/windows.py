"""A run of stations cut out of a plan as a problem of its own, and put back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cp_model.problem.problem import PER_ITEM, PER_TASK, SUPERMARKET, Array, Problem, Today, Window
from cp_model.problem.solution import Solution


@dataclass(frozen=True)
class Cut:
    """`part` and `local` are the window's problem and plan. `kept` holds, for each of the
    window's operators with work outside it, the stations served there."""

    whole: Solution
    items: Array
    part: Problem
    local: Solution
    kept: Sequence[tuple[int, ...]]
    others: Sequence[tuple[int, ...]]

    def pasted(self, local: Solution) -> Solution:
        arrays = []
        for name in ("station", "kitted", "crew"):
            arrays.append(getattr(self.whole, name).copy())
            arrays[-1][self.items] = getattr(local, name)
        station, kitted, crew = arrays
        joined = [(*outside, *inside) for outside, inside in zip(self.kept, local.operators)]
        operators = (*self.others, *joined, *local.operators[len(joined) :])
        return Solution(station, kitted, crew, operators)


def cut(
    problem: Problem,
    whole: Solution,
    first: int,
    last: int,
    helpers: Sequence[int] = (),
    homes: Mapping[int, int] | None = None,
) -> Cut:
    """Stations keep their numbers. The window has their operators, and the `helpers` too.

    In a rebalancing, `homes` gives the present number of each old station that stays.
    """
    inside = (whole.station >= first) & (whole.station <= last)
    items, tasks = np.flatnonzero(inside), np.flatnonzero(inside[: problem.size])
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
    pinned_later = any(pins and k > last for pins, k in zip(problem.pins, whole.station))
    gaps = set(range(first, last + 1)) - set(whole.staffed.tolist())
    gaps |= set(range(first, min(last, problem.last_gap) + 1) if pinned_later else ())
    racks_outside = len(np.unique(whole.station[whole.kitted & ~inside]))
    part = replace(
        problem,
        ids=tuple(problem.ids[task] for task in tasks),
        graph=problem.graph.part(tasks.tolist()),
        pins=tuple(problem.pins[task] for task in tasks),
        owner=np.searchsorted(tasks, problem.owner[items]),
        part_ids=tuple(problem.part_ids[item] for item in items),
        **{name: getattr(problem, name)[items] for name in PER_ITEM},
        **{name: getattr(problem, name)[tasks] for name in PER_TASK},
        supermarket_area=problem.supermarket_area
        - int(problem.area[whole.kitted & ~inside, SUPERMARKET].sum()),
        gaps=problem.gaps | gaps,
        max_operators=problem.max_operators - len(others),
        max_racks=problem.max_racks - racks_outside,
        tour_cost=0 if racks_outside else problem.tour_cost,
        today=problem.today and _in_place(problem.today, tasks, items, homes or {}, first, last),
        window=Window(first, last, problem.has_places and last < whole.station.max(), outside),
    )
    local = Solution(whole.station[items], whole.kitted[items], whole.crew[items], (*shared, *own))
    return Cut(whole, items, part, local, kept, others)


def _in_place(
    today: Today, tasks: Array, items: Array, homes: Mapping[int, int], first: int, last: int
) -> Today:
    inside = {0: 0} | {old: new for old, new in homes.items() if first <= new <= last}
    station = np.array([inside.get(old, -1) for old in today.station[tasks].tolist()])
    own = station, today.kitted[items], (), today.fixed[tasks], today.crew[tasks]
    return Today(*own, max_moves=None, in_place=True)

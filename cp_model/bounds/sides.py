"""Bounds from the work that only some sides of the workpiece can do."""

from functools import cached_property

import numpy as np

from cp_model.bounds.packing import rounding
from cp_model.problem.problem import Problem
from scenarios.line.limits import STATION


class SideBounds:
    """A set of sides is the bits of a whole number."""

    def __init__(self, problem: Problem) -> None:
        assert problem.sides
        self.problem, self.all_sides = problem, 2**problem.sides.count - 1
        self.sides_of = problem.sides.allowed @ 2 ** np.arange(problem.sides.count)
        self.needs = {
            limit: problem.per_task(problem.least(problem.needs(limit)))
            for limit in problem.limits_on(STATION)
        }

    @cached_property
    def stations(self) -> list[int]:
        """Per set of sides, the fewest stations on them.

        They hold the tasks that no other side can do, and no fewer than two parts of the set do.
        """
        fewest = [0]
        for sides in range(1, self.all_sides + 1):
            parts = (part for part in range(1, sides) if part & sides == part)
            by_parts = max((fewest[part] + fewest[sides - part] for part in parts), default=0)
            fewest.append(max(by_parts, self._packed(sides)))
        return fewest

    def _packed(self, sides: int) -> int:
        problem, own = self.problem, self.sides_of | sides == sides
        if not own.any():
            return 0
        bound = max(rounding(problem.shortest[own], problem.cycle, k).bound for k in (1, 2, 3))
        for limit, needs in self.needs.items():
            relief = needs[~own].clip(max=0)  # light work may join from another side
            if limit.most(1):
                bound = max(bound, -(-int(needs[own].sum() + relief.sum()) // limit.most(1)))
        return max(1, bound)

    @cached_property
    def positions(self) -> int:
        by_order = int((self.problem.heads + self.problem.tails - 1).max())
        by_work = (
            -(-count // sides.bit_count()) for sides, count in enumerate(self.stations) if sides
        )
        return max(by_order, *by_work)

    @property
    def line_workers(self) -> int:
        return max(self.stations[-1], self.positions)

"""The stations among which an annealing may move the tasks, and how that set is changed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from cp_model.problem.problem import Array, Problem
from cp_model.problem.solution import Solution

_OPENINGS = 0.3  # the odds of a new position against a free side beside the fullest station


@dataclass(frozen=True, eq=False)
class Grid:
    """A plan, which may break any rule but precedence, and the stations that are to be staffed.

    Tasks at a station that is not open have to leave it.
    """

    problem: Problem
    plan: Solution
    is_open: Array  # per position and side
    old_position: Array  # per position: which of today's it is, or 0
    operators: int

    @classmethod
    def of(cls, problem: Problem, plan: Solution, old_stations: Mapping[int, int]) -> "Grid":
        """`old_stations` has the plan's number for each of today's stations that it keeps."""
        numbering = problem.numbering
        length = numbering.position_of(max([int(plan.station.max()), *old_stations.values()]))
        is_open = np.zeros((length, numbering.per_position), bool)
        is_open.flat[plan.staffed - 1] = True
        old_position = np.zeros(length, np.int64)
        for old, new in old_stations.items():
            old_position[numbering.position_of(new) - 1] = numbering.position_of(old)
        return cls(problem, plan, is_open, old_position, len(plan.operators))

    @classmethod
    def of_today(cls, problem: Problem) -> "Grid":
        """A new task, and one that is ahead of a predecessor, joins its last predecessor."""
        today, sides = problem.today, problem.sides
        assert today and sides
        position, side = np.divmod(today.station - 1, sides.count)
        for task, earlier in enumerate(problem.graph.predecessors):
            position[task] = max(0, position[[task, *earlier]].max())
            if not today.station[task]:
                side[task] = sides.allowed[task].argmax()
        station = (position * sides.count + side + 1)[problem.owner]
        kitted = (today.kitted & problem.feedable[:, 1]) | problem.kit_only
        turn = np.arange(problem.size) if today.turn is None else today.turn
        plan = Solution(station, kitted, np.ones(problem.items, np.int64), turn=turn)
        last = today.places.total if today.places else int(today.station.max())
        grid = cls.of(problem, plan, {k: k for k in range(1, last + 1)})
        return replace(grid, is_open=grid.is_open & grid.may_open)

    @property
    def sides(self) -> int:
        return int(self.is_open.shape[1])

    @property
    def stations(self) -> int:
        return int(self.is_open.sum())

    @property
    def positions(self) -> int:
        return int(self.is_open.any(axis=1).sum())

    @property
    def places(self) -> Array:
        """Per station: its number in today's line, or 0."""
        numbers = (self.old_position[:, None] - 1) * self.sides + np.arange(1, self.sides + 1)
        clipped: Array = numbers.ravel().clip(0)
        return clipped

    @property
    def may_open(self) -> Array:
        may = np.ones(self.is_open.shape, bool)
        if places := self.problem.places:
            may.flat[:] = [places.is_open(place) for place in self.places.tolist()]
        return may

    @property
    def fullness(self) -> Array:
        """Per position and side: the work there, in cycles."""
        work = np.zeros(self.is_open.shape)
        held = self.plan.by_station(self.problem.time)[1:]
        work.flat[: len(held)] = held / self.problem.cycle
        return work

    def with_stations(
        self, count: int, random: np.random.Generator, adds_positions: bool = True
    ) -> "Grid | None":
        """Closes light stations, or opens some beside full ones. None if there is no room."""
        grid: Grid | None = self
        while grid and grid.stations != count:
            if grid.stations > count:
                grid = grid.with_one_closed(random)
            else:
                grid = grid.with_one_opened(random, adds_positions)
        return grid

    def all_open(self, with_new_positions: bool) -> "Grid":
        """Every side that may be staffed. New positions come around each of the others."""
        grid, length = self, len(self.is_open)
        if with_new_positions and self._may_insert:
            more = self.problem.last_empty_position + 1 + length // 4
            for at in [length] * more if self._is_numbered else range(length, -1, -1):
                grid = grid._with_position(at)
        return replace(grid, is_open=grid.may_open)

    def with_one_closed(self, random: np.random.Generator) -> "Grid | None":
        reluctance = self.fullness + random.gumbel(0, 0.15, self.is_open.shape)
        choices = np.where(self.is_open & ~self._is_tied, reluctance, np.inf)
        return self._switched(choices.argmin(), False) if choices.min() < np.inf else None

    def with_a_position_closed(self, random: np.random.Generator) -> "Grid | None":
        """Its workers go to free sides nearby, as far as there are any, and best to their own."""
        reluctance = self.fullness.sum(axis=1) + random.gumbel(0, 0.3, len(self.is_open))
        may_close = self.is_open.any(axis=1) & ~self._is_tied.any(axis=1)
        if not may_close.any():
            return None
        position, is_open = (
            int(np.where(may_close, reluctance, np.inf).argmin()),
            self.is_open.copy(),
        )
        is_open[position] = False
        distance = np.abs(np.arange(len(is_open)) - position)[:, None]
        for side in np.flatnonzero(self.is_open[position]):
            is_free = ~is_open & self.may_open & is_open.any(axis=1, keepdims=True)
            away = distance + (np.arange(self.sides) != side) + random.exponential(1, is_open.shape)
            if is_free.any():
                is_open.flat[int(np.where(is_free, away, np.inf).argmin())] = True
        return replace(self, is_open=is_open)

    def with_one_opened(self, random: np.random.Generator, adds_positions: bool) -> "Grid | None":
        """Near the position that has the most work for its workers."""
        length, staffed = len(self.is_open), self.is_open.sum(axis=1)
        need = self.fullness.sum(axis=1) - staffed + random.gumbel(0, 0.15, length)
        centre = int(np.where(self.fullness.any(axis=1), need, -np.inf).argmax())
        is_free = ~self.is_open & self.may_open & (adds_positions | (staffed > 0))[:, None]
        away = np.abs(np.arange(length) - centre)[:, None] + random.exponential(1, is_free.shape)
        away = np.where(is_free, away, np.inf)
        if adds_positions and self._may_insert and away.min() > random.exponential(1 / _OPENINGS):
            side = int((self.fullness[centre] + random.gumbel(0, 0.1, self.sides)).argmax())
            at = length if self._is_numbered else centre + int(random.integers(2))
            return self._with_position(at)._switched(at * self.sides + side, True)
        return self._switched(away.argmin(), True) if is_free.any() else None

    @property
    def _is_numbered(self) -> bool:
        """Whether pins or floors go by station numbers, so that no position can be shifted."""
        return self.problem.has_places

    @property
    def _may_insert(self) -> bool:
        problem, last = self.problem, self.problem.last_station
        has_room = not last or self.positions < problem.numbering.position_of(last)
        return has_room and (problem.places.may_insert if problem.places else True)

    @property
    def _is_tied(self) -> Array:
        """The stations that have a task which can go to no other."""
        problem, tied = self.problem, np.zeros(self.is_open.shape, bool)
        allowed = problem.places.allowed if problem.places else problem.pins
        tasks = np.array([len(own) == 1 for own in allowed])
        if problem.today:
            tasks |= problem.today.fixed
        tied.flat[self.plan.station[: problem.size][tasks] - 1] = True
        return tied

    def _switched(self, station: int | np.integer, is_open: bool) -> "Grid":
        changed = self.is_open.copy()
        changed.flat[int(station)] = is_open
        return replace(self, is_open=changed)

    def _with_position(self, at: int) -> "Grid":
        number = np.arange(self.is_open.size + 1)
        number[at * self.sides + 1 :] += self.sides
        return replace(
            self,
            plan=self.plan.renumbered(number),
            is_open=np.insert(self.is_open, at, False, axis=0),
            old_position=np.insert(self.old_position, at, 0),
        )

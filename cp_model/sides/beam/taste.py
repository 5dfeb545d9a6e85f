"""What a run of the beam prefers. The worth of each task is that of the beam without sides."""

from dataclasses import dataclass, replace

import numpy as np

from cp_model.beam.columns import TIME
from cp_model.beam.direction import Direction
from cp_model.beam.run_settings import RunSettings
from cp_model.problem.problem import Array
from cp_model.sides.beam.arrays import Taste
from scenarios.line.limits import STATION

_NEVER = 10**6  # a position


@dataclass(frozen=True)
class SideWeights:
    choosy: float = 0.02  # the premium on a task that few sides can do
    critical: float = 0.02  # and on one with a long chain of tasks behind it
    position_cost: float = 0.06  # in workers
    all_sides: float = 2.0  # the odds of a fill that opens every side
    tries: float = 30.0  # fills for each partial plan

    def varied(self, random: np.random.Generator) -> "SideWeights":
        changes = {}
        for name, value in vars(self).items():
            if random.random() < 0.4:
                usual, varied = getattr(SideWeights, name), value * np.exp(random.normal())
                changes[name] = float(np.clip(varied, usual / 15, usual * 15))
        return replace(self, **changes)

    def taste(self, direction: Direction, settings: RunSettings, last: int | None) -> Taste:
        """`last` is the position by which all tasks should be done."""
        problem, feedings, columns = direction.problem, direction.feedings, direction.columns
        assert problem.sides
        choosy = (problem.sides.count - problem.sides.allowed.sum(axis=1)) / (
            problem.sides.count - 1
        )
        critical = _longest_chains(direction)
        blocking = (direction.work_behind / max(1, direction.work_behind.max()) + critical) / 2
        premium = (
            (self.choosy * choosy + self.critical * critical) * problem.shortest / problem.cycle
        )
        shares = columns.needs / columns.sizes
        others = [each.scope == STATION and each.name != "time" for each in columns.limits]
        binding = [problem.binds(each) for each in columns.limits]
        needs_kit = np.ones(problem.size, bool)
        needs_kit[feedings.task[~feedings.has_kit]] = False
        return Taste(
            gain=settings.gain + premium[feedings.task],
            time=shares[:, TIME].copy(),
            bulk=shares[:, np.logical_and(others, binding)].max(axis=1, initial=0),
            needs_kit=needs_kit,
            blocking=blocking,
            choosy=choosy,
            due=_due(direction, last),
            rack_cost=float(settings.rack_cost),
            all_sides=self.all_sides / (1 + self.all_sides),
        )


def _last_first(direction: Direction) -> range:
    size = direction.problem.size
    return range(size) if direction.backward else range(size - 1, -1, -1)


def _longest_chains(direction: Direction) -> Array:
    """Per task, the longest chain of work that starts with it, as a share of the longest of all."""
    length = direction.problem.shortest.tolist()
    for task in _last_first(direction):
        length[task] += max((length[later] for later in direction.later[task]), default=0)
    return np.array(length) / max(1, *length)


def _due(direction: Direction, last: int | None) -> Array:
    problem = direction.problem
    due: Array = (last or _NEVER) + 1 - (problem.heads if direction.backward else problem.tails)
    for task in _last_first(direction) if problem.last_pin else ():
        due[task] = due[[task, *direction.later[task]]].min()
        if problem.pins[task]:
            due[task] = min(due[task], problem.numbering.position_of(max(problem.pins[task])))
    return due

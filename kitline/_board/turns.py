"""A task's turn in its station's order of work, on a line with sides.

An order concerns one position only, so the checker is shown that position as a line of its own.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from reports.results.schedules import Schedule
from scenarios.line.lines import Line
from scenarios.plan.checker import RULES, Violation, check
from scenarios.plan.plans import LinePlan
from scenarios.plan.side_rules import LATE, WAIT_RULES
from scenarios.plan.workloads import Workload, workloads

_OTHER_RULES = {rule.__name__ for rule in RULES} - {"precedence", *WAIT_RULES}


@dataclass(frozen=True)
class Position:
    """`plan` has the stations of one position, under the names that they have in the line."""

    line: Line
    plan: LinePlan
    workers: list[Workload]

    @classmethod
    def around(cls, line: Line, plan: LinePlan, station: int) -> "Position":
        numbers = line.sides.around(station)
        stations = (replace(plan.stations[k - 1], name=str(plan.label(k))) for k in numbers)
        alone = LinePlan(plan.name, tuple(stations))
        return cls(line, alone, workloads(line, alone))

    @cached_property
    def faults(self) -> list[Violation]:
        """Those that another order could mend."""
        return check(self.line, self.plan, self.workers, _OTHER_RULES)

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(self.line, self.plan, self.workers)

    @property
    def badness(self) -> tuple[int, int, Fraction]:
        """An order that cannot be worked is worse than a late one. Then the waits decide."""
        late = sum(fault.rule == LATE for fault in self.faults)
        return len(self.faults) - late, late, self.schedule.total_wait

    def with_turn(self, task: str, turn: int) -> "Position":
        return replace(self, plan=with_turn(self.plan, task, turn))

    def possible_turns(self, task: str) -> Iterator[tuple[int, "Position"]]:
        """The turns between the task's predecessors and successors at its station, last first."""
        own = self.plan.stations[self.plan.station_of[task] - 1]
        others = [other for other in own.tasks if other != task]
        first = earliest_turn(self.line, others, task)
        later = (k for k, x in enumerate(others, 1) if task in self.line.task[x].predecessors)
        for turn in range(max(first, next(later, len(own.tasks))), first - 1, -1):
            yield turn, self.with_turn(task, turn)

    def best_turn(self, task: str) -> int:
        return min(self.possible_turns(task), key=lambda each: each[1].badness)[0]


def earliest_turn(line: Line, others: Sequence[str], task: str) -> int:
    """The turn after the last of the task's predecessors among the `others`."""
    needed = line.task[task].predecessors
    return max((k for k, other in enumerate(others, 1) if other in needed), default=0) + 1


def with_turn(plan: LinePlan, task: str, turn: int) -> LinePlan:
    """The plan in which the task has this turn at its station. The first turn is 1."""
    stations = (
        own.in_order(at_turn(own.tasks, task, turn)) if task in own.tasks else own
        for own in plan.stations
    )
    return replace(plan, stations=tuple(stations))


def at_turn(tasks: Iterable[str], task: str, turn: int) -> tuple[str, ...]:
    """
    >>> at_turn("abc", "c", 1), at_turn("ab", "c", 3)
    (('c', 'a', 'b'), ('a', 'b', 'c'))
    """
    others = [other for other in tasks if other != task]
    return (*others[: turn - 1], task, *others[turn - 1 :])

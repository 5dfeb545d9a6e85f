"""Raises a plan's output at its crew. The formula leads, and the quick estimate decides."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from math import inf
from random import Random

from cp_model.methods.identities import made_afresh
from cp_model.methods.steady import least_overrun
from cp_model.problem.budget import Budget
from kitline._loop.changes import Change, changed, changes_to
from kitline._loop.delay import Delay, Sums
from kitline._loop.growing import with_one_more
from kitline._loop.positions import sums_of
from kitline._loop.shuffling import shuffled
from kitline._loop.tuning import Tuner
from kitline._loop.ways import FEW_TASKS, Way
from scenarios.plan.plans import LinePlan
from scenarios.plan.stations import without_identities

_MOST_REFUSALS = 60  # changes in a row that the checker does not pass
_SMALLEST_GAIN = 1e-6  # cycles, by the formula
_NOTICEABLE = 1.0001  # times the pieces
_PLAYED, _PLAYED_IF_FEW = 4, 12  # changes in a row that gain nothing
_SHAKES, _CHANGES_IN_A_SHAKE = 12, 3
_SECONDS_PER_LOOK, _SECONDS_PER_TASK = 0.002, 2e-5


@dataclass
class Improver:
    """Every plan that it returns is valid at the given pace, and passes `is_wanted`."""

    tuner: Tuner
    is_wanted: Callable[[LinePlan], bool] = lambda _: True
    delay: Delay = field(init=False)

    def __post_init__(self) -> None:
        self.judge = self.tuner.judge
        self.delay = Delay(self.judge.line, self.tuner.free, self.tuner.buffer)
        self.is_small = len(self.judge.line.tasks) <= FEW_TASKS
        self.random = Random(self.judge.line.settings.seed)

    def improved(
        self, way: Way, budget: Budget, is_enough: Callable[[Way], bool], spare: float = inf
    ) -> Way:
        """A rebalancing may make `spare` further changes."""
        most = sum(way.changes) + spare
        if not is_enough(way) and budget.left:
            way = self._better(way, self._descended(way.plan, spare, budget.share(0.7)))
        way = self._polished(way, most, budget, is_enough)
        for _ in range(_SHAKES if self.is_small and not self.judge.today else 0):
            if is_enough(way) or not budget.left:
                break
            way = self._better(way, self._descended(self._shaken(way.plan), inf, budget))
        return self._polished(way, most, budget, is_enough)

    def annealed(self, way: Way, budget: Budget) -> Way:
        """The way after the engine's annealing has lowered its overruns. Only for large new lines.

        With a free pace, no station may exceed the formula's level. A line with sides, of any size,
        has an annealing of its own that sees the waits.
        """
        judge, level = self.judge, sums_of(self.delay, way.plan).level
        if judge.line.sides and not judge.today:
            *_, plan = way.plan, *shuffled(self.delay, way.plan, self.random, budget.share(0.9))
            return self._better(way, plan) if self.is_wanted(plan) else way
        if judge.today or self.is_small or not budget.left:
            return way
        slowest, step = judge.given.cycle_time, self.tuner.step
        pace = min(slowest, max(way.setup.cycle_time, int(level * slowest / step) * step))
        line = judge.line_with(way.setup._replace(cycle_time=pace))
        plans = least_overrun(line, way.plan, level * float(slowest / pace), budget.share(0.9))
        for plan in sorted(plans, key=lambda own: float(sums_of(self.delay, own).total(level)))[:3]:
            way = self._better(way, plan) if self._is_allowed(plan) else way
        return way

    def grown(self, way: Way) -> Way | None:
        """A valid way with one more worker, if one is found."""
        for plan in islice(with_one_more(sums_of(self.delay, way.plan)), _MOST_REFUSALS):
            plan = made_afresh(self.judge.line, without_identities(plan))
            if self.judge.allows(plan):
                return self.tuner.quickest(plan)
        return None

    def thinned(self, way: Way, budget: Budget, is_enough: Callable[[Way], bool]) -> Way:
        """Takes back each change of a rebalancing without which the way is still enough."""
        while budget.left:
            plans = (plan for _, plan in self._valid(sums_of(self.delay, way.plan), -1, budget))
            ways = (self.tuner.quickest(self._descended(plan, 0, budget)) for plan in plans)
            fewer = (own for own in islice(ways, _PLAYED) if own.changes < way.changes)
            if not (thinner := next(filter(is_enough, fewer), None)):
                break
            way = thinner
        return way

    def _descended(self, plan: LinePlan, spare: float, budget: Budget) -> LinePlan:
        """Makes the change that the formula likes best, until none helps."""
        sums = sums_of(self.delay, plan)
        while budget.left:
            total = sums.total(sums.level) - _SMALLEST_GAIN
            for change, plan in self._valid(sums, spare, budget, -_SMALLEST_GAIN):
                if (after := sums_of(self.delay, plan)).total(sums.level) < total:
                    sums, spare = after, spare - change.further
                    break
            else:
                break
        return sums.plan

    def _polished(
        self, way: Way, most: float, budget: Budget, is_enough: Callable[[Way], bool]
    ) -> Way:
        """Plays the changes that the formula likes best, since it misjudges small differences."""
        while budget.left and not is_enough(way):
            valid = self._valid(sums_of(self.delay, way.plan), most - sum(way.changes), budget)
            for _, plan in islice(valid, _PLAYED_IF_FEW if self.is_small else _PLAYED):
                if (better := self._better(way, plan)) is not way:
                    way = better
                    break
            else:
                break
        return way

    def _shaken(self, plan: LinePlan) -> LinePlan:
        for _ in range(_CHANGES_IN_A_SHAKE):
            sums = sums_of(self.delay, plan)
            changes = list(changes_to(sums, None, inf))
            self.random.shuffle(changes)
            plans = (changed(sums, change) for change in changes[:_MOST_REFUSALS])
            plan = next(filter(self._is_allowed, plans), plan)
        return plan

    def _valid(
        self, sums: Sums, spare: float, budget: Budget, below: float = inf
    ) -> Iterator[tuple[Change, LinePlan]]:
        budget.charge(_SECONDS_PER_LOOK + _SECONDS_PER_TASK * len(sums.tasks))
        for change in islice(changes_to(sums, self.judge.today, spare), _MOST_REFUSALS):
            if change.delay > below or not budget.left:
                return
            if self._is_allowed(plan := changed(sums, change)):
                yield change, plan

    def _is_allowed(self, plan: LinePlan) -> bool:
        return self.is_wanted(plan) and self.judge.allows(plan)

    def _better(self, way: Way, plan: LinePlan) -> Way:
        other = self.tuner.quickest(plan)
        return other if other.pieces > way.pieces * _NOTICEABLE else way

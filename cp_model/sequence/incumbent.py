"""The best order so far, judged exactly, and the bounds that are proven."""

from collections.abc import Iterable

from cp_model.sequence.lateness import Lateness
from scenarios.plan.sequences import Conveyor, unevenness


class BestOrder:
    """Overload is in ticks. Unevenness is multiplied by the units squared, which makes it whole.

    The bound on unevenness holds among the orders with no more overload than this one.
    """

    def __init__(self, conveyor: Conveyor, problem: Lateness, level: Iterable[int]) -> None:
        self.conveyor, self.problem = conveyor, problem
        self.order = list(level)
        self.overload, self.unevenness = self._judge(self.order)
        self.overload_bound, self.unevenness_bound = problem.fixed, self.unevenness

    def _judge(self, order: list[int]) -> tuple[int, int]:
        models = [self.problem.models[model] for model in order]
        return self.conveyor.overload(models), int(unevenness(models) * len(models) ** 2)

    def offer(self, order: list[int]) -> None:
        if order != self.order and (values := self._judge(order)) < self.values:
            self.order, (self.overload, self.unevenness) = order, values

    def raise_bound(self, steps: int) -> None:
        self.overload_bound = max(self.overload_bound, self.problem.ticks(steps))

    @property
    def values(self) -> tuple[int, int]:
        return self.overload, self.unevenness

    @property
    def least_overload(self) -> bool:
        return self.overload == self.overload_bound

    @property
    def proven(self) -> bool:
        return self.values == (self.overload_bound, self.unevenness_bound)

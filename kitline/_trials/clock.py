"""The time that the trials of one result may take, and the listener that holds them to it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from threading import Timer
from typing import TYPE_CHECKING

from kitline._listener import LISTENER, Listener
from reports.results.findings import Findings

if TYPE_CHECKING:
    from cp_model.problem.budget import Budget
    from scenarios.files.scenario import Scenario

_SHARE = 1 / 3  # of the time limit, for all trials together
_SEARCHES = 5  # that fit into this time, which leaves some for simulating their plans
_SHORTEST_SEARCH = 0.05  # seconds
_CYCLES_PER_SECOND = 500_000  # worker-cycles that are simulated, roughly


class OutOfTimeError(Exception):
    """A trial was cut short, so it shows nothing."""


class Clock(Listener):
    """Holds the trials to their time, and hides their notes from the user.

    Under `repeatable` it counts work, not seconds.
    """

    wants_today = False

    def __init__(self, findings: Findings) -> None:
        settings = findings.scenario.settings
        self.seconds = _SHARE * settings.seconds_to_plan
        self.search_limit = max(_SHORTEST_SEARCH, float(f"{self.seconds / _SEARCHES:.1g}"))
        self.counts_work = settings.repeatable
        self.simulating = _seconds_to_simulate(findings)
        self.start, self.work = time.monotonic(), 0.0
        self.searches: list[Budget] = []  # of the trial in hand
        self.is_over = False
        self.times = _times_in(findings.scenario)

    @property
    def left(self) -> float:
        spent = self.work if self.counts_work else time.monotonic() - self.start
        return 0.0 if self.is_over else self.seconds - spent

    @property
    def allows_a_trial(self) -> bool:
        return self.left > self.simulating + (self.search_limit if self.counts_work else 0)

    @contextmanager
    def trial(self) -> Iterator[None]:
        self.searches = []
        timer, token = Timer(self.left, self.end), LISTENER.set(self)
        if not self.counts_work:
            timer.start()
        try:
            yield
        finally:
            timer.cancel()
            LISTENER.reset(token)
            self.work += self.simulating + sum(budget.now for budget in self.searches)

    def end(self) -> None:
        self.is_over = True
        for budget in self.searches:
            budget.interrupt()

    @property
    def cut_a_search(self) -> bool:
        """Whether the time or Ctrl-C ended a search of the last trial."""
        return any(budget.interrupted for budget in self.searches)

    def budgeted(self, budget: "Budget") -> None:
        self.searches.append(budget)
        self._go_on()

    def counting(self, what: str, done: int, total: int) -> None:
        self._go_on()

    def opened(self, scenario: "Scenario") -> None:
        if _times_in(scenario) != self.times:  # the input was edited since the result was made
            self.end()
        self._go_on()

    def unused(self, remark: str, is_argument: bool) -> None:
        pass

    def warn(self, text: str) -> None:
        pass

    def _go_on(self) -> None:
        if self.is_over or self.cut_a_search:
            raise OutOfTimeError


def _seconds_to_simulate(findings: Findings) -> float:
    cycles = sum(
        (plant.warm_up + plant.cycles) * len(plant.workers) * (len(own.runs) if plant.varies else 1)
        for own in findings.outcomes
        for plant in [own.plant]
    )
    return cycles / _CYCLES_PER_SECOND


def _times_in(scenario: "Scenario") -> list[tuple[str, Fraction]]:
    return [(task.id, task.time) for line in scenario.lines for task in line.tasks]

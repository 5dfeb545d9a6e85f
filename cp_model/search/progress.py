"""Runs a search in the background, so that the caller can see progress and take Ctrl-C."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import TypeVar

from cp_model.compiling.cache import stop_compiling
from cp_model.problem.budget import Budget
from cp_model.search.state import Search
from scenarios.line.lines import Line

Result = TypeVar("Result")


@dataclass(frozen=True)
class Progress:
    """The state of a search. `workers` is None until there is a plan.

    `compiling` is true while the search makes do without its compiled kernel.
    """

    line: str
    workers: int | None
    lower_bound: int
    seconds_left: float
    compiling: bool


class Monitor:
    def __init__(self, report: Callable[[Progress], object] | None = None) -> None:
        self._report = report
        self.following: tuple[Line, Search] | None = None

    def run(self, work: Callable[[], Result], budget: Budget) -> Result:
        """The first Ctrl-C ends the budget, so that the best plan comes back. A second aborts."""
        future: Future[Result] = Future()

        def in_background() -> None:
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)

        threading.Thread(target=in_background, daemon=True).start()
        try:
            while not future.done():
                try:
                    if not wait([future], timeout=0.2).done:
                        self._tell(budget)
                except KeyboardInterrupt:
                    if budget.interrupted:
                        raise
                    budget.interrupt()
                    stop_compiling()
        except BaseException:
            budget.interrupt()
            raise
        return future.result()

    def _tell(self, budget: Budget) -> None:
        if self._report and self.following:
            line, search = self.following
            best, compiling = search.best, search.kernel.compiling
            workers = best.solution.workers if best.solution else None
            self._report(
                Progress(line.name, workers, max(1, best.bounds[0]), budget.left, compiling)
            )

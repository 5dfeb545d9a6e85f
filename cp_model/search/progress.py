"""Runs a search in the background, so that the caller can see progress and take Ctrl-C."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import TypeVar

from cp_model.problem.budget import Budget
from cp_model.search.incumbent import Incumbent
from scenarios.line.lines import Line

Result = TypeVar("Result")


@dataclass(frozen=True)
class Progress:
    """The state of a search. `workers` is None until there is a plan.

    `compiling` turns true, and stays so, if this run has to compile the kernel.
    """

    line: str
    workers: int | None
    lower_bound: int
    seconds_left: float
    compiling: bool


class Monitor:
    def __init__(self, report: Callable[[Progress], object] | None = None) -> None:
        self._report = report
        self._following: tuple[Line, Incumbent] | None = None
        self._compiling = False

    def follow(self, line: Line, best: Incumbent) -> None:
        self._following = line, best

    def compiling(self) -> None:
        self._compiling = True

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
        except BaseException:
            budget.interrupt()
            raise
        return future.result()

    def _tell(self, budget: Budget) -> None:
        if self._report and self._following:
            line, best = self._following
            workers = best.values[0] if best.values else None
            self._report(
                Progress(line.name, workers, max(1, best.bounds[0]), budget.left, self._compiling)
            )

"""Where notes and progress go. The command line listens; a program gets Python warnings."""

import warnings
from collections.abc import Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cp_model.problem.budget import Budget
    from cp_model.search.progress import Progress
    from reports.results.advice import Advice
    from scenarios.files.scenario import Scenario


class Listener:
    in_shell = False  # advice is then a command line, and else a Python call
    wants_today = True  # the untouched line, simulated beside a rebalancing
    targets: Sequence[Path] = ()  # the files that the result goes to
    handover: Path | None = None  # the one of them that gets the handover

    def opened(self, scenario: "Scenario") -> None:
        """The input has been read, and no work has started."""
        for text in scenario.warnings:
            warnings.warn(text, stacklevel=5)

    def unused(self, remark: str, is_argument: bool) -> None:
        """A setting had no effect. Only an argument warns: a file also serves other commands."""
        if is_argument:
            warnings.warn(remark, stacklevel=3)

    def warn(self, text: str) -> None:
        """A doubt about a result that is returned all the same."""
        warnings.warn(text, stacklevel=4)

    def budgeted(self, budget: "Budget") -> None:
        """A search is about to start on this budget."""

    def trying(self, headline: str, seconds_left: float) -> None:
        """A piece of advice is about to be tried."""

    def refused(self, fixes: Sequence["Advice"]) -> None:
        """There is no plan, and the error that follows says why."""

    def searching(self, progress: "Progress") -> None:
        pass

    def counting(self, what: str, done: int, total: int) -> None:
        pass


LISTENER: ContextVar[Listener] = ContextVar("listener", default=Listener())  # noqa: B039

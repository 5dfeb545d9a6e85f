"""Where notes and progress go. The command line listens; a program gets Python warnings."""

import warnings
from collections.abc import Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cp_model.search.progress import Progress
    from scenarios.files.scenario import Scenario


class Listener:
    in_shell = False  # advice is then a command line, and else a Python call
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

    def searching(self, progress: "Progress") -> None:
        pass

    def counting(self, what: str, done: int, total: int) -> None:
        pass


LISTENER: ContextVar[Listener] = ContextVar("listener", default=Listener())  # noqa: B039

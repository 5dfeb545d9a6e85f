"""Work that takes a while: it runs in the background, tells its progress, and can be stopped."""

import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from kitline._board.views.wording import for_the_page
from kitline._crashes import internal_error
from kitline._listener import LISTENER, Listener
from scenarios.errors import KitlineError, UnplayablePlanError

if TYPE_CHECKING:
    from cp_model.search.progress import Progress
    from scenarios.files.scenario import Scenario

SEARCHES = ("plan", "replan", "demand")
_CHANGE_THE_BOARD = (*SEARCHES, "follow", "take")
_REFUSALS = {1: "No plan exists", 2: "That cannot be done", 3: "No plan was found"}


class _Abandoned(BaseException):
    """Ends stopped work. It is no Exception, or a study would take it for one failed point."""


class BackgroundJob(Listener):
    """A search that is stopped keeps its best plan. Other work is dropped."""

    def __init__(self, kind: str, work: Callable[[], None]) -> None:
        self.kind, self.started = kind, time.time()
        self.progress: dict[str, Any] = {}
        self.refusal: dict[str, Any] | None = None
        self.running, self.stopping = True, False
        self.is_trying = False  # its result is in, and only the trials of the advice go on
        self._interrupted, self._work = False, work

    def start(self) -> None:
        threading.Thread(target=self._run, daemon=True).start()

    def stop(self) -> None:
        self.stopping = True
        self.running &= self.kind in SEARCHES and not self.is_trying

    @property
    def locks_the_board(self) -> bool:
        return self.running and self.kind in _CHANGE_THE_BOARD and not self.is_trying

    @property
    def is_abandoned(self) -> bool:
        return self.stopping and self.kind not in SEARCHES

    def _run(self) -> None:
        LISTENER.set(self)
        try:
            self._work()
        except KitlineError as error:
            details = [for_the_page(fault) for fault in getattr(error, "faults", [str(error)])]
            headline = _REFUSALS[error.exit_status]
            if isinstance(error, UnplayablePlanError):
                headline = "This plan cannot be played"
            self.refusal = {"headline": headline, "details": details}
        except (_Abandoned, KeyboardInterrupt):
            pass
        except Exception as error:
            self.refusal = {"headline": "Kitline failed", "details": [internal_error(error)]}
        finally:
            self.running = False

    def opened(self, scenario: "Scenario") -> None:
        """The page shows the warnings with the table."""

    def unused(self, remark: str, is_argument: bool) -> None:
        """Says nothing: a setting that this job ignores may be meant for another one."""

    def warn(self, text: str) -> None:
        """The page shows the broken rules itself."""

    def trying(self, headline: str, seconds_left: float) -> None:
        self.progress = {"trial": headline, "seconds_left": seconds_left}
        if self.stopping:
            raise KeyboardInterrupt  # the rest of the advice is then shown untried

    def searching(self, progress: "Progress") -> None:
        self.progress = self.progress | vars(progress) | {"is_searching": True}
        self._heed_stop()

    def counting(self, what: str, done: int, total: int) -> None:
        if what == "points" or self.progress.get("what") != "points":
            self.progress = self.progress | {"what": what, "done": done, "total": total}
            self.progress |= {"is_searching": False}
        if self.kind not in SEARCHES:
            self._heed_stop()

    def _heed_stop(self) -> None:
        if self.is_abandoned:
            raise _Abandoned
        if self.stopping and not self._interrupted:
            self._interrupted = True  # a second one would abort the search
            raise KeyboardInterrupt

    def to_dict(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "started": self.started,
            "seconds": time.time() - self.started,
            "running": self.running,
            "stopping": self.stopping,
            "locks": self.locks_the_board,
            "is_trying": self.is_trying,
            "progress": self.progress,
            "refusal": self.refusal,
        }

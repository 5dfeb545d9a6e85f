"""Work that takes a while: it runs in the background, tells its progress, and can be stopped."""

import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from kitline._board.views.wording import for_the_page
from kitline._crashes import internal_error
from kitline._listener import LISTENER, Listener
from scenarios.errors import KitlineError

if TYPE_CHECKING:
    from cp_model.search.progress import Progress
    from scenarios.files.scenario import Scenario

SEARCHES = ("plan", "replan")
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
        self._interrupted, self._work = False, work

    def start(self) -> None:
        threading.Thread(target=self._run, daemon=True).start()

    def stop(self) -> None:
        self.stopping = True
        self.running &= self.kind in SEARCHES

    def _run(self) -> None:
        LISTENER.set(self)
        try:
            self._work()
        except KitlineError as error:
            details = [for_the_page(fault) for fault in getattr(error, "faults", [str(error)])]
            self.refusal = {"headline": _REFUSALS[error.exit_status], "details": details}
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

    def searching(self, progress: "Progress") -> None:
        self.progress = self.progress | vars(progress)
        self._heed_stop()

    def counting(self, what: str, done: int, total: int) -> None:
        if what == "points" or self.progress.get("what") != "points":
            self.progress = self.progress | {"what": what, "done": done, "total": total}
        if self.kind not in SEARCHES:
            self._heed_stop()

    def _heed_stop(self) -> None:
        if self.stopping and self.kind not in SEARCHES:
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
            "progress": self.progress,
            "refusal": self.refusal,
        }

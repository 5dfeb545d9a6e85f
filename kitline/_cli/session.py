"""One command from start to end: notes and progress, its result, its files, its exit status."""

import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rich.console import Console
from rich.text import Text

from kitline._cli.flags import pairs
from kitline._formats import format_of
from kitline._listener import LISTENER, Listener
from scenarios.errors import InputError, KitlineError
from scenarios.files.output import refuse_bad_target
from scenarios.words import counted, printable

if TYPE_CHECKING:
    from cp_model.search.progress import Progress
    from scenarios.files.scenario import Scenario

_MOST_FAULTS = 200
_STATUS_WORDS = {1: "infeasible", 2: "bad input", 3: "no plan"}
_QUIET_SECONDS = 5  # between progress lines in a log


class Session(Listener):
    """Everything but the result goes to standard error."""

    in_shell = True

    def __init__(self, targets: list[Path]) -> None:
        self.console = Console(stderr=True, highlight=False, soft_wrap=True)
        self.targets = targets
        self.status = self.console.status("") if self.console.is_terminal else None
        self.last_told = time.monotonic() - _QUIET_SECONDS + 2
        self.told_compiling = False
        self.count = ""

    def say(self, text: str, style: str = "") -> None:
        self.console.print(Text(printable(text), style))

    def opened(self, scenario: "Scenario") -> None:
        for target in self.targets:
            refuse_bad_target(target, scenario.files)
        for note in scenario.table.notes:
            self.say(note, "dim")
        for warning in scenario.warnings:
            self.say(f"Warning: {warning}", "yellow")

    def unused(self, remark: str, is_argument: bool) -> None:
        self.say(f"{'Warning' if is_argument else 'Note'}: {remark}", "yellow")

    def searching(self, progress: "Progress") -> None:
        if progress.compiling and not self.told_compiling:
            self.told_compiling = True
            self.say(
                "Compiling the search for large lines. This happens once, and takes about 10 s."
            )
        best = (
            f"best plan {counted(progress.workers, 'worker')}"
            if progress.workers
            else "no plan yet"
        )
        self._progress(
            f"{self.count}{progress.line}: {best}, bound {progress.lower_bound}, "
            f"{progress.seconds_left:.0f} s left"
        )

    def counting(self, what: str, done: int, total: int) -> None:
        if what == "points":
            if not self.count and done:
                self.say(f"{done} of {total} points were saved by an earlier run.", "dim")
            self.count = f"{done} of {total} points done; "
        self._progress(
            f"{self.count}{done} of {total} {what} done" if what != "points" else self.count[:-2]
        )

    def _progress(self, text: str) -> None:
        if self.status:
            self.status.update(Text(printable(text)))
            self.status.start()
        elif time.monotonic() - self.last_told >= _QUIET_SECONDS:
            self.last_told = time.monotonic()
            self.say(text)

    def quiet(self) -> None:
        if self.status:
            self.status.stop()


@contextmanager
def session(as_json: bool = False, *targets: Path | None) -> Iterator[Session]:
    """Turns a refusal into its message and its exit status."""
    current = Session([target for target in targets if target])
    token = LISTENER.set(current)
    try:
        yield current
    except KitlineError as error:
        current.quiet()
        faults = list(getattr(error, "faults", [str(error)]))
        for fault in faults[:_MOST_FAULTS]:
            current.say(f"Error: {fault}" if isinstance(error, InputError) else fault, "red")
        if faults[_MOST_FAULTS:]:
            current.say(f"... and {counted(len(faults) - _MOST_FAULTS, 'more fault')}.", "red")
        if as_json:
            print(
                json.dumps({"status": _STATUS_WORDS[error.exit_status], "errors": faults}, indent=2)
            )
        sys.exit(error.exit_status)
    except KeyboardInterrupt:
        current.quiet()
        current.say("Interrupted.")
        sys.stdout.flush()
        os._exit(130)  # a solver's thread may still be running
    finally:
        current.quiet()
        LISTENER.reset(token)


def carry_out(
    function: str, source: str, options: dict[str, Any], exit_status: Callable[[Any], int]
) -> None:
    """Calls a function of the API, and shows and saves its result."""
    as_json, out, report = (options.pop(name) for name in ("json", "out", "report"))
    with session(as_json, out, report) as current:
        files = {out: format_of(out)} if out else {}
        if report:
            if files and os.path.realpath(out) == os.path.realpath(report) and files[out] != "html":
                raise InputError(f"{report}: --out and --report name the same file.")
            files[report] = "html"
        for path in files:
            refuse_bad_target(path)
        options["column"] = pairs("column", options["column"]) if options["column"] else None
        if "vary" in options:
            options["vary"] = pairs("vary", options["vary"] or [])

        import kitline

        result = getattr(kitline, function)(source, **options)
        current.quiet()
        try:
            for path, kind in files.items():
                result._write(path, kind)
        finally:
            if not as_json:
                from reports.terminal import print_summary

                print_summary(result._found)
        if as_json:
            print(json.dumps(result.to_dict(), indent=2))
        for path in files:
            current.say(f"Wrote {path}")
        sys.exit(exit_status(result._found))

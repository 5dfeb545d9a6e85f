"""One command from start to end: notes and progress, its result, its files, its exit status."""

import json
import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from rich.console import Console
from rich.text import Text

from kitline._cli import endings
from kitline._cli.flags import pairs
from kitline._crashes import internal_error
from kitline._formats import format_of
from kitline._listener import LISTENER, Listener
from scenarios.errors import InputError, KitlineError, UnplayablePlanError
from scenarios.files.output import refuse_bad_target, write_elsewhere, write_whole
from scenarios.words import counted, printable

if TYPE_CHECKING:
    from cp_model.search.progress import Progress
    from reports.results.advice import Advice
    from scenarios.files.scenario import Scenario

_MOST_FAULTS = 200
_STATUS_WORDS = {1: "infeasible", 2: "bad input", 3: "no plan", 70: "internal error"}
_QUIET_SECONDS = 5  # between progress lines in a log


class Session(Listener):
    """Everything but the result goes to standard error."""

    in_shell = True

    def __init__(self, targets: list[Path]) -> None:
        self.console = Console(stderr=True, highlight=False, soft_wrap=True)
        self.targets = targets
        self.status = self.console.status("") if self.console.is_terminal else None
        self.last_told = time.monotonic() - _QUIET_SECONDS + 2
        self.told_compiling = self.told_trials = False
        self.count, self.lines = "", 0
        self.fixes: Sequence[Advice] = ()

    def say(self, text: str, style: str = "") -> None:
        self.console.print(Text(printable(text), style))

    def opened(self, scenario: "Scenario") -> None:
        self.lines = len(scenario.lines)
        for target in self.targets:
            refuse_bad_target(target, scenario.files)
        if self.handover and not any(line.settings.rebalances for line in scenario.lines):
            raise InputError("handover: it lists the changes to today's plan; add --rebalance.")
        for note in scenario.notes:
            self.say(note, "dim")
        for warning in scenario.warnings:
            self.warn(warning)

    def warn(self, text: str) -> None:
        self.say(f"Warning: {text}", "yellow")

    def unused(self, remark: str, is_argument: bool) -> None:
        self.say(f"{'Warning' if is_argument else 'Note'}: {remark}", "yellow")

    def searching(self, progress: "Progress") -> None:
        if progress.compiling and not self.told_compiling:
            self.told_compiling = True
            self.say(
                "A faster search for large lines is compiled in the background, once. "
                "Planning goes on meanwhile.",
                "dim",
            )
        workers = progress.workers
        plan = f"best plan {counted(workers, 'worker')}" if workers else "no plan yet"
        bound = f"bound {progress.lower_bound}, {progress.seconds_left:.0f} s left"
        self._progress(f"{self.count}{progress.line}: {plan}, {bound}")

    def counting(self, what: str, done: int, total: int) -> None:
        text = f"{done} of {total} {what} done"
        if what == "points":
            if not self.count and done:
                self.say(f"{done} of {total} points were saved by an earlier run.", "dim")
            self.count = f"{text}; "
        self._progress(text if what == "points" else self.count + text)

    def trying(self, headline: str, seconds_left: float) -> None:
        if not self.told_trials:
            self.told_trials = True
            most = f"{seconds_left:.1f}".removesuffix(".0")
            self.say(f"Trying advice for up to {most} s; --no-trials skips this.", "dim")
        self._progress(f"Trying: {headline} ({seconds_left:.0f} s left)")

    def refused(self, fixes: Sequence["Advice"]) -> None:
        """A flag sets all lines, so the fix for one of several is no command."""
        self.fixes = fixes if self.lines == 1 else ()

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

    def fail(self, status: int, faults: list[str], as_json: bool, word: str = "") -> NoReturn:
        self.quiet()
        for fault in faults[:_MOST_FAULTS]:
            self.say(f"Error: {fault}" if status == InputError.exit_status else fault, "red")
        if faults[_MOST_FAULTS:]:
            self.say(f"... and {counted(len(faults) - _MOST_FAULTS, 'more fault')}.", "red")
        for fix in self.fixes:
            self.say(f"{fix.headline}:")
            self.say(f"    {fix.command}", "cyan")
        if as_json:
            advice = {"advice": [fix.to_dict() for fix in self.fixes]} if self.fixes else {}
            document = {"status": word or _STATUS_WORDS[status], "errors": faults, **advice}
            print(json.dumps(document, indent=2))
        sys.exit(status)


@contextmanager
def session(as_json: bool = False, *targets: Path | None) -> Iterator[Session]:
    """Turns each error or interruption into its message and its exit status."""
    current = Session([target for target in targets if target])
    token = LISTENER.set(current)
    try:
        with endings.sigterm_raises():
            for target in current.targets:
                refuse_bad_target(target)
            yield current
    except UnplayablePlanError as error:
        current.fail(error.exit_status, list(error.faults), as_json, "broken rule")
    except KitlineError as error:
        current.fail(error.exit_status, list(getattr(error, "faults", [str(error)])), as_json)
    except (KeyboardInterrupt, endings.Terminated) as stop:
        by_user = isinstance(stop, KeyboardInterrupt)
        current.quiet()
        current.say("Interrupted." if by_user else "Terminated.")
        endings.leave_at_once(endings.INTERRUPTED if by_user else endings.TERMINATED)
    except BrokenPipeError:  # the reader of the output has seen enough, as `head` does
        endings.leave_at_once(endings.BROKEN_PIPE)
    except Exception as error:
        current.fail(endings.INTERNAL_ERROR, [internal_error(error)], as_json)
    finally:
        current.quiet()
        LISTENER.reset(token)


def carry_out(function: str, source: str, options: dict[str, Any]) -> None:
    """Calls a function of the API, and shows and saves its result."""
    as_json, out, report = (options.pop(name) for name in ("json", "out", "report"))
    handover = options.pop("handover", None)
    with session(as_json, out, report, handover) as current:
        files = _files(out, report, handover)
        current.handover = handover
        options["column"] = pairs("column", options["column"]) if options["column"] else None
        if "vary" in options:
            options["vary"] = pairs("vary", options["vary"] or [])

        import kitline
        from kitline._cli.statuses import exit_status
        from kitline._results.studies import StudyInterrupted

        try:
            result, interrupted = getattr(kitline, function)(source, **options), False
        except StudyInterrupted as stop:
            result, interrupted = stop.study, True
        result._try_advice()
        current.quiet()
        saved = [_save(result, path, kind) for path, kind in files.items()]
        if as_json:
            print(json.dumps(result.to_dict(), indent=2))
        else:
            from reports.terminal import print_summary

            print_summary(result._found)
        sys.stdout.flush()
        for status, text in saved:
            current.say(text, "red" if status else "")
        if interrupted:
            raise KeyboardInterrupt
        sys.exit(max((status for status, _ in saved), default=0) or exit_status(result._found))


def _files(out: Path | None, report: Path | None, handover: Path | None) -> dict[Path, str]:
    """What each file is to hold."""
    files = {out: format_of(out)} if out else {}
    if report:
        if out and os.path.realpath(out) == os.path.realpath(report) and files[out] != "html":
            raise InputError(f"{report}: --out and --report name the same file.")
        files[report] = "html"
    if handover:
        format_of(handover, ("html",))
        if os.path.realpath(handover) in map(os.path.realpath, files):
            raise InputError(f"{handover}: --handover needs a file of its own.")
        files[handover] = "handover"
    return files


def _save(result: Any, path: Path, kind: str) -> tuple[int, str]:
    """Returns an exit status and a message, so that one bad file does not stop the others."""
    try:
        content = result._content(kind)
    except InputError as error:
        return error.exit_status, f"Error: {path}: {error}"
    except Exception as error:
        return endings.INTERNAL_ERROR, f"{path} was not written. {internal_error(error)}"
    try:
        write_whole(path, content, result._scenario.files)
    except InputError as error:
        other = write_elsewhere(path, content)
        kept = f" It is kept as {other}." if other else ""
        return error.exit_status, f"Error: {error}{kept}"
    return 0, f"Wrote {path}"

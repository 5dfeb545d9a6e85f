"""How a command ends when it is stopped from outside, or its output cannot be written."""

import atexit
import errno
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn, TextIO

NOT_WRITTEN = 2  # as for an output file that cannot be written
INTERNAL_ERROR = 70  # EX_SOFTWARE in sysexits.h
INTERRUPTED, BROKEN_PIPE, TERMINATED = 130, 141, 143  # 128 plus the signal, as shells report it


class Terminated(BaseException):
    """SIGTERM has come. Like Ctrl-C it unwinds the stack, so workers and part files are removed."""


@contextmanager
def sigterm_raises() -> Iterator[None]:
    def terminate(*_: object) -> None:
        raise Terminated

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, terminate)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before or signal.SIG_DFL)


class _Stream:
    """A standard stream that notes its first failure, and discards what is written after that."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.failure: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._noting_failure():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._noting_failure():
            self._stream.flush()

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.failure = self.failure or error
            with suppress(OSError), open(os.devnull, "w") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())  # Python flushes again at exit


@contextmanager
def guarded_output() -> Iterator[None]:
    """Gives a full disk or a closed pipe on standard output an exit status of its own.

    Left alone, Python, Typer and Rich all end with 1, which means infeasible. A failure on standard
    error costs only the notes, so the command goes on.
    """
    before = sys.stdout, sys.stderr
    with open(os.devnull, "w", encoding="utf-8") as nowhere:  # for a stream that is not open at all
        output, notes = (_Stream(stream or nowhere) for stream in before)
        sys.stdout, sys.stderr = output, notes
        try:
            yield
        finally:
            output.flush()
            notes.flush()
            try:
                if output.failure:
                    _end_unwritten(output.failure)
            finally:
                sys.stdout, sys.stderr = before


def _end_unwritten(error: OSError) -> NoReturn:
    closed_on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
    if isinstance(error, BrokenPipeError) or closed_on_windows:
        sys.exit(BROKEN_PIPE)  # the reader has seen enough, as `head` does
    print(
        f"Error: standard output cannot be written: {error.strerror}.", file=sys.stderr, flush=True
    )
    sys.exit(NOT_WRITTEN)


def leave_at_once(status: int) -> NoReturn:
    """Exits without Python's usual shutdown, which a solver's running thread would crash."""
    try:
        with suppress(OSError):
            sys.stdout.flush()
        atexit._run_exitfuncs()  # they free the semaphores of a process pool
    finally:
        os._exit(status)

"""How a command ends when it is stopped from outside."""

import atexit
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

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


def leave_at_once(status: int) -> NoReturn:
    """A solver's thread may still be running, and would crash Python's usual shutdown."""
    try:
        with suppress(OSError):
            sys.stdout.flush()
        atexit._run_exitfuncs()  # they free the semaphores of a process pool
    finally:
        os._exit(status)

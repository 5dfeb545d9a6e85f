"""Compiles a kernel, or loads it. Importing this module loads numba, so small lines never do."""

import threading
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.extending import register_jitable

Function = Callable[..., Any]


class NotCachedError(Exception):
    """The folder has no machine code for this computer."""


class _Refusal(event.Listener):
    def __init__(self) -> None:
        self.thread = threading.current_thread()

    def on_start(self, _: object) -> None:
        if threading.current_thread() is self.thread:
            raise NotCachedError

    def on_end(self, _: object) -> None:
        pass


def only_loading() -> AbstractContextManager[object]:
    """Within it, this thread raises `NotCachedError` where it would compile."""
    refusing: AbstractContextManager[object] = event.install_listener("numba:compile", _Refusal())
    return refusing


_CHOOSING_A_FOLDER = threading.Lock()


def compiled(
    kernel: Function, helpers: Iterable[Function], samples: Iterable[object], folder: Path | None
) -> Any:
    """The kernel as machine code for the types of the `samples`, from the folder if it is there."""
    with _CHOOSING_A_FOLDER:
        for helper in helpers:
            _register(helper)
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            # A kernel allocates nothing, so its inner loops can do without reference counts.
            function = numba.njit(kernel, nogil=True, cache=bool(folder), _nrt=False)
        finally:
            numba.config.CACHE_DIR = usual
    if function is not kernel:  # NUMBA_DISABLE_JIT leaves it as it is
        function.compile(tuple(map(numba.typeof, samples)))
        function.disable_compile()
    return function


@cache
def _register(helper: Function) -> None:
    register_jitable(_nrt=False, forceinline=True)(helper)

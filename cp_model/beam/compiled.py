"""The kernel as machine code. Importing this module loads numba, so small lines never do."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache

from numba import njit
from numba.core import event
from numba.extending import register_jitable

from cp_model.beam import kernel


class _Announcer(event.Listener):
    def __init__(self, announce: Callable[[], object]) -> None:
        self.announce, self.announced = announce, False

    def on_start(self, _: object) -> None:
        if not self.announced:
            self.announced = True
            self.announce()

    def on_end(self, _: object) -> None:
        pass


@cache
def compiled_expand() -> Callable[..., int]:
    # The kernel allocates nothing, so its inner loops can do without reference counts.
    for helper in kernel.HELPERS:
        register_jitable(_nrt=False, forceinline=True)(helper)
    try:
        return njit(kernel.expand, nogil=True, cache=True, _nrt=False)
    except RuntimeError:  # no folder can be written, so each run compiles again
        return njit(kernel.expand, nogil=True, _nrt=False)


def announcing(announce: Callable[[], object]) -> AbstractContextManager[None]:
    """A context in which `announce` is called if numba has to compile."""
    return event.install_listener("numba:compile", _Announcer(announce))

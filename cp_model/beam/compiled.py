"""The kernel as machine code. Importing this module loads numba, so small lines never do."""

import threading
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import event
from numba.extending import register_jitable

from cp_model.beam import kernel
from cp_model.beam.arrays import Options, Shape, Station, Tasks, empty_beam, empty_walk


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


def load(folder: Path) -> Any:
    """Never compiles."""
    with event.install_listener("numba:compile", _Refusal()):
        return build(folder)


def build(folder: Path | None) -> Any:
    """Takes about ten seconds, unless the folder has the result."""
    _register_helpers()
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        # The kernel allocates nothing, so its inner loops can do without reference counts.
        expand = numba.njit(kernel.expand, nogil=True, cache=bool(folder), _nrt=False)
    finally:
        numba.config.CACHE_DIR = usual
    if expand is not kernel.expand:  # NUMBA_DISABLE_JIT leaves it as it is
        expand.compile(tuple(map(numba.typeof, _sample_arguments())))
        expand.disable_compile()
    return expand


@cache
def _register_helpers() -> None:
    for helper in kernel.HELPERS:
        register_jitable(_nrt=False, forceinline=True)(helper)


def _sample_arguments() -> tuple[object, ...]:
    row, table, cube = (np.zeros((2,) * axes, np.int64) for axes in (1, 2, 3))
    shape = Shape(2, 2, 2, 2, 2, 2)
    beam = empty_beam(shape, 2)
    return (
        Tasks(row, row, row, row, row, row, row, table, table),
        Options(row, cube, row, table.astype(float), row.astype(float), table),
        Station(row, row, 0, row, row, row, 0.0, 0.0, 0, 0, row, False, 0, 0.0, 0, 0.0),
        *(beam, row, beam, empty_walk(shape), 0),
    )

"""The kernel for one search: machine code if it is there, and plain Python until then."""

from typing import Any

import numpy as np

from cp_model.beam import kernel
from cp_model.compiling.cache import Cache, Compiled
from cp_model.problem.budget import Budget

CACHE = Cache("beam", ("kernel", "admission", "arrays"))
_STEPS_BETWEEN_LOOKS = 10_000_000  # at the clock
_SLOWNESS = 200  # of plain Python


class Kernel:
    """Both forms give the same result. Without a `budget` the search is small, and stays plain."""

    def __init__(self, budget: Budget | None = None) -> None:
        self._budget = budget
        self._compiled: Compiled | None = None
        self.compiling = False

    @property
    def slowness(self) -> int:
        """What a step counts for. A repeatable search must not depend on it, and waits."""
        return _SLOWNESS if self.compiling else 1

    def expand(self, *arguments: Any) -> int:
        if self._budget and not self._compiled:
            self._compiled = CACHE.for_search(self._budget)
            self.compiling = not self._compiled
        if self._compiled:
            return self._compiled(*arguments, _STEPS_BETWEEN_LOOKS)
        plain: Compiled = kernel.expand
        with np.errstate(over="ignore"):  # sets of tasks use the sign bit too
            return plain(*arguments, _STEPS_BETWEEN_LOOKS // (4 * _SLOWNESS))

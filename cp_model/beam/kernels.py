"""The kernel for one search: machine code if it is there, and plain Python until then."""

from typing import Any

import numpy as np

from cp_model.beam import kernel
from cp_model.compiling.cache import SLOWNESS, Cache, Compiled, numba_has_failed
from cp_model.problem.budget import Budget

CACHE = Cache("beam", ("kernel", "candidates", "admission", "people", "arrays", "columns"))
_STEPS_BETWEEN_LOOKS = 10_000_000  # at the clock


class Kernel:
    """Machine code and plain Python give the same result. A small search has no `budget`, and
    stays with plain Python."""

    def __init__(self, budget: Budget | None = None) -> None:
        self._budget = budget
        self._compiled: Compiled | None = None
        self.lacks_machine_code = False

    @property
    def compiling(self) -> bool:
        """Whether the search runs in plain Python while its machine code is being made."""
        return self.lacks_machine_code and not numba_has_failed()

    @property
    def slowness(self) -> int:
        """How many times longer a step takes than it would in machine code."""
        return SLOWNESS if self.lacks_machine_code else 1

    def expand(self, *arguments: Any) -> int:
        if self._budget and not self._compiled:
            self._compiled = CACHE.for_search(self._budget)
            self.lacks_machine_code = not self._compiled
        if self._compiled:
            return self._compiled(*arguments, _STEPS_BETWEEN_LOOKS)
        plain: Compiled = kernel.expand
        with np.errstate(over="ignore"):  # sets of tasks use the sign bit too
            return plain(*arguments, _STEPS_BETWEEN_LOOKS // (4 * SLOWNESS))

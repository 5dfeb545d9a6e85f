"""The time that a search may take, by the clock or by counted work."""

import os
import sys
import time
from dataclasses import dataclass, field, replace


def all_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def threads_can_hang() -> bool:
    """Whether CP-SAT may deadlock on several workers (google/or-tools issue 5119).

    That happens on macOS if pyarrow's library was loaded before the solver's. Kitline loads them
    in the safe order, but a program may have imported pandas, and so pyarrow, before Kitline.
    """
    libraries = ("pyarrow.lib", "ortools.sat.python.cp_model_helper")
    first_loaded = next((name for name in list(sys.modules) if name in libraries), None)
    return sys.platform == "darwin" and first_loaded == "pyarrow.lib"


@dataclass
class _Clock:
    counts_work: bool
    start: float = field(default_factory=time.monotonic)
    work: float = 0.0
    interrupted: bool = False


@dataclass(frozen=True)
class Budget:
    """A deadline in seconds. A repeatable budget runs on work, which each step reports."""

    deadline: float
    threads: int
    seed: int
    _clock: _Clock
    stalls: bool = False  # once the workers are proven, it ends when progress does

    @classmethod
    def start(
        cls,
        seconds: float,
        threads: int | None = None,
        seed: int = 0,
        repeatable: bool = False,
        stalls: bool = False,
    ) -> "Budget":
        threads = 1 if repeatable or threads_can_hang() else threads or all_cores()
        return cls(seconds, threads, seed, _Clock(repeatable), stalls)

    @property
    def repeatable(self) -> bool:
        return self._clock.counts_work

    @property
    def interrupted(self) -> bool:
        return self._clock.interrupted

    @property
    def now(self) -> float:
        return self._clock.work if self.repeatable else time.monotonic() - self._clock.start

    @property
    def left(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self.deadline - self.now)

    def share(self, fraction: float) -> "Budget":
        """A budget that ends after this share of the time that is left."""
        return replace(self, deadline=self.now + self.left * fraction)

    def at_least(self, seconds: float) -> "Budget":
        """For a step without which all that was done so far would be lost."""
        return replace(self, deadline=max(self.deadline, self.now + seconds))

    def at_most(self, seconds: float) -> "Budget":
        return replace(self, deadline=min(self.deadline, self.now + seconds))

    def charge(self, work: float) -> None:
        """Counts work, in rough seconds."""
        self._clock.work += work

    def interrupt(self) -> None:
        self._clock.interrupted = True

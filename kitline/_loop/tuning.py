"""Sets a plan's pace, buffers and safety kits: for the most it can make, or for just enough."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, floor, log10

from kitline._loop.ways import Judge, Setup, Way
from scenarios.plan.plans import LinePlan
from scenarios.plan.workloads import STATION, workloads

_STEPS = 200  # the slowest pace has at least this many steps, each a power of ten
_MOST_EXTRA_KITS = 3
_WORTH_A_KIT = 1.001  # times the pieces
_OFFLINE_PACES = 5


class Tuner:
    """With a `free` pace, the line may run faster than its cycle time."""

    def __init__(self, judge: Judge, free: bool = False, max_buffer: int | None = None) -> None:
        self.judge, self.free, self.given = judge, free, judge.given
        self.step = Fraction(10) ** floor(log10(self.given.cycle_time / _STEPS))
        self.added_buffers = range((self.given.buffer or 0) + 1, (max_buffer or 0) + 1)
        self.buffer = self.added_buffers[-1] if self.added_buffers else self.given.buffer
        self.kits_wanted = self.given.safety_kits  # even if the floor had no room for them

    def quickest(self, plan: LinePlan) -> Way:
        """The plan's way with the largest buffer, and the best pace that the rules allow."""
        setup = self.given._replace(buffer=self.buffer)
        if not self.free:
            return self.judge.way(plan, setup)
        paces = self._paces(self.fastest_pace(plan))
        is_offline = self.judge.line.settings.on_overrun == "offline"  # haste spoils pieces there
        tried = paces[:: ceil(len(paces) / _OFFLINE_PACES)] if is_offline else paces[:1]
        ways = (self.judge.way(plan, setup._replace(cycle_time=pace)) for pace in tried)
        return max(ways, key=lambda way: way.merit)

    def fastest_pace(self, plan: LinePlan) -> Fraction:
        """The shortest cycle at which the plan, valid at the given pace, keeps every rule."""
        line, needed = self.judge.line, self.step
        for worker in workloads(line, plan):
            needed = max(needed, worker.cycle_needed)
            if worker.role == STATION and worker.times and line.settings.drift is not None:
                needed = max(needed, (max(worker.times) - line.settings.drift) / worker.workers)

        def allowed(pace: Fraction) -> bool:
            return self.judge.allows(plan, self.given._replace(cycle_time=pace))

        paces = self._paces(needed)
        if allowed(paces[0]):
            return paces[0]
        return paces[bisect_left(paces, True, hi=len(paces) - 1, key=allowed)]

    def _paces(self, fastest: Fraction) -> list[Fraction]:
        slowest = self.given.cycle_time
        steps = range(ceil(fastest / self.step), ceil(slowest / self.step))
        return [*(count * self.step for count in steps), slowest]

    def supplied(self, way: Way) -> Way:
        """Adds safety kits while each one raises the output, and the racks have room."""
        best = last = way
        for more in range(1, _MOST_EXTRA_KITS + 1 if way.plan.racks else 0):
            setup = way.setup._replace(safety_kits=self.given.safety_kits + more)
            own = self.judge.way(way.plan, setup)
            if own.pieces < last.pieces * _WORTH_A_KIT and own.score <= last.score:
                break
            if self.judge.allows(way.plan, setup):
                best = own
            elif own.pieces >= last.pieces * _WORTH_A_KIT:
                self.kits_wanted = max(self.kits_wanted, setup.safety_kits)
            last = own
        return best

    def relaxed(self, way: Way, is_enough: Callable[[Way], bool]) -> Way:
        """The smallest buffer, then the fewest safety kits, then the slowest pace that will do."""

        def will_do(setup: Setup) -> bool:
            return is_enough(self.judge.way(way.plan, setup))

        def first(setups: Sequence[Setup]) -> Way:
            """The way with the first setup that is enough. The last one is known to be."""
            index = bisect_left(setups, True, hi=len(setups) - 1, key=will_do)
            return self.judge.way(way.plan, setups[index])

        buffers = [self.given.buffer, *self.added_buffers]
        way = first([way.setup._replace(buffer=places) for places in buffers])
        kits = range(self.given.safety_kits, way.setup.safety_kits + 1)
        way = first([way.setup._replace(safety_kits=count) for count in kits])
        paces = reversed(self._paces(way.setup.cycle_time)) if self.free else [way.setup.cycle_time]
        slower = first([way.setup._replace(cycle_time=pace) for pace in paces])
        return slower if self.judge.allows(slower.plan, slower.setup) else way

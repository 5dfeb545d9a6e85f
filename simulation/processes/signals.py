"""The kinds of event that the processes need beyond SimPy's own."""

from collections.abc import Generator
from typing import Any

import simpy

from simulation.records import NOT_YET, Ticks

Process = Generator[simpy.Event, Any, None]


class Signal:
    """Wakes all who wait for a change. `event` is None while nobody does."""

    def __init__(self, env: simpy.Environment) -> None:
        self.env = env
        self.event: simpy.Event | None = None

    def wait(self) -> simpy.Event:
        self.event = self.event or self.env.event()
        return self.event

    def fire(self) -> None:
        if self.event:
            self.event.succeed()
            self.event = None


class Exit:
    """A station's exit. It writes down when each workpiece passes, and wakes the processes that
    wait for that workpiece."""

    def __init__(self, env: simpy.Environment, times: Ticks) -> None:
        self.env, self.times = env, times
        self._awaited: dict[int, simpy.Event] = {}

    def wait_for(self, unit: int) -> simpy.Event | None:
        """The event of this workpiece's passing, or None if it has passed.

        A workpiece of the warm-up may have its time written down in advance.
        """
        if unit < 0:
            return None
        if (time := self.times[unit]) != NOT_YET:
            return self.env.timeout(time - self.env.now) if time > self.env.now else None
        if unit not in self._awaited:
            self._awaited[unit] = simpy.Event(self.env)
        return self._awaited[unit]

    def let_out(self, unit: int) -> None:
        self.times[unit] = int(self.env.now)
        if unit in self._awaited:
            self._awaited.pop(unit).succeed()


class EndOfTick(simpy.Event):
    """A timeout that comes after everything else in its tick."""

    def __init__(self, env: simpy.Environment, delay: int) -> None:
        super().__init__(env)
        self._ok, self._value = True, None
        env.schedule(self, simpy.events.EventPriority(2), delay)

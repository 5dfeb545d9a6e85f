"""The two kinds of event that the processes need beyond SimPy's own."""

from collections.abc import Generator
from typing import Any

import simpy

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


class EndOfTick(simpy.Event):
    """A timeout that comes after everything else in its tick."""

    def __init__(self, env: simpy.Environment, delay: int) -> None:
        super().__init__(env)
        self._ok, self._value = True, None
        env.schedule(self, simpy.events.EventPriority(2), delay)

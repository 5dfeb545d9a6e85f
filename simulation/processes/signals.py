"""The kinds of event that the processes need beyond SimPy's own."""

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


class Tally:
    """A count that only rises. It wakes just those who wait for the number that it has reached."""

    def __init__(self, env: simpy.Environment, count: int) -> None:
        self.env, self.count = env, count
        self._awaited: dict[int, simpy.Event] = {}

    def reaches(self, count: int) -> simpy.Event:
        """For a count that is still to come."""
        if count not in self._awaited:
            self._awaited[count] = simpy.Event(self.env)
        return self._awaited[count]

    def add(self) -> None:
        self.count += 1
        if self.count in self._awaited:
            self._awaited.pop(self.count).succeed()


class EndOfTick(simpy.Event):
    """A timeout that comes after everything else in its tick."""

    def __init__(self, env: simpy.Environment, delay: int) -> None:
        super().__init__(env)
        self._ok, self._value = True, None
        env.schedule(self, simpy.events.EventPriority(2), delay)

"""Today's stations as places: rules that follow a station, whatever number it comes to have."""

from typing import NamedTuple


class Places(NamedTuple):
    """Places go by today's numbers. 0 stands for any station that is inserted."""

    total: int
    usable: int  # the places after this one may not be staffed
    may_insert: bool
    allowed: tuple[frozenset[int], ...]  # per task; empty allows all
    floors: tuple[int, ...]  # per place, from 0; empty if all have the same
    closed: frozenset[int] = frozenset()  # nor may these: the sides that have no station today

    @property
    def restrict_tasks(self) -> bool:
        return bool(self.floors or self.closed) or any(self.allowed)

    def is_open(self, place: int) -> bool:
        if not place:
            return self.may_insert
        return place <= self.usable and place not in self.closed

    def allows(self, task: int, place: int) -> bool:
        return self.is_open(place) and (place in self.allowed[task] or not self.allowed[task])

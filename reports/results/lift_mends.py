"""What would bring a lift down to the goal. The index is worked out anew for every change."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import floor, inf
from typing import Any

from scenarios.line.efforts import PartEfforts
from scenarios.line.lifts import FROM_CONTAINER, FROM_KIT, INTO_KIT, Lift, index_words
from scenarios.line.lines import Line
from scenarios.line.niosh import GOAL, GOOD, Index
from scenarios.line.parts import DIRECT, KIT
from scenarios.numbers import ZERO, show
from scenarios.words import listed

_Change = tuple[str, dict[str, Any]]  # its words, and the lift's new values
_SOURCES = {FROM_CONTAINER: "container", FROM_KIT: "kit", INTO_KIT: "bin"}


def goal_of(line: Line) -> Fraction:
    return min(GOAL, line.settings.max_lifting_index or GOAL)


@dataclass(frozen=True)
class Mend:
    change: str
    index: Index  # after it

    def __str__(self) -> str:
        return f"{self.change} ({index_words(self.index)})"


@dataclass(frozen=True)
class Mends:
    line: Line
    each: PartEfforts
    lift: Lift

    @cached_property
    def sufficient(self) -> list[Mend]:
        """The cures that reach the goal: the other feeding, and the fewest workplace changes."""
        found = list(filter(self._suffices, self._other_feeding()))
        changes = self._changes()
        for count in range(1, len(changes) + 1):
            if enough := list(
                filter(self._suffices, map(self._with, combinations(changes, count)))
            ):
                return found + enough[:2]
        tried = (self._nearer(changes[:count]) for count in sorted({0, len(changes)}))
        return found + list(filter(self._suffices, tried))

    @property
    def falling_short(self) -> list[Mend]:
        """The usual cures that do not suffice here."""
        level = [self._with([x]) for x in self._changes() if "lift_from" in x[1]]
        return [own for own in (*self._other_feeding(), *level) if not self._suffices(own)]

    def in_words(self) -> str:
        """The cures as text. The last is always a lifting aid, which does away with the lift."""
        return "; or ".join([*map(str, self.sufficient), "a lifting aid"])

    def _suffices(self, mend: Mend) -> bool:
        return mend.index <= goal_of(self.line)

    def _index(self, lift: Lift) -> Index:
        return self.line.lifting.rate(lift, self.each.pieces).index

    def _other_feeding(self) -> Iterator[Mend]:
        """The index with the part fed the other way. Of a kit's two lifts, the harder counts."""
        part = self.each.part
        index = {lift.pick: self._index(lift) for lift in part.lifts}
        if self.lift.pick == FROM_CONTAINER and KIT in part.feedings:
            yield Mend("a kit", max(index[FROM_KIT], index[INTO_KIT]))
        elif self.lift.pick != FROM_CONTAINER and DIRECT in part.feedings:
            yield Mend("a container at the station", index[FROM_CONTAINER])

    def _changes(self) -> list[_Change]:
        """The changes of height, twist and grip that make the lift easier."""
        lift, best = self.lift, self.lift.constants.best_height
        level = "higher" if lift.lift_from < best else "lower"
        changes: list[_Change] = [
            (
                f"a {level} {_SOURCES[lift.pick]} at {show(best)} m",
                {"lift_from": best},
            ),
            ("no twist", {"twist": ZERO}),
        ]
        if lift.pick == FROM_CONTAINER:
            changes.append(("a good grip", {"grip": GOOD}))
        near = replace(lift, reach=ZERO)  # beyond the longest reach, nothing else tells
        index = self._index(near)
        return [
            (words, values)
            for words, values in changes
            if self._index(other := replace(near, **values)) < index
            or (index == inf and other != near)
        ]

    def _nearer(self, changes: Sequence[_Change]) -> Mend:
        """These changes, with the longest reach in whole cm that meets the goal."""
        constants = self.lift.constants
        nearest = self._with([*changes, ("", {"reach": constants.near})])
        if not self._suffices(nearest):
            return nearest
        longest = min(constants.longest_reach, constants.near * goal_of(self.line) / nearest.index)
        reach = Fraction(floor(100 * longest), 100)
        return self._with([*changes, (f"a reach of {show(reach)} m", {"reach": reach})])

    def _with(self, changes: Sequence[_Change]) -> Mend:
        values = {name: value for _, own in changes for name, value in own.items()}
        return Mend(
            listed(words for words, _ in changes), self._index(replace(self.lift, **values))
        )

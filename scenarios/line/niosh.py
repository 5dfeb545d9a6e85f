"""The revised NIOSH lifting equation (Waters, Putz-Anderson and Garg 1994), in m and kg."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import NamedTuple

from scenarios.numbers import ZERO

GOOD, FAIR, POOR = GRIPS = ("good", "fair", "poor")
GOAL = ONE = Fraction(1)
LONGEST_SHIFT = 8  # hours
Index = Fraction | float  # infinite for a lift that is not allowed at all

_FREQUENCIES = (ZERO, Fraction("0.2"), Fraction("0.5"), *map(Fraction, range(1, 16)))
# In percent, at each of those frequencies. The key is the longest duration in hours, and whether
# the hands are at the best height or above.
_FREQUENCY_TABLE = {
    (1, False): (100, 100, 97, 94, 91, 88, 84, 80, 75, 70, 60, 52, 45, 41, 37, 0, 0, 0),
    (1, True): (100, 100, 97, 94, 91, 88, 84, 80, 75, 70, 60, 52, 45, 41, 37, 34, 31, 28),
    (2, False): (95, 95, 92, 88, 84, 79, 72, 60, 50, 42, 35, 30, 26, 0, 0, 0, 0, 0),
    (2, True): (95, 95, 92, 88, 84, 79, 72, 60, 50, 42, 35, 30, 26, 23, 21, 0, 0, 0),
    (8, False): (85, 85, 81, 75, 65, 55, 45, 35, 27, 22, 18, 0, 0, 0, 0, 0, 0, 0),
    (8, True): (85, 85, 81, 75, 65, 55, 45, 35, 27, 22, 18, 15, 13, 0, 0, 0, 0, 0),
}


class Constants(NamedTuple):
    """The manual has one set for each system of units. Their limits differ by a few percent."""

    load: Fraction
    near: Fraction  # a reach or a travel up to this costs nothing
    longest_reach: Fraction
    best_height: Fraction
    highest: Fraction  # and the longest travel
    loss_per_height: Fraction


_INCH, _POUND = Fraction("0.0254"), Fraction("0.45359237")
METRIC = Constants(*map(Fraction, ("23", "0.25", "0.63", "0.75", "1.75", "0.3")))
US = Constants(
    51 * _POUND, 10 * _INCH, 25 * _INCH, 30 * _INCH, 70 * _INCH, Fraction("0.0075") / _INCH
)


@dataclass(frozen=True)
class Posture:
    """One end of a lift. `reach` is from the ankles to the hands, and `twist` is in degrees."""

    reach: Fraction
    height: Fraction
    travel: Fraction
    twist: Fraction = ZERO
    grip: str = FAIR
    constants: Constants = METRIC

    @property
    def is_high(self) -> bool:
        return self.height >= self.constants.best_height

    @cached_property
    def multipliers(self) -> dict[str, Fraction]:
        """All but that of the frequency."""
        _, near, longest_reach, best_height, highest, loss = self.constants
        travel = Fraction("0.82") + Fraction("0.18") * near / max(self.travel, near)
        fair = ONE if self.is_high else Fraction("0.95")
        return {
            "reach": ZERO if self.reach > longest_reach else near / max(self.reach, near),
            "height": ZERO if self.height > highest else 1 - loss * abs(self.height - best_height),
            "travel": ZERO if self.travel > highest else travel,
            "twist": ZERO if self.twist > 135 else 1 - Fraction("0.0032") * self.twist,
            "grip": {GOOD: ONE, FAIR: fair, POOR: Fraction("0.9")}[self.grip],
        }

    @cached_property
    def weight_limit(self) -> Fraction:
        """In kg, for a rare lift."""
        limit = self.constants.load
        for multiplier in self.multipliers.values():
            limit *= multiplier
        return limit


@dataclass(frozen=True)
class Rating:
    """A load that is lifted in one posture, so often, for so many hours."""

    load: Fraction
    posture: Posture
    per_minute: Fraction
    hours: Fraction

    @cached_property
    def frequency_multiplier(self) -> Fraction:
        for (low, at_low), (high, at_high) in pairwise(self._column):
            if self.per_minute <= high:
                return at_low + (at_high - at_low) * (self.per_minute - low) / (high - low)
        return ZERO

    @property
    def _column(self) -> list[tuple[Fraction, Fraction]]:
        duration = next((most for most in (1, 2) if self.hours <= most), LONGEST_SHIFT)
        percents = _FREQUENCY_TABLE[duration, self.posture.is_high]
        return [(often, Fraction(x, 100)) for often, x in zip(_FREQUENCIES, percents)]

    @property
    def limit(self) -> Fraction:
        """The recommended weight limit, in kg."""
        return self.posture.weight_limit * self.frequency_multiplier

    @cached_property
    def index(self) -> Index:
        return self.load / self.limit if self.limit else inf

    @property
    def worst_factor(self) -> tuple[str, Fraction]:
        """The lowest multiplier, and its name."""
        factors = self.posture.multipliers | {"frequency": self.frequency_multiplier}
        return min(factors.items(), key=lambda factor: factor[1])

    def most_per_minute(self, index: Fraction) -> Fraction | None:
        """The highest frequency that keeps the lift within that index, if any does."""
        if replace(self, per_minute=ZERO).index > index:
            return None
        needed = self.load / (index * self.posture.weight_limit)
        for (low, at_low), (high, at_high) in pairwise(self._column):
            if at_high < needed:
                return low + (high - low) * (at_low - needed) / (at_low - at_high)
        return _FREQUENCIES[-1]


def composite_index(ratings: Iterable[Rating]) -> Index:
    """Of one worker's lifts: the hardest, and what each further one adds through the frequency."""
    first, *others = sorted(ratings, key=lambda rating: -rating.index)
    index, so_far = first.index, first.per_minute
    for rating in others:
        before = replace(rating, per_minute=so_far).index
        so_far += rating.per_minute
        after = replace(rating, per_minute=so_far).index
        if after == inf:
            return inf
        index += after - before
    return index

"""The lifts that a part takes, and their rating at a line's pace."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import NamedTuple

from scenarios.line.niosh import FAIR, METRIC, Constants, Index, Posture, Rating
from scenarios.line.settings import Settings
from scenarios.numbers import MINUTES_PER, ZERO, show

LIGHTEST = 3  # kg; a lighter part is not rated
FROM_CONTAINER, FROM_KIT, INTO_KIT = "container", "kit", "supermarket"
PICK_WORDS = {
    FROM_CONTAINER: "from its container",
    FROM_KIT: "from the kit",
    INTO_KIT: "into a kit",
}


@dataclass(frozen=True)
class Lift:
    """One piece from `lift_from` to `lift_to`. Lengths are in m, and the load is in kg."""

    pick: str
    load: Fraction
    reach: Fraction
    lift_from: Fraction
    lift_to: Fraction
    twist: Fraction = ZERO
    grip: str = FAIR
    constants: Constants = METRIC

    @cached_property
    def ends(self) -> tuple[Posture, ...]:
        heights, travel = (self.lift_from, self.lift_to), abs(self.lift_to - self.lift_from)
        return tuple(
            Posture(self.reach, x, travel, self.twist, self.grip, self.constants) for x in heights
        )


def lift_of(lifts: Sequence[Lift], kitted: bool, in_supermarket: bool) -> Lift:
    """The one of a part's three lifts that is made under this feeding, in this place."""
    pick = INTO_KIT if in_supermarket else FROM_KIT if kitted else FROM_CONTAINER
    return next(lift for lift in lifts if lift.pick == pick)


def index_words(index: Index) -> str:
    """The index as text, rounded up so that one over a limit never seems to be at it."""
    return "not allowed" if isinstance(index, float) else f"{ceil(index * 100) / 100:.2f}"


def rating_words(rating: Rating) -> str:
    if not rating.limit:
        return f"where its {rating.worst_factor[0]} allows no load at all"
    return f"at index {index_words(rating.index)} ({show(rating.load, 2)} kg)"


class Lifting(NamedTuple):
    """What the rating of a lift needs of a line's settings."""

    cycles_per_minute: Fraction  # 0 until the cycle time is known
    hours: Fraction
    max_index: Fraction | None

    @classmethod
    def of(cls, settings: Settings) -> "Lifting":
        minutes = MINUTES_PER[settings.time_unit]
        pace = 1 / (settings.cycle_time * minutes) if settings.cycle_time else ZERO
        return cls(pace, settings.shift_time * minutes / 60, settings.max_lifting_index)

    def rate(self, lift: Lift, pieces: Fraction) -> Rating:
        """Rates a lift at its worse end, as a part is placed with care. `pieces` are per cycle."""
        return max(self._ends(lift, pieces), key=lambda rating: rating.index)

    def forbids(self, lift: Lift, pieces: Fraction) -> bool:
        return self.max_index is not None and self.rate(lift, pieces).index > self.max_index

    def minutes_needed(self, lift: Lift, pieces: Fraction) -> Fraction | None:
        """The shortest cycle that allows the lift. None if it is forbidden at any pace."""
        if self.max_index is None:
            return ZERO
        most = [end.most_per_minute(self.max_index) for end in self._ends(lift, pieces)]
        return None if None in most else pieces / min(filter(None, most))

    def _ends(self, lift: Lift, pieces: Fraction) -> list[Rating]:
        often = pieces * self.cycles_per_minute
        return [Rating(lift.load, end, often, self.hours) for end in lift.ends]

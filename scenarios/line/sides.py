"""The sides of a workpiece, and how the stations around it are numbered and named.

Stations are numbered by position, and then in the order of the sides. On two sides, stations 3
and 4 are position 2. A side where nobody works is an empty station.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

LEAST_SIDES, MOST_SIDES = 2, 6
ANY_SIDE = ("", "e", "either", "any")
_LETTERS = {"left": "L", "right": "R"}
_HANDS = {"lh": "left", "rh": "right"}
_AGAIN = re.compile(r"(.+)( \(\d+\))")  # the second of two that are inserted
_BETWEEN = " -_./"  # what may stand between a position's name and the side


@dataclass(frozen=True)
class Sides:
    """A line without sides has no names here, and each of its stations is a position.

    >>> sides = Sides(("left", "right"))
    >>> sides.position_of(3), sides.side_of(3), sides.label(3), sides.station(2, "right")
    (2, 'left', '2L', 4)
    """

    names: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.names)

    @property
    def per_position(self) -> int:
        return len(self.names) or 1

    def position_of(self, station: int) -> int:
        return (station - 1) // self.per_position + 1

    def side_of(self, station: int) -> str:
        return self.names[(station - 1) % self.per_position] if self.names else ""

    def station(self, position: int, side: str) -> int:
        return self.stations_at(position)[self.names.index(side) if self.names else 0]

    def stations_at(self, position: int) -> range:
        return range((position - 1) * self.per_position + 1, position * self.per_position + 1)

    def around(self, station: int) -> range:
        """All the stations of this station's position."""
        return self.stations_at(self.position_of(station))

    def label(self, station: int) -> str:
        return self.station_name(str(self.position_of(station)), self.side_of(station))

    def station_name(self, position: str, side: str) -> str:
        """
        >>> sides = Sides(("left", "right"))
        >>> sides.station_name("10", "left"), sides.station_name("Door", "left")
        ('10L', 'Door left')
        """
        if again := _AGAIN.fullmatch(position):
            return self.station_name(again[1], side) + again[2]
        letter = _LETTERS.get(side.casefold(), "")
        is_short = letter and position[-1:].isdigit() and self.find(letter) == side
        return position + letter if is_short else f"{position} {side}"

    def find(self, word: str) -> str | None:
        """The side with this name, or the only one that starts with this letter."""
        word = " ".join(word.casefold().split())
        for name in self.names:
            if word == name.casefold():
                return name
        if word in _HANDS:
            return self.find(_HANDS[word])
        letter = _LETTERS.get(word, word).casefold()
        if letter != word:  # "left", where the sides are called L and R
            return next((name for name in self.names if name.casefold() == letter), None)
        starting = [name for name in self.names if len(word) == 1 and name.casefold()[0] == word]
        known = [name for name in starting if name.casefold() in _LETTERS]
        return (known or starting)[0] if len(known or starting) == 1 else None

    def split(self, name: str) -> tuple[str, str]:
        """A station's name as its position's name and its side. A position's name has no side.

        >>> sides = Sides(("left", "right"))
        >>> sides.split("WP10L"), sides.split("Door - right"), sides.split("Seal")
        (('WP10', 'left'), ('Door', 'right'), ('Seal', ''))
        """
        if again := _AGAIN.fullmatch(name):
            position, side = self.split(again[1])
            return position + again[2], side
        for cut in range(1, len(name)):
            is_apart = name[cut - 1] in _BETWEEN or (
                name[cut - 1].isdigit() and name[cut].isalpha()
            )
            if is_apart and (found := self.find(name[cut:])) and name[:cut].rstrip(_BETWEEN):
                return name[:cut].rstrip(_BETWEEN), found
        return name, ""

    def all_names(self, stated: Sequence[str]) -> dict[str, bool]:
        """A name for every side of the `stated` stations' positions, and whether it was stated.

        A position's own name states all its sides.

        >>> Sides(("left", "right")).all_names(["10L", "20"])
        {'10L': True, '10R': False, '20L': True, '20R': True}
        """
        positions: dict[str, dict[str, str]] = {}
        spelt: dict[str, str] = {}
        for name in stated:
            position, side = self.split(name)
            spelt.setdefault(position.casefold(), position)
            positions.setdefault(position.casefold(), {}).setdefault(side, name)
        return {
            own.get(side) or self.station_name(spelt[key], side): side in own or "" in own
            for key, own in positions.items()
            for side in self.names
        }

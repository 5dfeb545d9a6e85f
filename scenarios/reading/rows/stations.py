"""The station column: whether it holds numbers or names, and the order of the names."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, time, timedelta

from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.vocabulary import NO_STATION
from scenarios.reading.sheet import MOST_STATIONS

_NUMBER = re.compile(r"(?:station[\s._-]*)?(\d{1,9})(?:\.0+)?", re.IGNORECASE)
_LETTERS_AND_NUMBER = re.compile(r"([^\W\d_]*)[\s._-]*(\d{1,9})")
_LONGEST_NAME = 100


def station_cell(cell: object) -> str:
    """A station's name or number as text. It is blank for words such as Unassigned."""
    text = " ".join(str(cell).split())
    if isinstance(cell, date | time | timedelta):
        raise ValueError(f"the station became a date ({cell}). Format the column as text")
    if "_".join(plain_words(text)) in NO_STATION and not re.search(r"\d", text):
        return ""
    if not plain_number(text) and not re.search(r"[^\W\d_]", text):
        raise ValueError(f"'{cell}' is neither a name nor a number from 1 to {MOST_STATIONS:,}")
    if ";" in text:  # it divides the names in a list
        raise ValueError(f"'{cell}' is not one station; a name has no semicolon")
    if len(text) > _LONGEST_NAME:
        raise ValueError(f"a station's name has at most {_LONGEST_NAME} characters")
    return text


def plain_number(text: str) -> int:
    """The number of `3` or `Station 3`, and 0 for a name."""
    found = _NUMBER.fullmatch(text)
    return int(found[1]) if found else 0


def are_names(cells: Iterable[str], has_pins: bool, is_export: bool) -> bool:
    """Numbers are names if they do not count the stations, as 10, 20, 30 or 101, 102, 201.

    An export says so in its settings, and `allowed_stations` may ask for any high number.

    >>> [are_names(text.split(), False, False) for text in ("1 2 5", "10 20 25", "1 2 2A")]
    [False, True, True]
    """
    numbers = {plain_number(cell) for cell in cells}
    if 0 in numbers:
        return True
    if len(numbers) < 2 or is_export:
        return False
    in_fives = sum(number % 5 == 0 for number in numbers)
    if in_fives == len(numbers) or (min(numbers) >= 10 and in_fives > 0.6 * len(numbers)):
        return True
    return min(numbers) > 100 and not has_pins


def letters_and_number(name: str) -> tuple[str, int] | None:
    """
    >>> [letters_and_number(name) for name in ("WP030 Press", "Bay 2", "20A", "Door")]
    [('wp', 30), ('bay', 2), ('', 20), None]
    """
    found = _LETTERS_AND_NUMBER.match(name)
    return (found[1].casefold(), int(found[2])) if found else None


def in_line_order(names: Sequence[str]) -> list[str]:
    """Names with the same letters go by their number, and all else goes by first appearance.

    >>> in_line_order(["SA20", "Door", "SA10", "FA10", "sa10"])
    ['SA10', 'SA20', 'Door', 'FA10']
    """
    spellings: dict[str, str] = {}
    for name in names:
        spellings.setdefault(name.casefold(), name)
    groups: dict[tuple[bool, str], list[tuple[int, str, str]]] = {}
    for name in spellings.values():
        found = letters_and_number(name)
        letters, number = found or (name, 0)
        suffix = re.search(r"\d([^\W\d_]?)(?![^\W_])", name)  # 20 and 20A come before 20B
        entry = number, suffix[1].casefold() if suffix else "", name
        groups.setdefault((bool(found), letters), []).append(entry)
    return [
        name for group in groups.values() for *_, name in sorted(group, key=lambda each: each[:2])
    ]

"""Readers for the cells that are no amounts: stations, feedings, labels and lists of names."""

import re
from collections.abc import Callable

from scenarios.line.boxes import FORKLIFT, TRAIN
from scenarios.line.columns import ENERGY_COLUMNS, PICK_COLUMNS
from scenarios.line.niosh import GRIPS
from scenarios.line.parts import DIRECT, KIT
from scenarios.line.settings import MOST_PARALLEL
from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.vocabulary import (
    ADDS_NO_VALUE,
    ADDS_VALUE,
    ALL,
    BY_FORKLIFT,
    BY_TRAIN,
    HANDWORK,
    NO,
    YES,
)
from scenarios.reading.rows.stations import station_cell
from scenarios.reading.sheet import MOST_STATIONS

_ANY = ("any", "both", "either")
_ESTIMABLE = (*ENERGY_COLUMNS, *PICK_COLUMNS, "delivered_by")
_FEEDINGS = {DIRECT: DIRECT, "container": DIRECT, KIT: KIT, "kitted": KIT}


def _station_number(cell: object) -> int:
    number = re.fullmatch(r"(?:[^\W\d]+[\s._-]*)?(\d{1,9})(?:\.0+)?", str(cell))
    if not number or not 1 <= int(number[1]) <= MOST_STATIONS:
        raise ValueError(f"'{cell}' is not a number from 1 to {MOST_STATIONS:,}")
    return int(number[1])


def station_numbers(cell: object) -> frozenset[int]:
    if not isinstance(cell, str | int):
        kind = "number" if isinstance(cell, float) else "date"
        raise ValueError(f"the list became a {kind} ({cell}). Format the column as text")
    numbers: set[int] = set()
    text = re.sub(r"\s*(?:[-–—]|\.\.+|\bto\b)\s*", "-", str(cell))
    for part in re.findall(r"[^\s,;|]+", text):
        first, dash, last = part.partition("-")
        low, high = _station_number(first), _station_number(last if dash else first)
        if low > high:
            raise ValueError(f"the range {part} runs backwards")
        numbers.update(range(low, high + 1))
    return frozenset(numbers)


def _allowed_stations(cell: object) -> str:
    """The list as text, since its meaning depends on the line's station names."""
    if not isinstance(cell, str | int):
        station_numbers(cell)  # says what a spreadsheet has made of it
    return str(cell)


def _yes_or_no(cell: object) -> bool:
    word = "_".join(plain_words(str(cell))) or str(cell)
    if word not in YES | NO:
        raise ValueError(f"'{cell}' is neither yes nor no")
    return word in YES


def _grip(cell: object) -> str:
    if (word := " ".join(plain_words(str(cell)))) not in GRIPS:
        raise ValueError(f"'{cell}' is not good, fair or poor")
    return word


def _feeding(cell: object) -> str:
    word = str(cell).lower()
    if word not in _FEEDINGS:
        raise ValueError(f"'{cell}' is neither direct nor kit")
    return _FEEDINGS[word]


def _head_count(cell: object) -> int:
    number = re.fullmatch(r"(\d{1,9})(?:[.,]0{1,2})?", str(cell))
    if not number or not 1 <= int(number[1]) <= MOST_PARALLEL:
        raise ValueError(f"'{cell}' is not a whole number from 1 to {MOST_PARALLEL}")
    return int(number[1])


def _value_added(cell: object) -> bool:
    word = "_".join(plain_words(str(cell)))
    if word not in ADDS_VALUE | ADDS_NO_VALUE:
        raise ValueError(f"'{cell}' is neither yes nor no, VA nor NVA")
    return word in ADDS_VALUE


def _delivered_by(cell: object) -> str:
    word = "_".join(plain_words(str(cell)))
    if word not in BY_TRAIN | BY_FORKLIFT:
        raise ValueError(f"'{cell}' is neither train nor forklift")
    return TRAIN if word in BY_TRAIN else FORKLIFT


def _estimated(cell: object) -> tuple[str, ...]:
    """Columns between spaces, though a model's name may hold spaces too."""
    names = re.split(rf"[\s,;]+(?=(?:{'|'.join(_ESTIMABLE)})\b)", str(cell))
    if not all(name.partition(":")[0] in _ESTIMABLE for name in names):
        raise ValueError(f"'{cell}' is no list of columns that can be estimated")
    return tuple(names)


READERS: dict[str, Callable[[object], object]] = {
    "station": station_cell,
    "operator": _station_number,
    "allowed_stations": _allowed_stations,
    "stays": _yes_or_no,
    "lifting_aid": _yes_or_no,
    "grip": _grip,
    "feeding": _feeding,
    "allowed_feeding": lambda c: "" if str(c).lower() in _ANY else _feeding(c),
    "together": lambda c: "" if str(c).lower() in ("no", "false") else str(c),
    "zone": lambda c: "" if str(c).lower() in _ANY else str(c),
    "machine": lambda c: "" if str(c).lower() in HANDWORK else str(c),
    "skill": lambda c: " ".join(str(c).split()),
    "person": lambda c: (str(c),),  # split once the crew is known
    "max_parallel": _head_count,
    "workers": _head_count,
    "value_added": _value_added,
    "models": lambda c: () if str(c).lower() in ALL else (str(c),),  # split once the mix is known
    "packaging": str,
    "delivered_by": _delivered_by,
    "estimated": _estimated,
}

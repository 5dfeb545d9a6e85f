"""Small pieces of English for messages."""

import re
from collections.abc import Iterable


def counted(number: int, noun: str) -> str:
    """
    >>> counted(1, "worker"), counted(1200, "task")
    ('1 worker', '1,200 tasks')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Iterable[object], most: int = 12) -> str:
    """
    >>> listed([2, 6, 11]), listed("abcde", most=2)
    ('2, 6 and 11', 'a, b and 3 more')
    """
    words = [str(item) for item in items]
    if len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def named(noun: str, items: Iterable[object]) -> str:
    """
    >>> named("task", [4]), named("task", [4, 5])
    ('task 4', 'tasks 4 and 5')
    """
    items = list(items)
    return f"{noun}{'' if len(items) == 1 else 's'} {listed(items)}"


def station_words(*stations: int | str, runs: bool = False) -> str:
    """Every message names stations through this. Numbers get their noun, and names stand alone.

    >>> station_words(3), station_words(3, 4), station_words("WP10", "Door")
    ('station 3', 'stations 3 and 4', 'WP10 and Door')
    >>> station_words(1, 2, 3, 7, runs=True)  # however many they are, none is left out
    'stations 1-3, 7'
    """
    if all(isinstance(station, int) for station in stations):
        in_runs = runs and len(stations) > 1
        return f"stations {ranges(map(int, stations))}" if in_runs else named("station", stations)
    return listed(each if isinstance(each, str) else f"station {each}" for each in stations)


def part_name(task: str, part: str) -> str:
    """
    >>> part_name("7", "M6-bolt"), part_name("7", "")
    ('part M6-bolt of task 7', 'the part of task 7')
    """
    return f"part {part} of task {task}" if part else f"the part of task {task}"


def ranges(numbers: Iterable[int]) -> str:
    """
    >>> ranges([1, 2, 3, 7])
    '1-3, 7'
    """
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return ", ".join(str(low) if low == high else f"{low}-{high}" for low, high in runs)


def printable(text: str) -> str:
    r"""The text with its control characters spelt out, so that it cannot steer a terminal.

    >>> print(printable("a\x1b[2Jb"))
    a\x1b[2Jb
    """
    controls = r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]"
    return re.sub(controls, lambda found: ascii(found[0])[1:-1], text)

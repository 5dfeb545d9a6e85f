"""Reads one line's entry of a plan file, and checks the types of its values."""

from typing import Any

from scenarios.errors import InputError
from scenarios.line.parts import OWN
from scenarios.line.settings import MOST_PARALLEL
from scenarios.plan.plans import LinePlan, Station


def expect(value: Any, kind: Any, place: str, key: str) -> Any:
    if not isinstance(value, kind) or isinstance(value, bool):
        word = {dict: "an object", list: "a list", int: "a whole number"}.get(kind, "text")
        raise InputError(f"{place}: {key} must be {word}.")
    return value


def _items(owner: Any, place: str, at: str, name: str, kind: Any, required: bool) -> list[Any]:
    found = expect(owner, dict, place, at).get(name, None if required else [])
    found = expect(found, list, place, f"{at}.{name}")
    return [expect(item, kind, place, f"{at}.{name}[{i}]") for i, item in enumerate(found)]


def _station(entry: dict[str, Any], place: str, at: str) -> Station:
    tasks = tuple(map(str, _items(entry, place, at, "tasks", str | int, True)))
    kitted = [(str(task), OWN) for task in _items(entry, place, at, "kitted", str | int, False)]
    for i, row in enumerate(_items(entry, place, at, "kitted_parts", dict, False)):
        task, part = (
            str(expect(row.get(name), str | int, place, f"{at}.kitted_parts[{i}].{name}"))
            for name in ("task", "part")
        )
        kitted.append((task, part))
    people = tuple(map(str, _items(entry, place, at, "people", str | int, False)))
    workers = expect(entry.get("workers", len(people) or 1), int, place, f"{at}.workers")
    if not 1 <= workers <= MOST_PARALLEL:
        raise InputError(f"{place}: {at}.workers must be from 1 to {MOST_PARALLEL}.")
    name = " ".join(str(expect(entry.get("name", ""), str | int, place, f"{at}.name")).split())
    today = expect(entry["today"], int, place, f"{at}.today") if "today" in entry else None
    return Station(tasks, tuple(dict.fromkeys(kitted)), workers, name, today, people)


def line_plan(entry: Any, place: str, key: str) -> LinePlan:
    stations = [
        _station(station, place, f"{key}.stations[{i}]")
        for i, station in enumerate(_items(entry, place, key, "stations", dict, True))
    ]
    known = [station.today for station in stations if station.today]
    if known != sorted(set(known)) or min(known, default=1) < 1:
        raise InputError(f"{place}: {key}.stations must keep the order of their `today` numbers.")
    supermarket = [
        tuple(_items(operator, place, f"{key}.supermarket[{i}]", "stations", int, True))
        for i, operator in enumerate(_items(entry, place, key, "supermarket", dict, False))
    ]
    name = expect(entry.get("name", ""), str, place, f"{key}.name")
    return LinePlan(name, tuple(stations), tuple(supermarket))

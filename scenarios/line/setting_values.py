"""Readers for the value of a setting. Each takes what was typed and the table's time unit."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import time, timedelta
from fractions import Fraction
from typing import Any

from scenarios.errors import suggestion
from scenarios.line.ergonomics import STANDARD_LIMIT
from scenarios.line.scores import MOST_SCORES, column_name
from scenarios.line.sides import ANY_SIDE, LEAST_SIDES, MOST_SIDES
from scenarios.numbers import (
    UNIT_OF_WORD,
    at_resolution,
    convert,
    show,
    stated_time,
    typed_number,
)

Reader = Callable[[Any, str], Any]
AUTO = "auto"
MOST_MODELS = 50


def is_unlimited(value: object) -> bool:
    return str(value).strip().lower() in ("unlimited", "inf")


def amount(value: object, _unit: str = "") -> Fraction:
    number = typed_number(value)
    if number < 0:
        raise ValueError(f"{value} is negative")
    return at_resolution(number)


def _as_text(value: object) -> object:
    """TOML and spreadsheets hand over 07:30:00 as a time, and Python may as a timedelta."""
    if isinstance(value, time):
        value = timedelta(
            0, value.hour * 3600 + value.minute * 60 + value.second, value.microsecond
        )
    return f"{value.total_seconds():f} s" if isinstance(value, timedelta) else value


def own_time(value: object) -> tuple[Fraction, str] | None:
    """The amount and unit of a value that names its own unit."""
    text = _as_text(value)
    return stated_time(text) if isinstance(text, str) else None


def duration(value: object, unit: str) -> Fraction:
    stated = own_time(value)
    if (stated and stated[0] < 0) or re.match(r"\s*[-−]\s*\d+:\d", str(value)):
        raise ValueError(f"{value} is negative")
    return amount(convert(*stated, unit) if stated else value)


def shift(value: object, unit: str) -> Fraction:
    """7:30 is hours and minutes here. A bare 7.5 is surely not meant in the table's unit."""
    text = str(value).strip()
    if clock := re.fullmatch(r"(\d+)\s*(?::|h\s*)([0-5]\d)(?:\s*(?:h|min))?", text):
        return duration(f"{clock[1]}:{clock[2]}:00", unit)
    read = duration(value, unit)
    if unit != "h" and not own_time(value) and 0 < read <= 24:
        raise ValueError(f"give its unit, as in {text}h")
    return read


def seconds(value: object, _unit: str) -> Fraction:
    return duration(value, "s")


def positive(read: Reader) -> Reader:
    def read_positive(value: object, unit: str) -> Fraction:
        number: Fraction = read(value, unit)
        if number <= 0:
            raise ValueError(f"it must be above 0, not {value}")
        return number

    return read_positive


def between(low: float, high: float) -> Reader:
    def read_between(value: object, _unit: str) -> Fraction:
        text = str(value).strip()
        number = amount(text[:-1]) / 100 if text.endswith("%") else amount(value)
        if not low <= float(number) <= high:
            raise ValueError(f"it must be from {show(low)} to {show(high)}, not {value}")
        return number

    return read_between


def share(value: object, _unit: str = "") -> Fraction:
    """A percentage with its sign, or a number from 0 to 1.

    >>> share("95%"), share("0,5 %"), share(0.95)
    (Fraction(19, 20), Fraction(1, 200), Fraction(19, 20))
    """
    text = str(value).strip()
    is_percent = text.endswith("%")
    number = typed_number(text[:-1]) / 100 if is_percent else typed_number(value)
    if not 0 <= number <= 1:
        hint = f"; write {text}% if that is meant" if not is_percent and 1 < number <= 100 else ""
        raise ValueError(f"it must be from 0 to 100%, not {value}{hint}")
    return at_resolution(number)


def rating(value: object, _unit: str = "") -> Fraction:
    """110%, 110 and 1.1 are the same rating."""
    text = str(value).strip()
    share = amount(text.removesuffix("%"))
    if text.endswith("%") or share > 3:
        share /= 100
    if not Fraction(1, 10) <= share <= 3:
        raise ValueError(f"it must be from 10% to 300%, not {value}")
    return share


def allowance(value: object, _unit: str = "") -> Fraction:
    """15%, 15 and 0.15 are the same allowance. 1.15 may be a factor or a percentage."""
    text = str(value).strip()
    share = amount(text.removesuffix("%"))
    if text.endswith("%") or share >= 2:
        share /= 100
    elif share >= 1:
        raise ValueError(f"{value} may mean {show(100 * (share - 1))}% or {value}%; write which")
    if share >= 1:
        raise ValueError(f"it must be below 100%, not {value}")
    return share


def whole(least: int, most: int = 10**9) -> Reader:
    def read_whole(value: object, _unit: str) -> int:
        number = typed_number(value)
        if number.denominator != 1 or not least <= number <= most:
            raise ValueError(f"it must be a whole number from {least} to {most:,}, not {value}")
        return int(number)

    return read_whole


def or_unlimited(read: Reader) -> Reader:
    return lambda value, unit: None if is_unlimited(value) else read(value, unit)


class NamedAreas(tuple[Fraction, ...]):
    """The areas of the stations in `names`, and perhaps a last one for all others."""

    names: tuple[str, ...] = ()


def _named_areas(value: object) -> NamedAreas:
    if isinstance(value, Mapping):
        pairs = [(str(name), area) for name, area in value.items()]
    else:
        items = re.split(";" if ";" in str(value) else ",", str(value))
        pairs = [item.rpartition("=")[::2] for item in items if item.strip()]
    if re.search(r"=\s*\d+,\d+\s*(,|$)", str(value)) and ";" not in str(value):
        raise ValueError(f"'{value}' may hold a decimal comma; put a space after each other comma")
    own = [(name.strip(), area) for name, area in pairs if name.strip() not in ("", "*")]
    usual = [area for name, area in pairs if name.strip() in ("", "*")]
    if len(usual) > 1 or not own:
        raise ValueError("write it as in 'WP10=4, WP20=6, 5', where 5 is for all other stations")
    found = NamedAreas(map(amount, [*(area for _, area in own), *usual]))
    found.names = tuple(name for name, _ in own)
    return found


def areas(value: object, _unit: str) -> tuple[Fraction, ...]:
    """One area or a list. Among semicolons or spaces, a comma is a decimal mark."""
    if is_unlimited(value):
        return ()
    if isinstance(value, Mapping) or (isinstance(value, str) and "=" in value):
        return _named_areas(value)
    if isinstance(value, str):
        if re.fullmatch(r"\d+,\d\d+", value.strip()):
            first, second = value.strip().split(",")
            raise ValueError(
                f"'{value}' may be one area or two; write {first}.{second} or '{first}, {second}'"
            )
        value = re.split(r",?[;\s]+" if re.search(r"[;\s]", value.strip()) else ",", value.strip())
    each = [amount(item) for item in value] if isinstance(value, Iterable) else [amount(value)]
    if not each:
        raise ValueError("the list is empty")
    while len(each) > 1 and each[-1] == each[-2]:
        each.pop()
    return tuple(each)


def whole_or_auto(most: int) -> Reader:
    def read_count(value: object, unit: str) -> int | str:
        if str(value).strip().lower() == AUTO:
            return AUTO
        try:
            return int(whole(1, most)(value, unit))
        except ValueError:
            raise ValueError(
                f"it must be auto or a whole number from 1 to {most:,}, not {value}"
            ) from None

    return read_count


def _named_numbers(value: object) -> list[Any]:
    """Pairs, from text such as A=3,B=1 or a mapping. There are none if it is anything else."""
    pairs: list[Any]
    if isinstance(value, str):
        entries = re.split(r";|,(?!\d+\s*%?\s*(?:,|$))" if ";" not in value else ";", value)
        pairs = [entry.rpartition("=")[::2] for entry in entries if entry.strip()]
    elif isinstance(value, Mapping):
        pairs = list(value.items())
    else:
        pairs = list(value) if isinstance(value, list | tuple) else []
    return pairs if all(isinstance(p, list | tuple) and len(p) == 2 and p[0] for p in pairs) else []


def score_limits(value: object, _unit: str) -> tuple[tuple[str, Fraction], ...]:
    """
    >>> [(name, float(limit)) for name, limit in score_limits("back=25, EAWS=12,5", "")]
    [('back', 25.0), ('EAWS', 12.5)]
    """
    if is_unlimited(value):
        return ()
    if not (pairs := _named_numbers(value)):
        raise ValueError(f"write '{value}' as scores with their limits, as in back=25,arms=30")
    if len(pairs) > MOST_SCORES:
        raise ValueError(f"it names {len(pairs):,} scores; the limit is {MOST_SCORES}")
    limits: dict[str, tuple[str, Fraction]] = {}
    for typed, limit in pairs:
        name = " ".join(str(typed).split())
        if not column_name(name) or set(name) & set("=;,"):
            raise ValueError(f"'{name}' is no name for a score; write back=25,arms=30")
        if column_name(name) in limits:
            raise ValueError(f"score {name} is named twice")
        try:
            limits[column_name(name)] = name, positive(amount)(limit, "")
        except ValueError as error:
            raise ValueError(f"score {name}: {error}") from None
    return tuple(limits.values())


def mix(value: object, _unit: str) -> tuple[tuple[str, Fraction], ...]:
    """Models and their counts, from text or a mapping. Among semicolons, a comma is a decimal mark.

    >>> [(model, float(count)) for model, count in mix("A=3, Type B=0,5", "")]
    [('A', 3.0), ('Type B', 0.5)]
    """
    if not (pairs := _named_numbers(value)):
        raise ValueError(f"write '{value}' as models with their shares, as in A=3,B=1")
    if len(pairs) > MOST_MODELS:
        raise ValueError(f"it names {len(pairs):,} models; the limit is {MOST_MODELS}")
    counts: dict[str, Fraction] = {}
    for name, count in pairs:
        model = str(name).strip()
        if not model or model.casefold() in map(str.casefold, counts):
            raise ValueError(f"model {model} is named twice" if model else "a model has no name")
        try:
            counts[model] = positive(amount)(str(count).strip().removesuffix("%"), "")
        except ValueError as error:
            raise ValueError(f"model {model}: {error}") from None
    return tuple(counts.items())


def energy_rate(value: object, unit: str) -> Fraction:
    """The standard limit is known by its four decimals, so those stand for the exact one."""
    rate: Fraction = between(0.5, 10)(value, unit)
    return STANDARD_LIMIT if show(rate) == show(STANDARD_LIMIT) else rate


def one_of(*choices: str) -> Reader:
    def read_choice(value: object, _unit: str) -> str:
        word = str(value).strip().lower().replace("_", "-")
        if word not in choices:
            hint = suggestion(word, choices)
            raise ValueError(f"'{value}' is not one of {', '.join(choices)}.{hint}")
        return word

    return read_choice


def word(value: object, _unit: str) -> str:
    return " ".join(str(value).split())


def time_unit(value: object, unit: str) -> str:
    word = str(value).strip().lower()
    return str(one_of("s", "min", "h", "tmu")(UNIT_OF_WORD.get(word, word), unit))


def switch(value: object, unit: str) -> bool:
    return bool(one_of("true", "false")(value, unit) == "true")


def people(value: object, unit: str) -> tuple[str, ...]:
    """
    >>> people("Ann, Ben", "s"), people("Lee, Ann; Ben", "s")
    (('Ann', 'Ben'), ('Lee, Ann', 'Ben'))
    """
    if not isinstance(value, list | tuple):
        value = str(value).split(";" if ";" in str(value) else ",")
    return tuple(filter(None, dict.fromkeys(" ".join(str(name).split()) for name in value)))


def station_names(value: object, unit: str) -> tuple[str, ...]:
    """A list, or one text with commas. Semicolons divide names that hold commas themselves.

    >>> station_names("Door, Trim", "s"), station_names("Door, left; Trim", "s")
    (('Door', 'Trim'), ('Door, left', 'Trim'))
    """
    if not isinstance(value, list | tuple):
        text = str(value).strip()
        value = text.removesuffix(";").split(";" if ";" in text else ",") if text else ()
    names = tuple(" ".join(str(name).split()) for name in value)
    if "" in names:
        raise ValueError("one of the names is blank")
    if any(";" in name for name in names):
        raise ValueError("a name has no semicolon")
    seen = set()
    for name in names:
        if name.casefold() in seen:
            raise ValueError(f"'{name}' is the name of two stations")
        seen.add(name.casefold())
    return names


def sides(value: object, _unit: str) -> tuple[str, ...]:
    """
    >>> sides("left, right", "s"), sides("none", "s")
    (('left', 'right'), ())
    """
    if not isinstance(value, list | tuple):
        text = str(value).strip()
        value = () if text.lower() in ("", "none") else re.split("[,;]", text)
    names = tuple(" ".join(str(name).split()) for name in value)
    if names and not LEAST_SIDES <= len(names) <= MOST_SIDES:
        raise ValueError(f"name {LEAST_SIDES} to {MOST_SIDES} sides, as in left,right")
    for index, name in enumerate(names):
        if not name:
            raise ValueError("one of the names is blank")
        if name.casefold() in ANY_SIDE:
            raise ValueError(f"'{name}' means any side, so no side can have that name")
        if name[0].isdigit() or set(name) & set(",;/|+"):
            raise ValueError(f"'{name}' is no name for a side; use words, as in left,right")
        if name.casefold() in map(str.casefold, names[:index]):
            raise ValueError(f"side {name} is named twice")
    return names

"""The values that a study tries, as they are typed."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.line.setting_values import AUTO
from scenarios.line.settings import SETTINGS, Layer, resolve
from scenarios.numbers import show, stated_time, typed_number

MOST_POINTS = 10_000
_FIRST_PERIODS = "1-10"  # with auto
_FIXED = ("time_unit", "threads", "min_output", "sides")
_NAMED_NUMBERS = {
    "mix": 'a model with its share. Bars part the mixes, as in "mix=A=3,B=1|A=1,B=3"',
    "max_score": 'a score with its limits, as in "max_score=back=20:30:5,arms=30"',
}


def widens(periods: Iterable[int] | str) -> bool:
    """Whether the study is to find its own range."""
    return isinstance(periods, str) and periods.strip().lower() == AUTO


def read_periods(periods: Iterable[int] | str) -> list[int]:
    """
    >>> read_periods("1-3, 8")
    [1, 2, 3, 8]
    """
    text = periods if isinstance(periods, str) else ",".join(map(str, periods))
    text = _FIRST_PERIODS if widens(text) else text
    found: set[int] = set()
    for part in text.split(","):
        ends = re.fullmatch(r"\s*(\d{1,9})\s*(?:-\s*(\d{1,9})\s*)?", part)
        first, last = (int(ends[1]), int(ends[2] or ends[1])) if ends else (0, 0)
        if not 1 <= first <= last <= MOST_POINTS:
            raise InputError(
                f"periods: '{part.strip()}' is neither a whole number of cycles from 1 to "
                f"{MOST_POINTS:,} nor a rising range of them, such as 1-10, nor auto."
            )
        found.update(range(first, last + 1))
    return sorted(found)


def read_grid(vary: Mapping[str, Any]) -> dict[str, list[Any]]:
    """
    >>> read_grid({"cycle_time": "0.7:0.9:0.1", "safety_kits": "0,2"})
    {'cycle_time': ['0.7', '0.8', '0.9'], 'safety_kits': ['0', '2']}
    """
    axes = {}
    for typed, values in vary.items():
        name = typed.strip().replace("-", "_")
        if name not in SETTINGS or name in _FIXED:
            hint = suggestion(name, set(SETTINGS) - set(_FIXED))
            raise InputError(f"vary: '{typed}' is no setting that can be varied.{hint}")
        if name in ("mix", "max_score") and isinstance(values, str | Mapping):
            values = _mixes(values, name) if isinstance(values, str) else [values]
        elif isinstance(values, str):
            values = [value for part in values.split(",") for value in _values(name, part.strip())]
        axes[name] = list(values) if isinstance(values, Iterable) else [values]
        if not axes[name]:
            raise InputError(f"vary: {name} has no values.")
    if not axes:
        raise InputError("vary: name a setting and its values, as in cycle_time=0.75:1.8:0.05.")
    if (points := prod(map(len, axes.values()))) > MOST_POINTS:
        raise InputError(f"vary: that makes {points:,} points; the limit is {MOST_POINTS:,}.")
    return axes


def _values(name: str, text: str) -> list[str]:
    """One value, or FIRST:LAST:STEP with both ends included."""
    if ":" not in text:
        return [text] if text else []
    try:
        parts = [stated_time(part) or (typed_number(part), "") for part in text.split(":")]
        (first, _), (last, _), (step, _) = parts
        (unit,) = {unit for _, unit in parts} - {""} or {""}
    except ValueError:
        raise InputError(f"vary: {name}: write '{text}' as FIRST:LAST:STEP, in one unit.") from None
    if step <= 0 or last < first or (last - first) / step >= MOST_POINTS:
        raise InputError(f"vary: {name}: '{text}' must rise, in up to {MOST_POINTS:,} points.")
    return [show(first + n * step, 9) + unit for n in range(int((last - first) / step) + 1)]


def _mixes(text: str, name: str = "mix") -> list[str]:
    """A bar, or a model that comes again, starts the next mix. A count may be a range.

    >>> _mixes("A=3,B=1,A=1,B=3 | B=1")
    ['A=3;B=1', 'A=1;B=3', 'B=1']
    >>> _mixes("A=2,B=0:2:1")
    ['A=2', 'A=2;B=1', 'A=2;B=2']
    """
    groups: list[dict[str, list[str]]] = []
    # Where commas part the models, a semicolon parts the mixes.
    for piece in re.split(r"[|;]" if re.search("=[^;|]*,[^;|]*=", text) else r"\|", text):
        groups.append({})
        for entry in filter(str.strip, re.split(r";|,(?!\d+\s*%?\s*(?:[,;]|$))", piece)):
            model, _, count = (part.strip() for part in entry.rpartition("="))
            if not (model and count):
                raise InputError(
                    f"vary: {name}: write '{entry.strip()}' as {_NAMED_NUMBERS[name]}."
                )
            if model in groups[-1]:
                groups.append({})
            groups[-1][model] = _values(name, count)
    if (points := sum(prod(map(len, group.values())) for group in groups)) > MOST_POINTS:
        raise InputError(f"vary: that makes {points:,} points; the limit is {MOST_POINTS:,}.")
    mixes = (
        ";".join(f"{m}={n}" for m, n in zip(group, counts) if not re.fullmatch(r"0[0.,%]*", n))
        for group in groups
        for counts in product(*group.values())
    )
    return list(filter(None, mixes))


def mix_of_all(mixes: Iterable[Any]) -> dict[str, Fraction]:
    """A mix that has every model of `mixes`, each with the first count that it is given."""
    counts: dict[str, Fraction] = {}
    for mix in mixes:
        for model, count in resolve([Layer({"mix": mix}, {"mix": "vary: "})], "min").mix:
            counts.setdefault(model, count)
    return counts

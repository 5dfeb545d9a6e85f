"""Numbers as results show them: never a negative zero, and never 100% for less than all."""

from dataclasses import MISSING, field, fields
from fractions import Fraction
from math import floor, log10
from typing import Any

from scenarios.numbers import convert, show

Number = Fraction | float

_FEW_PIECES = 20  # below it, tenths are shown

CAUSE_WORDS = {
    "overrun": "overruns",
    "waits": "waits for colleagues",
    "starvation": "missing kits",
    "breakdown": "breakdowns",
    "kit_errors": "kit errors",
    "unfinished": "unfinished work",
    "other": "other delays",
    "other_lines": "the other lines",
}
OBJECTIVE_WORDS = {
    "new_operators": ("kits with a new operator", ""),
    "total_hourly_cost": ("total cost", "per hour"),
    "hourly_cost": ("cost of floor and transport", "per hour"),
    "total_load": ("total ergonomic load", "time"),
    "highest_energy_index": ("highest energy index", "kcal/min"),
    "highest_score_share": ("highest score", "of its limit"),
    "longest_work": ("longest workload", "time"),
    "shortest_work": ("shortest workload", "time"),
}


def shown_as(label: str, unit: str = "", default: Any = MISSING) -> Any:
    """A dataclass's field with its label. The unit "time" stands for the scenario's."""
    return field(default=default, metadata={"shown_as": (label, unit)})


def labels_of(figures: type) -> dict[str, tuple[str, str]]:
    """The label and the unit of each field that has them."""
    return {each.name: each.metadata["shown_as"] for each in fields(figures) if each.metadata}


def fixed(value: Number, decimals: int) -> str:
    """
    >>> fixed(-0.0004, 3), fixed(Fraction(3, 4), 3)
    ('0.000', '0.750')
    """
    return f"{float(value):z.{decimals}f}"


def labelled(label: str, unit: str) -> str:
    return label if unit in ("", "%", "money") else f"{label}, {unit}"


def capitalized(name: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters of a name as they are."""
    return name[:1].upper() + name[1:]


def value_text(value: object) -> str:
    return show(value) if isinstance(value, float) else str(value)


def percent(share: Number) -> str:
    """
    >>> percent(0.97251), percent(0.99997), percent(1), percent(-1e-9)
    ('97.3%', '99.9%', '100.0%', '0.0%')
    """
    return "99.9%" if 0.999 < share < 1 - 1e-9 else f"{float(share):z.1%}"


def money(amount: Number) -> str:
    """In the currency of the cost settings, with three digits at least.

    >>> money(2.6139), money(0.04217), money(1234567.8)
    ('2.61', '0.0422', '1,234,568')
    """
    return f"{float(amount):z,.{money_decimals(amount)}f}"


def money_decimals(amount: Number) -> int:
    size = abs(float(amount))
    return 0 if size >= 1000 else min(6, max(2, 2 - floor(log10(size)))) if size else 2


def decimals_for(cycle_time: Fraction) -> int:
    """Enough to tell a thousandth of the cycle."""
    return max(0, 3 - floor(log10(cycle_time)))


def against(value: Fraction, limit: Fraction) -> str:
    """With four digits, or with more where that would hide the difference.

    >>> against(Fraction(545, 9), Fraction(60)), against(Fraction("0.75004"), Fraction("0.75"))
    ('60.56 of 60', '0.75004 of 0.75')
    """
    least = decimals_for(max(value, limit) or Fraction(1))
    decimals = next((d for d in range(least, 12) if show(value, d) != show(limit, d)), least)
    return f"{show(value, decimals)} of {show(limit, decimals)}"


def seconds(time: Fraction, unit: str) -> str:
    """To a tenth, as a stopwatch shows them.

    >>> seconds(Fraction("0.2542"), "min")
    '15.3'
    """
    return fixed(Fraction(floor(10 * convert(time, unit, "s") + Fraction(1, 2)), 10), 1)


def clock(time: Fraction, unit: str) -> str:
    """Minutes and seconds.

    >>> clock(Fraction("2.5"), "min"), clock(Fraction(3725), "s")
    ('2:30', '62:05')
    """
    minutes, seconds = divmod(round(convert(time, unit, "s")), 60)
    return f"{minutes}:{seconds:02}"


def pieces(mean: float, demand: int | None = None) -> str:
    """Whole pieces of a shift, unless rounding would reach the demand or there are only a few.

    >>> pieces(1355.9, 1368), pieces(367.68, 368), pieces(7.26)
    ('1,356', '367.6', '7.3')
    """
    if demand and mean < demand <= round(mean, 1 if mean < _FEW_PIECES else 0):
        return f"{floor(10 * mean) / 10:,.1f}"
    return f"{mean:z,.1f}".removesuffix(".0") if mean < _FEW_PIECES else f"{mean:,.0f}"


def pieces_between(more: float, fewer: float) -> str:
    """The gap between two means. A large one is that between the whole figures shown.

    >>> pieces_between(356.4, 343.6), pieces_between(368, 367.4), pieces_between(9, 6.5)
    ('12', '0.6', '2.5')
    """
    is_whole = fewer >= _FEW_PIECES and more - fewer >= 10
    return pieces(round(more) - round(fewer) if is_whole else more - fewer)


def share_of_shifts(share: float) -> str:
    """Rounded down, so that a share never seems to reach a target that it misses.

    >>> share_of_shifts(0.95), share_of_shifts(0.9499), share_of_shifts(1), share_of_shifts(0)
    ('95%', '94.9%', '100%', '0%')
    """
    return f"{show(floor(1000 * share + 1e-9) / 10, 1)}%"


def span(time: Fraction, unit: str) -> str:
    """A long time, in the unit in which people would say it.

    >>> span(Fraction(27000), "s"), span(Fraction(330), "s"), span(Fraction("0.5"), "min")
    ('7.5 h', '5.5 min', '30 s')
    """
    in_seconds = convert(time, unit, "s")
    spoken = "h" if in_seconds >= 3600 else "min" if in_seconds >= 120 else "s"
    return f"{show(convert(time, unit, spoken), 2)} {spoken}"


def cycle_text(cycle: Fraction, unit: str) -> str:
    """
    >>> cycle_text(Fraction("73.3696"), "s")
    '73.37 s'
    """
    return f"{show(cycle, decimals_for(cycle))} {unit}"

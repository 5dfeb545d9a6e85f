"""Exact numbers and time units. Every decision is made on fractions, never on floats."""

import re
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from math import floor, lcm

# Six decimals, and ninths of those, so that seconds written as minutes or hours stay exact.
STEPS_PER_UNIT = 9_000_000
LARGEST = 10**9
ZERO = Fraction(0)

MINUTES_PER = {
    "s": Fraction(1, 60),
    "min": Fraction(1),
    "h": Fraction(60),
    "tmu": Fraction(6, 10_000),
}
_UNIT_WORDS = {
    "s": "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos "
    "secondi secondo seconden sekund sekunder sekundy",
    "min": "min mins minute minutes minuten minuto minutos minuti minut minuty minuter mn",
    "h": "h hr hrs hour hours stunde stunden heure heures hora horas ore uur uren godz timmar",
    "tmu": "tmu tmus",
}
UNIT_OF_WORD = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")
_CLOCK = re.compile(r"(?:(\d{1,4}):)?(\d{1,4}):([0-5]\d(?:[.,]\d{1,12})?)")


def exact(value: object) -> Fraction:
    """The number as it was written.

    >>> exact(0.1) + exact("0.2") == exact("0.3")
    True
    """
    if isinstance(value, Fraction):
        number = value
    else:
        text = str(value).strip()
        if len(text) > 80 or not _DECIMAL.fullmatch(text):
            raise ValueError(f"'{text[:40]}' is not a number")
        try:
            number = Fraction(Decimal(text))
        except InvalidOperation:
            raise ValueError(f"'{text}' is not a number") from None
    if abs(number) > LARGEST:
        raise ValueError(f"{value} is beyond the limit of {LARGEST:,}")
    return number


def at_resolution(number: Fraction) -> Fraction:
    """The nearest number that Kitline can hold.

    >>> at_resolution(exact("1.6666666666666667"))
    Fraction(5, 3)
    """
    if STEPS_PER_UNIT % number.denominator == 0:
        return number
    return Fraction(round(number * STEPS_PER_UNIT), STEPS_PER_UNIT)


def rounded_down(number: Fraction) -> Fraction:
    """The largest number that Kitline can hold and that is not above this one."""
    return Fraction(floor(number * STEPS_PER_UNIT), STEPS_PER_UNIT)


def common_scale(numbers: Iterable[Fraction]) -> int:
    """The least factor that makes all the numbers whole."""
    return lcm(*{number.denominator for number in numbers})


def convert(time: Fraction, source: str, target: str) -> Fraction:
    """A time in another unit."""
    return time if source == target else time * MINUTES_PER[source] / MINUTES_PER[target]


def stated_time(text: str) -> tuple[Fraction, str] | None:
    """The amount and unit of a time that names its own unit, else None.

    >>> stated_time("1:30"), stated_time("7.5 h"), stated_time("12")
    ((Fraction(90, 1), 's'), (Fraction(15, 2), 'h'), None)
    """
    text = text.strip().lower()
    if clock := _CLOCK.fullmatch(text):
        hours, minutes, seconds = clock.groups("0")
        return int(hours) * 3600 + int(minutes) * 60 + exact(seconds.replace(",", ".")), "s"
    worded = re.fullmatch(r"([+-]?[\d.,]+)\s*([a-z]+)\.?", text)
    if worded and worded[2] in UNIT_OF_WORD:
        return typed_number(worded[1]), UNIT_OF_WORD[worded[2]]
    return None


def typed_number(value: object) -> Fraction:
    """A lone number, with a decimal point or with a comma that can only be a decimal comma."""
    if isinstance(value, str):
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", value.strip()):
            raise ValueError(f"the comma in '{value}' may mark decimals or thousands; use a point")
        if value.count(",") == 1 and "." not in value:
            value = value.replace(",", ".")
    return exact(value)


def show(number: Fraction | float, decimals: int = 4) -> str:
    """A number for a message, without trailing zeros.

    >>> show(Fraction(3, 4)), show(Fraction(2, 3)), show(60)
    ('0.75', '0.6667', '60')
    """
    if 0 < abs(float(number)) < 0.01:
        decimals += 2
    text = f"{float(number):.{decimals}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text


def show_apart(first: Fraction, second: Fraction) -> tuple[str, str]:
    """Two numbers with enough decimals to tell them apart."""
    decimals = next((d for d in range(4, 12) if show(first, d) != show(second, d)), 4)
    return show(first, decimals), show(second, decimals)


def show_at_least(number: Fraction) -> str:
    """A least value to type back in: rounded up, so that it still suffices.

    >>> show_at_least(Fraction(1, 3))
    '0.3334'
    """
    return show(Fraction(-floor(-number * 10_000), 10_000))

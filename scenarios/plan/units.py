"""The whole units that a mix stands for, which a build sequence puts in order."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import floor, gcd

from scenarios.line.lines import Line
from scenarios.numbers import common_scale
from scenarios.words import counted

MOST_UNITS = 2000
_MOST_ROUNDED = 1000
_CLOSE = Fraction(1, 2000)  # a share is rounded by no more, where so few units allow that


def units_of(line: Line) -> dict[str, int]:
    """The mix as counted. Fractions, and counts past the limit, give the fewest units with
    the same shares, or with nearly the same."""
    scale = common_scale(count for _, count in line.settings.mix)
    counts = {model: int(count * scale) for model, count in line.settings.mix}
    if scale > 1 or sum(counts.values()) > MOST_UNITS:
        common = gcd(*counts.values())
        counts = {model: count // common for model, count in counts.items()}
    if sum(counts.values()) <= MOST_UNITS:
        return counts
    for units in range(len(counts), _MOST_ROUNDED + 1):
        counts = _apportioned(line.shares, units)
        whole = sum(counts.values())
        if all(abs(Fraction(counts[m], whole) - s) <= _CLOSE for m, s in line.shares.items()):
            break
    return counts


def _apportioned(shares: Mapping[str, Fraction], units: int) -> dict[str, int]:
    """By largest remainder, and with one unit even of the rarest model."""
    counts = {model: max(1, floor(share * units)) for model, share in shares.items()}
    by_remainder = sorted(shares, key=lambda model: counts[model] - shares[model] * units)
    for model in by_remainder[: max(0, units - sum(counts.values()))]:
        counts[model] += 1
    return counts


def shares_note(line: Line, models: Sequence[str], given: bool) -> str:
    """A sentence where the units of a sequence do not have the shares of the mix."""
    counts = Counter(models)
    if all(counts[model] == share * len(models) for model, share in line.shares.items()):
        return ""
    units = ",".join(f"{model}={counts[model]}" for model in line.shares)
    if given:
        return f"The given sequence builds {units}, which are not the shares of the mix."
    return f"The shares of the mix are rounded to {counted(len(models), 'unit')}: {units}."

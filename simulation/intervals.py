"""95% confidence intervals for a mean, by Student's t, and for a share."""

from collections.abc import Sequence
from functools import cache
from math import atan, cos, pi, sin, sqrt
from statistics import mean, stdev

_Z = 1.959964  # 95% of a normal distribution lies within it


def interval(values: Sequence[float]) -> tuple[float, float] | None:
    """None for a single value, which says nothing about the spread.

    >>> [round(end, 3) for end in interval([1.0, 2.0, 3.0])]
    [-0.484, 4.484]
    """
    if len(values) < 2:
        return None
    half = t_quantile(len(values) - 1) * stdev(values) / sqrt(len(values))
    return mean(values) - half, mean(values) + half


def share_interval(hits: int, trials: int) -> tuple[float, float]:
    """Wilson's interval for a share, which has a width even if every trial hit.

    >>> [round(end, 3) for end in share_interval(190, 200)]
    [0.91, 0.973]
    """
    half = _Z * sqrt(hits * (trials - hits) / trials + _Z**2 / 4)
    low, high = ((hits + _Z**2 / 2 + side) / (trials + _Z**2) for side in (-half, half))
    return low if hits else 0.0, high if hits < trials else 1.0


@cache
def t_quantile(freedom: int) -> float:
    """The t that 95% of the distribution lies within, by bisection."""
    low, high = 1.9, 13.0
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if _within(middle, freedom) < 0.95 else (low, middle)
    return high


def _within(t: float, freedom: int) -> float:
    """P(|T| < t), which is a finite series in the angle of t."""
    angle, odd = atan(t / sqrt(freedom)), freedom % 2
    term, total = cos(angle) ** odd, 0.0
    for power in range(odd, freedom - 1, 2):
        total += term
        term *= cos(angle) ** 2 * (power + 1) / (power + 2)
    return 2 / pi * (angle + sin(angle) * total) if odd else sin(angle) * total

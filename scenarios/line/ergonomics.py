"""The rest that work earns, after Rohmert (1973) and Price (1990).

Each kcal/min above the energy limit earns 0.41 minutes of rest per minute of work. Work plus
rest is the ergonomic load: `0.41·E − 0.76·T` at the standard limit. Another limit moves the
threshold and keeps the slope, so 0.76 becomes `0.41·limit − 1`.
"""

from fractions import Fraction

from scenarios.numbers import MINUTES_PER

REST_PER_KCAL = Fraction(41, 100)  # minutes
STANDARD_LIMIT = Fraction(176, 41)  # 4.2927 kcal/min


def ergonomic_load(time: Fraction, energy: Fraction, unit: str, limit: Fraction) -> Fraction:
    """Work plus earned rest, in `unit`. Light work has a load below its time, or below zero.

    >>> float(ergonomic_load(Fraction("0.73"), Fraction("1.35"), "min", STANDARD_LIMIT))
    -0.0013
    """
    return REST_PER_KCAL * energy / MINUTES_PER[unit] - (REST_PER_KCAL * limit - 1) * time

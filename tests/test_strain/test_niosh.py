"""The lifting equation against its manual, and against sums by hand."""

from fractions import Fraction as F
from math import inf

import pytest

from scenarios.line.niosh import US, Posture, Rating, composite_index

INCH, POUND = F("0.0254"), 0.45359237


@pytest.mark.parametrize(
    ("reach", "height", "travel", "grip", "published"),
    [
        (23, 15, 48, "fair", 16.3),
        (23, 63, 48, "fair", 14.5),
        (10, 15, 48, "poor", 35.1),
        (12, 63, 48, "poor", 24.6),
        (15, 27, 17, "poor", 28.0),
        (20, 10, 17, "poor", 18.1),
    ],
)
def test_the_six_limits_of_the_manual(reach, height, travel, grip, published):
    posture = Posture(reach * INCH, height * INCH, travel * INCH, grip=grip, constants=US)
    limit = Rating(F(1), posture, F("0.1"), F(1)).limit
    assert float(limit) / POUND == pytest.approx(published, rel=0.02)


def rating(load, per_minute, reach="0.25", height="0.75", hours=8, **more):
    posture = Posture(F(reach), F(height), F(more.pop("travel", 0)), **{"grip": "good"} | more)
    return Rating(F(load), posture, F(per_minute), F(hours))


@pytest.mark.parametrize(
    ("per_minute", "hours", "height", "multiplier"),
    [
        ("0.01", 8, "0.75", "0.85"),
        ("1.5", 8, "0.75", "0.70"),
        (4, 2, "0.75", "0.72"),
        (4, "2.1", "0.75", "0.45"),
        (9, 8, "0.75", "0.15"),
        (9, 8, "0.74", 0),
        (15, 1, "0.75", "0.28"),
        ("15.1", 1, "0.75", 0),
    ],
)
def test_the_frequency_table(per_minute, hours, height, multiplier):
    assert rating(1, per_minute, height=height, hours=hours).frequency_multiplier == F(multiplier)


@pytest.mark.parametrize(
    ("beyond", "factor"),
    [
        ({"reach": "0.64"}, "reach"),
        ({"height": "1.76"}, "height"),
        ({"travel": "1.76"}, "travel"),
        ({"twist": F(136)}, "twist"),
    ],
)
def test_beyond_the_method_no_load_is_allowed(beyond, factor):
    lift = rating(5, 1, **beyond)
    assert (lift.limit, lift.index, lift.worst_factor) == (0, inf, (factor, 0))


def test_a_twist_of_90_degrees():
    assert rating(1, 1, twist=F(90)).limit == 23 * F("0.712") * F("0.75")


def test_the_composite_index_by_hand():
    # Without the frequency, the indexes are 11.5/23 = 0.5, 9.2/11.5 = 0.8 and 4.6/23 = 0.2. With it
    # they are 0.5/0.65, 0.8/0.75 and 0.2/0.75, so the second is first. The sums are 1, 3 and 4.
    lifts = [rating("11.5", 2), rating("9.2", 1, reach="0.5"), rating("4.6", 1)]
    by_hand = 0.8 / 0.75 + 0.5 * (1 / 0.55 - 1 / 0.75) + 0.2 * (1 / 0.45 - 1 / 0.55)
    assert (
        float(composite_index(lifts)) == pytest.approx(by_hand) == pytest.approx(1.3899, abs=1e-4)
    )
    assert composite_index([rating(3, 6), rating(3, 6)]) == inf


def test_the_highest_frequency_for_an_index():
    # 16.1 kg is 0.70 of 23, which lies half way between 1 and 2 lifts a minute.
    assert rating("16.1", 0).most_per_minute(F(1)) == F(3, 2)
    assert rating(20, 0).most_per_minute(F(1)) is None

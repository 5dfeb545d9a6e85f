"""Several workers at one workpiece, drawn together with every other rule."""

from random import Random

import pytest

from tests import brute_force_sides
from tests.against_brute_force import RANKINGS, assert_agreement, planned
from tests.random_lines import RULES, as_line, sided_line

OTHERS = (*RULES, "train", "machines", "mix", "parts", "boxes", "scores", "lifts")
PLACES = ("names", "stays", "keep")


def seeds(quick, in_all):
    slow = (pytest.param(seed, marks=pytest.mark.slow) for seed in range(quick, in_all, quick))
    return [0, *slow]


def drawn(seed, sides, always=(), sometimes=()):
    random = Random(seed)
    rules = [*always, *(rule for rule in sometimes if random.random() < 0.25)]
    return sided_line(seed, sides, rules)


@pytest.mark.parametrize("first", seeds(12, 72))
@pytest.mark.parametrize("sides", [2, 3])
@pytest.mark.parametrize("rules", [(), ("mix",)], ids=["kitting", "mix"])
def test_kitting_and_a_mix(first, sides, rules):
    for seed in range(first, first + 12):
        rows, settings = drawn(seed, sides, rules)
        assert_agreement(rows, settings, as_line(rows, settings), seed)


@pytest.mark.parametrize("first", seeds(15, 150))
@pytest.mark.parametrize("sides", [2, 3])
def test_every_rule_and_every_objective(first, sides):
    for seed in range(first, first + 15):
        rows, settings = drawn(seed, sides, ["costs"], OTHERS)
        objectives = [x for x in RANKINGS if x != "peak-score" or "max_score" in settings]
        settings |= {"objective": Random(seed).choice(objectives), "worker_cost": 20}
        assert_agreement(rows, settings, as_line(rows, settings), seed)


@pytest.mark.parametrize("first", seeds(15, 150))
@pytest.mark.parametrize("sides", [2, 3])
def test_rebalancing(first, sides):
    for seed in range(first, first + 15):
        places = [rule for rule in PLACES if Random(f"{seed}{rule}").random() < 0.4]
        rows, settings = drawn(seed, sides, ["today", *places], OTHERS)
        assert_agreement(rows, settings, as_line(rows, settings), seed)


def test_the_drawn_lines_are_ones_where_waits_bind():
    def fewest(rows, settings, **switches):
        plans = brute_force_sides.all_plans(rows, settings, **switches)
        return min(((plan.workers, plan.positions) for plan in plans), default=None)

    lines = [drawn(seed, 2) for seed in range(72)]
    assert sum(fewest(*line) != fewest(*line, waits=False) for line in lines) >= 7


def test_a_task_between_two_that_belong_together_may_be_done_by_a_colleague():
    # One station cannot do all three, since the middle one is on the other side.
    rows = [
        {"after": [], "time": 30, "side": ["left"], "together": "a"},
        {"after": [0], "time": 30, "side": ["right"]},
        {"after": [1], "time": 30, "together": "a"},
    ]
    plan = planned(as_line(rows, {"cycle_time": 90, "sides": ["left", "right"]}))
    assert [station.tasks for station in plan.stations] == [("t0", "t2"), ("t1",)]
    assert planned(as_line(rows, {"cycle_time": 89, "sides": ["left", "right"]})) is None

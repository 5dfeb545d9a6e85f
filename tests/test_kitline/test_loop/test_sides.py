"""The loop on lines whose colleagues wait for each other."""

from fractions import Fraction
from itertools import islice
from math import inf
from random import Random

import pandas as pd
import pytest

import kitline
from cp_model.problem.budget import Budget
from kitline._loop.changes import changed, changes_to
from kitline._loop.delay import Delay
from kitline._loop.growing import with_one_more
from kitline._loop.positions import SidedSums
from kitline._loop.shuffling import shuffled
from scenarios.errors import InfeasibleError
from scenarios.plan.checker import check
from scenarios.plan.waits import timings
from scenarios.plan.workloads import workloads
from tests.random_lines import RULES, as_input, sided_line
from tests.sided_plans import drawn, line_of, plan_of, task

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
QUICK = {"repeatable": True, "time_limit": 2, "replications": 10}


def just_fitting(seed):
    line, plan = drawn(Random(seed), kits=seed % 2, cv=0.2)
    ends = [own.end for own in timings(line, plan, workloads(line, plan)).values()]
    line = line.with_settings(cycle_time=max(Fraction(6), *ends))
    assert not check(line, plan)
    return line, plan


@pytest.mark.parametrize("seed", range(20))
def test_each_change_keeps_the_rules_and_adds_the_delay_that_it_says(seed):
    line, plan = just_fitting(seed)
    sums = SidedSums(delay := Delay(line), plan)
    for change in (own for own in islice(changes_to(sums, None, inf), 40) if not own.refed):
        other = changed(sums, change)
        assert not check(line, other) and other.staffed_stations == plan.staffed_stations
        added = SidedSums(delay, other).total(sums.level) - sums.total(sums.level)
        assert added == pytest.approx(change.delay, abs=1e-5)
    for other in shuffled(delay, plan, Random(0), Budget.start(0.02, repeatable=True)):
        assert not check(line, other) and other.staffed_stations == plan.staffed_stations


@pytest.mark.parametrize("seed", range(20))
def test_a_further_worker_gets_a_free_side_or_a_new_position(seed):
    line, plan = just_fitting(seed)
    larger = list(with_one_more(SidedSums(Delay(line), plan)))
    assert {own.line_workers for own in larger} <= {plan.line_workers + 1}
    assert not [fault for own in larger for fault in check(line, own)]
    assert bool(larger) == any(len(station.tasks) > 1 for station in plan.stations)


def test_the_formula_tells_two_orders_of_the_same_work_apart():
    line = line_of(task("a", 4), task("b", 2, "c"), task("c", 4), task("d", 1), cv=0.2)
    waiting, busy = (SidedSums(Delay(line), plan_of(line, own, "cd")) for own in ("ba", "ab"))
    assert list(waiting.times) == pytest.approx([1, 0.5]) and busy.times[0] == pytest.approx(0.6)
    assert waiting.total(1.0) > 0.04 and busy.total(1.0) < 0.001


def output_of(simulation):
    return simulation.to_dict()["lines"][0]["output_share"]


def todays_table(**columns):
    """WP1L waits 4 s for c and ends just in time. With a before b, it would not wait at all."""
    table = {"task": list("bacd"), "time": [2, 4, 4, 1], "predecessors": ["c", "", "", ""]}
    places = {"side": list("LLRR"), "station": ["WP1L", "WP1L", "WP1R", "WP1R"]}
    return pd.DataFrame(table | places | columns)


SETTINGS = {"sides": "left,right", "time_unit": "s", "cycle_time": 10, "cv": 0.2} | QUICK


@pytest.mark.parametrize(
    "goal", [{"objective": "output"}, {"min_output": 0.99}, {"service_level": 0.9, "demand": 355}]
)
def test_a_rebalancing_gains_output_by_the_order_alone(goal):
    result = kitline.run(todays_table(), rebalance=True, shift="1h", **SETTINGS | goal)
    (line,) = result.to_dict()["lines"]
    assert [own["tasks"][0] for own in line["stations"]] == ["a", "c"]
    assert output_of(result.simulation) > 0.995
    assert output_of(kitline.simulate(todays_table(), shift="1h", **SETTINGS)) < 0.96


def test_a_mutual_wait_of_today_is_mended_and_not_played():
    table = todays_table(predecessors=["d", "", "a", ""])
    result = kitline.run(table, rebalance=True, min_output=0.9, shift="1h", **SETTINGS)
    assert output_of(result.simulation) > 0.9
    with pytest.raises(kitline.InputError, match="WP1L and WP1R wait for each other"):
        kitline.simulate(table, **SETTINGS)


def random_request(seed):
    random = Random(seed)
    rules = random.sample([*RULES, "train", "machines", "mix", "parts", "boxes", "scores"], 2)
    rules += ["today", "names", "stays", "keep"][: random.choice([0, 0, 1, 2, 3, 4])]
    table, settings = as_input(*sided_line(seed, random.choice([2, 3]), rules))
    settings |= QUICK | {"cv": 0.15, "shift": f"{float(50 * settings['cycle_time'])}min"}
    goals = [
        {"objective": "output"},
        {"min_output": 0.99},
        {"service_level": 0.9, "demand": 50, "cycle_time": None},
        {"service_level": 0.9, "demand": 49, "on_overrun": "offline"},
    ]
    return table, settings, goals[seed % 4]


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(4, 100))]
)
def test_each_result_obeys_every_rule_and_has_no_buffer(seed):
    table, settings, goal = random_request(seed)
    try:
        result = kitline.run(table, **settings | goal)
    except InfeasibleError:
        with pytest.raises(InfeasibleError):
            kitline.plan(table, **settings)
        return
    assert kitline.check(table, plan=result, **settings).valid
    for row in result.to_dict().get("options", ()):
        own = {"cycle_time": Fraction(str(row["cycle_time"])), "safety_kits": row["safety_kits"]}
        assert kitline.check(table, plan=result.option(row["workers"]), **settings | own).valid
        assert row["buffer"] is None

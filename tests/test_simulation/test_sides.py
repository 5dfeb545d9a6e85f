"""Colleagues at one workpiece."""

import json
from fractions import Fraction
from math import erf, log1p, sqrt
from random import Random

import pytest

from scenarios.errors import InputError
from scenarios.plan.checker import check
from scenarios.plan.waits import timings
from simulation.ceiling import output_ceiling
from simulation.events import event_log
from simulation.losses import LOSSES
from simulation.outcome import Outcome, measure
from simulation.plant import Plant
from simulation.quick.estimator import Estimator
from simulation.replay import replay
from simulation.replication import replicate
from simulation.waterfall import lost_pieces
from tests.sided_plans import drawn, line_of, plan_of, task
from tests.test_simulation.test_quick import KINDS

PACED = [kind for kind in KINDS if "buffer" not in kind]


def simulated(line, plan, order=(), replications=1):
    plant = Plant.of(line, plan, order)
    return Outcome(plant, tuple(measure(plant, (0, r + 1)) for r in range(replications)))


def played(tasks, *stations, kitted="", **settings):
    line = line_of(*tasks, **settings)
    return simulated(line, plan_of(line, *stations, kitted=kitted))


@pytest.mark.parametrize("seed", range(40))
def test_with_fixed_times_every_task_starts_when_the_checker_says(seed):
    # Where the line halts at once, each workpiece starts afresh, even in a plan that overruns.
    settings = {"mix": "A=1,B=1", "drift": 0} if seed % 2 else {}
    line, plan = drawn(Random(seed), kits=seed % 3 == 0, **settings)
    outcome = simulated(line, plan, "AAB" if settings else ())
    visits = replay(outcome, 6)["visits"]
    assert {own["task"] for visit in visits for own in visit["tasks"]} == set(line.task)
    for visit in (visit for visit in visits if visit["arrive"] >= 0):
        planned = timings(line, plan, outcome.plant.workers, visit["model"] or None)
        for own in visit["tasks"]:
            timing = planned[own["task"]]
            assert (own["start"] - visit["arrive"], own["wait"]) == (timing.start, timing.wait)
            assert own["end"] - visit["arrive"] == timing.end
            assert not own["wait"] or planned[own["waits_for"]].end == timing.start


def test_a_wait_is_idle_time_of_its_own_and_the_rest_of_the_halt_is_the_waits():
    # b waits from 2 to 11 s, and ends at 14 s. c alone would have halted the line for 1 s.
    outcome = played([task("a", 2), task("b", 3, "c"), task("c", 11)], "ab", "c")
    means, left = outcome.means, outcome.workers.iloc[0]
    assert (left.work, left.idle, left.colleague_wait, means["colleague_wait"]) == (5, 9, 9, 9)
    assert (means["lost_to_overrun"], means["delay_from_waits"]) == (4, 3)
    lost = lost_pieces(outcome).set_index("cause").pieces
    assert lost["waits"] == pytest.approx(3 * lost["overrun"])
    wait = outcome.events(cycles=1).query("event == 'wait'").iloc[0]
    assert (wait.worker, wait.start, wait.end, wait.task, wait.waits_for) == ("1L", 2, 11, "b", "c")


def test_the_verdict_names_the_waits():
    outcome = played([task("b", 6, "c"), task("c", 6)], "b", "c")
    assert "1L, which waits 6 s per cycle for colleagues, and overruns in 100.0%" in outcome.verdict


def test_offline_the_wait_uses_up_the_time():
    outcome = played([task("b", 6, "c"), task("c", 7)], "b", "c", on_overrun="offline")
    assert list(outcome.workers.rework) == [3, 0] and list(outcome.workers.work) == [3, 7]
    assert (outcome.means["mean_cycle_time"], outcome.means["output_share"]) == (10, 0)


def test_a_position_is_one_place_and_its_stations_hold_the_same_workpiece():
    outcome = played([task(name, 5) for name in "abc"], "a", "b", "", "", "", "c")
    held = [v["workpiece"] for v in replay(outcome, 3)["visits"] if v["arrive"] == 0]
    assert (held, outcome.plant.length) == ([3, 3, 1], 3)


def test_a_late_position_holds_back_every_side_of_the_next():
    tasks = [task("a", 5), task("b", 5, by_model=(("time", "B", Fraction(13)),)), task("c", 4)]
    line = line_of(*tasks, mix="A=1,B=1", drift=4)
    visits = replay(simulated(line, plan_of(line, "a", "b", "c"), "AB"), 6)["visits"]
    late = {(v["model"], v["start"] - v["arrive"]) for v in visits[-4:] if v["station"] == 3}
    assert late == {("A", 0), ("B", 3)}


@pytest.mark.parametrize("on_overrun", ["stop", "offline"])
def test_a_colleagues_missing_kit_halts_the_line_and_cuts_nothing_off(on_overrun):
    slow_kit = task("c", 6, kit_pick_time=Fraction(0), supermarket_time=Fraction(20))
    outcome = played([task("b", 4, "c"), slow_kit], "b", "c", kitted="c", on_overrun=on_overrun)
    means = outcome.means
    assert means["output_share"] < 0.6 and not means["unfinished"] and not means["lost_to_overrun"]
    assert list(outcome.workers.lost_to_starvation[:2]) == [0, means["lost_to_starvation"]]


def test_a_colleagues_breakdown_is_charged_to_the_colleague():
    frail = task("c", 6, mtbf=Fraction(60), mttr=Fraction(5))
    outcome = played([task("b", 4, "c"), frail], "b", "c", cycles=6000, breakdowns=True)
    left, right = outcome.workers.lost_to_breakdown
    assert (left, outcome.means["lost_to_overrun"]) == (0, 0)
    assert right == pytest.approx(6 / 60 * 5, rel=0.15)


def test_two_sides_and_a_chain_across_them_have_their_closed_form():
    # The cycle is too short to matter, so it lasts E[max(a, b)] + E[c]. For two equal lognormals,
    # the mean of the greater is 2·mean·Φ(σ/√2).
    tasks = [task("a", 20), task("b", 20), task("c", 10, "b")]
    means = played(tasks, "ac", "b", cv=0.5, cycles=10_000, cycle_time=1).means
    greater = 20 * (1 + erf(sqrt(log1p(0.25)) / 2))
    assert means["mean_cycle_time"] == pytest.approx(greater + 10, rel=0.01)
    assert means["colleague_wait"] == pytest.approx(greater - 20, rel=0.05)


def test_a_mutual_wait_is_refused_in_the_checkers_words():
    line = line_of(task("a", 1, "d"), task("b", 1), task("c", 1, "b"), task("d", 1))
    plan = plan_of(line, "ab", "cd")
    for play in (Plant.of, Estimator()):
        with pytest.raises(InputError) as refusal:
            play(line, plan)
        assert check(line, plan)[0].message in str(refusal.value)


@pytest.mark.parametrize("seed", range(12))
def test_a_sound_plan_with_kits_and_boxes_never_starves(seed):
    train = {"delivery_period": 1 + seed % 4, "travel_time": 9 * seed, "stop_time": seed % 3}
    settings = {"cycle_time": 48, "boxes_by_train": True, "trains": "auto", "cycles": 40}
    line, plan = drawn(Random(seed), kits=True, **train | settings)
    outcome = simulated(line, plan)
    assert not check(line, plan) and outcome.feasible and outcome.means["output_share"] == 1


def with_everything(seed, **settings):
    random = Random(seed)
    train = {"delivery_period": random.randint(1, 3), "travel_time": random.choice([0, 9, 25])}
    settings |= PACED[seed % len(PACED)] | train | {"mix": "A=1,B=1", "trains": "auto"}
    settings["boxes_by_train"] = random.random() < 0.3
    return *drawn(random, kits=random.random() < 0.6, **settings), random.sample("AABB", 4)


@pytest.mark.parametrize("seed", range(36))
def test_time_and_losses_add_up_on_any_plan(seed):
    failing = {"mtbf": 100, "mttr": 4, "kit_error_rate": 0.1, "kit_error_time": 3, "train_cv": 0.4}
    own = with_everything(seed, cv=0.4, cycles=1 + seed, **failing)
    outcome = simulated(*own)
    means, run = outcome.means, replicate(outcome.plant, (0, 1))
    assert sum(means[name] for name in LOSSES) == pytest.approx(means["mean_cycle_time"] - 10)
    assert 0 <= means["delay_from_waits"] <= means["lost_to_overrun"] + 1e-9
    assert outcome.workers.colleague_wait.sum() == pytest.approx(means["colleague_wait"])
    log = event_log(run)
    for name in outcome.plant.worker_names:
        rows = log[log.worker == name]
        assert [*rows.start, run.end / run.plant.scale] == [0, *rows.end]
    waits = log[log.event == "wait"]
    assert (waits.end - waits.start).sum() == pytest.approx(run.waited.sum() / run.plant.scale)
    json.dumps([replay(outcome), outcome.to_dict()], allow_nan=False)


@pytest.mark.parametrize("seed", range(36))
def test_with_fixed_times_the_quick_estimate_is_simpys_figure(seed):
    own = with_everything(seed, shift="60min")
    (pieces,) = Estimator()(*own).pieces
    assert abs(pieces - simulated(*own).means["pieces_per_shift"]) <= 3


@pytest.mark.parametrize("seed", range(12))
def test_with_varying_times_the_quick_estimate_agrees_and_the_ceiling_holds(seed):
    own = with_everything(seed, cv=0.3, shift="60min", mtbf=300, mttr=5)
    share = simulated(*own, replications=6).means["output_share"]
    assert min(1, Estimator(40)(*own).output_share.mean()) == pytest.approx(share, abs=0.025)
    assert share <= output_ceiling(own[0])[0] + 0.01

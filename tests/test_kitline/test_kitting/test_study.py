"""The kitting study, on lines that are worked out by hand.

A task takes 22 s and has one part from a pallet: 31 s with its container pick, and 25 s from a kit.
In a cycle of 60 s, two tasks share a station only if one of them has its part in a kit.
"""

import json
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import kitline
from kitline._listener import LISTENER, Listener
from reports.results.kitting import Bracket, Verdict, Weighing
from reports.words.kitting_answers import kitting_answers


def chain(tasks, time=22, **columns):
    ids = range(1, tasks + 1)
    own = {"task": ids, "time [s]": time, "predecessors": [str(k - 1 or "") for k in ids]}
    return pd.DataFrame({**own, "packaging": "pallet", **columns})


def measured(tasks, **columns):
    picks = {"container_pick_time [s]": 9, "kit_pick_time [s]": 3, "supermarket_time [s]": 7.2}
    return chain(tasks, **picks, **columns).drop(columns="packaging")


def study(table, **settings):
    is_estimated = "packaging" in table
    usual = {"cycle_time": 60, "threads": 1, "estimate_picks": is_estimated or None}
    return kitline.kitting(table, **usual | settings)


def workers(result):
    return {row["policy"]: row["workers"] for row in result.to_dict()["rows"]}


@pytest.fixture(scope="module")
def paying():
    return study(chain(4))


def test_kits_save_a_worker(paying):
    """Four stations without kits; two and an operator with them."""
    assert (paying.verdict, workers(paying)) == ("pays", {"direct": 4, "kit": 3, "best": 3})
    document = paying.to_dict()
    assert document["saving"] == {"least": 1, "found": 1, "most": 1}
    assert document["reason"].startswith("On estimated picks, kitting pays")
    assert paying.rows.kitted_parts.tolist()[:2] == [0, 4]
    assert paying.rows.pieces_per_shift.tolist() == [480] * 3
    assert paying.policy("best").workers == 3 and paying.policy("today") is None


def test_the_verdict_turns_between_the_steps_around_its_true_edge(paying):
    """Two containers fit up to 8 s, two kit picks too, and one operator has 30 s for each part."""
    found = paying.estimates.set_index("estimate")
    container, kit = found.loc["container_pick_time"], found.loc["kit_pick_time"]
    assert 0.85 <= container.turns_below <= 8 / 9 < container.holds_from <= 0.9
    assert container.verdict_below == kit.verdict_above == "does not pay"
    assert 2.5 <= kit.holds_to <= 8 / 3 < kit.turns_above <= 2.75
    assert found.loc["supermarket_time"].holds_to == 3
    assert list(found.index) == ["container_pick_time", "kit_pick_time", "supermarket_time"]


def test_measured_picks_are_not_varied_and_not_called_estimates():
    result = study(measured(4))
    assert result.verdict == "pays" and result.estimates.empty and result.time_first.empty
    assert "estimat" not in repr(result) and not result.figures()
    half = study(chain(4, **{"container_pick_time [s]": 9}))
    assert "container_pick_time" not in set(half.estimates.estimate)
    assert set(half.time_first.estimated) == {"kit_pick_time supermarket_time"}


def test_a_tie_does_not_pay():
    result = study(measured(3))
    assert (result.verdict, workers(result)["direct"]) == ("does not pay", 3)
    (first, *_) = result.to_dict()["advice"]
    assert first["command"][-2:] == ["--max-supermarket-operators", "0"]


@pytest.mark.parametrize(("train_cost", "verdict"), [(20, "pays"), (40, "does not pay")])
def test_with_costs_the_train_is_weighed_against_the_worker(train_cost, verdict):
    """The tour takes a whole period, so the train costs its rate in every hour."""
    result = study(measured(4), worker_cost=30, train_cost=train_cost, travel_time=300)
    costs = dict(zip(result.rows.policy, result.rows.cost_per_year))
    kits = (90 + train_cost) * 2000
    assert costs == {"direct": 240_000, "kit": kits, "best": min(kits, 240_000)}
    assert (result.verdict, result.to_dict()["decided_by"]) == (verdict, "cost_per_year")


def test_a_policy_without_a_plan_has_its_cause_and_its_part_is_timed_first():
    result = study(chain(3, time=[22, 55, 22]))
    direct = result.to_dict()["rows"][0]
    assert (direct["status"], direct["workers"]) == ("infeasible", None)
    assert "ask 2" in direct["cause"] and "64 s" in direct["cause"]
    assert "kitting is needed" in result.to_dict()["reason"]
    assert "That rests on the estimate for the part (task 2)" in repr(result)
    first = result.time_first.iloc[0]
    assert first.task == "2" and "fits no station without a kit" in first.reason


def test_a_part_that_only_comes_in_a_kit_rules_out_direct():
    result = study(measured(2, allowed_feeding=["kit", ""]))
    assert result.rows.cause[0] == "The part of task 1 can only come in a kit."


def test_no_policy_has_a_plan(cli):
    measured(2, time=58).to_csv("t.csv", index=False)
    done = cli("kitting", "t.csv", "--cycle-time", 60, "--threads", 1, "--json")
    assert done.exit_code == 1 and json.loads(done.stdout)["verdict"] == "no plan"


def test_heavy_parts_stay_out_of_the_policy_kit():
    result = study(measured(4, weight=[20, 1, 1, 1]), max_kit_weight=10)
    assert result.rows.kitted_parts[1] == 3


def test_todays_named_line_is_a_row_and_may_be_rebalanced():
    table = measured(4, station=["WP10", "WP20", "WP30", "WP40"])
    result = study(table, keep_stations=True)
    assert workers(result) == {"today": 4, "direct": 4, "kit": 3, "best": 3}
    assert (result.rows.status[0], result.rows.kitted_parts[0]) == ("given", 0)
    assert set(result.policy("best").tasks.station_name) < set(table.station)


def test_max_workers_holds_at_every_step():
    """Three workers need kits, and with kit picks above 8 s nothing is left for them."""
    result = study(chain(4, station=[1, 2, 3, 4]), max_workers=3)
    assert result.verdict == "pays" and result.rows.status[1] == "infeasible"
    kit = result.estimates.set_index("estimate").loc["kit_pick_time"]
    assert (kit.turns_above, kit.verdict_above) == (2.75, "no plan")


def test_parallel_workers_take_the_place_of_kits():
    """Three workers in turn have 180 s for 124 s of work. Two with kits need an operator too."""
    result = study(measured(4), max_parallel=3)
    assert (result.verdict, workers(result)["direct"]) == ("does not pay", 3)


def test_a_mix_counts_each_part_for_its_models():
    """With unlimited drift, tasks 2 and 4 take 15.5 s on average, so two stations do."""
    table = measured(4, models=["", "A", "", "A"])
    result = study(table, mix="A=1,B=1", drift="unlimited")
    assert (result.verdict, workers(result)["direct"]) == ("does not pay", 2)


def test_kitting_pays_if_it_does_on_one_line():
    table = pd.concat([measured(4, line="a"), measured(3, line="b")], ignore_index=True)
    result = study(table)
    assert (result.verdict, workers(result)) == ("pays", {"direct": 7, "kit": 6, "best": 6})


def test_each_policy_is_planned_for_a_service_level():
    result = study(
        measured(4),
        cycle_time=None,
        demand=30,
        shift="30.5min",
        service_level="90%",
        cv=0.02,
        repeatable=True,
        time_limit=2,
    )
    assert (result.verdict, workers(result)["best"]) == ("pays", 3)
    assert (result.rows.demand_met >= 0.9).all()


def test_a_difference_within_the_gap_is_undecided(paying):
    open_gap = Verdict([Weighing(direct=Bracket(3, 4), best=Bracket(3, 3), with_kits=3)])
    first = kitting_answers(replace(paying._found, verdict=open_gap))[0]
    assert "undecided" in first.headline and "within the search's gap" in first.headline
    assert "between nothing and 1 worker" in first.details[0]


def test_a_table_without_picks_leads_to_the_estimate(cli):
    chain(4).to_csv("t.csv", index=False)
    ask = ("kitting", "t.csv", "--cycle-time", 60, "--threads", 1)
    refused = cli(*ask)
    assert refused.exit_code == 2 and "add --estimate-picks" in refused.output
    assert cli(*ask, "--estimate-picks", "--out", "s.xlsx").exit_code == 0
    page = Path("t-kitting.html").read_text("utf-8")
    order = ("kitting pays:", "The policies side by side", '"tornado"', "The picks to time first")
    places = [page.index(text) for text in order]
    assert places == sorted(places) and "were not measured" in page
    assert pd.read_excel("s.xlsx", "rows", engine="openpyxl").estimated.all()


@pytest.mark.parametrize("setting", [{"workers": 3, "cycle_time": None}, {"min_output": 0.9}])
def test_what_has_no_meaning_is_refused(setting):
    with pytest.raises(kitline.InputError, match=f"{next(iter(setting))}: kitting"):
        study(measured(4), **setting)


def test_ctrl_c_keeps_the_verdict():
    class Impatient(Listener):
        def counting(self, what, done, total):
            if what == "estimates":
                raise KeyboardInterrupt

    token = LISTENER.set(Impatient())
    try:
        with pytest.raises(KeyboardInterrupt) as stop:
            study(chain(4))
    finally:
        LISTENER.reset(token)
    assert stop.value.study.verdict == "pays" and stop.value.study.to_dict()["interrupted"]


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_study(paying):
    from distributed import LocalCluster

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster:
        there = study(chain(4), scheduler=cluster.scheduler_address)
    assert there.verdict == paying.verdict and workers(there) == workers(paying)
    assert there.estimates.equals(paying.estimates)

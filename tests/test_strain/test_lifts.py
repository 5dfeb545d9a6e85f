"""Lifts from the table to the result."""

import json
import re
from fractions import Fraction

import pandas as pd
import pytest

import kitline
from tests.lines import table

pytestmark = pytest.mark.filterwarnings("ignore")
# Once a minute for 8 hours, the frequency leaves 0.75. From the container, the limit is
# 23 × 25/50 × (1 − 0.003 × 45) × (0.82 + 4.5/60) × 0.95 × 0.75 = 6.343 kg. From a kit and into it,
# it is 23 × 25/40 × (1 − 0.003 × 15) × 0.75 = 10.296 kg.
DIRECT, KIT = 6.343, 10.296
TASKS = """task,time,predecessors,weight,container_pick_time,kit_pick_time,supermarket_time
    a,20,,8,4,3,5
    b,20,a,2.9,4,3,5"""
MINUTE = {"cycle_time": 60, "time_unit": "s"}


def tasks(**columns):
    return table(TASKS).assign(**columns)


def test_a_lift_by_hand():
    (lift,) = kitline.plan(tasks(), lifting=True, **MINUTE).to_dict()["lifts"]
    assert (lift["task"], lift["part"], lift["where"]) == ("a", "", "station")
    assert (lift["limit"], lift["index"]) == pytest.approx((DIRECT, 8 / DIRECT), abs=1e-3)
    assert lift["factor"] == "reach" and lift["mend"].startswith("a kit (0.78); or a higher")


def test_the_limit_forces_a_kit_which_has_two_lifts():
    plan = kitline.plan(tasks(), max_lifting_index=1, **MINUTE)
    assert plan.workers == 2 and list(plan.lifts["where"]) == ["station", "supermarket"]
    assert list(plan.lifts.limit) == pytest.approx([KIT, KIT], abs=1e-3)
    assert plan.parts.reason[0] == "with a container, a lift would be over index 1"
    baseline = kitline.plan(tasks(), max_lifting_index=1, method="hierarchical", **MINUTE)
    assert list(baseline.kits.task) == ["a"]


def test_the_checker_names_the_lift():
    checked = kitline.check(tasks(station=1), max_lifting_index=1, **MINUTE)
    assert checked.violations[["rule", "message"]].values.tolist() == [
        [
            "max_lifting_index",
            "station 1 lifts the part of task a from its container at index 1.27 (8 kg); "
            "max_lifting_index is 1",
        ]
    ]


def test_a_part_that_no_feeding_can_lift_needs_an_aid():
    with pytest.raises(kitline.InfeasibleError, match=r"index 1\.90.*index 1\.17.*lifting_aid"):
        kitline.plan(tasks(weight=[12, 1]), max_lifting_index=1, **MINUTE)
    aided = kitline.plan(tasks(weight=12, lifting_aid="yes"), max_lifting_index=1, **MINUTE)
    assert aided.workers == 1 and aided.to_dict()["lifts"] == []


def test_a_weight_without_picks_is_lifted_too():
    plan = kitline.plan(table("task,time,weight\na,20,8"), lifting=True, **MINUTE)
    assert list(plan.lifts["index"]) == pytest.approx([8 / DIRECT], abs=1e-3)


def test_own_geometry_in_any_unit_and_the_worse_end():
    # At 1.55 m: 23 × 25/30 × (1 − 0.003 × 80) × (0.82 + 4.5/80) × (1 − 0.0032 × 45) × 0.9 × 0.75
    own = {"Reach (cm)": 30, "lift_from": 0.75, "lift_to [mm]": 1550, "twist": 45, "grip": "Poor"}
    plan = kitline.plan(tasks(**own), lifting=True, **MINUTE)
    assert plan.lifts.limit[0] == pytest.approx(7.375, abs=1e-3)


def test_the_first_example_of_the_manual_in_its_own_units():
    # The destination decides, with 14.5 lb.
    job = table("task,time,weight [lb],reach [in],lift_from [in],lift_to [in]\na,5,44,23,15,63")
    plan = kitline.plan(job, cycle_time=10, shift="1h", lifting=True, niosh_units="us")
    assert plan.lifts.limit[0] / 0.45359237 == pytest.approx(14.5, rel=0.02)


def test_the_frequency_follows_quantity_and_mix():
    parts = table("task,part,quantity,models,weight,container_pick_time\na,p,4,A,4,1")
    given = {"parts": parts, "mix": "A=1,B=1", "lifting": True, **MINUTE}
    (lift,) = kitline.plan(table("task,time,reach\na,20,0.25"), **given).lifts.itertuples()
    assert (lift.per_minute, lift.limit) == pytest.approx((2, DIRECT * 2 * 65 / 75), abs=1e-3)


def test_two_workers_share_the_composite_index():
    plan = kitline.plan(table("task,time,weight\na,90,8"), lifting=True, max_parallel=2, **MINUTE)
    assert plan.composite_lifts.composite_index[0] == pytest.approx(8 / DIRECT * 75 / 81, abs=1e-3)


def test_the_shortest_cycle_is_the_one_that_the_lift_allows():
    # 16.1 kg at the best height and reach may be lifted 1.5 times a minute.
    one = table("task,time,weight,reach,lift_from,lift_to\na,20,16.1,0.25,0.75,0.75")
    plan = kitline.plan(one, workers=1, max_lifting_index=1, time_unit="s")
    proof = plan._found.lines[0].plan.proofs[0]
    assert (proof.value, proof.bound) == (Fraction(40), Fraction(40))


@pytest.mark.parametrize("own", [{"weight": 12}, {"weight": 7, "twist": 90}, {"reach": 0.7}])
def test_each_mend_gives_the_index_that_it_promises(own):
    direct = {"allowed_feeding": "direct"} | own
    *mends, aid = kitline.plan(tasks(**direct), lifting=True, **MINUTE).lifts.mend[0].split("; or ")
    assert mends and aid == "a lifting aid"
    known = {"higher": {"lift_from": 0.75}, "no twist": {"twist": 0}, "good": {"grip": "good"}}
    for mend in mends:
        changes = {k: v for word, x in known.items() if word in mend for k, v in x.items()}
        if reach := re.search(r"reach of ([\d.]+)", mend):
            changes["reach"] = reach[1]
        index = kitline.plan(tasks(**direct | changes), lifting=True, **MINUTE).lifts["index"][0]
        assert index <= float(mend[-5:-1]) <= min(1, index + 0.01)


def test_a_lift_beyond_the_method_is_valid_json_and_a_workbook(tmp_path):
    plan = kitline.plan(tasks(reach=0.7), lifting=True, **MINUTE)
    (lift,) = json.loads(json.dumps(plan.to_dict(), allow_nan=False))["lifts"]
    assert (lift["limit"], lift["index"]) == (0, None)
    plan.save(tmp_path / "p.xlsx")
    assert pd.read_excel(tmp_path / "p.xlsx", "lifts")["index"][0] == "not allowed"


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        ("reach", "50", r"50 m is beyond any lift.*reach \[cm\]"),
        ("Grip", "ok", "not good, fair or poor"),
        ("twist", "-5", "negative"),
        ("lifting_aid", "maybe", "neither yes nor no"),
    ],
)
def test_a_bad_cell_counts_only_with_lifting(column, cell, cause):
    assert kitline.plan(tasks(**{column: cell}), **MINUTE).workers == 1
    with pytest.raises(kitline.InputError, match=f"{column}.*task a.*{cause}"):
        kitline.plan(tasks(**{column: cell}), max_lifting_index=2, **MINUTE)


def test_the_counterweights_of_the_washer_draw_a_remark():
    assert "parts weigh up to 12 kg" in repr(kitline.check("washer"))
    lifts = kitline.check("washer", lifting=True).lifts
    assert list(lifts[lifts["index"] > 1].task) == ["190", "200"]


def test_the_kitting_study_shows_lifts_and_scores():
    points = {"container_pick_score_back": 5, "kit_pick_score_back": 1, "supermarket_score_back": 2}
    given = {"lifting": True, "max_score": "back=20", "time_limit": 2, **MINUTE}
    study = kitline.kitting(tasks(**points), **given)
    rows = {row["policy"]: row for row in study.to_dict()["rows"]}
    for policy, over, index, share in (("direct", 1, 8 / DIRECT, 0.5), ("kit", 0, 8 / KIT, 0.2)):
        row = rows[policy]
        assert (row["lifts_over_goal"], row["highest_score_share"]) == (over, share)
        assert row["highest_lifting_index"] == pytest.approx(index, abs=1e-3)
    assert "most points for back" in repr(study)


def test_the_policy_of_kits_leaves_out_a_part_that_is_too_heavy_for_one():
    study = kitline.kitting(
        tasks(weight=[12, 1], reach=0.25), max_lifting_index=1, time_limit=2, **MINUTE
    )
    assert {row["policy"]: row["kitted_parts"] for row in study.to_dict()["rows"]}["kit"] == 1

"""Scores from the table to the result, and back."""

import subprocess

import openpyxl
import pandas as pd
import pytest

import kitline
from tests.lines import table
from tests.test_reports.test_exports.test_round_trip import KINDS, exported

pytestmark = pytest.mark.filterwarnings("ignore")
# Two fit a station by time. Of the three ways to pair them, a and b have 24 points for the back,
# a and c have 16 for the back and 27 for the arms, and a and d have 18 and 21, as have b and c.
TASKS = """task,time,score_back,Score Arms
    a,30,14,12
    b,30,10,6
    c,30,2,15
    d,30,4,9"""
LIMITS = {"cycle_time": 60, "max_score": "back=25,arms=30"}


def test_the_peak_is_the_highest_share_of_any_limit():
    plan = kitline.plan(table(TASKS), objective="peak-score", **LIMITS)
    assert set(plan.workloads.tasks) == {"a, d", "b, c"}
    assert plan.scores.share.max() == 18 / 25 and "0.72 of its limit (optimal)" in repr(plan)
    assert plan.to_dict()["more_workers"][-1]["value"] == 14 / 25  # a alone
    assert plan.figures()["scores"].data[0].text in (
        (["18", "21"], ["12", "21"]),
        (["12", "21"], ["18", "21"]),
    )


@pytest.mark.parametrize("method", ["integrated", "hierarchical"])
def test_a_limit_costs_a_worker(method):
    assert (
        kitline.plan(table(TASKS), cycle_time=60, max_score="back=15", method=method).workers == 3
    )


def test_the_checker_and_the_refusals():
    checked = kitline.check(
        table(TASKS).assign(station=[1, 1, 2, 2]), **LIMITS | {"max_score": "back=20"}
    )
    assert list(checked.violations.message) == ["station 1 has 24 points for back; the limit is 20"]
    with pytest.raises(kitline.InfeasibleError, match="task a has 14 points for back"):
        kitline.plan(table(TASKS), cycle_time=60, max_score="back=13")
    with pytest.raises(kitline.InfeasibleError, match="A plan exists with max_score back=16"):
        kitline.plan(table(TASKS), cycle_time=60, max_score="back=15", max_stations=2)


def test_points_follow_frequency_quantity_and_mix():
    tasks = table("task,time,frequency,score_back,score_back:B\na,30,1/2,8,16")
    parts = table("task,part,quantity,container_pick_time,container_pick_score_back\na,p,3,1,2")
    given = {"parts": parts, "mix": "A=3,B=1", "column": {"frequency": "frequency"}}
    plan = kitline.plan(tasks, cycle_time=60, max_score={"back": 25}, **given)
    assert list(plan.scores.points) == [(0.75 * 8 + 0.25 * 16 + 3 * 2) / 2]


def test_a_row_per_task_and_model_and_a_column_of_any_name():
    tasks = table("task,model,time,EAWS\na,A,30,8\na,B,30,16\nb,A,9,1\nb,B,9,1")
    given = {"mix": "A=3,B=1", "column": {"score_EAWS": "EAWS"}, "max_score": "EAWS=25"}
    assert list(kitline.plan(tasks, cycle_time=60, **given).scores.points) == [11]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"max_score": "bakc=25"}, "no column has points for 'bakc'.*back"),
        ({"max_score": "25"}, "as in back=25"),
        ({"max_score": "back=0"}, "above 0"),
        ({"max_score": "back=5,Back=6"}, "twice"),
        ({"max_score": "note=5"}, "score_note.*task a"),
        ({"objective": "peak-score"}, "needs that"),
    ],
)
def test_bad_input(given, cause):
    with pytest.raises(kitline.InputError, match=cause):
        kitline.plan(table(TASKS).assign(score_note="tbc soon"), cycle_time=60, **given)


@pytest.mark.parametrize("kind", KINDS)
def test_scores_and_lifts_come_back_from_an_export(tmp_path, kind):
    tasks = table(TASKS).assign(**{"score_back:B": [1, "", 3, ""], "Reach (cm)": "40"})
    parts = table(
        """task,part,weight,container_pick_time,container_pick_score_arms,lift_to,grip,lifting_aid
        a,p,5,1,2.5,1.2,poor,no
        b,q,30,1,1,,,yes"""
    )
    given = {"mix": "A=1,B=1", "max_score": "Back=25.5,arms=30", "max_lifting_index": 2}
    first = kitline.plan(tasks, parts=parts, cycle_time=70, **given)
    again = kitline.check(exported(first, tmp_path, kind))
    assert len(first.lifts) == 1 and again._scenario.settings == first._scenario.settings
    for name in ("scores", "lifts", "tasks"):
        pd.testing.assert_frame_equal(getattr(again, name), getattr(first, name))


def test_the_workbook_follows_edited_points(soffice, tmp_path):
    tasks = table("task,time,station,frequency,score_back,score_back:B\na,30,1,1/2,8,16\nb,9,2,,5,")
    parts = table("task,part,quantity,container_pick_time,container_pick_score_back\na,p,3,1,2")
    given = {"parts": parts, "mix": "A=3,B=1", "column": {"frequency": "frequency"}}
    kitline.check(tasks, cycle_time=60, max_score="back=25", **given).save(
        path := tmp_path / "p.xlsx"
    )

    def points(path):
        return list(pd.read_excel(path, "workers", engine="calamine")["back score"].dropna())

    assert points(path) == [(0.75 * 8 + 0.25 * 16 + 3 * 2) / 2, 5]
    book = openpyxl.load_workbook(path)
    for sheet, name in (("tasks", "score_back"), ("parts", "container_pick_score_back")):
        book[sheet].cell(2, next(x.column for x in book[sheet][1] if x.value == name), 4)
    book.save(path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "new"]
    subprocess.run([soffice, profile, *convert, path], check=True, timeout=300)
    assert points(tmp_path / "new/p.xlsx") == [(0.75 * 4 + 0.25 * 16 + 3 * 4) / 2, 5]


def test_a_sweep_of_the_limit():
    study = kitline.sweep(table(TASKS), cycle_time=60, vary={"max_score": "back=15:20:5,arms=30"})
    assert [(row["max_score"], row["workers"]) for row in study.to_dict()["rows"]] == [
        ("back=15,arms=30", 3),
        ("back=20,arms=30", 2),
    ]

"""A named crew, from its files to the answers and back."""

import pandas as pd
import pytest

import kitline
from reports.exports.saved_settings import scenario_files
from reports.results.task_table import planned_lines
from tests.lines import table

BAG = """task,name,predecessors,time [s],skill,station,person
1,Cut,,40,cut,1,Ann
2,Body,1,48,sew,2,Ben
3,Straps,2,36,sew,3,Cy
4,Pack,3,12,,3,Cy"""
SKILLS = "worker,cut,sew\nAnn,100%,\nBen,80%,120%\nCy,,90%\nDee,,100%"


def bag(**more):
    return {"source": table(BAG), "crew": table(SKILLS), "cycle_time": 55} | more


def people(document):
    return [station.get("people") for station in document["lines"][0]["stations"]]


@pytest.fixture(scope="module")
def morning():
    """Only Ben can cut in Ann's place, and then Dee must take his."""
    return kitline.plan(**bag(absent="Ann", rebalance=True))


def test_each_station_works_at_its_persons_pace():
    workloads = kitline.check(**bag()).workloads
    assert list(zip(workloads.people, workloads.work)) == [("Ann", 40), ("Ben", 40), ("Cy", 52)]


def test_an_absence_leads_to_a_rebalancing():
    checked = kitline.check(**bag(absent="Ann")).to_dict()
    assert [x["message"] for x in checked["violations"]] == ["Ann, at station 1, is absent"]
    assert checked["advice"][0]["text"].startswith("Cover for Ann")
    afresh = kitline.plan(**bag(absent="Ann")).to_dict()
    for advice in (checked["advice"][0], afresh["advice"][0]):
        assert {"--rebalance", "--absent"} <= set(advice["command"])


def test_the_answer_and_the_work_order_say_who_goes_where(morning):
    assert people(morning.to_dict()) == [["Ben"], ["Dee"], ["Cy"]]
    said = " ".join(str(morning).split())
    for text in (
        "No task moves: 2 workers to change places",
        "Ben goes from station 2 to station 1",
    ):
        assert text in said
    assert list(morning.work_order.people) == [
        "Ann is absent; Ben from station 2",
        "Ben to station 1; Dee joins",
    ]
    page = morning._content("handover").decode()
    assert "Station 1: Ben" in page and "People who come" in page and "Absent: Ann." in page


def test_a_plan_file_keeps_its_people(morning):
    document = morning.to_dict()
    assert document["version"] == 3
    assert list(kitline.check(**bag(), plan=document).workloads.people) == ["Ben", "Dee", "Cy"]
    document["lines"][0]["stations"][1]["people"] = ["Deb"]
    with pytest.raises(kitline.InputError, match=r"stations\[1\]: 'Deb' is not in the crew"):
        kitline.check(**bag(), plan=document)
    del document["lines"][0]["stations"][1]["people"]
    assert kitline.check(**bag(), plan=document).workloads.people[1] == "Dee"


def test_a_table_given_as_the_plan_brings_its_people():
    plan = table(BAG).assign(person=["Ben", "dee", "Cy", "Cy"])
    assert list(kitline.check(**bag(), plan=plan).workloads.work) == [50, 48, 52]


TWO_LINES = {
    "source": table(
        'line,task,time [s],skill,"time@Lee, Ann [s]",station\n'
        "L1,a,40,cut,skill,1\nL1,b,10,sew,7,1\nL2,c,30,sew,,1"
    ),
    "crew": table('worker,line,cut,sew\n"Lee, Ann",L1,87.5%,\n=Ben,L2,,1\nCy,L2,1,1'),
    "cycle_time": 55,
    "absent": ["Cy"],
}
TIMED = {"source": table("task,time@Ann,time@Ben,station\na,2,,1\nb,3,4,2"), "cycle_time": 5}


@pytest.mark.filterwarnings("ignore:.*no precedence")
@pytest.mark.parametrize("kind", ["xlsx", "csv", "toml"])
@pytest.mark.parametrize("given", [bag(absent="Dee"), TWO_LINES, TIMED], ids=["bag", "two", "own"])
def test_an_export_holds_the_crew(tmp_path, given, kind):
    first = kitline.check(**given)
    if kind == "toml":
        lines = planned_lines(first._found.lines)
        for name, content in scenario_files(first._scenario, lines, "p").items():
            (tmp_path / name).write_bytes(content)
    else:
        first.save(tmp_path / f"p.{kind}")
    again = kitline.check(tmp_path / f"p.{kind}")
    assert first.valid and again.valid
    for ours, theirs in zip(again._scenario.lines, first._scenario.lines, strict=True):
        assert (ours.crew, ours.settings) == (theirs.crew, theirs.settings)
        assert ours.personal == theirs.personal
    pd.testing.assert_frame_equal(again.workloads, first.workloads)
    assert all("no precedence" in text for text in again._scenario.warnings)


def test_the_simulation_plays_the_slowest_station():
    played = kitline.simulate(**bag(cycle_time=50))._found
    assert played.output_share == pytest.approx(50 / 52, abs=1e-3)


def test_a_search_for_the_demand_gives_a_further_worker_a_name():
    # At 55 s Cy's 52 s overrun too often. Dee is spare, and the pace is fixed.
    asked = {"demand": 515, "service_level": 0.9, "cv": 0.1, "max_parallel": 2, "time_limit": 5}
    run = kitline.run(**bag(**asked, rebalance=True))
    for option in (run._found, *run._found.options):
        assert not option.violations
        assert all(len(s.people) == s.workers for s in option.lines[0].plan.stations if s.tasks)


def test_a_stored_study_is_not_taken_for_that_of_another_crew(tmp_path):
    def workers(skills):
        asked = bag(crew=table(skills), vary={"cycle_time": [70]}, cache=tmp_path, time_limit=5)
        return kitline.sweep(**asked).to_dict()["rows"][0]["workers"]

    quick = SKILLS.replace("80%,120%", "200%,300%")  # Ben then needs 20 + 16 + 12 + 12 s
    assert (workers(SKILLS), workers(quick)) == (3, 1)


def test_the_example_keeps_the_rules_and_the_plain_shirt_has_no_crew():
    assert kitline.check("shirt-crew").valid
    assert "people" not in kitline.check("shirt").workloads

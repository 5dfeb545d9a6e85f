"""Station names from the table to the plan and back."""

import json

import pytest

import kitline
from scenarios.files.loading import load
from scenarios.files.plan_file import open_plan, plan_document
from scenarios.plan.changes import changes
from scenarios.plan.checker import check
from scenarios.plan.plans import arrange
from scenarios.plan.stations import in_order_of_names, with_identities, with_station
from scenarios.plan.table_plan import as_today, table_plan

pytestmark = pytest.mark.filterwarnings("ignore")
LINE = """task,time,predecessors,station,allowed_stations,container_area
a,30,,WP10,,1
b,30,a,WP10,,1
c,40,b,WP030 Press,WP30,3
d,10,c,Door,,1
"""


@pytest.fixture
def opened(tmp_path):
    def scenario(text, **settings):
        (tmp_path / "line.csv").write_text(text)
        return load(tmp_path / "line.csv", {"cycle_time": 60, **settings})

    return scenario


def column(cells):
    return "task,time,Workplace\n" + "".join(
        f"t{n},1,{x}\n" for n, x in enumerate(cells.split(";"))
    )


@pytest.mark.parametrize(
    ("cells", "names", "numbers"),
    [
        ("WP20;WP100;WP10;wp20", "WP10;WP20;WP100", [2, 3, 1, 2]),
        ("SA10;FA10;SA20", "SA10;SA20;FA10", [1, 3, 2]),
        ("Door;Bay 2;Unassigned;Bay 1;", "Door;Bay 1;Bay 2", [1, 3, None, 2, None]),
        ("20B;10;20A;20", "10;20;20A;20B", [4, 1, 3, 2]),
        ("10;30;20", "10;20;30", [1, 3, 2]),
        ("1;2;5", "", [1, 2, 5]),
        ("Station 1;Station 3;TBD", "", [1, 3, None]),
    ],
)
def test_names_and_their_order(cells, names, numbers, opened):
    (line,) = opened(column(cells)).lines
    assert ";".join(line.station_names) == names
    assert [task.station for task in line.tasks] == numbers


def test_an_exports_numbers_stay_numbers(opened):
    text = "line,task,predecessors,time,station,feeding,operator\nx,a,,1,10,,\nx,b,a,1,20,,"
    assert [task.station for task in opened(text).lines[0].tasks] == [10, 20]


@pytest.mark.parametrize(
    ("cell", "numbers"),
    [("WP10-WP30", {1, 2, 3}), ("Paint shop, wp10", {1, 4}), ("10 30", {1, 3}), ("WP20", {2})],
)
def test_allowed_stations_by_name(cell, numbers, opened):
    text = f'task,time,station,allowed_stations\na,1,WP10,"{cell}"'
    (line,) = opened(text, station_names="WP10,WP20,WP30 Press,Paint shop").lines
    assert line.task["a"].allowed_stations == numbers


def test_areas_by_name_or_in_order(opened):
    for areas in ("WP30=3, 2", "2, 3, 2", {"Door": 2, "WP10": 2, "WP030 Press": 3}):
        (line,) = opened(LINE, station_area=areas).lines
        assert [line.area_of(number) for number in range(1, 5)] == [2, 3, 2, 2]


@pytest.mark.parametrize(
    ("text", "settings", "cause"),
    [
        (LINE.replace("WP30", "Dor"), {}, r"row 4, .*no station 'Dor'.*Did you mean 'Door'"),
        (LINE.replace("WP30", "Paint shop"), {}, r"row 4, .*no station 'Paint shop'"),
        (LINE, {"station_names": "WP10,WP030 Press"}, r"row 5, .*'Door' is not among"),
        (LINE, {"station_names": "WP10,Door,door"}, "'door' is the name of two stations"),
        (LINE, {"station_area": "Paint=3, 2"}, "station_area: there is no station 'Paint'"),
        (LINE, {"station_area": "Door=3"}, "there is none for WP10 and WP030 Press"),
        ("task,time,station\na,1,3", {"station_names": "A,B"}, r"row 2, .*has only 2 names"),
        ("task,time,station,stays\na,1,1,maybe", {}, r"row 2, .*neither yes nor no"),
        (
            "task,time,predecessors,station\nb,1,a,Trim\na,1,,Door",
            {"rebalance": True},
            r"row 2, .*Door comes after Trim.*--station-names",
        ),
    ],
)
def test_faults_name_their_row(text, settings, cause, opened):
    with pytest.raises(kitline.InputError, match=cause):
        opened(text, **settings)


def test_a_name_for_two_places_is_pointed_out(opened):
    (warning,) = opened("task,time,after,station\na,1,,Door\nb,1,a,Trim\nc,1,b,Door").warnings
    assert "row 4" in warning and "stands for two places" in warning


def test_a_new_line_gets_the_names_in_order(opened):
    scenario = opened("task,time,after\na,50,\nb,50,a\nc,50,b", station_names="Door,Trim")
    for method in ("integrated", "hierarchical"):
        result = kitline.plan(scenario, method=method)
        assert list(result.tasks.station_name) == ["Door", "Trim", "new after Trim"]


def test_an_inserted_station_moves_nothing_and_becomes_todays(opened):
    (line,) = opened(LINE, station_area="WP30=3, 2").lines
    today = table_plan(line, line.tasks)
    plan = with_station(line, today, 2)
    assert plan.called(2) == "new after WP10"
    assert not changes(line, today, plan).moved and not check(line, plan)
    line, plan = as_today(line, plan)
    assert [station.today for station in plan.stations] == [1, 2, 3, 4] and not check(line, plan)


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
def test_a_saved_plan_keeps_its_places(suffix, opened, tmp_path):
    scenario = opened(LINE, station_area="WP30=3, 2", cycle_time=50)
    result = kitline.plan(scenario, rebalance=True)
    names = list(result.tasks.station_name)
    assert names[2:] == ["WP030 Press", "Door"] and any(name.startswith("new") for name in names)
    result.save(saved := tmp_path / f"plan{suffix}")
    again = [kitline.check(scenario, plan=saved), kitline.plan(scenario, plan=saved, max_moves=0)]
    for found in again + ([] if suffix == ".json" else [kitline.check(saved)]):
        assert list(found.tasks.station_name) == names
    assert again[0].valid


@pytest.mark.parametrize("names", ["10;20;30", "010;020;030", "Station 10;Station 20;Station 30"])
def test_names_that_look_like_numbers_come_back_from_an_export(names, opened, tmp_path):
    scenario = opened(column(names))
    kitline.check(scenario).save(saved := tmp_path / "plan.csv")
    for found in (kitline.check(saved), kitline.check(scenario, plan=saved)):
        assert ";".join(found.tasks.station_name) == names


def test_a_plan_without_identities_is_matched_once(opened):
    stations = [{"tasks": tasks} for tasks in ([], ["a"], ["b"], [], ["c", "d"])]
    document = {"format": "kitline-plan", "version": 1, "lines": [{"stations": stations}]}
    result = kitline.check(opened(LINE), plan=document)
    assert result.valid and list(result.tasks.station_name)[2:] == ["WP030 Press"] * 2


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        (["WP10", "Dor"], r"stations\[1\]: the line has no station 'Dor'"),
        (["WP10", "WP10"], "'WP10' is the name of two stations"),
        (["Door", "WP10"], "WP10 comes after Door here"),
    ],
)
def test_faulty_names_in_a_plan(names, cause, opened):
    stations = [{"name": name, "tasks": []} for name in names]
    document = {"format": "kitline-plan", "version": 3, "lines": [{"stations": stations}]}
    with pytest.raises(kitline.InputError, match=cause):
        open_plan(opened(LINE), document)


def test_a_numbered_plan_says_its_identities_only_if_it_must(opened):
    scenario = opened("task,time,station\na,1,1\nb,1,1\nc,1,2")
    (line,) = scenario.lines
    plan = arrange(line, {"a": 1, "b": 2, "c": 3}, ())
    shifted = in_order_of_names(line, arrange(line, {"a": 2, "b": 2, "c": 3}, ()))
    for own, version, moved in (
        (with_identities(line, plan, {1: 1, 3: 2}), 1, ("b",)),
        (shifted, 3, ("a", "b", "c")),
    ):
        document = json.loads(json.dumps(plan_document([(line, own)])))
        (loaded,) = open_plan(scenario, document).plans
        assert document["version"] == version
        assert changes(line, table_plan(line, line.tasks), loaded).moved == moved


def test_the_checker_holds_a_plan_to_its_places(opened):
    (line,) = opened(LINE, station_area="WP30=3, 2", keep_stations=True).lines
    plan = arrange(line, {"a": 1, "b": 1, "c": 2, "d": 3}, ())
    plan = with_identities(line, plan, {1: 1, 3: 3})
    assert [fault.message for fault in check(line, plan)] == [
        "new after WP10 needs 3 m² of floor; it has 2",
        "task c is at new after WP10; allowed: WP030 Press",
        "new after WP10 is not one of today's stations, and keep_stations allows no other",
    ]

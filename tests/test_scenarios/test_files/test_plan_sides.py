"""Plan files of lines with sides, and the settings that do not go with sides."""

import pytest

from scenarios.errors import InputError
from scenarios.files.loading import load_uploads
from scenarios.files.plan_file import open_plan, plan_document
from scenarios.plan.stations import with_station
from scenarios.plan.table_plan import table_plan

NUMBERED = """task,time,predecessors,side,position,station_side,station_order
a,2,,L,1,,2
b,3,,E,1,left,1
c,2,a,R,1,,
d,3,c,,2,R,
"""
NAMED = "task,time,predecessors,side,station\na,2,,L,10L\nb,3,,E,10L\nc,2,a,R,10R\nd,3,c,,20R\n"


def scenario(text, **options):
    return load_uploads("t.csv", {"t.csv": text.encode()}, {"cycle_time": 9, **options})


def by_hand(*stations, **more):
    return {"format": "kitline-plan", "version": 3, "lines": [{"stations": list(stations), **more}]}


def opened(text, document, sides="left,right"):
    return open_plan(scenario(text, sides=sides), document).plans[0]


def test_a_plan_lists_every_side_of_each_position():
    (line,) = scenario(NUMBERED, sides="left,right").lines
    document = plan_document([(line, table_plan(line, line.tasks))])
    assert document["version"] == 3
    assert [(s["position"], s["side"], s["tasks"]) for s in document["lines"][0]["stations"]] == [
        (1, "left", ["b", "a"]),
        (1, "right", ["c"]),
        (2, "left", []),
        (2, "right", ["d"]),
    ]


@pytest.mark.parametrize("text", [NUMBERED, NAMED])
@pytest.mark.parametrize("inserted", [[], [1], [3, 3]])
def test_a_plan_opens_whole_and_brings_its_sides(text, inserted):
    (line,) = scenario(text, sides="left,right").lines
    plan = table_plan(line, line.tasks)
    for number in inserted:
        plan = with_station(line, plan, number)
    given = open_plan(scenario(text), plan_document([(line, plan)]))
    assert given.scenario.lines[0].tasks == line.tasks
    assert given.scenario.lines[0].known_stations == {1, 2, 4}
    assert [s for s in given.plans[0].stations if s.tasks] == [s for s in plan.stations if s.tasks]
    assert [s.name for s in given.plans[0].stations] == [s.name for s in plan.stations]


def test_a_file_may_leave_out_empty_stations_and_counts_its_supermarket_by_its_own_list():
    document = by_hand(
        {"position": 3, "side": "R", "tasks": ["d"]},
        {"position": 1, "side": "left", "tasks": ["b", "a"]},
        {"position": 1, "side": "right", "tasks": ["c"]},
        supermarket=[{"stations": [1, 3]}],
    )
    plan = opened(NUMBERED, document)
    assert [s.tasks for s in plan.stations] == [("b", "a"), ("c",), (), (), (), ("d",)]
    assert plan.supermarket == ((2, 6),)


@pytest.mark.parametrize(
    "places",
    [
        [{"name": "10L"}, {"name": "20 right"}],
        [{"position": 10, "side": "L"}, {"position": "20", "side": "R"}],
        [{"name": "10", "side": "L"}, {"name": "20", "side": "R"}],
    ],
)
def test_a_file_may_go_by_names(places):
    plan = opened(NAMED, by_hand(*(p | {"tasks": [t]} for p, t in zip(places, "ad"))))
    assert [(s.name, s.tasks) for s in plan.stations] == [
        ("10L", ("a",)),
        ("10R", ()),
        ("20L", ()),
        ("20R", ("d",)),
    ]


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ({"position": 1, "side": "top"}, "there is no side 'top'; the sides are left and right"),
        ({"position": 1, "side": "L"}, "position 1 has two stations on the side left"),
        ({}, "it has no side, but the line has sides"),
        ({"side": "right"}, "its position must be a whole number"),
        ({"position": 10**9, "side": "right"}, "its position must be a whole number"),
        ({"position": 1, "side": "right", "name": "10L"}, "10L is not on the side right"),
        ({"position": 1, "side": "right", "name": "20R"}, "20R and 10L cannot be at one position"),
    ],
)
def test_a_faulty_station_is_named(second, message):
    first = {"position": 1, "side": "left", "name": "10L", "tasks": ["a"]}
    with pytest.raises(InputError, match=rf"stations\[1\]: {message}"):
        opened(NAMED, by_hand(first, second | {"tasks": ["b"]}))


def test_a_plan_with_sides_needs_a_line_with_sides():
    document = by_hand({"position": 1, "side": "left", "tasks": ["a"]})
    with pytest.raises(InputError, match=r"the line has no sides.*--sides left,right"):
        opened(NUMBERED, document, sides=None)


@pytest.mark.parametrize(
    "setting", [{"max_parallel": 2}, {"buffer": 0}, {"max_buffer": 3}, {"method": "hierarchical"}]
)
def test_a_refusal_names_both_settings(setting):
    with pytest.raises(
        InputError, match=f"{next(iter(setting))}: it cannot be combined with sides"
    ):
        scenario(NUMBERED, sides="left,right", **setting)


def test_a_crew_is_refused():
    with pytest.raises(InputError, match="crew: it cannot be combined with sides"):
        scenario("task,time,time@Ann\na,2,3\n", sides="left,right")


def test_max_positions_needs_sides():
    with pytest.raises(InputError, match="max_positions: it needs sides"):
        scenario(NUMBERED, max_positions=2)

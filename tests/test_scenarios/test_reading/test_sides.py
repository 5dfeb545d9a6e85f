"""Tables of lines on which several workers share a workpiece."""

from fractions import Fraction

import pytest

import kitline
from scenarios.errors import InputError
from scenarios.files.loading import load_uploads

TAGGED = """<number of tasks>
3
<cycle time>
5
<task times>
1 2
2 3
3 2
<task directions>
1 L
2 {}
3 E
<precedence relations>
1,3
<end>"""


def scenario(text, name="t.csv", sides="left,right", **options):
    return load_uploads(name, {name: text.encode()}, {"sides": sides, **options})


def line_of(text, **options):
    return scenario(text, **options).lines[0]


def rows(header, *cells):
    """A task for each of the `cells`, under these further columns."""
    body = (f"t{number},{number},{cell}" for number, cell in enumerate(cells, 1))
    return "\n".join([f"task,time,{header}", *body])


def places(line):
    return [(task.station, task.station_name) for task in line.tasks]


@pytest.mark.parametrize(
    ("cell", "sides"),
    [
        *((cell, ()) for cell in ("", "E", "either", "Any", "L/R/F", "beliebig")),
        *((cell, ("left",)) for cell in ("L", "left", "LH", "Links", "gauche", "左")),
        ('"front, left"', ("left", "front")),
        ("L/R", ("left", "right")),
        ("R or F", ("right", "front")),
        ("L R", ("left", "right")),
    ],
)
def test_a_cell_lists_the_sides_of_its_task(cell, sides):
    assert line_of(rows("side", cell), sides="left,right,front").tasks[0].sides == sides


def test_l_and_r_are_known_whatever_the_language_of_the_sides():
    line = line_of(rows("side", "L", "R", "right"), sides="gauche,droite")
    assert [task.sides for task in line.tasks] == [("gauche",), ("droite",), ("droite",)]


@pytest.mark.parametrize(
    "header", ["Side", "Seite", "Côté", "Lado", "Side (L/R)", "L/R", "Hand", "Position"]
)
def test_the_column_is_found_by_its_header_or_its_cells(header):
    line = line_of(rows(header, "R", "L", "E"))
    assert [task.sides for task in line.tasks] == [("right",), ("left",), ()]


@pytest.mark.parametrize(
    ("header", "cell", "message"),
    [
        ("side", "top", "column 'side': task t1: there is no side 'top'; the sides are left and"),
        ("side", "L/top", "column 'side': task t1: there is no side 'top'"),
        ("side,position", "E,2", "column 'position': task t1: it is at position 2, but on which"),
        ("side,station", ",Door", "column 'station': task t1: .*station_side, or write Door left"),
        ("position,station_side", "1,E", "column 'station_side': task t1: there is no side 'E'"),
        ("position,station", "1,2L", "column 'position': task t1: its position is 1, but its"),
        ("station,station_side", "2L,R", "column 'station_side': task t1: its side is right, but"),
        ("position,side", "0,L", "column 'position': task t1: '0' is neither a name nor a number"),
        ("position,side", "99999,L", "column 'position': task t1: '99999' is not a position"),
        ("station,station_order", "1L,first", "column 'station_order': task t1: 'first' is not"),
        ("allowed_stations", "2X", "column 'allowed_stations': task t1: there is no station '2X'"),
    ],
)
def test_a_fault_is_named_with_its_file_row_and_column(header, cell, message):
    with pytest.raises(InputError, match=f"t.csv, row 2, {message}"):
        scenario(rows(header, cell))


@pytest.mark.parametrize(
    "text",
    [
        rows("position,side", "1,L", "1,R", "3,R"),
        rows("station,side", "1,L", "1,R", "3,R"),
        rows("Workstation", "1L", "1 right", "3-R"),
        rows("position,side,station_side", "1,E,L", "1,,R", "Pos 3,R,"),
        rows("station,position,side", "1,1,L", "2,1,R", "3,3,R"),
    ],
)
def test_numbered_positions_give_todays_stations(text):
    assert places(line_of(text)) == [(1, ""), (2, ""), (6, "")]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (rows("station", "20R", "10L", "10 left"), ("20R", "10L", "10L")),
        (rows("position,side", "20,R", "10,L", "10,L"), ("20R", "10L", "10L")),
        (rows("position,side", "20.0,R", "10.0,L", "10,L"), ("20R", "10L", "10L")),
        (rows("station,side", "WP20,R", "WP10,L", "wp10,L"), ("WP20R", "WP10L", "WP10L")),
    ],
)
def test_positions_may_have_names(text, names):
    line = line_of(text)
    assert places(line) == list(zip((4, 1, 1), names))
    assert (len(line.station_names), line.known_stations) == (4, {1, 4})


def test_a_lone_position_with_a_high_number_is_a_name():
    assert places(line_of(rows("station", "10L", "10R"))) == [(1, "10L"), (2, "10R")]


def test_station_names_order_the_positions_and_add_spare_ones():
    text = rows("station,side", "Trim,L", "Door,R")
    line = line_of(text, station_names="Door,Spare left,Trim")
    assert places(line) == [(5, "Trim left"), (2, "Door right")]
    assert line.known_stations == {1, 2, 3, 5, 6}


def test_a_column_that_numbers_the_rows_is_no_position():
    read = scenario(rows("Pos,side", "10,L", "20,E", "30,R", "40,E"))
    assert not any(task.station for task in read.lines[0].tasks)
    assert any('--column position="Pos"' in text for text in read.warnings)


@pytest.mark.parametrize(
    ("stations", "cell", "numbers"),
    [
        ("1L 2R 3L", "2L", {3}),
        ("1L 2R 3L", "P2", {3, 4}),
        ("1L 2R 3L", "1L-3L", {1, 3, 5}),
        ("1L 2R 3L", "1R-2R 4L", {2, 4, 7}),
        ("1L 2R 3L", "1R - 3L", {2, 3, 4, 5}),
        ("1L 2R 3L", "2-3", {2, 3}),
        ("10L 20R 30L", "20", {3, 4}),
        ("10L 20R 30L", "20L; 30 right", {3, 6}),
        ("10L 20R 30L", "20-30", {3, 4, 5, 6}),
        ("Door-L Trim-R Test-L", "trim", {3, 4}),
    ],
)
def test_allowed_stations(stations, cell, numbers):
    first, *others = stations.split()
    text = rows("station,allowed_stations", f"{first},{cell}", *(f"{x}," for x in others))
    assert line_of(text).tasks[0].allowed_stations == numbers


@pytest.mark.parametrize(
    ("stations", "areas"), [("10L 20R", "20R=2, 20=3, 5"), ("1L 2R", "2R=2, P2=3, 5")]
)
def test_a_stations_own_area_wins_over_its_positions(stations, areas):
    line = line_of(rows("station", *stations.split()), station_area=areas)
    assert [line.area_of(number) for number in range(1, 6)] == [5, 5, 3, 2, 5]


def test_only_an_earlier_position_contradicts_the_order_of_the_stations():
    def contradictions(station):
        read = scenario(rows("station,predecessors", f"{station},", "10L,t1", "20L,"))
        return [text for text in read.warnings if "comes after" in text]

    assert not contradictions("10R") and contradictions("20R")


def test_without_sides_the_columns_are_the_users_own_and_the_flag_is_offered():
    read = scenario(rows("position,side", "1,L", "1,R", "2,E"), sides=None)
    task = read.lines[0].tasks[0]
    assert (task.sides, task.station, dict(task.extras).keys()) == ((), None, {"position", "side"})
    assert any("add --sides left,right." in text for text in read.warnings)


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        (rows("side", "L", "front", "R", "under"), "left,right,front,under"),
        (rows("Workstation", "1L", "1R"), "left,right"),
        (rows("station", "10L", "10R"), "left,right"),
    ],
)
def test_the_offered_sides_read_the_table(text, flag):
    assert any(f"add --sides {flag}." in said for said in scenario(text, sides=None).warnings)
    assert all(task.sides or task.station for task in line_of(text, sides=flag).tasks)


def test_sides_that_are_given_later_read_the_table_again():
    later = scenario(rows("position,side", "1,L", "1,R"), sides=None).with_settings(
        {"sides": "L,R"}
    )
    assert [(task.sides, task.station) for task in later.lines[0].tasks] == [
        (("L",), 1),
        (("R",), 2),
    ]


def test_a_tagged_file_has_its_directions_as_sides():
    line = line_of(TAGGED.format("R"), name="p.txt")
    assert ([task.sides for task in line.tasks], line.cycle_time) == (
        [("left",), ("right",), ()],
        5,
    )
    plain = scenario(TAGGED.format("R"), "p.txt", sides=None)
    assert not plain.lines[0].sides
    assert any("--sides left,right" in text for text in plain.warnings)
    with pytest.raises(InputError, match=r"p\.txt, row 11, under <task directions>: .* side 'X'"):
        scenario(TAGGED.format("X"), "p.txt")


def test_a_time_under_its_side():
    line = line_of("Task,Left side (s),Right side (s),Either (s)\na,,14,\nb,31,,\nc,,,9\nd,7,,")
    assert [(task.time, task.sides) for task in line.tasks] == [
        (14, ("right",)),
        (31, ("left",)),
        (9, ()),
        (7, ("left",)),
    ]
    assert line.unit == "s"


def test_a_time_under_its_station():
    line = line_of("Task,1L,1R,2L,2R\na,,1.5,,\nb,3,,,\nc,,,,9\nd,,,7,")
    assert [(task.time, task.station) for task in line.tasks] == [
        (Fraction(3, 2), 2),
        (3, 1),
        (9, 4),
        (7, 3),
    ]


def test_the_example_is_valid_today_and_has_waits():
    today = kitline.check("motorcycle")
    assert today.valid and today.tasks.wait.gt(0).any()


def test_a_generated_line_has_its_sides_in_its_table():
    line = kitline.read(kitline.generate(tasks=40, sides="left,right,top"))._scenario.lines[0]
    assert {task.sides for task in line.tasks} == {(), ("left",), ("right",), ("top",)}


def test_the_stations_of_a_simple_line_can_be_left_unused():
    text = rows("station,side", "1,L", "2,E")
    with pytest.raises(InputError, match='add --column station=""'):
        scenario(text)
    assert places(line_of(text, column={"station": ""})) == [(None, ""), (None, "")]


def test_a_position_that_an_export_without_sides_has_set_aside_is_offered():
    text = rows("position (as given),side", "1,L", "1,R")
    assert any('--column position="position (as given)"' in x for x in scenario(text).warnings)
    assert places(line_of(text, column={"position": "position (as given)"})) == [(1, ""), (2, "")]

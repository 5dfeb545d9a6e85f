"""A named crew on the board."""

import pytest

from kitline._board.people import places_for
from tests.test_kitline.test_board.boards import Board, drop, served
from tests.test_kitline.test_crew import BAG, SKILLS


@pytest.fixture
def bag(desk, tmp_path):
    (tmp_path / "bag.csv").write_text(BAG)
    board = Board(desk, tmp_path / "bag.csv", cycle_time="55")
    drop(board, SKILLS, "skills.csv", use="crew")
    return board


def places(board):
    return {own["name"]: own["station"] for own in board.line["people"]}


def put(board, person, station):
    board.on_line("assign", person=person, station=station, instead_of="")


def test_people_change_places_and_the_times_follow(bag):
    assert places(bag) == {"Ann": 1, "Ben": 2, "Cy": 3, "Dee": None}
    put(bag, "Ben", 3)
    assert places(bag) == {"Ann": 1, "Cy": 2, "Ben": 3, "Dee": None}
    assert dict(bag.line["paced"])["3"] == [30]  # 36 s at 120%
    put(bag, "Dee", 1)
    assert bag.faults == ["Dee, at station 1, cannot do task 1"]
    put(bag, "Dee", None)
    assert bag.faults == ["station 1 has nobody for its 1 worker"]


def test_a_new_place_goes_to_a_spare_person_and_an_empty_station_frees_its_own(bag):
    bag.move("4", 4)
    assert places(bag)["Dee"] == 4
    bag.move("4", 3)
    assert places(bag)["Dee"] is None
    bag.on_line("staff", station=2, workers=2)
    assert places(bag)["Dee"] == 2 and not bag.faults


def test_a_replan_covers_for_somebody_who_is_absent(bag):
    bag.on_line("mark_absent", person="Ann", on=True)
    assert bag.faults == ["Ann, at station 1, is absent"]
    assert not bag.run("replan", line=bag.line["name"], keep_crew=False)
    assert places(bag) == {"Ben": 1, "Dee": 2, "Cy": 3, "Ann": None}
    assert bag.line["changes"]["headline"] == "No task moves: 2 workers to change places"
    bag.on_line("mark_absent", person="Ann", on=False)
    assert not any(own["absent"] for own in bag.line["people"]) and not bag.faults


def test_a_lifted_person_is_told_where_they_fit(bag):
    bag.set(cycle_time="53")
    found = bag.desk.opened(bag.id).findings.lines[0]
    # Cy cannot cut, needs 53.3 s for the body, and 52 s where he is.
    assert [own.verdict for own in places_for(found, "Cy")] == ["barred", "full", "fits"]


def test_a_plan_from_before_the_crew_is_given_people(desk, tmp_path):
    (tmp_path / "bag.csv").write_text(BAG)
    board = Board(desk, tmp_path / "bag.csv", cycle_time="55")
    board.move("4", 4)
    drop(board, SKILLS, "skills.csv", use="crew")
    assert sorted(places(board).values()) == [1, 2, 3, 4] and not board.faults


def test_the_pieces_of_a_split_task_keep_its_skill(bag):
    bag.on_line("split_task", task="2", name="", time="12")
    assert [work for _, work in bag.line["paced"][1:3]] == [[30], [10]]  # 36 s and 12 s at 120%


def test_chips_are_dragged_and_marked_absent(new_page, tmp_path):
    from playwright.sync_api import expect

    from tests.test_kitline.test_board.pages import column, drop_file

    (tmp_path / "bag.csv").write_text(BAG)
    with served(tmp_path, tmp_path / "bag.csv", "--cycle-time", "55") as address:
        page = new_page(address)
        expect(column(page, 3)).to_be_visible()
        drop_file(page, "skills.csv", SKILLS.encode())
        page.get_by_role("button", name="The skill matrix").click()
        page.locator('[data-person="Dee"]').drag_to(column(page, 2))
        expect(page.locator('[data-bench="spare"]')).to_contain_text("Ben")
        page.locator('[data-person="Ann"]').click()
        page.get_by_role("button", name="Is absent").click()
        expect(page.locator("#verdict")).to_contain_text("Ann, at station 1, is absent")

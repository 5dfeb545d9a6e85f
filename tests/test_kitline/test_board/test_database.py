"""The boards' database: one of release 08729f4, one of a newer Kitline, and a damaged one."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import kitline
from kitline._board.desk import Desk
from tests.test_kitline.test_board.boards import BRACKET, Board, drop, tasks_of

VERSION_1 = Path(__file__).parents[2] / "data" / "boards-version-1"


@pytest.fixture
def released(tmp_path):
    """`bracket.csv` has a row for task x, unticked, and a total. The last step was undone."""
    desk = Desk(shutil.copytree(VERSION_1, tmp_path / "state"))
    board = Board.__new__(Board)
    board.desk, board.id = desk, "04ec542c96af"
    return board


def execute(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement).fetchall()


def test_a_board_of_version_1_opens_whole(released):
    line = released.line
    assert released.stations == ["ad", "bc", "e"] and not released.faults
    assert [station["workers"] for station in line["stations"]] == [1, 2, 1]
    assert line["pins"] == {"tasks": ("b",), "parts": (("e", ""),)}
    assert (line["takt"], line["workers"], line["stations"][2]["operator"]) == (60, 5, 1)
    assert list(tasks_of(released)) == list("abcde") and not released.desk.remarks
    assert execute(released.desk.history.path, "PRAGMA user_version") == [(2,)]


def test_each_of_its_steps_can_be_redone_and_undone(released):
    released.edit("redo")
    assert released.stations == ["a", "bc", "de"]
    undone = []
    while label := released.view["undo"]:
        undone.append(label)
        released.edit("undo")
        if label == "Choose the table's rows":
            assert list(tasks_of(released)) == list("abcdxe")
    assert undone == [
        "Move task d to station 3",
        "Staff station 2 with 2 workers, and set max_parallel to 2",
        "Put the part of task e into the kit",
        "Re-plan",
        "Move task b to station 2",
        "Choose the table's rows",
        "Set cycle_time to 60",
    ]


def test_its_unticked_row_stays_with_the_task_in_a_newer_file(released):
    text = next(VERSION_1.glob("files/*/bracket.csv")).read_text()
    text = text.replace("a,Frame", "z,Base,,1,,,,,\na,Frame").replace("Rework,,99", "Rework,,98")
    drop(released, text.replace("Total", "f,Box,e,5,,,,,\nTotal"))
    assert list(tasks_of(released)) == list("zabcdef")
    assert released.stations == ["ad", "bc", "e"] and released.line["pins"]["tasks"] == ("b",)


def test_its_searched_plan_keeps_its_bound_and_its_flags_count_as_seen(released):
    released.id = "55731f3ccb04"
    assert (released.line["workers"], released.line["bound"], released.faults) == (6, 6, [])
    released.set(cycle_time="80s")
    again = Board(released.desk, "chair", cycle_time="70s")
    assert (again.id, again.line["takt"]) == (released.id, 80)


def test_a_newer_version_is_refused_and_left_as_it_is(board, tmp_path):
    path = board.desk.history.path
    execute(path, "PRAGMA user_version = 3")
    before = path.read_bytes()
    for use in (lambda: Desk(tmp_path / "state"), lambda: board.desk.forget(board.id)):
        with pytest.raises(kitline.InputError, match="a newer Kitline"):
            use()
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "damage",
    [
        lambda own: b"no database" * 99,
        lambda own: own[:5000],
        lambda own: own[:4096].ljust(len(own)),
    ],
    ids=["another file", "cut off", "overwritten"],
)
def test_a_damaged_file_is_set_aside(board, bracket, tmp_path, damage):
    path = board.desk.history.path
    path.write_bytes(damaged := damage(path.read_bytes()))
    again = Board(Desk(tmp_path / "state"), bracket, cycle_time="60")
    (aside,) = path.parent.glob("boards-damaged-*")
    assert aside.read_bytes() == damaged and str(aside) in again.desk.remarks[0]
    assert again.stations == ["ab", "cd", "e"]


def test_a_damaged_board_does_not_stop_its_file_from_opening(board, bracket, desk):
    execute(desk.history.path, "UPDATE steps SET draft = '{'")
    assert Board(desk, bracket, cycle_time="60").stations == ["ab", "cd", "e"]
    assert "is damaged" in desk.remarks[0]
    desk.forget(board.id)


def test_lost_copies_are_made_again(board, bracket, desk):
    board.move("d", 3)
    shutil.rmtree(desk.copies.root)
    assert Board(desk, bracket).stations == ["ab", "c", "de"] and bracket.read_text() == BRACKET


@pytest.mark.parametrize("version", ["version-1", "version-2"])
def test_a_board_that_took_names_for_numbers_opens_with_the_names(tmp_path, version):
    """WP10 to WP60 were 60 stations. Task A8 was pinned at number 60, and A5 moved to number 25."""
    stored = VERSION_1.parent / "boards-with-names" / version
    board = Board.__new__(Board)
    board.desk = Desk(shutil.copytree(stored, tmp_path / "state"))
    board.id = board.desk.history.boards()[0]["id"]
    assert {x["name"]: set(x["tasks"]) for x in board.line["stations"]} == {
        "WP10": {"A1", "A2"},
        "WP20": {"A3", "A4"},
        "new after WP20": {"A5"},
        "WP30": {"A6"},
        "WP40": {"A7", "A9"},
        "WP50": {"A10", "A11"},
        "WP60": {"A8", "A12"},
    }
    assert board.line["pins"]["tasks"] == ("A8",) and not board.faults
    board.edit("undo")
    assert board.line["changes"]["headline"] == "1 task to move"

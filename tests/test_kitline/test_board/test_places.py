"""Stations keep their identity on the board, and "today" is the plant's line."""

import io

import pandas as pd
import pytest

import kitline
from kitline._board.views.results import simulation_view
from tests.test_kitline.test_board.boards import Board, drop

# At 60 s the stations have 42, 57, 51, 55, 44 and 36 s of work.
NUMBERED = """task,name,time [s],predecessors,station
A1,Load base,18,,1
A2,Fit bearing,24,A1,1
A3,Press shaft,27,A1,2
A4,Fit seal,30,,2
A5,Grease,12,A4,3
A6,Mount cover,39,A2 A5,3
A7,Wire motor,21,A3,4
A8,Fit plug,9,A1,4
A9,Torque bolts,25,A6 A7,4
A10,Leak test,30,A9,5
A11,Label,14,A10,5
A12,Pack,36,A8 A11,6
"""
NAMED = "".join(
    row if row.startswith("task") else f"{row[:-2]}WP{row[-2]}0\n"
    for row in NUMBERED.splitlines(keepends=True)
)


def board_of(desk, tmp_path, text):
    (path := tmp_path / "bracket.csv").write_text(text)
    return Board(desk, path, cycle_time="60")


def names(board):
    return [station["name"] for station in board.line["stations"]]


def moved_in_the_workbook(board):
    content = io.BytesIO(board.desk.download(board.id, "workbook")[1])
    sheets = pd.read_excel(content, None, engine="calamine")
    return set(sheets["moves"].task) if "moves" in sheets else set()


def test_names_last_through_edits_a_new_file_and_the_replay(desk, tmp_path):
    board = board_of(desk, tmp_path, NAMED)
    board.on_line("add_station", station=3)
    board.move("A5", 3)
    board.move("A12", 6)
    board.on_line("close_station", station=7)
    wanted = ["WP10", "WP20", "new after WP20", "WP30", "WP40", "WP50"]
    assert names(board) == wanted
    assert board.faults == ["WP50 has 80 s of work, in a cycle of 60 s"]
    drop(board, NAMED + "A0,Unpack,5,,WP05\n")
    assert names(board) == wanted
    board.move("A0", 1)
    assert not board.run("simulate")
    replay = simulation_view(desk.result(board.id, "simulate")._found)["lines"][0]["replay"]
    assert [replay["names"][own["station"]]["name"] for own in replay["stations"]] == wanted


@pytest.mark.parametrize("text", [NUMBERED, NAMED], ids=["numbered", "named"])
def test_no_download_moves_a_pinned_task_and_a_second_replan_says_the_same(desk, tmp_path, text):
    board = board_of(desk, tmp_path, text)
    board.on_line("pin", tasks=["A6"], on=True)
    board.set(cycle_time="50")
    assert not board.run("replan", line="", keep_crew=False)
    moved, headline = moved_in_the_workbook(board), board.line["changes"]["headline"]
    assert "A6" not in moved and headline.startswith(f"{len(moved)} tasks to move")
    assert not board.run("replan", line="", keep_crew=False)
    assert board.line["changes"]["headline"].startswith(f"{len(moved)} tasks to move")


def test_an_inserted_station_moves_only_what_was_dragged_there(desk, tmp_path):
    board = board_of(desk, tmp_path, NUMBERED)
    board.on_line("add_station", station=5)
    board.move("A8", 5)
    board.move("A9", 5)
    assert moved_in_the_workbook(board) == {"A8", "A9"}


def test_a_closed_station_opens_again_by_hand_or_by_a_replan(desk, tmp_path):
    board = board_of(desk, tmp_path, NAMED)
    board.on_line("close_station", station=2)
    board.on_line("add_station", station=2)
    assert names(board)[:3] == ["WP10", "WP20", "WP30"]
    for _ in range(6):
        board.on_line("close_station", station=1)
    assert not board.run("replan", line="", keep_crew=False, keep_stations=True)
    assert set(names(board)) <= {f"WP{k}0" for k in range(1, 7)} and not board.faults


def test_today_is_the_plants_line_until_the_user_says_otherwise(desk, tmp_path):
    board = board_of(desk, tmp_path, NAMED)
    board.move("A8", None)
    with pytest.raises(kitline.InputError, match="Give task A8 of bracket a station first"):
        board.edit("make_today")
    board.move("A8", 7)
    board.edit("make_today")
    assert not board.line["changes"]["any"] and names(board)[-1] == "new after WP60"
    drop(board, NAMED.replace("Label,14", "Label,15"))
    board.move("A11", 6)
    assert moved_in_the_workbook(board) == {"A11"}


def test_a_task_that_stays_is_pinned_until_it_is_unpinned(desk, tmp_path):
    text = NAMED.replace("station\n", "station,stays\n").replace("A1,WP20", "A1,WP20,yes")
    board = board_of(desk, tmp_path, text)
    assert board.line["pins"]["tasks"] == ("A3",)
    board.move("A3", 1, pinned=True)
    assert board.line["changes"]["cautions"] == ["The table says that task A3 stays at WP20."]
    board.on_line("pin", tasks=["A3"], on=False)
    drop(board, text.replace("Label,14", "Label,15"))
    assert not board.line["pins"]["tasks"]

"""A board whose line has sides: waits, orders, whole positions, and other sides in the settings."""

import pytest

from kitline._board.desk import Desk
from kitline._board.keeping.copies import uploaded
from kitline._board.targets import targets, turns_at
from kitline._board.views.table import table_view
from scenarios.errors import InputError
from tests.test_kitline.test_board.boards import TWO_SIDES, Board, drop, tasks_of

NAMED = TWO_SIDES.replace(",1L", ",10L").replace(",1R", ",10R").replace(",2L", ",20L")


@pytest.fixture
def opening(desk, tmp_path):
    def board_of(text, **options):
        (path := tmp_path / "bracket.csv").write_text(text)
        return Board(desk, path, **{"cycle_time": "60", "sides": "left,right"} | options)

    return board_of


@pytest.fixture
def board(opening):
    return opening(TWO_SIDES)


def found_of(board):
    return board.desk.opened(board.id).findings.lines[0]


def waits(board, model=0):
    timings = board.line["timings"][model]
    return {task: (wait, other) for task, _, wait, other in timings if wait != 0}


def names(board):
    return [station["name"] for station in board.line["stations"]]


def test_the_view_has_whole_positions_and_each_wait(board):
    assert board.stations == ["ae", "bcd", "f", ""]
    assert [(x["name"], x["stations"]) for x in board.line["positions"]] == [
        ("position 1", [1, 2]),
        ("position 2", [3, 4]),
    ]
    assert (waits(board), board.faults, board.line["workers"]) == ({"c": (10, "a")}, [], 3)


def test_each_model_has_its_own_waits(opening):
    table = "task,predecessors,time [s],time_B,station\na,,20,40,1L\nb,a,10,10,1R\n"
    board = opening(table, mix="A=3,B=1", drift="0")
    assert [waits(board, model)["b"][0] for model in range(3)] == [25, 20, 40]
    board.on_line("add_task", name="Clip", time="30", after=[], before=[])
    board.move("N1", 2, turn=1)  # then only model B waits, and that is one piece in four
    assert [waits(board, model).get("b") for model in range(3)] == [(2.5, "a"), None, (10, "a")]


def test_another_order_makes_both_late_and_is_undone(board):
    board.move("c", 2, pinned=True, turn=1)
    assert (board.stations[1], board.line["pins"]["tasks"]) == ("cbd", ())
    assert board.faults == [
        "1L ends at 75 s, after waiting 30 s for task b at 1R; it has 60 s",
        "1R ends at 65 s, after waiting 20 s for task a at 1L; it has 60 s",
    ]
    assert board.view["undo"] == "Give task c turn 1 at 1R"
    assert board.line["changes"]["any"]
    board.edit("undo")
    assert board.stations[1] == "bcd"


def test_colleagues_who_wait_for_each_other_never_start_and_are_not_simulated(board):
    board.move("c", 2, turn=1)
    board.move("e", 1, turn=1)
    assert waits(board) == dict.fromkeys("eacbd", (None, ""))
    assert [set(fault["tasks"]) for fault in board.line["violations"]] == [set("abce")]
    assert "wait for each other" in board.run("simulate")["details"][0]
    for kind in ("workbook", "report", "scenario", "handover"):
        assert board.desk.download(board.id, kind)[1]


def test_without_a_turn_a_task_fills_the_wait(board):
    board.move("d", 4)
    board.move("d", 2)
    assert (board.stations[1], waits(board)) == ("bdc", {})


def test_each_turn_has_its_own_verdict(board):
    turns, best = turns_at(found_of(board), "b", set(), 2)
    assert ([turn.target.verdict for turn in turns], best) == (["fits", "full", "full"], 1)
    board.move("e", 1, turn=1)  # now b must come before c
    turns, _ = turns_at(found_of(board), "b", set(), 2)
    assert turns[1].target.verdict == "barred"
    assert "wait for each other" in turns[1].target.reasons[0]


def test_a_station_with_room_is_full_if_the_colleague_would_be_late(board):
    board.on_line("add_station", station=1)
    board.move("b", 2)
    board.move("c", 6)
    board.move("d", 1)
    board.on_line("retime", task="b", model="", time="40")
    found = {target.station: target for target in targets(found_of(board), "b", set())}
    late = "2L ends at 65 s, after waiting 20 s for task b at 2R; it has 60 s"
    assert found[4] == (4, "full", [late])
    assert found[1] == (1, "barred", ["task b is at 1L; its side is right"])
    assert list(found) == [1, 3, 4, 5, 6, 7, 8]


@pytest.mark.parametrize("task", "abcdef")
def test_a_target_fits_just_if_some_turn_breaks_no_rule(board, task):
    for number, verdict, _ in targets(found_of(board), task, set()):
        board.move(task, number)
        assert (verdict == "fits") == (not board.faults)
        turns, is_valid = len(board.stations[number - 1]), False
        board.edit("undo")
        for turn in range(1, turns + 1):
            board.move(task, number, turn=turn)
            is_valid |= not board.faults
            board.edit("undo")
        assert (verdict == "fits") == is_valid


def test_positions_are_added_closed_and_opened_again_whole(opening):
    board = opening(NAMED)
    board.on_line("add_station", station=3)
    assert names(board) == ["10L", "10R", "new after 10L", "new after 10R", "20L", "20R"]
    board.on_line("close_station", station=2)
    assert (board.stations, board.view["undo"]) == (["", "", "f", ""], "Close position 10")
    board.on_line("add_station", station=1)
    assert names(board)[:3] == ["10L", "10R", "new after 10L"]


def test_a_move_to_the_far_side_of_a_new_position(board):
    board.move("f", 6)
    assert (board.stations[2:], board.view["undo"]) == (["", "", "", "f"], "Move task f to 3R")


def test_the_order_outlasts_a_split_a_new_file_a_restart_and_the_downloads(board, tmp_path):
    board.move("d", 2, turn=1)
    board.on_line("split_task", task="d", name="", time="5")
    drop(board, TWO_SIDES.replace("Seat,c e,30", "Seat,c e,31"))
    order = ("d", "d_2", "b", "c")
    assert Desk(tmp_path / "state").view(board.id)["lines"][0]["stations"][1]["tasks"] == order
    board.edit("make_today")
    assert board.line["stations"][1]["tasks"] == order
    for kind in ("workbook", "scenario"):
        again = board.desk.open_files(uploaded(*board.desk.download(board.id, kind)))
        assert board.desk.view(again)["lines"][0]["stations"][1]["tasks"] == order


def test_a_side_is_edited_until_the_file_has_a_new_one(board):
    board.on_line("set_sides", task="d", sides=["left"])
    assert board.faults == ["task d is at 1R; its side is left"]
    board.on_line("split_task", task="d", name="", time="5")
    assert tasks_of(board)["d_2"]["sides"] == ("left",)
    drop(board, TWO_SIDES.replace("Label,,15,,", "Label,,15,R,"))
    assert (tasks_of(board)["d"]["sides"], board.faults) == (("right",), [])
    with pytest.raises(InputError, match="the line has left and right"):
        board.on_line("set_sides", task="d", sides=["top"])


@pytest.mark.parametrize("table", [TWO_SIDES, NAMED])
def test_sides_are_switched_off_changed_and_switched_on_again(opening, table):
    board = opening(table)
    board.move("d", 2, turn=2)
    board.set(sides="none")
    assert ("sides" in board.line, board.stations) == (False, ["ae", "bcd", "f"])
    board.set(sides="front,right,left")
    assert board.stations == ["", "bdc", "ae", "", "", "f"]
    assert [station["today"] for station in board.line["stations"]] == [1, 2, 3, 4, 5, 6]
    board.set(sides="left,right")
    assert (board.stations, board.faults) == (["ae", "bdc", "f", ""], [])


def test_stations_keep_their_names_under_other_sides(opening):
    board = opening(NAMED)
    board.move("d", 4)
    board.move("c", 4)
    board.move("b", 4)
    board.edit("make_today")
    board.set(sides="none")
    assert dict(zip(names(board), board.stations)) == {"10L": "ae", "20L": "f", "20R": "bcd"}
    board.move("d", 1)
    board.set(sides="left,right")
    assert (names(board), board.stations[0]) == (["10L", "10R", "20L", "20R"], "aed")
    assert board.line["changes"]["headline"].startswith("1 task to move")


def test_a_replan_keeps_the_boards_order_and_marks_only_what_it_moves(opening):
    board = opening(NAMED, time_limit="5", threads="1")
    board.on_line("add_station", station=1)
    board.move("d", 4, turn=2)
    assert board.run("replan", line="", keep_crew=True) is None
    assert ([own for own in board.stations if own], board.line["moved"]) == (["ae", "bdc", "f"], [])


def test_a_plan_made_without_sides_is_shared_out_among_them(opening):
    board = opening(
        "\n".join(row.rpartition(",")[0] for row in TWO_SIDES.split("\n")), sides="none"
    )
    for task, station in zip("abcdef", (1, 1, 1, 2, 2, 3)):
        board.move(task, station)
    board.set(sides="left,right")
    assert (board.stations, board.faults) == (["a", "bc", "ed", "", "f", ""], [])


def test_todays_plan_stays_when_its_columns_lose_their_meaning(opening):
    board = opening("task,time [s],position,station_side\na,10,1,left\nb,10,1,right\n")
    board.set(sides="none")
    assert board.stations == ["a", "b"]


def test_one_line_of_several_gets_sides_while_a_row_is_left_out(opening):
    table = "line,task,time [s],side\nX,a,10,L\nX,b,10,R\nX,c,10,\nY,a,10,\n"
    board = opening(table, sides="none")
    board.edit("tick_row", row=4, on=False)
    board.edit("change_settings", line="X", values={"sides": "left,right"})
    assert ["sides" in line for line in board.view["lines"]] == [True, False]
    assert [task["sides"] for task in board.line["tasks"]] == [("left",), ("right",)]


def test_a_side_column_offers_the_setting(opening):
    board = opening("task,time [s],side\na,10,L\nb,10,R\nc,10,E\n", sides="none")
    warnings = table_view(board.desk.opened(board.id), 0)["warnings"]
    offers = [remedy.get("settings") for own in warnings for remedy in own["remedies"]]
    assert {"sides": "left,right"} in offers


def test_what_does_not_go_with_sides_is_refused(board):
    with pytest.raises(InputError, match="buffer: it cannot be combined with sides"):
        board.set(buffer="2")
    with pytest.raises(InputError, match="With sides, a station has one worker"):
        board.on_line("staff", station=1, workers=2)
    with pytest.raises(InputError, match="turn: it must be from 1 to 3"):
        board.move("d", 2, turn=4)
    board.set(sides="none")
    with pytest.raises(InputError, match="only a station on a line with sides"):
        board.move("d", 2, turn=1)

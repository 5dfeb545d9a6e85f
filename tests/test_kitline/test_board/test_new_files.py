"""What a board keeps, and what it says, when its file is handed over again."""

import pytest

import kitline
from kitline._board.desk import Desk
from kitline._board.views.table import table_view
from tests.test_kitline.test_board.boards import BRACKET, Board, drop, tasks_of

PARTS = "task,part,container_pick_time [s]\nb,bolt,3\nd,label,1\n"


@pytest.fixture
def edited(board):
    board.move("d", 3, pinned=True)
    return board


def assert_kept(board):
    assert board.stations == ["ab", "c", "de"] and board.line["pins"]["tasks"] == ("d",)


@pytest.mark.parametrize(
    "between",
    [
        BRACKET.replace("Label,,10", "Label,,ten"),
        BRACKET.replace("Label,,10,,,,,2", "Label,,10,,,,,"),
        BRACKET.replace(",station", ",remark"),
        BRACKET.replace("d,Label,,10,,,,,2\n", ""),
        "nothing of use",
    ],
    ids=["bad cell", "blank station", "no stations", "lost row", "no table"],
)
def test_a_faulty_file_and_then_the_mended_one_keep_the_plan_and_the_pins(edited, between):
    drop(edited, between)
    drop(edited, BRACKET.replace("Label,,10", "Label,,12"))
    assert_kept(edited)


def test_the_news_compare_with_the_last_table_that_could_be_read(edited):
    drop(edited, BRACKET.replace("Label,,10", "Label,,ten"))
    assert "cannot be read yet" in edited.view["news"][0]
    newer = BRACKET.replace("b,Lever,a,20,,,,,1\n", "").replace("b c", "c")
    drop(edited, newer.replace("Label,,10", "Label,,12") + "f,Box,e,5,,,,,3\n")
    assert edited.view["news"] == (
        "Added 1 task: f (Box).",
        "Removed 1 task: b (Lever).",
        "Changed 2 tasks: d (Label): time from 10 s to 12 s; e (Cover): predecessors.",
    )
    assert edited.stations == ["a", "c", "de"]


def test_the_files_new_plan_is_announced_and_one_undo_keeps_the_file(edited):
    drop(edited, BRACKET.replace("Label,,10,,,,,2", "Label,,11,,,,,1"))
    assert edited.stations == ["abd", "c", "e"] and "Undo" in edited.view["news"][-1]
    edited.edit("undo")
    assert_kept(edited)
    assert tasks_of(edited)["d"]["work"] == [11]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("name,time\nFrame,4\nLever,5\n", "name,time\nLabel,1\nFrame,4\nLever,6\n"),
        (
            "task,name,time\n1,Frame,4\n2,Lever,5\n",
            "task,name,time\n1,Label,1\n2,Frame,4\n3,Lever,6\n",
        ),
    ],
    ids=["no ids", "renumbered"],
)
def test_a_pin_stays_with_its_task_when_the_numbers_shift(desk, tmp_path, old, new):
    (tmp_path / "t.csv").write_text(old)
    board = Board(desk, tmp_path / "t.csv", cycle_time="10")
    ids = {task["name"] or task["id"]: task["id"] for task in board.line["tasks"]}
    board.move(ids["Frame"], 1)
    board.move(ids["Lever"], 2, pinned=True)
    drop(board, new, "t.csv")
    names = {task["id"]: task["name"] or task["id"] for task in board.line["tasks"]}
    assert [[names[x] for x in own["tasks"]] for own in board.line["stations"]] == [
        ["Frame"],
        ["Lever"],
    ]
    assert [names[task] for task in board.line["pins"]["tasks"]] == ["Lever"]


def test_a_file_under_a_new_name_can_replace_the_old_one(edited):
    edited.on_line("staff", station=1, workers=2)
    drop(edited, BRACKET.replace("Label,,10", "Label,,12"), "v2.csv", replaces="bracket.csv")
    assert_kept(edited)
    assert edited.view["files"] == ["v2.csv"] and tasks_of(edited)["d"]["work"] == [12]
    assert not edited.faults and edited.desk.history.boards()[0]["title"] == "v2.csv"


def test_a_scenarios_table_can_be_replaced_under_a_new_name(desk, bracket, tmp_path):
    (tmp_path / "s.toml").write_text('tasks = "bracket.csv"\ncycle_time = 60')
    board = Board(desk, tmp_path / "s.toml")
    drop(board, BRACKET.replace("Label,,10", "Label,,12"), "v2.csv", replaces="bracket.csv")
    assert tasks_of(board)["d"]["work"] == [12]


def test_an_added_parts_list_is_used(edited, desk):
    drop(edited, PARTS, "parts.csv")
    assert [part["id"] for part in tasks_of(edited)["b"]["parts"]] == ["bolt"]
    assert_kept(edited)
    both = desk.open_files({"parts.csv": PARTS.encode(), "bracket.csv": BRACKET.encode()})
    assert desk.opened(both).scenario.table.parts_account.rows == (2, 3)


def test_a_parts_list_alone_opens_no_board(desk):
    with pytest.raises(kitline.InputError, match="Open its task table first"):
        desk.open_files({"parts.csv": PARTS.encode()})
    assert not desk.history.boards()


def test_the_columns_of_a_parts_list_can_be_assigned(board):
    drop(board, "task,Zz,container_pick_time [s]\nb,bolt,3\n", "bom.csv", use="parts")
    shown = table_view(board.desk.opened(board.id), 0, of_parts=True)
    assert [column["name"] for column in shown["columns"]][:2] == ["task", "Zz"]
    assert "choose “part” above the right column" in shown["faults"][0]["text"]
    board.edit("change_reading", values={"column": {"parts.part": "Zz"}})
    assert tasks_of(board)["b"]["parts"][0]["id"] == "bolt"


def restarted(tmp_path, source, **options):
    return Board(Desk(tmp_path / "state"), source, **options)


def test_the_same_flag_again_keeps_the_demand_and_another_sets_the_pace(board, bracket, tmp_path):
    board.set(demand="360")  # in 8 h, one in 80 s
    again = restarted(tmp_path, bracket, cycle_time="60")
    assert again.line["takt"] == 80 and "keeps demand 360" in again.desk.remarks[0]
    again = restarted(tmp_path, bracket, cycle_time="70")
    assert again.line["takt"] == 70 and not again.desk.remarks
    assert restarted(tmp_path, bracket, demand="400").line["takt"] == 72
    assert restarted(tmp_path, bracket, cycle_time="70").line["takt"] == 70
    assert not restarted(tmp_path, bracket, cycle_time="70").desk.remarks


def test_a_restart_keeps_a_dropped_file_until_the_named_one_changes(edited, bracket, tmp_path):
    drop(edited, BRACKET.replace("Label,,10", "Label,,12"), "v2.csv", replaces="bracket.csv")
    again = restarted(tmp_path, bracket, cycle_time="60")
    assert tasks_of(again)["d"]["work"] == [12] and "has not changed" in again.desk.remarks[0]
    bracket.write_text(BRACKET.replace("Label,,10", "Label,,13"))
    again = restarted(tmp_path, bracket, cycle_time="60")
    assert again.desk.remarks == ["Changed 1 task: d (Label): time from 12 s to 13 s."]
    assert_kept(again)

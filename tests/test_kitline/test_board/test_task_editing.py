"""Changing the work on the board. At 60 s the bracket's stations have 50, 45 and 30 s."""

import io
import zipfile

import pytest

import kitline
from tests.test_kitline.test_board.boards import BRACKET, Board, drop, tasks_of

MIXED = "task,name,time:A [s],time:B [s],energy,station\na,Frame,30,20,3,1\nb,Lid,10,10,1,1\n"


def work(board):
    return [station["times"][0] for station in board.line["stations"]]


def change_the_work(board):
    board.on_line("retime", task="b", model="", time="26")
    board.on_line("split_task", task="c", name="Wire motor", time="15")
    board.on_line("add_task", name="Inspect", time="5", after=["d"], before=["e"])
    board.move("N1", 3)


def test_a_time_is_changed_a_task_split_and_one_added_and_all_undone(board):
    change_the_work(board)
    tasks = tasks_of(board)
    assert work(board) == [56, 45, 35] and not board.faults
    assert (tasks["c"]["work"], tasks["c_2"]["work"]) == ([10], [15])
    assert (len(tasks["c"]["parts"]), len(tasks["c_2"]["parts"])) == (1, 0)
    assert tasks["c_2"]["predecessors"] == ("c",)
    assert tasks["e"]["predecessors"] == ("b", "c_2", "N1")
    for _ in range(4):
        board.edit("undo")
    assert work(board) == [50, 45, 30] and list(tasks_of(board)) == list("abcde")


def test_models_are_split_in_proportion_and_retimed_alone(desk, tmp_path):
    (path := tmp_path / "mixed.csv").write_text(MIXED)
    board = Board(desk, path, cycle_time="60", mix="A=1,B=1")
    board.on_line("split_task", task="a", name="", time="12")
    board.on_line("retime", task="b", model="B", time="0.25 min")
    times = {task: own["work"][1:] for task, own in tasks_of(board).items()}
    assert times == {"a": [18, 12], "a_2": [12, 8], "b": [10, 15]}
    assert ("Energy", "1.2 kcal") in tasks_of(board)["a_2"]["facts"]


@pytest.mark.parametrize(
    ("name", "given", "cause"),
    [
        ("retime", {"task": "a", "model": "", "time": "soon"}, "not a number"),
        ("retime", {"task": "a", "model": "", "time": "0"}, "above 0"),
        ("retime", {"task": "a", "model": "X", "time": "4"}, "no time for X"),
        ("split_task", {"task": "a", "name": "", "time": "20"}, "less than the task's 20 s"),
        ("add_task", {"name": "", "time": "4", "after": ["z"], "before": []}, "no task z"),
        ("add_task", {"name": "", "time": "4", "after": ["e"], "before": ["a"]}, "before itself"),
    ],
)
def test_a_change_without_meaning_is_refused(board, name, given, cause):
    with pytest.raises(kitline.InputError, match=cause):
        board.on_line(name, **given)
    assert not board.view["undo"]


def test_the_changes_are_in_every_download(board, tmp_path):
    change_the_work(board)
    (tmp_path / "b.xlsx").write_bytes(board.desk.download(board.id, "workbook")[1])
    zipfile.ZipFile(io.BytesIO(board.desk.download(board.id, "scenario")[1])).extractall(tmp_path)
    for name in ("b.xlsx", "bracket-board.toml"):
        checked = kitline.check(tmp_path / name)
        times = dict(zip(checked.tasks.task, checked.tasks.time))
        assert times == {"a": 20, "b": 26, "c": 10, "c_2": 15, "d": 10, "N1": 5, "e": 20}
        assert checked.valid
    assert b"Wire motor" in board.desk.download(board.id, "report")[1]


def test_the_changes_outlast_a_new_file_unless_it_has_its_own(board):
    change_the_work(board)
    drop(board, BRACKET.replace("Label,,10", "Label,,11") + "N1,Oil,,1,,,,,1\n")
    board.move("N1", 1)
    assert work(board) == [57, 46, 35] and tasks_of(board)["N1_2"]["name"] == "Inspect"
    drop(board, BRACKET.replace("Lever,a,20", "Lever,a,22") + "f,Inspect,d,6,,,,,3\n")
    assert work(board) == [52, 45, 36] and board.line["stations"][2]["tasks"] == ("e", "f")
    assert "board's changes to tasks b and f" in " ".join(board.view["news"])


def test_a_split_waits_while_its_task_is_too_short(board):
    board.on_line("split_task", task="c", name="", time="15")
    drop(board, BRACKET.replace("Motor,a,25", "Motor,a,14"))
    assert work(board) == [50, 34, 30] and "task c_2 are set aside" in board.view["news"][-1]
    drop(board, BRACKET)
    assert work(board) == [50, 45, 30] and tasks_of(board)["c_2"]["work"] == [15]


def test_a_changed_time_takes_the_place_of_the_readings_also_in_the_workbook(desk, tmp_path):
    (path := tmp_path / "study.csv").write_text(
        "task,Obs 1 [s],Obs 2 [s],Obs 3 [s],station\na,9,10,11,1\nb,19,20,21,1\nc,29,30,31,2\n"
    )
    board = Board(desk, path, cycle_time="60", rating="110%")
    way = "10 s (mean of 3 readings) × 110% rating = 11 s"
    assert ("Standard time", way) in tasks_of(board)["a"]["facts"]
    board.on_line("retime", task="b", model="", time="18")
    board.on_line("split_task", task="c", name="", time="13")
    board.on_line("add_task", name="", time="5", after=[], before=[])
    board.move("N1", 2)
    assert work(board) == [29, 38] and not tasks_of(board)["b"]["facts"]
    (tmp_path / "b.xlsx").write_bytes(board.desk.download(board.id, "workbook")[1])
    again = Board(desk, tmp_path / "b.xlsx")
    assert work(again) == [29, 38] and ("Standard time", way) in tasks_of(again)["a"]["facts"]


def test_the_boards_own_workbook_does_not_make_the_changes_twice(board):
    change_the_work(board)
    name, content = board.desk.download(board.id, "workbook")
    board.desk.add_files(board.id, None, {name: content}, replaces="bracket.csv")
    assert work(board) == [56, 45, 35] and len(tasks_of(board)) == 7


@pytest.mark.parametrize("how", [{"task": "c", "station": None, "pinned": True}, {"station": 2}])
def test_a_feeding_and_its_pin_last_off_the_line_and_through_a_replan(board, how):
    board.on_line("feed", task="c", parts=[""], kit=True, pinned=True)
    board.on_line("move" if "task" in how else "close_station", **how)
    assert tasks_of(board)["c"]["parts"][0]["kitted"]
    board.move("c", 1)
    assert tasks_of(board)["c"]["parts"][0]["kitted"]
    board.edit("undo")
    assert not board.run("replan", line="", keep_crew=False)
    assert tasks_of(board)["c"]["parts"][0]["kitted"]
    assert board.line["pins"]["parts"] == (("c", ""),)

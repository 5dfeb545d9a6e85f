import io
import json
import zipfile

import pandas as pd
import pytest

import kitline
from kitline._board.keeping.copies import uploaded
from kitline._board.keeping.history import OutdatedError
from tests.test_kitline.test_board.boards import Board, wait_for
from tests.test_reports.test_exports.every_rule import every_rule


def test_a_replan_keeps_the_pins_and_changes_the_least(board):
    board.move("b", 2, pinned=True)  # station 2 has 65 s, and d alone must make room
    assert not board.run("replan", line="", keep_crew=False)
    assert "b" in board.stations[1] and board.line["moved"] == ["d"] and not board.faults
    assert board.line["pins"]["tasks"] == ("b",) and board.line["bound"] is None


def test_a_pinned_feeding_stays_although_it_costs_an_operator(board):
    board.set(cycle_time="70")  # two stations will do, with or without a kit
    board.on_line("feed", task="e", parts=[""], kit=True, pinned=True)
    board.run("replan", line="", keep_crew=True)
    assert board.line["workers"] == 4 and not board.line["moved"]
    board.run("replan", line="", keep_crew=False)
    assert board.line["workers"] == 3
    board.edit("unpin_all")
    board.run("replan", line="", keep_crew=False)
    assert board.line["workers"] == 2


def test_pins_that_contradict_the_rules_are_refused(board):
    board.move("c", 1, pinned=True)
    board.on_line("pin", tasks=["a", "b"], on=True)  # 69 s, even with both kits
    assert board.run("replan", line="", keep_crew=False)["headline"] == "No plan exists"
    assert board.stations == ["abc", "d", "e"]


def test_a_bound_outlives_a_move_but_no_change_of_the_rules(board):
    board.run("plan", line="")
    assert board.line["bound"] == board.line["workers"] == 3 and board.view["said"]
    board.move("d", len(board.stations) + 1)
    assert board.line["bound"] == 3 and not board.view["said"]
    board.set(cv="0.1")
    assert board.line["bound"] == 3
    board.set(cycle_time="90")
    assert board.line["bound"] is None


@pytest.mark.parametrize(("kind", "given"), [("plan", {}), ("replan", {"keep_crew": False})])
def test_planning_one_line_leaves_the_other_alone(desk, tmp_path, kind, given):
    (tmp_path / "t.csv").write_text("line,task,time,station\nx,a,1,1\nx,b,1,2\ny,a,1,1\ny,b,1,2")
    board = Board(desk, tmp_path / "t.csv", cycle_time="2")
    board.edit("change_settings", line="x", values={"cycle_time": "3"})
    assert not board.run(kind, line="y", **given)
    assert [line["workers"] for line in board.view["lines"]] == [2, 1]


def test_a_crew_gets_its_shortest_cycle(board):
    board.set(workers="2")
    board.run("plan", line="")
    assert board.line["takt"] == 65 and not board.faults  # 125 s, split into a c and b d e


def test_stop_keeps_the_best_plan(desk, tmp_path):
    kitline.generate(tasks=150, preset="heavy").to_csv(tmp_path / "t.csv", index=False)
    board = Board(desk, tmp_path / "t.csv", cycle_time="1", station_area="2.16", time_limit="600")
    job = board.start("plan", line="")
    with pytest.raises(OutdatedError):
        board.on_line("add_station", station=1)
    wait_for(lambda: job.progress.get("workers"))
    best = job.progress["workers"]
    job.stop()
    wait_for(lambda: not job.running)
    assert 0 < board.line["workers"] <= best and not board.faults


def test_a_simulation_is_outdated_by_a_move_and_not_by_a_pin(board):
    board.run("simulate")
    board.on_line("pin", tasks=["a"], on=True)
    assert board.view["results"]["simulate"]["is_current"]
    assert b'id="simulation"' in board.desk.download(board.id, "report")[1]
    board.move("d", 3)
    assert not board.view["results"]["simulate"]["is_current"]
    assert b'id="simulation"' not in board.desk.download(board.id, "report")[1]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_command_line_says_of_each_download_what_the_board_says(desk, tmp_path):
    kitline.check(**every_rule()).save(tmp_path / "rules.xlsx")
    board = Board(desk, tmp_path / "rules.xlsx")
    board.move("5", 1)
    board.move("2", None)
    board.on_line("feed", task="3", parts=["big, red"], kit=True, pinned=False)
    board.on_line("add_station", station=2)
    board.on_line("staff", station=3, workers=3)
    board.edit("change_settings", line="pack", values={"cycle_time": "20"})
    assert len(board.faults) >= 5
    files = dict(desk.download(board.id, kind) for kind in ("workbook", "scenario", "report"))
    assert list(files) == ["rules-board.xlsx", "rules-board.zip", "rules-board.html"]
    (tmp_path / "rules-board.xlsx").write_bytes(files["rules-board.xlsx"])
    zipfile.ZipFile(io.BytesIO(files["rules-board.zip"])).extractall(tmp_path)
    for name in ("rules-board.xlsx", "rules-board.toml"):
        assert list(kitline.check(tmp_path / name).violations.message) == board.faults
    document = files["rules-board.html"].decode().split('id="result">')[1].split("</script>")[0]
    assert [each["message"] for each in json.loads(document)["violations"]] == board.faults
    again = desk.view(desk.open_files(uploaded("rules-board.zip", files["rules-board.zip"])))
    as_today = [station | {"today": station["number"]} for station in board.line["stations"]]
    assert again["lines"][0]["stations"] == as_today[:3]  # the fourth is empty


def test_the_report_names_no_command_that_the_user_never_gave(board):
    board.set(cv="0.1", objective="smooth", time_limit="5")
    report = board.desk.download(board.id, "report")[1].decode()
    assert "cv is not used here: this plan was not simulated." in report
    assert report.count("is not used") == report.count("cv is not used")
    board.run("simulate")
    assert "is not used" not in board.desk.download(board.id, "report")[1].decode()


def test_the_workbook_has_the_moves_from_the_files_own_plan(board):
    board.move("d", 3)
    content = io.BytesIO(board.desk.download(board.id, "workbook")[1])
    moves = pd.read_excel(content, "moves", engine="calamine")
    assert list(moves.task) == ["d"]


def test_planning_without_a_pace_asks_for_one_in_the_words_of_the_page(board):
    board.set(cycle_time="")
    refusal = board.run("plan", line="")
    assert list(refusal["details"]) == ["Give a cycle time, or the pieces per shift."]
    board.set(workers="3")
    assert not board.run("plan", line="")

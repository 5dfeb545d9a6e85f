import io
import zipfile

import pytest

import kitline
from kitline._board.desk import Desk
from kitline._board.keeping import copies, history
from kitline._board.keeping.history import OutdatedError
from kitline._board.views.table import table_view
from tests.test_kitline.test_board.boards import BRACKET, Board


def test_undo_and_redo_outlive_the_process(board, bracket, tmp_path):
    board.move("d", 3, pinned=True)
    board.move("d", 1)
    board.edit("undo")
    again = Board(Desk(tmp_path / "state"), bracket, cycle_time="60")
    assert again.stations == ["ab", "c", "de"] and again.line["pins"]["tasks"] == ("d",)
    assert again.view["redo"] == "Move task d to station 1"
    again.edit("undo")
    again.edit("undo")  # there is nothing more
    assert again.stations == ["ab", "cd", "e"]
    again.move("b", 3)
    assert not again.view["redo"] and bracket.read_text() == BRACKET


def test_only_the_oldest_steps_are_dropped(board, monkeypatch):
    monkeypatch.setattr(history, "MOST_STEPS", 2)
    for station in (1, 3, 4):
        board.move("d", station)
    for _ in range(3):
        board.edit("undo")
    assert board.stations == ["abd", "c", "e"] and not board.view["undo"]


def test_an_edit_made_on_an_old_picture_is_refused(board):
    seen = board.view["revision"]
    board.on_line("close_station", station=1)
    with pytest.raises(OutdatedError):
        board.desk.edit(board.id, seen, "close_station", {"line": "bracket", "station": 1})
    assert board.stations == ["cd", "e"]


def test_a_changed_file_keeps_the_plan_unless_it_brings_another(board, desk, bracket):
    board.move("d", 3)
    bracket.write_text(BRACKET.replace("Label,,10", "Label,,40") + "f,Box,e,5,,,,,\n")
    assert Board(desk, bracket).stations == ["ab", "c", "de"]
    assert board.faults == [
        "no station does task f",
        "station 3 has 70 s of work, in a cycle of 60 s",
    ]
    bracket.write_text(BRACKET.replace("Label,,10,,,,,2", "Label,,10,,,,,1"))
    assert Board(desk, bracket).stations == ["abd", "c", "e"]
    board.edit("undo")
    assert board.stations == ["ab", "c", "de"]


def test_a_removed_board_takes_its_copies_along(board, desk):
    other = desk.open_files({"bracket.csv": BRACKET.encode()})
    desk.forget(board.id)
    assert not desk.view(other)["faults"]
    desk.forget(other)
    assert not desk.history.boards() and not list(desk.copies.root.iterdir())


def test_an_uploaded_scenario_reads_only_what_was_handed_over(desk, bracket):
    for path in (bracket.as_posix(), "../../../bracket.csv"):
        board = desk.open_files({"s.toml": f'tasks = "{path}"\ncycle_time = 60'.encode()})
        assert "bracket.csv: it is not among the files" in desk.view(board)["faults"][0]
    desk.add_files(board, None, {"bracket.csv": BRACKET.encode()})
    assert desk.view(board)["lines"][0]["workers"] == 3
    (bracket.parent / "edges.csv").write_text("from,to\nd,e\n")
    choice = {"values": {"precedence": str(bracket.parent / "edges.csv")}}
    desk.edit(board, desk.view(board)["revision"], "change_reading", choice)
    assert "edges.csv: it is not among the files" in desk.view(board)["faults"][0]


def test_uploads_obey_the_readers_limit(monkeypatch):
    monkeypatch.setattr(copies, "MOST_FILE_BYTES", 1000)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("t.csv", "x" * 1001)
    for name, own, cause in (
        ("t.csv", b"x" * 1001, "larger than the limit"),
        ("t.zip", content.getvalue(), "holds more than"),
        ("t.zip", b"no archive", "cannot be unpacked"),
    ):
        with pytest.raises(kitline.InputError, match=cause):
            copies.uploaded(name, own)


def test_a_bad_cell_gets_the_command_lines_message_at_its_row(desk, cli, tmp_path):
    text = BRACKET.replace("Label,,10", "Label,,ten")
    (tmp_path / "t.csv").write_text(text)
    board = desk.open_files({"t.csv": text.encode()})
    (fault,) = desk.view(board)["faults"]
    assert fault in cli("read", "t.csv").stderr
    rows = table_view(desk.opened(board), 0)["rows"]
    assert [row["number"] for row in rows if row["faults"]] == [5]


def test_an_unticked_row_stays_so_while_another_is_still_bad(desk):
    text = BRACKET.replace("Label,,10", "Label,,ten").replace("Cover,b c", "Cover,z")
    board = desk.open_files({"t.csv": text.encode()})
    desk.edit(board, 1, "change_reading", {"values": {"rows": "2-4,6-6"}})
    shown = table_view(desk.opened(board), 0)
    assert not shown["found"] and shown["task_rows"] == "2-4, 6"

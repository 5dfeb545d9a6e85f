"""From a bill of materials to a verdict on kitting, on the board.

Two tasks of 22 s share a station of 60 s only if a part comes in a kit: 4 workers, or 3.
"""

import pytest

from kitline._board.views.kitting import kitting_view
from kitline._board.views.table import table_view
from tests.test_kitline.test_board.boards import Board, tasks_of

TASKS = "task,time [s],predecessors\na,22,\nb,22,a\nc,22,b\nd,22,c\n"
BOM = "Operation,Component,Packaging\na,Frame,GIBO\nb,Drum,cage\nc,Door,pallet\nd,Lid,\n"


@pytest.fixture
def board(desk, tmp_path):
    (tmp_path / "line.csv").write_text(TASKS)
    (tmp_path / "bom.csv").write_text(BOM)
    options = {"parts": str(tmp_path / "bom.csv"), "cycle_time": "60", "threads": "1"}
    return Board(desk, tmp_path / "line.csv", **options)


def press_the_remedy(board, kind):
    (remark,) = table_view(board.desk.opened(board.id), 0)[kind]
    (remedy,) = remark["remedies"]
    board.set(**remedy["settings"])
    return remedy["label"]


def test_the_buttons_lead_from_a_parts_list_to_a_plan_with_kits(board):
    assert press_the_remedy(board, "warnings") == "Switch on “Estimate picks”"
    assert press_the_remedy(board, "faults") == "Set “Default packaging” to box"
    board.set(default_packaging="pallet")
    assert not board.run("kitting")
    view = kitting_view(board.desk.result(board.id, "kitting")._found)
    assert "3 workers instead of 4" in view["verdict"]["headline"]
    assert [chart["name"] for chart in view["charts"]] == ["tornado"] and view["stopwatch"]
    assert board.desk.download(board.id, "kitting")[0] == "line-board-kitting.html"
    result = board.view["results"]["kitting"]
    assert "“Worker cost”" in result["advice"][1]["text"]
    assert not board.run("follow", result="kitting", made=result["made"], index=0)
    assert board.stations == ["ab", "cd"] and not board.faults
    assert tasks_of(board)["a"]["parts"][0]["is_estimated"]

"""Rows that are left out: they are kept by task, and links through them are bridged."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kitline._board.desk import Desk
from kitline._board.views.table import table_view
from tests.test_kitline.test_board.boards import Board, drop, tasks_of

CHAIN = "task,name,predecessors,time [s]\na,Frame,,4\nb,Lever,a,5\nc,Motor,b,6\nd,Cover,c,7\n"


@pytest.fixture
def opened(desk, tmp_path):
    def board_of(text, *unticked):
        (tmp_path / "t.csv").write_text(text)
        board = Board(desk, tmp_path / "t.csv", cycle_time="60")
        for row in unticked:
            board.edit("tick_row", row=row, on=False)
        return board

    return board_of


def links(board):
    return {name: "".join(task["predecessors"]) for name, task in tasks_of(board).items()}


def test_a_row_above_and_a_row_at_the_end_change_nothing_about_the_left_out_task(opened):
    board = opened(CHAIN, 5)
    drop(board, CHAIN.replace("a,Frame", "z,Base,,1\na,Frame") + "e,Box,d,2\n", "t.csv")
    assert links(board) == {"z": "", "a": "", "b": "a", "c": "b", "e": "c"}
    assert board.view["news"] == (
        "Added 2 tasks: z (Base) and e (Box).",
        "Still left out: d (Cover).",
    )


def test_unticking_while_a_cell_is_bad_leaves_the_total_alone(opened):
    board = opened(CHAIN + "x,Rework,,much\nTotal,,,22\n", 6)
    assert list(links(board)) == list("abcd")
    drop(board, CHAIN + "x,Rework,,3\nTotal,,,25\n", "t.csv")
    assert list(links(board)) == list("abcd")


@pytest.mark.parametrize(
    "text",
    [
        CHAIN,
        CHAIN.replace("a,5", "a,"),
        "task,successors,time [s]\na,b,4\nb,c,5\nc,d,6\nd,,7\n",
        "task,predecessors,successors,time [s]\na,,,4\nb,a,c,5\nc,,d,6\nd,,,7\n",
    ],
    ids=["predecessors", "with a bad cell", "successors", "both in its own row"],
)
def test_the_links_through_a_left_out_task_are_bridged(opened, text):
    board = opened(text, 3)
    assert links(board) == {"a": "", "c": "a", "d": "c"}
    board.edit("tick_row", row=4, on=False)
    assert links(board) == {"a": "", "d": "a"}


def test_the_page_is_told_what_a_bridge_would_join(opened, desk):
    assert table_view(desk.opened(opened(CHAIN).id), 0)["bridges"] == {
        3: {"task": "b", "before": ("a",), "after": ["c"]},
        4: {"task": "c", "before": ("b",), "after": ["d"]},
    }


def test_a_left_out_task_takes_its_parts_along(opened):
    board = opened(CHAIN, 3)
    drop(board, "task,part,container_pick_time [s]\nb,bolt,3\nd,lid,1\n", "parts.csv")
    assert [part["id"] for task in board.line["tasks"] for part in task["parts"]] == ["lid"]


def test_the_same_id_on_another_line_stays(opened):
    board = opened("line,task,time\nx,a,1\ny,a,2\nx,b,3\ny,b,4\n", 3)
    assert [[x["id"] for x in line["tasks"]] for line in board.view["lines"]] == [["a", "b"], ["b"]]


def test_deleting_an_unticked_duplicate_leaves_the_original_in(opened):
    board = opened(CHAIN + "b,Lever,a,5\n", 6)
    assert list(links(board)) == list("abcd")
    drop(board, CHAIN, "t.csv")
    assert list(links(board)) == list("abcd")


def test_a_bad_cell_below_a_left_out_row_is_still_a_fault(opened):
    board = opened("task,name,time [s]\nT0,Frame,11\nT1,Valve,?!\nT2,Lever,18\nT3,Motor,25\n", 2)
    assert "row 3" in board.view["faults"][0]


def test_a_loop_through_a_left_out_task_is_still_a_fault(opened):
    board = opened(CHAIN.replace("Frame,,", "Frame,c,"), 2)
    assert "loop" in board.view["faults"][0]


def test_a_row_that_was_taken_in_stays_in(opened):
    text = "name,time [s]\nFrame,4\nLever,5\nTotal,3\n"
    board = opened(text)
    board.edit("tick_row", row=4, on=True)
    drop(board, text.replace("Frame", "Base,1\nFrame"), "t.csv")
    assert [task["work"] for task in board.line["tasks"]] == [[1], [4], [5], [3]]


def test_a_range_of_rows_follows_its_block(opened):
    other = "\nLast year\n" + CHAIN.replace(",4", ",9")
    board = opened(CHAIN + other)
    board.edit("change_reading", values={"rows": "2-5"})
    drop(board, "Study of May\n" + CHAIN + "e,Box,d,2\nTotal,,,24\n" + other, "t.csv")
    assert [task["work"] for task in board.line["tasks"]] == [[4], [5], [6], [7], [2]]


NAMES = [
    *("Frame", "Lever", "Motor", "Cover", "Label", "Screw", "Hinge"),
    *("Panel", "Cable", "Wheel", "Strap", "Latch", "Shaft", "Valve"),
]
EDITS = ("insert", "delete", "move", "time", "spoil", "mend", "title", "total", "column", "tick")


class File:
    """A table as a user edits it. Each task is known by its name."""

    def __init__(self, ids):
        self.ids, self.names, self.unused = ids, NAMES[:5], NAMES[5:]
        self.times = {name: 11 + 7 * index for index, name in enumerate(NAMES)}
        self.bad, self.has = set(), set()

    def edit(self, kind, first, second):
        name = self.names[first % len(self.names)]
        if kind == "insert":
            self.names.insert(first % (len(self.names) + 1), self.unused.pop())
        elif kind == "delete" and len(self.names) > 4:
            self.names.remove(name)
        elif kind == "move":
            self.names.remove(name)
            self.names.insert(second % (len(self.names) + 1), name)
        elif kind == "time":
            self.times[name] += second + 0.37
        elif kind == "spoil":
            self.bad = {name}
        elif kind == "mend":
            self.bad = set()
        else:
            self.has ^= {kind}

    def row_of(self, name):
        return self.names.index(name) + (4 if "title" in self.has else 2)

    def text(self):
        rows = [["task", "name", "time [s]"]]
        for place, name in enumerate(self.names, 1):
            own = place if self.ids == "renumbered" else f"T{NAMES.index(name)}"
            rows.append([own, name, "?!" if name in self.bad else f"{self.times[name]:g}"])
        if "total" in self.has:
            rows.append(["Total", "Total", f"{sum(map(self.times.get, self.names)):g}"])
        rows = [row[1:] if self.ids == "none" else row for row in rows]
        if "column" in self.has:
            rows = [[*row[:-1], "remark" if row is rows[0] else "", row[-1]] for row in rows]
        title = "Study of May\n\n" if "title" in self.has else ""
        return title + "".join(",".join(map(str, row)) + "\n" for row in rows)


@settings(max_examples=40, deadline=None)
@given(
    ids=st.sampled_from(["own", "renumbered", "none"]),
    first_out=st.integers(0, 4),
    edits=st.lists(
        st.tuples(st.sampled_from(EDITS), st.integers(0, 12), st.integers(0, 12)),
        min_size=2,
        max_size=8,
    ),
)
def test_random_edits_to_the_file_never_change_which_tasks_are_left_out(ids, first_out, edits):
    file, left_out = File(ids), set()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "t.csv").write_text(file.text())
        board = Board(Desk(Path(folder, "state")), Path(folder, "t.csv"), cycle_time="600")
        for kind, first, second in [("tick", first_out, 0), *edits, ("mend", 0, 0)]:
            name = file.names[first % len(file.names)]
            if kind != "tick":
                file.edit(kind, first, second)
                drop(board, file.text(), "t.csv")
            elif name in left_out or len(left_out) < 2:
                board.edit("tick_row", row=file.row_of(name), on=name in left_out)
                left_out ^= {name}
            wanted = [name for name in file.names if name not in left_out]
            if file.bad.isdisjoint(wanted):
                assert [task["name"] or task["id"] for task in board.line["tasks"]] == wanted
            else:
                assert board.view["faults"]

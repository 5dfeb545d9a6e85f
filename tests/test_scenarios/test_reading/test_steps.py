"""Each layout step alone: a grid goes in, and cleaner grids come out."""

import pytest

from scenarios.reading.layouts.blocks import split_blocks
from scenarios.reading.layouts.edges_below import split_edges_below
from scenarios.reading.layouts.halves import join_halves
from scenarios.reading.layouts.header_rows import join_header_rows
from scenarios.reading.layouts.matrix import take_out_matrix
from scenarios.reading.layouts.pairs import split_pairs, take_out_pairs
from scenarios.reading.layouts.side_tables import split_side_tables
from scenarios.reading.layouts.sideways import turn
from scenarios.reading.layouts.stated_rows import keep_stated_rows
from scenarios.reading.options import Reading
from scenarios.reading.sheet import Sheet

STEPS = (
    *(turn, take_out_matrix, split_blocks, split_side_tables, take_out_pairs, join_header_rows),
    *(split_edges_below, join_halves, split_pairs),
)
TASKS, CHAIN = "task|time / 1|4 / 2|5 / 3|6", "from|to / 1|2 / 2|3"


def grid(text):
    return Sheet("f", [row.strip().split("|") for row in text.split("/")])


def through(step, text, **stated):
    """Without blank rows, and without blanks at the end of a row."""
    sheets = step(grid(text), Reading(**stated))
    rows = (["|".join(map(str, x.rows[r])).rstrip("|") for r in x.filled_rows] for x in sheets)
    return [" / ".join(own) for own in rows]


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize(
    "text",
    [
        TASKS,
        "Line 7 / Task|Name|Time|After / A|Move a -> b|1| / B|Time check|1|A / C|x|1|A;B",
        "task|time|successors / 1|4|2;3 / 2|5|3;4 / 3|1| / 4|1|",
        "1|2 / 2|3 / 3|1 / 4|2",
    ],
)
def test_a_clean_table_passes_every_step(step, text):
    sheet = grid(text)
    assert step(sheet, Reading()) == [sheet]


CASES = {
    turn: {
        "Lamp / Task|1|2|3 / Time|4|5|6": ["Task|Time / 1|4 / 2|5 / 3|6"],
        "Task|1|2|3 / Time|4|5|6 / / from|to / 1|2": [
            "Task|Time / 1|4 / 2|5 / 3|6",
            "from|to / 1|2",
        ],
        "4|5|6|7|8": ["4 / 5 / 6 / 7 / 8"],
    },
    take_out_matrix: {
        "task|time|1|2|3 / 1|4|0|1|0 / 2|5|0|0|1 / 3|6|0|0|0": [TASKS, CHAIN],
        "task|time|1|2|3 / 1|4||| / 2|5|x|| / 3|6||x|": [TASKS, CHAIN],
        "|1|2|3 / 1|1|1|0 / 2|-1|1|1 / 3|0|-1|1": [CHAIN],
        "0|1|0 / 0|0|1 / 0|0|0": [CHAIN],
        "name|time|1|2|3 / a|4|0|1|0 / b|5|0|0|1 / c|6|0|0|0": [
            "name|time / a|4 / b|5 / c|6",
            CHAIN,
        ],
        # Tasks against stations
        "task|1|2|3 / 1|x|| / 2|x|| / 3||x|": ["task|1|2|3 / 1|x / 2|x / 3||x"],
    },
    split_blocks: {
        f"{TASKS} / {CHAIN}": [TASKS, CHAIN],
        f"{CHAIN} / / {TASKS}": [CHAIN, TASKS],
        f"A / {TASKS} / B / {TASKS}": [f"A / {TASKS}", f"B / {TASKS}"],
        "task|time / 1|4 / 2|5 / time|task / 6|3": ["task|time / 1|4 / 2|5 / task|time / 3|6"],
    },
    split_side_tables: {
        "task|time||Takt|9 / 1|4||Total|15 / 2|5 / 3|6": [TASKS, "Takt|9 / Total|15"],
        "task|time|from|to / 1|4|1|2 / 2|5|2|3 / 3|6": [TASKS, CHAIN],
        "task|time||after / 1|4|| / 2|5||1": ["task|time||after / 1|4 / 2|5||1"],
    },
    take_out_pairs: {
        "task|time|precedence / 1|4|1;2 / 2|5|2;3 / 3|6": [
            "task|time|precedence / 1|4 / 2|5 / 3|6",
            CHAIN,
        ],
    },
    split_pairs: dict.fromkeys(
        [
            "pairs / 1;2 / 2;3",
            "(1,2) / (2, 3)",
            "[(1, 2), (2, 3)]",
            "1 -> 2 -> 3",
            "Arcs / 1-2 / 2-3",
        ],
        (CHAIN,),
    ),
    join_header_rows: {
        "Task|Time||Immediate / |A|B|predecessor / 1|4|5|": [
            "Task|Time A|Time B|Immediate predecessor / 1|4|5"
        ],
        "|Time (s)| / Task|A|B / 1|4|5": ["Task|Time (s) A|Time (s) B / 1|4|5"],
        "task|time / |[s] / 1|4": ["task|time [s] / 1|4"],
        "|Setup|Work / Task|time|time / 1|4|5": ["Task|Setup time|Work time / 1|4|5"],
        "Time study / task|time / 1|4": ["Time study / task|time / 1|4"],
    },
    split_edges_below: {
        f"{TASKS} / / 1|2 / 2|3": [TASKS, CHAIN],
        f"{TASKS} / Precedence / (1,2) / (2,3)": [TASKS, CHAIN],
        "3 / 1|4 / 2|5 / 3|6 / 1|2 / 2|3": ["1|4 / 2|5 / 3|6", CHAIN],
        f"{TASKS} / / 4|2 / 5|3": [f"{TASKS} / 4|2 / 5|3"],
    },
    join_halves: {
        "task|time||task|time / 1|4||3|6 / 2|5": [TASKS],
        "task|time|task.1|time.1 / 1|4|3|6 / 2|5": [TASKS],
        "task|time|task|time / 1|4|1|6": ["task|time|task|time / 1|4|1|6"],
    },
}


@pytest.mark.parametrize(
    ("step", "text"), [(step, text) for step, cases in CASES.items() for text in cases]
)
def test_each_step(step, text):
    assert through(step, text) == list(CASES[step][text])


@pytest.mark.parametrize("rows", [range(3, 6), range(2, 6)])
def test_stated_rows_may_include_the_header(rows):
    assert through(keep_stated_rows, f"Lamp / {TASKS} / 9|9", rows=(rows,)) == [f"Lamp / {TASKS}"]


def test_a_cell_keeps_its_place():
    (turned,) = turn(grid("Lamp / Task|1|2|3 / Time|4|5|6"), Reading())
    assert (turned.place(2, "Time"), turned.letter(1)) == ("f, column C, row 'Time': ", "3")
    (joined,) = join_halves(grid("task|time|task|time / 1|4|3|6 / 2|5"), Reading())
    assert joined.place(3, "time") == "f, row 2, from C on, column 'time': "

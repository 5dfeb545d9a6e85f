import pandas as pd

from scenarios.files.loading import load


def test_small_numbers_in_the_body_of_a_table_are_no_precedence_matrix():
    # The row of b reads like the heads 0, 2 and 1, and the column `level` like the rows' labels.
    table = pd.DataFrame(
        [
            ["a", "", 0.5, 5, None, None, None, None],
            ["b", "", 0.5, 0, 0, 2, 1, 0],
            ["c", "a", 0.6, 5, 0, 0, 1, 3],
            ["d", "c", 0.5, 2, 0, 0, 0, 3],
            ["e", "b c d", 0.1, 0, None, None, None, None],
        ],
        columns=["task", "predecessors", "time", "level", "bolts", "nuts", "clips", "rivets"],
    )
    (line,) = load(table, {"cycle_time": 2}).lines
    assert [task.predecessors for task in line.tasks] == [(), (), ("a",), ("c",), ("b", "c", "d")]

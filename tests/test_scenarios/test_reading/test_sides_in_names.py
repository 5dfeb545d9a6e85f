"""Today's stations, where their names hold the side in another way than 10L does."""

import pandas as pd
import pytest

import kitline


def table(stations, **more):
    columns = {"task": list("abc"), "time [s]": 20, "side": list("LRL"), "station": stations}
    return pd.DataFrame(columns | {"predecessors": ["", "a", "b"]} | more)


def checked(frame):
    return kitline.check(frame, sides="left,right", cycle_time=60)


@pytest.mark.parametrize(
    ("stations", "names"),
    [
        (["WP10 LH", "WP10 RH", "WP20 LH"], ["WP10 LH", "WP10 RH", "WP20 LH"]),
        (["L10", "R10", "L20"], ["10L", "10R", "20L"]),
        (["LH-1", "RH-1", "LH-2"], ["1L", "1R", "2L"]),
        (["10 links", "10 rechts", "20 links"], ["10L", "10R", "20L"]),
        (["10L", "10", "Door"], ["10L", "10R", "Door left"]),
        (["10A left", "10A", "20L"], ["10A left", "10A right", "20L"]),
    ],
)
def test_the_first_two_share_a_position(stations, names):
    tasks = checked(table(stations)).tasks
    assert list(tasks.position) == [1, 1, 2]
    assert list(tasks.station_name) == names


@pytest.mark.parametrize(
    ("stations", "word"),
    [
        (["10L", "10F", "20L"], "F"),
        (["10L", "30X", "20L"], "X"),
        (["Door left", "Door rihgt", "Roof left"], "rihgt"),
    ],
)
def test_an_unknown_side_in_a_name_is_refused_with_its_row(stations, word):
    with pytest.raises(kitline.InputError, match=f"row 3, column 'station'.*no side '{word}'"):
        checked(table(stations))


def test_a_head_count_does_not_advise_parallel_workers():
    with pytest.warns(UserWarning, match="one worker on a line with sides"):
        checked(table(["1L", "1R", "2L"], workers=[2, 1, 1]))

import pytest

import kitline
from tests.lines import lever, table
from tests.test_reports.sided import LINE, SIDES, checked, rebalanced, said

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

MIXED = """
task,time:A,time:B,predecessors,station
a,4,4,,1L
b,1,1,c,1L
c,8,2,,1R
"""
KITS = """
task,time,predecessors,station,container_pick_time,kit_pick_time,supermarket_time,feeding
b,3,c,1L,,,,
c,5,,1R,{container},1,1,kit
"""


def test_tasks_have_their_start_and_say_for_whom_they_wait():
    result = checked()
    timings = result.tasks.set_index("task")[["start", "end", "wait", "waits_for"]]
    assert timings.to_numpy().tolist() == [
        *([0, 2, 0, ""], [6, 9, 4, "c"], [0, 6, 0, ""], [6, 8, 0, ""], [0, 5, 0, ""])
    ]
    assert result.to_dict()["schedule"][1] == {
        "line": result.tasks.line[0],
        "model": "",
        "station": 1,
        "station_name": "1L",
        "position": 1,
        "side": "left",
        "task": "b",
        "name": "Fit seal",
        "start": 6,
        "end": 9,
        "wait": 4,
        "waits_for": "c",
        "waits_for_station": 2,
    }
    assert kitline.check(table(LINE), plan=result.tasks, **SIDES).valid


def test_a_free_side_is_no_station_in_any_figure():
    result = checked()
    stations = result.workloads[["worker", "position", "side", "wait"]].to_numpy().tolist()
    assert stations == [["1L", 1, "left", 4], ["1R", 1, "right", 0], ["2R", 2, "right", 0]]
    figures = result.to_dict()["indicators"]
    assert [figures[x] for x in ("stations", "positions", "wait_time", "idle_time")] == [
        3,
        2,
        4,
        12,
    ]
    assert result.lean.line_efficiency[0] == pytest.approx(18 / 30)
    assert result.lean.smoothness_index[0] == pytest.approx((3**2 + 3**2) ** 0.5)
    assert "3 workers at 2 positions" in said(result)
    assert "The longest is 4 s: task b at 1L waits for task c at 1R." in said(result)
    assert "2L" not in said(result)


def test_a_line_without_sides_hears_nothing_of_them():
    result = kitline.check(lever(station=range(1, 12)), cycle_time=60)
    assert result.schedule.empty and "schedule" not in result.to_dict()
    assert not {"start", "wait", "position", "side"} & {*result.tasks, *result.workloads}
    assert not {"positions", "wait_time"} & set(result.to_dict()["indicators"])


def test_the_wait_of_a_mix_is_the_mean_of_its_models_waits():
    # A waits 4 and B not at all. With the mean times, of 3.5 for c, nobody would wait.
    result = checked(MIXED, mix="A=1,B=3")
    assert result.schedule.query("task == 'b'")[["model", "start", "wait"]].to_numpy().tolist() == [
        *(["A", 8, 4], ["B", 4, 0])
    ]
    assert list(result.workloads.wait) == [1, 0]
    assert list(result.tasks.loc[1, ["start", "wait", "waits_for"]]) == [5, 1, "c"]


def test_a_station_that_is_late_through_waits_is_overloaded():
    result = checked(cycle_time=8.5)
    assert result.to_dict()["indicators"]["overloaded_workers"] == 1
    assert "1L a, b 5.0 3.5 4.0 0.5" in said(result)


def test_a_task_in_a_mutual_wait_has_no_start():
    result = checked("task,time,predecessors,station\na,1,d,1L\nb,1,,1L\nc,1,b,1R\nd,1,,1R")
    assert result.tasks.start.isna().all()
    assert {row["start"] for row in result.to_dict()["schedule"]} == {None}
    (marks,) = result.figures()["gantt"].data
    assert list(marks.text) == [" task a never starts", " task c never starts"]


@pytest.mark.parametrize(
    ("container", "reason"),
    [
        (3, "with a container, waits would make 1L end at 11 of 10 s"),
        (2, "either way keeps the rules"),
    ],
)
def test_a_part_is_kitted_because_a_colleague_would_be_late(container, reason):
    parts = checked(KITS.format(container=container)).parts
    assert list(parts.loc[0, ["station_name", "reason"]]) == ["1R", reason]


def test_the_simulation_names_the_handover_that_makes_the_station_late():
    # 1L waits 5 for c, does a until 6, waits 2 for d, and ends b at 11.
    text = "task,time,predecessors,station\na,1,c,1L\nb,3,d,1L\nc,5,,1R\nd,3,,1R"
    result = kitline.simulate(table(text), cycles=20, **SIDES)
    assert "waits take 7 s a cycle, and hold up the line for 1 s a cycle" in said(result)
    assert "They cost most at 1L, where task b waits for task d at 1R." in said(result)
    lost = {bar.name: list(bar.x) for bar in result.figures()["lost_time"].data}
    assert lost == {"waits for colleagues": [1]}
    assert list(result.losses.loc[0, ["station_name", "cause"]]) == ["1L", "waits"]
    assert list(result.activity.side) == ["left", "right"]


def test_another_order_of_work_is_in_the_work_order_but_is_no_move():
    result = rebalanced("ab", "dc", "", "e", today_of={k: k for k in range(1, 5)})
    assert result.moves.empty
    order = result.work_order[["station_name", "position", "side", "order"]]
    assert order.to_numpy().tolist() == [["1R", 1, "right", "d, c"]]
    assert "No task moves: 1 station to work in another order" in said(result)
    assert "The order of work changes at today's 1R." in said(result)


def test_a_new_position_leaves_the_others_their_labels_of_today():
    result = rebalanced("", "d", "ab", "c", "", "e", today_of={3: 1, 4: 2, 5: 3, 6: 4})
    moves = result.moves[["task", "from_name", "to_name"]]
    assert moves.to_numpy().tolist() == [["d", "1R", "1R"]]
    assert "3 workers at 2 positions; this one has 1 more at 3 positions" in said(result)
    assert "new 1R task d from 1R" in said(result) and "1R 2R task d to new 1R" in said(result)
    assert "Who is most strained? 2R (today's 1R)" in said(result)

from dataclasses import replace
from random import Random

import pytest

import kitline
from kitline._board import plans
from kitline._board.targets import BARRED, FITS, FULL, targets
from scenarios.plan.checker import check
from scenarios.plan.workloads import workloads
from tests.test_kitline.test_board.boards import Board


def lean(board):
    return {label: value for label, value, _ in board.line["lean"]}


def kits(board):
    return [operator["kits"] for operator in board.line["supermarket"]["operators"]]


def test_a_move_is_judged_in_the_checkers_words(board):
    assert board.stations == ["ab", "cd", "e"] and not board.faults
    assert lean(board)["Line efficiency"] == "69.4%"  # 125 of 180 s
    board.move("e", 1)
    assert board.stations == ["abe", "cd", ""]
    assert board.faults == [
        "task e at station 1 comes before its predecessor c at station 2",
        "station 1 has 80 s of work, in a cycle of 60 s",
    ]
    assert (board.line["workers"], lean(board)["Longest workload"]) == (2, "80")


def test_a_kit_gets_an_operator_and_goes_with_its_task(board):
    for task in "ace":
        board.on_line("feed", task=task, parts=[""], kit=True, pinned=False)
    assert kits(board) == [[(1, 25), (2, 25)], [(3, 25)]] and not board.faults
    board.on_line("give_kit", station=3, operator=1)
    assert board.faults == ["operator 1 has 75 s of work, in a cycle of 60 s"]
    board.on_line("give_kit", station=1, operator=2)
    board.move("e", 4)
    assert kits(board) == [[(2, 25), (4, 25)], [(1, 25)]]
    board.on_line("feed", task="a", parts=[""], kit=False, pinned=False)
    assert kits(board) == [[(2, 25), (4, 25)]] and board.line["workers"] == 4


def test_stations_are_added_and_closed_anywhere(board):
    board.on_line("feed", task="e", parts=[""], kit=True, pinned=False)
    board.on_line("add_station", station=2)
    assert board.stations == ["ab", "", "cd", "e"] and kits(board) == [[(4, 25)]]
    board.on_line("close_station", station=3)
    assert board.stations == ["ab", "", "e"] and kits(board) == [[(3, 25)]]
    assert board.faults == ["no station does tasks c and d"]


def test_a_second_worker_lifts_no_limit_that_the_user_has_set(board):
    board.move("c", 1)
    board.on_line("staff", station=1, workers=2)
    assert not board.faults and board.line["workers"] == 4
    board.set(max_parallel="2")
    board.on_line("staff", station=1, workers=3)
    assert board.faults == ["station 1 has 3 workers; max_parallel is 2"]


def test_a_demand_replaces_the_cycle_time_and_a_bad_value_changes_nothing(board):
    board.set(demand="600", shift="7.5h")
    assert board.line["takt"] == 45
    before = board.view
    with pytest.raises(kitline.InputError, match="cycle_time: "):
        board.set(cycle_time="fast")
    assert board.view == before


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("move", {"task": "z", "station": 1, "pinned": False}),
        ("move", {"task": "a", "station": 5, "pinned": False}),
        ("move", {"task": "a", "station": "1", "pinned": False}),
        ("move", {"task": "a"}),
        ("feed", {"task": "b", "parts": [""], "kit": True, "pinned": False}),
        ("staff", {"station": 1, "workers": 0}),
        ("give_kit", {"station": 1, "operator": 1}),
        ("change_settings", {"values": {"parts": "other.csv"}}),
        ("explode", {}),
    ],
)
def test_an_edit_without_meaning_is_refused(board, name, given):
    with pytest.raises(kitline.InputError):
        board.on_line(name, **given)
    assert not board.view["undo"]


def test_which_stations_can_take_a_task(board):
    found = board.desk.opened(board.id).found("bracket")
    to_b = targets(found, "b", ())
    assert [target[:2] for target in to_b] == [(2, FULL), (3, FITS), (4, BARRED)]
    assert to_b[0].reasons == ["station 2 has 65 s of work, in a cycle of 60 s"]


def test_a_station_lights_up_just_if_the_whole_plan_stays_valid(desk, tmp_path):
    table = kitline.generate(tasks=24, order_strength=0.2, preset="heavy", seed=3)
    table["zone"] = ["left", "", "", "right", "", ""] * 4
    settings = {"station_area": 2.64, "train_capacity": 25, "max_stations": 12}
    kitline.plan(table, cycle_time=1, time_limit=0.3, **settings).save(tmp_path / "p.xlsx")
    board = Board(desk, tmp_path / "p.xlsx", cycle_time="1.2")
    found, verdicts = desk.opened(board.id).findings.lines[0], set()
    for task in Random(0).sample(found.line.working_order, 12):
        for station, verdict, _ in targets(found, task, found.plan.kitted):
            after = plans.moved(found.line, found.plan, task, station, found.plan.kitted)
            assert replace(found, plan=after).workers == workloads(found.line, after)
            assert (verdict == FITS) == (not check(found.line, after)), (task, station)
            verdicts.add(verdict)
    assert verdicts == {FITS, FULL, BARRED}

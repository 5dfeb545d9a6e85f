"""The board's advice, its ways to a demand, and searches that fail."""

import pytest

from kitline._board import work
from kitline._board.keeping.drafts import Pins
from tests.test_kitline.test_board.boards import Board, tasks_of

# An hour has 60 cycles of 60 s. Station 1 has 59 s, so with any spread it is often late.
TIGHT = "task,predecessors,time [s],station\na,,30,1\nb,a,29,1\nc,b,20,2\nd,c,20,2\ne,d,10,3\n"
STAYS = "task,time [s],station,stays\na,20,WP1,yes\nb,20,WP2,yes\nc,20,WP3,\n"


@pytest.fixture
def opened(desk, tmp_path):
    def board(table, **options):
        (tmp_path / "line.csv").write_text(table)
        return Board(desk, tmp_path / "line.csv", **{"time_limit": "3", "threads": "1"} | options)

    return board


@pytest.fixture
def tight(opened):
    return opened(TIGHT, demand="60", shift="1h", cv="0.1")


def advice_of(board, kind="simulate"):
    return {piece["headline"]: piece for piece in board.view["results"][kind]["advice"]}


def follow(board, start, kind="simulate"):
    result = board.view["results"][kind]
    index = next(k for k, x in enumerate(result["advice"]) if x["headline"].startswith(start))
    return board.run("follow", result=kind, made=result["made"], index=index)


def take(board, index):
    return board.run("take", made=board.view["results"]["ways"]["made"], index=index)


def simulated(board):
    assert board.view["results"]["simulate"]["is_current"]
    return board.desk.result(board.id, "simulate")._found


def test_a_way_to_the_demand_comes_as_one_step_and_keeps_the_pins(tight):
    tight.move("d", 3, pinned=True)
    before = tight.stations
    assert not tight.run("demand", keep_crew=False)
    assert tight.stations == before  # until a way is taken
    ways = tight.view["results"]["ways"]
    best = next(row for row in ways["rows"] if row.get("is_best"))
    cells = dict(zip(ways["columns"], best["cells"]))
    assert not take(tight, best["index"])
    assert tight.line["workers"] == int(cells["Workers"]) and not tight.faults
    assert tight.line["takt"] == pytest.approx(float(cells["Cycle s"]), abs=0.05)
    assert [own["today"] for own in tight.line["stations"] if "d" in own["tasks"]] == [3]
    assert tight.view["results"]["simulate"]["first"]["headline"].startswith("Yes")
    assert len(tight.view["settings"][0]["typed"].get("cycle_time", "")) < 8  # no binary noise
    today = simulated(tight).today.lines[0]
    assert today.line.cycle_time == 60 and today.plan.stations[1].tasks == ("c", "d")
    assert tight.view["results"]["ways"]["is_live"]  # another may still be taken
    tight.edit("undo")
    assert (tight.stations, tight.line["takt"]) == (before, 60)


def test_the_search_for_the_demand_is_not_held_to_a_typed_cycle_time(opened):
    board = opened(TIGHT, cycle_time="90", shift="1h")
    assert "demand first" in board.run("demand", keep_crew=False)["details"][0]
    board.edit("set_target", line="", values={"demand": "60"})
    assert (board.line["takt"], board.line["demand"]) == (90, 60)
    assert not board.run("demand", keep_crew=True) and not take(board, 0)
    assert board.line["takt"] <= 60 and board.line["workers"] <= 3


def test_advice_is_dead_once_the_board_has_changed(board):
    board.run("simulate")
    result, revision = board.view["results"]["simulate"], board.view["revision"]
    index = list(advice_of(board)).index("Test it with times that vary")
    board.on_line("pin", tasks=["a"], on=True)
    assert not advice_of(board) and board.view["results"]["simulate"]["is_current"]
    refusal = board.run("follow", result="simulate", made=result["made"], index=index)
    assert "no longer holds" in refusal["details"][0] and board.view["revision"] == revision + 1
    board.edit("undo")
    assert not follow(board, "Test it")
    assert board.view["settings"][0]["typed"]["cv"] == "0.1" and simulated(board)


def test_tried_advice_gives_its_figures_and_counts_moves_from_today(opened, trials):
    board = opened(TIGHT, cycle_time="50", time_limit="30")
    board.move("d", 3)  # not pinned, so it is no part of the mending
    board.run("simulate")
    tried = advice_of(board)["Mend the broken rules"]["tried"]
    assert not follow(board, "Mend")
    found = simulated(board)
    assert (found.workers, found.moves) == (tried["workers"], tried["moves"])
    assert found.output_share == tried["output_share"] and not board.faults
    assert set(board.view["settings"][0]["typed"]) == {"cycle_time", "time_limit", "threads"}


def test_a_buffer_from_advice_is_in_the_work_order_and_not_in_todays_line(tight):
    tight.move("d", 3)
    tight.run("simulate")
    assert not follow(tight, "Put 1 buffer place")
    assert tight.line["changes"]["settings"] == ["Put 1 buffer place between the stations."]
    assert b"Buffer places between two" in tight.desk.download(tight.id, "handover")[1]
    assert simulated(tight).today.lines[0].line.settings.buffer is None
    tight.edit("make_today")
    assert not tight.line["changes"]["settings"]
    assert not tight.view["results"]["simulate"]["is_current"]


def test_a_search_that_finds_no_way_offers_what_it_was_not_allowed(opened):
    board = opened("task,time [s],station\na,58,1\nb,9,2\n", demand="60", shift="1h", cv="0.3")
    assert not board.run("demand", keep_crew=False)
    ways = board.view["results"]["ways"]
    assert ways["missed"] and "No way was found to make 60" in ways["headline"]
    assert not board.view["undo"] and "Let Kitline choose the pace" not in advice_of(board, "ways")
    assert not follow(board, "Allow up to 2 workers", "ways")
    ways = board.view["results"]["ways"]
    assert not ways["missed"] and not take(board, 0) and not board.faults
    assert [own["workers"] for own in board.line["stations"] if "a" in own["tasks"]] == [2]


def test_a_search_that_misses_its_output_leaves_the_plan(opened):
    table = "task,time [s],station\na,60,1\nb,10,2\nc,10,3\n"  # a is late every other cycle
    board = opened(table, cycle_time="60", cv="0.3", min_output="0.99", cycles="100")
    for kind, given in (("plan", {}), ("replan", {"keep_crew": False})):
        assert board.run(kind, line="", **given)["headline"] == "The board keeps its plan"
        assert board.stations == ["a", "b", "c"] and not board.view["undo"]
    assert board.view["results"]["ways"]["missed"]
    assert not take(board, 0) and board.view["undo"].startswith("Take the plan")


def test_a_search_that_is_cut_short_leaves_a_better_plan(board, monkeypatch):
    searched = work._searched

    def with_a_shorter_cycle(scenario):  # that takes 4 workers, where 2 are not ruled out
        found = searched(scenario.with_settings({"cycle_time": "35"}))
        monkeypatch.setattr(type(found), "lower_bound", 2)
        return found

    monkeypatch.setattr(work, "_searched", with_a_shorter_cycle)
    assert "the board's plan has 3" in board.run("plan", line="")["details"][0]
    assert board.stations == ["ab", "cd", "e"]


@pytest.mark.parametrize(("kind", "given"), [("plan", {}), ("replan", {"keep_crew": False})])
def test_fewer_workers_are_not_advised_beside_a_proof(opened, kind, given):
    board = opened("task,time [s],station\na,40,1\nb,40,2\nc,40,3\n", cycle_time="60")
    board.run("simulate")
    assert "See whether fewer workers will do" in advice_of(board)
    board.run(kind, line="", **given)
    board.run("simulate")
    assert "See whether fewer workers will do" not in advice_of(board)
    assert b"fewer workers will do" not in board.desk.download(board.id, "report")[1]


def test_the_recommended_period_comes_with_its_plan(board):
    board.set(station_area="1.5,3", travel_time="30", threads="1", cycles="20")
    board.on_line("feed", task="a", parts=[""], kit=True, pinned=False)  # 8 kits take 1.92 m²
    board.on_line("feed", task="e", parts=[""], kit=True, pinned=True)
    board.run("study", periods="8-9", keep_plan=True)
    assert not follow(board, "Let the plan change", "study")
    grid = board.desk.result(board.id, "study")._found
    assert [row.period for row in grid.rows] == [8, 9] and not grid.keeps_plan
    assert not follow(board, "Deliver every 9 cycles", "study")
    assert board.line["supermarket"]["period"] == 9 and not board.faults
    assert board.line["workers"] == grid.recommended_row.workers
    assert tasks_of(board)["e"]["parts"][0]["kitted"]
    board.edit("undo")
    assert board.line["supermarket"]["period"] == 5 and tasks_of(board)["a"]["parts"][0]["kitted"]


def test_a_new_plan_leaves_the_tasks_that_stay(opened):
    board = opened(STAYS, cycle_time="60")  # all three would fit one station
    board.move("a", 3, pinned=True)
    assert not board.run("plan", line="")
    place = {task: own["name"] for own in board.line["stations"] for task in own["tasks"]}
    assert (place["a"], place["b"], board.line["workers"]) == ("WP1", "WP2", 2)
    board.on_line("pin", tasks=["c"], on=True)
    board.edit("unpin_all")
    assert board.line["pins"]["tasks"] == ("a", "b")


def test_an_added_task_is_removed_with_its_pieces_and_its_place(board):
    board.on_line("add_task", name="Oil", time="6", after=["a"], before=[])
    board.on_line("add_task", name="Wipe", time="2", after=["N1"], before=[])
    board.move("N1", 3, pinned=True)
    board.on_line("split_task", task="N1", name="", time="2")
    board.on_line("remove_task", task="N1")
    assert set(tasks_of(board)) == {*"abcde", "N2"} and board.stations == ["ab", "cd", "e"]
    assert tasks_of(board)["N2"]["predecessors"] == ("a",)
    board.on_line("add_task", name="Other", time="1", after=[], before=[])
    assert board.stations[2] == "e" and board.desk.opened(board.id).draft.pins["bracket"] == Pins()

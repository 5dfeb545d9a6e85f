"""Service levels, the objective `output`, ties and today's line, on lines worked out by hand."""

import io
import json

import pandas as pd
import pytest

import kitline
from cp_model.problem.budget import Budget
from kitline._listener import LISTENER, Listener
from kitline._loop.from_today import relieved
from kitline._loop.ways import Judge
from reports.results.findings import LineFindings
from scenarios.errors import InputError
from scenarios.files.loading import load
from scenarios.plan.table_plan import table_plan

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HOUR = {"time_unit": "s", "shift": "1h", "repeatable": True, "time_limit": 3}
# Two stations of 58 ± 5.7 s overrun a takt of 60 s. Four stations of 29 ± 4 s never do.
FOUR = "task,time,time_sd,after\na,29,4,\nb,29,4,a\nc,29,4,b\nd,29,4,c"
# Today 60 s and 30 s. One move makes it 45 s and 45 s.
LOPSIDED = "task,time,after,station\na,45,,Door\nb,15,a,Door\nc,30,b,Trim"


def table(text):
    return pd.read_csv(io.StringIO(text))


def served(text, **settings):
    return kitline.run(table(text), **HOUR | {"demand": 60, "service_level": "95%"} | settings)


def chosen(result):
    (row,) = (row for row in result.to_dict()["options"] if row["chosen"])
    return row


def test_fixed_times_run_at_the_takt():
    row = chosen(served("task,time\na,30\nb,30\nc,60"))
    assert (row["workers"], row["cycle_time"], row["demand_met"]) == (2, 60, 1)


def test_a_quicker_pace_comes_before_a_worker():
    # One station of 50 ± 10 s. At 60 s every overrun is lost for good; at 50 s a cycle takes 54 s.
    row = chosen(served("task,time,time_sd\na,25,7\nb,25,7"))
    assert row["workers"] == 1 and 57 < row["cycle_time"] < 60 and row["demand_met"] >= 0.95


def test_a_buffer_comes_before_a_worker():
    # Paced, the slower of two such stations takes 58 + 0.56 × 5.7 = 61.2 s.
    paced, unpaced = served(FOUR), served(FOUR, max_buffer=5)
    assert paced.workers > 2 and chosen(paced)["buffer"] is None
    assert paced.option(2).simulation.demand_met < 0.5
    assert unpaced.workers == 2 and 1 <= chosen(unpaced)["buffer"] <= 5


def test_a_given_cycle_time_stays_even_if_it_is_the_takt():
    result = served(FOUR, cycle_time=60)
    assert set(result.options.cycle_time) == {60} and result.workers == 4


def test_a_rebalancing_moves_little_and_stands_beside_today():
    result = served(LOPSIDED, cv=0.1, max_workers=2, keep_stations=True)
    document = result.to_dict()
    assert list(result.moves.task) == ["b"] and document["service_level"]["reached"]
    assert [own["name"] for own in document["lines"][0]["stations"]] == ["Door", "Trim"]
    today = document["today"]
    assert (today["workers"], today["moves"], today["cycle_time"]) == (2, 0, 60)
    assert today["demand_met"] == 0 and today["pieces_per_shift"] < 59


def test_today_meets_the_same_random_numbers():
    result = kitline.run(table(LOPSIDED), cycle_time=60, cv=0.2, max_moves=0, **HOUR)
    assert result.today.shifts.equals(result.simulation.shifts)
    assert result.today.shifts.pieces.nunique() > 1


def test_a_task_that_stays_is_not_moved_for_the_demand(cli):
    table(LOPSIDED).assign(stays=["", "yes", ""]).to_csv("line.csv", index=False)
    flags = "--time-unit s --shift 1h --demand 60 --cv 0.1 --max-workers 2 --service-level 95%"
    done = cli("run", "line.csv", *flags.split(), "--keep-stations", "--json")
    document = json.loads(done.stdout)
    assert done.exit_code == 3 and not document["service_level"]["reached"]
    assert document["moves"] == [] and document["simulation"]["demand_met"] == 0


def test_too_small_a_crew_shows_its_quickest_plan():
    result = served("task,time\na,40\nb,40\nc,40", max_workers=2)
    assert (chosen(result)["cycle_time"], result.simulation.pieces_per_shift) == (80, 45)
    assert not result.to_dict()["service_level"]["reached"]


def test_lines_share_a_crew_and_all_make_the_demand():
    # Left has a worker to spare, whom Right needs for its one station of 60 ± 4 s.
    text = (
        "line,task,time,time_sd,station\nLeft,a,20,1,1\nLeft,b,20,1,2\n"
        "Right,c,30,3,1\nRight,d,30,3,1"
    )
    result = served(text, max_workers=3)
    assert [line["workers"] for line in result.to_dict()["lines"]] == [1, 2]
    assert result.simulation.demand_met >= 0.95


def test_output_gives_the_spare_time_to_the_tasks_that_vary():
    # The tasks that vary get 4 to spare, beside a station that is full and never late.
    text = "task,time,time_sd\na,3,1\nb,3,1\nc,5,0\nd,4,0\ne,0.9,0"
    result = kitline.run(table(text), cycle_time=10, objective="output", repeatable=True)
    stations = [set(own["tasks"]) for own in result.to_dict()["lines"][0]["stations"]]
    assert result.workers == 2 and result.simulation.lines.output_share[0] > 0.998
    assert {"a", "b"} in stations


def test_run_takes_the_tie_with_more_output():
    text = (
        "task,predecessors,time:A,time:B\n1,,34,20\n2,,10,15\n3,,24,36\n4,1 2 3,40,40\n"
        "5,1,39,0\n6,3 4 5,33,0\n7,,27,0"
    )
    result = kitline.run(table(text), time_unit="s", mix="A=2,B=1", cycle_time=65, drift=20)
    assert (result.workers, result.status) == (3, "optimal")
    assert result.simulation.lines.output_share[0] == pytest.approx(1)


def test_a_sweep_plans_each_point_for_the_service_level():
    settings = HOUR | {"demand": 60, "service_level": 0.95, "threads": 1, "cache": False}
    study = kitline.sweep(table("task,time\na,30\nb,30"), vary={"cv": [0, 0.1]}, **settings)
    assert study.rows.workers.tolist() == [1, 2]


def test_an_interrupted_confirmation_still_gives_a_valid_plan():
    class Impatient(Listener):
        calls = 0

        def counting(self, what, done, total):
            self.calls += 1
            if self.calls == 1:
                raise KeyboardInterrupt

    token = LISTENER.set(Impatient())
    try:
        result = served(FOUR)
    finally:
        LISTENER.reset(token)
    assert result.to_dict()["interrupted"] and result.violations.empty
    assert len(result.options) == 1 and len(result.simulation.shifts) == 10


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"demand": None, "cycle_time": 60}, "service_level.*needs a demand"),
        ({"service_level": 95}, "service_level.*0 to 100%"),
        ({"service_level": 0}, "service_level.*above 0"),
        ({"workers": 2}, "service_level.*workers"),
        ({"min_output": 0.9}, "service_level.*min_output"),
        ({"method": "hierarchical"}, "service_level.*hierarchical"),
        ({"max_buffer": 1, "on_overrun": "offline"}, "max_buffer.*on_overrun"),
    ],
)
def test_refusals_name_their_settings(settings, words):
    with pytest.raises(InputError, match=words):
        served(FOUR, **settings)


def test_todays_line_is_relieved_without_the_engine():
    # Today 70, 45 and 30 s. Only b and then d, each one station on, make it fit 60 s.
    text = "task,time,after,station\na,50,,1\nb,20,a,1\nc,30,b,2\nd,15,c,2\ne,30,d,3"
    (line,) = load(table(text), {"cycle_time": 60, "rebalance": True}).lines
    today, budget = table_plan(line, line.tasks), Budget.start(1, repeatable=True)
    plan = relieved(Judge(LineFindings(line, today, before=today), {}, budget), None, budget)
    assert [station.tasks for station in plan.stations] == [("a",), ("b", "c"), ("d", "e")]

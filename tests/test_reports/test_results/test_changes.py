import re
from dataclasses import replace

import kitline
from reports.results.findings import Findings, LineFindings
from scenarios.files.loading import load
from scenarios.plan.plans import TradeOff, arrange
from scenarios.plan.table_plan import table_plan
from tests.lines import table

TODAY = """
task,time,container_pick_time,kit_pick_time,supermarket_time,station,feeding
a,20,2,1,1,1,direct
b,20,2,1,1,2,direct
c,20,2,1,1,3,kit
d,20,,,,4,
e,20,,,,5,
"""


def rebalanced(stations, kitted, **fields):
    """The result of a rebalancing that ends with the tasks at these stations."""
    scenario = load(table(TODAY), {"cycle_time": 60, "rebalance": True})
    (line,) = scenario.lines
    station_of = dict(zip("abcde", stations))
    served = {station_of[task] for task in kitted}
    plan = arrange(line, station_of, [(task, "") for task in kitted], [served] * bool(served))
    plan = replace(plan, lower_bound=plan.workers, **fields)
    found = LineFindings(line, plan, before=table_plan(line, line.tasks))
    return kitline.Plan(Findings(scenario, (found,)))


def test_closing_a_station_does_not_move_those_behind_it():
    result = rebalanced([1, 1, 2, 3, 4], "c")
    assert "What must change? 1 task to move, 1 station to close\n" in str(result)
    assert list(result.moves.task) == ["b"]
    assert result.to_dict()["work_order"] == [
        {"line": "line", "station": 1, "becomes": 1, "leaves": ""}
        | {"arrives": "task b from station 2", "material": "container in: b", "people": ""},
        {"line": "line", "station": 2, "becomes": None, "leaves": "task b to station 1"}
        | {"arrives": "", "material": "container out: b", "people": "frees 1 worker"},
    ]


def test_the_headline_counts_feedings_though_no_task_moves():
    result = rebalanced([1, 2, 3, 4, 5], "a")
    assert "What must change? No task moves: 2 feedings to change" in str(result)
    assert list(result.work_order.material) == [
        "container out: a; into the kit: a; rack in",
        "container in: c; out of the kit: c; rack out",
    ]
    assert result.to_dict()["changes"]["changed_feedings"] == 2


def test_an_unchanged_plan():
    result = rebalanced([1, 2, 3, 4, 5], "c")
    assert "What must change? Nothing" in str(result) and result.work_order.empty


def test_the_trade_off_and_a_stalled_search_are_told():
    crews = (TradeOff(6, 0, 0), TradeOff(5, 1, 1), TradeOff(4, 2, 1))
    result = rebalanced([1, 1, 2, 3, 3], "c", trade_offs=crews, stalled=True)
    text = " ".join(str(result).split())
    assert "6 0 optimal 5 1 optimal ► 4 2 at least 1" in text
    assert "stopped early, because it had stalled" in text and result.to_dict()["stalled"]
    assert list(result.trade_offs.moves) == [0, 1, 2]


def test_a_further_worker_needs_a_further_machine():
    today = table("task,time,machine,station\na,15,press,1")
    result = kitline.plan(today, cycle_time=10, max_parallel=2, rebalance=True)
    assert list(result.work_order.material) == ["machine in: press"]
    assert "No task moves: 1 station to staff anew" in str(result)
    assert "Beyond today's: 1 × press" in str(result)


def test_the_work_order_names_the_one_line_that_changes():
    today = table("line,task,time,station\nx,a,9,1\ny,b,5,1\ny,c,5,2")
    order = str(kitline.plan(today, cycle_time=10, rebalance=True)).split("Work order")[1]
    assert re.findall(r"^(\w) +(\d) ", order.split("Stations go by")[0], re.M) == [
        ("y", "1"),
        ("y", "2"),
    ]

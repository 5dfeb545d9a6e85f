from dataclasses import replace

import pytest

from scenarios.plan.checker import check
from scenarios.plan.plans import LinePlan, Station
from tests.lines import line

TASKS = """
task,time,energy,predecessors,container_pick_time,kit_pick_time,supermarket_time,container_area,bin_area
a,4,20,,2,1,6,3,2
b,4,20,a,2,1,5,3,2
c,1,0,b,,,,,
"""


def plan(stations, supermarket=()):
    """Stations split by bars, with capitals for kitted tasks."""
    return LinePlan(
        "line",
        tuple(
            Station(tuple(tasks.lower()), tuple((t.lower(), "") for t in tasks if t.isupper()))
            for tasks in stations.split("|")
        ),
        supermarket,
    )


@pytest.mark.parametrize(
    ("judged", "settings", "broken"),
    [
        (plan("a|bc"), {"station_area": 3}, []),
        (plan("A|Bc", [(1,), (2,)]), {"station_area": 1.2, "supermarket_area": 4}, []),
        (plan("a||bc"), {}, []),
        (plan("a|b"), {}, ["no station does task c"]),
        (
            plan("a|bc|cx"),
            {},
            [
                "task c is done 2 times, at stations 2 and 3",
                "station 3 has a task x, which is not in the task table",
            ],
        ),
        (plan("b|ac"), {}, ["task b at station 1 comes before its predecessor a at station 2"]),
        (plan("a|cb"), {}, ["task c at station 2 comes before its predecessor b at station 2"]),
        (plan("ab|c"), {}, ["station 1 has 12 min of work, in a cycle of 10 min"]),
        (plan("A|Bc", [(1, 2)]), {}, ["operator 1 has 11 min of work, in a cycle of 10 min"]),
        # At a limit of 2 the load is 0.41 × 20 + 0.18 × 6 = 9.28.
        (plan("a|b|c"), {"energy_limit": 2, "cycle_time": 9.28}, []),
        (
            plan("a|B|c", [(2,)]),
            {"energy_limit": 2, "cycle_time": 9.2},
            [
                "station 1 needs 9.28 min for work and rest, in a cycle of 9.2 min "
                "(energy index 2.17 kcal/min)"
            ],
        ),
        (plan("a|bc"), {"station_area": [3, 2]}, ["station 2 needs 3 m² of floor; it has 2"]),
        (
            plan("A|bc", [(1,)]),
            {"station_area": 3, "safety_kits": 8},
            ["station 1 needs 3.12 m² of floor; it has 3"],
        ),
        (
            plan("A|bc", [(1,)]),
            {"supermarket_area": 1},
            ["the bins need 2 m² of supermarket; there are 1"],
        ),
        (plan("A|bc"), {}, ["no operator makes the kit of station 1"]),
        (
            plan("A|bc", [(1,), (1,)]),
            {},
            ["operators 1 and 2 share the kit of station 1; one must make all of it"],
        ),
        (plan("a|bc", [(7,)]), {}, ["operator 1 serves station 7, which has no kit"]),
        (plan("a|bC", [(2,)]), {}, ["task c is kitted, but has no part"]),
        (plan("a||bc"), {"max_stations": 2}, ["the plan runs to station 3; max_stations is 2"]),
        (
            plan("A|bc", [(1,)]),
            {"max_supermarket_operators": 0},
            ["the plan has 1 operator; max_supermarket_operators is 0"],
        ),
    ],
)
def test_each_rule(judged, settings, broken):
    found = check(line(TASKS, **{"cycle_time": 10} | settings), judged)
    assert [violation.message for violation in found] == broken


def test_shop_floor_rules():
    ruled = line(
        """
        task,time,container_area,kit_pick_time,supermarket_time,allowed_stations,together,zone,allowed_feeding
        a,1,1,1,1,2-3,x,wet,kit
        b,1,,,,,,dry,
        c,1,,,,,x,,
        """,
        cycle_time=10,
    )
    assert [violation.rule for violation in check(ruled, plan("ab|c"))] == [
        *("feeding", "allowed_stations", "together", "zone")
    ]
    assert not check(ruled, plan("b|Ac", [(2,)]))


FACTORY = """
task,time:A,time:B,machine,max_parallel,container_area,kit_pick_time,supermarket_time,bin_area
a,12,4,press,,1,0,1,1
b,2,2,drill,1,1,0,1,1
"""


@pytest.mark.parametrize(
    ("stations", "workers", "settings", "rules"),
    [
        ("ab", 1, {"drift": 4}, []),  # 10 on average, and 14 for A
        ("ab", 1, {"drift": 3.9}, ["drift"]),
        ("ab", 1, {"drift": 4, "mix": "A=2,B=1"}, ["cycle_time"]),
        ("ab", 1, {"drift": 4, "max_machines": 1}, ["max_machines"]),
        ("a|b", 2, {"max_parallel": 2}, []),
        ("a|b", 3, {"max_parallel": 2}, ["max_parallel"]),
        ("ab", 2, {"max_parallel": 2}, ["max_parallel"]),
        ("A|B", 1, {"drift": 2, "train_capacity": 10, "travel_time": 40, "stop_time": 5}, []),
        ("A|B", 1, {"drift": 2, "train_capacity": 9}, ["train_capacity"]),
        ("A|B", 1, {"drift": 2, "travel_time": 41, "stop_time": 5}, ["trains"]),
        ("A|B", 1, {"drift": 2, "travel_time": 90, "stop_time": 5, "trains": 2}, []),
        ("a|b", 1, {"drift": 2, "travel_time": 999}, []),  # no rack, no tour
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_the_rules_of_a_factory(stations, workers, settings, rules):
    judged = plan(stations, [(1, 2)] * stations.isupper())
    first = replace(judged.stations[0], workers=workers)
    judged = replace(judged, stations=(first, *judged.stations[1:]))
    own = line(FACTORY, **{"cycle_time": 10, "mix": "A=1,B=1"} | settings)
    assert [violation.rule for violation in check(own, judged)] == rules

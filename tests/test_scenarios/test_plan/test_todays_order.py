from fractions import Fraction

import kitline
from scenarios.plan.checker import check
from scenarios.plan.plans import arrange
from scenarios.plan.stations import in_order_of_names
from scenarios.plan.todays_order import in_todays_order
from tests.lines import line, table

TODAY = """
task,time,predecessors,station
a,4,c,1L
b,3,,1L
c,4,,1R
d,1,,1R
e,1,,2R
"""


def restored(*stations, cycle_time, margin=0):
    own = line(TODAY, sides="left,right", cycle_time=cycle_time, rebalance=True)
    station_of = {task: k for k, tasks in enumerate(stations, 1) for task in tasks}
    plan = in_order_of_names(own, arrange(own, station_of, (), order="".join(stations)))
    plan = in_todays_order(own, plan, Fraction(margin))
    assert check(own, plan) == []
    return ["".join(station.tasks) for station in plan.stations]


def test_todays_order_returns_wherever_it_fits():
    # With a first, 1L waits 4 and ends at 11.
    assert restored("ba", "dc", "", "e", cycle_time=11) == ["ab", "cd", "", "e"]
    assert restored("ba", "dc", "", "e", cycle_time=10) == ["ba", "cd", "", "e"]


def test_a_margin_is_kept():
    assert restored("ba", "dc", "", "e", cycle_time=11, margin="0.1") == ["ba", "cd", "", "e"]


def test_a_task_that_arrives_takes_another_turn_to_keep_the_others_in_theirs():
    # Before c, e would delay a, and 1L would end at 12.
    assert restored("ba", "edc", cycle_time=11) == ["ab", "ced"]


def test_a_rebalancing_that_need_not_change_anything_changes_no_order():
    result = kitline.plan(table(TODAY), sides="left,right", cycle_time=20, max_workers=3)
    assert result.work_order.empty

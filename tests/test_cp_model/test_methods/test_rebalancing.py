from pathlib import Path

import pytest

import kitline
from tests.lines import table

pytestmark = pytest.mark.filterwarnings("ignore")
FAULTS = Path(__file__).parents[2] / "data" / "faults"
# x saves a worker for one move, and y for two.
TWO_LINES = """
line,task,time,station
x,a,5,1
x,b,5,2
y,c,2,1
y,d,2,1
y,e,2,2
y,f,2,2
"""


def changes(result):
    names = ("moved_tasks", "changed_feedings", "new_operators")
    objectives = [each for line in result.to_dict()["lines"] for each in line["objectives"]]
    return [(each["value"], each["status"]) for each in objectives if each["name"] in names]


def test_renumbering_is_no_move():
    result = kitline.plan(FAULTS / "merge-two-stations.csv", cycle_time=60, rebalance=True)
    assert changes(result) == [(1, "optimal")]


def test_a_valid_plan_with_the_fewest_workers_comes_back_unchanged():
    today = kitline.plan("pump", objective="peak-energy", cycle_time=1.8)
    again = kitline.plan("pump", plan=today, rebalance=True, cycle_time=1.8)
    assert changes(again) == [(0, "optimal")] * 6
    assert again.tasks.equals(today.tasks)


@pytest.mark.parametrize(
    ("most", "workers", "moves"), [(2, [1, 1], 3), (3, [1, 2], 1), (9, [2, 2], 0)]
)
def test_lines_share_max_workers(most, workers, moves):
    result = kitline.plan(table(TWO_LINES), cycle_time=10, max_workers=most)
    assert [line["workers"] for line in result.to_dict()["lines"]] == workers
    assert sum(value for value, _ in changes(result)) == moves


def test_too_small_a_crew_is_refused_with_one_that_does():
    with pytest.raises(kitline.InfeasibleError, match="A plan exists with max_workers 2"):
        kitline.plan(table(TWO_LINES), cycle_time=10, max_workers=1)

"""The interval variables and their cumulatives keep a station's limits without the linear rows."""

import pytest

from cp_model.model import rules
from cp_model.model.objectives import WORKERS
from cp_model.model.solver import Question, solve
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from tests import brute_force
from tests.lines import line
from tests.random_lines import FACTORY, as_line, random_line

pytestmark = pytest.mark.filterwarnings("ignore")

# In each line one limit keeps any two of the first three tasks apart, so it needs three stations.
LINES = {
    "time": "task,time\na,0.6\nb,0.6\nc,0.6",
    # 0.41 × 2 kcal − 0.76 × 0.2 min is a load of 0.668 min. The light task makes up for 0.076.
    "load": "task,time,energy\na,0.2,2\nb,0.2,2\nc,0.2,2\nlight,0.1,0",
    "floor": "task,time,container_area\na,0.1,2\nb,0.1,2\nc,0.1,2",
}


def fewest_workers(planned):
    answer = solve(problem_of(planned), Question(WORKERS, {}, {}), Budget.start(60))
    return answer.solution and answer.bound


@pytest.fixture
def without_rows(monkeypatch):
    monkeypatch.setattr(rules, "_station_rows", lambda v, limit: None)


@pytest.mark.parametrize("name", LINES)
def test_each_cumulative_alone_keeps_its_limit(name, without_rows, monkeypatch):
    planned = line(LINES[name], cycle_time=1, station_area=3)
    assert fewest_workers(planned) == 3
    cumulative = rules._station_cumulative

    def all_others(v, limit):
        if limit.name != name:
            cumulative(v, limit)

    monkeypatch.setattr(rules, "_station_cumulative", all_others)
    assert fewest_workers(planned) < 3


@pytest.mark.parametrize("drawn", [(), ("areas", "energy_limit"), FACTORY])
def test_the_cumulatives_alone_agree_with_brute_force(drawn, without_rows):
    for seed in range(1100, 1115):
        rows, settings = random_line(seed, 4 if drawn == FACTORY else 5, drawn)
        expected = brute_force.best(rows, settings)
        assert fewest_workers(as_line(rows, settings)) == (expected and expected[0]), seed

import pytest

import kitline
from cp_model.model.objectives import WORKERS
from cp_model.model.ranking import objectives_of
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.search import neighbourhoods
from cp_model.search.beam_tuner import BeamTuner
from cp_model.search.slack_search import SlackSearch
from cp_model.search.state import Search
from scenarios.plan.checker import check
from tests.lines import line


@pytest.mark.parametrize("objective", ["total-load", "peak-energy", "smooth"])
@pytest.mark.parametrize("ruled", [False, True])
def test_windows_improve_a_plan_and_keep_it_valid(objective, ruled):
    frame = kitline.generate(tasks=70, preset="heavy", seed=3)
    frame.loc[::4, "supermarket_energy"] = 0  # negative loads among the operators
    if ruled:
        frame["allowed_stations"] = [""] * 69 + ["25"]
        frame["zone"] = ["wet", "", "", "dry", ""] * 14
    own = line(frame, cycle_time=1.3, station_area=2.64, supermarket_area=9, objective=objective)
    problem = problem_of(own)
    search = Search(problem, objectives_of(own), Budget.start(60, repeatable=True))
    BeamTuner(search, search.directions[0]).start(tries=4)
    before = search.best.values[:2]
    for _ in zip(
        range(10), neighbourhoods.large_neighbourhood_search(search.best, 1, search.budget)
    ):
        assert not check(own, search.best.solution.plan(problem, own))
    assert search.best.values[:2] < before


@pytest.mark.parametrize(
    "settings",
    [
        {"station_area": 2.16, "supermarket_area": 9},
        {"station_area": 3.12, "train_capacity": 25, "max_parallel": 2},
    ],
)
def test_stretches_save_workers_and_keep_the_plan_valid(settings):
    own = line(kitline.generate(tasks=120, preset="heavy", seed=5), cycle_time=0.9, **settings)
    problem = problem_of(own)
    search = Search(problem, [WORKERS], Budget.start(60, repeatable=True))
    BeamTuner(search, search.directions[0]).start(tries=4)
    (before,), slack = search.best.values, SlackSearch(search)
    for _ in zip(range(12), slack.steps()):
        assert not check(own, slack.current[1].plan(problem, own))
    assert search.best.solution.workers < before

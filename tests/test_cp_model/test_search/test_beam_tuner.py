import pytest

from cp_model.model.objectives import WORKERS
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.search.beam_tuner import BeamTuner
from cp_model.search.state import Search
from scenarios.plan.checker import check
from tests import brute_force
from tests.random_lines import FACTORY, RULES, as_line, random_line


@pytest.mark.parametrize(
    "rules", [(), *((rule,) for rule in (*RULES, *FACTORY)), RULES[:4], FACTORY]
)
def test_beams_keep_every_rule_and_mostly_find_the_optimum(rules, monkeypatch):
    monkeypatch.setattr("cp_model.search.state.SMALL", 0)
    feasible = optimal = 0
    for seed in range(5000, 5020):
        rows, settings = random_line(seed, 4 if set(rules) & set(FACTORY) else 6, rules)
        own = as_line(rows, settings)
        problem = problem_of(own)
        if not problem.feedable.any(axis=1).all():
            continue
        search, offered = Search(problem, [WORKERS], Budget.start(600, repeatable=True)), []
        search.best.offer = offered.append
        for direction in search.directions:
            list(zip(range(3), BeamTuner(search, direction).steps()))
        for solution in offered:
            plan = solution.plan(problem, own)
            assert not check(own, plan), seed
            last_pinned = max(
                (plan.station_of[t.id] for t in own.tasks if t.allowed_stations), default=0
            )
            empty = {k for k, station in enumerate(plan.stations, 1) if not station.tasks}
            assert all(k < last_pinned for k in empty - problem.gaps), seed
        if optimum := brute_force.best(rows, settings):
            feasible += 1
            optimal += any(solution.workers == optimum[0] for solution in offered)
    assert optimal >= 0.8 * feasible > 0

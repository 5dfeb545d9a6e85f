from collections import Counter
from itertools import islice
from random import Random

import pytest

from cp_model.model.objectives import WORKERS
from cp_model.model.solver import Question, solve
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.search.annealer import Annealer
from cp_model.search.state import Search
from scenarios.plan.checker import check
from tests import brute_force
from tests.random_lines import FACTORY, RULES, as_line, random_line

pytestmark = pytest.mark.filterwarnings("ignore")


def annealed(seed, rules):
    """From a plan with spare workers: the fewest that brute force needs, and those reached."""
    rows, settings = random_line(seed, 5, rules)
    if not (best := brute_force.best(rows, settings)):
        return None
    line, budget = as_line(rows, settings), Budget.start(60, seed=seed, repeatable=True)
    problem, crew = problem_of(line), {WORKERS: best[0] + 1}
    start = solve(problem, Question(WORKERS, crew, crew), budget).solution
    if not start or start.workers == best[0]:
        return None
    search, offered = Search(problem, [WORKERS], budget), []
    offer = search.best.offer
    offer(start)
    search.best.offer = lambda plan: offered.append(plan) or offer(plan)
    list(islice(Annealer(search).steps(), 8))
    for plan in offered:
        assert not check(line, plan.plan(problem, line)), seed
    return best[0], search.best.values[0]


@pytest.mark.slow
def test_annealing_keeps_every_rule_and_mostly_finds_the_fewest_workers(monkeypatch):
    monkeypatch.setattr("cp_model.search.annealer._SECONDS_PER_STEP", 0.004)
    tried, found = Counter(), Counter()
    for seed in range(70):
        rules = Random(seed).sample([*RULES, *FACTORY], 4)
        if result := annealed(seed, rules):
            tried.update(["any", *rules])
            found.update(["any", *rules] * (result[0] == result[1]))
    assert set(found) == {"any", *RULES, *FACTORY}
    assert found["any"] >= 0.8 * tried["any"] > 20

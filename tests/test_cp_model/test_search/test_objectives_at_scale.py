"""The searches of large lines for a peak, a workload and a cost, held against brute force."""

from random import Random

import numpy as np
import pytest

import kitline
from cp_model.methods.integrated import checked_plan, search
from cp_model.model.ranking import objectives_of
from cp_model.problem.budget import Budget
from cp_model.problem.price import Price, Spread
from cp_model.problem.scaling import problem_of
from cp_model.problem.solution import Solution
from cp_model.search import later_objectives
from cp_model.search.progress import Monitor
from cp_model.search.state import Search
from cp_model.search.sums import PricedAnnealer
from scenarios.plan.checker import check
from tests import brute_force
from tests.against_brute_force import RANKINGS, summary
from tests.lines import line, table
from tests.random_lines import FACTORY, RULES, as_line, random_line

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["total-load", "peak-energy", "smooth", "cost"])
def test_without_windows_the_kernels_mostly_reach_the_optimum(objective, monkeypatch):
    monkeypatch.setattr("cp_model.search.state.SMALL", 0)
    monkeypatch.setattr(later_objectives, "_WHOLE_MODEL", 0)
    monkeypatch.setattr(later_objectives, "large_neighbourhood_search", lambda *_: iter(()))
    tried = reached = 0
    for seed in range(9000, 9014):
        rules = {"costs", *Random(seed).sample([*RULES, *FACTORY], 2)} - {"parallel"}
        rows, settings = random_line(seed, 5, rules)
        if not (plans := brute_force.all_plans(rows, settings)):
            continue
        own, budget = (
            as_line(rows, settings | {"objective": objective}),
            Budget.start(0.2, 1, 0, True),
        )
        best = search(own, objectives_of(own)[:2], budget, Monitor())
        plan = checked_plan(own, best, budget)
        least = min(RANKINGS[objective](p)[0] for p in plans if p.workers <= plan.workers)
        value, (proof,) = RANKINGS[objective](summary(own, plan))[0], plan.proofs
        assert value >= least, seed
        assert proof.value == 0 or proof.bound * value / proof.value <= least, seed
        tried, reached = tried + 1, reached + (value == least)
    assert reached >= 0.8 * tried >= 4


def test_one_and_two_more_workers_lower_the_longest_workload():
    # Twelve tasks of 5: two workers have 30 each, three have 20, and four have 15.
    tasks = table("task,time\n" + "\n".join(f"t{n},5" for n in range(12)))
    plan = kitline.plan(tasks, cycle_time=30, objective="smooth")
    rows = [(r["workers"], r["value"], r["bound"]) for r in plan.to_dict()["more_workers"]]
    assert rows == [(2, 30, 30), (3, 20, 20), (4, 15, 15)]
    assert "What more workers would give" in str(plan)
    assert "more_workers" not in kitline.plan(tasks, cycle_time=30).to_dict()


def test_the_annealing_gives_spare_time_to_the_tasks_that_vary():
    # Two stations of 10 for 16 of work. Only the two tasks of 3 vary, so they are best left alone
    # with 4 to spare, beside a station that is full to the brim and never late.
    own = line("task,time\na,3\nb,3\nc,5\nd,4\ne,0.9", cycle_time=10)
    problem, budget = problem_of(own), Budget.start(0.1, repeatable=True)
    mean = (problem.time[:, :2] / problem.cycle)[:, :, None]
    variance = np.isclose(mean, 0.3) * 0.1**2
    spread = Spread(mean, variance, np.ones(1))
    work, plans = Search(problem, objectives_of(own)[:1], budget), []
    work.best.offer(Solution(np.array([1, 2, 1, 2, 2]), np.zeros(5, bool), np.ones(5, int)))
    work.best.offer = plans.append
    annealer = PricedAnnealer(work, Price(np.zeros((5, 2)), overrun=1.0, spread=spread), [])
    next(each for each in annealer.steps() if not budget.left)
    plan = plans[-1].plan(problem, own)
    assert {"a", "b"} in [set(station.tasks) for station in plan.stations] and not check(own, plan)

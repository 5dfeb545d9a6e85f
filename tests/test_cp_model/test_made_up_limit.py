"""A limit that exists only here, as one row of the table, is obeyed by every part of the engine."""

from fractions import Fraction
from itertools import islice

import pytest

from cp_model.model.objectives import WORKERS
from cp_model.model.solver import Question, solve
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.search.annealer import Annealer
from cp_model.search.beam_tuner import BeamTuner
from cp_model.search.state import Search
from scenarios.line import limits
from scenarios.line.limits import LINE, OPERATOR, STATION, Limit, Term
from scenarios.plan.checker import check
from tests.lines import line

pytestmark = pytest.mark.filterwarnings("ignore")

# Six tasks of 10 s and 1 kcal. A container adds 20 s and 1 kcal, and a kit only 10 s and
# 1 kcal in the supermarket. At 60 s the best plan kits all: one station and one operator.
TASKS = "task,time,energy,container_pick_time,container_pick_energy,container_area,"
TASKS += "kit_pick_time,kit_pick_energy,supermarket_time,supermarket_energy,bin_area\n"
TASKS += "\n".join(f"{task},10,1,20,1,1,0,0,10,1,1" for task in range(1, 7))
KCAL = {"name": "kcal", "rule": "max_kcal", "label": "energy", "unit": "kcal"}
KCAL["terms"] = (Term("energy"),)
ROWS = {
    # A station takes one direct task or two kitted ones. So six stations, or three and an operator.
    "station": (Limit(**KCAL, scope=STATION, per_worker=Fraction(5, 2)), 4),
    # An operator makes two kits at most. Two kits leave 140 s, which is three stations, as all
    # direct is. Four kits leave two stations for two operators. So three workers are the fewest.
    "operator": (Limit(**KCAL, scope=OPERATOR, in_supermarket=True, per_worker=Fraction(2)), 3),
    # A rack leaves room for five kits, and so 80 s of work, which one station cannot do.
    "line": (
        Limit(**KCAL, scope=LINE, in_supermarket=True, fixed=(Fraction(6),), per_rack=Fraction(1)),
        3,
    ),
}


def planned():
    return line(TASKS, cycle_time=60, time_unit="s", energy_limit=10)


def by_model(problem, **limits):
    crew = {WORKERS: limits["workers"]} if limits else {}
    return solve(problem, Question(WORKERS, crew, crew), Budget.start(60)).solution


@pytest.fixture(params=ROWS)
def limited(request, monkeypatch):
    """The line under the row, its fewest workers, and the best plan without the row."""
    free = problem_of(planned())
    best_without = by_model(free).plan(free, planned())
    row, fewest = ROWS[request.param]
    monkeypatch.setattr(limits, "TABLE", [*limits.TABLE, lambda settings: [row]])
    return planned(), fewest, best_without


def test_the_checker(limited):
    own, _, best_without = limited
    assert best_without.workers == 2
    assert {fault.rule for fault in check(own, best_without)} == {"max_kcal"}


def test_the_model(limited):
    own, fewest, _ = limited
    problem = problem_of(own)
    plan = by_model(problem).plan(problem, own)
    assert plan.workers == fewest and not check(own, plan)


@pytest.mark.parametrize("kernel", ["beam", "annealing"])
def test_the_kernels_and_the_bounds(limited, kernel):
    own, fewest, _ = limited
    problem = problem_of(own)
    search, offered = Search(problem, [WORKERS], Budget.start(60, repeatable=True)), []
    offer = search.best.offer
    search.best.offer = lambda plan: offered.append(plan) or offer(plan)
    if kernel == "beam":
        steps = BeamTuner(search, search.directions[0]).steps()
    else:
        offer(by_model(problem, workers=fewest + 1))
        steps = Annealer(search).steps()
    list(islice(steps, 10))
    assert not [fault for plan in offered for fault in check(own, plan.plan(problem, own))]
    assert search.bounds.workers <= min(plan.workers for plan in offered) == fewest

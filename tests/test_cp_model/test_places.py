"""Named stations, `stays` and keep_stations against the exhaustive search, and on long lines."""

from random import Random

import pytest

import kitline
from cp_model.methods.identities import plan_of
from cp_model.model.changes import MOVES, is_allowed
from cp_model.model.fewest_changes import fewest_changes
from cp_model.model.objectives import WORKERS
from cp_model.model.ranking import objectives_of
from cp_model.model.solver import Question, solve
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.search.neighbourhoods import large_neighbourhood_search
from cp_model.search.rebalancer import Rebalancer
from cp_model.search.state import Search
from scenarios.plan.checker import check
from tests import brute_force
from tests.against_brute_force import assert_agreement
from tests.lines import table
from tests.random_lines import FACTORY, RULES, as_line, random_line

pytestmark = pytest.mark.filterwarnings("ignore")
MIXES = [
    ("today", "names", "pins"),
    ("today", "names", "areas", "stays"),
    ("today", "keep", "pins", "areas"),
    ("today", "names", "keep", "stays", "limits"),
]


def drawn_together(seed):
    random = Random(seed)
    rules = [rule for rule in ("today", "today", "names", "pins") if random.random() < 0.7]
    rules += [rule for rule in ("keep", "stays", "areas") if random.random() < 0.4]
    rules += [rule for rule in (*RULES, *FACTORY) if random.random() < 0.25]
    rows, settings = random_line(seed, 4, rules)
    objectives = ["total-load", "peak-energy", "smooth", *(["cost"] if "costs" in rules else [])]
    return rows, settings | {"objective": random.choice(objectives)}


def agreeing(seeds):
    """The number of lines that have a plan."""
    lines = ((seed, *drawn_together(seed)) for seed in seeds)
    return sum(bool(assert_agreement(r, s, as_line(r, s), seed)[0]) for seed, r, s in lines)


def test_places_with_all_other_rules():
    assert agreeing(range(60)) >= 20


@pytest.mark.slow
def test_places_with_all_other_rules_on_many_lines():
    assert agreeing(range(60, 1000)) >= 300


def small_lines(rules, count):
    for seed in range(7000, 7000 + count):
        rows, settings = random_line(seed, 5, rules)
        yield seed, as_line(rows, settings), brute_force.all_plans(rows, settings)


@pytest.mark.parametrize("rules", MIXES)
def test_the_model_alone_and_the_bound_on_moves(rules):
    for seed, line, plans in small_lines(rules, 15):
        problem, budget = problem_of(line), Budget.start(60)
        fewest = solve(problem, Question(WORKERS, {}, {}), budget)
        assert bool(fewest.solution) == bool(plans), seed
        if plans:
            moves = solve(problem, Question(MOVES, {WORKERS: fewest.bound}, {}), budget).bound
            assert (fewest.bound, moves) == min((p.workers, p.moves) for p in plans), seed
            splits = Search(problem, objectives_of(line), budget).bounds.splits(fewest.bound)
            assert fewest_changes(problem, fewest.bound, splits, budget, 5)[0] <= moves, seed


@pytest.mark.parametrize("rules", MIXES)
def test_the_beam_and_the_windows_keep_to_the_places(rules, monkeypatch):
    monkeypatch.setattr("cp_model.search.state.SMALL", 0)
    hits = []
    for seed, line, plans in (each for each in small_lines(rules, 20) if each[2]):
        problem, offered = problem_of(line), []
        search = Search(problem, objectives_of(line), Budget.start(600, repeatable=True))
        keep, search.best.offer = search.best.offer, lambda plan, **_: offered.append(plan)  # noqa: B023
        for direction in search.directions:
            list(zip(range(4), Rebalancer(search, direction).steps()))
        if any(map(keep, offered)):
            list(zip(range(2), large_neighbourhood_search(search.best, 1, search.budget)))
        allowed = [plan for plan in offered if is_allowed(problem, plan)]
        assert allowed == offered or line.settings.max_moves, seed
        assert not any(check(line, plan_of(line, problem, plan)) for plan in allowed), seed
        found = {(plan.workers, MOVES.measure(problem, plan)) for plan in allowed}
        hits.append(min((plan.workers, plan.moves) for plan in plans) in found)
    assert sum(hits) >= 0.7 * len(hits) > 0


PRESS = """
task,time,predecessors,station,allowed_stations
a,30,,WP10,
b,30,a,WP10,
c,40,b,WP20,WP20
d,10,c,WP30,
"""


def stations(result):
    return [(s.get("name"), s["tasks"]) for s in result.to_dict()["lines"][0]["stations"]]


def test_a_name_means_its_place_behind_an_inserted_station():
    found = stations(kitline.plan(table(PRESS), cycle_time=50, rebalance=True))
    assert [tasks for _, tasks in found] == [["a"], ["b"], ["c", "d"]]
    assert found[2][0] == "WP20" and {found[0][0], found[1][0]} - {"WP10"} <= {
        "new before WP10",
        "new after WP10",
    }


def test_a_kept_station_stands_empty_under_its_name():
    result = kitline.plan(table(PRESS), cycle_time=60, keep_stations=True)
    assert stations(result) == [("WP10", ["a", "b"]), ("WP20", ["c", "d"]), ("WP30", [])]


@pytest.mark.parametrize(
    ("rows", "settings", "cause"),
    [
        (PRESS, {"cycle_time": 50}, "keep_stations and task c at WP20"),
        (PRESS, {"cycle_time": 40}, "fills 3 stations, and keep_stations inserts none"),
        ("task,time,station\na,9,A\nb,9,A", {"cycle_time": 10}, "keeps the line at 1. Drop it"),
        (
            "task,time,station,stays\na,6,A,yes\nb,6,A,yes\nc,1,B,",
            {"cycle_time": 10},
            "tasks a and b stay at A and take 12 min",
        ),
    ],
)
def test_why_there_is_no_plan(rows, settings, cause):
    with pytest.raises(kitline.InfeasibleError, match=cause):
        kitline.plan(table(rows), keep_stations=True, **settings)

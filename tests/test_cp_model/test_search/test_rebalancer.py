"""What rebalances large lines, on lines whose answer is known."""

from dataclasses import replace
from itertools import pairwise
from random import Random

import pandas as pd
import pytest

import kitline
from cp_model.methods.integrated import plan_integrated
from cp_model.model.changes import MOVES, is_allowed
from cp_model.model.fewest_changes import fewest_changes
from cp_model.model.ranking import objectives_of
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.search.progress import Monitor
from cp_model.search.rebalancer import Rebalancer
from cp_model.search.state import Search
from scenarios.plan.changes import changes
from scenarios.plan.checker import check
from scenarios.plan.table_plan import with_plan_columns
from tests import brute_force
from tests.lines import line
from tests.random_lines import FACTORY, RULES, as_line, random_line

pytestmark = pytest.mark.filterwarnings("ignore")
MIXES = [(), RULES[:4], RULES[4:], FACTORY]


def small_lines(rules, count):
    for seed in range(9000, 9000 + count):
        rows, settings = random_line(seed, 3 if rules == FACTORY else 5, [*rules, "today"])
        if plans := brute_force.all_plans(rows, settings):
            yield seed, as_line(rows, settings), plans


@pytest.mark.parametrize("rules", MIXES)
def test_the_beam_keeps_every_rule_and_mostly_finds_the_fewest_moves(rules, monkeypatch):
    monkeypatch.setattr("cp_model.search.state.SMALL", 0)
    hits = []
    for seed, own, plans in small_lines(rules, 20):
        problem, offered = problem_of(own), []
        search = Search(problem, objectives_of(own), Budget.start(600, repeatable=True))
        search.best.offer = offered.append
        for direction in search.directions:
            list(zip(range(4), Rebalancer(search, direction).steps()))
        allowed = [plan for plan in offered if is_allowed(problem, plan)]
        assert not any(check(own, plan.plan(problem, own)) for plan in allowed), seed
        found = {(plan.workers, MOVES.measure(problem, plan)) for plan in allowed}
        hits.append(min((plan.workers, plan.moves) for plan in plans) in found)
    assert sum(hits) >= 0.8 * len(hits) > 0


@pytest.mark.parametrize("rules", MIXES)
def test_the_bounds_on_moves_and_feedings_hold_for_every_crew(rules):
    tight = 0
    for seed, own, plans in small_lines(rules, 25):
        search = Search(problem_of(own), objectives_of(own), Budget.start(600))
        for workers in {plan.workers for plan in plans}:
            moves, feedings = min((p.moves, p.feedings) for p in plans if p.workers <= workers)
            asked = search.problem, workers, search.bounds.splits(workers), search.budget, 5
            bound, _ = fewest_changes(*asked)
            assert bound <= moves and fewest_changes(*asked, moves)[0] <= feedings, seed
            tight += bound == moves > 0
    assert tight >= 2


def full_line(stations):
    """Each station holds exactly 100 in four tasks, each after one of two stations before."""
    random, rows = Random(stations), []
    for station in range(stations):
        cuts = [0, *sorted(random.sample(range(5, 96), 3)), 100]
        for low, high in pairwise(cuts):
            after = rows[4 * (station - 2) + random.randrange(4)]["task"] if station > 1 else ""
            rows.append({"task": f"t{len(rows)}", "time": high - low, "predecessors": after})
            rows[-1]["station"] = 10 * (station + 1)
    return pd.DataFrame(rows)


def test_a_long_line_is_mended_where_it_is_broken():
    today = full_line(30)
    today.loc[20, "station"] += 10  # overloads the next station
    today.loc[[80, 81], "station"] += 5  # a station too many
    result = kitline.plan(today, cycle_time=100, rebalance=True, repeatable=True, time_limit=4)
    (own,) = result.to_dict()["lines"]
    assert (own["workers"], own["status"]) == (30, "optimal")
    assert [own["objectives"][0][key] for key in ("value", "bound")] == [3, 3]


@pytest.mark.slow
def test_fixed_tasks_and_kits_stay_on_a_long_line():
    frame = kitline.generate(tasks=90, preset="heavy", seed=1)
    own = line(frame, cycle_time=1, station_area=2.16)
    before = plan_integrated(own, Budget.start(0.5, repeatable=True), Monitor())
    own = with_plan_columns(line(frame, cycle_time=1.1, station_area=2.16, rebalance=True), before)
    own = replace(own, tasks=tuple(replace(t, fixed=not n % 9) for n, t in enumerate(own.tasks)))
    after = plan_integrated(own, Budget.start(2, repeatable=True), Monitor())
    changed = changes(own, before, after)
    assert after.workers < before.workers and 0 < len(changed.moved) < 45
    assert not any(own.task[task].fixed for task in changed.moved)
    assert [proof.value for proof in after.proofs[:3]] == [
        len(each) for each in (changed.moved, changed.feedings, changed.new_operator)
    ]

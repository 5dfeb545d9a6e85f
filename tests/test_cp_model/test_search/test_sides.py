"""The beam, the annealing and the windows of a line with sides, each against exhaustive search."""

from collections import Counter
from itertools import islice
from random import Random

import pytest

from cp_model.bounds.lower_bounds import Bounds
from cp_model.bounds.sides import SideBounds
from cp_model.methods.identities import plan_of
from cp_model.methods.integrated import checked_plan, search
from cp_model.methods.shortest_cycle import shortest_cycle
from cp_model.model.changes import MOVES
from cp_model.model.objectives import POSITIONS, WORKERS
from cp_model.model.ranking import objectives_of
from cp_model.model.solver import Question, solve
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.search.progress import Monitor
from cp_model.search.side_annealers import Shortener, SideAnnealer, SideRebalancer
from cp_model.search.side_beam import SideBeam
from cp_model.search.state import Search
from scenarios.errors import InfeasibleError
from scenarios.plan.checker import check
from tests import brute_force_sides
from tests.against_brute_force import RANKINGS, ranking, summary
from tests.random_lines import RULES, as_line, sided_line

OTHERS = (*RULES, "train", "machines", "mix", "parts", "boxes", "scores", "lifts")


@pytest.fixture(autouse=True)
def no_line_is_small(monkeypatch):
    monkeypatch.setattr("cp_model.search.state.SMALL", 0)
    monkeypatch.setattr("cp_model.search.side_annealers._SECONDS_PER_STEP", 0.01)


def lines_with_a_plan(count, always=(), sometimes=OTHERS):
    for seed in range(count):
        rules = [*always, *Random(seed).sample(sometimes, 3)]
        rows, settings = sided_line(seed, 2 + seed % 2, rules)
        if plans := brute_force_sides.all_plans(rows, settings):
            yield seed, rules, as_line(rows, settings), plans


def watched(line, objectives, seed):
    """A search in which every plan that is offered and allowed must pass the checker."""
    work = Search(problem_of(line), objectives, Budget.start(60, seed=seed, repeatable=True))
    offer = work.best.offer

    def checked_offer(plan):
        fresh = Search(work.problem, objectives, work.budget).best
        if fresh.offer(plan):
            assert check(line, plan_of(line, work.problem, plan)) == [], seed
        return offer(plan)

    work.best.offer = checked_offer
    return work


def plan_with(work, exactly):
    return solve(work.problem, Question(WORKERS, exactly, exactly), work.budget).solution


@pytest.mark.slow
def test_the_beam_keeps_every_rule_from_both_ends_and_mostly_finds_the_fewest_workers():
    tried, found = Counter(), Counter()
    for seed, rules, line, plans in lines_with_a_plan(90):
        work = watched(line, [WORKERS], seed)
        for direction in work.directions:
            list(islice(SideBeam(work, direction).steps(), 8))
        tried.update(["any", *rules])
        if work.best.values == (min(plan.workers for plan in plans),):
            found.update(["any", *rules])
    assert set(found) == {"any", *OTHERS}
    assert found["any"] >= 0.9 * tried["any"] > 30


@pytest.mark.slow
@pytest.mark.parametrize("objective", [0, 1], ids=["workers", "positions"])
def test_annealing_keeps_every_rule_and_mostly_saves_a_worker_or_a_position(objective):
    results = []
    for seed, _, line, plans in lines_with_a_plan(70):
        best = min((plan.workers, plan.positions) for plan in plans)
        work = watched(line, [WORKERS, POSITIONS], seed)
        worse = {WORKERS: best[0], POSITIONS: best[1] + 1} if objective else {WORKERS: best[0] + 1}
        if (start := plan_with(work, worse)) and start.workers == worse[WORKERS]:
            work.best.offer(start)
            annealer = Shortener(work, []) if objective else SideAnnealer(work)
            list(islice(annealer.steps(), 15))
            results.append(work.best.values[objective] == best[objective])
    assert sum(results) >= 0.8 * len(results) > 8


@pytest.mark.slow
def test_annealing_from_today_keeps_every_rule_and_mostly_finds_the_fewest_moves():
    results = []
    for seed, _, line, plans in lines_with_a_plan(
        120, ["today"], ("names", "stays", "keep", *RULES)
    ):
        work = watched(line, [WORKERS, MOVES], seed)
        work.best.prove(work.bounds.workers)
        list(islice(SideRebalancer(work).steps(), 25 if work.directions else 0))
        results.append(work.best.values == min((plan.workers, plan.moves) for plan in plans))
    assert sum(results) >= 0.7 * len(results) > 12


@pytest.mark.slow
@pytest.mark.parametrize("always", [["costs"], ["costs", "today"]], ids=["afresh", "today"])
def test_the_whole_search_of_a_large_line_claims_nothing_false(always):
    sometimes = (*OTHERS, "names", "stays", "keep") if "today" in always else OTHERS
    reached = []
    for seed, _, line, plans in lines_with_a_plan(60, always, sometimes):
        objective = Random(seed).choice(sorted(set(RANKINGS) - {"peak-score", "total-cost"}))
        line = line.with_settings(objective=objective)
        budget = Budget.start(1, seed=seed, repeatable=True, stalls=True)
        best = search(line, objectives_of(line), budget, Monitor())
        assert not best.infeasible, seed
        plan, rank = checked_plan(line, best, budget), ranking(line, ties=False)
        reached.append(rank(summary(line, plan)) == min(map(rank, plans)))
        is_claimed = all(each.status == "optimal" for each in (plan, *plan.proofs))
        assert reached[-1] or not is_claimed, seed
        assert plan.lower_bound <= min(each.workers for each in plans), seed
    assert sum(reached) >= 0.8 * len(reached) > 2


def chain(*sides, time=40):
    return [
        {"after": [n - 1] if n else [], "time": time, "side": [side]}
        for n, side in enumerate(sides)
    ]


TWO_SIDES = {"cycle_time": 100, "sides": ["left", "right"]}


def test_the_beam_in_plain_python_fills_both_sides_of_each_position(monkeypatch):
    # Two chains of six tasks, one on each side. Two tasks fit a cycle.
    monkeypatch.setattr("cp_model.sides.beam.run.CACHE.for_search", lambda budget: None)
    rows = [{"after": [n - 2] if n > 1 else [], "time": 50} for n in range(12)]
    rows = [row | {"side": [TWO_SIDES["sides"][n % 2]]} for n, row in enumerate(rows)]
    work = watched(as_line(rows, TWO_SIDES), [WORKERS, POSITIONS], 0)
    for direction in work.directions:
        SideBeam(work, direction).start()
    assert work.best.values == (6, 3)


def test_the_bounds_see_the_work_of_each_side():
    # 1.2 cycles on each side need four workers, although 2.4 cycles would fit three.
    rows = [row | {"after": []} for row in chain(*["left", "right"] * 3)]
    assert Bounds(problem_of(as_line(rows, TWO_SIDES))).workers == 4


def test_the_bounds_see_that_a_chain_cannot_overlap():
    # Only two of the five tasks fit one cycle, whoever does them.
    rows = chain("left", "right", "left", "right", "left")
    assert SideBounds(problem_of(as_line(rows, TWO_SIDES))).positions == 3


def test_the_shortest_cycle_counts_the_waits(monkeypatch):
    monkeypatch.undo()
    # Two workers must share one position, and there the three tasks follow each other.
    line = as_line(chain("left", "right", "left"), TWO_SIDES)
    proof, _ = shortest_cycle([line], 2, Budget.start(30, repeatable=True), Monitor())
    assert (proof.value * 100, proof.status) == (120, "optimal")


def test_one_worker_cannot_stand_on_two_sides(monkeypatch):
    monkeypatch.undo()
    line = as_line(chain("left", "right"), TWO_SIDES)
    with pytest.raises(InfeasibleError, match=r"the tasks' sides, .* call for at least 2"):
        shortest_cycle([line], 1, Budget.start(30, repeatable=True), Monitor())


@pytest.mark.parametrize(
    ("rows", "settings", "cause"),
    [
        (
            chain("left", "right", "left"),
            {"max_positions": 1},
            "call for 2 positions or more; max_positions is 1",
        ),
        (
            [row | {"together": "a"} for row in chain("left", "right")],
            {},
            "but the side of task t0 is left and the side of task t1 is right",
        ),
        (
            [row | {"allowed_stations": [2]} for row in chain("left")],
            {},
            "task t0 is only allowed at 1R, but the side of task t0 is left",
        ),
    ],
)
def test_a_line_with_no_plan_is_told_why(rows, settings, cause):
    line, budget = as_line(rows, TWO_SIDES | settings), Budget.start(10, repeatable=True)
    with pytest.raises(InfeasibleError, match=cause):
        checked_plan(line, search(line, [WORKERS], budget, Monitor()), budget)

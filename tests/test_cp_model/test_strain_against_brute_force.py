"""Scores, peak-score and max_lifting_index, drawn together with all other rules."""

from collections import Counter
from random import Random

import pytest

from cp_model.methods.integrated import checked_plan, search
from cp_model.model.ranking import objectives_of
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from tests import brute_force
from tests.against_brute_force import assert_agreement, ranking, summary
from tests.random_lines import FACTORY, RULES, as_line, random_line

pytestmark = pytest.mark.filterwarnings("ignore")
OTHERS = (*RULES, "boxes", "crew", "names", "stays", "keep")


def drawn(seed):
    random = Random(seed)
    rules = [rule for rule in (*FACTORY, "today") if random.random() < 0.55]
    rules += [rule for rule in OTHERS if random.random() < 0.25]
    rules += random.choice([["scores"], ["lifts"], ["scores", "lifts"]])
    rows, settings = random_line(seed, 4, rules)
    objectives = ["total-load", "peak-energy", "smooth"]
    if "scores" in rules:
        objectives += ["peak-score", "peak-score", "peak-score"]
    if "costs" in rules:
        objectives.append("cost")
    return rows, settings | {"objective": random.choice(objectives)}, rules


def agrees(seed):
    rows, settings, rules = drawn(seed)
    plan, _ = assert_agreement(rows, settings, as_line(rows, settings), seed)
    return [*rules, settings["objective"]] if plan else ["no plan"]


@pytest.mark.slow
def test_all_rules_together():
    seen = Counter(word for seed in range(70) for word in agrees(seed))
    assert {*FACTORY, *OTHERS, "today", "scores", "lifts", "peak-score", "no plan"} <= set(seen)


@pytest.mark.parametrize(
    ("rule", "name"), [("scores", "max_score"), ("lifts", "max_lifting_index")]
)
def test_each_rule_where_it_changes_the_best_plan(rule, name):
    binding = 0
    for seed in range(500):
        rows, settings = random_line(seed, 4, [rule, "parts"])
        free = {key: value for key, value in settings.items() if key != name}
        if brute_force.best(rows, settings) not in (None, brute_force.best(rows, free)):
            binding += bool(assert_agreement(rows, settings, as_line(rows, settings), seed)[0])
        if binding == 6:
            return
    pytest.fail(f"the rule changed only {binding} plans")


def claims_hold(seed):
    rows, settings, _ = drawn(seed)
    line, budget = as_line(rows, settings), Budget.start(0.08, repeatable=True)
    plans = brute_force.all_plans(rows, settings)
    best = search(line, objectives_of(line), budget, Monitor())
    assert not (best.infeasible and plans), seed
    if not best.solution:
        return False
    plan, rank = checked_plan(line, best, budget), ranking(line, ties=False)
    assert plan.lower_bound <= min(p.workers for p in plans), seed
    if all(proof.status == "optimal" for proof in plan.proofs) and best.is_proven(0):
        assert rank(summary(line, plan)) == min(map(rank, plans)), seed
    return True


def test_the_search_of_large_lines_claims_nothing_false(monkeypatch):
    monkeypatch.setattr("cp_model.search.state.SMALL", 0)
    assert sum(map(claims_hold, range(200, 210))) >= 3

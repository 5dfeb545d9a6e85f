from collections import Counter
from fractions import Fraction
from math import ceil
from random import Random

import pytest

from cp_model.methods.integrated import checked_plan, search
from cp_model.methods.shortest_cycle import shortest_cycle
from cp_model.model.objectives import LOAD, WORKERS
from cp_model.model.ranking import objectives_of
from cp_model.model.solver import Question, solve
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.search.progress import Monitor
from scenarios.errors import InfeasibleError
from scenarios.plan.workloads import workloads
from tests import brute_force
from tests.against_brute_force import RANKINGS, assert_agreement, planned, ranking, summary
from tests.random_lines import FACTORY, PER_MINUTE, RULES, as_line, fine_line, random_line

pytestmark = pytest.mark.filterwarnings("ignore")


def without(settings, name):
    return {key: value for key, value in settings.items() if key != name}


@pytest.mark.slow
def test_both_objectives_and_every_infeasible():
    seen = Counter()
    for seed in range(300):
        rows, settings = random_line(seed, 6)
        expected = brute_force.best(rows, settings)
        line = as_line(rows, settings)
        plan = planned(line)
        assert (plan and (plan.workers, plan.proofs[0].value * 100)) == expected, seed
        seen["infeasible" if plan is None else "feasible"] += 1
        lifted = {
            "energy": (settings, {"energy_rule": False}),
            "negative load": (settings, {"clip": True}),
            "one operator per kit": (settings, {"whole_kits": False}),
            "station area": (without(settings, "station_area"), {}),
            "supermarket area": (without(settings, "supermarket_area"), {}),
        }
        for rule, (others, switches) in lifted.items():
            if seen[rule] < 2:
                seen[rule] += brute_force.best(rows, others, **switches) != expected
        for worker in workloads(line, plan) if plan else ():
            seen["time at the limit"] += worker.time == line.cycle_time
            seen["load at the limit"] += worker.load == line.cycle_time
    assert len(seen) == 9 and min(seen.values()) >= 2, seen


@pytest.mark.parametrize("rules", [(), RULES[:4], ("energy_limit", "areas"), FACTORY])
def test_the_model_alone(rules):
    """With no start and no outside bound to hide behind."""
    for seed in range(1000, 1025):
        rows, settings = random_line(seed, 4 if rules == FACTORY else 6, rules)
        problem, budget = problem_of(as_line(rows, settings)), Budget.start(60)
        fewest = solve(problem, Question(WORKERS, {}, {}), budget)
        found = None
        if fewest.solution:
            least = solve(problem, Question(LOAD, {WORKERS: fewest.bound}, {}), budget)
            found = fewest.bound, least.bound * problem.steps.load * 100
        assert found == brute_force.best(rows, settings), seed


@pytest.mark.parametrize(
    ("rules", "objective"),
    [
        *(((rule,), "total-load") for rule in (*RULES, "today")),
        *((rules, name) for name in [*RANKINGS][1:3] for rules in ((), RULES[:4])),
        (("today", "pins", "zone"), "smooth"),
        (("costs", "train"), "cost"),
    ],
)
def test_rules_and_objectives(rules, objective):
    feasible = 0
    for seed in range(2000, 2016):
        rows, settings = random_line(seed, 5, rules)
        line = as_line(rows, settings | {"objective": objective})
        feasible += bool(assert_agreement(rows, settings, line, seed)[0])
    assert feasible >= 3


@pytest.mark.parametrize(
    ("rule", "lifted"),
    [
        ("train", {"trains": "auto", "train_capacity": 99}),
        ("parallel", {"max_parallel": 1}),
        ("machines", {"max_machines": 9}),
        ("mix", {"drift": 999}),
        ("parts", {"station_area": [99]}),
    ],
)
def test_each_factory_rule_where_it_binds(rule, lifted):
    binding = 0
    for seed in range(6000, 7000):
        rows, settings = random_line(seed, 4, [rule])
        if brute_force.best(rows, settings) != brute_force.best(rows, settings | lifted):
            binding += bool(assert_agreement(rows, settings, as_line(rows, settings), seed)[0])
        if binding == 6:
            return
    pytest.fail(f"the rule changed only {binding} plans")


def drawn_together(seed):
    """Most of the factory's rules at once, with some of the others and any objective."""
    random = Random(seed)
    rules = [rule for rule in (*FACTORY, "today") if random.random() < 0.7]
    rules += [rule for rule in RULES if random.random() < 0.3]
    rows, settings = random_line(seed, 4, rules)
    settings["objective"] = random.choice([*RANKINGS][: 4 if "costs" in rules else 3])
    if "today" in rules and random.random() < 0.3:
        settings["max_workers"] = random.randint(2, 6)
    return rows, settings, rules


@pytest.mark.parametrize("first", [7000, 7060])
def test_all_rules_together(first):
    seen = Counter()
    for seed in range(first, first + 60):
        rows, settings, rules = drawn_together(seed)
        plan, plans = assert_agreement(rows, settings, as_line(rows, settings), seed)
        seen.update(rules if plan else ())
        for row in plan.trade_offs if plan else ():
            fewest = min(p.moves for p in plans if p.workers <= row.workers)
            assert (row.moves, row.bound) == (fewest, fewest), seed
    assert len(seen) == len((*FACTORY, *RULES, "today")), seen


@pytest.mark.parametrize("unit", PER_MINUTE)
def test_fifteen_decimals(unit):
    first = 8000 + 100 * [*PER_MINUTE].index(unit)
    assert sum(agrees_in_fine_decimals(seed, unit) for seed in range(first, first + 12)) >= 3


def agrees_in_fine_decimals(seed, unit):
    rules = ["energy_limit"] * (seed % 3 == 0) + ["costs"] * (seed % 4 == 3)
    rows, settings, line = fine_line(seed, unit, rules)
    line = line.with_settings(objective=[*RANKINGS][seed % 4])
    return bool(assert_agreement(rows, settings, line, seed)[0])


@pytest.mark.parametrize("rules", [(), RULES[:4], FACTORY])
def test_the_shortest_cycle_for_a_crew(rules):
    for seed in range(3000, 3010):
        rows, settings = random_line(seed, 3 if rules == FACTORY else 5, rules)
        crew = 1 + seed % 4
        plans = brute_force.all_plans(rows, settings | {"cycle_time": brute_force.INFINITY})
        expected = min((Fraction(p.needed, 100) for p in plans if p.workers <= crew), default=None)
        try:
            proof, _ = shortest_cycle(
                [as_line(rows, settings)], crew, Budget.start(60, 1), Monitor()
            )
        except InfeasibleError:
            assert expected is None, seed
        else:
            held = Fraction(ceil(expected * 9_000_000), 9_000_000)
            assert (proof.value, proof.bound) == (held, held), seed


def claims_hold_on_the_way_of_large_lines(seed):
    """Beams, stretches and windows may miss the optimum, but no bound may pass it."""
    rows, settings, _ = drawn_together(seed)
    line, budget = as_line(rows, settings), Budget.start(0.08, repeatable=True)
    plans = brute_force.all_plans(rows, settings)
    best = search(line, objectives_of(line), budget, Monitor())
    assert not (best.infeasible and plans), seed
    if not best.solution or 0 < best.accepted < best.solution.workers:
        return False
    plan = checked_plan(line, best, budget)
    assert plan.lower_bound <= min(p.workers for p in plans), seed
    for row in plan.trade_offs:
        assert row.bound <= min(p.moves for p in plans if p.workers <= row.workers) <= row.moves
    if all(proof.status == "optimal" for proof in plan.proofs) and best.is_proven(0):
        rank = ranking(line, ties=False)
        allowed = (p for p in plans if p.workers <= (best.accepted or p.workers))
        assert rank(summary(line, plan)) == min(map(rank, allowed)), seed
    return True


@pytest.mark.slow
def test_all_rules_together_on_the_way_of_large_lines(monkeypatch):
    monkeypatch.setattr("cp_model.search.state.SMALL", 0)
    assert sum(map(claims_hold_on_the_way_of_large_lines, range(7200, 7212))) >= 4

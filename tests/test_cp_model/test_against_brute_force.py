from collections import Counter
from fractions import Fraction

import pytest

from cp_model.methods.integrated import checked_plan, search
from cp_model.methods.shortest_cycle import shortest_cycle
from cp_model.model.objectives import LOAD, WORKERS, objectives_of
from cp_model.model.solver import Question, solve
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.search.progress import Monitor
from scenarios.errors import InfeasibleError
from scenarios.plan.workloads import workloads
from tests import brute_force
from tests.random_lines import RULES, as_line, random_line


def planned(line):
    budget = Budget.start(60, threads=1)
    best = search(line, objectives_of(line.settings), budget, Monitor())
    if best.infeasible:
        return None
    plan = checked_plan(line, best, budget)
    assert {plan.status, *(proof.status for proof in plan.proofs)} == {"optimal"}
    return plan


def without(settings, name):
    return {key: value for key, value in settings.items() if key != name}


def test_both_objectives_and_every_infeasible():
    seen = Counter()
    for seed in range(500):
        rows, settings = random_line(seed)
        expected = brute_force.best(rows, settings)
        line = as_line(rows, settings)
        plan = planned(line)
        assert (plan and (plan.workers, plan.proofs[0].value * 100)) == expected, seed
        seen["infeasible" if plan is None else "feasible"] += 1
        lifted = {
            "energy": brute_force.best(rows, settings, energy_rule=False),
            "negative load": brute_force.best(rows, settings, clip=True),
            "one operator per kit": brute_force.best(rows, settings, whole_kits=False),
            "station area": brute_force.best(rows, without(settings, "station_area")),
            "supermarket area": brute_force.best(rows, without(settings, "supermarket_area")),
        }
        seen.update(rule for rule, result in lifted.items() if result != expected)
        for worker in workloads(line, plan) if plan else ():
            seen["time at the limit"] += worker.time == line.cycle_time
            seen["load at the limit"] += worker.load == line.cycle_time
    assert len(seen) == 9 and min(seen.values()) >= 3, seen


@pytest.mark.parametrize("rules", [(), RULES[:4], ("energy_limit", "areas")])
def test_the_model_alone(rules):
    """With no start and no outside bound to hide behind."""
    for seed in range(1000, 1080):
        rows, settings = random_line(seed, 6, rules)
        problem, budget = problem_of(as_line(rows, settings)), Budget.start(60)
        fewest = solve(problem, Question(WORKERS, {}, {}), budget)
        found = None
        if fewest.solution:
            least = solve(problem, Question(LOAD, {WORKERS: fewest.bound}, {}), budget)
            found = fewest.bound, least.bound * problem.steps.load * 100
        assert found == brute_force.best(rows, settings), seed


RANKINGS = {
    "total-load": lambda p: (p.load,),
    "peak-energy": lambda p: (p.peak, p.load),
    "smooth": lambda p: (p.longest, -p.shortest, p.load),
}


@pytest.mark.parametrize(
    ("rules", "objective"),
    [
        *(((rule,), "total-load") for rule in (*RULES, "today")),
        *(
            (rules, name)
            for name in RANKINGS
            for rules in ((), RULES[:4], ("today", "pins", "zone"))
        ),
        ((*RULES, "today"), "total-load"),
    ],
)
def test_rules_and_objectives(rules, objective):
    feasible = 0
    for seed in range(2000, 2120 if len(rules) > 4 else 2040):
        rows, settings = random_line(seed, 4 if len(rules) > 4 else 6, rules)
        keys = (
            (p.workers, p.moves, *RANKINGS[objective](p))
            for p in brute_force.all_plans(rows, settings)
        )
        line = as_line(rows, settings | {"objective": objective})
        found = None
        if plan := planned(line):
            feasible += 1
            workers = workloads(line, plan)
            times = [worker.time * 100 for worker in workers]
            moves = sum(t.station not in (None, plan.station_of[t.id]) for t in line.tasks)
            peak, load = max(w.energy for w in workers) * 100, sum(w.load for w in workers) * 100
            summary = brute_force.Plan(plan.workers, moves, load, peak, max(times), min(times), 0)
            found = plan.workers, moves, *RANKINGS[objective](summary)
        assert found == min(keys, default=None), seed
    assert feasible >= 5


@pytest.mark.parametrize("rules", [(), RULES[:4]])
def test_the_shortest_cycle_for_a_crew(rules):
    for seed in range(3000, 3030):
        rows, settings = random_line(seed, 5, rules)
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
            assert (proof.value, proof.bound) == (expected, expected), seed

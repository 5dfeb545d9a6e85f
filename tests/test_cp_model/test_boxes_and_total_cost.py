from collections import Counter
from random import Random

import pytest

import kitline
from cp_model.methods.integrated import checked_plan, search
from cp_model.model.ranking import objectives_of
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from scenarios.plan.checker import check
from scenarios.plan.deliveries import places_per_tour, stops
from scenarios.plan.plans import arrange
from scenarios.plan.workloads import workloads
from tests import brute_force
from tests.against_brute_force import assert_agreement, summary
from tests.lines import line, table
from tests.random_lines import FACTORY, RULES, as_line, random_line

pytestmark = pytest.mark.filterwarnings("ignore")

BOXES = """task,time,container_area,container_quantity,delivered_by
a,6,0.5,2,train
b,6,0.5,20,train
c,6,1,10,forklift"""


def test_places_stops_and_the_load_of_a_tour():
    # A period of 5 opens 2.5 boxes of a and a quarter of b: 1 + 3 + 1 and 1 + 1 + 1 places.
    own = line(BOXES, cycle_time=10, boxes_by_train=True, safety_boxes=1, train_capacity=2)
    plan = arrange(own, {"a": 1, "b": 2, "c": 3}, ())
    assert [worker.area for worker in workloads(own, plan)] == [2.5, 1.5, 1]
    assert (stops(own, plan), places_per_tour(own, plan)) == ([1, 2], 2.75)
    (fault,) = check(own, plan)
    assert fault.message == "a tour must carry 2.75 kits and boxes, and the train takes 2"


def test_a_train_that_is_too_small_for_the_boxes_is_told_with_its_fix():
    # Two stops of 30 take more than the 50 between two tours, and 2.75 boxes need 3 places.
    with pytest.raises(kitline.InfeasibleError) as refusal:
        kitline.plan(
            table(BOXES), cycle_time=10, boxes_by_train=True, train_capacity=2, stop_time=30
        )
    assert {"trains": 2, "train_capacity": 3} in refusal.value.fixes


def test_boxes_of_many_sizes_need_no_common_step():
    primes = [n for n in range(100, 400) if all(n % d for d in range(2, 20))]
    rows = "\n".join(f"t{n},1,0.1,{n},train" for n in primes)
    tasks = table(BOXES.splitlines()[0] + "\n" + rows)
    plan = kitline.plan(tasks, cycle_time=60, boxes_by_train=True, train_capacity=2, time_limit=1)
    assert plan.workers == 1


def drawn(seed):
    """Boxes, the train and costs, with some of all other rules."""
    random = Random(seed)
    rules = ["boxes", "train", "costs"]
    rules += [rule for rule in (*FACTORY[2:], "today", "names") if random.random() < 0.4]
    rules += [rule for rule in (*RULES, "stays", "keep") if random.random() < 0.2]
    rows, settings = random_line(seed, 4, rules)
    settings["objective"] = random.choice(["total-load", "cost", "total-cost", "total-cost"])
    settings["worker_cost"] = random.choice([1, 5, 30])
    if "today" in rules and random.random() < 0.3:
        settings["max_workers"] = random.randint(2, 6)
    return rows, settings


def agreement(seeds):
    seen = Counter()
    for seed in seeds:
        rows, settings = drawn(seed)
        own = as_line(rows, settings)
        plan, plans = assert_agreement(rows, settings, own, seed)
        seen["infeasible" if plan is None else "feasible"] += 1
        if plan:
            seen["a stop for boxes alone"] += len(stops(own, plan)) > plan.racks
            seen["more workers pay"] += plan.workers > min(each.workers for each in plans)
    return seen


def test_with_all_other_rules():
    seen = agreement(range(11000, 11040))
    assert len(seen) == 4 and min(seen.values()) >= 1, seen


@pytest.mark.slow
def test_with_all_other_rules_on_many_lines():
    assert min(agreement(range(11040, 11300)).values()) >= 5


@pytest.mark.slow
def test_on_the_way_of_large_lines(monkeypatch):
    """The kernels may miss the optimum, but their plans are valid and no bound passes it."""
    monkeypatch.setattr("cp_model.search.state.SMALL", 0)
    planned = 0
    for seed in range(11300, 11370):
        rows, settings = drawn(seed)
        settings.pop("max_workers", None)
        own, budget = as_line(rows, settings), Budget.start(0.15, repeatable=True)
        plans = brute_force.all_plans(rows, settings)
        best = search(own, objectives_of(own), budget, Monitor())
        assert not (best.infeasible and plans), seed
        if best.solution:
            plan, planned = checked_plan(own, best, budget), planned + 1
            assert plan.lower_bound <= min(each.workers for each in plans), seed
            if settings["objective"] == "total-cost":
                totals = [each.cost + settings["worker_cost"] * each.workers for each in plans]
                found = summary(own, plan).cost + settings["worker_cost"] * plan.workers
                assert plan.proofs[0].bound <= min(totals) <= found == plan.proofs[0].value, seed
    assert planned >= 3

"""Shares a plan's kits among as many operators, so that the most stay with today's."""

from collections import defaultdict

from ortools.sat.python import cp_model as sat

from cp_model.model.changes import today_of
from cp_model.model.solver import run_plainly
from cp_model.problem.budget import Budget
from cp_model.problem.problem import Problem
from cp_model.problem.solution import Solution
from scenarios.line.limits import OPERATOR

_MOST_CHOICES = 30_000  # beyond which building the model takes too long


def keep_operators(problem: Problem, plan: Solution, budget: Budget, effort: float) -> Solution:
    kits = [
        (old, set(plan.station[items[plan.kitted[items]]].tolist()))
        for old, items in today_of(problem).kits
    ]
    olds, racked = sorted({old for old, now in kits if now}), plan.racked.tolist()
    people = [*olds, *range(-1, len(olds) - len(plan.operators) - 1, -1)]
    if len(people) * len(racked) > _MOST_CHOICES:
        return plan
    model = sat.CpModel()
    makes = {(who, k): model.new_bool_var("") for who in people for k in racked}
    employed = {who: model.new_bool_var("") for who in people}
    model.add(sum(employed.values()) <= len(plan.operators))
    for k in racked:
        model.add_exactly_one(makes[who, k] for who in people)
    for limit in problem.limits_on(OPERATOR):
        sizes = plan.held(problem, limit)[racked].tolist()
        for who in people:
            work = sat.LinearExpr.weighted_sum([makes[who, k] for k in racked], sizes)
            model.add(work <= limit.room(1) * employed[who])
    for (who, _), each in makes.items():
        model.add_implication(each, employed[who])
    kept = [model.new_bool_var("") for _ in kits]
    for (old, now), is_kept in zip(kits, kept):
        model.add(is_kept <= sum(makes[old, k] for k in now))
    model.maximize(sum(kept))
    solver, status, _ = run_plainly(model, budget, effort)
    if status not in (sat.OPTIMAL, sat.FEASIBLE):
        return plan
    served = defaultdict(list)
    for (who, k), each in makes.items():
        if solver.value(each):
            served[who].append(k)
    return plan.served_by(served.values())

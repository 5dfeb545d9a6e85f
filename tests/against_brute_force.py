"""Plans a small line, and holds every objective, proof and refusal against the brute force."""

from dataclasses import replace

from cp_model.methods.integrated import checked_plan, search
from cp_model.model.ranking import objectives_of
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from reports.results.scores import points_at
from scenarios.plan.changes import changes
from scenarios.plan.costs import hourly_costs
from scenarios.plan.table_plan import table_plan
from scenarios.plan.workloads import workloads
from tests import brute_force, brute_force_sides

RANKINGS = {
    "total-load": lambda p: (p.load,),
    "peak-energy": lambda p: (p.peak, p.load),
    "smooth": lambda p: (p.longest, -p.shortest, p.load),
    "cost": lambda p: (p.cost, p.load),
    "total-cost": lambda p: (p.load,),
    "peak-score": lambda p: (p.score, p.load),
}


def planned(line):
    """None if it is proven that there is no plan."""
    budget = Budget.start(60, threads=1)
    best = search(line, objectives_of(line), budget, Monitor())
    if best.infeasible or 0 < best.accepted < best.bounds[0]:
        return None
    plan = checked_plan(line, best, budget)
    assert best.is_proven(0) and {proof.status for proof in plan.proofs} == {"optimal"}
    return plan


def summary(line, plan):
    workers, hundredths = workloads(line, plan), 100 * line.minutes_per_unit
    times = [worker.time * hundredths / worker.workers for worker in workers]
    changed = (0, 0, 0)
    if line.settings.rebalances:
        found = changes(line, table_plan(line, line.tasks), plan)
        changed = map(len, (found.moved, found.feedings, found.new_operator))
    costs = hourly_costs(line, plan)
    return brute_force.Plan(
        *(plan.workers, *changed, plan.duplicated_tasks, costs.floor + costs.transport),
        load=sum(worker.load for worker in workloads(replace(line, crew=()), plan)) * hundredths,
        peak=max(worker.energy / worker.workers for worker in workers) * 100,
        longest=max(times),
        shortest=min(times),
        needed=0,
        positions=plan.staffed_positions if line.sides else 0,
        score=max((x.share for own in workers for x in points_at(line, own)), default=0),
    )


def ranking(line, ties=True):
    objective, most = line.settings.objective, line.settings.max_workers

    def rank(p):
        first = (0 if most else p.workers), p.moves, p.feedings, p.operators, p.workers
        if objective == "total-cost":
            first = p.cost + line.settings.worker_cost * p.workers, *first[1:]
        evening = (p.peak,) if line.has_energy else (p.longest, -p.shortest)
        chosen = RANKINGS[objective](p)
        if line.crew:
            evening = evening if line.has_energy else ()
            chosen = (p.longest, p.load) if objective == "smooth" else chosen
        return *first, p.positions, p.duplicated, *chosen, *(evening * ties)

    return rank


def assert_agreement(rows, settings, line, note):
    """Returns the plan, and all that the brute force found."""
    rank, most = ranking(line), line.settings.max_workers
    plans = (brute_force_sides if line.sides else brute_force).all_plans(rows, settings)
    expected = min((rank(p) for p in plans if p.workers <= (most or p.workers)), default=None)
    plan = planned(line)
    assert (plan and rank(summary(line, plan))) == expected, note
    return plan, plans

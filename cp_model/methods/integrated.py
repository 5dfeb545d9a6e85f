"""Plans one line: stations, feeding and operators together."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from cp_model.explain.causes import simple_causes
from cp_model.explain.conflict import explain
from cp_model.model.objectives import Objective, objectives_of
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.problem.solution import Solution
from cp_model.search.incumbent import Incumbent
from cp_model.search.progress import Monitor
from cp_model.search.schedule import optimise
from cp_model.search.state import Search
from scenarios.errors import InfeasibleError, NoPlanError
from scenarios.line.lines import Line
from scenarios.numbers import ZERO
from scenarios.plan.checker import check
from scenarios.plan.plans import LinePlan, Proof
from scenarios.plan.table_plan import table_plan
from scenarios.words import counted


def search(
    line: Line,
    objectives: Sequence[Objective],
    budget: Budget,
    monitor: Monitor,
    *,
    margin: Fraction = ZERO,
    enough: int | None = None,
    start: LinePlan | None = None,
) -> Incumbent:
    """The engine's result, which may hold no plan."""
    problem = problem_of(line, margin)
    if simple_causes(line, problem):
        hopeless = Incumbent(problem, objectives)
        hopeless.infeasible = True
        return hopeless
    work = Search(problem, objectives, budget)
    today = table_plan(line, line.tasks) if problem.current.all() and not margin else None
    for plan in (start, today):
        if plan and not check(line, plan):
            work.best.offer(Solution.of(problem, plan))
    monitor.follow(line, work.best)
    optimise(work, enough, monitor.compiling)
    return work.best


def plan_integrated(
    line: Line,
    budget: Budget,
    monitor: Monitor,
    margin: Fraction = ZERO,
    start: LinePlan | None = None,
) -> LinePlan:
    best = search(line, objectives_of(line.settings), budget, monitor, margin=margin, start=start)
    if best.infeasible and margin:
        raise NoPlanError(f"{line.name}: no plan leaves a time margin of {float(margin):.1%}.")
    return checked_plan(line, best, budget)


def checked_plan(line: Line, best: Incumbent, budget: Budget) -> LinePlan:
    """The plan with its proofs, once the checker has passed it. Raises if there is none."""
    problem = best.problem
    if best.infeasible:
        causes = simple_causes(line, problem) or [explain(line, budget)]
        told = "\n".join(f"  {cause}." for cause in causes[:10])
        raise InfeasibleError(f"{line.name}: infeasible, because\n{told}")
    if not best.solution:
        ended = "was interrupted" if budget.interrupted else "ran out of time"
        raise NoPlanError(
            f"{line.name}: the search {ended} before it found a plan. One may exist, with "
            f"{counted(best.bounds[0], 'worker')} or more; try a longer --time-limit."
        )
    plan = best.solution.closed_up(problem).plan(problem, line)
    faults = [violation.message for violation in check(line, plan)]
    if any(bound > value for bound, value in zip(best.bounds, best.values)):
        faults.append(f"the bounds {best.bounds} are above the plan's {best.values}")
    if faults:
        raise RuntimeError(f"Kitline made a wrong plan; please report this: {faults[0]}")
    return replace(plan, lower_bound=best.bounds[0], proofs=proofs_of(line, best)[1:])


def proofs_of(line: Line, best: Incumbent) -> tuple[Proof, ...]:
    proofs = []
    for objective, value, bound in zip(best.objectives, best.values, best.bounds):
        step = objective.step(best.problem, line)
        bound = max(bound, objective.bound(best.problem, best.values[0]))
        proofs.append(Proof(objective.name, value * step, bound * step))
    return tuple(proofs)

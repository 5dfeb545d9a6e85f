"""Plans one line: stations, feeding and operators together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from cp_model.explain import fixes
from cp_model.explain.causes import simple_causes
from cp_model.explain.conflict import explain
from cp_model.methods.identities import plan_of
from cp_model.methods.starts import with_workers_needed
from cp_model.methods.total_cost import cheapest
from cp_model.model.changes import MOVES
from cp_model.model.objectives import COST, TOTAL_COST, WORKERS, Objective
from cp_model.model.ranking import objectives_of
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
from scenarios.plan.people import with_people
from scenarios.plan.plans import LinePlan, Proof, TradeOff
from scenarios.plan.table_plan import table_plan
from scenarios.plan.todays_order import in_todays_order
from scenarios.words import counted

_SECONDS_FOR_A_FIX = 2.0  # after the time limit, if the train may be why there is no plan


def search(
    line: Line,
    objectives: Sequence[Objective],
    budget: Budget,
    monitor: Monitor,
    *,
    margin: Fraction = ZERO,
    enough: int | None = None,
    start: LinePlan | None = None,
    more_workers: bool = False,
) -> Incumbent:
    """The engine's result, which may hold no plan."""
    problem = problem_of(line, margin)
    by_total = TOTAL_COST in objectives
    work = Search(problem, objectives, budget, line.settings.max_workers or 0)
    if by_total:
        work = Search(problem, [WORKERS, COST], budget)
    if simple_causes(line, problem):
        work.best.infeasible = True
        return work.best
    today = table_plan(line, line.tasks) if problem.today and not margin else None
    restaffed = today and problem.has_parallel and with_workers_needed(line, today)
    for plan in (start, today, restaffed):
        if plan and not check(line, with_people(line, plan, afresh=True)):
            solution = Solution.of(problem, plan)
            work.best.offer(solution.closed_up(problem) if problem.places else solution)
    monitor.following = line, work
    if by_total:
        most = line.settings.max_workers or line.settings.workers
        return cheapest(work, objectives, most).best
    optimise(work, enough, more_workers)
    return work.best


def has_plan(line: Line, budget: Budget) -> bool | None:
    """With any number of workers. None if the time did not suffice to tell."""
    best = search(line, [WORKERS], budget, Monitor(), enough=2**31)
    return True if best.solution else False if best.infeasible else None


def plan_integrated(
    line: Line,
    budget: Budget,
    monitor: Monitor,
    margin: Fraction = ZERO,
    start: LinePlan | None = None,
    more_workers: bool = False,
) -> LinePlan:
    """With `more_workers`, it also finds what larger crews would give for the chosen objective."""
    objectives = objectives_of(line)
    best = search(
        line, objectives, budget, monitor, margin=margin, start=start, more_workers=more_workers
    )
    too_many = best.accepted and best.bounds[0] > best.accepted
    if margin and (best.infeasible or too_many):
        raise NoPlanError(f"{line.name}: no plan leaves a time margin of {float(margin):.1%}.")
    return in_todays_order(line, checked_plan(line, best, budget), margin)


def checked_plan(line: Line, best: Incumbent, budget: Budget) -> LinePlan:
    """The plan with its proofs, once the checker has passed it. Raises if there is none."""
    if best.infeasible or not best.solution:
        raise _refusal(line, best, budget)
    if 0 < best.accepted < best.solution.workers:
        raise too_few_workers(line.name, best.accepted, best.solution.workers, best.bounds[0])
    plan = plan_of(line, best.problem, best.solution)
    faults = [violation.message for violation in check(line, plan)]
    if any(bound > value for bound, value in zip(best.bounds, best.values)):
        faults.append(f"the bounds {best.bounds} are above the plan's {best.values}")
    if faults:
        raise RuntimeError(f"Kitline made a wrong plan; please report this: {faults[0]}")
    return replace(
        plan,
        lower_bound=best.bounds[0],
        proofs=tuple(_proofs(line, best)),
        trade_offs=_trade_offs(best),
        with_more=tuple(_with_more(line, best)),
        stalled=best.stalled,
    )


def _refusal(line: Line, best: Incumbent, budget: Budget) -> Exception:
    causes = simple_causes(line, best.problem)[:10] if best.infeasible else []
    if best.infeasible and not causes:
        return explain(line, budget, has_plan)
    found = fixes.for_the_train(line, budget.at_least(_SECONDS_FOR_A_FIX), has_plan)
    fix = f" {fixes.in_words(found)}." if found else ""
    if causes:
        told = "\n".join(f"  {cause}." for cause in causes)
        return fixes.refusal(f"{line.name}: infeasible, because\n{told}{fix}", found, bool(found))
    ended = "was interrupted" if budget.interrupted else "ran out of time"
    return NoPlanError(
        f"{line.name}: the search {ended} before it found a plan. One may exist, with "
        f"{counted(best.bounds[0], 'worker')} or more; try a longer --time-limit.{fix}"
    )


def too_few_workers(name: str, most: int, found: int, bound: int) -> Exception:
    fix = f"A plan exists with max_workers {found}."
    if bound > most:
        return InfeasibleError(
            f"{name}: infeasible, because it needs at least {counted(bound, 'worker')}, and "
            f"max_workers is {most}. {fix}"
        )
    return NoPlanError(
        f"{name}: the search found no plan with {counted(most, 'worker')}. One may exist; try a "
        f"longer --time-limit. {fix}"
    )


def _proofs(line: Line, best: Incumbent) -> Iterator[Proof]:
    workers = dict(zip(best.objectives, best.values))[WORKERS]
    for objective, value, bound in zip(best.objectives, best.values, best.bounds):
        if objective is not WORKERS and not objective.breaks_ties:
            step = objective.step(best.problem, line)
            bound = max(bound, objective.bound(best.problem, workers))
            yield Proof(objective.name, value * step, bound * step)


def _with_more(line: Line, best: Incumbent) -> Iterator[tuple[int, Proof]]:
    for crew, (objective, value, bound) in best.with_more.items():
        step = objective.step(best.problem, line)
        bound = max(bound, objective.bound(best.problem, crew))
        yield crew, Proof(objective.name, value * step, bound * step)


def _trade_offs(best: Incumbent) -> tuple[TradeOff, ...]:
    """From the smallest crew that was found, up to today's or to the one with the fewest moves."""
    today, rows = best.problem.today, []
    if not today or best.objectives[1:2] != (MOVES,):
        return ()
    moves = {crew: values[1] for crew, (values, _) in best.by_crew.items()}
    calmest = min(moves, key=lambda crew: (moves[crew], crew))
    for crew in range(max(today.workers, calmest), min(moves) - 1, -1):
        bounds = [bound for most, bound in best.move_bounds.items() if most >= crew]
        if crew <= best.values[0]:
            bounds.append(best.bounds[1])
        fewest = min(count for size, count in moves.items() if size <= crew)
        rows.append(TradeOff(crew, fewest, max([0, *bounds])))
    return tuple(rows)

"""Today's practice: balance the line first, and kit afterwards only what does not fit.

Stage 1 finds the fewest stations with all parts direct, whatever the floor and the energy.
Stage 2 keeps them, kits the fewest parts that make the floor fit, and uses the fewest operators.
Where that leaves a choice, it takes the least ergonomic load, which is kind to the baseline.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from cp_model.beam.operators import with_operators
from cp_model.explain.fixes import without_train
from cp_model.methods.identities import made_afresh
from cp_model.methods.integrated import checked_plan, search
from cp_model.model.objectives import KITTED, LOAD, WORKERS, Objective
from cp_model.model.solver import Question, all_solutions, solve
from cp_model.problem.budget import Budget
from cp_model.problem.problem import Problem
from cp_model.problem.scaling import problem_of
from cp_model.problem.solution import Solution
from cp_model.search.progress import Monitor
from scenarios.errors import InfeasibleError, NoPlanError
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT
from scenarios.line.scores import OF_A_TASK
from scenarios.line.tasks import Task
from scenarios.line.train import most_racks
from scenarios.numbers import ZERO, show
from scenarios.plan.checker import check
from scenarios.plan.plans import LinePlan, Range, Station, arrange
from scenarios.plan.stations import without_identities
from scenarios.plan.workloads import workloads
from scenarios.words import counted, listed, named

_KEPT_RULES = ("predecessors", "allowed_stations", "together", "zone", "machine", "max_parallel")
_MOST_BALANCES = 1000
_MOST_TO_LIST = 2500  # tasks × stations


def plan_hierarchical(line: Line, budget: Budget, monitor: Monitor) -> LinePlan:
    """The lower bound is stage 1's, so it holds for this method only."""
    simple = _all_direct(line)
    balance = checked_plan(simple, search(simple, [WORKERS], budget.share(0.7), monitor), budget)
    plan = made_afresh(line, without_identities(_Kitting(line).plan(balance, budget)))
    if faults := [fault for fault in check(line, plan) if fault.rule != "energy"]:
        raise RuntimeError(f"Kitline made a wrong plan; please report this: {faults[0].message}")
    return replace(plan, lower_bound=balance.lower_bound)


def hierarchical_range(line: Line, budget: Budget, monitor: Monitor) -> Range | None:
    """What stage 2 makes of every optimal balance; None if they cannot all be gone through."""
    simple = _all_direct(line)
    best = search(simple, [WORKERS], budget.share(0.3), monitor)
    if not best.is_proven(0) or len(line.tasks) * best.values[0] > _MOST_TO_LIST:
        return None
    balances = all_solutions(best.problem, best.values[0], _MOST_BALANCES, budget.share(0.2))
    kitting, workers, peaks = _Kitting(line, must_prove=True), [], []
    for balance in balances or ():
        try:
            plan = kitting.plan(balance.plan(best.problem, simple), budget)
        except InfeasibleError:
            continue
        except NoPlanError:
            return None
        workers.append(plan.workers)
        peaks.append(max(worker.energy_index for worker in workloads(line, plan)))
    return Range(len(balances), tuple(workers), tuple(peaks)) if balances else None


def _all_direct(line: Line) -> Line:
    def plain(task: Task) -> Task:
        effort = line.efforts[task.id].alone(DIRECT)
        rules = {name: getattr(task, name) for name in _KEPT_RULES}
        by_model = tuple(("time", model, time) for model, time in zip(line.shares, effort.times))
        names = (OF_A_TASK + name for name in line.settings.score_names)
        scores = tuple(zip(names, effort.scores))
        return Task(task.id, effort.time, by_model=by_model, scores=scores, **rules)

    simple = line.with_settings(station_area=(), supermarket_area=None)
    return replace(simple, tasks=tuple(map(plain, line.tasks)))


@dataclass
class _Kitting:
    """Stage 2. It only concerns the crowded stations, which many balances have in common."""

    line: Line
    must_prove: bool = False

    def __post_init__(self) -> None:
        self.known: dict[object, LinePlan | InfeasibleError] = {}

    def plan(self, balance: LinePlan, budget: Budget) -> LinePlan:
        crowded = {
            number: station
            for number, station in enumerate(balance.stations, 1)
            if self._needs_kit(number, station)
        }
        if not crowded:
            return balance
        key = tuple(crowded.items())
        if key not in self.known:
            try:
                self.known[key] = self._solve(crowded, budget)
            except InfeasibleError as error:
                self.known[key] = error
        kits = self.known[key]
        if isinstance(kits, InfeasibleError):
            raise kits
        workers = {number: own.workers for number, own in enumerate(balance.stations, 1)}
        return arrange(self.line, balance.station_of, kits.kitted, kits.supermarket, workers)

    def _needs_kit(self, number: int, station: Station) -> bool:
        limit = self.line.area_of(number)
        parts = [each for task in station.tasks for each in self.line.efforts[task].parts.values()]
        area = sum((each.from_container.area for each in parts), ZERO)
        forced = any(x.part.feedings == (KIT,) or x.from_container.heavy_lifts for x in parts)
        on_a_small_train = any(each.is_box for each in parts) and most_racks(self.line) is not None
        return forced or on_a_small_train or (limit is not None and area > limit)

    def _fixed(self, crowded: Mapping[int, Station]) -> tuple[Line, Problem]:
        tasks = [
            replace(self.line.task[task], predecessors=(), allowed_stations=frozenset([number]))
            for number, station in crowded.items()
            for task in station.tasks
        ]
        line = replace(self.line.with_settings(max_stations=max(crowded)), tasks=tuple(tasks))
        problem = problem_of(line, energy_rule=False)
        workers = np.array([crowded[min(pins)].workers for pins in problem.pins])
        gaps = frozenset(range(1, max(crowded)))
        return line, replace(problem, gaps=gaps, least_workers=workers, most_workers=workers)

    def _solve(self, crowded: Mapping[int, Station], budget: Budget) -> LinePlan:
        line, problem = self._fixed(crowded)
        best: Solution | None = None
        limits: dict[Objective, int] = {}
        for objective in (KITTED, WORKERS, LOAD):
            share = budget.share(0.6) if best or self.must_prove else budget.at_least(1)
            answer = solve(problem, Question(objective, limits, {}, best), share)
            if answer.bound == inf:
                by_train = self._lacks_only_the_train(crowded, budget)
                raise InfeasibleError(self._refusal(crowded, budget), by_train=by_train)
            best = answer.solution or best
            if not best or (self.must_prove and answer.bound < objective.measure(problem, best)):
                raise NoPlanError(f"{line.name}: stage 2 ran out of time; raise --time-limit.")
            if objective is KITTED:
                best = min(best, with_operators(problem, best), key=lambda plan: plan.workers)
                limits[WORKERS] = best.workers
            limits[objective] = objective.measure(problem, best)
        assert best
        return best.plan(problem, line)

    def _lacks_only_the_train(self, crowded: Mapping[int, Station], budget: Budget) -> bool:
        if most_racks(self.line) is None:
            return False
        _, free = _Kitting(without_train(self.line))._fixed(crowded)
        return bool(solve(free, Question(KITTED, {}, {}), budget.at_least(0.2).at_most(1)).solution)

    def _refusal(self, crowded: Mapping[int, Station], budget: Budget) -> str:
        line, settings = self.line, self.line.settings
        free = without_train(line).with_settings(
            supermarket_area=None, max_supermarket_operators=None
        )
        limits = [
            f"than {name} {show(limit)}"
            for name in ("supermarket_area", "max_supermarket_operators")
            if (limit := getattr(settings, name)) is not None
        ]
        if (racks := most_racks(line)) is not None:
            limits.append(f"than the {counted(racks, 'rack')} that the train can serve")
        cause = (
            f"the parts that must leave {named('station', crowded)} need more {' or '.join(limits)}"
        )
        rules = (name for name in ("max_score", "max_lifting_index") if getattr(settings, name))
        rooms = listed(["its floor", "the cycle time", *rules])
        for number, station in crowded.items():
            _, alone = _Kitting(free)._fixed({number: station})
            if solve(alone, Question(KITTED, {}, {}), budget.at_least(0.2)).bound == inf:
                cause = (
                    f"no choice of kits fits station {number} ({named('task', station.tasks)}) "
                    f"into {rooms}"
                )
                break
        return (
            f"{line.name}: the hierarchical method has no solution for the balance that stage 1 "
            f"drew: {cause}. The integrated method can move tasks, and may find a plan."
        )

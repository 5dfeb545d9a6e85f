"""Weighs a line without kits against one with a free choice, by plans and by bounds."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import inf

from cp_model.bounds.lower_bounds import Bounds
from cp_model.explain.causes import simple_causes
from cp_model.methods.identities import plan_of
from cp_model.methods.integrated import search
from cp_model.model.objectives import TOTAL_COST, WORKERS
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.search.progress import Monitor
from kitline._kitting.policies import fed, only_in_kits
from reports.results.kitting import Bracket, Finding, Weighing
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT
from scenarios.numbers import ZERO
from scenarios.plan.checker import check
from scenarios.plan.costs import busy_forklifts, floor_rate, hourly_costs
from scenarios.plan.plans import LinePlan
from scenarios.plan.table_plan import with_operators

_ANY_CREW = 2**31
_MOST_KNOWN = 6  # plans that are priced again at each step


@dataclass(frozen=True)
class Measure:
    """What decides: the cost of a year, or else the workers."""

    by_cost: bool

    def of(self, line: Line, plan: LinePlan) -> float:
        if not self.by_cost:
            return plan.workers
        return float(sum(hourly_costs(line, plan)) * line.settings.hours_per_year)

    def of_crew(self, line: Line, workers: float) -> float:
        """A lower bound on the measure for a plan with that many workers."""
        wage = (line.settings.worker_cost or 0) * line.settings.hours_per_year
        return workers * float(wage) if self.by_cost else workers

    def bound(self, line: Line, plan: LinePlan) -> float:
        """What the search that made this plan has proven."""
        gaps = [
            proof.value - proof.bound for proof in plan.proofs if proof.objective == TOTAL_COST.name
        ]
        bound = self.of_crew(line, plan.lower_bound or 0)
        if self.by_cost and gaps:
            return max(bound, self.of(line, plan) - float(gaps[0] * line.settings.hours_per_year))
        return bound

    def quick_bounds(self, line: Line) -> tuple[float, float]:
        """Bounds that need no search: for any plan, and for one with a kit."""
        problem = problem_of(line)
        if simple_causes(line, problem):
            return inf, inf
        splits = Bounds(problem).splits(min(problem.largest_crew, _largest_crew(line)))
        crews = {operators: operators + stations for operators, stations in splits.items()}
        with_kits = min((crew for operators, crew in crews.items() if operators), default=inf)
        any_plan = min(crews.values(), default=inf)
        for_parts = _least_for_parts(line) if self.by_cost else 0
        return self.of_crew(line, any_plan) + for_parts, self.of_crew(line, with_kits) + for_parts


def _least_for_parts(line: Line) -> float:
    """The year's cost of each part's cheaper feeding, without racks and tours."""
    rate, hourly = floor_rate(line), ZERO
    for each in (each for own in line.efforts.values() for each in own.parts.values()):
        refills = (line.settings.train_cost or ZERO) * busy_forklifts(line, each)
        costs = {DIRECT: rate * each.from_container.area + refills, KIT: rate * each.into_kit.area}
        hourly += min(costs[feeding] for feeding in each.part.feedings)
    return float(hourly * line.settings.hours_per_year)


def _largest_crew(line: Line) -> int:
    return line.settings.max_workers or _ANY_CREW


def _is_valid(line: Line, plan: LinePlan) -> bool:
    return plan.workers <= _largest_crew(line) and not check(line, plan)


@dataclass
class Scales:
    """Weighs one line again and again as its figures change, and keeps the plans that it finds."""

    measure: Measure
    known: list[LinePlan] = field(default_factory=list)  # the latest first

    def weigh(self, line: Line, budget: Budget, direct: Bracket | None = None) -> Weighing:
        """By bounds and known plans first, and by short searches only if those leave it open.

        `direct` is given where the change cannot touch a plan without kits.
        """
        measure, plans = self.measure, self._valid(line)
        plain = None if direct else replace(line, tasks=fed(line, line.tasks, DIRECT))
        without = [plan for plan in plans if not plan.kitted]
        if plain:
            least = inf if only_in_kits(line) else measure.quick_bounds(plain)[0]
            direct = self._bracket(line, least, without)
        assert direct
        any_plan, with_kits = measure.quick_bounds(line)
        weighing = _joined(direct, self._bracket(line, any_plan, plans), with_kits)
        if plain and weighing.finding == Finding.UNDECIDED and not direct.is_closed:
            direct = self._searched(plain, direct, without, budget.share(0.4))
            weighing, plans = _joined(direct, weighing.best, with_kits), self._valid(line)
        if weighing.finding == Finding.UNDECIDED and not weighing.best.is_closed:
            fewer = None
            if direct.is_closed and not measure.by_cost:
                fewer = int(min(direct.bound, _ANY_CREW)) - 1
            best = self._searched(line, weighing.best, plans, budget, fewer)
            weighing = _joined(direct, best, with_kits)
        return weighing

    def _valid(self, line: Line) -> list[LinePlan]:
        """The known plans that keep the rules, also with their kits dealt out anew. Best first."""
        anew = (with_operators(line, plan) for plan in self.known if plan.kitted)
        plans = [plan for plan in dict.fromkeys([*self.known, *anew]) if _is_valid(line, plan)]
        return sorted(plans, key=lambda plan: self.measure.of(line, plan))

    def _bracket(self, line: Line, bound: float, plans: Sequence[LinePlan]) -> Bracket:
        return Bracket(bound, self.measure.of(line, plans[0]) if plans else inf)

    def _searched(
        self,
        line: Line,
        before: Bracket,
        plans: Sequence[LinePlan],
        budget: Budget,
        enough: int | None = None,
    ) -> Bracket:
        """The bracket after a search, which ends once it knows if `enough` workers will do."""
        by_cost = self.measure.by_cost
        best = search(
            line.with_settings(objective="total-cost") if by_cost else _for_fewest_workers(line),
            [WORKERS, TOTAL_COST] if by_cost else [WORKERS],
            budget,
            Monitor(),
            enough=enough,
            start=next(iter(plans), None),
        )
        if best.infeasible or best.bounds[0] > _largest_crew(line):
            return Bracket(inf, inf)
        bound = max(before.bound, self.measure.of_crew(line, best.bounds[0]))
        plan = plan_of(line, best.problem, best.solution) if best.solution else None
        if not plan or not _is_valid(line, plan):
            return Bracket(bound, before.found)
        self.known = [plan, *self.known][:_MOST_KNOWN]
        value = self.measure.of(line, plan)
        if by_cost and TOTAL_COST in best.objectives:
            gap = (best.values[1] - best.bounds[1]) * TOTAL_COST.step(best.problem, line)
            bound = max(bound, value - float(gap * line.settings.hours_per_year))
        return Bracket(bound, min(value, before.found))


def _for_fewest_workers(line: Line) -> Line:
    """The line without `max_workers`, which would accept any crew up to that size."""
    rebalances = line.settings.rebalances
    return line.with_settings(objective="total-load", max_workers=None, rebalance=rebalances)


def _joined(direct: Bracket, best: Bracket, with_kits: float) -> Weighing:
    """The weighing of both brackets, each tightened by the other.

    A plan without kits is open to the free choice too, and obeys its bound.
    """
    direct = Bracket(max(direct.bound, best.bound), direct.found)
    return Weighing(direct, Bracket(best.bound, min(best.found, direct.found)), with_kits)

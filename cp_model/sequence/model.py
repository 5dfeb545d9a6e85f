"""The build sequence in CP-SAT, which proves short ones."""

from collections.abc import Callable
from itertools import pairwise
from math import ceil

from ortools.sat.python import cp_model as sat

from cp_model.model.solver import stopping
from cp_model.problem.budget import Budget
from cp_model.sequence.incumbent import BestOrder
from cp_model.sequence.lateness import Lateness

_SECONDS_PER_UNIT = 4.0  # of CP-SAT's deterministic time


class _Model:
    def __init__(self, problem: Lateness) -> None:
        self.problem, self.model = problem, sat.CpModel()
        self.builds = [
            [self.model.new_bool_var("") for _ in problem.models] for _ in range(problem.units)
        ]
        self.each_unit_once()
        # The order decides all times, and branching on a time would crawl through its steps.
        in_turn = [builds for position in self.builds for builds in position]
        self.model.add_decision_strategy(in_turn, sat.CHOOSE_FIRST, sat.SELECT_MAX_VALUE)
        self.overload = self.drift_and_cut_off()

    def each_unit_once(self) -> None:
        for position in self.builds:
            self.model.add_exactly_one(position)
        for positions, count in zip(zip(*self.builds), self.problem.counts.tolist()):
            self.model.add(sum(positions) == count)

    def drift_and_cut_off(self) -> sat.LinearExpr:
        """The overload. Lateness is fixed by equations: with inequalities the solver could cut work
        off early at one station, to save more at the next ones."""
        problem, cuts = self.problem, []
        before: list[sat.IntVar] = []
        for excess, workers, gap in zip(
            problem.excess.tolist(), problem.workers.tolist(), problem.gaps.tolist()
        ):
            late: list[sat.IntVar] = []
            for unit, builds in enumerate(self.builds):
                causes: list[sat.LinearExprT] = [late[unit - workers] if unit >= workers else 0]
                causes += [before[unit] - gap] if gap < problem.drift else []
                end = self._latest(causes) + sat.LinearExpr.weighted_sum(builds, excess)
                cuts.append(self._latest([0, end - problem.drift]))
                late.append(self.model.new_int_var(0, problem.drift, ""))
                self.model.add_min_equality(late[-1], [self._latest([0, end]), problem.drift])
            before = late
        return sat.LinearExpr.sum(cuts)

    def _latest(self, times: list[sat.LinearExprT]) -> sat.IntVar:
        latest = self.model.new_int_var(0, 2 * self.problem.drift, "")
        self.model.add_max_equality(latest, times)
        return latest

    def unevenness(self) -> sat.LinearExpr:
        """A squared gap is convex in the count so far, so it lies on or above each chord."""
        units, squares = self.problem.units, []
        for positions, count in zip(zip(*self.builds), self.problem.counts.tolist()):
            for length in range(1, units):
                built = self.model.new_int_var(0, min(count, length), "")
                self.model.add(built == sum(positions[:length]))
                values = [(n * units - length * count) ** 2 for n in range(min(count, length) + 1)]
                squares.append(self.model.new_int_var(min(values), max(values), ""))
                for n, (value, following) in enumerate(pairwise(values)):
                    self.model.add(squares[-1] >= value + (following - value) * (built - n))
        return sat.LinearExpr.sum(squares)


def prove(best: BestOrder, budget: Budget) -> None:
    """Improves the order and its bounds, one objective after the other."""
    problem = best.problem
    if not best.least_overload:
        own = _at_least_as_good(best)
        best.raise_bound(_minimise(own, own.overload, best, budget))
        if not (problem.exact or best.least_overload) and budget.left:
            _judge_the_nearest(best, budget)
    if best.least_overload and not best.proven:
        own = _at_least_as_good(best)
        least = _minimise(own, own.unevenness(), best, budget)
        best.unevenness_bound = max(best.unevenness_bound, least)


def _at_least_as_good(best: BestOrder) -> _Model:
    own = _Model(best.problem)
    own.model.add(own.overload <= best.problem.steps(best.overload))
    return own


def _minimise(own: _Model, objective: sat.LinearExpr, best: BestOrder, budget: Budget) -> int:
    """Offers each solution to `best`, and returns a lower bound on the objective."""
    own.model.minimize(objective)
    for builds, model in zip(own.builds, best.order):
        own.model.add_hint(builds[model], True)
    solver, status = _solve(own, best.offer, budget)
    if status not in (sat.OPTIMAL, sat.FEASIBLE):
        return 0
    return ceil(solver.best_objective_bound - 1e-3)


def _judge_the_nearest(best: BestOrder, budget: Budget) -> None:
    """With rounded times, judges exactly every order that might be better, which is a proof."""
    if _solve(_at_least_as_good(best), best.offer, budget, all_orders=True)[1] == sat.OPTIMAL:
        best.overload_bound, best.unevenness_bound = best.values


def _solve(
    own: _Model, found: Callable[[list[int]], None], budget: Budget, all_orders: bool = False
) -> tuple[sat.CpSolver, sat.CpSolverStatus]:
    """Solves on one thread, so that a proven order is the same everywhere."""
    solver = sat.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = 1
    parameters.random_seed = budget.seed % 2**31
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0
    parameters.enumerate_all_solutions = all_orders
    parameters.search_branching = sat.FIXED_SEARCH
    parameters.linearization_level = 0
    parameters.cp_model_probing_level = 0
    # It is slower here than the search, and in 9.15 it overflows on sums beyond 2^31.
    parameters.cp_model_presolve = False
    if budget.repeatable:
        parameters.max_deterministic_time = budget.left / _SECONDS_PER_UNIT
    else:
        parameters.max_time_in_seconds = budget.left
    with stopping(solver, lambda: budget.interrupted):
        status = solver.solve(own.model, _Reporter(own, found))
    budget.charge(solver.deterministic_time * _SECONDS_PER_UNIT)
    if status in (sat.MODEL_INVALID, sat.INFEASIBLE):  # the best order is always a solution
        raise RuntimeError(f"Kitline built a wrong sequence model: {own.model.validate()}")
    return solver, status


class _Reporter(sat.CpSolverSolutionCallback):
    def __init__(self, own: _Model, found: Callable[[list[int]], None]) -> None:
        super().__init__()
        self._builds, self._found = own.builds, found

    def on_solution_callback(self) -> None:
        self._found([[self.value(b) for b in builds].index(1) for builds in self._builds])

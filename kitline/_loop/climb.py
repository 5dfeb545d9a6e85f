"""Searches one line for the leanest way that reaches a score.

The engine plans with ever more slack until a way passes, and then the slack is bisected. Each plan
is improved at its crew before it is judged.
"""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import inf

from cp_model.methods.identities import made_afresh
from cp_model.methods.steady import with_slack
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from cp_model.search.state import SMALL
from kitline._loop.from_today import relieved
from kitline._loop.improving import Improver
from kitline._loop.positions import sums_of
from kitline._loop.tuning import Tuner
from kitline._loop.ways import Way
from reports.results.findings import LineFindings
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan
from scenarios.plan.stations import without_identities

_FIRST_STEP, _FINEST, _MOST_SLACK = 0.02, 0.006, 2.0  # as shares of the times
_FOR_THE_ENGINE, _FOR_IMPROVING = 0.22, 0.2  # of the time that is left, in each attempt
_FOR_TODAY = 0.4
_FRUITLESS = 3  # attempts in a row, after which more slack is given up
_A_GAIN = 1.002  # times the pieces
_SPARE_CHANGES = (0, 1, 2, 3, 5, 8, 13, 21, 34)
_MOST_GROWTH = 4  # workers added one by one


@dataclass
class Climb:
    """`start` is the engine's plan at the given pace. No way has more than `most_workers`."""

    start: LineFindings
    tuner: Tuner
    target: float
    monitor: Monitor
    most_workers: float = inf
    changes_first: bool = False
    shares_crew: bool = False  # with other lines
    least_pieces: float = 0.0  # raised when the simulation refutes the estimate
    ways: list[Way] = field(default_factory=list)
    ran_out: bool = False

    def __post_init__(self) -> None:
        self.judge, self.improver = self.tuner.judge, Improver(self.tuner)
        self._slacks: dict[float, Way | None] = {}  # what the engine gave at each
        self._grown: set[int] = set()

    def passes(self, way: Way) -> bool:
        return way.score >= self.target and way.pieces >= self.least_pieces

    def cost(self, way: Way) -> tuple[int, ...]:
        workers = way.plan.workers
        return (*way.changes, workers) if self.changes_first else (workers, *way.changes)

    @property
    def best(self) -> Way | None:
        return min(filter(self.passes, self.ways), key=self.cost, default=None)

    def search(self, budget: Budget) -> None:
        """Collects `ways`. It can be called again, after `least_pieces` has been raised."""
        if not self.ways:
            self._relieve_today(budget.share(_FOR_TODAY))
            self._slacks[0.0] = self._take(self.start.plan, budget.share(_FOR_IMPROVING))
            self._start_again(budget)
        self._grow(budget.share(_FOR_IMPROVING))
        while (slack := self._next_slack()) is not None and budget.left:
            plans = self._planned(slack, budget.share(_FOR_THE_ENGINE))
            within = [plan for plan in plans if plan.workers <= self.most_workers]
            self._slacks[slack] = None
            if within and within[0] is plans[0]:
                self._slacks[slack] = self._take(within.pop(0), budget.share(_FOR_IMPROVING))
            self.ways += [self.tuner.quickest(plan) for plan in within if budget.left]
        self.ran_out = slack is not None
        self._grow(budget.share(0.7))

    def _relieve_today(self, budget: Budget) -> None:
        today = self.judge.today
        if today and today.workers <= self.most_workers:
            plan = relieved(self.judge, self.tuner.buffer, budget.share(0.6))
            if plan and plan.stations != self.start.plan.stations:
                self._take(plan, budget)

    def _start_again(self, budget: Budget) -> None:
        """Plans once more without slack, where a leaner plan could win.

        The first plan had little time, or was given only part of a shared crew.
        """
        plan, first = self.start.plan, self._slacks[0.0]
        is_lean = self.changes_first or plan.status == "optimal"
        if is_lean and all(proof.status == "optimal" for proof in plan.proofs):
            return
        if first and budget.left and (self.shares_crew or self.best):
            budget = budget.share(0.7 if self.best and self._could_win(first) else _FOR_THE_ENGINE)
            for plan in self._planned(0.0, budget.share(0.8))[:1]:
                if self.cost(self.tuner.quickest(plan)) < self.cost(first):
                    self._slacks[0.0] = self._take(plan, budget)

    def _take(self, plan: LinePlan, budget: Budget) -> Way:
        """Keeps the plan and its improvements. Returns the way of the unimproved plan."""
        first = way = self.tuner.quickest(plan)
        if self.judge.today:
            self._rebalance(first, budget)
        elif self._could_win(way):
            if not self.passes(way):
                way = self.improver.annealed(way, budget.share(0.75))
            self._keep(self.improver.improved(way, budget, self._is_enough))
        self.ways.append(first)
        return first

    def _is_enough(self, way: Way) -> bool:
        """Whether improving may stop. With a free pace it goes on, to allow a slower one."""
        return self.passes(way) and not self.tuner.free

    def _rebalance(self, first: Way, budget: Budget) -> None:
        """Allows ever more changes until the way passes, and then takes back what it can."""
        way, best = first, self.best
        for spare in _SPARE_CHANGES:
            moves = first.changes[0] + spare
            if spare and best and self.cost(replace(first, changes=(moves, 0))) > self.cost(best):
                break
            way = self._keep(self.improver.improved(first, budget, self.passes, spare))
            if self.passes(way) or not budget.left:
                break
        if self.passes(way):
            way = self._keep(self.improver.thinned(way, budget, self.passes))
            self._keep(self.improver.improved(way, budget, self._is_enough, 0))

    def _keep(self, way: Way) -> Way:
        if not self.passes(way) and not self.judge.budget.interrupted:
            way = self.tuner.supplied(way)
        self.ways.append(way)
        return way

    def _could_win(self, way: Way) -> bool:
        return not self.best or self.cost(way) <= self.cost(self.best)

    def _grow(self, budget: Budget) -> None:
        """Adds a worker to the best way of each failing crew. That needs no engine, and on a small
        line it leaves no crew untried."""
        for _ in range(0 if self.judge.today else _MOST_GROWTH):
            best = self.best
            most = min(self.most_workers, best.plan.workers - 1 if best else inf)
            smaller = [way for way in self.ways if way.plan.workers < most]
            smaller = [way for way in smaller if way.plan.workers not in self._grown]
            if not smaller or not budget.left or not (best or len(self.judge.line.tasks) <= SMALL):
                return
            way = max(smaller, key=lambda own: (own.plan.workers, own.pieces))
            self._grown.add(way.plan.workers)
            if larger := self.improver.grown(way):
                self._take(larger.plan, budget.share(0.5))

    def _next_slack(self) -> float | None:
        """The slack to try next, or None to stop.

        It lies between the most that was too little, and the least that cost too much.
        """
        best, slacks = self.best, self._slacks

        def is_too_much(way: Way | None) -> bool:
            return not way or bool(best and self.cost(way) >= self.cost(best))

        if is_too_much(slacks[0.0]):
            return None
        high = min((slack for slack, way in slacks.items() if is_too_much(way)), default=None)
        low = max(slack for slack in slacks if high is None or slack < high)
        way = slacks[low]
        assert way
        longest = sums_of(self.improver.delay, way.plan).times.max()
        low = max(low, min(1 / max(longest, 0.1) - 1, high or inf))  # the slack that its plan has
        if high is not None:
            return (low + high) / 2 if high - low > _FINEST else None
        if low >= _MOST_SLACK or self._is_fruitless():
            return None
        return (1 + low) * (1 + self._step(way)) - 1

    def _step(self, way: Way) -> float:
        """By how much to raise the slack: the share of pieces that the way lacks.

        It is doubled at a fixed pace, where slack buys far fewer pieces.
        """
        demand = self.judge.demand
        lacks = (
            (float(demand) + 2 * way.spread) / max(way.pieces, 1)
            if demand
            else self.target / max(way.score, 0.1)
        )
        step = max(lacks - 1, _FIRST_STEP * len(self._slacks))
        return min(step if self.tuner.free else 2 * step, 0.5)

    def _is_fruitless(self) -> bool:
        pieces = [way.pieces for way in self._slacks.values() if way]
        earlier, recent = pieces[:-_FRUITLESS], pieces[-_FRUITLESS:]
        return bool(earlier) and max(recent) < _A_GAIN * max(earlier)

    def _planned(self, slack: float, budget: Budget) -> list[LinePlan]:
        """The engine's plans with this slack.

        It comes from a quicker pace if the pace is free and the rules allow it, else from a margin.
        """
        tuner, given = self.tuner, self.judge.given
        tight = given.cycle_time / Fraction(1 + slack)
        paces = [given.cycle_time]
        if tuner.free:
            known = min(way.setup.cycle_time for way in self.ways)
            paces = [
                max(1, round(tight / tuner.step)) * tuner.step,
                *([known] if known > tight else []),
            ]
        for pace in paces:
            has_margin = not tuner.free or pace != paces[0]
            margin = Fraction(round(1000 * (pace / tight - 1)), 1000) if has_margin else ZERO
            fitting = [way for way in self.ways if way.setup.cycle_time <= pace]
            start = min(fitting, key=self.cost).plan if fitting else None
            for kits in dict.fromkeys([tuner.kits_wanted, given.safety_kits]):
                line = self.judge.line_with(given._replace(cycle_time=pace, safety_kits=kits))
                line = line.with_settings(objective=evening_objective(self.start))
                plans, infeasible = with_slack(line, margin, budget, self.monitor, start)
                if not infeasible:
                    return [plan for plan in plans if self.judge.allows(plan)]
        return []

    def findings(self, way: Way) -> LineFindings:
        """The way as a result, with the bound on the workers and no other proof.

        That bound was found at the slowest pace with the fewest kits, so it holds for every way.
        """
        start, line = self.start, self.judge.line_with(way.setup)
        plan = way.plan if start.before else made_afresh(line, without_identities(way.plan))
        plan = LinePlan(plan.name, plan.stations, plan.supermarket, start.plan.lower_bound)
        return LineFindings(line, plan, before=start.before)


def evening_objective(found: LineFindings) -> str:
    """The objective by which the engine evens out the workloads, unless the user has chosen one.

    Only small lines prove `smooth` quickly.
    """
    line = found.line
    if line.settings.objective not in ("total-load", "output"):
        return line.settings.objective
    return "smooth" if len(line.tasks) <= SMALL and not found.before else "output"

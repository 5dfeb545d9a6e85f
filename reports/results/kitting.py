"""The kitting study: a row for each policy, the verdict, and how far it bears wrong estimates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from math import inf, log
from typing import NamedTuple

from reports.results.findings import Findings
from reports.results.grid import Grid
from reports.results.rows import Row
from scenarios.commands import Request
from scenarios.line.parts import Part
from scenarios.line.tasks import Task

TODAY, DIRECT, KIT, BEST = POLICIES = ("today", "direct", "kit", "best")
_SAME = 1 + 1e-7  # the solver's costs are rounded


class Finding(StrEnum):
    """All but UNDECIDED are proven."""

    PAYS = "pays"
    DOES_NOT_PAY = "does not pay"
    UNDECIDED = "undecided"
    NO_PLAN = "no plan"


class Bracket(NamedTuple):
    """A bound, and the best plan found, in workers or in cost per year. No plan is infinite."""

    bound: float = 0
    found: float = inf

    @property
    def is_closed(self) -> bool:
        return self.found <= self.bound * _SAME


class Weighing(NamedTuple):
    """One line without kits, and with a free choice.

    `with_kits` is a bound for the plans that have a kit, and so an operator.

    >>> Weighing(Bracket(9, 9), Bracket(8, 9), with_kits=8).finding.value
    'undecided'
    >>> Weighing(Bracket(8, 9), Bracket(8, 9), with_kits=9).finding.value
    'does not pay'
    """

    direct: Bracket
    best: Bracket
    with_kits: float

    @property
    def bound_with_kits(self) -> float:
        return max(self.with_kits, self.best.bound)

    @property
    def finding(self) -> Finding:
        if self.best.bound == inf or self.direct.bound == self.with_kits == inf:
            return Finding.NO_PLAN
        if self.best.found * _SAME < self.direct.bound:
            return Finding.PAYS
        if self.direct.found < inf and self.direct.found <= self.bound_with_kits * _SAME:
            return Finding.DOES_NOT_PAY
        return Finding.UNDECIDED


@dataclass(frozen=True)
class Verdict:
    """The verdict over all lines. Each chooses for itself, so kitting pays if it does on one."""

    lines: Sequence[Weighing]

    @property
    def finding(self) -> Finding:
        findings = {line.finding for line in self.lines}
        if Finding.NO_PLAN in findings:
            return Finding.NO_PLAN
        if Finding.PAYS in findings and self.best < inf:
            return Finding.PAYS
        return Finding.DOES_NOT_PAY if findings == {Finding.DOES_NOT_PAY} else Finding.UNDECIDED

    def with_bounds_of(self, other: "Verdict") -> "Verdict":
        """The same plans, under the better of both verdicts' bounds."""
        return Verdict(
            [
                Weighing(
                    Bracket(max(ours.direct.bound, theirs.direct.bound), ours.direct.found),
                    Bracket(max(ours.best.bound, theirs.best.bound), ours.best.found),
                    max(ours.with_kits, theirs.with_kits),
                )
                for ours, theirs in zip(self.lines, other.lines)
            ]
        )

    @property
    def direct(self) -> float:
        return sum(line.direct.found for line in self.lines)

    @property
    def best(self) -> float:
        return sum(line.best.found for line in self.lines)

    @property
    def needs_kits(self) -> bool:
        return any(line.direct.bound == inf for line in self.lines)

    @property
    def savings(self) -> tuple[float, float, float] | None:
        """The least that kitting saves, what the plans found save, and the most."""
        if self.direct == inf:
            return None
        least = sum(max(0, line.direct.bound - line.best.found) for line in self.lines)
        most = sum(max(0, line.direct.found - line.bound_with_kits) for line in self.lines)
        found = self.direct - self.best
        return least, found, max(found, most)


class Probe(NamedTuple):
    factor: float  # on the estimates
    verdict: Verdict


class Reach(NamedTuple):
    """In one direction: the last factor at which the verdict holds, and where it first turns.

    Between the two it is undecided. With no turn, `tried` says how far the search came.
    """

    holds: float
    turn: Probe | None
    tried: float


@dataclass(frozen=True)
class Swing:
    """The verdicts with one column's estimates scaled: those of all parts, or of one."""

    column: str
    centre: Finding
    probes: Sequence[Probe]

    def side(self, upwards: bool) -> list[Probe]:
        """The steps above or below the estimate, the nearest first."""
        own = (probe for probe in self.probes if (probe.factor > 1) == upwards)
        return sorted(own, key=lambda probe: abs(probe.factor - 1))

    def reach(self, upwards: bool) -> Reach:
        holds, is_unbroken, tried = 1.0, True, 1.0
        for probe in self.side(upwards):
            finding, tried = probe.verdict.finding, probe.factor
            if finding not in (self.centre, Finding.UNDECIDED):
                return Reach(holds, probe, tried)
            is_unbroken &= finding == self.centre
            holds = probe.factor if is_unbroken else holds
        return Reach(holds, None, tried)

    @property
    def leeway(self) -> tuple[float, float]:
        """How far the estimates may be off before the verdict turns, and before it is in doubt."""
        reaches = [self.reach(upwards) for upwards in (False, True)]
        turns = [abs(log(reach.turn.factor)) for reach in reaches if reach.turn]
        doubts = [abs(log(reach.holds)) for reach in reaches if reach.holds != reach.tried]
        return min(turns, default=inf), min(doubts, default=inf)


@dataclass(frozen=True)
class Stake:
    """A part that is worth timing. `time` is its estimated picks for one workpiece."""

    line: str
    task: Task
    part: Part
    time: float
    forces_kit: bool  # its task fits no station without a kit
    swing: Swing | None = None  # of its container pick alone


@dataclass(frozen=True, kw_only=True)
class KittingStudy(Grid):
    """With a service level, the `swings` are for the rules alone, and have their own centre."""

    by_cost: bool  # else the workers decide
    verdict: Verdict
    runs: Mapping[str, Findings] = field(default_factory=dict)  # by policy
    swings: Sequence[Swing] = ()  # the one that turns the verdict soonest comes first
    without_effect: Sequence[str] = ()  # estimated columns that no rule and no cost uses
    stakes: Sequence[Stake] = ()

    @property
    def policies(self) -> dict[str, Row]:
        return {str(row.settings["policy"]): row for row in self.rows}

    @property
    def is_estimated(self) -> bool:
        return any(line.estimated_picks for line in self.scenario.lines)

    def is_cheapest(self, policy: str) -> bool:
        """Whether no plan under this policy costs less, by a proof."""
        own = (found.plan.proofs for found in self.runs[policy].lines)
        return all(
            any(x.objective == "total_hourly_cost" and x.status == "optimal" for x in proofs)
            for proofs in own
        )

    def run_request(self, **changes: object) -> Request:
        """The run that plans as the study did: from today's plan only in a rebalancing."""
        if not any(line.settings.rebalances for line in self.scenario.lines):
            changes["plan"] = None
        return self.request.instead("run", **changes)

    @property
    def choice(self) -> str | None:
        """The policy that the verdict recommends."""
        return {Finding.PAYS: BEST, Finding.DOES_NOT_PAY: DIRECT}.get(self.verdict.finding)

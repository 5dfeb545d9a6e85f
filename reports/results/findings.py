"""What the commands find out, in the form that all reports take."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from reports.results.advice import Advice
from reports.results.schedules import Schedule
from reports.results.work_order import WorkOrder, work_order
from scenarios.commands import Request
from scenarios.files.scenario import Scenario
from scenarios.line.lines import Line
from scenarios.plan.checker import Violation, check
from scenarios.plan.deliveries import stops
from scenarios.plan.plans import LinePlan, Range
from scenarios.plan.sequences import BuildSequence
from scenarios.plan.side_rules import LATE
from scenarios.plan.table_plan import table_plan
from scenarios.plan.workloads import STATION, Workload, workloads

if TYPE_CHECKING:
    from simulation.outcome import Outcome

# How a search for output ended. Of the misses, only "ceiling" is a proof.
Ending = Literal["reached", "ceiling", "time", "exhausted"]


@dataclass(frozen=True)
class LineFindings:
    line: Line
    plan: LinePlan
    outcome: "Outcome | None" = None
    before: LinePlan | None = None  # the plan that was rebalanced
    sequence: BuildSequence | None = None  # on a line with several models

    @property
    def means(self) -> Mapping[str, float]:
        """The simulation's figures, over all replications."""
        assert self.outcome
        return self.outcome.means

    @cached_property
    def workers(self) -> list[Workload]:
        return workloads(self.line, self.plan)

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(self.line, self.plan, self.workers)

    def is_overloaded(self, worker: Workload) -> bool:
        """Whether the work and the rest, or the work and the waits, do not fit the cycle."""
        is_late = worker.role == STATION and worker.number in self._late_through_waits
        return is_late or worker.cycle_needed > self.line.cycle_time

    @cached_property
    def _late_through_waits(self) -> set[int]:
        broken = self.violations if self.line.sides else ()
        return {number for own in broken if own.rule == LATE for number in own.stations}

    @cached_property
    def stops(self) -> int:
        """Of the train: the stations with a rack or a box."""
        return len(stops(self.line, self.plan))

    @cached_property
    def violations(self) -> list[Violation]:
        return check(self.line, self.plan, self.workers)

    @cached_property
    def today(self) -> "LineFindings | None":
        """Today's plan, to compare with a plan that Kitline made, by rebalancing or afresh."""
        line, before = self.line, self.before
        if not before and self.plan.lower_bound is not None and all(t.station for t in line.tasks):
            before = table_plan(line, line.tasks)
        return LineFindings(line, before) if before else None

    @cached_property
    def order(self) -> WorkOrder | None:
        return work_order(self.line, self.before, self.plan) if self.before else None


def plans_by_line(lines: Iterable[LineFindings]) -> dict[str, LinePlan]:
    return {found.line.name: found.plan for found in lines}


@dataclass(frozen=True)
class BufferOption:
    """What the nominal plan makes with buffers of this size, on fresh random numbers."""

    places: int
    output_share: float


@dataclass(frozen=True)
class Price:
    """What it cost one line to plan for a share of the nominal output."""

    nominal: LineFindings
    robust: LineFindings
    margin: float
    ending: Ending
    obstacle: str  # the ceiling, in words
    buffer: BufferOption | None  # where buffers would help

    @property
    def reached(self) -> bool:
        return self.ending == "reached"

    @property
    def buffered_reaches(self) -> bool:
        target = float(self.nominal.line.settings.min_output or 0)
        return self.buffer is not None and self.buffer.output_share >= target


@dataclass(frozen=True)
class Findings:
    """One plan for each line of a scenario.

    Each of the `options` is simulated, and its lines have their own pace, buffer and safety kits.
    """

    scenario: Scenario
    lines: tuple[LineFindings, ...]
    interrupted: bool = False
    prices: tuple[Price, ...] = ()
    request: Request = field(default_factory=Request, kw_only=True)
    advice: tuple[Advice, ...] | None = field(default=None, kw_only=True)  # once it was tried
    # The best way found for each crew, the smallest first. One of them is this plan.
    options: tuple["Findings", ...] = field(default=(), kw_only=True)
    # Beside a simulated rebalancing: the untouched line, on the same random numbers.
    today: "Findings | None" = field(default=None, kw_only=True)
    ending: Ending | None = field(default=None, kw_only=True)  # of a search for a service level

    @property
    def workers(self) -> int:
        return sum(found.plan.workers for found in self.lines)

    @property
    def moves(self) -> int | None:
        """The tasks that a rebalancing moves."""
        orders = [found.order for found in self.lines if found.order]
        return sum(len(order.changes.moved) for order in orders) if orders else None

    @property
    def lower_bound(self) -> int | None:
        bounds = [found.plan.lower_bound for found in self.lines]
        return None if None in bounds else sum(filter(None, bounds))

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        proven = all(found.plan.status == "optimal" for found in self.lines)
        return "optimal" if proven else "feasible"

    @property
    def violations(self) -> list[Violation]:
        return [violation for found in self.lines for violation in found.violations]

    @property
    def outcomes(self) -> list["Outcome"]:
        return [found.outcome for found in self.lines if found.outcome]

    @property
    def output_share(self) -> float:
        """Of the slowest line."""
        return min(outcome.means["output_share"] for outcome in self.outcomes)


@dataclass(frozen=True)
class Contrast:
    """Both methods on one scenario. `refusal` says why there is no hierarchical plan."""

    integrated: Findings
    hierarchical: Findings | None
    ranges: dict[str, Range | None]
    refusal: str = ""
    given: Scenario | None = field(default=None, kw_only=True)  # before each method was set
    request: Request = field(default_factory=Request, kw_only=True)

    @property
    def scenario(self) -> Scenario:
        return self.given or self.integrated.scenario

    @property
    def plans(self) -> dict[str, Findings]:
        """By method, for those that have one."""
        baseline = {"hierarchical": self.hierarchical} if self.hierarchical else {}
        return baseline | {"integrated": self.integrated}

    def run_of(self, findings: Findings, **changes: Any) -> Request:
        """The command that makes one of the two plans."""
        given, used = self.scenario.settings, findings.scenario.settings
        for name in ("method", "objective"):
            if getattr(used, name) != getattr(given, name):
                changes.setdefault(name, getattr(used, name))
        return self.request.instead("run", **changes)

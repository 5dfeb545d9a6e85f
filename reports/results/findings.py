"""What the commands find out, in the form that all reports take."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from reports.results.work_order import WorkOrder, work_order
from scenarios.commands import Request
from scenarios.files.scenario import Scenario
from scenarios.line.lines import Line
from scenarios.plan.checker import Violation, check
from scenarios.plan.plans import LinePlan, Range
from scenarios.plan.sequences import BuildSequence
from scenarios.plan.table_plan import table_plan
from scenarios.plan.workloads import Workload, workloads

if TYPE_CHECKING:
    from simulation.outcome import Outcome


@dataclass(frozen=True)
class LineFindings:
    line: Line
    plan: LinePlan
    outcome: "Outcome | None" = None
    before: LinePlan | None = None  # the plan that was rebalanced
    sequence: BuildSequence | None = None  # on a line with several models

    @cached_property
    def workers(self) -> list[Workload]:
        return workloads(self.line, self.plan)

    @cached_property
    def violations(self) -> list[Violation]:
        return check(self.line, self.plan, self.workers)

    @cached_property
    def today(self) -> "LineFindings | None":
        """The plan of today beside one that Kitline made, whether or not that started from it."""
        line, before = self.line, self.before
        if not before and self.plan.lower_bound is not None and all(t.station for t in line.tasks):
            before = table_plan(line, line.tasks)
        return LineFindings(line, before) if before else None

    @cached_property
    def order(self) -> WorkOrder | None:
        return work_order(self.line, self.before, self.plan) if self.before else None


@dataclass(frozen=True)
class BufferOption:
    """What the nominal plan makes with buffers of this size, on fresh random numbers."""

    places: int
    output_share: float
    workers: int
    reached: bool


@dataclass(frozen=True)
class Price:
    """What it cost one line to plan for a share of the nominal output."""

    nominal: LineFindings
    robust: LineFindings
    margin: float
    reached: bool
    obstacle: str = ""  # a proof that no plan reaches the share
    safety_kits: int = 0  # added to each rack
    # Why the search ended: reached, ceiling (the obstacle), time, or exhausted, which is no proof
    ending: str = "reached"
    buffer: BufferOption | None = None  # where buffers would help


@dataclass(frozen=True)
class Findings:
    """One plan for each line of a scenario."""

    scenario: Scenario
    lines: tuple[LineFindings, ...]
    interrupted: bool = False
    prices: tuple[Price, ...] = ()
    request: Request = field(default_factory=Request, kw_only=True)

    @property
    def workers(self) -> int:
        return sum(found.plan.workers for found in self.lines)

    @property
    def lower_bound(self) -> int | None:
        bounds = [found.plan.lower_bound for found in self.lines]
        return None if None in bounds else sum(filter(None, bounds))

    @property
    def status(self) -> str:
        return "optimal" if self.workers == self.lower_bound else "feasible"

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

    def run_of(self, findings: Findings, **changes: Any) -> Request:
        """The command that makes one of the two plans."""
        given, used = self.scenario.settings, findings.scenario.settings
        for name in ("method", "objective"):
            if getattr(used, name) != getattr(given, name):
                changes.setdefault(name, getattr(used, name))
        return self.request.instead("run", **changes)


@dataclass(frozen=True)
class Grid:
    """A study: a row per point, which starts with the `varied` settings."""

    kind: str  # periodicity or sweep
    scenario: Scenario
    varied: tuple[str, ...]
    rows: tuple[dict[str, Any], ...]
    recommended: int | None = None  # a delivery period
    reason: str = ""
    keeps_plan: bool = False
    chosen: Findings | None = None  # the recommended period, planned and simulated
    request: Request = field(default_factory=Request, kw_only=True)

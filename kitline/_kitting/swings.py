"""Scales one kind of estimate step by step, and weighs the line at each step."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from cp_model.problem.budget import Budget
from kitline._kitting.weighing import Measure, Scales
from reports.results.kitting import Bracket, Finding, Probe, Verdict
from scenarios.files.scenario import Scenario
from scenarios.line.lines import Line
from scenarios.line.parts import OWN, PartColumns
from scenarios.numbers import at_resolution
from scenarios.plan.plans import LinePlan

Row = TypeVar("Row", bound=PartColumns)
PartId = tuple[str, str, str]  # line, task and part
_STEPS = {False: [90, 80, 65, 50, 35], True: [110, 125, 150, 200, 300]}  # % of the estimate
_HALVINGS = 2  # of the step in which the verdict turns
# One part is tried at the far end first, since most parts change nothing alone.
_STEPS_OF_A_PART, _HALVINGS_OF_A_PART = {False: [35], True: [200]}, 3
_ONLY_FOR_KITS = ("kit_pick_time", "supermarket_time", "bin_area")
_OF_THE_TIME_LIMIT = 0.25  # for one direction of one estimate
_FOR_A_PART = 0.4  # of that


@dataclass(frozen=True)
class Start:
    """What the study knows at the estimates themselves."""

    scenario: Scenario
    measure: Measure
    plans: Sequence[Sequence[LinePlan]]  # by line

    def scales(self) -> list[Scales]:
        return [Scales(self.measure, list(plans)) for plans in self.plans]

    def budget(self) -> Budget:
        settings = self.scenario.settings
        seconds = _OF_THE_TIME_LIMIT * settings.seconds_to_plan
        return Budget.start(seconds, 1, settings.seed, settings.repeatable)


def at_the_estimates(start: Start) -> Verdict:
    return _weighed(start.scenario.lines, start.scales(), start.budget())


def walk(
    start: Start, centre: Verdict, column: str, upwards: bool, only: PartId | None = None
) -> list[Probe]:
    """Goes outwards until the verdict turns or the time is up, and then narrows the last step."""
    scales, budget, probes = start.scales(), start.budget(), []
    steps, halvings = _STEPS[upwards], _HALVINGS
    if only:
        steps, halvings = _STEPS_OF_A_PART[upwards], _HALVINGS_OF_A_PART
        budget = budget.share(_FOR_A_PART)
    direct = [line.direct for line in centre.lines] if column in _ONLY_FOR_KITS else None

    def turns_at(percent: int, steps_left: int) -> bool:
        lines = [_scaled(start.scenario, x, column, percent, only) for x in start.scenario.lines]
        verdict = _weighed(lines, scales, budget.share(1 / steps_left), direct)
        probes.append(Probe(percent / 100, verdict))
        return verdict.finding not in (centre.finding, Finding.UNDECIDED)

    near = 100
    for done, far in enumerate(steps):
        if done and not budget.left:
            break
        if turns_at(far, len(steps) - done + 1):
            for left in range(halvings, 0, -1):
                if budget.left:
                    middle = (near + far) // 2
                    near, far = (near, middle) if turns_at(middle, left) else (middle, far)
            break
        near = far
    return probes


def _weighed(
    lines: Sequence[Line],
    scales: Sequence[Scales],
    budget: Budget,
    direct: Sequence[Bracket] | None = None,
) -> Verdict:
    return Verdict(
        [
            own.weigh(line, budget.share(1 / (len(lines) - k)), direct[k] if direct else None)
            for k, (line, own) in enumerate(zip(lines, scales))
        ]
    )


def _scaled(scenario: Scenario, line: Line, column: str, percent: int, only: PartId | None) -> Line:
    """The line with a column's estimates scaled, for all parts or `only` one.

    Measured values stay, and estimated energies follow their times.
    """

    def scaled(row: Row, task: str, part: str) -> Row:
        value = getattr(row, column)
        if column not in row.estimated or not value or only not in (None, (line.name, task, part)):
            return row
        return replace(row, **{column: at_resolution(value * Fraction(percent, 100))})  # type: ignore[arg-type]

    tasks = (
        replace(
            scaled(task, task.id, OWN),
            listed_parts=tuple(scaled(part, task.id, part.id) for part in task.listed_parts),
        )
        for task in line.tasks
    )
    return scenario.with_energies(replace(line, tasks=tuple(tasks)))

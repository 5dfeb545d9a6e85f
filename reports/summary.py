"""The short form of any result: a title, the answers, and a few tables."""

from dataclasses import dataclass, field

from reports.results.advice import Advice
from reports.results.findings import Contrast, Findings
from reports.results.grid import Grid
from reports.results.kitting import KittingStudy
from reports.tables import changes, demand, plans, sequences, simulated, studies
from reports.tables.kitting import kitting_tables
from reports.tables.more_workers import more_workers_table
from reports.tables.strain import lift_tables
from reports.tables.text import Table
from reports.words.advice.order import advice
from reports.words.answers import answers
from reports.words.conditions import conditions
from reports.words.contrast_answers import contrast_answers
from reports.words.kitting_answers import kitting_advice, kitting_answers
from reports.words.order_answers import free_order
from reports.words.phrases import Answer
from reports.words.remarks import unused_settings
from reports.words.strain_answers import NOT_COVERED
from reports.words.study_answers import grid_answers
from reports.words.study_demand import at_the_points, with_both_methods
from scenarios.energy.estimates import CAUTION
from scenarios.files.scenario import Scenario
from scenarios.picks import packagings

Result = Findings | Contrast | Grid


@dataclass(frozen=True)
class Summary:
    scenario: Scenario
    subject: str
    answers: list[Answer]
    tables: list[Table]
    remarks: list[str]  # on the settings that had no effect
    conditions: dict[str, str] = field(default_factory=dict)  # behind the figures, by label

    @property
    def caveats(self) -> list[str]:
        """What must be said wherever the figures are shown."""
        tasks = (task for line in self.scenario.lines for task in line.tasks)
        rows = [row for task in tasks for row in (task, *task.parts)]
        texts = [self.scenario.note]
        if any(row.estimated_picks for row in rows):
            texts.append(packagings.CAUTION)
        if any(row.has_estimated_energy for row in rows):
            texts.append(CAUTION)
        if any(row.lifts for row in rows):
            texts.append(NOT_COVERED)
        return list(filter(None, texts))


def summary(result: Result) -> Summary:
    if isinstance(result, KittingStudy):
        subject = "Kitting study"
        said, shown = _with_free_order(result, kitting_answers(result)), kitting_tables(result)
    elif isinstance(result, Contrast):
        subject = "Integrated against hierarchical planning"
        said = [*with_both_methods(result), *_with_free_order(result, contrast_answers(result))]
        shown = studies.contrast_tables(result)
    elif isinstance(result, Grid):
        subject = "Delivery study" if result.kind == "periodicity" else "Sweep of settings"
        said = [*at_the_points(result), *_with_free_order(result, grid_answers(result))]
        shown = studies.grid_tables(result)
    else:
        subject = "Line plan" if result.lower_bound is not None else "Check of a plan"
        subject = "Build sequence" if result.request.command == "sequence" else subject
        subject += ", simulated" if result.outcomes else ""
        said, shown = answers(result), _plan_tables(result)
    remarks = [*unused_settings(result).values()]
    return Summary(result.scenario, subject, said, shown, remarks, conditions(result))


def advice_on(result: Result) -> list[Advice]:
    """What to do next, and then the advice that goes with an earlier answer."""
    if isinstance(result, Findings):
        steps = advice(result)
    elif isinstance(result, KittingStudy):
        steps = kitting_advice(result)
    else:
        said = contrast_answers(result) if isinstance(result, Contrast) else grid_answers(result)
        steps = list(said[-1].steps)
    return steps + [step for answer in free_order(result) for step in answer.steps]


def _with_free_order(result: Result, said: list[Answer]) -> list[Answer]:
    return [*said[:1], *free_order(result), *said[1:]]


def _plan_tables(findings: Findings) -> list[Table]:
    shown = [plans.worker_table(found) for found in findings.lines if found.workers]
    shown += changes.change_tables(findings)
    shown += [table for found in findings.lines for table in lift_tables(found, over_the_goal=True)]
    if any(found.plan.with_more for found in findings.lines):
        shown.append(more_workers_table(findings.lines))
    shown += [plans.lean_table(findings.lines), *plans.cost_tables(findings.lines)]
    shown += changes.price_tables(findings)
    if findings.request.command == "sequence":  # else a short one is among the answers
        shown += [sequences.sequence_table(found) for found in findings.lines if found.sequence]
    if findings.outcomes:
        shown += [
            simulated.simulated_worker_table(found)
            for found in findings.lines
            if findings.lower_bound is None or found.line.settings.buffer is not None
        ]
        shown.append(simulated.simulation_table(findings))
        shown += [*demand.shift_tables(findings), *demand.loss_tables(findings)]
        shown += demand.way_tables(findings)
    return shown

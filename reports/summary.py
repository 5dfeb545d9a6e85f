"""The short form of any result: a title, the answers, and a few tables."""

from dataclasses import dataclass

from reports.results.findings import Contrast, Findings, Grid
from reports.tables import text as tables
from reports.words.answers import Answer, answers
from reports.words.study_answers import contrast_answers, grid_answers
from scenarios.energy.estimates import CAUTION
from scenarios.files.scenario import Scenario

Result = Findings | Contrast | Grid


@dataclass(frozen=True)
class Summary:
    scenario: Scenario
    subject: str
    answers: list[Answer]
    tables: list[tables.Table]

    @property
    def caveats(self) -> list[str]:
        """What must be said wherever the figures are shown."""
        lines = self.scenario.lines
        estimated = any(task.estimated for line in lines for task in line.tasks)
        return [text for text in (self.scenario.note, CAUTION * estimated) if text]


def summary(result: Result) -> Summary:
    if isinstance(result, Contrast):
        subject, shown = "Integrated against hierarchical planning", tables.contrast_tables(result)
        return Summary(result.scenario, subject, contrast_answers(result), shown)
    if isinstance(result, Grid):
        subject = "Kit delivery study" if result.kind == "periodicity" else "Sweep of settings"
        return Summary(result.scenario, subject, grid_answers(result), [tables.grid_table(result)])
    shown = [tables.worker_table(found) for found in result.lines if found.workers]
    shown += tables.change_tables(result)
    subject = "Line plan" if result.lower_bound is not None else "Check of a plan"
    if result.outcomes:
        subject += ", simulated"
        shown += [
            tables.simulated_worker_table(found)
            for found in result.lines
            if found.outcome and result.lower_bound is None
        ]
        shown.append(tables.simulation_table(result))
    return Summary(result.scenario, subject, answers(result), shown)

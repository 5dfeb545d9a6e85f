"""The tables and figures of every result that has one plan for each line."""

from math import inf
from typing import TYPE_CHECKING, Any

import pandas as pd

from kitline._results.base import Result, records
from reports.exports.plan_sheets import plan_sheets, single_table
from reports.results import feeding, frames, picks, sequences
from reports.results.costs import cost_sheet
from reports.results.findings import Findings
from reports.results.indicators import indicators
from reports.results.lifts import composite_frame, lift_frame
from reports.results.scores import score_frame
from reports.results.task_table import planned_lines, planned_task_frame
from reports.results.waits import schedule_frame, with_timings
from scenarios.errors import InputError
from scenarios.files.plan_file import plan_document

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class LinesResult(Result[Findings]):
    @property
    def tasks(self) -> pd.DataFrame:
        """The task table, with station, feeding and operator, and with `sides` start and wait."""
        return with_timings(planned_task_frame(self._found.lines), self._found.lines)

    @property
    def schedule(self) -> pd.DataFrame:
        """With `sides`, a row per model and task, with its start, its end and its wait."""
        return schedule_frame(self._found.lines)

    @property
    def workloads(self) -> pd.DataFrame:
        """A row per worker, with the plan's sums for one cycle."""
        return frames.workload_frame(self._found.lines)

    @property
    def kits(self) -> pd.DataFrame:
        """A row per kitted part, with its operator and station."""
        return frames.kit_frame(self._found.lines)

    @property
    def parts(self) -> pd.DataFrame:
        """A row per part: its station, whether it is kitted, and why."""
        return feeding.feeding_frame(self._found.lines)

    @property
    def picks(self) -> pd.DataFrame:
        """The pick lists: a row per part of each kit and model."""
        return picks.pick_frame(self._found.lines)

    @property
    def sequence(self) -> pd.DataFrame:
        """A row per unit of a mixed line's build sequence, with its overload."""
        return sequences.sequence_frame(self._found.lines)

    @property
    def lean(self) -> pd.DataFrame:
        """The lean figures: a row per line, and before it one for the plan of today."""
        return frames.lean_frame(self._found.lines)

    @property
    def machines(self) -> pd.DataFrame:
        """A row per line and kind of machine, with the number needed."""
        return frames.machine_frame(self._found.lines)

    @property
    def costs(self) -> pd.DataFrame:
        """A row per kind of cost, and the total. It is empty unless a cost is set."""
        return frames.cost_frame(self._found.lines)

    @property
    def scores(self) -> pd.DataFrame:
        """With `max_score`, a row per worker and score, with its share of the limit."""
        return score_frame(self._found.lines)

    @property
    def lifts(self) -> pd.DataFrame:
        """With `lifting`, a row per lift of 3 kg or more, with its limit in kg and its index."""
        return lift_frame(self._found.lines)

    @property
    def composite_lifts(self) -> pd.DataFrame:
        """With `lifting`, a row per worker who lifts, with the composite index."""
        return composite_frame(self._found.lines)

    @property
    def violations(self) -> pd.DataFrame:
        """A row per broken rule."""
        rows = [(v.line, v.rule, v.message) for v in self._found.violations]
        return pd.DataFrame(rows, columns=["line", "rule", "message"])

    def figures(self, line: str | None = None) -> dict[str, "Figure"]:
        """The report's Plotly figures for a line, by default the first, and those of the demand."""
        from reports.pages.chart_sets import line_figures
        from reports.pages.demand_charts import demand_charts

        own = line_figures(self._found.lines[self._index(line)])
        return own | {name: chart.figure for name, chart in demand_charts(self._found).items()}

    def _plan_document(self) -> dict[str, Any]:
        return plan_document([(found.line, found.plan) for found in self._found.lines])

    def _figures_document(self, with_today: bool = True) -> dict[str, Any]:
        """What every command says about a plan."""
        lines = self._found.lines
        lean: list[dict[str, Any]] = []
        for found in lines:
            lean.append({"line": found.line.name, **frames.lean_of(found).to_dict()})
            if with_today and found.today:
                lean[-1]["before"] = frames.lean_of(found.today).to_dict()
        document: dict[str, Any] = {"indicators": indicators(lines).to_dict(), "lean": lean}
        if estimated := {column for found in lines for column in found.line.estimated_picks}:
            document["estimated_picks"] = sorted(estimated)
        if any(found.line.sides for found in lines):
            document["schedule"] = records(self.schedule)
        if len(machines := self.machines):
            document["machines"] = records(machines)
        if len(scores := self.scores):
            document["scores"] = records(scores)
        if any(found.line.settings.lifting for found in lines):
            document["lifts"] = records(self.lifts.replace(inf, None))
            document["composite_lifts"] = records(self.composite_lifts.replace(inf, None))
        if sheet := cost_sheet(lines):
            document["costs"] = sheet.to_dict()
        if any(found.sequence for found in lines):
            document["sequence"] = sequences.sequence_document(lines)
        return document

    def _index(self, line: str | None) -> int:
        names = [found.line.name for found in self._found.lines]
        if line is not None and line not in names:
            raise InputError(f"line: there is no '{line}'; there are {', '.join(names)}.")
        return 0 if line is None else names.index(line)

    def _content(self, kind: str) -> bytes:
        if kind != "handover":
            return super()._content(kind)
        if not any(found.before for found in self._found.lines):
            rebalance = self._found.request.spelt("rebalance")
            raise InputError(f"a handover lists the changes to today's plan; it needs {rebalance}.")

        from reports.pages.html import handover_page

        return handover_page(self._found).encode(errors="backslashreplace")

    def _sheets(self) -> dict[str, pd.DataFrame]:
        return plan_sheets(self._found, self.violations)

    def _single_table(self) -> pd.DataFrame:
        return single_table(self._scenario, planned_lines(self._found.lines))

    def _workbook(self) -> bytes:
        from reports.exports.live.workbook import live_workbook

        return live_workbook(self._sheets(), self._found.lines)

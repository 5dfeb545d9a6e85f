"""Results that set several plans beside each other."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from kitline._results.base import Result, records
from kitline._results.simulations import Run
from reports.exports.plan_sheets import input_sheets
from reports.exports.saved_settings import settings_sheets
from reports.results.findings import Contrast, Findings
from reports.results.frames import timetable_frame
from reports.results.grid import Grid
from reports.results.indicators import indicators
from reports.results.task_table import planned_lines

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Comparison(Result[Contrast]):
    """The hierarchical plan beside the integrated one."""

    @property
    def integrated(self) -> Run:
        return self._run(self._found.integrated)

    @property
    def hierarchical(self) -> Run | None:
        """None if that method has no solution."""
        return self._run(self._found.hierarchical) if self._found.hierarchical else None

    def _run(self, findings: Findings) -> Run:
        return Run(replace(findings, request=self._found.run_of(findings)))

    @property
    def indicators(self) -> pd.DataFrame:
        """A row per indicator and a column per method."""
        columns = {name: indicators(x.lines).to_dict() for name, x in self._found.plans.items()}
        return pd.DataFrame(columns).rename_axis("indicator")

    def _document(self) -> dict[str, Any]:
        baseline = self.hierarchical
        return {
            "integrated": self.integrated._document(),
            "hierarchical": baseline._document() if baseline else None,
            "hierarchical_refusal": self._found.refusal or None,
            "balances": {
                name: span
                and {
                    "optimal_balances": span.balances,
                    "without_solution": span.balances - len(span.workers),
                    "workers": _ends(span.workers, int),
                    "highest_energy_index": _ends(span.highest_energy_index, float),
                }
                for name, span in self._found.ranges.items()
            },
        }

    def _sheets(self) -> dict[str, pd.DataFrame]:
        sheets = {"indicators": self.indicators.reset_index()}
        for method, found in self._found.plans.items():
            for name, frame in input_sheets(planned_lines(found.lines)).items():
                sheets[method if name == "tasks" else f"{name} {method}"] = frame
        lines = [found.line for found in self._found.integrated.lines]
        return sheets | settings_sheets(self._scenario, lines)


class Study(Result[Grid]):
    """A periodicity study or a sweep."""

    @property
    def rows(self) -> pd.DataFrame:
        """A row per point."""
        rows = pd.DataFrame(self._found.records())
        return rows.astype({"workers": "Int64", "lower_bound": "Int64"})

    @property
    def recommended(self) -> int | None:
        """A periodicity study's delivery period, if one works."""
        return self._found.recommended

    @property
    def timetable(self) -> pd.DataFrame:
        """A row per stop of the recommended period's tour."""
        return timetable_frame(self._found.chosen.lines if self._found.chosen else ())

    def figures(self) -> dict[str, "Figure"]:
        """The report's Plotly figures."""
        from reports.pages.study_charts import grid_figures

        return grid_figures(self._found)

    def _document(self) -> dict[str, Any]:
        document: dict[str, Any] = {"rows": self._found.records()}
        if self._found.interrupted:
            document["interrupted"] = True
        if self._found.kind == "periodicity":
            document |= {"recommended": self.recommended, "reason": self._found.reason}
            document["timetable"] = records(self.timetable)
        return document

    def _sheets(self) -> dict[str, pd.DataFrame]:
        stops = self.timetable
        return {"rows": self.rows} | ({"timetable": stops} if len(stops) else {})


class StudyInterrupted(KeyboardInterrupt):
    """Ctrl-C has ended a study. `study` has the rows that were finished."""

    def __init__(self, study: Study) -> None:
        super().__init__(study)  # so that a traceback shows them
        self.study = study


def _ends(values: tuple[Any, ...], kind: type) -> dict[str, Any] | None:
    return {"best": kind(min(values)), "worst": kind(max(values))} if values else None

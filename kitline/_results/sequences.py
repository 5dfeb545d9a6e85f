"""The result of ordering the units of a mix."""

from typing import Any

import pandas as pd

from kitline._results.base import records
from kitline._results.lines import LinesResult
from reports.results.changes import change_counts
from reports.results.sequences import sequence_document
from scenarios.files.plan_file import plan_document


class Sequence(LinesResult):
    """The order in which a mixed line builds its units, and the plan that it is for."""

    @property
    def overload(self) -> float:
        """The work that is cut off in one pass, on all lines."""
        return float(sequence_document(self._found.lines)["overload"])

    @property
    def lower_bound(self) -> float:
        """No order of these units has less overload."""
        return float(sequence_document(self._found.lines)["lower_bound"])

    @property
    def status(self) -> str:
        """`optimal` if the overload equals its bound, else `feasible`."""
        return str(sequence_document(self._found.lines)["status"])

    def _document(self) -> dict[str, Any]:
        lines = self._found.lines
        changes = {"changes": change_counts(lines)} if self._found.moves is not None else {}
        return sequence_document(lines) | {
            **changes,
            "interrupted": self._found.interrupted,
            "plan": plan_document([(found.line, found.plan) for found in lines]),
            "violations": records(self.violations),
        }

    def _single_table(self) -> pd.DataFrame:
        return self.sequence

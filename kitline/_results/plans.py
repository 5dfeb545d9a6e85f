"""A plan that was made, and one that was checked."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from kitline._formats import format_of
from kitline._results.base import records
from kitline._results.lines import LinesResult
from reports.results import changes
from reports.results.more_workers import more_workers_frame
from scenarios.files.output import write_whole


class Plan(LinesResult):
    """A plan that the checker has passed."""

    @property
    def workers(self) -> int:
        """Stations and supermarket operators, on all lines."""
        return self._found.workers

    @property
    def lower_bound(self) -> int:
        """No plan has fewer workers."""
        return self._found.lower_bound or 0

    @property
    def status(self) -> str:
        """`optimal` if the workers equal their bound, else `feasible`."""
        return self._found.status

    @property
    def moves(self) -> pd.DataFrame:
        """After a rebalancing, a row per task whose station or feeding changes."""
        return changes.move_frame(self._found.lines)

    @property
    def work_order(self) -> pd.DataFrame:
        """After a rebalancing, a row per station where anything changes, as it is today."""
        return changes.work_order_frame(self._found.lines)

    @property
    def trade_offs(self) -> pd.DataFrame:
        """After a rebalancing, a row per crew with the fewest moves found for it."""
        return changes.trade_off_frame(self._found.lines)

    def save_handover(self, path: str | os.PathLike[str]) -> None:
        """After a rebalancing, writes the team leader's work order as an .html page to print."""
        format_of(Path(path), ("html",))
        write_whole(Path(path), self._content("handover"), self._scenario.files)

    def _document(self) -> dict[str, Any]:
        found = self._found
        document = self._plan_document()
        document |= {"status": self.status, "lower_bound": self.lower_bound}
        document["interrupted"] = found.interrupted
        document["stalled"] = any(line.plan.stalled for line in found.lines)
        document |= self._figures_document()
        if any(line.before for line in found.lines):
            document["moves"] = records(self.moves)
            document["changes"] = changes.change_counts(found.lines)
            document["work_order"] = records(self.work_order)
            document["trade_offs"] = records(self.trade_offs)
        if any(line.plan.with_more for line in found.lines):
            document["more_workers"] = records(more_workers_frame(found.lines))
        if found.violations:
            document["violations"] = records(self.violations)
        return document


class Check(LinesResult):
    """A given plan, and the rules that it breaks."""

    @property
    def valid(self) -> bool:
        return not self._found.violations

    def _document(self) -> dict[str, Any]:
        verdict: dict[str, Any] = {"valid": self.valid, "workers": self._found.workers}
        verdict |= {"violations": records(self.violations), "plan": self._plan_document()}
        return verdict | self._figures_document()

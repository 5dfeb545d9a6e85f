"""The result of a kitting study."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from kitline._results.base import records
from kitline._results.simulations import Run
from kitline._results.studies import Study
from reports.results.kitting import POLICIES, KittingStudy, Swing
from reports.results.kitting_terms import stake_reason
from reports.words.kitting_answers import cause, verdict_sentence
from scenarios.errors import InputError

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_ESTIMATES = [
    *("estimate", "verdict", "holds_from", "holds_to"),
    *("turns_below", "verdict_below", "turns_above", "verdict_above", "tried_from", "tried_to"),
]
_PICKS = ("container_pick_time", "kit_pick_time", "supermarket_time")
_TO_TIME = ["line", "task", "part", "name", "packaging", *_PICKS, "estimated", "at_stake", "reason"]


class Kitting(Study):
    """Whether kitting would pay. `rows` has a row per policy."""

    _found: KittingStudy

    @property
    def verdict(self) -> str:
        """`pays`, `does not pay`, `undecided` or `no plan`."""
        return self._found.verdict.finding.value

    @property
    def rows(self) -> pd.DataFrame:
        """A row per policy. `cause` says why one has no plan, or why its plan does not work."""
        return super().rows.assign(cause=self._causes())

    @property
    def estimates(self) -> pd.DataFrame:
        """A row per kind of estimate, with the factors on it between which the verdict holds."""
        return pd.DataFrame(map(_estimate_row, self._found.swings), columns=_ESTIMATES)

    @property
    def time_first(self) -> pd.DataFrame:
        """The parts whose picks are most worth timing. Times are in the table's unit."""
        rows = [
            [
                *(x.line, x.task.id, x.part.id, x.part.name or x.task.name, x.part.packaging),
                *(float(x.part.largest(column) or 0) for column in _PICKS),
                " ".join(column for column in _PICKS if column in x.part.estimated),
                *(x.time, stake_reason(self._found, x)),
            ]
            for x in self._found.stakes
        ]
        return pd.DataFrame(rows, columns=_TO_TIME)

    def policy(self, name: str) -> Run | None:
        """The simulated plan of `direct`, `kit`, `best` or `today`. None if there is none."""
        if name not in POLICIES:
            raise InputError(f"policy: '{name}' is not one of {', '.join(POLICIES)}.")
        found, request = self._found.runs.get(name), self._found.run_request()
        return Run(replace(found, request=request, advice=())) if found else None

    def figures(self) -> dict[str, "Figure"]:
        """The report's Plotly figures."""
        from reports.pages.kitting_charts import kitting_figures

        return kitting_figures(self._found)

    def _causes(self) -> list[str]:
        return [cause(self._found, policy) for policy in self._found.policies]

    def _document(self) -> dict[str, Any]:
        study, document = self._found, super()._document()
        saving = study.verdict.savings
        return {
            "verdict": self.verdict,
            "reason": verdict_sentence(study),
            "decided_by": "cost_per_year" if study.by_cost else "workers",
            "saving": saving and dict(zip(("least", "found", "most"), saving)),
            "estimated": study.is_estimated,
            **document,
            "rows": [row | {"cause": text} for row, text in zip(document["rows"], self._causes())],
            "estimates": records(self.estimates),
            "time_first": records(self.time_first),
        }

    def _sheets(self) -> dict[str, pd.DataFrame]:
        sheets = {
            "rows": self.rows.assign(estimated=self._found.is_estimated),
            "verdict": pd.DataFrame({"verdict": [verdict_sentence(self._found)]}),
            "estimates": self.estimates,
            "time first": self.time_first,
        }
        return {name: frame for name, frame in sheets.items() if len(frame)}


def _estimate_row(swing: Swing) -> list[Any]:
    below, above = swing.reach(False), swing.reach(True)
    turns: list[Any] = []
    for turn in (below.turn, above.turn):
        turns += [turn.factor, turn.verdict.finding.value] if turn else [None, None]
    return [
        swing.column,
        swing.centre.value,
        below.holds,
        above.holds,
        *turns,
        below.tried,
        above.tried,
    ]

"""The charts of a kitting study."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from reports.charts.tornado import tornado_chart
from reports.formats import capitalized
from reports.results.kitting import Finding, KittingStudy, Swing
from reports.results.kitting_terms import ESTIMATE_WORDS, FINDING_WORDS, amount, change
from scenarios.words import listed

TITLE = "How far each estimate may be off"


def kitting_figures(study: KittingStudy) -> dict[str, go.Figure]:
    steps = [step for swing in study.swings for step in _steps(study, swing)]
    return {"tornado": tornado_chart(pd.DataFrame(steps))} if steps else {}


def caption(study: KittingStudy) -> str:
    text = (
        "One kind of estimate is scaled at a time, and the line is planned again. Each piece of a "
        "bar has the verdict at its outer end. A bar ends where the verdict turns, or where the "
        "trials ended."
    )
    if names := [ESTIMATE_WORDS[column] for column in study.without_effect]:
        text += f" The estimated {listed(names)} bear on no limit and no cost here."
    return text


def _steps(study: KittingStudy, swing: Swing) -> Iterator[dict[str, Any]]:
    estimate = capitalized(ESTIMATE_WORDS[swing.column])
    for upwards in (False, True):
        near = 1.0
        for factor, verdict in swing.side(upwards):
            finding = capitalized(FINDING_WORDS[verdict.finding])
            if verdict.finding == Finding.UNDECIDED and verdict.best < verdict.direct:
                finding += ", better with kits so far"
            hover = (
                f"{estimate} {change(factor)}: {FINDING_WORDS[verdict.finding]}<br>"
                f"Found without kits: {amount(study, verdict.direct)}<br>"
                f"Found with a free choice: {amount(study, verdict.best)}"
            )
            yield {
                "estimate": estimate,
                "near": near,
                "far": factor,
                "verdict": finding,
                "hover": hover,
            }
            near = factor

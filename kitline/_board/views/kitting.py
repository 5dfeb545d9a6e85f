"""A kitting study, with the report's own answers, tables and chart."""

import json
from typing import Any

from kitline._board.views.results import answer_views, table_of
from reports.results.kitting import KittingStudy
from reports.summary import summary


def kitting_view(study: KittingStudy) -> dict[str, Any]:
    from reports.pages.kitting_charts import TITLE, caption, kitting_figures

    short, (verdict, *others) = summary(study), answer_views(study)
    policies, *stopwatch = map(table_of, short.tables)
    if stopwatch:  # its table says all that the last answer does
        stopwatch[0]["hint"] += f" {others.pop()['details'][-1]}"
    return {
        "verdict": verdict,
        "policies": policies,
        "charts": [
            {"name": name, "title": TITLE, "caption": caption(study)}
            | json.loads(figure.to_json(engine="json"))
            for name, figure in kitting_figures(study).items()
        ],
        "answers": others,
        "stopwatch": stopwatch,
        "caveats": short.caveats,
    }

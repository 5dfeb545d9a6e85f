"""What goes into each kit."""

from collections.abc import Sequence

import pandas as pd

from reports.results.findings import LineFindings, plans_by_line
from reports.results.frames import models_with
from reports.results.station_names import with_station_names
from scenarios.plan.workloads import OPERATOR

_COLUMNS = ["line", "operator", "station", "model", "task", "part", "name", "quantity"]


def pick_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per part of each kit and model. `model` is blank on a line without a mix."""
    rows = []
    for found in lines:
        rank = {model: index for index, model in enumerate(found.line.shares or [""])}
        for operator in (worker for worker in found.workers if worker.role == OPERATOR):
            own = [
                (
                    *(found.line.name, operator.number, job.station, model, job.task.id, part.id),
                    *(part.name if part.id else job.task.name, float(part.quantity_for(model))),
                )
                for job in operator.jobs
                for part, _, _ in job.picks
                for model in (models_with(found.line, job.task, part) if "" not in rank else [""])
            ]
            rows += sorted(own, key=lambda row: (row[2], rank[row[3]]))
    return with_station_names(pd.DataFrame(rows, columns=_COLUMNS), plans_by_line(lines))

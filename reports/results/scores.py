"""Each worker's points, against the limits of the plant's own scores."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import pandas as pd

from reports.results.findings import LineFindings
from scenarios.line.lines import Line
from scenarios.numbers import ZERO
from scenarios.plan.workloads import Workload


class Points(NamedTuple):
    """Per worker and piece, so a station's points are shared among its workers."""

    worker: Workload
    score: str
    points: Fraction
    limit: Fraction

    @property
    def share(self) -> Fraction:
        return self.points / self.limit


def points_at(line: Line, worker: Workload) -> list[Points]:
    limits = line.settings.max_score
    return [
        Points(worker, score, points / worker.workers, limit)
        for (score, limit), points in zip(limits, worker.effort.scores or [ZERO] * len(limits))
    ]


def points_of(found: LineFindings) -> list[Points]:
    return [own for worker in found.workers for own in points_at(found.line, worker)]


def score_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    rows = [
        (found.line.name, x.worker.name, x.score, float(x.points), float(x.limit), float(x.share))
        for found in lines
        for x in points_of(found)
    ]
    return pd.DataFrame(rows, columns=["line", "worker", "score", "points", "limit", "share"])

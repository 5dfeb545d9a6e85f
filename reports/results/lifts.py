"""The lifts of a plan: their indexes, and each worker's composite index."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

import pandas as pd

from reports.results.findings import LineFindings, plans_by_line
from reports.results.lift_mends import Mends, goal_of
from reports.results.station_names import with_station_names
from scenarios.line.efforts import PartEfforts
from scenarios.line.lifts import Lift, lift_of
from scenarios.line.lines import Line
from scenarios.line.niosh import Index, Rating, composite_index
from scenarios.plan.workloads import STATION, Job, Workload

_COLUMNS = (
    *("line", "station", "worker", "task", "part", "name", "where", "pick", "weight"),
    *("per_minute", "limit", "index", "factor", "multiplier", "mend"),
)


@dataclass(frozen=True)
class RatedLift:
    line: Line
    worker: Workload
    job: Job
    each: PartEfforts
    lift: Lift

    @cached_property
    def rating(self) -> Rating:
        return self.line.lifting.rate(self.lift, self.each.pieces)

    @property
    def name(self) -> str:
        return self.each.part.name or ("" if self.each.part.id else self.job.task.name)

    @property
    def is_over(self) -> bool:
        return self.rating.index > goal_of(self.line)

    @cached_property
    def mends(self) -> Mends | None:
        return Mends(self.line, self.each, self.lift) if self.is_over else None


def lifts_of(found: LineFindings) -> list[RatedLift]:
    """The plan's rated lifts, worker by worker. There are none unless `lifting` is set."""
    line, rated = found.line, []
    for worker in found.workers if line.settings.lifting else ():
        for job in worker.jobs:
            for part, kitted, _ in job.picks:
                each = line.efforts[job.task.id].parts[part.id]
                if part.lifts and each.pieces:
                    lift = lift_of(part.lifts, kitted, worker.role != STATION)
                    rated.append(RatedLift(line, worker, job, each, lift))
    return rated


def composite_indexes(lifts: Sequence[RatedLift]) -> list[tuple[Workload, Index]]:
    """The composite index of each worker who lifts. A station's workers share its lifts."""
    found = []
    for _, run in groupby(lifts, key=lambda own: id(own.worker)):
        own = list(run)
        worker = own[0].worker
        shared = (replace(x.rating, per_minute=x.rating.per_minute / worker.workers) for x in own)
        found.append((worker, composite_index(shared)))
    return found


def lift_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per lift. Where the method allows no load at all, the index is infinite."""
    rows = []
    for found in lines:
        for own in lifts_of(found):
            rating, (factor, multiplier) = own.rating, own.rating.worst_factor
            figures = rating.load, rating.per_minute, rating.limit, rating.index
            where = "station" if own.worker.role == STATION else "supermarket"
            rows.append(
                (
                    *(found.line.name, own.job.station, own.worker.name, own.job.task.id),
                    *(own.each.part.id, own.name, where, own.lift.pick, *map(float, figures)),
                    *(factor, float(multiplier), own.mends.in_words() if own.mends else ""),
                )
            )
    return with_station_names(pd.DataFrame(rows, columns=_COLUMNS), plans_by_line(lines))


def composite_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    rows = [
        (found.line.name, worker.name, float(index))
        for found in lines
        for worker, index in composite_indexes(lifts_of(found))
    ]
    return pd.DataFrame(rows, columns=["line", "worker", "composite_index"])

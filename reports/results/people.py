"""Who of a named crew stands where, who is spare, and who is absent."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import pandas as pd

from reports.results.findings import Findings, LineFindings, plans_by_line
from reports.results.station_names import with_station_names
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan

WORKING, SPARE, ABSENT = "working", "spare", "absent"


class Posting(NamedTuple):
    person: str
    status: str
    station: int | None  # an absent person has one in a plan that still counts on them
    work: Fraction | None  # for one workpiece, at their own pace


def postings(found: LineFindings) -> list[Posting]:
    """Where each person is: first along the line, and then those without a station."""
    absent = found.line.settings.absent
    placed = [
        Posting(name, ABSENT if name in absent else WORKING, worker.number, effort.time)
        for worker in found.workers
        for name, effort in worker.by_person
    ]
    return placed + [
        Posting(name, ABSENT if name in absent else SPARE, None, None)
        for name in without_a_station(found.line, found.plan)
    ]


def without_a_station(line: Line, plan: LinePlan) -> list[str]:
    placed = {name for station in plan.stations if station.tasks for name in station.people}
    return [person.name for person in line.crew if person.name not in placed]


def people_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per person. It is empty without a crew."""
    rows = [
        (found.line.name, *own[:3], None if own.work is None else float(own.work))
        for found in lines
        for own in postings(found)
    ]
    frame = pd.DataFrame(rows, columns=["line", *Posting._fields]).astype({"station": "Int64"})
    return with_station_names(frame, plans_by_line(lines))


def missing(findings: Findings) -> list[str]:
    """The absent people whom the plan counts on."""
    people = (own for found in findings.lines for own in postings(found))
    return [own.person for own in people if own.status == ABSENT and own.station]

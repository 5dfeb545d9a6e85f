"""The boxes of a plan as tables: each station's places, and what each tour brings."""

from collections.abc import Sequence

import pandas as pd

from reports.results.findings import LineFindings, plans_by_line
from reports.results.station_names import with_station_names
from scenarios.line.efforts import PartEfforts
from scenarios.line.lines import Line
from scenarios.plan.deliveries import boxes
from scenarios.plan.plans import PartKey
from scenarios.plan.timetable import MOST_LISTED_TOURS, departures, loading_list
from scenarios.plan.workloads import Workload

_PLACES = ["line", "station", "task", "part", "name", "pieces_per_box", "places", "area"]
_OF_A_BOX = ("container_quantity", "container_area")
_LOADS = ["line", "tour", "train", "leaves", "station", "kits", "boxes", "parts"]


def has_boxes(found: LineFindings) -> bool:
    return any(boxes(found.line, found.plan))


def box_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per part that comes in boxes, in line order. `area` is that of all its places, and
    `estimated` names the figures that come from its packaging."""
    rows = [
        (
            *(found.line.name, station, task, each.part.id),
            each.part.name if each.part.id else found.line.task[task].name,
            float(each.pieces / each.from_container.boxes),
            each.places,
            float(each.from_container.area),
            float(each.from_container.boxes * found.line.settings.delivery_period),
            ", ".join(name for name in _OF_A_BOX if name in each.part.estimated_picks),
        )
        for found in lines
        for station, task, each in boxes(found.line, found.plan)
    ]
    frame = pd.DataFrame(rows, columns=[*_PLACES, "boxes_per_tour", "estimated"])
    return with_station_names(frame, plans_by_line(lines))


def loading_frame(lines: Sequence[LineFindings], tours: int = MOST_LISTED_TOURS) -> pd.DataFrame:
    """A row per tour and stop of the lines with boxes. `leaves` counts from the shift's start."""
    rows = []
    for found in filter(has_boxes, lines):
        line, due = found.line, departures(found.line, found.plan)
        built = found.sequence.models if found.sequence and len(line.shares) > 1 else ()
        for tour, station, kits, brought in loading_list(line, found.plan, built, tours):
            _, train, leaves = due[tour - 1]
            parts = "; ".join(f"{count} × {_called(line, key)}" for key, count in brought.items())
            load = kits, sum(brought.values()), parts
            rows.append((line.name, tour, train, float(leaves), station, *load))
    return with_station_names(pd.DataFrame(rows, columns=_LOADS), plans_by_line(lines))


def _called(line: Line, key: PartKey) -> str:
    task, part = key
    return part or f"part for {line.task[task].name or task}"


def boxes_at(line: Line, worker: Workload) -> list[PartEfforts]:
    direct = (
        line.efforts[job.task.id].parts[pick.part.id]
        for job in worker.jobs
        for pick in job.picks
        if not pick.kitted
    )
    return [each for each in direct if each.is_box]

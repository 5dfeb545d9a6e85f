"""The train's tour stop by stop, what the first tours bring, and where the boxes stand."""

from collections.abc import Iterator
from fractions import Fraction

import pandas as pd

from reports.formats import clock
from reports.results.boxes import box_frame, has_boxes, loading_frame
from reports.results.findings import LineFindings
from reports.tables.text import Table
from scenarios.line import train
from scenarios.numbers import show
from scenarios.plan.timetable import departures, timetable
from scenarios.words import counted

_FIRST_DEPARTURES = 4


def timetable_tables(found: LineFindings, tour: str = "the train") -> Iterator[Table]:
    """One table, or none if a tour takes no time."""
    line, plan = found.line, found.plan
    if not train.tour_time(line, found.stops):
        return
    first, *stops, last = timetable(line, plan)

    def column(loaded: Fraction | int, left: list[Fraction] | list[int]) -> list[str]:
        return [
            f"loads {show(loaded, 2)}",
            *(f"leaves {show(n, 2)}" if n else "" for n in left),
            "",
        ]

    loads = {}
    if first.kits:
        loads["Kits"] = column(first.kits, [stop.kits for stop in stops])
    if first.boxes:
        loads["Boxes"] = column(first.boxes, [stop.boxes for stop in stops])
    columns = {
        "Stop": [stop.place for stop in (first, *stops, last)],
        "Arrive": ["", *(clock(stop.arrive, line.unit) for stop in (*stops, last))],
        "Leave": [*(clock(stop.leave, line.unit) for stop in (first, *stops)), ""],
    }
    tours, fleet = departures(line, plan), train.fleet(line, found.stops)
    times = ", ".join(clock(each.time, line.unit) for each in tours[:_FIRST_DEPARTURES])
    times += " and so on" if len(tours) > _FIRST_DEPARTURES else ""
    starts = counted(len(tours), "tour") + (f", by {fleet} trains in turn" if fleet > 1 else "")
    hint = f"Times are minutes and seconds. A shift starts {starts}, leaving at {times}."
    hint += " Boxes are the average of a tour." if first.boxes else ""
    frame = pd.DataFrame(columns | loads)
    yield Table(f"{line.name}: timetable of {tour}", frame, ("Stop", *loads), (), hint)


def box_tables(found: LineFindings) -> list[Table]:
    """None for a plan without boxes."""
    return [_loading_table(found), _place_table(found)] if has_boxes(found) else []


def _loading_table(found: LineFindings) -> Table:
    loads, unit = loading_frame([found], _FIRST_DEPARTURES), found.line.unit
    frame = pd.DataFrame(
        {
            "Tour": loads.tour.map(str),
            "Leaves": [clock(Fraction(time), unit) for time in loads.leaves],
            "Stop": loads.station.map(found.plan.called),
            "Kits": [str(kits or "") for kits in loads.kits],
            "Boxes": loads.parts,
        }
    ).drop(columns=[] if found.plan.racks else ["Kits"])
    hint = (
        "The first tours of a line that keeps its pace. Boxes that last equally long are taken "
        "to run out in turn. The plan's workbook lists a shift's tours."
    )
    return Table(f"{found.line.name}: loading list", frame, ("Stop", "Boxes"), (), hint)


def _place_table(found: LineFindings) -> Table:
    boxes = box_frame([found])
    frame = pd.DataFrame(
        {
            "Station": boxes.station.map(found.plan.label).map(str),
            "Task": boxes.task,
            "Part": (boxes.part + " " + boxes.name).str.strip(),
            "Pieces in a box": boxes.pieces_per_box.map(show),
            "Places": boxes.places.map(str),
            "Floor m²": boxes.area.map(lambda area: show(area, 2)),
            "Boxes a tour": boxes.boxes_per_tour.map(lambda count: show(count, 2)),
        }
    )
    hint = "A part has a place for the box in use, for each that a period opens, and for spares."
    if boxes.estimated.any():
        words = {"container_quantity": "pieces", "container_area": "floor"}
        frame["Estimated"] = boxes.estimated.replace(words, regex=True)
    left = ("Station", "Task", "Part", "Estimated")
    return Table(f"{found.line.name}: box places", frame, left, (), hint)

"""The train's tour, stop by stop."""

from collections.abc import Iterator

import pandas as pd

from reports.formats import clock
from reports.results.findings import LineFindings
from reports.tables.text import Table
from scenarios.line import train
from scenarios.plan.timetable import departures, timetable
from scenarios.words import counted

_FIRST_DEPARTURES = 4


def timetable_tables(found: LineFindings, tour: str = "the train") -> Iterator[Table]:
    """One table, or none if a tour takes no time."""
    line, plan = found.line, found.plan
    if not train.tour_time(line, plan.racks):
        return
    first, *stops, last = timetable(line, plan)
    rows = [
        ("supermarket", "", clock(first.leave, line.unit), f"loads {first.kits}"),
        *(
            (s.place, clock(s.arrive, line.unit), clock(s.leave, line.unit), f"leaves {s.kits}")
            for s in stops
        ),
        ("supermarket", clock(last.arrive, line.unit), "", ""),
    ]
    tours, fleet = departures(line, plan), train.fleet(line, plan.racks)
    times = ", ".join(clock(each.time, line.unit) for each in tours[:_FIRST_DEPARTURES])
    times += " and so on" if len(tours) > _FIRST_DEPARTURES else ""
    starts = counted(len(tours), "tour") + (f", by {fleet} trains in turn" if fleet > 1 else "")
    hint = f"Times are minutes and seconds. A shift starts {starts}, leaving at {times}."
    frame = pd.DataFrame(rows, columns=["Stop", "Arrive", "Leave", "Kits"])
    yield Table(f"{line.name}: timetable of {tour}", frame, ("Stop", "Kits"), (), hint)

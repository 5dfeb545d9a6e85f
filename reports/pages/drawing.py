"""Where the parts of a line's drawing go: a row per station, and each operator beside a row."""

from dataclasses import dataclass

from reports.results.findings import LineFindings
from scenarios.plan.workloads import OPERATOR, Workload

_MOST_LINKED = 40  # stations; beyond them curves cannot be followed, and racks name the operator


@dataclass(frozen=True)
class Drawing:
    stations: list[Workload | None]  # None stays empty
    operators: dict[int, Workload]  # by row
    links: list[tuple[int, int]]  # from a station's row to its operator's


def drawing(found: LineFindings) -> Drawing:
    """Each operator stands in the free row nearest to the middle of the stations served."""
    staffed = {worker.number: worker for worker in found.workers if worker.role != OPERATOR}
    stations = [staffed.get(number) for number in range(1, len(found.plan.stations) + 1)]
    if len(stations) > _MOST_LINKED:
        return Drawing(stations, {}, [])
    free, operators, links = set(range(len(stations))), {}, []
    for worker in found.workers:
        rows = sorted({job.station - 1 for job in worker.jobs})
        if worker.role == OPERATOR and rows and free:
            middle = sum(rows) / len(rows)
            place = min(free, key=lambda row: (abs(row - middle), row))
            free.remove(place)
            operators[place] = worker
            links += [(row, place) for row in rows]
    return Drawing(stations, operators, links)

"""Where the parts of a line's drawing go: a row per station, and each operator beside a row."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from markupsafe import Markup

from reports.results.findings import LineFindings
from reports.results.station_names import has_labels
from reports.results.work_order import Place, WorkOrder
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan
from scenarios.plan.workloads import OPERATOR, Job, Workload
from scenarios.words import part_name, ranges

_MOST_LINKED = 40  # stations; beyond them curves cannot be followed, and racks name the operator
_MOST_LETTERS = 130  # in a station's row
_MOST_UNFOLDED = 16  # places; beyond them, those that stay as they are take one row


@dataclass(frozen=True)
class Drawing:
    stations: list[Workload | None]  # None stays empty
    operators: dict[int, Workload]  # by row
    links: list[tuple[int, int]]  # from a station's row to its operator's
    across: int = 1  # stations side by side

    @cached_property
    def named(self) -> bool:
        """Whether the tasks' names fit beside their ids."""
        most = _MOST_LETTERS if self.across <= 2 else 0
        rows = (station.jobs for station in self.stations if station)
        return all(sum(len(job.task.name) + 6 for job in jobs) <= most for jobs in rows)


def drawing(found: LineFindings) -> Drawing:
    """Each operator stands in the free row nearest to the middle of the stations served."""
    staffed = {worker.number: worker for worker in found.workers if worker.role != OPERATOR}
    stations = [staffed.get(number) for number in range(1, len(found.plan.stations) + 1)]
    if len(stations) > _MOST_LINKED or found.line.sides:
        return Drawing(stations, {}, [], found.line.sides.per_position)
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


def label_width(*plans: LinePlan) -> Markup:
    """The attributes that give a drawing room for its stations' names, if they have any."""
    labels = (x.label(k) for x in plans if has_labels(x) for k in range(1, len(x.stations) + 1))
    letters = max((len(str(label)) for label in labels), default=0)
    return Markup(f' data-named style="--label: {letters + 2}ch"' if letters else "")


def served_by(found: LineFindings, operator: Workload) -> str:
    numbers = sorted({job.station for job in operator.jobs})
    return found.plan.called(*numbers) if has_labels(found.plan) else ranges(numbers)


def feeding_of(job: Job) -> str:
    feedings = {"kit" if pick.kitted else "direct" for pick in job.picks}
    return "both" if len(feedings) > 1 else "".join(feedings)


def containers_at(line: Line, station: Workload) -> list[str]:
    """Those that the forklift refills."""
    picks = ((job.task, pick) for job in station.jobs for pick in job.picks)
    return [
        part_name(task.id, pick.part.id)
        for task, pick in picks
        if not (pick.kitted or line.efforts[task.id].parts[pick.part.id].is_box)
    ]


def place_rows(order: WorkOrder) -> list[list[Place]]:
    """The places of each row in the drawing of before and after."""
    rows = []
    for changed, run in groupby(order.places, lambda place: place.changed):
        apart = changed or len(order.places) <= _MOST_UNFOLDED
        places = list(run)
        rows += [[place] for place in places] if apart else [places]
    return rows

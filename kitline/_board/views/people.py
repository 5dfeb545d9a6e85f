"""A named crew on the board: a chip for each person, and each station's tasks at its own pace."""

from typing import Any

from reports.results.crew_table import skills_of
from reports.results.findings import LineFindings
from reports.results.people import ABSENT, postings

Json = dict[str, Any]


def people_view(found: LineFindings) -> list[Json]:
    skills = {person.name: skills_of(person) for person in found.line.crew}
    return [
        {
            "name": own.person,
            "station": own.station,
            "absent": own.status == ABSENT,
            "work": None if own.work is None else float(own.work),
            "skills": skills[own.person],
        }
        for own in postings(found)
    ]


def paced_work(found: LineFindings) -> list[tuple[str, list[float]]]:
    """Each placed task's work by its station's slowest person: on average, then per model."""
    models = [0] * len(found.line.shares)
    return [
        (job.task.id, [float(job.work.time), *map(float, job.work.times or models)])
        for worker in found.workers
        if worker.by_person
        for job in worker.jobs
    ]

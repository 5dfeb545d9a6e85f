"""A named crew on the board: a chip for each person, and each station's tasks at its own pace."""

from typing import Any

from reports.results.findings import LineFindings
from reports.results.people import ABSENT, postings
from scenarios.line.crew import Person
from scenarios.numbers import show
from scenarios.words import listed

Json = dict[str, Any]


def people_view(found: LineFindings) -> list[Json]:
    skills = {person.name: _skills(person) for person in found.line.crew}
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


def _skills(person: Person) -> str:
    return listed(f"{skill} {show(100 * level, 1)}%" for skill, level in person.skills if level)


def paced_work(found: LineFindings) -> list[tuple[str, list[float]]]:
    """Each placed task's work by its station's slowest person: on average, then per model."""
    models = [0] * len(found.line.shares)
    return [
        (job.task.id, [float(job.work.time), *map(float, job.work.times or models)])
        for worker in found.workers
        if worker.by_person
        for job in worker.jobs
    ]

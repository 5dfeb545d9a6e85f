"""A named crew in the CP-SAT model: who stands where, and what each of them can take."""

from ortools.sat.python.cp_model import IntVar, LinearExpr

from cp_model.model.variables import Variables
from cp_model.problem.placing import personal_limits
from cp_model.problem.records import Resource


def named_crew(v: Variables) -> None:
    """Each worker is a person, who is at no other station, can do all its tasks, and keeps its
    limits at their own pace."""
    if not (crew := v.problem.crew):
        return
    for person in range(crew.size):
        v.model.add_at_most_one(v.stands[person, k] for k in v.stations)
    for k in v.stations:
        v.model.add(LinearExpr.sum([v.stands[p, k] for p in range(crew.size)]) == v.workers[k])
        for task, place in v.tasks_at(k):
            unable = [v.stands[p, k] for p in range(crew.size) if not crew.able[p, task]]
            v.model.add_bool_and([~each for each in unable]).only_enforce_if(place)
        for limit in personal_limits(v.problem):
            room = limit.per_worker * v.workers[k] + limit.fixed_at(k)
            for person in range(crew.size):
                if crew.extra[limit.quantity][person].any():
                    v.model.add(_held(v, limit, person, k) <= room).only_enforce_if(
                        v.stands[person, k]
                    )


def above_personal_work(v: Variables, highest: IntVar) -> None:
    """`highest` is at least each person's time per workpiece, in `worker_share` parts."""
    time = v.problem.limit("time")
    for (k, workers), has in v.has_workers.items():
        for person in range(v.problem.crew.size if v.problem.crew else 0):
            work = v.problem.worker_share * _held(v, time, person, k)
            v.model.add(work <= workers * highest).only_enforce_if([has, v.stands[person, k]])


def _held(v: Variables, limit: Resource, person: int, station: int) -> LinearExpr:
    assert v.problem.crew
    needs = v.problem.needs(limit).copy()
    needs[: v.problem.size] += v.problem.crew.extra[limit.quantity][person, :, None]
    return v.at_station(station, needs)

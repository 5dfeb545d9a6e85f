"""The objectives after the workers, each without giving up anything of those before it."""

from itertools import count
from math import inf

from cp_model.model.objectives import LOAD, MOVES
from cp_model.problem.budget import Budget
from cp_model.search.beam_tuner import BeamTuner
from cp_model.search.jobs import Job, run_jobs
from cp_model.search.neighbourhoods import large_neighbourhood_search
from cp_model.search.state import Search

_WHOLE_MODEL = 4000  # tasks × stations, up to which the whole model may prove something


def refine(search: Search, level: int, budget: Budget) -> None:
    best, problem = search.best, search.problem
    objective = best.objectives[level]
    search.budget, search.wanted = budget, lambda: not best.is_proven(level)

    def ask(effort: float, threads: int = 1) -> float:
        values = best.values
        limits = dict(zip(best.objectives, values[: level + 1]))
        answer = search.ask_model(objective, limits, effort, threads)
        if answer.bound == inf:
            raise RuntimeError("Kitline's model refuses a plan that its search accepted.")
        if answer.bound > -inf:
            best.prove(int(answer.bound), values[:level])
        return answer.work

    given = best.values[:level]
    _note_bound(search, level)
    if search.small:
        search.ask_until_settled(ask)
    elif search.go_on():
        jobs = [Job(large_neighbourhood_search(best, level, budget))]
        if objective is MOVES:
            jobs.append(Job(BeamTuner(search, search.directions[0], rebalancing=True).steps(), 0.5))
        if problem.size * (best.values[0] + problem.last_gap) <= _WHOLE_MODEL:
            jobs.append(Job((ask(2.0 * 3**attempt) for attempt in count()), 0.5, work=0.7))
        run_jobs(jobs, budget.threads, search.go_on)
    if best.values[:level] != given:
        _note_bound(search, level)


def _note_bound(search: Search, level: int) -> None:
    best = search.best
    objective, given = best.objectives[level], best.values[:level]
    best.prove(objective.bound(search.problem, given[0]), given)
    if objective is LOAD and not best.is_proven(level):
        best.prove(search.bounds.relaxation.least_load(given[0]), given)

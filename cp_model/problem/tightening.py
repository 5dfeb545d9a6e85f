"""A problem with one limit tightened, or one more."""

from dataclasses import replace

from cp_model.problem.problem import Problem
from cp_model.problem.records import Resource
from cp_model.problem.scaling import without_misfits
from scenarios.line.limits import OPERATOR, STATION


def tightened(problem: Problem, quantity: str, most: int) -> Problem:
    """`most` is per worker, in `worker_share` parts. A plan of the result is one of `problem`.

    A limit on time becomes the cycle, so that the search and the bounds treat it as such.
    """
    in_parts = problem.amounts[quantity] * problem.worker_share
    if quantity == "time":
        limits = tuple(
            each._replace(per_worker=min(most, each.per_worker * problem.worker_share))
            if each.quantity == "time"
            else each
            for each in problem.limits
        )
        name = quantity
    else:
        name = f"highest {quantity}"
        limits = (
            *problem.limits,
            Resource(name, STATION, name, per_worker=most),
            Resource(f"operator's {name}", OPERATOR, name, True, per_worker=most),
        )
    amounts = {**problem.amounts, name: in_parts}
    crew = problem.crew
    if crew and name in crew.extra:
        crew = replace(crew, extra={**crew.extra, name: crew.extra[name] * problem.worker_share})
    return without_misfits(replace(problem, amounts=amounts, limits=limits, crew=crew))


def with_most_racks(problem: Problem, most: int) -> Problem:
    limits = (e._replace(fixed=(most,)) if e.name == "racks" else e for e in problem.limits)
    operators = min(most, problem.max_operators)
    return without_misfits(replace(problem, limits=tuple(limits), max_operators=operators))

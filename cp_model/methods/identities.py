"""Gives the stations of a plan that the engine has made their identities and their people."""

from cp_model.model.changes import matched
from cp_model.problem.problem import Problem
from cp_model.problem.solution import Solution
from scenarios.line.lines import Line
from scenarios.plan.people import with_people
from scenarios.plan.plans import LinePlan
from scenarios.plan.stations import identified, in_order_of_names, on_stations, with_identities


def plan_of(line: Line, problem: Problem, solution: Solution) -> LinePlan:
    return with_people(line, _identified(line, problem, solution), afresh=True)


def _identified(line: Line, problem: Problem, solution: Solution) -> LinePlan:
    """The solution as a plan whose stations know their places.

    Stations that are not needed are left out, unless the line keeps them.
    """
    today = problem.today
    is_untouched = today and (solution.station[: problem.size] == today.station).all()
    if problem.places or line.station_names or not is_untouched:
        solution = solution.closed_up(problem)
    plan = solution.plan(problem, line)
    if not problem.places:
        return identified(line, plan) if today else made_afresh(line, plan)
    match = matched(problem, solution)
    if problem.places.may_insert:
        return with_identities(line, plan, {number: place for place, number in match.items()})
    length = len(line.station_names) or max(task.station or 0 for task in line.tasks)
    return in_order_of_names(
        line, on_stations(plan, [match.get(p, 0) for p in range(1, length + 1)])
    )


def made_afresh(line: Line, plan: LinePlan) -> LinePlan:
    """Gives a new plan's stations their names in line order, or matches numbers with today's."""
    return in_order_of_names(line, plan) if line.station_names else identified(line, plan)

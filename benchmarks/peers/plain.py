"""Kitline's CP-SAT model on its own: no start, no outside bounds, and default parameters."""

from math import ceil

from ortools.sat.python import cp_model as sat

from benchmarks.peers.result import Result
from cp_model.model.objectives import WORKERS
from cp_model.model.solver import Question, build, read_solution
from cp_model.problem.budget import all_cores
from cp_model.problem.scaling import problem_of
from scenarios.line.lines import Line


def solve(line: Line, seconds: float, most_workers: int) -> Result:
    problem = problem_of(line)
    variables = build(problem, Question(WORKERS, {WORKERS: most_workers}, {}))
    solver = sat.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = all_cores()
    if solver.solve(variables.model) not in (sat.OPTIMAL, sat.FEASIBLE):
        return Result(None, 0)
    plan = read_solution(variables, solver).plan(problem, line)
    return Result(plan, ceil(solver.best_objective_bound - 1e-6))

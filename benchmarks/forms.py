"""What each form of a station's limits contributes: the cumulatives, the linear rows, and both."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from unittest.mock import patch

from benchmarks.sets import SETS
from cp_model.model import rules
from cp_model.model.objectives import WORKERS
from cp_model.model.solver import Attempt, Question, solve
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of

_EFFORT = 5.0  # seconds of counted work per line


@contextmanager
def _without(form: str) -> Iterator[None]:
    with patch.object(rules, form, lambda v, limit: None) if form else nullcontext():
        yield


def main() -> None:
    """The model alone, on one thread, from one worker above each line's optimum."""
    cases = [*SETS["pump"][1](), *SETS["kitting-30"][1]()]
    forms = {"both": "", "cumulatives only": "_station_rows", "rows only": "_station_cumulative"}
    for name, left_out in forms.items():
        reached = proven = 0
        budget = Budget.start(10**6, repeatable=True)
        for case in cases:
            limits = {WORKERS: case.upper + 1} if case.upper else {}
            question = Question(WORKERS, limits, {})
            with _without(left_out):
                answer = solve(problem_of(case.line), question, budget, Attempt(_EFFORT))
            workers = answer.solution.workers if answer.solution else None
            reached += workers is not None and workers == (case.upper or answer.bound)
            proven += workers == answer.bound
        print(
            f"{name}: {reached} of {len(cases)} optima reached, {proven} proven, "
            f"{budget.now:.1f} s of counted work"
        )

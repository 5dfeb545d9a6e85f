"""What is said beside a result whose table leaves the order of the tasks open."""

from collections.abc import Iterator

from reports.results.advice import Advice
from reports.results.findings import Contrast, Findings
from reports.results.grid import Grid
from reports.words.advice.plans import is_freely_ordered
from reports.words.phrases import WARN, Answer
from scenarios.words import listed


def free_order(result: Findings | Contrast | Grid) -> Iterator[Answer]:
    """Warns that no precedence was stated, if Kitline and not the user placed the tasks."""
    if isinstance(result, Findings) and result.lower_bound is None:
        return
    if isinstance(result, Grid) and result.has_own_plan:
        return
    scenario, request = result.scenario, result.request
    free = [line.name for line in scenario.lines if is_freely_ordered(line)]
    if not free:
        return
    where = f" for {listed(free)}" if len(free) < len(scenario.lines) else ""
    detail = (
        f"The table states no precedence{where}, so these figures hold only if the work "
        "can be done in any order."
    )
    text = "If the rows are the order of work, this keeps it."
    step = Advice(
        "Keep the order of the rows", text, request.instead(request.command, order="rows")
    )
    steps = () if request.on_board or scenario.states("order") else (step,)
    yield Answer(
        "Was an order kept?", "No: the tasks were freely reordered", (detail,), WARN, steps
    )

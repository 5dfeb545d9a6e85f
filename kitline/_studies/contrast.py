"""Both methods on one scenario, and the spread of the hierarchical one over its balances."""

from cp_model.methods.hierarchical import hierarchical_range
from cp_model.methods.planner import refuse_contradictions, shared_out
from cp_model.search.progress import Monitor
from kitline._steps import budget_of, planned_in_order, refuse_unplayable, simulated
from kitline._studies.point import for_least_cost
from reports.results.findings import Contrast
from scenarios.errors import InfeasibleError, NoPlanError
from scenarios.files.scenario import Scenario
from scenarios.plan.plans import Range


def contrast(scenario: Scenario, scheduler: str | None) -> Contrast:
    baseline, ours = (scenario.with_settings({"method": m}) for m in ("hierarchical", "integrated"))
    baseline = baseline.with_settings({"objective": "total-load"})
    for line in baseline.lines:
        refuse_contradictions(line)
    refuse_unplayable(scenario.lines)
    budget, monitor = budget_of(scenario.settings), Monitor()
    hierarchical, refusal = None, ""
    try:
        hierarchical = planned_in_order(baseline, None, budget.share(0.3))
    except (InfeasibleError, NoPlanError) as error:
        refusal = " ".join(str(error).split())

    def ranges() -> dict[str, Range | None]:
        shares = shared_out(baseline.lines, budget.share(0.4))
        found = {line.name: hierarchical_range(line, share, monitor) for line, share in shares}
        return {line.name: found[line.name] for line in baseline.lines}

    spans = monitor.run(ranges, budget)
    integrated = simulated(planned_in_order(for_least_cost(ours), None, budget), scheduler)
    return Contrast(integrated, hierarchical and simulated(hierarchical, scheduler), spans, refusal)

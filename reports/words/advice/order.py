"""Which advice on a plan comes first."""

from reports.results.advice import Advice
from reports.results.findings import Findings
from reports.words.advice import output, plans, rules, sequences

# The first of these that applies gives the headline,
_MAIN = (
    *(rules.broken_rules, output.missed_output, sequences.overload, plans.not_simulated),
    *(output.late_kits, output.lost_output, plans.unproven, output.fixed_times, plans.done),
)
# and all of these follow it.
_BESIDE = (
    *(plans.unproven, output.buffers, plans.fewer_moves, plans.spare_workers),
    *(plans.least_cost, plans.near_the_limit, plans.hand_over),
)


def advice(findings: Findings) -> list[Advice]:
    steps = next(found for rule in _MAIN if (found := list(rule(findings))))
    beside = [] if findings.violations else [step for rule in _BESIDE for step in rule(findings)]
    told = {step.headline for step in steps}
    return [*steps, *(step for step in beside if step.headline not in told)]

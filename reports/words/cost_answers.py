"""What is proven of a plan whose total cost comes first."""

from fractions import Fraction

from reports.formats import money, percent
from reports.results.findings import Findings
from reports.words.phrases import GOOD, WARN, Answer
from scenarios.words import counted


def total_cost_proof(findings: Findings, further: list[str]) -> Answer | None:
    """None unless each line was planned for its total cost. `further` are more details."""
    proofs = [proof for found in findings.lines if (proof := found.plan.total_cost)]
    if len(proofs) < len(findings.lines):
        return None
    cost, bound = sum(x.value for x in proofs), sum(x.bound for x in proofs)
    details = [f"Workers, transport and floor cost {money(cost)} an hour."]
    if cost > bound:
        saving = f"{money(cost - bound)} an hour, or {percent(Fraction(cost - bound) / cost)}"
        details.append(f"A cheaper plan could save {saving}, at most.")
    if findings.lower_bound and findings.workers > findings.lower_bound:
        fewest = counted(findings.lower_bound, "worker")
        details.append(f"The cost came before the crew. No plan has fewer than {fewest}.")
    headline = "Yes: optimal, no plan is cheaper" if cost == bound else "No: one may be cheaper"
    return Answer("Is that proven?", headline, (*details, *further), WARN if cost > bound else GOOD)

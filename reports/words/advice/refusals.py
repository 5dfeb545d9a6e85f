"""Advice where it is proven that there is no plan."""

from collections.abc import Mapping
from typing import Any

from reports.results.advice import Advice
from reports.results.provenance import as_typed
from scenarios.commands import Request
from scenarios.errors import InfeasibleError
from scenarios.numbers import show
from scenarios.words import listed


def fixes_of(refusal: InfeasibleError, asked: Request) -> list[Advice]:
    """A piece of advice for each change of settings with which the refusal found a plan."""
    return [
        Advice(
            f"Change {listed(name.replace('_', ' ') for name in fix)}",
            f"A plan exists with {listed(_in_words(*each) for each in _as_typed(fix).items())}.",
            asked.instead(asked.command, **_as_typed(fix)),
            outlook="Find out how many workers it takes.",
        )
        for fix in refusal.fixes
    ]


def after_refusal(advice: Advice, refusal: InfeasibleError) -> Advice:
    """The advice to give when the trial of a rebalancing proves that there is no plan."""
    assert advice.command
    cause = Advice("Remove the cause", f"No rebalancing keeps the rules. {refusal}")
    for fix in reversed(fixes_of(refusal, advice.command)):
        reason = f"No rebalancing keeps the rules as they are. {fix.reason}"
        cause = Advice(
            fix.headline, reason, fix.command, outlook=fix.outlook, aim="rules", fallback=cause
        )
    return cause


def _as_typed(fix: Mapping[str, Any]) -> dict[str, Any]:
    def typed(value: Any) -> Any:
        if isinstance(value, tuple):
            return as_typed(value).replace(", ", ",")
        return value if isinstance(value, int | str) else show(value, 9)

    return {name: typed(value) for name, value in fix.items()}


def _in_words(name: str, value: Any) -> str:
    if isinstance(value, bool):
        value = "on" if value else "off"
    return f"{name.replace('_', ' ')} {value}"

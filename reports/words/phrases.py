"""What an answer is made of."""

from dataclasses import dataclass
from typing import NamedTuple

from reports.results.findings import Findings, LineFindings
from scenarios.commands import Request

GOOD, WARN, BAD, PLAIN = "good", "warn", "bad", "plain"


class Step(NamedTuple):
    """A piece of advice. `text` promises what `command` does."""

    headline: str
    text: str
    command: Request | None = None


@dataclass(frozen=True)
class Answer:
    question: str
    headline: str
    details: tuple[str, ...] = ()
    tone: str = PLAIN
    steps: tuple[Step, ...] = ()


def next_steps(steps: list[Step]) -> Answer:
    """The first step gives the headline."""
    return Answer("What to do next?", steps[0].headline, steps=tuple(steps))


def about(findings: Findings, found: LineFindings, text: str) -> str:
    """A sentence on one line, which it names if there are several."""
    if len(findings.lines) > 1:
        text = f"{found.line.name}: " + ("t" + text[1:] if text.startswith("The ") else text)
    return text.removesuffix(".") + "."


def who(findings: Findings, found: LineFindings, worker: str) -> str:
    """A station that a rebalancing gives another number is still known by today's."""
    places = found.order.places if found.order else ()
    old = next((p.old for p in places if worker == f"station {p.new}" and p.old != p.new), None)
    name = worker.capitalize() + f" of {found.line.name}" * (len(findings.lines) > 1)
    return name + f" (today's {old})" * bool(old)

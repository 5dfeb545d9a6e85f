"""What an answer is made of."""

from dataclasses import dataclass

from reports.formats import capitalized
from reports.results.advice import Advice
from reports.results.findings import Findings, LineFindings
from scenarios.plan.workloads import STATION, Workload
from scenarios.words import counted

GOOD, WARN, BAD, PLAIN = "good", "warn", "bad", "plain"


@dataclass(frozen=True)
class Answer:
    question: str
    headline: str
    details: tuple[str, ...] = ()
    tone: str = PLAIN
    steps: tuple[Advice, ...] = ()


def next_steps(steps: list[Advice]) -> Answer:
    """The first step gives the headline."""
    return Answer("What to do next?", steps[0].headline, steps=tuple(steps))


def buffer_step(places: int) -> str:
    """What the floor does to get this buffer. One of 0 places still ends the common pace."""
    if not places:
        return "Run the line unpaced, with no buffer places"
    return f"Put {counted(places, 'buffer place')} between the stations"


def about(findings: Findings, found: LineFindings, text: str) -> str:
    """A sentence on one line, which it names if there are several."""
    if len(findings.lines) > 1:
        text = f"{found.line.name}: " + ("t" + text[1:] if text.startswith("The ") else text)
    return text.removesuffix(".") + "."


def titled(found: LineFindings, name: str) -> str:
    """A name at the start of a sentence. The plant's own names keep their case."""
    is_own = any(station.name == name for station in found.plan.stations)
    return name if is_own or name in found.line.station_names else capitalized(name)


def who(findings: Findings, found: LineFindings, worker: Workload) -> str:
    """Names a worker, with the line if there are several, and today's number if that differs."""
    name = titled(found, worker.name) + (
        f" of {found.line.name}" if len(findings.lines) > 1 else ""
    )
    is_numbered = worker.role == STATION and not found.plan.has_names
    places = found.order.places if found.order and is_numbered else ()
    old = next((x.old_label or x.old for x in places if x.new == worker.number != x.old), None)
    name = f"{name} (today's {old})" if old else name
    if not worker.by_person:
        return name
    slowest, _ = max(worker.by_person, key=lambda own: own[1].time)
    return f"{slowest} at {name.replace('Station', 'station', 1) if is_numbered else name}"

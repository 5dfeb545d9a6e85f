"""Will it make the demand, what does today's line make, and where does the rest go?"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from reports.formats import CAUSE_WORDS, cycle_text, pieces, pieces_between, share_of_shifts
from reports.results.demand import (
    LEAST_LOSS,
    cycles_in_a_shift,
    demands_of,
    shown_pieces,
    waterfall,
    whole_demand,
)
from reports.results.findings import Findings
from reports.results.people import missing
from reports.results.shifts import worst_shifts
from reports.words.phrases import BAD, GOOD, WARN, Answer, about
from scenarios.files.scenario import Scenario
from scenarios.words import counted, listed

if TYPE_CHECKING:
    from simulation.shifts import Shifts

_WILL_IT_MAKE, _AS_TODAY = "Will it make", "Does it make as much as today?"
WHAT_IT_TAKES, NEAREST_WAY = "What does it take?", "What comes nearest?"
_THE_REST = "Where does the rest go?"
_RELIABLE = 0.95  # unless a service level is given
_LEAST_TO_TELL = 0.5  # pieces per shift
_MOST_PLACES = 3


def is_leading(answer: Answer) -> bool:
    """Whether the answer is about the pieces of a shift. A page sets those above the others."""
    return answer.question.startswith(
        (_WILL_IT_MAKE, _AS_TODAY, WHAT_IT_TAKES, NEAREST_WAY, _THE_REST)
    )


def demand_question(demand: int | None) -> str:
    return f"{_WILL_IT_MAKE} {demand:,}?" if demand else f"{_WILL_IT_MAKE} the demand?"


def enough_shifts(scenario: Scenario) -> float:
    """The share of shifts that counts as a yes."""
    return float(scenario.settings.service_level or _RELIABLE)


def will_it_make(findings: Findings) -> Iterator[Answer]:
    if not demands_of(findings):
        return
    question = demand_question(whole_demand(findings))
    if not findings.outcomes:
        yield _unsimulated(findings, question)
        return
    shifts = worst_shifts(findings.outcomes)
    headline, tone = _verdict(findings, shifts)
    details = [_how_often(findings, shifts), *_by_line(findings), *_too_slow(findings)]
    if absent := missing(findings):
        details.insert(0, f"{_counting_on(absent)}.")
    if lost := _fewer_than_today(findings):
        headline += f", {lost} fewer than today's line"
        details.insert(0, _beside_today(findings))
    elif findings.today:
        details.append(_beside_today(findings))
    if findings.violations and tone == GOOD:
        broken = counted(len(findings.violations), "rule")
        headline, tone = f"{headline}, but it breaks {broken}", WARN
    yield Answer(question, headline, (*details,), tone)


def _unsimulated(findings: Findings, question: str) -> Answer:
    if too_slow := tuple(_too_slow(findings)):
        return Answer(question, "No: the pace is too slow", too_slow, BAD)
    allowed = min(cycles_in_a_shift(found.line) for found in findings.lines)
    detail = (
        f"The pace allows {allowed:,} pieces a shift, if no station is ever late. "
        "Only a simulation tells how many the line makes."
    )
    return Answer(question, "Not known: this plan was not simulated", (detail,), WARN)


def _too_slow(findings: Findings) -> Iterator[str]:
    for found in findings.lines:
        line, allowed = found.line, cycles_in_a_shift(found.line)
        if line.settings.demand and allowed < line.settings.demand:
            cycle = cycle_text(line.cycle_time, line.unit)
            text = f"At a cycle of {cycle}, a shift has time for only {counted(allowed, 'piece')}"
            yield about(findings, found, text)


def _verdict(findings: Findings, shifts: "Shifts") -> tuple[str, str]:
    made = f"{shown_pieces(findings)} pieces a shift"
    met = shifts.demand_met or 0
    often = f"in {share_of_shifts(met)} of shifts"
    if findings.ending and findings.ending != "reached":
        return f"No way was found: the nearest makes {made}", BAD
    if findings.ending or met >= enough_shifts(findings.scenario):
        return f"Yes, {often if shifts.varies else 'if times never vary'}: {made}", GOOD
    if not met:
        return f"No: {made}", BAD
    return f"Only {often}: {made}", WARN if met >= 0.5 else BAD


def _how_often(findings: Findings, shifts: "Shifts") -> str:
    count, hits = len(shifts.pieces), sum(shifts.met)
    low, high = min(shifts.pieces), max(shifts.pieces)
    if not shifts.varies and low == high:
        return f"Nothing was left to chance in this simulation, so every shift makes {low:,}."
    text = f"{hits:,} of {counted(count, 'simulated shift')} reached it"
    if count > 1 and hits in (0, count):
        text = f"{'All' if hits else 'None of'} {count:,} simulated shifts reached it"
    made = f"{low:,} to {high:,}" if low < high else f"{low:,}"
    text += f"; {'they' if count > 1 else 'it'} made {made} pieces."
    if hits and shifts.varies and (ends := shifts.demand_interval):
        least, most = (f"{end:.0%}" for end in ends)
        text += f" In the long run, expect {least} to {most} of shifts (95% interval)."
    if level := findings.ending and findings.scenario.settings.service_level:
        text += f" The target is {share_of_shifts(float(level))}."
    if not all(outcome.plant.covers_a_shift for outcome in findings.outcomes):
        text += " The runs were shorter than a shift, and were scaled up to one."
    return text


def _by_line(findings: Findings) -> Iterator[str]:
    if len(findings.lines) < 2:
        return
    own = []
    for found in findings.lines:
        alone = Findings(findings.scenario, (found,))
        text, demand = f"{found.line.name} makes {shown_pieces(alone)}", whole_demand(alone)
        own.append(f"{text} of {demand:,}" if demand and not whole_demand(findings) else text)
    yield f"Each shift counts with its worst line: {listed(own)}."


def _made(findings: Findings) -> float:
    return worst_shifts(findings.outcomes).pieces_per_shift


def _fewer_than_today(findings: Findings) -> str:
    """The pieces that a rebalancing loses in a shift. Blank if that is too few to tell."""
    if not findings.today:
        return ""
    today, made = _made(findings.today), _made(findings)
    return pieces_between(today, made) if today - made >= _LEAST_TO_TELL else ""


def _beside_today(findings: Findings) -> str:
    assert findings.today
    today = findings.today
    text = f"Today's line makes {shown_pieces(today)} with {counted(today.workers, 'worker')}"
    if (met := worst_shifts(today.outcomes).demand_met) is not None:
        often = f"in {share_of_shifts(met)} of shifts" if met else "in no simulated shift"
        text += f", and reaches the demand {often}"
    if absent := missing(today):
        text += f". {_counting_on(absent)}"
    if findings.workers != today.workers:
        text += f". This plan has {counted(findings.workers, 'worker')}"
    return f"{text}."


def _counting_on(absent: list[str]) -> str:
    return f"That counts on {listed(absent, 3)}, who {'is' if len(absent) == 1 else 'are'} absent"


def in_a_shift(findings: Findings) -> Iterator[Answer]:
    """The pieces per shift of a line without a demand. With one, its answer has them."""
    if not findings.outcomes or demands_of(findings):
        return
    made, details = worst_shifts(findings.outcomes).pieces, []
    if min(made) < max(made):
        details.append(f"{len(made):,} simulated shifts made {min(made):,} to {max(made):,}.")
    if findings.today and not _fewer_than_today(findings):
        details.append(_beside_today(findings))
    shown = shown_pieces(findings)
    headline = "1 piece" if shown == "1" else f"{shown} pieces"
    yield Answer("What does a shift make?", headline, (*details,))


def fewer_than_today(findings: Findings) -> Iterator[Answer]:
    """Warns of a rebalancing that makes fewer pieces. With a demand, its answer does."""
    if not demands_of(findings) and (lost := _fewer_than_today(findings)):
        made = pieces(_made(findings))
        headline = f"No: {made} pieces a shift, {lost} fewer than today's line"
        yield Answer(_AS_TODAY, headline, (_beside_today(findings),), BAD)


def where_the_rest_goes(findings: Findings) -> Iterator[Answer]:
    if not (findings.outcomes and demands_of(findings)):
        return
    fall = waterfall(findings)
    if fall.allowed - fall.made < _LEAST_TO_TELL:
        return
    lost = pieces_between(fall.allowed, fall.made)
    causes = {CAUSE_WORDS[cause]: own for cause, own in fall.by_cause.items() if own >= LEAST_LOSS}
    headline = f"{lost} a shift to {listed(causes) if causes else 'small delays'}"
    if len(causes) > 2:
        headline = f"{lost} a shift, the largest part to {next(iter(causes))}"
    details = [f"The pace allows {pieces(fall.allowed)} pieces."]
    if len(causes) > 1:
        details[0] += f" By cause: {listed(f'{pieces(n)} to {x}' for x, n in causes.items())}."
    places: dict[str, float] = {}
    for loss in fall.losses:
        places[loss.place] = places.get(loss.place, 0) + loss.pieces
    worst = sorted((x for x in places if x and places[x] >= LEAST_LOSS), key=lambda x: -places[x])
    if worst:
        named = listed(f"{pieces(places[x])} at {x}" for x in worst[:_MOST_PLACES])
        details.append(about(findings, fall.line, f"The largest losses: {named}"))
    yield Answer(_THE_REST, headline, (*details,))

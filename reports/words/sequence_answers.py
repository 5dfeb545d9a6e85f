"""The build sequence, in words."""

from collections import Counter
from collections.abc import Iterator

from reports.formats import percent
from reports.results.findings import Findings, LineFindings
from reports.results.sequences import drift_needed, overloaded_stations
from reports.words.phrases import GOOD, PLAIN, WARN, Answer, about
from scenarios.numbers import show, show_at_least
from scenarios.plan.sequences import BuildSequence
from scenarios.plan.workloads import STATION
from scenarios.words import counted, listed

_MOST_SPELT = 12  # units; a longer sequence has a table
_MOST_NAMED = 5  # stations


def in_which_order(findings: Findings) -> Iterator[Answer]:
    ordered = [(found, found.sequence) for found in findings.lines if found.sequence]
    if not ordered:
        return
    unit = ordered[0][0].line.unit
    details = [about(findings, f, text) for f, own in ordered for text in _facts(f, own)]
    overload = sum(own.overload for _, own in ordered)
    whose = "The given order has" if all(own.given for _, own in ordered) else "An order with"
    amount = f"{show(overload)} {unit} of" if overload else "no"
    tone = WARN if any(own.overload or own.repeated_overload for _, own in ordered) else GOOD
    headline = f"{whose} {amount} overload"
    if tone == WARN and all(_is_unpaced(found) for found, _ in ordered):
        headline, tone = f"{headline}, if the line were paced", PLAIN
    yield Answer("In which order?", headline, (*details,), tone)


def _is_unpaced(found: LineFindings) -> bool:
    return bool(found.outcome) and found.line.settings.buffer is not None


def _where_it_arises(found: LineFindings, sequence: BuildSequence) -> str:
    line, stations, drift = found.line, overloaded_stations(found), drift_needed(found)
    work = {
        model: sum(w.times[i] for w in found.workers if w.role == STATION)
        for i, model in enumerate(line.shares)
    }
    share = percent(sequence.overload / sum(work[model] for model in sequence.models))
    where = f"at {found.plan.called(*sorted(stations))}"
    if len(stations) > _MOST_NAMED:
        where = f"at {len(stations):,} stations, and most at {found.plan.called(stations[0])}"
    text = f"It is {share} of the work, {where}"
    if drift <= (line.settings.drift or 0) + line.cycle_time:  # more is no remedy
        text += f". With a drift of {show_at_least(drift)} {line.unit}, this pass would have none"
    return text


def _facts(found: LineFindings, sequence: BuildSequence) -> Iterator[str]:
    units = counted(len(sequence.models), "unit")
    if len(sequence.models) <= _MOST_SPELT:
        yield f"{units}: {', '.join(sequence.models)}"
    else:
        counts = Counter(sequence.models).most_common()
        yield f"{units}: {listed((f'{count} × {model}' for model, count in counts), 6)}"
    if sequence.overload or sequence.repeated_overload:
        yield from _overload(found, sequence)
    if sequence.for_output:
        yield "The line repeats it, and so makes more than with the best order for a single pass"
    if sequence.note:
        yield sequence.note


def _overload(found: LineFindings, sequence: BuildSequence) -> Iterator[str]:
    unit = found.line.unit
    proof = f"No order has less than {show(sequence.lower_bound)} {unit}"
    if sequence.status == "optimal":
        proof = "No order has less (optimal)"
    elif not sequence.lower_bound:
        proof = "Another order may have less"
    if _is_unpaced(found):
        if sequence.overload:
            yield proof
        yield "With buffers no work is cut off: a long unit delays the next instead"
        return
    if sequence.overload:
        yield f"Overload is work that is cut off, for a helper to do. {proof}"
        yield _where_it_arises(found, sequence)
    if sequence.repeated_overload != sequence.overload:
        again = f"{show(sequence.repeated_overload)} {unit}"
        yield f"The next pass starts with some workers late, and has {again} of overload"

"""The way that a search for a service level found. It is never a proof."""

from collections.abc import Iterator

from reports.formats import cycle_text
from reports.results.demand import takt_of
from reports.results.findings import Findings, LineFindings
from reports.words.demand_answers import NEAREST_WAY, WHAT_IT_TAKES
from reports.words.phrases import WARN, Answer, about
from scenarios.line.lines import Line
from scenarios.words import counted, listed


def what_it_takes(findings: Findings) -> Iterator[Answer]:
    if not findings.ending:
        return
    cycles = dict.fromkeys(cycle_text(f.line.cycle_time, f.line.unit) for f in findings.lines)
    needs = [counted(findings.workers, "worker"), f"a cycle of {listed(cycles)}"]
    if findings.moves is not None:
        needs.append(counted(findings.moves, "move") if findings.moves else "no move")
    given = {line.name: line for line in findings.scenario.lines}
    details = []
    for found in findings.lines:
        means = _added(found, given[found.line.name])
        needs += [kind for kind in means if kind not in needs]
        details += [about(findings, found, text) for text in (*_pace(found), *means.values())]
    question = WHAT_IT_TAKES if findings.ending == "reached" else NEAREST_WAY
    yield Answer(question, listed(needs), (*details,))


def _pace(found: LineFindings) -> Iterator[str]:
    line, takt = found.line, takt_of(found.line)
    if takt and (faster := float(1 - line.cycle_time / takt)) >= 0.0005:
        yield (
            f"The cycle is {faster:.1%} shorter than the takt of {cycle_text(takt, line.unit)}, "
            "which leaves time for delays"
        )


def _added(found: LineFindings, given: Line) -> dict[str, str]:
    """What the search added to the line as it was given, each with its sentence."""
    used, added = found.line.settings, {}
    if used.buffer is not None and used.buffer != given.settings.buffer:
        places = counted(used.buffer, "place")
        kind = "buffers" if used.buffer else "an unpaced line"
        added[kind] = f"The line runs unpaced, with {places} between two stations"
    if used.safety_kits != given.settings.safety_kits:
        added["safety kits"] = f"Each rack holds {counted(used.safety_kits, 'safety kit')}"
    return added


def no_proof(findings: Findings) -> Answer:
    if findings.ending == "reached":
        headline = "No: it is the best way that was found"
        details = [
            "Its figures are from random numbers that the search had not seen. "
            "A way with fewer workers or fewer changes may exist."
        ]
    else:
        headline = "No: a way may still exist"
        why = "ran out of time" if findings.ending == "time" else "found no further way to try"
        why = "was interrupted" if findings.interrupted else why
        details = [f"The search {why}, which rules nothing out."]
    if findings.interrupted and findings.ending == "reached":
        details.append("The search was interrupted.")
    return Answer("Is that proven?", headline, (*details,), WARN)

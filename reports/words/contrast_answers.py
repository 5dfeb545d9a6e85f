"""The plain answers of a comparison of the two methods."""

from collections.abc import Callable, Iterator
from math import floor

from reports.formats import money, percent
from reports.results.advice import Advice
from reports.results.costs import cost_sheet
from reports.results.findings import Contrast, Findings
from reports.results.indicators import SAME_OUTPUT, Indicators, indicators
from reports.words import answers
from reports.words.advice.commands import search_longer
from reports.words.phrases import BAD, GOOD, WARN, Answer, next_steps
from scenarios.numbers import show
from scenarios.plan.plans import Range
from scenarios.words import counted

_SAME_COST = 0.005  # a smaller share of the cost is a tie


def contrast_answers(contrast: Contrast) -> list[Answer]:
    ours, baseline = contrast.integrated, contrast.hierarchical
    if not baseline:
        headline = f"{counted(ours.workers, 'worker')}; hierarchically, no plan"
        crew = Answer("How many workers?", headline, (contrast.refusal,), WARN)
        step = _take(contrast, ours, "It is the only one that was found.")
        shared = (*answers.proof(ours), *answers.floor(ours), *answers.cost(ours))
        return [crew, *shared, next_steps([step])]
    new, old = indicators(ours.lines), indicators(baseline.lines)
    saved = old.workers - new.workers
    effect = f"saves {counted(saved, 'worker')}" if saved > 0 else "saves no worker here"
    if saved < 0 and all(found.plan.total_cost for found in ours.lines):
        effect = f"takes {counted(-saved, 'more worker')}, because the total cost comes first"
    details = [f"Integrated planning {effect}."]
    if new.trains or old.trains:
        details.append(f"Train drivers beside them: {_both(new.trains, old.trains)}.")
    return [
        Answer("How many workers?", _both(new.workers, old.workers), (*details,)),
        *answers.proof(ours),
        *_output(ours, new, old),
        *_cost(ours, new, old),
        *_strain(new, old),
        _fairness(contrast),
        next_steps(list(_advice(contrast, baseline, new, old))),
    ]


def _both(new: float | None, old: float | None, written: Callable[[float], str] = str) -> str:
    first, second = ("none" if value is None else written(value) for value in (new, old))
    return f"{first} integrated, {second} hierarchical"


def _output(ours: Findings, new: Indicators, old: Indicators) -> Iterator[Answer]:
    (own,) = answers.floor(ours)
    if new.output_share == old.output_share == 1:
        yield own
    else:
        detail = "These are shares of the nominal output. The integrated plan:"
        headline = _both(new.output_share, old.output_share, percent)
        yield Answer(own.question, headline, (detail, *own.details), own.tone)


def _cost(ours: Findings, new: Indicators, old: Indicators) -> Iterator[Answer]:
    if sheet := cost_sheet(ours.lines):
        year = (
            f"That is per piece. A year costs {_both(new.cost_per_year, old.cost_per_year, money)}."
        )
        headline = _both(new.cost_per_piece, old.cost_per_piece, money)
        yield Answer("What does it cost?", headline, (year, *sheet.notes))


def _strain(new: Indicators, old: Indicators) -> Iterator[Answer]:
    if new.total_energy:
        peaks = (show(figures.highest_energy_index, 2) for figures in (new, old))
        note = "Both plans give everybody the rest that they need."
        if overloaded := old.overloaded_workers:
            workers = counted(overloaded, "worker")
            note = f"The hierarchical plan leaves {workers} without the rest they need."
        headline = "{} kcal/min integrated, {} hierarchical".format(*peaks)
        yield Answer("Who is most strained?", headline, (note,), BAD if overloaded else GOOD)


def _fairness(contrast: Contrast) -> Answer:
    spans = tuple(f"{name}: {_span(span)}" for name, span in contrast.ranges.items())
    listed_all = all(contrast.ranges.values())
    headline = "Every optimal balance was tried" if listed_all else "One balance was drawn"
    return Answer("Is the baseline fair?", headline, spans, GOOD if listed_all else WARN)


def _span(span: Range | None) -> str:
    if span is None:
        return "one balance was drawn; there are too many to try, or none is proven optimal."

    def between(low: str, high: str) -> str:
        return low if low == high else f"{low} to {high}"

    balances = f"stage 1 has {counted(span.balances, 'optimal balance')}"
    if not span.workers:
        return f"{balances}, and stage 2 fails on all."
    peaks = span.highest_energy_index
    text = f"{balances}, with {between(str(min(span.workers)), str(max(span.workers)))} workers"
    if max(peaks):
        text += f" and a highest index of {between(show(min(peaks), 2), show(max(peaks), 2))}"
    failed = span.balances - len(span.workers)
    return text + (f"; stage 2 fails on {failed}." if failed else ".")


def _take(contrast: Contrast, findings: Findings, reason: str) -> Advice:
    headline = f"Take the {findings.scenario.settings.method} plan"
    return Advice(headline, f"{reason} This gives its full report.", contrast.run_of(findings))


def _advice(
    contrast: Contrast, baseline: Findings, new: Indicators, old: Indicators
) -> Iterator[Advice]:
    yield _choice(contrast, baseline, new, old)
    ours = contrast.integrated
    if ours.status != "optimal":
        text = "More time may save the integrated plan a worker, or prove it."
        if any(found.plan.total_cost for found in ours.lines):
            text = "More time may make the integrated plan cheaper, or prove it."
        yield search_longer(contrast, text)
    higher = round(new.highest_energy_index, 2) > round(old.highest_energy_index, 2)
    if higher and ours.scenario.settings.objective != "peak-energy":
        text = "This looks for the integrated plan with the lowest peak and the same crew."
        yield Advice("Lower the peak", text, contrast.run_of(ours, objective="peak-energy"))


def _choice(contrast: Contrast, baseline: Findings, new: Indicators, old: Indicators) -> Advice:
    """Output comes first, then the rules, then the cost or the workers."""
    ours, saved = contrast.integrated, old.workers - new.workers
    gain = new.output_share - old.output_share
    outputs = f"The output is {_both(new.output_share, old.output_share, percent)}."
    if gain < -SAME_OUTPUT and (saved > 0 or baseline.violations):
        target = max(1, floor(100 * old.output_share - 100 * SAME_OUTPUT)) / 100
        text = f"{outputs} This looks for an integrated plan with {target:.0%}, and its price."
        headline = "Weigh the output against " + ("the workers" if saved > 0 else "the strain")
        return Advice(headline, text, contrast.run_of(ours, min_output=target))
    if gain < -SAME_OUTPUT:
        return _take(contrast, baseline, f"{outputs} It needs no more workers for that.")
    if baseline.violations:
        return _take(contrast, ours, "The hierarchical one breaks rules.")
    costs = new.cost_per_piece, old.cost_per_piece
    complete = not saved or new.cost_line_workers  # else the workers' cost is left out
    if complete and costs[0] and costs[1] and abs(costs[0] / costs[1] - 1) > _SAME_COST:
        cheaper = ours if costs[0] < costs[1] else baseline
        return _take(contrast, cheaper, f"A piece costs {money(abs(costs[0] - costs[1]))} less.")
    if saved:
        fewer = f"It needs {counted(abs(saved), 'worker')} less."
        return _take(contrast, ours if saved > 0 else baseline, fewer)
    if gain > SAME_OUTPUT:
        return _take(contrast, ours, outputs)
    text = "They tie in workers and output. This gives the full report of the integrated one."
    return Advice("Either plan will do", text, contrast.run_of(ours))

"""The plain answers of a comparison, a periodicity study and a sweep."""

from collections import defaultdict
from typing import Any

from reports.results.findings import Contrast, Grid
from reports.results.indicators import indicators
from reports.words.answers import answers
from reports.words.phrases import BAD, GOOD, PLAIN, WARN, Answer
from scenarios.numbers import show
from scenarios.plan.plans import Range
from scenarios.words import counted, listed


def contrast_answers(contrast: Contrast) -> list[Answer]:
    ours = contrast.integrated
    own = {answer.question: answer for answer in answers(ours)}
    shared = [own[question] for question in ("Is that proven?", "Does it hold on the floor?")]
    if not contrast.hierarchical:
        headline = f"{counted(ours.workers, 'worker')}; hierarchically, no plan"
        return [Answer("How many workers?", headline, (contrast.refusal,), WARN), *shared]
    new, old = indicators(ours.lines), indicators(contrast.hierarchical.lines)
    saved = old["workers"] - new["workers"]
    headline = f"{new['workers']} integrated, {old['workers']} hierarchical"
    effect = f"saves {counted(saved, 'worker')}" if saved > 0 else "saves no worker here"
    found = [Answer("How many workers?", headline, (f"Integrated planning {effect}.",)), *shared]
    if new["total_energy"]:
        peaks = (show(figures["highest_energy_index"], 2) for figures in (new, old))
        notes = ["Both plans give everybody the rest that they need."]
        if old["overloaded_workers"]:
            overloaded = counted(old["overloaded_workers"], "worker")
            notes = [f"The hierarchical plan leaves {overloaded} without the rest they need."]
        if new["highest_energy_index"] > old["highest_energy_index"]:
            notes.append("--objective peak-energy may lower the integrated plan's.")
        found.append(
            Answer(
                "Who is most strained?",
                "{} kcal/min integrated, {} hierarchical".format(*peaks),
                tuple(notes),
                BAD if old["overloaded_workers"] else GOOD,
            )
        )
    spans = tuple(f"{name}: {_span(span)}" for name, span in contrast.ranges.items())
    listed_all = all(contrast.ranges.values())
    headline = "Every optimal balance was tried" if listed_all else "One balance was drawn"
    found.append(Answer("Is the baseline fair?", headline, spans, GOOD if listed_all else WARN))
    better = saved > 0 or old["overloaded_workers"]
    step = "Take the integrated plan" if better else "Either plan will do"
    return [*found, Answer("What to do next?", step, ("kitline run gives its full report.",))]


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


def grid_answers(grid: Grid) -> list[Answer]:
    planned = [row for row in grid.rows if row["workers"] is not None]
    found = []
    if grid.kind == "periodicity":
        period = grid.recommended
        headline = "No period works" if period is None else f"Every {counted(period, 'cycle')}"
        if planned and not any(row["kitted_parts"] for row in planned):
            headline = "No plan needs kits"
        question = "How often should kits be delivered?"
        found.append(Answer(question, headline, (grid.reason,), GOOD if period else BAD))
    # Once a period is recommended, the other questions are about that one.
    chosen = [r for r in planned if grid.recommended and r["delivery_period"] == grid.recommended]
    if shown := chosen or planned:
        fewest, most = (pick(row["workers"] for row in shown) for pick in (min, max))
        where = listed((_point(grid, row) for row in shown if row["workers"] == fewest), 2)
        headline = counted(fewest, "worker") if fewest == most else f"{fewest} to {most} workers"
        details = (
            () if fewest == most or "crew" in grid.varied else (f"The fewest are at {where}.",)
        )
        found += [Answer("How many workers?", headline, details), *_quality(grid, shown)]
    troubles = defaultdict(list)
    for row in (row for row in grid.rows if row["note"]):
        troubles[row["note"]].append(_point(grid, row))
    if troubles:
        notes = tuple(f"At {listed(points, 1)}: {note}" for note, points in troubles.items())
        headline = counted(sum(map(len, troubles.values())), "point")
        found.append(Answer("What does not work?", headline, notes, WARN))
    if planned and grid.kind == "periodicity" and grid.recommended:
        step = f"kitline run --delivery-period {grid.recommended} gives its plan and report."
        found.append(Answer("What to do next?", "Plan for that period", (step,)))
    elif planned:
        step = "kitline run with its settings gives its plan and report."
        found.append(Answer("What to do next?", "Pick a point", (step,)))
    return found


def _quality(grid: Grid, planned: list[dict[str, Any]]) -> list[Answer]:
    integrated = [row for row in planned if row["method"] == "integrated"] or planned
    proven = sum(row["status"] == "optimal" for row in integrated)
    kind = "integrated plan" if len(integrated) < len(planned) else "plan"
    headline = f"For {proven} of {counted(len(integrated), kind)}"
    if len(integrated) == 1:
        headline = "Yes: optimal" if proven else f"No: the bound is {integrated[0]['lower_bound']}"
    least = min(planned, key=lambda row: row["output_share"])
    holds = least["output_share"] == 1
    found = [
        Answer("Is that proven?", headline, (), GOOD if proven == len(integrated) else WARN),
        Answer(
            "Does it hold on the floor?",
            "Yes, at full output" if holds else f"At {least['output_share']:.1%} of nominal output",
            ()
            if holds or len(planned) == 1
            else (f"That is the lowest, at {_point(grid, least)}.",),
            GOOD if holds else WARN,
        ),
    ]
    worst = max(planned, key=lambda row: row["highest_energy_index"])
    if worst["highest_energy_index"]:
        headline = f"{show(worst['highest_energy_index'], 2)} kcal/min"
        tone = BAD if worst["overloaded_workers"] else PLAIN
        found.append(
            Answer(
                "Who is most strained?",
                headline,
                (f"The highest energy index, at {_point(grid, worst)}.",),
                tone,
            )
        )
    return found


def _point(grid: Grid, row: dict[str, Any]) -> str:
    values = (row[name] for name in grid.varied)
    words = (show(value) if isinstance(value, float) else str(value) for value in values)
    text = ", ".join(f"{name} {word}" for name, word in zip(grid.varied, words))
    return f"({text})" if len(grid.varied) > 1 else text

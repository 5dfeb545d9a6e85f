"""The answers on scores and on lifts."""

from collections.abc import Iterator

from reports.formats import percent
from reports.results.findings import Findings, LineFindings
from reports.results.lift_mends import goal_of
from reports.results.lifts import (
    RatedLift,
    composite_indexes,
    lifts_of,
)
from reports.results.scores import points_of
from reports.words.phrases import BAD, GOOD, WARN, Answer, who
from scenarios.line.lifts import LIGHTEST, PICK_WORDS, index_words
from scenarios.line.niosh import GOAL, LONGEST_SHIFT
from scenarios.numbers import show
from scenarios.words import counted, named, part_name

NOT_COVERED = (
    "Lifts are rated by the revised NIOSH equation, which does not cover one-handed, seated or "
    "kneeling lifts, carrying, or shifts over 8 hours."
)
_LIFTS = "Is any lift too heavy?"
_WORTH_A_REMARK = 10  # kg, above the limit of a pick from the floor in the usual motions
_MOST_TOLD = 3


def scores(findings: Findings) -> Iterator[Answer]:
    cells = [(found, own) for found in findings.lines for own in points_of(found)]
    if not cells:
        return
    ranked = sorted(cells, key=lambda cell: -cell[1].share)
    highest = {own.score: (found, own) for found, own in reversed(ranked)}
    details = [
        f"{who(findings, found, own.worker)} has the most for {own.score}: "
        f"{show(own.points, 2)} of {show(own.limit)} points."
        for found, own in sorted(highest.values(), key=lambda cell: -cell[1].share)
    ]
    share = ranked[0][1].share
    if share < 1:
        headline = f"Yes: at most {percent(share)} of a limit"
    else:
        headline = "Yes: one is at its limit" if share == 1 else f"No: {percent(share)} of a limit"
    tone = BAD if share > 1 else GOOD
    yield Answer("Are the scores within their limits?", headline, (*details[:_MOST_TOLD],), tone)


def lifts(findings: Findings) -> Iterator[Answer]:
    if not any(found.line.settings.lifting for found in findings.lines):
        yield from _unrated(findings)
        return
    rated = [(found, own) for found in findings.lines for own in lifts_of(found)]
    if not rated:
        text = f"No part that is lifted by hand has a weight of {LIGHTEST} kg or more."
        yield Answer(_LIFTS, "No lift to rate", (text,))
        return
    rated.sort(key=lambda pair: -pair[1].rating.index)
    over = [pair for pair in rated if pair[1].is_over]
    details = [_in_words(findings, *pair) for pair in (over or rated[:1])[:_MOST_TOLD]]
    found, worker, composite = max(
        ((own, *x) for own in findings.lines for x in composite_indexes(lifts_of(own))),
        key=lambda each: each[2],
    )
    words = "one that the method does not allow" if isinstance(composite, float) else ""
    details.append(
        f"{who(findings, found, worker)} has the highest composite index, "
        f"{words or index_words(composite)}."
    )
    if any(own.line.lifting.hours > LONGEST_SHIFT for own, _ in rated):
        details.append("The shift is over 8 hours, so these indexes are too low.")
    if over:
        goal = show(goal_of(over[0][0].line))
        verb = "is" if len(over) == 1 else "are"
        headline = f"Yes: {len(over):,} of {counted(len(rated), 'lift')} {verb} over index {goal}"
    else:
        headline = "Not alone, but together" if composite > GOAL else "No: all are within the goal"
    yield Answer(_LIFTS, headline, (*details,), WARN if over or composite > GOAL else GOOD)


def _in_words(findings: Findings, found: LineFindings, lift: RatedLift) -> str:
    rating, part = lift.rating, lift.each.part
    what = part_name(lift.job.task.id, part.id)
    text = f"{who(findings, found, lift.worker)} lifts {what}, {show(rating.load, 2)} kg, "
    text += f"{PICK_WORDS[lift.lift.pick]}: "
    if rating.limit:
        text += f"index {index_words(rating.index)}, for a limit of {float(rating.limit):.1f} kg."
    else:
        text += "the method allows no load there."
    if mends := lift.mends:
        text += f" The {rating.worst_factor[0]} costs most. To mend it: {mends.in_words()}."
        if short := mends.falling_short:
            text += f" Not enough: {'; '.join(map(str, short))}."
    return text


def _unrated(findings: Findings) -> Iterator[Answer]:
    heavy = [
        (weight, task.id)
        for found in findings.lines
        for task in found.line.tasks
        for row in (task, *task.listed_parts)
        if (weight := row.largest("weight") or 0) >= _WORTH_A_REMARK
        and not (row.lifting_aid or task.lifting_aid)
    ]
    if heavy and not findings.scenario.states("lifting"):
        tasks = named("task", dict.fromkeys(task for _, task in heavy))
        text = (
            f"Parts of {_WORTH_A_REMARK} kg or more are lifted in {tasks}. With "
            f"{findings.request.spelt('lifting')}, each lift gets its NIOSH lifting index."
        )
        yield Answer(
            _LIFTS, f"Not rated: parts weigh up to {show(max(heavy)[0], 2)} kg", (text,), WARN
        )

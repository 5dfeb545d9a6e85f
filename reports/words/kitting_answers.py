"""What a kitting study says: the verdict, its causes, its leeway, and what to time."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from reports.formats import capitalized, percent, pieces, share_of_shifts
from reports.results.advice import Advice
from reports.results.indicators import SAME_OUTPUT
from reports.results.kitting import BEST, DIRECT, KIT, TODAY, Finding, KittingStudy, Swing
from reports.results.kitting_terms import (
    ESTIMATE_WORDS,
    FINDING_WORDS,
    amount,
    change,
    stake_name,
    stake_reason,
)
from reports.results.rows import PlannedRow
from reports.results.trials import USUAL_SERVICE_LEVEL
from reports.words.phrases import BAD, GOOD, PLAIN, WARN, Answer, next_steps
from scenarios.numbers import show
from scenarios.words import counted, listed

_TONES = {Finding.UNDECIDED: WARN, Finding.NO_PLAN: BAD}
_WITHOUT_A_PLAN = {
    DIRECT: "without kits",
    KIT: "with all parts in kits",
    BEST: "with a free choice",
}


def kitting_answers(study: KittingStudy) -> list[Answer]:
    return [
        Answer(
            "Would kitting pay?",
            verdict_sentence(study).removesuffix("."),
            tuple(_details(study)),
            _TONES.get(study.verdict.finding, GOOD),
        ),
        *_failures(study),
        *_leeway(study),
        *_stopwatch(study),
        *([next_steps(steps)] if (steps := kitting_advice(study)) else []),
    ]


def _planned(study: KittingStudy, policy: str) -> PlannedRow | None:
    row = study.policies.get(policy)
    return row if isinstance(row, PlannedRow) else None


def verdict_sentence(study: KittingStudy) -> str:
    start, reason = _verdict(study)
    return (
        f"{capitalized('on estimated picks, ' + start if study.is_estimated else start)}: {reason}."
    )


def _verdict(study: KittingStudy) -> tuple[str, str]:
    verdict, best = study.verdict, _planned(study, BEST)
    direct, chosen = amount(study, verdict.direct), amount(study, verdict.best)
    parts = sum(len(task.parts) for line in study.scenario.lines for task in line.tasks)
    kits = f"with {best.kitted_parts if best else 0:,} of {counted(parts, 'part')} in kits"
    takes, less = ("costs", "costs less") if study.by_cost else ("needs", "needs fewer")
    if verdict.finding == Finding.NO_PLAN:
        return "no plan exists", "the line breaks a rule with kits and without"
    if verdict.finding == Finding.DOES_NOT_PAY:
        return "kitting does not pay", f"no plan with kits {less} than the {direct} without them"
    if verdict.finding == Finding.PAYS and verdict.needs_kits:
        return (
            "kitting is needed",
            f"no plan works without kits, and {kits} the line {takes} {chosen}",
        )
    if verdict.finding == Finding.PAYS and verdict.direct == inf:
        return (
            "kitting pays",
            f"{kits} the line {takes} {chosen}, which no plan without kits can match",
        )
    if verdict.finding == Finding.PAYS:
        return "kitting pays", f"{kits} the line {takes} {chosen} instead of {direct.split()[0]}"
    if verdict.best == inf:
        reason = "no plan that works was found, and none is ruled out"
    elif verdict.direct == inf:
        reason = f"{kits} the line {takes} {chosen}; no plan without was found, or ruled out"
    elif verdict.best < verdict.direct:
        saving = amount(study, verdict.direct - verdict.best)
        reason = f"the best plan with kits saves {saving}, but that is within the search's gap"
    else:
        reason = f"no plan with kits was found that {less} than {direct}, but none is ruled out"
    return "it is undecided", reason


def _details(study: KittingStudy) -> Iterator[str]:
    direct, best, finding = _planned(study, DIRECT), _planned(study, BEST), study.verdict.finding
    if study.interrupted:
        yield "The study was interrupted, and is not complete."
    if (savings := study.verdict.savings) and finding != Finding.DOES_NOT_PAY:
        least, most = (amount(study, value) for value in savings[::2])
        if finding == Finding.UNDECIDED:
            share = f", or {percent(savings[2] / study.verdict.direct)}" if study.by_cost else ""
            yield f"By the search's bounds, kitting saves between nothing and {most}{share}."
        elif least == most:
            yield f"The saving of {least} is proven."
        else:
            yield f"By the search's bounds, the saving is at least {least} and at most {most}."
    if study.verdict.needs_kits and (forcing := [x for x in study.stakes if x.forces_kit]):
        yield (
            f"That rests on the estimate for {listed(map(stake_name, forcing))}, whose task is too "
            "long with a container. Time that pick before you decide."
        )
    if short := _short_of_the_demand(study):
        yield (
            f"That plan keeps the pace on paper. In the simulation it makes the demand in "
            f"{share_of_shifts(short.demand_met or 0)} of the shifts."
        )
    if study.scenario.settings.service_level:
        yield "Each policy is planned for the service level, where only the bounds are a proof."
    if direct and best and best.kitted_parts:
        yield from _side_effects(study, direct, best)


def _short_of_the_demand(study: KittingStudy) -> PlannedRow | None:
    """The recommended row, if it misses a demand that it was not planned for."""
    row = _planned(study, study.choice or "")
    if not row or row.demand_met is None or study.scenario.settings.service_level:
        return None
    return row if row.demand_met < USUAL_SERVICE_LEVEL else None


def _side_effects(study: KittingStudy, direct: PlannedRow, best: PlannedRow) -> Iterator[str]:
    """What the plan with kits changes beside the figure that decides."""
    if not study.by_cost and best.trains > direct.trains:
        drivers = counted(best.trains - direct.trains, "train driver")
        yield f"The kits also take {drivers}, and drivers are not counted among the workers."
    if (freed := direct.line_floor - best.line_floor) > 0.005:
        yield (
            f"The best choice frees {show(freed, 1)} m² at the line, and takes "
            f"{show(best.supermarket_floor, 1)} m² of supermarket."
        )
    if best.lifts_over_goal != direct.lifts_over_goal:
        yield (
            f"It has {counted(best.lifts_over_goal or 0, 'lift')} over the goal, against "
            f"{direct.lifts_over_goal} without kits."
        )
    made, without = best.pieces_per_shift or 0, direct.pieces_per_shift or 0
    if abs(made - without) > SAME_OUTPUT * without:
        yield (
            f"In the simulation it makes {pieces(made)} pieces a shift, against {pieces(without)} "
            "without kits. The verdict does not weigh that."
        )


def cause(study: KittingStudy, policy: str) -> str:
    """Why a policy has no plan, or why its plan does not work."""
    note, lines = study.policies[policy].note, study.scenario.lines
    if len(lines) == 1:
        note = note.removeprefix(f"{lines[0].name}: ").removeprefix("infeasible, because ")
    return ". ".join(map(capitalized, note.split(". ")))


def _failures(study: KittingStudy) -> Iterator[Answer]:
    failing = {policy: row for policy, row in study.policies.items() if row.failure}
    if study.verdict.finding == Finding.NO_PLAN and BEST in failing:
        failing = {policy: row for policy, row in failing.items() if policy in (TODAY, BEST)}
    for policy, row in failing.items():
        if policy == TODAY:
            question, headline = "Does today's line work?", f"No: {row.failure}"
        else:
            question = f"Is there a plan {_WITHOUT_A_PLAN[policy]}?"
            headline = (
                "No: infeasible" if row.status == "infeasible" else "None was found that works"
            )
        yield Answer(question, headline, (cause(study, policy),), PLAIN)


def _swing_words(swing: Swing) -> str:
    """The range in which the verdict holds, and what comes beyond it."""
    low, high = (swing.reach(upwards).holds for upwards in (False, True))
    holds = "undecided" if swing.centre == Finding.UNDECIDED else "it holds"
    told = [f"{holds} from {change(low)} to {change(high)}"] if low < high else []
    for upwards in (False, True):
        last, turn, _ = swing.reach(upwards)
        beyond = [x for x in swing.side(upwards) if abs(x.factor - 1) > abs(last - 1)]
        if beyond and beyond[0] is not turn:
            told.append(f"at {change(beyond[0].factor)} it is undecided")
        if turn:
            told.append(f"at {change(turn.factor)} {FINDING_WORDS[turn.verdict.finding]}")
    return f"{capitalized(ESTIMATE_WORDS[swing.column])}: {'; '.join(told) or 'not tried'}."


def _leeway(study: KittingStudy) -> Iterator[Answer]:
    if not study.swings:
        return
    centre, details = study.swings[0].centre, list(map(_swing_words, study.swings))
    first = study.swings[0]
    turns = [turn for upwards in (False, True) if (turn := first.reach(upwards).turn)]
    reaches = [swing.reach(upwards) for swing in study.swings for upwards in (False, True)]
    if turns:
        turn = min(turns, key=lambda probe: max(probe.factor, 1 / probe.factor))
        direction = f"{abs(turn.factor - 1):.0%} {'above' if turn.factor > 1 else 'below'}"
        headline = f"With {ESTIMATE_WORDS[first.column]} {direction} the estimate, "
        headline += FINDING_WORDS[turn.verdict.finding]
    elif centre == Finding.UNDECIDED:
        headline = "No value that was tried decides it"
    elif all(reach.holds == reach.tried for reach in reaches):
        headline = "The verdict holds at every value that was tried"
    else:
        headline = "No value that was tried turns the verdict, but some leave it undecided"
        details.append("A longer time limit may decide those.")
    if study.scenario.settings.service_level:
        details.insert(
            0, f"This is for the rules alone, without the service level: {FINDING_WORDS[centre]}."
        )
    yield Answer(
        "How far may the estimates be off?", headline, tuple(details), WARN if turns else PLAIN
    )


def _stopwatch(study: KittingStudy) -> Iterator[Answer]:
    if not study.stakes:
        return
    details = [
        f"{stake_name(stake)}: {reason}."
        for stake in study.stakes
        if (reason := stake_reason(study, stake))
    ]
    details.append(
        "Enter what you measure in the columns container_pick_time, kit_pick_time and "
        "supermarket_time, and run the study again. The other parts may stay blank."
    )
    yield Answer(
        "Which picks to time first?", listed(map(stake_name, study.stakes[:3])), tuple(details)
    )


def kitting_advice(study: KittingStudy) -> list[Advice]:
    request, settings, steps = study.request, study.scenario.settings, []
    if study.choice:
        used = study.runs[study.choice].scenario.settings.objective
        changes: dict[str, object] = {} if used == settings.objective else {"objective": used}
        if study.choice == DIRECT and not request.on_board:  # the board takes the row's plan
            changes["max_supermarket_operators"] = 0
        what = "without kits" if study.choice == DIRECT else "with kits"
        text = "A run gives the stations, the parts' feedings and the sheets for the floor."
        if request.on_board:
            text = "That is the plan of the column marked ►."
        steps.append(Advice(f"Plan the line {what}", text, study.run_request(**changes)))
    elif study.verdict.finding == Finding.UNDECIDED and not settings.service_level:
        longer = request.instead("kitting", time_limit=round(4 * settings.seconds_to_plan) or 1)
        steps.append(Advice("Search for longer", "More time may close the gap.", longer))
    if _short_of_the_demand(study):
        level = f"{float(USUAL_SERVICE_LEVEL):.0%}"
        text = f"This plans each policy to make the demand in {level} of the shifts."
        again = request.instead("kitting", service_level=level)
        steps.append(Advice("Compare for the demand", text, again))
    if not all(line.settings.worker_cost for line in study.scenario.lines):
        spelt = replace(request, in_shell=request.in_shell or request.on_board).spelt
        names = listed(map(spelt, ("worker_cost", "train_cost", "floor_cost")))
        text = f"The workers alone decide here. With {names}, transport and floor count too."
        steps.append(Advice("Give the costs", text))
    return steps

"""The questions that a reader comes with, answered in plain words for terminal and page alike."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from reports.formats import OBJECTIVE_WORDS, against, capitalized, money, percent
from reports.results.costs import KINDS, cost_sheet
from reports.results.demand import pace_name
from reports.results.findings import Findings, LineFindings
from reports.results.indicators import BUSY_TRAIN, drivers
from reports.results.lean import machines_needed
from reports.words.advice.order import advice
from reports.words.change_answers import what_must_change
from reports.words.cost_answers import total_cost_proof
from reports.words.crew_answers import who_stands_where
from reports.words.demand_answers import (
    fewer_than_today,
    in_a_shift,
    where_the_rest_goes,
    will_it_make,
)
from reports.words.order_answers import free_order
from reports.words.phrases import BAD, GOOD, WARN, Answer, about, next_steps, who
from reports.words.sequence_answers import in_which_order
from reports.words.side_answers import POSITIONS, positions_proof, who_waits
from reports.words.strain_answers import lifts, scores
from reports.words.way_answers import no_proof, what_it_takes
from scenarios.line import train
from scenarios.numbers import show, show_apart, show_at_least
from scenarios.plan.plans import Proof
from scenarios.words import counted, listed


def answers(findings: Findings) -> list[Answer]:
    opening = (will_it_make, fewer_than_today, what_it_takes, where_the_rest_goes)
    parts = (_pace, _workers, proof, free_order, what_must_change, who_stands_where, _rules)
    asked = [
        *opening,
        *parts,
        in_which_order,
        _target,
        floor,
        in_a_shift,
        who_waits,
        _machines,
        cost,
        strain,
        scores,
        lifts,
    ]
    if findings.request.command == "sequence":
        asked = [in_which_order, _pace, _workers, proof, free_order, what_must_change, _rules]
    found = [answer for part in asked for answer in part(findings)]
    return [*found, next_steps(advice(findings))]


def _pace(findings: Findings) -> Iterator[Answer]:
    paced = [found for found in findings.lines if found.line.settings.workers and found.plan.proofs]
    if paced:
        proofs = [found.plan.proofs[0] for found in paced]
        cycles = dict.fromkeys(f"{show_at_least(p.value)} {paced[0].line.unit}" for p in proofs)
        proven = all(proof.status == "optimal" for proof in proofs)
        details = (about(findings, f, _shorter(p, f.line.unit)) for f, p in zip(paced, proofs))
        headline = f"A cycle of {listed(cycles)}"
        yield Answer("How fast can this crew go?", headline, (*details,), GOOD if proven else WARN)


def _shorter(cycle: Proof, unit: str) -> str:
    if cycle.status == "optimal":
        return "No plan has a shorter one (optimal)"
    return f"Not proven; the bound is {show_apart(cycle.value, cycle.bound)[1]} {unit}"


def _workers(findings: Findings) -> Iterator[Answer]:
    def crew(found: LineFindings) -> str:
        plan, line = found.plan, found.line
        text = counted(plan.staffed_stations, "station")
        if plan.line_workers > plan.staffed_stations:
            text = f"{counted(plan.line_workers, 'worker')} at {text}"
        if line.sides and len(findings.lines) > 1:
            text += f" ({counted(plan.staffed_positions, 'position')})"
        if plan.supermarket:
            text += f" and {counted(len(plan.supermarket), 'supermarket operator')}"
            text += f", {counted(len(plan.kitted), 'part')} in kits"
        comma = "," if plan.workers > plan.staffed_stations else ""
        shown = show_at_least if line.settings.workers else show  # as the answer on the pace does
        return f"{text}{comma} at a cycle of {shown(line.cycle_time)} {line.unit}"

    details = [about(findings, found, crew(found)) for found in findings.lines]
    if trains := drivers(findings.lines):
        details.append(f"Beside them: {counted(trains, 'train driver')}.")
    for found in (found for found in findings.lines if found.stops):
        line, stops = found.line, found.stops
        if BUSY_TRAIN < (use := train.busy_trains(line, stops) / train.fleet(line, stops)) <= 1:
            text = f"The train is busy {float(use):.0%} of the time; a late tour is hard to make up"
            details.append(about(findings, found, text))
    headline = counted(findings.workers, "worker")
    if all(found.line.sides for found in findings.lines):
        positions = counted(sum(f.plan.staffed_positions for f in findings.lines), "position")
        has_operators = any(found.plan.supermarket for found in findings.lines)
        headline += f", with {positions} on the line" if has_operators else f" at {positions}"
    yield Answer("How many workers?", headline, (*details,))


def _claim(proof: Proof, time_unit: str) -> str:
    label, unit = OBJECTIVE_WORDS.get(proof.objective, (proof.objective.replace("_", " "), ""))
    unit = time_unit if unit == "time" else unit
    if min(proof.value, proof.bound) < 0:  # light work has a load below zero, which tells nobody
        gap = f"{show(abs(proof.value - proof.bound))} {unit}"
        if proof.status == "optimal":
            return f"least {label} (optimal)"
        return f"{label} within {gap} of the least (not proven)"
    if proof.status == "optimal":
        return f"{label} {show(proof.value)} {unit}".strip() + " (optimal)"
    value, bound = show_apart(proof.value, proof.bound)
    return f"{label} {value} {unit}".strip() + f" (not proven; bound {bound})"


def _later_proofs(found: LineFindings) -> list[Proof]:
    hidden = ["cycle_time", "total_hourly_cost", POSITIONS]
    hidden += [] if found.line.has_energy else ["total_load", "highest_energy_index"]
    hidden += [] if found.line.can_kit else ["changed_feedings", "new_operators"]
    return [proof for proof in found.plan.proofs if proof.objective not in hidden]


def proof(findings: Findings) -> Iterator[Answer]:
    bound = findings.lower_bound
    if bound is None:
        return
    if findings.ending:
        yield no_proof(findings)
        return
    opening = "Further objectives: " if len(findings.lines) == 1 else ""
    details = [about(findings, f, text) for f in findings.lines for text in positions_proof(f)]
    details += [
        about(findings, found, opening + "; ".join(_claim(x, found.line.unit) for x in proofs))
        for found in findings.lines
        if (proofs := _later_proofs(found))
    ]
    if findings.interrupted:
        details.append("The search was interrupted; this is the best plan that it had.")
    elif any(found.plan.stalled for found in findings.lines):
        by_cost = any(found.plan.total_cost for found in findings.lines)
        how = "" if by_cost else " with the workers proven"
        details.append(
            f"The search stopped early, because it had stalled{how}. "
            "If it is given a time limit, it uses all of it."
        )
    if cheapest := total_cost_proof(findings, details):
        yield cheapest
        return
    proven = findings.status == "optimal"
    headline = "Yes: optimal, no plan has fewer" if proven else f"No: the bound is {bound:,}"
    settings = [found.line.settings for found in findings.lines]
    if findings.scenario.settings.method == "hierarchical":
        headline = "The fewest for the hierarchical method" if proven else "No: hierarchical method"
        details.append("It balances first, then kits; the integrated method may need fewer.")
    elif not proven and findings.prices:
        headline = "No: fewer may reach that output"
        details.insert(0, f"Whatever its output, no plan has fewer than {bound:,} workers.")
    elif not proven and any(own.max_workers for own in settings):
        moves = [p for f in findings.lines for p in f.plan.proofs if p.objective == "moved_tasks"]
        proven = bool(moves) and all(each.status == "optimal" for each in moves)
        headline = "Yes: the fewest moves for this crew" if proven else "No: fewer moves may do"
        details.insert(0, f"Few changes came first. No plan has fewer than {bound:,} workers.")
    elif not proven:
        details.insert(0, f"A better plan could save {findings.workers - bound} at most.")
    elif any(own.max_moves is not None for own in settings):
        headline = "Yes: optimal within the moves allowed"
    elif any(own.sides for own in settings):
        headline += " workers"
    if any(own.objective == "output" for own in settings):
        details.append("The output is the most that was found. Another plan may make more.")
        if proven:
            details.insert(0, f"{capitalized(headline.removeprefix('Yes: '))}.")
            headline, proven = "The workers are, but the output is not", False
    yield Answer("Is that proven?", headline, (*details,), GOOD if proven else WARN)


def _rules(findings: Findings) -> Iterator[Answer]:
    broken = [
        about(findings, found, violation.message)
        for found in findings.lines
        for violation in found.violations
    ]
    if broken:
        headline = f"No: {counted(len(broken), 'broken rule')}"
        yield Answer("Does it keep the rules?", headline, (*broken,), BAD)
    elif findings.lower_bound is None:
        yield Answer("Does it keep the rules?", "Yes, all of them", (), GOOD)


def _reach(found: LineFindings) -> str:
    workers = counted(found.plan.workers, "worker")
    return f"{percent(found.means['output_share'])} with {workers}"


def _target(findings: Findings) -> Iterator[Answer]:
    if not findings.prices:
        return
    details = []
    for price in findings.prices:
        nominal, robust = _reach(price.nominal), _reach(price.robust)
        text = f"{robust} on fresh random numbers; the nominal plan reaches {nominal}"
        details += [about(findings, price.robust, each) for each in (text, price.obstacle) if each]
    reached = all(price.reached for price in findings.prices)
    extra = findings.workers - sum(price.nominal.plan.workers for price in findings.prices)
    headline = f"Yes, with {counted(extra, 'more worker') if extra > 0 else 'no more workers'}"
    if not reached:
        proven = any(price.obstacle for price in findings.prices)
        headline = "No, and no plan can" if proven else "No such plan was found"
        if proven and all(price.reached or price.buffered_reaches for price in findings.prices):
            paced = findings.scenario.settings.buffer is None
            headline = "Not without buffers" if paced else "Not without larger buffers"
    question = f"Does it reach {show(100 * (findings.scenario.settings.min_output or 0))}% output?"
    yield Answer(question, headline, (*details,), GOOD if reached else BAD)


def floor(findings: Findings) -> Iterator[Answer]:
    outcomes = findings.outcomes
    if not outcomes:
        return
    details = [about(findings, f, f.outcome.verdict) for f in findings.lines if f.outcome]
    varies = any(outcome.plant.varies for outcome in outcomes)
    if all(outcome.feasible for outcome in outcomes):
        how = "in every cycle" if all(o.plant.paced for o in outcomes) else "at full output"
        headline, tone = f"Yes, {how}" + ("" if varies else ", if times never vary"), GOOD
    elif findings.violations:
        headline, tone = "No: the cycle is not feasible", BAD
    else:
        headline, tone = f"At {percent(findings.output_share)} of nominal output", WARN
    yield Answer("Does it hold on the floor?", headline, (*details,), tone)


def _machines(findings: Findings) -> Iterator[Answer]:
    needed = sum((machines_needed(found.workers) for found in findings.lines), Counter[str]())
    if needed:
        details = [f"{_by_kind(needed)}."]
        plans = [found.today or found for found in findings.lines]
        today = sum((machines_needed(found.workers) for found in plans), Counter[str]())
        if today != needed:
            changes = {"Beyond today's": needed - today, "Set free": today - needed}
            details += [f"{label}: {_by_kind(own)}." for label, own in changes.items() if own]
        if any(found.plan.duplicated_tasks for found in findings.lines):
            details.append("Each worker of a station has a machine of each of its kinds.")
        yield Answer("Which machines?", counted(needed.total(), "machine"), (*details,))


def _by_kind(machines: Counter[str]) -> str:
    return listed((f"{count} × {kind}" for kind, count in machines.most_common()), 30)


def _whole_percent(share: Fraction) -> str:
    return f"{float(share):.0%}" if 0.01 <= share <= 0.99 else percent(share)


def cost(findings: Findings) -> Iterator[Answer]:
    sheet = cost_sheet(findings.lines)
    if not sheet:
        return
    piece, year = sheet.per_piece(), f"{money(sheet.per_year['total'])} a year"
    output = f"{'simulated' if sheet.simulated else 'nominal'} {show(sheet.output, 2)} pieces/h"
    total = sheet.per_hour["total"]
    shares = [
        f"{label.lower()} {_whole_percent(sheet.per_hour[kind] / total)}"
        for kind, label in KINDS.items()
        if sheet.per_hour[kind]
    ]
    detail = f"{year}, at the {output}" + (f": {listed(shares)}" if len(shares) > 1 else "")
    headline = year if piece is None else f"{money(piece)} per piece"
    yield Answer("What does it cost?", headline, (f"{detail}.", *sheet.notes))


def strain(findings: Findings) -> Iterator[Answer]:
    workers = [(found, worker) for found in findings.lines for worker in found.workers]
    if measured := [(found, worker) for found, worker in workers if found.line.has_energy]:
        found, worker = max(measured, key=lambda pair: pair[1].energy_index)
        line = found.line
        rows = (row for job in worker.jobs for row in (job.task, *(p.part for p in job.picks)))
        unit = (
            "kcal/min (estimated)" if any(row.has_estimated_energy for row in rows) else "kcal/min"
        )
        each = f" for each of its {worker.workers} workers" if worker.workers > 1 else ""
        detail = (
            f"Energy index {show(worker.energy_index, 2)} {unit}, "
            f"against a limit of {show(line.settings.energy_limit, 2)}. Work and rest take "
            f"{against(worker.cycle_needed, line.cycle_time)} {line.unit}{each}."
        )
        tone = BAD if worker.cycle_needed > line.cycle_time else GOOD
        yield Answer("Who is most strained?", who(findings, found, worker), (detail,), tone)
    elif workers:
        found, worker = max(workers, key=lambda p: p[1].time / p[1].workers / p[0].line.cycle_time)
        line, shared = found.line, f" for {worker.workers} workers" if worker.workers > 1 else ""
        share = percent(worker.time / worker.workers / line.cycle_time)
        detail = (
            f"{show(worker.time)} {line.unit} of work{shared}, {share} of the {pace_name(line)}."
        )
        yield Answer("Who is most strained?", who(findings, found, worker), (detail,))

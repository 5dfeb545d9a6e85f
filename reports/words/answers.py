"""The questions that a reader comes with, answered in plain words for terminal and page alike."""

from collections.abc import Iterator
from dataclasses import dataclass

from reports.results.findings import Findings, LineFindings
from reports.results.frames import move_frame
from scenarios.numbers import show, show_at_least
from scenarios.plan.plans import Proof
from scenarios.words import counted, listed

GOOD, WARN, BAD, PLAIN = "good", "warn", "bad", "plain"
_OBJECTIVES = {
    "cycle_time": ("cycle time", "time"),
    "moved_tasks": ("moved tasks", ""),
    "changed_feedings": ("changed feedings", ""),
    "new_operators": ("kits with a new operator", ""),
    "duplicated_tasks": ("duplicated tasks", ""),
    "hourly_cost": ("cost of floor and transport", "per hour"),
    "total_load": ("total ergonomic load", "time"),
    "highest_energy_index": ("highest energy index", "kcal/min"),
    "longest_work": ("longest workload", "time"),
    "shortest_work": ("shortest workload", "time"),
}


@dataclass(frozen=True)
class Answer:
    question: str
    headline: str
    details: tuple[str, ...] = ()
    tone: str = PLAIN


def answers(findings: Findings) -> list[Answer]:
    parts = (_pace, _workers, _proof, _moves, _rules, _target, _floor, _strain, _next_step)
    return [answer for part in parts for answer in part(findings)]


def _on(findings: Findings, found: LineFindings) -> str:
    """The start of a detail, which names the line if there are several."""
    return f"{found.line.name}: " if len(findings.lines) > 1 else ""


def _detail(findings: Findings, found: LineFindings, text: str) -> str:
    prefix = _on(findings, found)
    if prefix and text.startswith("The "):
        text = "t" + text[1:]
    return prefix + text.removesuffix(".") + "."


def _pace(findings: Findings) -> Iterator[Answer]:
    paced = [found for found in findings.lines if found.line.settings.workers and found.plan.proofs]
    if paced:
        proofs = [found.plan.proofs[0] for found in paced]
        cycles = dict.fromkeys(f"{show_at_least(p.value)} {paced[0].line.unit}" for p in proofs)
        proven = all(proof.status == "optimal" for proof in proofs)
        details = (_detail(findings, f, _claim(p, f.line.unit)) for f, p in zip(paced, proofs))
        headline = f"A cycle of {listed(cycles)}"
        yield Answer("How fast can this crew go?", headline, (*details,), GOOD if proven else WARN)


def _workers(findings: Findings) -> Iterator[Answer]:
    def crew(found: LineFindings) -> str:
        plan, line = found.plan, found.line
        kits = f" and {counted(len(plan.supermarket), 'supermarket operator')}"
        kits += f", {counted(len(plan.kitted), 'part')} in kits,"
        stations = counted(plan.staffed_stations, "station") + kits * bool(plan.supermarket)
        return f"{stations} at a cycle of {show(line.cycle_time)} {line.unit}"

    details = (_detail(findings, found, crew(found)) for found in findings.lines)
    yield Answer("How many workers?", counted(findings.workers, "worker"), (*details,))


def _claim(proof: Proof, time_unit: str) -> str:
    label, unit = _OBJECTIVES.get(proof.objective, (proof.objective.replace("_", " "), ""))
    value = f"{label} {show(proof.value)} {time_unit if unit == 'time' else unit}".strip()
    if proof.status == "optimal":
        return f"{value} (optimal)"
    return f"{value} (not proven; bound {show(proof.bound)})"


def _proof(findings: Findings) -> Iterator[Answer]:
    bound = findings.lower_bound
    if bound is None:
        return
    details = []
    for found in findings.lines:
        proofs = [
            proof
            for proof in found.plan.proofs
            if proof.objective != "cycle_time"
            and (found.line.has_energy or proof.objective != "total_load")
        ]
        if proofs:
            claims = "; ".join(_claim(proof, found.line.unit) for proof in proofs)
            details.append(_detail(findings, found, claims))
    if findings.interrupted:
        details.append("The search was interrupted; this is the best plan that it had.")
    proven = findings.status == "optimal"
    headline = "Yes: optimal, no plan has fewer" if proven else f"No: the bound is {bound:,}"
    if findings.scenario.settings.method == "hierarchical":
        headline = "The fewest for the hierarchical method" if proven else "No: hierarchical method"
        details.append("It balances first, then kits; the integrated method may need fewer.")
    elif not proven:
        details.insert(0, f"A better plan could save {findings.workers - bound} at most.")
    yield Answer("Is that proven?", headline, (*details,), GOOD if proven else WARN)


def _moves(findings: Findings) -> Iterator[Answer]:
    if any(found.before for found in findings.lines):
        moves = move_frame(findings.lines)
        moved = int((moves["from"] != moves["to"]).fillna(False).sum())
        before = sum(found.before.workers for found in findings.lines if found.before)
        detail = f"Today's plan has {counted(before, 'worker')}."
        yield Answer("What must change?", f"{counted(moved, 'task')} to move", (detail,))


def _rules(findings: Findings) -> Iterator[Answer]:
    broken = [
        _detail(findings, found, violation.message)
        for found in findings.lines
        for violation in found.violations
    ]
    if broken:
        headline = f"No: {counted(len(broken), 'broken rule')}"
        yield Answer("Does it keep the rules?", headline, (*broken,), BAD)
    elif findings.lower_bound is None:
        yield Answer("Does it keep the rules?", "Yes, all of them", (), GOOD)


def _reach(found: LineFindings) -> str:
    assert found.outcome
    workers = counted(found.plan.workers, "worker")
    return f"{found.outcome.means['output_share']:.1%} with {workers}"


def _target(findings: Findings) -> Iterator[Answer]:
    if not findings.prices:
        return
    details = []
    for price in findings.prices:
        nominal, robust = _reach(price.nominal), _reach(price.robust)
        text = f"{robust} on fresh random numbers; the nominal plan reaches {nominal}"
        details.append(_detail(findings, price.robust, text))
        details += [_detail(findings, price.robust, price.obstacle)] * bool(price.obstacle)
    reached = all(price.reached for price in findings.prices)
    extra = findings.workers - sum(price.nominal.plan.workers for price in findings.prices)
    headline = f"Yes, with {counted(extra, 'more worker') if extra > 0 else 'no more workers'}"
    if not reached:
        proven = any(price.obstacle for price in findings.prices)
        headline = "No, and no plan can" if proven else "No such plan was found"
    question = f"Does it reach {show(100 * (findings.scenario.settings.min_output or 0))}% output?"
    yield Answer(question, headline, (*details,), GOOD if reached else BAD)


def _floor(findings: Findings) -> Iterator[Answer]:
    outcomes = findings.outcomes
    if not outcomes:
        return
    details = [_detail(findings, f, f.outcome.verdict) for f in findings.lines if f.outcome]
    share = min(outcome.means["output_share"] for outcome in outcomes)
    varies = any(outcome.plant.varies for outcome in outcomes)
    if all(outcome.feasible for outcome in outcomes):
        headline, tone = "Yes, in every cycle" + ("" if varies else ", if times never vary"), GOOD
    elif varies and not findings.violations:
        headline, tone = f"At {share:.1%} of nominal output", WARN
    else:
        headline, tone = "No: the cycle is not feasible", BAD
    yield Answer("Does it hold on the floor?", headline, (*details,), tone)


def _strain(findings: Findings) -> Iterator[Answer]:
    workers = [
        (found, w) for found in findings.lines if found.line.has_energy for w in found.workers
    ]
    if not workers:
        workers = [(found, worker) for found in findings.lines for worker in found.workers]
        if workers:
            found, worker = max(workers, key=lambda pair: pair[1].time / pair[0].line.cycle_time)
            detail = (
                f"{show(worker.time)} {found.line.unit} of work, "
                f"{float(worker.time / found.line.cycle_time):.0%} of the cycle. "
                "The table has no energies, so only time was judged."
            )
            yield Answer("Who is most strained?", _who(findings, found, worker.name), (detail,))
        return
    found, worker = max(workers, key=lambda pair: pair[1].energy_index)
    line = found.line
    estimated = " (estimated)" * any(job.task.estimated for job in worker.jobs)
    detail = (
        f"Energy index {show(worker.energy_index, 2)} kcal/min{estimated}, against a limit of "
        f"{show(line.settings.energy_limit, 2)}. Work and rest take {show(worker.cycle_needed)} "
        f"of {show(line.cycle_time)} {line.unit}."
    )
    tone = BAD if worker.cycle_needed > line.cycle_time else GOOD
    yield Answer("Who is most strained?", _who(findings, found, worker.name), (detail,), tone)


def _who(findings: Findings, found: LineFindings, worker: str) -> str:
    return worker.capitalize() + (f" of {found.line.name}" if _on(findings, found) else "")


def _next_step(findings: Findings) -> Iterator[Answer]:
    outcomes = findings.outcomes
    starving = any(o.means["lost_to_starvation"] > o.means["lost_to_overrun"] for o in outcomes)
    if findings.violations and findings.lower_bound is not None:
        step = "Plan with the integrated method", "kitline compare shows what it changes."
    elif findings.violations:
        step = "Mend the broken rules", "kitline plan --rebalance does, within any --max-moves."
    elif not all(price.reached for price in findings.prices):
        step = "Lengthen the cycle, or steady the longest tasks", "More workers alone will not do."
    elif not outcomes:
        step = "Simulate the plan", "kitline run does, and writes the report."
    elif starving and not findings.prices:
        step = "Get the kits there in time", "Try --safety-kits 1, or kitline periodicity."
    elif findings.lower_bound is not None and findings.status != "optimal" and not findings.prices:
        step = "Search for longer", "A higher --time-limit may save a worker, or prove this plan."
    elif not any(outcome.plant.varies for outcome in outcomes):
        step = "Test it with times that vary", "Give time_sd per task, or try --cv 0.1."
    elif not findings.prices and min(o.means["output_share"] for o in outcomes) < 0.98:
        step = "Decide what output is worth", "kitline run --min-output 0.98 shows the price."
    else:
        step = "Take it to the floor", "The report has a sheet per worker; --out plan.xlsx exports."
    yield Answer("What to do next?", step[0], (step[1],))

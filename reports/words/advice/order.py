"""Which advice on a plan is shown, and in which order."""

from collections.abc import Callable

from reports.results.advice import Advice
from reports.results.findings import Findings
from reports.results.trials import has_enough_output, meets_demand
from reports.words.advice import absences, demand, output, plans, rules, saving, sequences

# Gives each piece as it is to be shown, or None if it gained nothing.
Sift = Callable[[list[Advice]], list[Advice | None]]

# The first of these that has something to gain is the main advice,
_FOR_A_FAULT = (demand.missed_demand, rules.broken_rules, output.missed_output, plans.idle_crew)
_OTHERWISE = (
    absences.keep_todays_line,
    *(plans.idle_crew, sequences.overload, plans.not_simulated, output.late_kits),
    *(output.lost_output, plans.unproven, output.fixed_times, saving.done),
)
# and all of these go with it.
_BESIDE = (
    *(plans.unproven, output.buffers, plans.fewer_moves, plans.spare_workers),
    *(plans.least_cost, plans.near_the_limit, saving.hand_over),
)
_FOR_MORE_OUTPUT = (sequences.overload, output.late_kits, output.lost_output)
_NOTHING_HELPED = Advice(
    "Change the work itself",
    "No change of a setting was found to help. Shorten the longest tasks, or steady their times.",
)


def advice(findings: Findings, sift: Sift = list) -> list[Advice]:
    """What was tried comes by workers and then by changes, before what is still to find out.

    Only a plain next step, such as simulating a new plan, goes before it.
    """
    if findings.advice is not None:
        return list(findings.advice)
    main, is_plain = _main(findings, sift)
    told = {piece.headline for piece in main}
    others = [] if findings.violations else [piece for rule in _BESIDE for piece in rule(findings)]
    beside = filter(None, sift([piece for piece in others if piece.headline not in told]))
    first, rest = (main, [*beside]) if is_plain else ([], [*main, *beside])
    tried = sorted((x for x in rest if x.tried), key=lambda piece: _effort(piece, findings))
    return [*first, *tried, *(piece for piece in rest if not piece.tried)]


def _main(findings: Findings, sift: Sift) -> tuple[list[Advice], bool]:
    """Also whether it is plain: none of it was for a trial."""
    main: dict[str, Advice] = {}
    is_plain = True
    idle = _FOR_MORE_OUTPUT if has_enough_output(findings) else ()
    misses = not meets_demand(findings) or not all(price.reached for price in findings.prices)
    is_faulty = misses or bool(findings.violations)
    for rule in _FOR_A_FAULT if is_faulty else [rule for rule in _OTHERWISE if rule not in idle]:
        if main and rule in (output.fixed_times, saving.done):  # the line is not ready for these
            break
        pieces = [piece for piece in rule(findings) if piece.headline not in main]
        shown = sift(pieces)
        main |= {piece.headline: piece for piece in shown if piece}
        trials = [kept for piece, kept in zip(pieces, shown) if piece.aim]
        is_plain = is_plain and not trials
        if any(trials) or (pieces and not trials):
            break
    return list(main.values()) or [_NOTHING_HELPED], is_plain


def _effort(piece: Advice, findings: Findings) -> tuple[float, float, int]:
    assert piece.tried
    settings = piece.changes(findings.request).keys() - {"repeatable", "time_limit"}
    return piece.tried["workers"], piece.tried.get("moves", 0), len(settings)

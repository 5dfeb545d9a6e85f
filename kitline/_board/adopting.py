"""Puts what a command has found on the board: its plans, and the settings that belong to them."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from math import floor
from typing import Any

from kitline._board.asking import starts
from kitline._board.keeping.drafts import Draft, unproven
from kitline._board.opened import Opened
from kitline._board.views.results import answer_views
from reports.results.findings import Findings
from reports.words.change_answers import what_must_change
from reports.words.demand_answers import is_leading
from scenarios.plan.stations import traced_back
from scenarios.words import counted

# A search for the shortest cycle, for an output or for the demand finds these beside the plan.
FOUND_WITH_THE_PLAN = ("cycle_time", "safety_kits", "buffer")
_DIGITS = 12


def with_plans(board: Opened, found: Findings) -> Draft:
    """`found` was planned afresh, or rebalanced from `asking.from_today`."""
    draft, results = with_found_settings(board, found), {x.line.name: x.plan for x in found.lines}
    if not all(each.before for each in found.lines):
        return replace(draft, plans=draft.plans | results, said=said_by(found), moved={})
    start, pins = starts(board), {name: board.pins(board.found(name)) for name in results}
    # Its proofs hold only under the pins.
    plans = {
        name: unproven(traced_back(board.found(name).line, start[name].plan, plan))
        for name, plan in results.items()
    }
    count = sum(len(own.tasks) + len(own.parts) for own in pins.values())
    said = said_by(found, f"with {counted(count, 'pin')}" if count else "")
    said["fewest"] = {name: pin_keys(board, name) for name in proven_lines(found)}
    moved = {name: start[name].changed_by(plan) for name, plan in results.items()}
    return replace(draft, plans=draft.plans | plans, said=said, moved=moved)


def proven_lines(found: Findings) -> list[str]:
    return [
        each.line.name
        for each in found.lines
        if each.plan.status == "optimal" and not each.line.settings.max_workers
        if not each.line.settings.keep_stations
    ]


def pin_keys(board: Opened, line: str) -> list[str]:
    pins = board.pins(board.found(line))
    return [*map(repr, pins.tasks), *map(repr, pins.parts)]


def has_fewest_workers(board: Opened) -> bool:
    """Whether a search has proven that, for every plan or under pins that are all still there."""
    under_pins = (board.draft.said or {}).get("fewest", {})
    return all(
        board.draft.bounds.get(name) == found.plan.workers
        or (name in under_pins and {*under_pins[name]} <= {*pin_keys(board, name)})
        for found in board.findings.lines
        for name in [found.line.name]
    )


def with_found_settings(board: Opened, found: Findings) -> Draft:
    """The draft with the pace, buffers and safety kits that a search has chosen.

    Each is noted in `brought`, with the line's own value that it replaces.
    """
    settings, brought = dict(board.draft.settings), dict(board.draft.brought)
    lines, earlier = {line.name: line for line in board.scenario.lines}, board.draft.as_today()
    for given, each in ((lines[each.line.name], each) for each in found.lines):
        for name in FOUND_WITH_THE_PLAN:
            value = getattr(each.line.settings, name)
            if value is not None and value != getattr(given.settings, name):
                own = {k: x for k, x in settings.get(given.name, {}).items() if k != "workers"}
                settings[given.name] = own | {name: (text := in_full(value))}
                was = earlier.settings.get(given.name, {}).get(name, "")
                brought[given.name] = brought.get(given.name, {}) | {name: [text, was]}
    if settings == board.draft.settings:
        return board.draft
    return board.draft.under_other_rules(settings=settings, brought=brought)


def said_by(found: Findings, condition: str = "") -> dict[str, Any]:
    """The search's answers for the panel, without those that the board shows elsewhere."""
    told = {answer.question for answer in what_must_change(found)}
    answers = answer_views(found, lambda x: x.question not in told and not is_leading(x))
    lines = [each.line.name for each in found.lines]
    return {"lines": lines, "condition": condition, "answers": answers}


def in_full(value: Fraction | float) -> str:
    """The value as decimal text. It is rounded down, so that the demand still fits the shift.

    >>> in_full(Fraction(573, 10)), in_full(Fraction(200, 3)), in_full(60), in_full(0.1)
    ('57.3', '66.666666666666', '60', '0.1')
    """
    whole, digits = divmod(floor(Fraction(str(value)) * 10**_DIGITS), 10**_DIGITS)
    return f"{whole}.{digits:0{_DIGITS}}".rstrip("0").rstrip(".")


def as_typed(values: Mapping[str, Any]) -> dict[str, str]:
    def typed(value: Any) -> str:
        if isinstance(value, bool):
            return str(value).lower()
        return str(value) if isinstance(value, str | int) else in_full(value)

    return {name: typed(value) for name, value in values.items()}

"""What a rebalancing changes, in words."""

from collections.abc import Iterator, Sequence

from reports.results.changes import change_counts, work_orders
from reports.results.findings import Findings, LineFindings
from reports.results.work_order import WorkOrder
from reports.words.phrases import GOOD, PLAIN, Answer, about
from scenarios.words import counted, listed, named

_KINDS = {
    "moved_tasks": ("task", "to move"),
    "new_tasks": ("new task", "to place"),
    "off_the_line": ("task", "off the line"),
    "changed_feedings": ("feeding", "to change"),
    "new_operators": ("kit", "for another operator"),
    "closed_stations": ("station", "to close"),
    "opened_stations": ("station", "to open"),
    "restaffed_stations": ("station", "to staff anew"),
    "reordered_stations": ("station", "to work in another order"),
    "moved_people": ("worker", "to change places"),
    "added_operators": ("operator", "to add"),
    "freed_operators": ("operator", "to free"),
}


def _freed_operators(found: LineFindings, order: WorkOrder) -> list[str]:
    """Operators are named only where the table gives them numbers."""
    if not any(task.operator for task in found.line.tasks):
        return []
    today = len(found.before.supermarket if found.before else ())
    unmatched = [n for n in range(1, today + 1) if n not in order.changes.operators]
    freed = unmatched[len(unmatched) - max(0, today - len(found.plan.supermarket)) :]
    return [f"Free today's {named('operator', freed)}"] if freed else []


def change_headline(lines: Sequence[LineFindings]) -> str:
    """Every kind of change with its count, or "Nothing"."""
    counts = change_counts(lines)
    kinds = [f"{counted(n, _KINDS[kind][0])} {_KINDS[kind][1]}" for kind, n in counts.items() if n]
    if not kinds and any(order.transfers for _, order in work_orders(lines)):
        return "No task moves"
    if kinds and not counts["moved_tasks"] and "off_the_line" not in counts:
        return f"No task moves: {listed(kinds)}"
    return ", ".join(kinds) or "Nothing"


def what_must_change(findings: Findings) -> Iterator[Answer]:
    orders = work_orders(findings.lines)
    if not orders:
        return
    before = sum(found.before.workers for found, _ in orders if found.before)
    after = sum(found.plan.workers for found, _ in orders)
    difference = f"{abs(after - before)} {'fewer' if after < before else 'more'}"
    broken = sum(len(found.today.violations) for found, _ in orders if found.today)
    today, new = counted(before, "worker"), difference if after != before else "as many"
    if any(found.line.sides for found, _ in orders):
        were = sum(found.before.staffed_positions for found, _ in orders if found.before)
        today += f" at {counted(were, 'position')}"
        new += (
            f" at {counted(sum(found.plan.staffed_positions for found, _ in orders), 'position')}"
        )
    if broken:
        left = sum(len(found.violations) for found, _ in orders)
        today = f"{today} and breaks {counted(broken, 'rule')}"
        today += " at this pace" if findings.ending else ""
        new = f"{new} and breaks {left or 'none'}"
    details = [f"Today's plan has {today}; this one has {new}."]
    for found, order in orders:
        closing = [place.old for place in order.places if place.old and not place.new]
        opening = [place.new for place in order.places if place.new and not place.old]
        events = []
        today_s, of_the_new = ("", "") if found.plan.has_names else ("today's ", " of the new line")
        if closing and found.before:
            events.append(f"Close {today_s}{found.before.called(*closing, runs=True)}")
        if opening:
            events.append(f"Open {found.plan.called(*opening, runs=True)}{of_the_new}")
        if reordered := [place.name for place in order.places if place.reordered]:
            events.append(f"The order of work changes at {today_s}{listed(reordered)}")
        events += _freed_operators(found, order)
        if events:
            details.append(about(findings, found, ". ".join(events)))
    numbered = (p for _, order in orders for p in order.places if not p.own_name)
    if any(p.old and p.new and p.old != p.new for p in numbered):
        number = "position number" if any(found.line.sides for found, _ in orders) else "number"
        details.append(f"A station that only gets another {number} stays as it is.")
    tone = PLAIN if any(change_counts(findings.lines).values()) else GOOD
    yield Answer("What must change?", change_headline(findings.lines), (*details,), tone)

"""Who stands where, in words."""

from collections.abc import Iterator

from reports.results.findings import Findings, LineFindings
from reports.results.people import ABSENT, SPARE, WORKING, postings
from reports.results.work_order import Transfer, WorkOrder
from reports.words.phrases import Answer, about
from scenarios.words import listed

_MOST_NAMED = 12  # sentences on people who change places; the work order has them all


def who_stands_where(findings: Findings) -> Iterator[Answer]:
    statuses = [own.status for found in findings.lines for own in postings(found)]
    if not statuses:
        return
    counts = [f"{statuses.count(WORKING):,} at the stations"]
    counts += [f"{statuses.count(x):,} {x}" for x in (SPARE, ABSENT) if x in statuses]
    details = [about(findings, found, text) for found in findings.lines for text in _details(found)]
    yield Answer("Who stands where?", ", ".join(counts), (*details,))


def _details(found: LineFindings) -> Iterator[str]:
    people = postings(found)
    if absent := [own.person for own in people if own.status == ABSENT]:
        yield f"Absent: {listed(absent, 30)}"
    if found.order:
        yield from _transfers(found.order)
    if spare := [own.person for own in people if own.status == SPARE]:
        yield f"Spare: {listed(spare, 30)}"
    if found.before and not any(task.people for task in found.line.tasks):
        yield "The table does not say who stands where today; a column 'person' would"
    if found.plan.supermarket:
        yield "The supermarket's operators come on top, and have no names"


def _transfers(order: WorkOrder) -> Iterator[str]:
    names = order.lasting_names()

    def said(move: Transfer) -> str:
        if not move.end:
            return f"{move.person} is freed from {names[move.start]}" if move.start else ""
        start = f" from {names[move.start]}" if move.start else ""
        return f"{move.person} goes{start} to {names[move.end]}"

    moves = [move for move in order.transfers if not move.is_absent]
    yield from map(said, moves[:_MOST_NAMED])
    if moves[_MOST_NAMED:]:
        yield f"The work order has {len(moves) - _MOST_NAMED:,} more"

"""The handover: a rebalancing on paper, for the team leader who carries it out.

An overview comes first. Each workplace that changes has a page, and then its new sheet.
Stations and operators keep today's names and numbers throughout, and times are in seconds.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, groupby
from typing import NamedTuple

from reports.formats import capitalized, seconds
from reports.pages.checklists import Checklist, Checklists, Entry
from reports.pages.cues import cues_of
from reports.pages.sheets import Sheet, Terms, sheet
from reports.results.findings import Findings, LineFindings
from reports.results.people import SPARE, postings
from reports.results.work_order import Place, WorkOrder
from reports.words.advice.plans import is_freely_ordered
from reports.words.change_answers import change_headline
from reports.words.phrases import titled
from scenarios.plan.plans import PartKey
from scenarios.plan.workloads import OPERATOR, STATION
from scenarios.words import counted, listed

_MOST_UNFOLDED = 24  # places; beyond them, neighbours that stay as they are share a row
_ROWS_TO_A_PAGE = 22
_RETIMED = "the same work, with other starts or waits"


class Figure(NamedTuple):
    label: str
    today: str
    new: str


class OverviewRow(NamedTuple):
    name: str
    event: str
    today: str = ""
    new: str = ""
    changed: bool = False


@dataclass(frozen=True)
class Page:
    title: str
    lead: str
    figures: list[Figure]
    lists: list[Checklist]
    sheets: list[Sheet]
    sheet_kind: str = "New station sheet"
    fresh: Sequence[str] = ()  # the tasks that its sheet marks

    @property
    def is_long(self) -> bool:
        """Whether it may run on to a further page, where its lists must say whose they are."""
        return sum(len(own.entries) + 2 for own in self.lists) > _ROWS_TO_A_PAGE


@dataclass(frozen=True)
class Handover:
    line: str
    headline: str
    is_mixed: bool  # then its times are averages
    broken_rules: int
    faults: list[str]
    figures: list[Figure]
    notes: list[str]
    overview: list[OverviewRow]
    pages: list[Page]


def handovers(findings: Findings) -> list[Handover]:
    """One for each line that has a plan of today."""
    several = len(findings.lines) > 1
    name = findings.scenario.name
    return [
        _Writer(found, found.today, found.order).handover(
            f"{name}: {found.line.name}" if several else name
        )
        for found in findings.lines
        if found.order and found.today
    ]


class _Writer:
    def __init__(self, found: LineFindings, today: LineFindings, order: WorkOrder) -> None:
        self.found, self.today, self.order, self.line = found, today, order, found.line
        self.lists = Checklists(found, today, order)
        self.workloads = {(worker.role, worker.number): worker for worker in found.workers}
        self.todays = {(worker.role, worker.number): worker for worker in today.workers}
        self.operators = _todays_operators(found, order)
        self.names = order.lasting_names()
        names = {place.new: name for place, name in self.names.items() if place.new}
        self.terms = Terms(
            "s",
            lambda time: seconds(time, self.line.unit),
            names.__getitem__,
            self.operators.__getitem__,
        )

    def handover(self, name: str) -> Handover:
        changed = [place for place in self.order.places if self._has_a_page(place)]
        pages = [*map(self._workplace, changed), *self._supermarket()]
        cycle = f"{self.terms.time(self.line.cycle_time)} s"
        figures = [
            Figure("Workers", str(self.today.plan.workers), str(self.found.plan.workers)),
            Figure("Cycle time", cycle, cycle),
        ]
        if self.today.plan.supermarket or self.found.plan.supermarket:
            crews = (str(len(own.plan.supermarket)) for own in (self.today, self.found))
            figures.insert(1, Figure("Of them in the supermarket", *crews))
        if self.line.sides:
            counts = (str(own.plan.staffed_positions) for own in (self.today, self.found))
            figures.insert(-1, Figure("Positions", *counts))
        figures += self._reserves()
        headline = change_headline([self.found]) if pages else "Nothing changes"
        broken = [violation.message for violation in self.found.violations]
        faults = [] if self.order.renumbers else broken  # they count along the new line
        return Handover(
            name,
            headline,
            len(self.line.shares) > 1,
            len(broken),
            faults,
            figures,
            self._notes(),
            self._overview(),
            pages,
        )

    def _has_a_page(self, place: Place) -> bool:
        """A workplace that keeps its work needs a new sheet if a colleague's change shows on it."""
        if place.changed or not self.line.sides:
            return place.changed
        return any(
            _ties(self.today, task, self.order.origin)
            != _ties(self.found, task, self.order.destination)
            for task in place.after.tasks
        )

    def _reserves(self) -> Iterator[Figure]:
        """The buffers and safety kits, without which the line misses its simulated figures."""
        settings = self.line.settings
        if (places := settings.buffer) is not None:
            yield Figure("Buffer places between two stations", str(places), str(places))
        if (kits := settings.safety_kits) and self.found.plan.racks:
            yield Figure("Safety kits in a rack", str(kits), str(kits))

    def _title(self, place: Place) -> str:
        return titled(self.found, self.names[place])

    def _notes(self) -> list[str]:
        notes = ["Times are a workplace's work for one piece."]
        if len(self.line.shares) > 1:
            notes.append("They are the average over the models. The sheets have each model's own.")
        if is_freely_ordered(self.line):
            notes.append("No order of work was given: check that the new one can be done.")
        if self.line.crew:
            notes.append("They are at the pace of its slowest person.")
        if absent := self.line.settings.absent:
            notes.append(f"Absent: {listed(absent, 30)}.")
        if spare := [own.person for own in postings(self.found) if own.status == SPARE]:
            notes.append(f"Spare: {listed(spare, 30)}.")
        if self.order.renumbers:
            kind = "position" if self.line.sides else "station"
            notes.append(f"Every {kind} keeps today's number on these pages.")
        return notes

    def _work(self, place: Place) -> tuple[str, str]:
        """The place's work today and in the new plan, as text."""
        old, new = (
            self.todays.get((STATION, place.old or 0)),
            self.workloads.get((STATION, place.new or 0)),
        )
        return (
            f"{self.terms.time(old.time)} s" if old else "–",
            f"{self.terms.time(new.time)} s" if new else "–",
        )

    def _overview(self) -> list[OverviewRow]:
        rows = []
        for changed, run in groupby(self.order.places, self._has_a_page):
            places = list(run)
            if not changed and len(places) > 2 and len(self.order.places) > _MOST_UNFOLDED:
                span = f"{self._title(places[0])} to {self.names[places[-1]]}"
                rows.append(OverviewRow(span, "no change"))
            else:
                rows += [
                    OverviewRow(
                        self._title(x),
                        _event(x) or (_RETIMED if changed else "no change"),
                        *self._work(x),
                        changed,
                    )
                    for x in places
                ]
        return rows

    def _workplace(self, place: Place) -> Page:
        crews = (own.workers if own.tasks else 0 for own in (place.before, place.after))
        figures = [Figure("Work", *self._work(place)), Figure("Workers", *map(str, crews))]
        if maker := self.found.plan.operator_of.get(place.new or 0):
            new, old = self.operators[maker], self.today.plan.operator_of.get(place.old or 0)
            was = old if old and place.new_operator else new
            figures.append(Figure("Kit made by", f"operator {was}", f"operator {new}"))
        worker = self.workloads.get((STATION, place.new or 0))
        sheets = [sheet(self.found, worker, self.terms)] if worker else []
        lists = self.lists.of(place)
        return Page(self._title(place), _lead(place), figures, lists, sheets, fresh=place.arriving)

    def _supermarket(self) -> Iterator[Page]:
        """A page if a kit changes, with the pick lists of the operators whose work changes."""
        old, new = self.today.plan, self.found.plan
        place_today = {place.old: place for place in self.order.places}
        place_then = {place.new: place for place in self.order.places}
        kits_today: dict[int, dict[Place, set[PartKey]]] = {
            number: {place_today[k]: set(place_today[k].before.kitted) for k in served}
            for number, served in enumerate(old.supermarket, 1)
        }
        sheets = [
            sheet(self.found, self.workloads[OPERATOR, number], self.terms)
            for number, served in enumerate(new.supermarket, 1)
            if kits_today.get(self.operators[number])
            != {place_then[k]: set(place_then[k].after.kitted) for k in served}
        ]
        lists = self.lists.of_the_supermarket()
        handed_on = any(place.new_operator for place in self.order.places)
        if not lists and not handed_on and len(old.supermarket) == len(new.supermarket):
            return
        people = [
            Entry(f"Operator {number}", way=way)
            for way, numbers in (
                ("is freed", kits_today.keys() - self.operators.values()),
                ("is new", set(self.operators.values()) - kits_today.keys()),
            )
            for number in sorted(numbers)
        ]
        lists += [Checklist("People", "Who", "", people)] if people else []
        figures = [Figure("Operators", str(len(old.supermarket)), str(len(new.supermarket)))]
        lead = "The new pick lists follow." if sheets else ""
        yield Page("Supermarket", lead, figures, lists, sheets, "New pick list")


def _ties(found: LineFindings, task: str, places: dict[str, Place]) -> tuple[object, ...]:
    """A task's starts, and the colleagues' tasks that it is tied to, each with its place."""
    timings, awaited, awaiting = cues_of(found, task)
    tied = [*awaited.values(), *awaiting.values()]
    others = {(other, places[other]) for tasks in tied for other in tasks}
    return [own and (own.start, own.wait) for own in timings], others


def _todays_operators(found: LineFindings, order: WorkOrder) -> dict[int, int]:
    """Today's number of each operator of the new plan. Others take the lowest that are free."""
    known = {new: old for old, new in order.changes.operators.items() if new}
    free = (number for number in count(1) if number not in known.values())
    return {n: known.get(n) or next(free) for n in range(1, len(found.plan.supermarket) + 1)}


def _event(place: Place) -> str:
    """What happens at a place, in a few words."""
    events = ["closes"] if place.closes else ["opens"] if place.opens else []
    if place.leaving:
        events.append(f"{counted(len(place.leaving), 'task')} out")
    if place.arriving:
        events.append(f"{counted(len(place.arriving), 'task')} in")
    if place.refed:
        events.append(f"{counted(len(place.refed), 'part')} fed another way")
    if place.reordered:
        events.append("another order of work")
    if place.restaffed:
        events.append(
            f"{counted(place.after.workers, 'worker')} in place of {place.before.workers}"
        )
    if place.coming:
        events.append(f"{listed(move.person for move in place.coming)} in")
    if place.going:
        events.append(f"{listed(move.person for move in place.going)} out")
    if place.new_operator:
        events.append("kit from another operator")
    return ", ".join(events)


def _lead(place: Place) -> str:
    if place.closes:
        return f"This workplace closes. That frees {counted(place.before.workers, 'worker')}."
    if place.opens:
        return f"This workplace opens. It needs {counted(place.after.workers, 'worker')}."
    starts_with_a_name = not (place.leaving or place.arriving or place.refed or place.restaffed)
    if starts_with_a_name and (place.coming or place.going):
        return f"{_event(place)}."
    return f"{capitalized(_event(place) or _RETIMED)}."

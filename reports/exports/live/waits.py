"""On a line with sides: the order of work, and each task's start and wait, as formulas.

They say again what `scenarios.plan.waits` says. A start depends on other rows' ends, which a
spreadsheet would call a circular reference. So the starts are worked out in rounds, a few columns
each, and every round follows one more handover between colleagues.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reports.exports.live import terms
from reports.exports.live.inputs import NOTHING, Lines
from reports.exports.live.sums import Order, Tasks
from reports.exports.live.terms import Column, Term, flag, total, when
from reports.results.findings import LineFindings
from scenarios.line.lines import Line
from scenarios.plan.waits import Handovers, deadlines

_SPARE_ROUNDS = 4  # for longer chains of handovers after an edit


def rounds_for(found: Sequence[LineFindings]) -> int:
    """The plans' longest chain of handovers, and some to spare. It is 0 without sides."""
    longest = []
    for each in (each for each in found if each.line.sides):
        handovers = Handovers.of(each.line, each.plan)
        chain: dict[str, int] = {}
        for task in handovers.order:
            before = chain.get(handovers.previous.get(task, ""), 0)
            chain[task] = max([before, *(chain[other] + 1 for other in handovers.awaited[task])])
        longest.append(max(chain.values(), default=0) + _SPARE_ROUNDS)
    return max(longest, default=0)


class _Schedule(NamedTuple):
    start: Column
    end: Column
    waited: Column  # at its station, up to its start
    unsettled: Column  # whether the last round still moved it


class Waits:
    """`start` and `wait` are means over the mix. `late` covers each model."""

    def __init__(self, lines: Lines, tasks: Tasks, order: Order, rounds: int) -> None:
        self._tasks, self._order, self._rounds = tasks, order, rounds
        rows = tasks.rows
        models: list[str | None] = [*lines.models]
        if any(line.sides and not line.shares for line in lines.lines):
            models.append(None)
        schedules = {m: self._schedule("time" if m is None else f"time:{m}") for m in models}
        shares = [
            lines.mixed.at(rows.line).equals(0) if m is None else lines.shares[m].at(rows.line)
            for m in models
        ]

        def mean(title: str, columns: Iterable[Column]) -> Column:
            weighted = [column * share for column, share in zip(columns, shares)]
            return rows.add(title, terms.rounded(rows.combined(total, weighted)))

        self.start = mean("start", (own.start for own in schedules.values()))
        self.waited = mean("waited", (own.waited for own in schedules.values()))
        before = terms.largest_before(tasks.place, tasks.turn, self.waited)
        self.wait = rows.add("wait", terms.rounded(self.waited - before))
        unsettled = rows.combined(total, [own.unsettled for own in schedules.values()])
        self.unsettled = rows.add("unsettled", flag(unsettled))
        late = [self._late(lines, model, own) for model, own in schedules.items()]
        self.late = rows.add("late", flag(rows.combined(total, late)) * (self.unsettled.equals(0)))

    def _schedule(self, name: str) -> _Schedule:
        tasks, order = self._tasks, self._order
        rows, links, time = tasks.rows, order.table, tasks.sums[name]
        ahead = rows.add(f"{name} ahead", terms.sum_before(tasks.place, tasks.turn, time))
        end = last = waited = rows.add(f"{name} end 0", ahead + time)
        for number in range(1, self._rounds + 1):
            title = f"{name} {number}"
            awaited = when(order.is_handover, end.at(terms.larger(order.first, 1)), 0)
            ready = terms.largest_where(order.second, tasks.row, links.add(title, awaited))
            own = rows.add(f"{title} delay", terms.larger(ready - ahead, 0))
            earlier = terms.largest_before(tasks.place, tasks.turn, own)
            waited = rows.add(f"{title} waited", terms.larger(own, earlier))
            last, end = end, rows.add(f"{title} end", ahead + waited + time)
        start = rows.add(f"{name} start", terms.rounded(ahead + waited))
        moved = rows.add(f"{name} unsettled", flag(terms.exceeds(end, last)))
        return _Schedule(start, end, waited, moved)

    def _late(self, lines: Lines, model: str | None, own: _Schedule) -> Term:
        """Whether a task ends too late after a wait. Too much work has its own limit."""

        def deadline(line: Line) -> Term:
            if not line.sides or model not in (line.shares or [None]):
                return NOTHING
            if len(line.shares) < 2:
                return lines.formula("{cycle_time}", line, line.cycle_time)
            due = deadlines(line).get(model or "")
            return lines.formula("{cycle_time}+{drift}", line, due) if due else NOTHING

        title = f"deadline {len(lines.columns)}"
        due = lines.add(title, terms.stacked([deadline(line) for line in lines.lines]))
        limit = due.at(self._tasks.rows.line)
        return flag(
            (limit > 0) * terms.exceeds(own.waited, NOTHING) * terms.exceeds(own.end, limit)
        )

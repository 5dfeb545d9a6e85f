"""The table of limits as formulas: what each worker and each line uses, and whether it fits."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from reports.exports.live import terms
from reports.exports.live.inputs import NOTHING, Lines, Rows
from reports.exports.live.terms import Column, Table, Term, flag, literal, total, when
from scenarios.line import limits
from scenarios.line.efforts import Effort
from scenarios.line.lines import Line
from scenarios.line.parts import OWN
from scenarios.line.scores import OF_A_TASK

# What `sums` has formulas for
_FROM_CELLS = ("time", "energy", "area", "times", "boxes", "scores")
_BLANK = literal("")


class Check(NamedTuple):
    """One limit on each row of a table. `used` and `fixed` are blank where there is none."""

    limit: limits.Limit
    used: Column
    deliveries: Column  # the share of `used` that racks and stops take
    fixed: Column
    over: Column


def checks(
    table: Table,
    lines: Lines,
    rows: Sequence[tuple[Line, str, int]],
    summed: Callable[[str], Term],
) -> dict[str, Check]:
    """By the limits' names. `rows` has the line, scope and station number of the table's rows.

    `summed` gives a sum by its name, and also the numbers of `racks`, `stops` and `workers`.
    """

    def cells(index: int, line: Line, limit: limits.Limit, station: int) -> tuple[Term, ...]:
        def number(name: str, value: Fraction) -> Term:
            return lines.formula(limit.formulas.get(name), line, value)

        def amount(term: limits.Term) -> Term:
            name = _sum_name(line, term)
            return summed(f"kit {name}" if limit.in_supermarket else name).row(index)

        racks, stops = summed("racks").row(index), summed("stops").row(index)
        counts = {"per_rack": racks, "per_stop": stops, "per_tour": flag(stops)}
        counted = (x for x in counts if x in limit.formulas or getattr(limit, x))
        deliveries = total([NOTHING, *(counts[x] * number(x, getattr(limit, x)) for x in counted)])
        used = total([deliveries, *(amount(x) * number(x.quantity, x.factor) for x in limit.terms)])
        if (most := limit.room(workers=0, station=station)) is None:
            return terms.rounded(used), deliveries, _BLANK, NOTHING
        fixed = number("fixed", most)
        room = number("per_worker", limit.per_worker) * summed("workers").row(index) + fixed
        if limit.only_above:
            room = terms.larger(room, amount(limit.only_above) * float(limit.only_above.factor))
        return terms.rounded(used), deliveries, fixed, flag(terms.exceeds(used, room))

    absent: tuple[Term, ...] = (_BLANK, NOTHING, _BLANK, NOTHING)
    by_name: dict[str, list[tuple[Term, ...]]] = defaultdict(lambda: [absent] * len(rows))
    named = {}
    for index, (line, scope, station) in enumerate(rows):
        for limit in (limit for limit in line.limits if limit.scope == scope):
            named[limit.name] = limit
            by_name[limit.name][index] = cells(index, line, limit, station)
    found = {}
    for name, own in by_name.items():
        columns = zip(Check._fields[1:], map(terms.stacked, zip(*own)))
        found[name] = Check(named[name], *(table.add(f"{x}: {name}", term) for x, term in columns))
    return found


def _sum_name(line: Line, term: limits.Term) -> str:
    if term.entry is None:
        return term.quantity
    if term.quantity == "times":
        return f"time:{list(line.shares)[term.entry]}"
    if term.quantity == "scores":
        return OF_A_TASK + line.settings.score_names[term.entry]
    return f"{term.quantity} {term.entry}"


def as_exported(rows: Rows, kitted: Term) -> dict[str, Term]:
    """The sums of each task or part for quantities that have no formulas over its cells.

    They follow a new station or feeding, since each row finds its exported amounts by its id.
    """
    is_part = rows.sheet == "parts"
    keys: list[str] = []
    amounts: dict[str, dict[int, list[float]]] = defaultdict(dict)  # direct, kit, supermarket
    for number, line in enumerate(rows.lines.lines, 1):
        wanted = {x for limit in line.limits for x in limit.terms if x.quantity not in _FROM_CELLS}
        for task, efforts in line.efforts.items() if wanted else ():
            for part in [x for x in efforts.parts if x != OWN] if is_part else [OWN]:
                each, work = efforts.parts.get(part), Effort() if is_part else efforts.work
                picks = (each.from_container, each.from_kit) if each else (Effort(), Effort())
                for term in sorted(wanted, key=repr):
                    of = limits.Term(term.quantity, entry=term.entry).of
                    own = [*(of(work) + of(x) for x in picks), of(each.into_kit) if each else 0]
                    amounts[_sum_name(line, term)][len(keys)] = list(map(float, own))
                keys.append(f"{number}|{task}|{part}")
    if not keys:
        return {}
    part_id = rows.text("part") if is_part else OWN
    known = rows.given("exported key", keys + [""] * (rows.size - len(keys)))
    row = rows.add("exported row", terms.row_of(known, rows.key & "|" & part_id))
    sums: dict[str, Term] = {}
    for name, by_row in amounts.items():
        columns = zip(*(by_row.get(index, (0, 0, 0)) for index in range(rows.size)))
        direct, kit, making = (
            when(row, rows.given(f"exported: {name} {i}", cells).at(row), 0)
            for i, cells in enumerate(columns)
        )
        sums |= {name: when(kitted, kit, direct), f"kit {name}": kitted * making}
    return sums

"""What each task asks of its station and of the supermarket, as formulas over the table.

With `places`, they say again what `scenarios.plan.workloads` says. A test holds them equal.
"""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from reports.exports.live import terms
from reports.exports.live.inputs import NOTHING, Lines, Rows
from reports.exports.live.limits import as_exported
from reports.exports.live.stations import Stations
from reports.exports.live.terms import Column, Table, Term, flag, sum_where, total, when
from scenarios.line.columns import OBSERVED
from scenarios.line.sides import ANY_SIDE

_LINE, _OPERATOR, _RANK = 100_000, 50_000, 10_000  # a place's key is one number
_LAST = 10**9  # the turn of a task without a station_order
_PIECES = "pieces per cycle"  # an amount that is 1 for each piece
_KIT_DATA = ("kit_pick_time", "supermarket_time", "kit_pick_energy", "supermarket_energy")
_CONTAINER_DATA = ("container_pick_time", "container_pick_energy", "container_area")


def place_key(line: Term, number: Term, is_operator: Term = NOTHING) -> Term:
    return line * _LINE + is_operator * _OPERATOR + number


def rank_key(place: Term, rank: Term | int) -> Term:
    """One number for the task that comes `rank`th at a place."""
    return place * _RANK + rank


class _Use:
    """Which models call for each row, and so what it takes on the mix's average."""

    def __init__(self, rows: Rows, of_task: Callable[[str], Term] | None = None) -> None:
        self.rows, lines = rows, rows.lines
        self.pieces: dict[str | None, Term] = {}  # per model, and under None for all others
        self.using: dict[str, Column] = {}
        self.weights: dict[str, Column] = {}
        for i, (model, name) in enumerate(lines.models.items(), 1):
            uses = of_task(model) if of_task else self._has_time(model)
            if rows.position("models") is not None:
                listed = rows.text("models")
                uses *= flag(listed.equals("") + terms.holds(listed, name.cell(0)))
            self.using[model] = rows.add(f"uses {i}", uses)
            weight = self.using[model] * lines.shares[model].at(rows.line)
            self.weights[model] = rows.add(f"weight {i}", weight)
        self.unmixed = flag(lines.mixed.at(rows.line).equals(0))
        self.share = rows.add("share", total([self.unmixed, *self.weights.values()]))

    def _has_time(self, model: str) -> Term:
        if self.rows.position(f"time:{model}") is None:
            return terms.literal(1)
        return flag(self.rows.amount(f"time:{model}") > 0)

    def amount(self, name: str, model: str | None = None) -> Term:
        """For a pick it is multiplied by the pieces, and for a task's points by its frequency."""
        own = terms.literal(1) if name == _PIECES else self.rows.amount(name, model)
        if name in ("time", "energy") or not self.pieces:
            return own
        return own * self.pieces.get(model, self.pieces[None])

    def mean(self, name: str) -> Term:
        if not self.rows.differs(name) and len(self.pieces) < 2:
            return self.amount(name) * self.share
        own = (self.amount(name, model) * weight for model, weight in self.weights.items())
        return self.rows.combined(total, [self.amount(name) * self.unmixed, *own])


def _picks(use: _Use) -> dict[str, Column]:
    """What each row's part asks of its station and of the supermarket, as it is fed."""
    rows = use.rows
    feeding, allowed = rows.text("feeding"), rows.text("allowed_feeding")
    has_kit = rows.add("kit data", flag(total(map(rows.largest, _KIT_DATA)) > 0))
    container_data = total(map(rows.largest, _CONTAINER_DATA))
    filled = (terms.is_number(rows.cell(name)) for name in _CONTAINER_DATA)
    has_container = flag(total([container_data, *filled]))
    only_kit = has_kit * flag(allowed.equals("kit") + allowed.equals("") * has_container.equals(0))
    asked = feeding.equals("kit") + feeding.equals("kitted") + feeding.equals("") * only_kit
    kitted = rows.add("kitted", flag(asked) * flag(has_kit + container_data))

    def picking(amount: Callable[[str], Term], kind: str) -> Term:
        return when(kitted, amount(f"kit_pick_{kind}"), amount(f"container_pick_{kind}"))

    sums = {
        "time": picking(use.mean, "time"),
        "energy": picking(use.mean, "energy"),
        "area": when(kitted, 0, rows.largest("container_area")),
        "kit time": kitted * use.mean("supermarket_time"),
        "kit energy": kitted * use.mean("supermarket_energy"),
        "kit area": kitted * rows.largest("bin_area"),
    }
    if rows.lines.boxing:
        boxes, places = _boxes(use, rows.lines.boxing)
        sums |= {"boxes": when(kitted, 0, boxes), "area": sums["area"] * places}
    for score in rows.lines.scores:
        sums[score] = picking(use.mean, score)
        sums[f"kit {score}"] = kitted * use.mean(f"supermarket_{score}")
    sums |= as_exported(rows, kitted)
    for model, uses in use.using.items():

        def amount(name: str, model: str = model) -> Term:
            return use.amount(name, model)

        sums[f"time:{model}"] = uses * picking(amount, "time")
        sums[f"kit time:{model}"] = uses * kitted * amount("supermarket_time")
    return {"kits": kitted} | {name: rows.add(f"picks: {name}", x) for name, x in sums.items()}


def _boxes(use: _Use, boxing: Column) -> tuple[Term, Term]:
    """Each row's boxes per cycle, and its places at the station."""
    rows, lines = use.rows, use.rows.lines
    quantity = rows.add("in a container", rows.largest("container_quantity"))
    by_train = boxing.at(rows.line) * rows.text("delivered_by").equals("train") * (quantity > 0)
    boxes = rows.add("boxes", when(by_train, use.mean(_PIECES) / quantity, 0))
    opened = terms.rounded_up(boxes * lines.period.at(rows.line))
    return boxes, when(boxes > 0, opened + lines.spares.at(rows.line) + 1, 1)


def _is_on_a_wrong_side(rows: Rows) -> Term:
    allowed, side = rows.text("side"), rows.text("station_side")
    letter = terms.call("LEFT({0},1)", lambda text: text[:1], side)
    is_any = total(allowed.equals(word) for word in ANY_SIDE)
    is_listed = terms.holds(allowed, side) + terms.holds(allowed, letter)
    return flag((is_any + is_listed + side.equals("")).equals(0))


class Tasks:
    """Each task's place, and its sums with all its parts."""

    def __init__(self, lines: Lines, tasks: pd.DataFrame, parts: pd.DataFrame | None) -> None:
        rows = self.rows = Rows("tasks", tasks, lines)
        self.frequency: Column | None = None
        self.row = rows.given("row", range(1, rows.size + 1))
        self.stations = (
            Stations(lines) if any(x.station_names or x.sides for x in lines.lines) else None
        )
        at = self.stations.numbers_in(rows) if self.stations else terms.number(rows.cell("station"))
        self.station = rows.add("at", at)
        self.place = rows.add(
            "place", when(self.station * rows.on_a_line > 0, place_key(rows.line, self.station), 0)
        )
        if lines.sides:
            self.wrong_side = rows.add("wrong side", _is_on_a_wrong_side(rows) * (self.place > 0))
        use = _Use(rows)
        if rows.position(OBSERVED) is not None:
            use.pieces[None] = self.frequency = rows.add("frequency", rows.factor("frequency"))
        sums: dict[str, Term] = dict(_picks(use))
        self.parts = None if parts is None else Rows("parts", parts, lines)
        if self.parts:
            sums = self._with_listed_parts(self.parts, use, sums)
        own_work = rows.add("without picks", use.mean("time"))
        sums["time"] += own_work
        for name in ("energy", *lines.scores):
            sums[name] += use.mean(name)
        sums["adding"] = own_work * rows.text("value_added").equals("yes")
        for model, uses in use.using.items():
            sums[f"time:{model}"] += uses * rows.amount("time", model)
        self.sums = {name: rows.add(f"sum: {name}", term) for name, term in sums.items()}
        self.crew = rows.add("crew", rows.amount("workers"))
        operator = terms.number(rows.cell("operator"))
        makes_a_kit = (self.sums["kits"] > 0) * (self.place > 0)
        maker = when(makes_a_kit * (operator > 0), place_key(rows.line, operator) + _OPERATOR, 0)
        self.maker = rows.add("maker", maker)
        # An operator makes the whole kit of each station that any of their rows is at.
        pair = rows.add("maker and station", rank_key(self.maker, self.station))
        self.serves = rows.add("serves", flag((self.maker > 0) * terms.count_above(pair).equals(0)))
        self.served = {
            name: rows.add(
                f"served: {name}", when(self.serves, sum_where(self.place, self.place, x), 0)
            )
            for name, x in self.sums.items()
            if name.startswith("kit ")
        }
        self.turn = self.row
        self._in_turn = self._rows_in_turn()
        place = self.in_turn("place", self.place)
        self.ranked = rows.add("ranked", rank_key(place, terms.count_above(place) + 1))
        self.picked = rows.add("picked", rank_key(self.maker, terms.count_above(self.maker) + 1))
        self.ids_here = rows.joined("ids here", self.ranked, self.in_turn("id", rows.id))
        self.ids_picked = rows.joined("ids picked", self.picked, rows.id)
        machine = rows.text("machine")
        if lines.sides:
            machine = self.in_turn("machine", rows.add("machine", machine))
        self.machines = rows.joined("machines here", self.ranked, machine, distinct=True)

    def _rows_in_turn(self) -> Column | None:
        """With sides, it gives each row its `turn`, and lists the rows in that order."""
        rows = self.rows
        if not rows.lines.sides:
            return None
        stated = rows.amount("station_order")
        order = when(stated > 0, terms.smaller(stated, _LAST), _LAST)
        self.turn = rows.add("turn", rank_key(order, self.row))
        ones = rows.add("one", 1)
        rank = rows.add("rank", terms.sum_before(ones, self.turn, ones) + 1)
        return rows.add("row in turn", terms.look_up(rank, self.row, self.row, 1))

    def in_turn(self, title: str, column: Column) -> Column:
        """The column in the order of work, which `ranked` has."""
        if not self._in_turn:
            return column
        return self.rows.add(f"in turn: {title}", column.at(self._in_turn))

    def _with_listed_parts(self, parts: Rows, use: _Use, sums: dict[str, Term]) -> dict[str, Term]:
        task_row = parts.add(
            "task row", when(parts.id.equals(""), 0, terms.row_of(self.rows.key, parts.key))
        )
        some_row = parts.add("some row", terms.larger(task_row, 1))
        often = self.frequency.at(some_row) if self.frequency else terms.literal(1)
        of_parts = _Use(parts, lambda model: use.using[model].at(some_row))
        common = of_parts.pieces[None] = parts.add("pieces", parts.factor("quantity") * often)
        for model in parts.lines.models:
            if parts.position(f"quantity:{model}") is not None:
                own = parts.cell(f"quantity:{model}")
                of_parts.pieces[model] = when(
                    terms.is_number(own), terms.number(own) * often, common
                )
        listed = _picks(of_parts)
        return {
            name: own + sum_where(task_row, self.row, listed[name]) if name in listed else own
            for name, own in sums.items()
        }


class Order(NamedTuple):
    table: Table
    too_early: Column  # per task: the predecessors that are at a later station
    first: Column  # per link: the row of the predecessor
    second: Column
    is_handover: Term  # per link: whether it runs between the sides of a position


def precedence(lines: Lines, tasks: Tasks) -> Order:
    """A row per link, as exported: only Kitline reads a list of predecessors."""
    links = [
        (f"{index}|{task.id}", f"{index}|{earlier}")
        for index, line in enumerate(lines.lines, 1)
        for task in line.tasks
        for earlier in task.predecessors
    ] or [("-", "-")]
    table = Table("sums of links", len(links))
    rows, stations = [], []
    for end, keys in zip(("second", "first"), zip(*links)):
        rows.append(table.add(f"{end} row", terms.row_of(tasks.rows.key, table.given(end, keys))))
        stations.append(when(rows[-1], tasks.station.at(terms.larger(rows[-1], 1)), 0))
    is_later, is_handover = stations[1] > stations[0], NOTHING
    if lines.sides:
        second, first = (terms.larger(row, 1) for row in rows)
        count = lines.sides.at(tasks.rows.line)
        position = tasks.rows.add("position", terms.rounded_up(tasks.station / count))
        has_sides = tasks.rows.add("has sides", flag(count > 1)).at(second)
        is_same = stations[0].equals(stations[1])
        is_there = position.at(first).equals(position.at(second)) * (stations[0] * stations[1] > 0)
        is_handover = table.add("handover", when(is_same, 0, flag(is_there)))
        is_next = has_sides * is_same * (tasks.turn.at(first) > tasks.turn.at(second))
        is_later = flag(is_later) - is_handover * is_later + is_next
    broken = table.add("broken", flag((stations[0] > 0) * is_later))
    too_early = tasks.rows.add("too early", sum_where(rows[0], tasks.row, broken))
    return Order(table, too_early, rows[1], rows[0], is_handover)

"""The sums of each station and operator as formulas, and whether they fit."""

from collections.abc import Sequence

from reports.exports.live import terms
from reports.exports.live.inputs import NOTHING, Lines
from reports.exports.live.limits import checks
from reports.exports.live.stations import SPARE_PLACES, stations_on_sides
from reports.exports.live.sums import Tasks, place_key, rank_key
from reports.exports.live.terms import Column, Table, Term, flag, sum_where, total, when
from reports.exports.live.waits import Waits
from reports.results.findings import LineFindings
from scenarios.line.limits import OPERATOR, STATION
from scenarios.line.lines import Line


def _counts(line: Line, found: LineFindings) -> tuple[int, int]:
    """Of the line's stations and operators."""
    stations = len(line.station_names or found.plan.stations) + SPARE_PLACES
    operators = len(found.plan.supermarket) + SPARE_PLACES
    return stations_on_sides(line) if line.sides else stations, operators


class Places(Table):
    """A row per station and per operator of each line, with some to spare."""

    def __init__(
        self, lines: Lines, tasks: Tasks, found: Sequence[LineFindings], waits: Waits | None
    ) -> None:
        self.keys = [
            (index, is_operator, number)
            for index, (line, each) in enumerate(zip(lines.lines, found), 1)
            for is_operator, count in enumerate(_counts(line, each))
            for number in range(1, count + 1)
        ]
        super().__init__("sums of workers", len(self.keys))
        self.lines, self.tasks, self.waits = lines, tasks, waits
        self.line, self.is_operator, self.number = (
            self.given(title, cells)
            for title, cells in zip(("line index", "is operator", "number"), zip(*self.keys))
        )
        self.key = self.add("key", place_key(self.line, self.number, self.is_operator))
        self.short: Term = self.number  # a station's name, else its number
        if tasks.stations:
            numbers = [(index, number) for index, _, number in self.keys]
            self.short = self.add("name", tasks.stations.names_of(numbers))
        is_named = lines.named.at(self.line)
        noun = when(
            is_named + (lines.sides.at(self.line) > 1) if lines.sides else is_named, "", "station "
        )
        self.called = self.add("station", noun & self.short)
        self._sums: dict[str, Column] = {}
        self._staff()
        self._sum()
        self._judge()
        if waits:
            self._wait(waits)

    def _either(self, at_station: Term | float | str, in_supermarket: Term | float | str) -> Term:
        return when(self.is_operator, in_supermarket, at_station)

    def here(self, name: str) -> Column:
        """A sum of a station's tasks, or with `kit` before its name, of an operator's kits."""
        if name not in self._sums:
            tasks = self.tasks
            keys, sums = (
                (tasks.maker, tasks.served) if name in tasks.served else (tasks.place, tasks.sums)
            )
            self._sums[name] = self.add(f"sum: {name}", sum_where(keys, self.key, sums[name]))
        return self._sums[name]

    def _staff(self) -> None:
        tasks = self.tasks
        rows = (terms.count_where(keys, self.key) for keys in (tasks.place, tasks.maker))
        self.count = self.add("rows", self._either(*rows))
        self.staffed = self.add("staffed", flag(self.count))
        crew = terms.larger(terms.largest_where(tasks.place, self.key, tasks.crew), 1)
        self.crew = self.add("crew", when(self.lines.max_parallel.at(self.line) > 0, crew, 1))
        self.order = self.add("order", self.staffed * (terms.count_above(self.staffed) + 1))
        peers = self.add("peers", self.staffed * place_key(self.line, NOTHING, self.is_operator))
        # Stations keep their numbers, and operators are counted afresh.
        operator = terms.literal("operator ") & terms.count_above(peers) + 1
        self.label = self.add("label", self._either(self.called, operator))
        last = rank_key(self.key, self.count)
        self.ids = self.add(
            "ids",
            self._either(
                terms.look_up(tasks.ranked, last, tasks.ids_here, ""),
                terms.look_up(tasks.picked, last, tasks.ids_picked, ""),
            ),
        )
        self.machines = self.add("kinds", terms.look_up(tasks.ranked, last, tasks.machines, ""))

    def _sum(self) -> None:
        lines, minutes = self.lines, float(self.lines.lines[0].minutes_per_unit)

        def both(name: str) -> Column:
            return self.add(f"own {name}", self._either(self.here(name), self.here(f"kit {name}")))

        self.work, self.energy = both("time"), both("energy")
        self.model_work = {model: both(f"time:{model}") for model in lines.models}
        self.has_kit = self.add("has kit", flag(self.here("kits")))
        self.is_stop = self.has_kit
        if lines.boxing:
            self.is_stop = self.add("is a stop", flag(self.has_kit + self.here("boxes")))
        self.available = self.add("available", self.crew * lines.cycle.at(self.line))
        self.energy_index = self.add("energy index", self.energy / (self.available * minutes))

    def _wait(self, waits: Waits) -> None:
        def most(title: str, column: Column) -> Column:
            return self.add(title, terms.largest_where(self.tasks.place, self.key, column))

        self.wait, self.late = most("wait", waits.waited), most("late", waits.late)
        self.unsettled = most("unsettled", waits.unsettled)

    def _judge(self) -> None:
        lines = self.lines
        rows = [(lines.lines[i - 1], OPERATOR if own else STATION, k) for i, own, k in self.keys]
        self._sums |= {"racks": self.has_kit, "stops": self.is_stop, "workers": self.crew}
        self.checks = checks(self, lines, rows, self.here)
        self.overloaded = self.add("overloaded", flag(total(x.over for x in self.checks.values())))
        loads = (self.checks[name].used for name in ("load", "operator_load"))
        self.load = self.add("load", self._either(*loads))
        self.rest = self.add("rest", terms.larger(terms.rounded(self.load - self.work), 0))
        makers = sum_where(self.tasks.place, self.key, self.tasks.serves)
        self.bad_kit = self.add("kit without one operator", when(makers.equals(1), 0, self.has_kit))

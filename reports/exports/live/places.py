"""The sums of each station and operator as formulas, and whether they fit."""

from collections.abc import Sequence

from reports.exports.live import terms
from reports.exports.live.inputs import NOTHING, Lines
from reports.exports.live.sums import Tasks, place_key, rank_key
from reports.exports.live.terms import Column, Table, Term, flag, sum_where, total, when
from reports.results.findings import LineFindings
from scenarios.line.ergonomics import REST_PER_KCAL

SPARE_PLACES = 3  # further stations, and further operators, on each line


class Places(Table):
    """A row per station and per operator of each line, with some to spare."""

    def __init__(self, lines: Lines, tasks: Tasks, found: Sequence[LineFindings]) -> None:
        self.keys = [
            (index, is_operator, number)
            for index, plan in enumerate((each.plan for each in found), 1)
            for is_operator, used in enumerate((plan.stations, plan.supermarket))
            for number in range(1, len(used) + SPARE_PLACES + 1)
        ]
        super().__init__("sums of workers", len(self.keys))
        self.lines, self.tasks = lines, tasks
        self.line, self.is_operator, self.number = (
            self.given(title, cells)
            for title, cells in zip(("line index", "is operator", "number"), zip(*self.keys))
        )
        self.key = self.add("key", place_key(self.line, self.number, self.is_operator))
        self._staff()
        self._sum()
        self._judge()

    def _either(self, at_station: Term | float | str, in_supermarket: Term | float | str) -> Term:
        return when(self.is_operator, in_supermarket, at_station)

    def here(self, name: str) -> Term:
        return sum_where(self.tasks.place, self.key, self.tasks.sums[name])

    def _served(self, name: str) -> Term:
        return sum_where(self.tasks.maker, self.key, self.tasks.served[name])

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
        self.label = self.add(
            "label", self._either(terms.literal("station ") & self.number, operator)
        )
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
            return self.add(
                f"sum: {name}", self._either(self.here(name), self._served(f"kit {name}"))
            )

        self.work, self.energy = both("work"), both("energy")
        self.model_work = {model: both(f"work {i}") for i, model in enumerate(lines.models, 1)}
        self.containers = self.add("containers", self.here("containers"))
        self.has_kit = self.add("has kit", flag(self.here("kits")))
        self.rack = self.add("rack", self.has_kit * lines.rack.at(self.line))
        self.bins = self.add("bins", self._served("bins"))
        self.available = self.add("available", self.crew * lines.cycle.at(self.line))
        rest = float(REST_PER_KCAL)
        light = (lines.energy_limit.at(self.line) * rest - 1) * self.work
        self.load = self.add("load", terms.rounded(self.energy * rest / minutes - light))
        self.rest = self.add("rest", terms.larger(terms.rounded(self.load - self.work), 0))
        self.energy_index = self.add("energy index", self.energy / (self.available * minutes))

    def _judge(self) -> None:
        lines = self.lines
        limits = (
            -1 if is_operator else lines.setting_cell("station_area", line, line.area_of(number))
            for index, is_operator, number in self.keys
            for line in [lines.lines[index - 1]]
        )
        self.floor_limit = self.given("floor limit", limits)
        floor = terms.exceeds(self.containers + self.rack, self.floor_limit)
        drift = lines.drift.at(self.line)
        drifts = (drift > -1) * (lines.mixed.at(self.line) > 1) * self.is_operator.equals(0)
        over = {
            "work": terms.exceeds(self.work, self.available),
            "ergonomic_load": terms.exceeds(self.load, terms.larger(self.available, self.work)),
            "floor": floor * (self.floor_limit > -1),
        } | {
            f"work:{model}": drifts * terms.exceeds(work, self.available + drift)
            for model, work in self.model_work.items()
        }
        self.over = {
            name: self.add(f"over {i}", flag(x)) for i, (name, x) in enumerate(over.items())
        }
        self.overloaded = self.add("overloaded", flag(total(self.over.values())))
        makers = sum_where(self.tasks.place, self.key, self.tasks.serves)
        self.bad_kit = self.add("kit without one operator", when(makers.equals(1), 0, self.has_kit))

"""The stations' names as formulas over the setting `station_names`, which the user may edit."""

from collections.abc import Sequence

from reports.exports.live import terms
from reports.exports.live.inputs import Lines, Rows
from reports.exports.live.terms import Table, Term, when
from scenarios.line.lines import Line

SPARE_PLACES = 3  # further stations, and further operators, on each line


def stations_on_sides(line: Line) -> int:
    """Numbered positions have some to spare."""
    last = line.sides.position_of(max(task.station or 1 for task in line.tasks))
    return len(line.station_names) or line.sides.stations_at(last + SPARE_PLACES)[-1]


def _size(line: Line) -> int:
    if line.sides:
        return stations_on_sides(line)
    return len(line.station_names) + SPARE_PLACES if line.station_names else 0


class Stations(Table):
    """A row per station of each line that names them or has sides, with some to spare."""

    def __init__(self, lines: Lines) -> None:
        self.keys = [
            (index, number)
            for index, line in enumerate(lines.lines, 1)
            for number in range(1, _size(line) + 1)
        ]
        super().__init__("sums of stations", len(self.keys))
        self.lines = lines
        line = self.given("line index", [index for index, _ in self.keys])
        self.number = self.given("number", [number for _, number in self.keys])
        self.label = self.given("name", map(self._name, range(self.size)))
        known_as: Term = self.label
        if lines.sides:
            positions, sides = zip(*map(self._position_and_side, range(self.size)))
            self.position, self.side = self.given("position", positions), self.given("side", sides)
            known_as = when(self.side.equals(""), self.label, self.position & "|" & self.side)
        self.key = self.add("key", line & "|" & terms.lower(known_as))
        self._rows = {key: row for row, key in enumerate(self.keys)}

    def _name(self, row: int) -> object:
        index, number = self.keys[row]
        line = self.lines.lines[index - 1]
        if line.sides:
            return (
                line.station_names[number - 1] if line.station_names else line.sides.label(number)
            )
        listed = self.lines.text("station_names", line)
        return terms.nth_item(listed, self.number.row(row)).cells()[0]

    def _position_and_side(self, row: int) -> tuple[str, str]:
        sides = self.lines.lines[self.keys[row][0] - 1].sides
        return sides.split(str(self._name(row))) if sides else ("", "")

    def names_of(self, keys: Sequence[tuple[int, int]]) -> Term:
        """For pairs of a line's index and a number: the station's name, or else that number."""
        return terms.stacked(
            [
                self.label.cell(self._rows[key]) if key in self._rows else terms.literal(key[1])
                for key in keys
            ]
        )

    def numbers_in(self, rows: Rows) -> Term:
        """Each task's station as a number. A name that its line does not have gives 0."""
        stated, is_listed = rows.text("station"), self.lines.named.at(rows.line)
        if self.lines.sides:
            has_sides = self.lines.sides.at(rows.line) > 1
            stated = when(
                has_sides, rows.text("position") & "|" & rows.text("station_side"), stated
            )
            is_listed += has_sides
        name = rows.add("station name", terms.lower(stated))
        found = terms.row_of(self.key, rows.line & "|" & name)
        row = rows.add("station row", when(name.equals(""), 0, found))
        by_name = when(row, self.number.at(terms.larger(row, 1)), 0)
        return when(is_listed, by_name, terms.number(rows.cell("station")))

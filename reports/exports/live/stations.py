"""The stations' names as formulas over the setting `station_names`, which the user may edit."""

from collections.abc import Sequence

from reports.exports.live import terms
from reports.exports.live.inputs import Lines, Rows
from reports.exports.live.terms import Table, Term, when

SPARE_PLACES = 3  # further stations, and further operators, on each line


class Stations(Table):
    """A row per station of each line that names them, with some to spare."""

    def __init__(self, lines: Lines) -> None:
        self.keys = [
            (index, number)
            for index, line in enumerate(lines.lines, 1)
            if line.station_names
            for number in range(1, len(line.station_names) + SPARE_PLACES + 1)
        ]
        super().__init__("sums of stations", len(self.keys))
        self.lines = lines
        line = self.given("line index", [index for index, _ in self.keys])
        self.number = self.given("number", [number for _, number in self.keys])
        listed = [lines.text("station_names", lines.lines[index - 1]) for index, _ in self.keys]
        self.label = self.add("name", terms.nth_item(terms.stacked(listed), self.number))
        self.key = self.add("key", line & "|" & terms.lower(self.label))
        self._rows = {key: row for row, key in enumerate(self.keys)}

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
        name = rows.add("station name", terms.lower(rows.text("station")))
        found = terms.row_of(self.key, rows.line & "|" & name)
        row = rows.add("station row", when(name.equals(""), 0, found))
        by_name = when(row, self.number.at(terms.larger(row, 1)), 0)
        return when(self.lines.named.at(rows.line), by_name, terms.number(rows.cell("station")))

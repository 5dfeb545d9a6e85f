"""Finds the columns of scores and of lifts.

They are looked for once the header is known, since Reach, Grip and Score edge are tasks too.
"""

from collections.abc import Iterable, Sequence

from scenarios.line.columns import AS_GIVEN, GEOMETRY_COLUMNS, LIFTING_COLUMNS
from scenarios.line.scores import column_name
from scenarios.reading.columns.headers import Header
from scenarios.reading.columns.layout import Layout

_UNITS = {"m": "m", "cm": "cm", "mm": "mm", "in": "in", "inch": "in", "inches": "in"}
_ANGLES = ("deg", "degree", "degrees")


def find_strain_columns(layout: Layout, prefixes: Sequence[str], skipped: Iterable[str]) -> None:
    """`prefixes` start the names of this table's scores. The user chose the roles `skipped`."""
    taken, found = layout.used, []
    for column, header in enumerate(layout.headers):
        text, _, model = header.text.partition(":")
        name = column_name(text)
        stem, _, unit = name.rpartition("_")
        if column in taken:
            if unit in _UNITS and column in map(layout.columns.get, GEOMETRY_COLUMNS):
                layout.headers[column] = Header(header.text, unit=_UNITS[unit])
        elif header.text.endswith(AS_GIVEN):
            continue
        elif name in LIFTING_COLUMNS and not model:
            layout.headers[column] = Header(header.text, name, 3 if text == name else 2)
        elif stem in GEOMETRY_COLUMNS and unit in (_ANGLES if stem == "twist" else _UNITS):
            layout.headers[column] = Header(header.text, stem, 2, _UNITS.get(unit, ""))
        elif name.startswith(tuple(prefixes)) and (text == name or not header.rank):
            found.append((text != name, column, name, model.strip()))
    for _, column, role, model in sorted(found):  # Kitline's own spelling comes first
        if role in map(column_name, skipped):
            continue
        if model:
            chosen = layout.by_model.setdefault((role, model), column)
        else:
            chosen = layout.columns.setdefault(role, column)
        if chosen == column:
            layout.headers[column] = Header(layout.headers[column].text, role, 3)

"""Warnings about a table's sides: those that are not used, and those that may be misread."""

import re
from collections.abc import Iterator
from contextlib import suppress

from scenarios.line.columns import AS_GIVEN
from scenarios.line.sides import MOST_SIDES, Sides
from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.layout import Layout
from scenarios.reading.columns.sides import side_role, sides_in
from scenarios.reading.columns.vocabulary import ANY_SIDE, SIDE_NAMES
from scenarios.reading.rows.tasks import TaskRows
from scenarios.reading.sheet import SAMPLE

_USUAL = ("left", "right", "front", "rear")  # in the order of SIDE_NAMES
_SHARING = "For several workers at one workpiece, add"


def cure_for_side_column(layout: Layout, column: int) -> str:
    """For a column that looks like a side of the line, but was not used."""
    header = layout.headers[column].text
    naming = f'--column side="{header}"'
    if layout.has_sides:
        return "" if "side" in layout.columns else f" To use it, add {naming}."
    apart = f' To keep the sides at separate stations, add --column zone="{header}".'
    names = _sides_for({str(cell) for cell in layout.values(column, SAMPLE)})
    if not names:
        return apart
    flag = f"--sides {','.join(names)}" + ("" if side_role(header) else f" {naming}")
    return f" {_SHARING} {flag}.{apart}"


def _sides_for(cells: set[str]) -> tuple[str, ...]:
    """Sides with which all these cells read, if there are any."""
    words = sorted({word for cell in cells for word in plain_words(cell)} - ANY_SIDE)
    usual = [name for name, same in zip(_USUAL, SIDE_NAMES) if not same.isdisjoint(words)]
    others = [word for word in words if not any(word in same for same in SIDE_NAMES)]
    for names in (_USUAL[:2], usual, [*usual, *others]):
        if 1 < len(names) <= MOST_SIDES and all(name.isalpha() for name in names):
            with suppress(ValueError):
                for cell in cells:
                    sides_in(cell, Sides(tuple(names)))
                return tuple(names)
    return ()


def cure_for_stations(layout: Layout, column: int) -> str:
    """For stations such as 10L and 10R on a line without sides."""
    sides = Sides(_USUAL[:2])
    places = {sides.split(str(cell)) for cell in layout.values(column, SAMPLE)}
    is_shared = len({position for position, _ in places}) < len(places)
    if layout.has_sides or not is_shared or not all(side for _, side in places):
        return ""
    return f" {_SHARING} --sides left,right."


def about_sides(reader: TaskRows) -> Iterator[str]:
    layout = reader.layout
    if layout.has_sides:
        yield from _with_sides(reader)
        return
    is_open = "station" in layout.columns and not reader.states_sides
    if is_open and (cure := cure_for_stations(layout, layout.columns["station"])):
        yield f"its stations have sides, but were read as one after another.{cure}"


def _with_sides(reader: TaskRows) -> Iterator[str]:
    layout = reader.layout

    def cells(role: str) -> list[str]:
        return [str(layout.cell(row, role)) for row in reader.rows]

    if "side" not in (*layout.columns, *reader.switched_off):
        yield "it has no column 'side', so every task may be done on any side."
    if any(plain_words(cell) in (["both"], ["beide"], ["ambos"]) for cell in {*cells("side")}):
        yield (
            "a task on both sides was read as one for either side. If it takes two workers, "
            "make it a task for each side."
        )
    if {"position", "station"}.isdisjoint((*layout.columns, *reader.switched_off)):
        for header in (layout.headers[column].text for column in reader.extra_columns):
            if side_role(header.removesuffix(AS_GIVEN)) == "position":
                why = "" if header.endswith(AS_GIVEN) else ", since it differs in every row"
                yield (
                    f"column '{header}' was not taken for today's position{why}. "
                    f'If it is that, add --column position="{header}".'
                )
    has_numbers = any(re.fullmatch(r"[\d\s,;-]+", cell) for cell in cells("allowed_stations"))
    if has_numbers and not reader.is_export and not reader.has_named_positions:
        yield (
            "a plain number in allowed_stations counts stations, side by side. Write P2 for a "
            "whole position, or 2L for one side of it."
        )

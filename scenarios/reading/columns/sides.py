"""Finds the columns of a line with sides, and reads the words that name a side."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from scenarios.errors import InputError, suggestion
from scenarios.line.columns import AS_GIVEN, FRAME_TIMING_COLUMNS, TIMING_COLUMNS
from scenarios.line.sides import ANY_SIDE, Sides
from scenarios.numbers import UNIT_OF_WORD
from scenarios.reading.columns import vocabulary as known
from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.layout import Layout
from scenarios.reading.sheet import WIDEST
from scenarios.words import listed

_AROUND = known.FILLER | known.NUMBER | {"assigned", "mounting", "workpiece", "vehicle", "line"}
_MARKS = {"l", "r", "e", "lh", "rh", "left", "right", "either"}


def side_role(header: str) -> str:
    """
    >>> [side_role(text) for text in ("Seite", "Side (L/R)", "Station side", "Pos.", "Side panel")]
    ['side', 'side', 'station_side', 'position', '']
    """
    words = set(plain_words(header))
    core = words - _AROUND
    if header.endswith(AS_GIVEN) or not core:
        return ""
    if core & known.SIDE:
        rest = core - known.SIDE - _MARKS - known.TASK - {"allowed", "possible"}
        if not rest:
            return "station_side" if words & {"current", "today", "assigned"} else "side"
        return "station_side" if rest <= known.STATION else ""
    if core - known.TASK in ({"direction"}, {"directions"}) or (len(core) > 1 and core <= _MARKS):
        return "side"
    if core & known.STATION and core & known.TURN and core <= known.STATION | known.TURN | {"at"}:
        return "station_order"
    is_mated = core == {"mated", "station"}
    return "position" if is_mated or core <= known.POSITION else ""


def find_side_columns(layout: Layout, chosen: Mapping[str, str], sides: Sequence[Sides]) -> None:
    """`sides` are those of the table's lines."""
    taken = layout.used
    free = [column for column in range(len(layout.headers)) if column not in taken][:WIDEST]
    said = {column: side_role(layout.headers[column].text) for column in free}
    for role in ("side", "station_side", "station_order", "position"):
        columns = [column for column in free if said[column] == role]
        ours = [column for column in columns if layout.headers[column].text == role]
        columns = ours or [column for column in columns if layout.values(column, 1)]
        if role == "position":
            columns = [c for c in columns if _holds_positions(layout, c, sides)]
        if role in chosen or not columns:
            continue
        if len(columns) > 1:
            texts = [layout.headers[column].text for column in columns]
            raise InputError(
                f"{layout.sheet}: {len(columns)} columns could be the {role}: "
                f'{listed(map(repr, texts))}. Pick one, as in --column {role}="{texts[0]}".'
            )
        layout.columns[role] = columns[0]
    named = {layout.headers[column].text.partition(" [")[0]: column for column in free}
    if named.keys() >= {"line", "station_side", "station_order", *TIMING_COLUMNS}:  # an export
        layout.columns |= {name: named[name] for name in FRAME_TIMING_COLUMNS if name in named}
    if "side" not in (*layout.columns, *chosen):
        unnamed = layout.free("", "sequence")[:WIDEST]
        if len(found := [c for c in unnamed if _holds_sides(layout, c, sides)]) == 1:
            layout.columns["side"] = found[0]
            layout.guessed.append("side")


def _holds_positions(layout: Layout, column: int, sides: Sequence[Sides]) -> bool:
    """Under that header, plants also number their rows, or say LH and RH."""
    cells = layout.values(column)
    numbers_the_rows = len({*cells}) == len(layout.body) > 3
    is_sure = not layout.columns.keys().isdisjoint(("station_side", "station_order"))
    return is_sure or not (numbers_the_rows or _holds_sides(layout, column, sides))


def _holds_sides(layout: Layout, column: int, sides: Sequence[Sides]) -> bool:
    cells = {str(cell) for cell in layout.values(column, 100)}
    for own in sides:
        with suppress(ValueError):
            if len({sides_in(cell, own) for cell in cells} - {()}) > 1:
                return True
    return False


def side_named(text: str, sides: Sides) -> str | None:
    """By its name or its letter, or by a word for it in another language.

    >>> [side_named(text, Sides(("left", "right"))) for text in ("LH", "rechts", "Left side (s)")]
    ['left', 'right', 'left']
    """
    if found := sides.find(text):
        return found
    words = [word for word in plain_words(text) if word not in known.SIDE | {"hand", "only"}]
    word = " ".join(words[:1] + [word for word in words[1:] if word not in UNIT_OF_WORD])
    for same in known.SIDE_NAMES:
        if word in same:
            named = (name for name in sides.names if " ".join(plain_words(name)) in same)
            return next(named, None) or sides.find(word)
    return sides.find(word)


def sides_in(text: str, sides: Sides) -> tuple[str, ...]:
    """The sides that a cell lists, in the line's order. Any side is an empty list.

    >>> around = Sides(("left", "right", "front"))
    >>> sides_in("front, L", around), sides_in("L/R", around), sides_in("E", around)
    (('left', 'front'), ('left', 'right'), ())
    """
    found = _listed(text.strip(), sides, (r"[,;/|+&\n]|\b(?:or|oder|ou)\b", r"\s"))
    return () if len(found) == len(sides.names) else tuple(x for x in sides.names if x in found)


def _listed(text: str, sides: Sides, separators: Sequence[str]) -> set[str]:
    if text.casefold() not in ANY_SIDE and (side := side_named(text, sides)):
        return {side}
    words = [word for word in plain_words(text) if word not in known.SIDE]
    if not text or (words[:1] and words[0] in known.ANY_SIDE and {*words[1:]} <= {*UNIT_OF_WORD}):
        return set(sides.names)
    if separators:
        parts = [part.strip() for part in re.split(separators[0], text) if part.strip()]
        try:
            if found := {side for part in parts for side in _listed(part, sides, separators[1:])}:
                return found
        except ValueError:
            if separators[1:]:
                raise
    raise ValueError(unknown_side(text, sides))


def unknown_side(text: str, sides: Sides) -> str:
    hint = suggestion(text, sides.names)
    return f"there is no side '{text}'; the sides are {listed(sides.names)}.{hint}"

"""A parts list with a block of rows for each model, as an ERP system writes it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from scenarios.errors import InputError
from scenarios.line.columns import LIFTING_COLUMNS, PART_NUMBER_COLUMNS
from scenarios.line.parts import Part
from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.layout import Layout
from scenarios.reading.columns.models import model_in
from scenarios.reading.columns.vocabulary import NAME, NUMBER, PARENT, PART, PRODUCT
from scenarios.reading.sheet import WIDEST
from scenarios.words import listed


def set_aside_products(layout: Layout, mix: Sequence[str]) -> list[int]:
    """The columns that name the finished product, even under a header such as `Material`.

    They lose their roles, so that none is taken for the part or for its name.
    """
    sizes = {c: len({*layout.values(c)}) for c in layout.free("part") if layout.headers[c].rank > 1}
    products = [c for c in sizes if _names_products(layout, c, max(sizes.values()), mix)]
    if len(products) == len(sizes):
        products = []
    names = {c: len({*layout.values(c)}) for c in layout.free("name")}
    if products:
        products += [c for c, size in names.items() if 0 < size <= sizes[products[0]]]
    for column in layout.free("")[:WIDEST]:
        words = set(plain_words(layout.headers[column].text))
        if words & (PRODUCT | PARENT) and words <= PRODUCT | PARENT | PART | NAME | NUMBER:
            products.append(column)
    for column in products:
        layout.headers[column] = replace(layout.headers[column], role="", rank=0)
    return products


def _names_products(layout: Layout, column: int, most: int, mix: Sequence[str]) -> bool:
    """Whether it names the models, or far fewer things than the `most` of any part column."""
    cells = [str(cell) for cell in layout.values(column)]
    distinct = {*cells}
    if layout.headers[column].rank > 2 or not cells:
        return False
    if {cell.casefold() for cell in distinct} <= {model.casefold() for model in mix}:
        return True
    runs = 1 + sum(cell != above for above, cell in pairwise(cells))
    is_in_blocks = runs == len(distinct) < most and 1.5 * runs <= len(layout.body)
    return is_in_blocks or 2 * len(distinct) <= most


def models_of_rows(
    layout: Layout, rows: Sequence[int], products: Sequence[int], mix: Sequence[str]
) -> dict[int, str]:
    """Each row's model, by its product or by the heading above it. Empty if there are no blocks."""
    if {"line", "task", "part"} <= {header.text for header in layout.headers}:
        return {}  # an export, which would have a column `models`
    for column in products:
        own = _down(layout, rows, column)
        models = {text: model_in(text, mix) for text in {*own.values()}}
        if len(models) > 1 and any(models.values()):
            if len({*models.values()} - {""}) < sum(map(bool, models.values())):
                models = {text: text for text in models}  # Pro and Pro XL are two models
            return _blocks(layout, column, {r: models[x] or x for r, x in own.items()}, mix)
    tasks = _down(layout, rows, layout.columns["task"])
    keys = {(layout.cell(row, "line"), tasks[row], layout.cell(row, "part")) for row in rows}
    for column in products:
        own = _down(layout, rows, column)
        if len({*own.values()}) > 1 and len(keys) < len(rows):
            return _blocks(layout, column, own, mix)
    return _by_headings(layout, rows, mix)


def _down(layout: Layout, rows: Sequence[int], column: int) -> dict[int, str]:
    """Each row's text in a column. A blank means the cell above, even one in a heading row."""
    found, text = {}, ""
    for row in sorted({*layout.body, *rows}):
        text = found[row] = str(layout.sheet.cell(row, column)) or text
    return {row: found[row] for row in rows}


def _blocks(
    layout: Layout, column: int, models: dict[int, str], mix: Sequence[str]
) -> dict[int, str]:
    """Gives the column its role. A model without a block would get no parts, so it is refused."""
    layout.columns["models"] = column
    names = [name for name in dict.fromkeys(models.values()) if name]
    if lacking := [model for model in mix if model.casefold() not in map(str.casefold, names)]:
        raise InputError(
            f"{layout.sheet}: column '{layout.headers[column].text}' has blocks for "
            f"{listed(names)}, but none for {listed(lacking)} of the mix. Use the same names in "
            "both, or add the missing rows."
        )
    return models


def _by_headings(layout: Layout, rows: Sequence[int], mix: Sequence[str]) -> dict[int, str]:
    """For rows below headings such as `Model: Eco`, if each model of the mix has one."""
    sheet, found, model, wanted = layout.sheet, {}, "", set(rows)
    for row in sheet.filled_rows if len(mix) > 1 else ():
        if row in wanted:
            found[row] = model
        elif len(filled := sheet.filled(row)) <= 2:
            heading = " ".join(str(sheet.cell(row, column)) for column in filled)
            model = model_in(heading, mix) or model
    return found if {*found.values()} >= {*mix} else {}


def joined(first: Part, other: Part, models: Sequence[str], others: Sequence[str]) -> Part:
    """One part from the rows of two blocks. A number that differs becomes each model's own."""
    common: dict[str, Any] = {}
    own = [*first.by_model, *other.by_model]
    for column in ("quantity", *PART_NUMBER_COLUMNS):
        ours, theirs = getattr(first, column), getattr(other, column)
        if ours is None:
            common[column] = theirs
        elif theirs is not None and theirs != ours:
            own += [(column, model, theirs) for model in others]
    for column in ("allowed_feeding", "feeding", "delivered_by"):
        ours, theirs = getattr(first, column), getattr(other, column)
        if ours and theirs and ours != theirs:
            raise ValueError(f"its {column} is {theirs} here, but {ours} for {listed(models)}")
        common[column] = ours or theirs
    # If the two mean different packagings, that is asked about once the packaging counts.
    packagings = filter(None, [*first.packaging.split(" / "), other.packaging])
    common["packaging"] = " / ".join(dict.fromkeys(packagings))
    for column in LIFTING_COLUMNS:
        filled = {getattr(first, column), getattr(other, column)} - {None, ""}
        if len(filled) > 1:
            raise ValueError(f"its {column} differs from that for {listed(models)}")
        common |= {column: filled.pop()} if filled else {}
    scores = dict(other.scores) | dict(first.scores)
    own += [(x, model, n) for x, n in other.scores if scores[x] != n for model in others]
    common["scores"] = tuple(sorted(scores.items()))
    by_model = tuple(dict.fromkeys(own))
    return replace(first, models=(*models, *others), by_model=by_model, **common)

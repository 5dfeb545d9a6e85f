"""Picks the task table among all the tables of a file."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from scenarios.errors import InputError, suggestion
from scenarios.reading.cells import is_amount
from scenarios.reading.columns.header_row import (
    has_amounts,
    header_reader,
    is_figure,
    named_columns,
)
from scenarios.reading.columns.headers import names_precedence, plain_words
from scenarios.reading.columns.layout import LINKS, Layout, frame
from scenarios.reading.columns.models import MayBeModels, model_in
from scenarios.reading.layouts.steps import stated_tables_on, tables_on
from scenarios.reading.options import Reading
from scenarios.reading.precedence import edges
from scenarios.reading.rows.parts import is_parts_list
from scenarios.reading.sheet import SAMPLE, Sheet
from scenarios.words import listed

_SURE, _LIKELY, _POSSIBLE, _FIGURES = 2, 1, 0, -1  # how much a table looks like one of tasks
_SKILLS = frozenset(("skill", "skills", "crew", "qualification", "qualifications"))


@dataclass
class Choice:
    """`tables` has one entry, under the empty name, unless each model has a table of its own."""

    tables: dict[str, Layout]
    others: list[Layout]
    rivals: list[Layout] = field(default_factory=list)  # the others that could be tasks too


def choose_table(sheets: Sequence[Sheet], reading: Reading) -> Choice:
    source = sheets[0].file
    everything = [frame(sheet) for sheet in tables_on(sheets, reading)]
    wanted = _on_the_named_sheet(sheets, reading, source)
    names = {sheet.name for sheet in wanted}
    tables = [layout for layout in everything if layout.sheet.name in names]
    if reading.rows:
        tables = [frame(sheet) for sheet in stated_tables_on(wanted, reading)]
        if not tables:
            raise InputError(
                f"{wanted[0] if len(wanted) == 1 else source}: the stated rows are blank."
            )
    candidates = _candidates(tables, reading)
    if not candidates:
        has_edges = any(edges.by_words(layout) for layout in tables)
        cure = (
            " It holds precedence only; give it as --precedence, beside the tasks."
            if has_edges
            else ""
        )
        raise InputError(
            f"{wanted[0] if len(wanted) == 1 else source}: it has no task table.{cure}"
        )
    chosen = _per_model(candidates, reading) or {"": _best(candidates, reading, source)}

    def is_other(layout: Layout) -> bool:
        return not any(layout is own or _overlaps(layout, own) for own in chosen.values())

    rivals = [x for x in candidates if is_other(x) and _level(x, reading) > _FIGURES]
    is_stated = reading.rows or reading.sheet is not None or "" not in chosen
    others = list(filter(is_other, everything))
    if reading.visible_only:
        chosen = {model: frame(layout.sheet.visible()) for model, layout in chosen.items()}
    return Choice(chosen, others, [] if is_stated else rivals)


def _overlaps(layout: Layout, chosen: Layout) -> bool:
    """Whether the stated rows were cut from this table."""
    ours, theirs = chosen.sheet, layout.sheet
    if not ours.stated or theirs.made or theirs.is_aside or ours.name != theirs.name:
        return False
    return not {*map(ours.number, chosen.rows)}.isdisjoint(map(theirs.number, layout.rows))


def _on_the_named_sheet(sheets: Sequence[Sheet], reading: Reading, source: object) -> list[Sheet]:
    if reading.sheet is None:
        return list(sheets)
    names = [sheet.name for sheet in sheets]
    if found := [sheet for sheet in sheets if sheet.name.casefold() == reading.sheet.casefold()]:
        return found
    there = f"there are {listed(map(repr, names))}" if any(names) else "it is no workbook"
    hint = suggestion(reading.sheet, names)
    raise InputError(f"{source}: there is no sheet '{reading.sheet}'; {there}.{hint}")


def _candidates(tables: list[Layout], reading: Reading) -> list[Layout]:
    """The tables that may hold the tasks. A test that would rule out all of them is skipped."""
    found = [layout for layout in tables if not layout.sheet.made]
    if not reading.task_column.get("time"):
        found = [x for x in found if not (x.free("from") and x.free("to") and len(x.headers) == 2)]
    if len(found) < 2:
        return found
    headers = {text.casefold() for text in reading.task_column.values() if text}
    for test in (
        lambda x: all(named_columns(x.sheet, x.header_row, reading).values()),
        lambda x: headers & {own.text.casefold() for own in x.headers if not own.stands_in},
        lambda x: x.rows and not _is_edge_list(x),
        lambda x: _size(x) or (x.free("time") and x.free("task")),
        lambda x: not x.sheet.hidden,
    ):
        found = [layout for layout in found if test(layout)] or found
    return [
        x for x in found if not any(edges.could_order(x, other) for other in found[:20])
    ] or found


def _is_edge_list(layout: Layout) -> bool:
    """Whether it only lists precedence. With a column of numbers it may be a task table."""
    found = edges.by_words(layout)
    if not found or layout.headers[found.earlier].role == "from":
        return bool(found)
    return not any(layout.share_of_amounts(column) > 0.5 for column in layout.free(""))


def _size(layout: Layout) -> int:
    rows = layout.rows if len(layout.rows) <= SAMPLE else layout.rows[:: len(layout.rows) // SAMPLE]
    return sum(has_amounts(layout.sheet, r) for r in rows) * len(layout.rows) // max(len(rows), 1)


def _level(layout: Layout, reading: Reading) -> int:
    read = header_reader(reading)
    headers = [read(header.text) for header in layout.headers if not header.stands_in]
    roles = {header.role for header in headers if header.rank}
    rows = [layout.sheet.rows[row] for row in layout.body[:50]]
    rows = [cells for cells in rows if any(map(is_amount, cells))]
    labelled = sum(map(is_figure, rows))
    is_ordered = not roles.isdisjoint(LINKS)
    if 2 * labelled >= max(len(rows), 1) and not is_ordered:
        return _FIGURES
    if "time" in roles and (is_ordered or roles & {"task", "name"}):
        return _SURE
    if layout.sheet.is_aside:
        return _FIGURES
    if is_ordered or "task" in roles:
        return _POSSIBLE if is_parts_list(layout.sheet) else _LIKELY
    if "time" in roles:
        return _POSSIBLE if "station" in roles else _LIKELY
    return _FIGURES if any(header.role == "time" for header in headers) else _POSSIBLE


def _per_model(candidates: list[Layout], reading: Reading) -> dict[str, Layout]:
    """The tables whose title or sheet names a model of the mix."""
    read = header_reader(reading)
    found: dict[str, list[Layout]] = {}
    for layout in candidates if len(candidates) > 1 else ():
        timed = [h for h in layout.headers if not h.stands_in and read(h.text).role == "time"]
        if any(model_in(header.text, reading.models) for header in timed):
            return {}
        model = model_in(layout.sheet.title, reading.models)
        model = model or model_in(layout.sheet.name, reading.models)
        if model and _level(layout, reading) > _FIGURES:
            found.setdefault(model, []).append(layout)
    if len(found) < min(2, len(reading.models)):
        return {}
    return {
        m: _best(found[m], reading, found[m][0].sheet.file) for m in reading.models if m in found
    }


def _best(candidates: list[Layout], reading: Reading, source: object) -> Layout:
    """The table whose headers fit best. With unsure headers, a much larger one is a rival."""
    if len(candidates) == 1:
        return candidates[0]
    levels = [_level(layout, reading) for layout in candidates]
    best = [layout for layout, level in zip(candidates, levels) if level == max(levels)]
    if max(levels) == _SURE:
        ordered = [layout for layout in best if layout.free(*LINKS) and not layout.sheet.is_aside]
        if len(ordered) == 1 and all(
            2 * _size(x) <= _size(ordered[0]) for x in best if x is not ordered[0]
        ):
            best = ordered
    elif len(best) == 1:
        best += [
            layout
            for layout, level in zip(candidates, levels)
            if _FIGURES < level < max(levels)
            and _size(layout) >= 2 * _size(best[0])
            and not is_parts_list(layout.sheet)
        ]
    if len(best) > 1:
        raise _undecided(best, source)
    return best[0]


def flag_for(layout: Layout, beside: Layout) -> str:
    """The flag that picks this table rather than the other."""
    sheet = layout.sheet
    if sheet.name != beside.sheet.name:
        return f'--sheet "{sheet.name}"'
    if sheet.is_aside or beside.sheet.is_aside or sheet.turned:
        return f"--column time={sheet.letter(next(iter(layout.free('time')), 0))}"
    rows = [row for row in layout.body if has_amounts(sheet, row)] or layout.rows
    return f"--rows {sheet.number(rows[0])}-{sheet.number(rows[-1])}"


def name_of(layout: Layout, beside: Layout) -> str:
    sheet = layout.sheet
    if sheet.name != beside.sheet.name:
        return f"sheet '{sheet.name}'"
    start = sheet.row_name(layout.header_row if layout.header_row >= 0 else layout.rows[0])
    return f"the table from {start}" + (f", column {sheet.letter(0)}" if sheet.is_aside else "")


def _undecided(tables: list[Layout], source: object) -> InputError:
    names = [layout.sheet.name for layout in tables]
    if len(set(names)) == len(names):
        which = f"the sheets {listed(map(repr, names), 30)}"
    else:
        names = [layout.sheet.title for layout in tables]
        which = listed(name_of(layout, tables[0]) for layout in tables)
    return MayBeModels(
        f"{source}: {which} could each be the task table. "
        f"Pick one, as in {flag_for(tables[0], tables[1])}.",
        names if all(names) and len(set(names)) == len(names) else (),
    )


def unused_tables(
    choice: Choice, table: Layout, used: Sequence[Layout], is_linked: bool
) -> list[str]:
    """Warnings about unused tables that may have been meant."""
    found = []
    for layout in choice.others:
        if not layout.rows or any(layout is own for own in used):
            continue
        name, sheet = name_of(layout, table), layout.sheet
        titles = [sheet.name, sheet.title, *(header.text for header in layout.headers[:3])]
        if is_parts_list(sheet) and sheet.name != table.sheet.name:
            is_sample = any(
                "(replace this row)" in str(cell) for cell in sheet.rows[layout.rows[0]]
            )
            if not is_sample or len(layout.rows) > 1:
                found.append(
                    f'{name} looks like a parts list. To use it, add --parts "{sheet.name}".'
                )
        elif sheet.name != table.sheet.name and _SKILLS.intersection(plain_words(sheet.name)):
            found.append(f'{name} may be a skill matrix. To use it, add --crew "{sheet.name}".')
        elif any(layout is own for own in choice.rivals):
            is_near = sheet.name == table.sheet.name
            is_summary = layout.free("station") and not layout.free("task", "name")
            if not is_summary and _size(layout) > (1 if is_near else _size(table) - 1):
                found.append(
                    f"{name} was not used. If it holds the tasks, add {flag_for(layout, table)}."
                )
        elif not is_linked and not sheet.hidden and any(map(names_precedence, titles)):
            found.append(f"{name} looks like precedence, but was not understood as such.")
    return found

"""Decides what each column of a table holds."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from scenarios.errors import InputError, suggestion
from scenarios.line.columns import (
    COLUMNS,
    FACTOR_COLUMNS,
    LIFTING_COLUMNS,
    NUMBER_COLUMNS,
    OBSERVED,
    PEOPLE_COLUMNS,
    SETTING_OF,
    SIDE_COLUMNS,
)
from scenarios.line.scores import OF_A_PART, OF_A_TASK, column_name, score_in
from scenarios.numbers import MINUTES_PER, convert
from scenarios.reading.cells import Numbers, looks_numeric
from scenarios.reading.columns import stopwatch, times
from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.ids import find_ids, ids_of, is_wordy, join_neighbours, link_role
from scenarios.reading.columns.layout import LINKS, Layout
from scenarios.reading.columns.models import MayBeModels, find_model_columns, model_name
from scenarios.reading.columns.packaging import find_packaging
from scenarios.reading.columns.sides import find_side_columns
from scenarios.reading.columns.strain import find_strain_columns
from scenarios.reading.columns.vocabulary import ADDS_NO_VALUE, ADDS_VALUE, HEADS, NAME, NUMBER
from scenarios.reading.crew.columns import find_crew_columns
from scenarios.reading.options import Reading
from scenarios.reading.sheet import SAMPLE, WIDEST
from scenarios.words import listed

ROLES = (
    *COLUMNS,
    "models",
    "estimated",
    "successors",
    "unit",
    "readings",
    *FACTOR_COLUMNS,
    *LIFTING_COLUMNS,
)


def assign_roles(layout: Layout, reading: Reading, models: Sequence[str]) -> None:
    """Fills in `columns`: by the user's choice, then by header words, then by content."""
    chosen, unit = reading.task_column, reading.time_unit
    layout.has_sides = bool(reading.all_sides)
    for role, text in chosen.items():
        if role != "readings" and (layout.has_sides or role not in SIDE_COLUMNS):
            choose(layout, role, text, (*ROLES, *PEOPLE_COLUMNS, *SIDE_COLUMNS))
    if layout.has_sides:
        find_side_columns(layout, chosen, reading.all_sides)
    find_crew_columns(layout, chosen, reading.has_crew)
    _forget_misleading_headers(layout)
    find_strain_columns(layout, (OF_A_TASK, *OF_A_PART), chosen)
    find_model_columns(layout, models)
    _find_study(layout, chosen)
    left_alone = {"task", "time", *chosen, *(LINKS if reading.stated_links_only else ())}
    has_own_readings = layout.readings and OBSERVED not in layout.columns
    if has_own_readings:  # they give the spread
        left_alone.add("time_sd")
    for role in ROLES:
        if role not in left_alone:
            by_words(layout, role, unit)
    if "time" not in chosen:
        _refuse_decimal_commas(layout)
    if "task" not in chosen:
        find_ids(layout)
    if "task" in layout.columns and not any(r in layout.columns or r in chosen for r in LINKS):
        _find_links(layout)
    for role in (role for role in LINKS if role in layout.columns):
        join_neighbours(layout, role)
    if "time" not in chosen and not has_own_readings:
        _refuse_rows_of_workers(layout)
        _find_times(layout, unit)
    if not layout.time_columns:
        raise _no_times(layout)
    if "packaging" not in chosen:
        find_packaging(layout)
    if "name" not in layout.columns and "name" not in chosen:
        _find_names(layout)
    if "value_added" not in layout.columns and "value_added" not in chosen:
        _find_value_marks(layout)


def _find_study(layout: Layout, chosen: Mapping[str, str]) -> None:
    """Factors count beside readings. Otherwise the user must name them."""
    if chosen.get("readings"):
        layout.readings = stopwatch.stated_readings(layout, chosen["readings"])
        layout.stated.add("readings")
    elif chosen.keys().isdisjoint(("readings", "time")):
        stopwatch.take_exported_study(layout)
        stopwatch.find_readings(layout)
    for role in FACTOR_COLUMNS:
        if layout.readings and role not in (*chosen, *layout.columns):
            columns = stopwatch.factor_columns(layout, role)
            if len(columns) > 1:
                raise ambiguous(layout, role, columns)
            if columns:
                layout.columns[role] = columns[0]


def _forget_misleading_headers(layout: Layout) -> None:
    """Takes a number's role from a column of words, such as smv_method or Weight class."""
    has_times = any(layout.share_of_amounts(column) for column in layout.free("time"))
    for column in layout.free(*NUMBER_COLUMNS):
        header = layout.headers[column]
        is_the_only_time = header.role == "time" and header.rank > 1 and not has_times
        if header.is_ours or is_the_only_time or not layout.values(column, 1):
            continue
        if layout.share_of_amounts(column) < 0.1 and not _has_units(layout, column):
            layout.headers[column] = replace(header, role="", rank=0)


def _has_units(layout: Layout, column: int) -> bool:
    """Whether its cells are like `2 kg`. Those are refused with their row, and not ignored."""
    return all(str(cell)[:1].isdigit() for cell in layout.values(column, 20))


def choose(layout: Layout, role: str, text: str, roles: Sequence[str]) -> None:
    """Gives a role to the column that the user names by its header or its letter."""
    if score_in(column_name(role)):
        role = column_name(role)
    elif role not in roles:
        raise InputError(f"column: Kitline has no column '{role}'.{suggestion(role, roles)}")
    if text:
        layout.columns[role] = layout.column_named(text)
        layout.stated.add(role)


def by_words(layout: Layout, role: str, unit: str | None, prefix: str = "") -> None:
    """Gives a role to the column whose header says it best. `prefix` goes before it in a flag."""
    columns = layout.free(role)
    if len(columns) > 1:
        columns = [column for column in columns if layout.values(column, 1)] or columns[:1]
    if not columns:
        return
    best = layout.headers[columns[0]].rank
    # "Time" beside "Time model B" is still a choice; only Kitline's own name settles it.
    close = 1 if role == "time" and best == 2 else 0
    rivals = [column for column in columns if layout.headers[column].rank >= best - close]
    rivals.sort(key=lambda column: layout.headers[column].unit != unit)
    if role == "machine":  # kinds rather than counts
        rivals.sort(key=layout.share_of_amounts)
    if role in LINKS:  # Pred 1, Pred 2, ...
        layout.more_links[role] = [column for column in columns if column != rivals[0]]
    elif role not in ("name", "unit", "value_added", *SETTING_OF) and not all(
        agree(layout, rivals[0], c) for c in rivals[1:]
    ):
        raise ambiguous(layout, role, rivals, prefix)
    layout.columns[role] = rivals[0]


def agree(layout: Layout, first: int, second: int) -> bool:
    """Whether two columns say the same, perhaps in two time units and rounded."""
    ours, theirs = layout.values(first), layout.values(second)
    units = layout.headers[first].unit, layout.headers[second].unit
    if units[0] == units[1] or len(ours) != len(theirs) or not set(units) <= set(MINUTES_PER):
        return ours == theirs and units[0] == units[1]
    numbers = Numbers.of(ours + theirs, layout.sheet.separator)
    try:
        pairs = [
            (numbers.read(a), convert(numbers.read(b), *units[::-1])) for a, b in zip(ours, theirs)
        ]
    except ValueError:
        return False
    rounding = max(convert(MINUTES_PER["min"], unit, units[0]) for unit in units) / 100
    return all(abs(a - b) <= max(rounding, a / 100) for a, b in pairs)


def ambiguous(layout: Layout, role: str, columns: list[int], prefix: str = "") -> MayBeModels:
    sheet, texts = layout.sheet, [layout.headers[column].text for column in columns]
    names = [
        f"'{text}' ({sheet.letter(column)}{', hidden' if sheet.hides_column(column) else ''})"
        for text, column in zip(texts, columns)
    ]
    shown = min(columns, key=sheet.hides_column)
    example = layout.headers[shown].text
    example = example if texts.count(example) == 1 else sheet.letter(shown)
    is_named = len(set(texts)) == len(texts) and not layout.headers[columns[0]].stands_in
    models = times.model_columns(layout, columns) if role == "time" and is_named else []
    is_run = role == "time" and not models and max(columns) - min(columns) == len(columns) - 1 > 1
    span = f"{sheet.letter(min(columns))}:{sheet.letter(max(columns))}"
    hint = f" If they are readings, add --column readings={span}." if is_run else ""
    return MayBeModels(
        f"{sheet.place(max(layout.header_row, 0))}{len(columns)} columns could be the "
        f'{role}: {listed(names)}. Pick one, as in --column {prefix}{role}="{example}".{hint}',
        (model_name(layout.headers[column].text) for column in models),
    )


def _no_times(layout: Layout) -> InputError:
    """A table of tasks that lacks them, or no such table at all."""
    roles = {header.role for header in layout.headers if header.rank}
    is_headed = len(layout.headers) > 1 and not any(own.stands_in for own in layout.headers)
    if layout.stated or is_headed or len(roles) > 1:
        heads = listed(repr(header.text) for header in layout.headers if header.text)
        return InputError(
            f"{layout.sheet}: no column holds task times; there are {heads}. Add a column "
            "'time', or name the one that holds them with --column time=HEADER."
        )
    return _no_task_table(layout)


def _no_task_table(layout: Layout) -> InputError:
    return InputError(
        f"{layout.sheet}: this is no task table. One has a header such as "
        "'task,time,predecessors', and below it a row for each task, such as '2,31,1'. "
        "`kitline example template DIR` writes one to fill in."
    )


def _find_links(layout: Layout) -> None:
    ids = ids_of(layout)
    found: dict[str, list[int]] = {}
    for column in layout.free("", "from", "to")[:WIDEST]:
        if layout.headers[column].suspect in ("", "precedence") and (
            role := link_role(layout, column, layout.columns["task"], ids)
        ):
            found.setdefault(role, []).append(column)
    for role, columns in found.items():
        runs_on = all(layout.headers[column].stands_in for column in columns[1:])
        if len(columns) > 1 and not (runs_on and columns[-1] - columns[0] == len(columns) - 1):
            raise ambiguous(layout, role, columns)
        layout.columns[role] = columns[0]
        layout.guessed.append(role)


def _find_times(layout: Layout, unit: str | None) -> None:
    """A header that names a time decides. Without one, a single column of numbers must be left."""
    if not layout.time_columns:
        times.rule_out_weaker(layout)
    if layout.time_columns or any(layout.headers[c].rank for c in layout.free("time")):
        if layout.time_columns:  # beside the models' own, a cycle time is not the common one
            for column in (c for c in layout.free("time") if not layout.headers[c].rank):
                layout.headers[column] = replace(layout.headers[column], role="")
        by_words(layout, "time", unit)
        return
    weak = layout.free("time")
    worded = [column for column in weak if plain_words(layout.headers[column].text)[1:]]
    # A cycle time may be each task's own, unless it is the same for all.
    if any(len({*layout.values(c, SAMPLE)}) > 1 or len(layout.body) == 1 for c in worded):
        by_words(layout, "time", unit)
        return
    columns = times.likeliest(layout, sorted(weak + times.by_content(layout)))
    if len(columns) > 1:
        raise ambiguous(layout, "time", columns)
    if columns:
        layout.columns["time"] = columns[0]
        if columns[0] not in weak:
            layout.guessed.append("time")


def _refuse_rows_of_workers(layout: Layout) -> None:
    """A skill matrix has a row for each worker, and a column for each task."""
    words = set(plain_words(layout.headers[0].text)) - NUMBER - NAME
    is_about_tasks = layout.stated or any(
        h.role in ("task", "time", *LINKS) for h in layout.headers[1:]
    )
    if (
        words
        and words <= HEADS | {"worker", "operator", "employee"}
        and not is_about_tasks
        and not layout.by_model
        and len(times.by_content(layout)) > 2
    ):
        raise InputError(
            f"{layout.sheet}: this is no task table, since '{layout.headers[0].text}' heads its "
            "rows. If it is a skill matrix, give it as --crew, beside a task table. One has a "
            "header such as 'task,time,predecessors', and a row for each task, such as '2,31,1'."
        )


def _find_names(layout: Layout) -> None:
    def is_text(column: int) -> bool:
        cells = layout.values(column, 9)
        return bool(cells) and sum(map(looks_numeric, cells)) <= len(cells) / 4

    columns = list(filter(is_text, layout.free("task")))
    if not columns and "task" not in layout.columns:
        columns = [c for c in layout.free("")[:WIDEST] if is_wordy(layout.values(c, 50))]
        columns = [
            c for c in columns if len({*layout.values(c, 50)}) > min(len(layout.body), 50) / 2
        ]
    if columns:
        layout.columns["name"] = columns[0]


def _find_value_marks(layout: Layout) -> None:
    """Finds a column of VA and NVA marks, whatever its header."""
    for column in layout.free("")[:WIDEST]:
        words = {"_".join(plain_words(str(cell))) for cell in layout.values(column, 50)}
        is_telling = any("nva" in word or "value" in word or word == "nav" for word in words)
        if is_telling and words <= ADDS_VALUE | ADDS_NO_VALUE:
            layout.columns["value_added"] = column
            layout.guessed.append("value_added")
            return


def _refuse_decimal_commas(layout: Layout) -> None:
    """A bare list such as 14,5 and 31,2 splits like ids and times, but its ids are in no order."""
    sheet = layout.sheet
    if layout.header_row >= 0 or sheet.separator != "," or len(layout.headers) != 2:
        return
    cells = [str(cell) for column in (0, 1) for cell in layout.values(column)]
    if all(cell.isascii() and cell.isdigit() and len(cell) < 10 for cell in cells):
        ids = [int(str(cell)) for cell in layout.values(0)]
        if ids != sorted(set(ids)) and sorted(ids) != list(range(1, len(ids) + 1)):
            raise InputError(
                f"{sheet}: its rows may be times with a decimal comma, or ids and times. "
                "Write the times with a point, or add --column time=B."
            )

"""Decides what each column of a table holds."""

from collections.abc import Mapping, Sequence

from scenarios.errors import InputError, suggestion
from scenarios.line.columns import COLUMNS, SETTING_OF
from scenarios.numbers import MINUTES_PER, convert
from scenarios.reading.cells import Numbers, looks_numeric
from scenarios.reading.columns.layout import SAMPLE, WIDEST, Layout
from scenarios.reading.columns.models import find_model_columns, model_name
from scenarios.reading.precedence.links import Ids
from scenarios.reading.sheet import column_letter
from scenarios.words import listed

LINKS = ("predecessors", "successors")
ROLES = (*COLUMNS, "models", "estimated", "successors", "unit")


def assign_roles(
    layout: Layout, chosen: Mapping[str, str], unit: str | None, models: Sequence[str] = ()
) -> None:
    """Fills in `columns`: by the user's choice, then by header words, then by content."""
    for role, text in chosen.items():
        choose(layout, role, text, ROLES)
    find_model_columns(layout, models)
    for role in ROLES:
        if role not in ("task", "time", *chosen):
            by_words(layout, role, unit)
    if "task" not in layout.columns:
        _find_ids(layout)
    if not any(role in layout.columns or role in chosen for role in LINKS):
        _find_links(layout)
    for role in (role for role in LINKS if role in layout.columns):
        _join_neighbours(layout, role)
    if "time" not in layout.columns:
        by_words(layout, "time", unit)
    if not layout.time_columns:
        _find_times(layout)
    if "name" not in layout.columns:
        wordy = [c for c in layout.free("task") if not any(map(looks_numeric, layout.values(c, 9)))]
        if wordy:
            layout.columns["name"] = wordy[0]


def choose(layout: Layout, role: str, text: str, roles: Sequence[str]) -> None:
    """Gives a role to the column that the user names by its header or its letter."""
    if role not in roles:
        raise InputError(f"column: Kitline has no column '{role}'.{suggestion(role, roles)}")
    if not text:
        return
    texts = [header.text for header in layout.headers]
    letters = [column_letter(column) for column in range(len(texts))]
    for names in (texts, [name.casefold() for name in texts], letters):
        wanted = text if names is texts or names is letters else text.casefold()
        if matches := [column for column, name in enumerate(names) if name == wanted]:
            if len(matches) > 1:
                options = " or ".join(letters[column] for column in matches)
                raise InputError(f"{layout.sheet}: several columns are '{text}'; name {options}.")
            layout.columns[role] = matches[0]
            layout.stated.add(role)
            return
    raise InputError(
        f"{layout.sheet}: there is no column '{text}'; there are "
        f"{listed((repr(name) for name in texts), 30)}.{suggestion(text, texts)}"
    )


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
    if role in LINKS:  # Pred 1, Pred 2, ...
        layout.more_links[role] = [column for column in columns if column != rivals[0]]
    elif role not in ("name", "unit", "value_added", *SETTING_OF) and not all(
        _agree(layout, rivals[0], c) for c in rivals[1:]
    ):
        raise ambiguous(layout, role, rivals, prefix)
    layout.columns[role] = rivals[0]


def _join_neighbours(layout: Layout, role: str) -> None:
    """A list may run on into the columns without a header to its right, an id in each."""
    ids, column = _ids(layout, layout.columns["task"]), layout.columns[role] + 1
    while column < len(layout.headers) and layout.headers[column].text == column_letter(column):
        if column in layout.used or _share_known(ids, layout.values(column, SAMPLE)) < 0.8:
            return
        layout.more_links.setdefault(role, []).append(column)
        column += 1


def _agree(layout: Layout, first: int, second: int) -> bool:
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


def ambiguous(layout: Layout, role: str, columns: list[int], prefix: str = "") -> InputError:
    texts = [layout.headers[column].text for column in columns]
    names = [f"'{text}' ({column_letter(column)})" for text, column in zip(texts, columns)]
    example = texts[0] if texts.count(texts[0]) == 1 else column_letter(columns[0])
    mix = ""
    if role == "time" and len(set(texts)) == len(texts):
        shares = ",".join(f"{model_name(text)}=1" for text in texts[:3]) + ",..." * (len(texts) > 3)
        mix = f' If each is a model, give their shares, as in --mix "{shares}".'
    return InputError(
        f"{layout.sheet.place(max(layout.header_row, 0))}{len(columns)} columns could be the "
        f'{role}: {listed(names)}. Pick one, as in --column {prefix}{role}="{example}".{mix}'
    )


def _share_known(ids: Ids, cells: list[object]) -> float:
    """The share of the names in these cells that are ids."""
    results = [ids.read(cell) for cell in cells]
    found = sum(len(known) for known, _ in results)
    return found / max(1, found + sum(len(unknown) for _, unknown in results))


def _ids(layout: Layout, column: int) -> Ids:
    return Ids([str(cell) for cell in layout.values(column)])


def _find_ids(layout: Layout) -> None:
    """The id column is the one that the precedence refers to. Its header breaks a tie."""
    named, unnamed = layout.free("task"), layout.free("sequence", "name", "")[:WIDEST]
    links = [layout.columns[role] for role in LINKS if role in layout.columns]
    references = [cell for column in links for cell in layout.values(column, SAMPLE)]
    if "name" in layout.columns and (references or not named):
        unnamed.append(layout.columns["name"])
    unnamed.sort(key=lambda column: (layout.headers[column].role == "sequence", column))

    def merit(column: int) -> tuple[bool, float, bool, bool]:
        ids, cells = _ids(layout, column), layout.values(column)
        known = _share_known(ids, references)
        if not references:
            others = [other for other in layout.free("")[:12] if other != column]
            known = float(any(_holds_links(layout, other, column, ids) for other in others))
        distinct = len(ids.order) == len(cells)
        return known >= 0.5, round(known, 1), column in named, distinct

    own_name = len(named) == 1 and layout.headers[named[0]].rank == 3
    if own_name and (not references or merit(named[0])[0]):
        unnamed = []
    candidates = [column for column in named + unnamed if layout.values(column, 1)] or named
    if not candidates:
        raise InputError(f"{layout.sheet}: no column holds task ids. Name it: --column task=...")
    column = max(candidates, key=merit) if len(candidates) > 1 else candidates[0]
    layout.columns["task"] = column
    if layout.headers[column].role not in ("task", "name", "sequence"):
        layout.guessed.append("task")


def _holds_links(layout: Layout, column: int, id_column: int, ids: Ids) -> str:
    """The role of a column whose cells name other tasks, nearly all on one side of their own."""
    earlier = later = bare = strays = lists = 0
    for row in layout.rows[:SAMPLE]:
        own = ids.position.get(str(layout.sheet.cell(row, id_column)))
        if own is not None:
            found, unknown = ids.read(layout.sheet.cell(row, column))
            places = [ids.position[task] for task in found]
            earlier += sum(place < own for place in places)
            later += sum(place > own for place in places)
            strays += len(unknown) + places.count(own)
            bare += not found and not unknown
            lists += len(found) > 1
    most = max(earlier, later)
    one_sided = min(earlier, later) <= most / (2 if lists else 4)
    if not (bare and most and one_sided and strays <= most / 5):
        return ""
    return "predecessors" if earlier >= later else "successors"


def _find_links(layout: Layout) -> None:
    id_column = layout.columns["task"]
    ids = _ids(layout, id_column)
    found: dict[str, list[int]] = {}
    for column in layout.free("", "from", "to")[:WIDEST]:
        header = layout.headers[column]
        if header.suspect in ("", "precedence") and (
            role := _holds_links(layout, column, id_column, ids)
        ):
            found.setdefault(role, []).append(column)
    for role, columns in found.items():
        if len(columns) > 1:
            raise ambiguous(layout, role, columns)
        layout.columns[role] = columns[0]
        layout.guessed.append(role)


def _find_times(layout: Layout) -> None:
    def holds_times(column: int) -> bool:
        cells = layout.values(column, SAMPLE)
        counts = len(cells) > 2 and [str(c) for c in cells] == [
            str(n + 1) for n in range(len(cells))
        ]
        needed = 0.6 * len(layout.values(layout.columns["task"], SAMPLE))
        return sum(map(looks_numeric, cells)) > needed and not counts

    columns = [c for c in layout.free("")[:WIDEST] if not layout.headers[c].suspect]
    columns = [column for column in columns if holds_times(column)]
    columns = [c for c in columns if "takt" not in layout.headers[c].text.lower()]
    if len(columns) > 1:
        raise ambiguous(layout, "time", columns)
    if not columns:
        raise InputError(f"{layout.sheet}: no column holds task times. Name it: --column time=...")
    layout.columns["time"] = columns[0]
    layout.guessed.append("time")

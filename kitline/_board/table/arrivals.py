"""What becomes of the files that are handed to a board."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from kitline._board.keeping.copies import Copies, Files
from kitline._board.keeping.drafts import Draft, Step
from kitline._board.opened import Opened
from kitline._board.table.following import Comparison, has_own_plan, task_title
from kitline._board.table.grids import holds_only_a_crew, holds_only_parts, is_scenario_file
from kitline._board.table.ticks import stated_rows
from scenarios.errors import InputError
from scenarios.files.loading import SECOND_TABLES
from scenarios.words import listed, named

_UNREADABLE = "The table cannot be read yet. Your plan, pins and choices are kept until it can."
_OTHER_PLAN = (
    "The file's own plan is new, so the board now shows it, without pins. "
    "Undo gives you your plan back, with the new file."
)


def first_draft(copies: Copies, files: Files) -> Draft:
    """A scenario file is the input, or else the first table that is no parts list."""
    crew = next((name for name in files if holds_only_a_crew(name, files[name])), "")
    tables = {name: content for name, content in files.items() if name != crew}
    source, parts = _source_and_parts(tables or files)
    if not source:
        raise InputError(
            f"{parts}: it is a parts list. Open its task table first, and then drop it there."
        )
    reading = {"parts": parts, "crew": crew if tables and not is_scenario_file(source) else ""}
    return Draft(copies.keep(files), source, {key: name for key, name in reading.items() if name})


def _source_and_parts(files: Files) -> tuple[str, str]:
    """The names of the input and of the parts list. Either may be blank.

    A scenario file names its parts list itself.
    """
    if scenario := next(filter(is_scenario_file, files), ""):
        return scenario, ""
    parts = [name for name, content in files.items() if holds_only_parts(name, content)]
    return next((name for name in files if name not in parts), ""), next(iter(parts), "")


def with_files(board: Opened, copies: Copies, files: Files, use: str, replaces: str) -> Draft:
    """A file takes the place of the one with its name, or of the one that it `replaces`.

    `use` makes it the board's "parts", "precedence" or "crew". A first parts list is used unasked.
    """
    draft, present = board.draft, copies.files(board.draft.files)
    if use not in ("", *SECOND_TABLES) or (replaces and replaces not in present):
        raise InputError(f"The board has no '{use or replaces}'.")
    source, reading = draft.source, dict(draft.reading)
    main, parts = _source_and_parts(files)
    main = main or parts
    if use:
        reading = _with_second_table(reading, use, main)
    elif replaces and is_scenario_file(main) and not is_scenario_file(replaces):
        present, source, reading = {}, main, {}
    elif replaces and replaces != source and replaces not in map(reading.get, SECOND_TABLES):
        # The scenario file knows the table by its old name.
        files = {replaces if name == main else name: content for name, content in files.items()}
    elif replaces:
        del present[replaces]
        source = main if replaces == source else source
        reading |= {key: main for key in SECOND_TABLES if reading.get(key) == replaces}
    is_new_list = parts in files and parts not in (*present, source) and not use
    if is_new_list and (replaces or not (board.table.read.parts_account or "parts" in reading)):
        reading["parts"] = parts
    folder = copies.keep(present | files)
    if (folder, source, reading) == (draft.files, draft.source, draft.reading):
        return draft
    ticks = draft.ticks or (board.ticks_now() if stated_rows(reading) else None)
    return draft.under_other_rules(files=folder, source=source, reading=reading, ticks=ticks)


def _with_second_table(reading: dict[str, Any], use: str, name: str) -> dict[str, Any]:
    if use == "parts" and reading.get("parts") != name and "column" in reading:
        own = {role: x for role, x in reading["column"].items() if not role.startswith("parts.")}
        reading = reading | {"column": own}
    return reading | {use: name}


def followed(label: str, board: Opened, earlier: Iterable[Opened], is_new_file: bool) -> list[Step]:
    """The steps to a draft whose table is read anew. `earlier` are the steps before, latest first.

    Plans and pins name the tasks of the last table that could be read, so that is the one to
    compare with, however many faulty files came between.
    """
    if board.faults:
        return [(label, replace(board.draft, news=(_UNREADABLE,)) if is_new_file else board.draft)]
    draft, readable = _settled(board), (step for step in earlier if not step.faults)
    if not (last := next(readable, None)):
        return [(label, replace(draft, news=()))]
    comparison = Comparison(last.as_read, board.as_read, last.source != board.source)
    draft = comparison.carried(draft)
    if not is_new_file and last.source == board.source:
        return [(label, replace(draft, news=()) if _UNREADABLE in draft.news else draft)]
    draft = replace(draft, news=(*comparison.news(), *_still_left_out(board)))
    draft = replace(draft, news=(*draft.news, *_still_edited(Opened(draft, board.folder))))
    if not (draft.plans or draft.pins or draft.today) or not has_own_plan(board.as_read):
        return [(label, draft)]
    planned = last if has_own_plan(last.as_read) else _with_own_plan(readable, last)
    if planned and not Comparison(planned.as_read, board.as_read).has_other_plan:
        return [(label, draft)]
    taken = replace(
        draft, plans={}, today={}, pins={}, off_line={}, news=(*draft.news, _OTHER_PLAN)
    )
    return [(label, draft), ("Take the file's own plan", taken)]


def _with_own_plan(steps: Iterable[Opened], last: Opened) -> Opened | None:
    """The latest step whose table has a plan. One step of each file is looked at."""
    seen = {last.source}
    for step in steps:
        if step.source not in seen and has_own_plan(step.as_read):
            return step
        seen.add(step.source)
    return None


def _settled(board: Opened) -> Draft:
    """Moves the ticks to the present file, unless it lacks a row that may come back."""
    then, now = board.draft.ticks, board.ticks_now()
    if not then or len(then.left_out + then.taken_in) > len(now.left_out + now.taken_in):
        return board.draft
    return replace(board.draft, reading=board.reading, ticks=now)


def _still_edited(board: Opened) -> list[str]:
    kept: list[str] = []
    waiting: list[str] = []
    for line in () if board.faults else board.scenario.lines:
        edits = board.draft.task_edits.get(line.name, ())
        for task in dict.fromkeys(edit.new or edit.task for edit in edits):
            (kept if task in line.task else waiting).append(task)
    said = [f"Still as changed on the board: {named('task', kept)}."] if kept else []
    if waiting:
        said.append(
            f"The board's changes to {named('task', waiting)} are set aside: "
            "the task is gone, or is now too short to be split so."
        )
    return said


def _still_left_out(board: Opened) -> list[str]:
    rows = board.table.plain.identities
    titles = [
        task_title(rows[row].id, rows[row].name) or f"row {row}"
        for row in sorted(board.table.left_out & rows.keys())
    ]
    return [f"Still left out: {listed(titles)}."] if titles else []

"""The benchmark formats: Scholl's .IN2 and the tagged .alb. Both become ordinary sheets."""

import re
from dataclasses import replace

from scenarios.errors import InputError
from scenarios.reading.sheet import Sheet

_Lines = list[tuple[int, str]]
_PAIR = re.compile(r"(-?\d+)\s*[,;\s]\s*(-?\d+)")
_NEEDED = ("number of tasks", "cycle time", "task times", "precedence relations")


def classic_sheets(text: str, file: str) -> list[Sheet]:
    """The tasks, the edges and any cycle time; nothing if the text is in neither format."""
    tagged = re.search(r"<\s*task times\s*>", text, re.IGNORECASE)
    if not tagged and not re.match(r"\s*\d{1,9}[ \t]*\n\s*[\d.]+[ \t]*(\n|$)", text):
        return []
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    return _tagged(lines, file) if tagged else _scholl(lines, file)


def _tagged(lines: _Lines, file: str) -> list[Sheet]:
    sections: dict[str, _Lines] = {}
    current: _Lines = []
    for number, line in lines:
        if tag := re.fullmatch(r"<\s*(.*?)\s*>", line):
            current = sections.setdefault(tag[1].lower(), [])
        else:
            current.append((number, line))
    times = [
        (number, re.split(r"\s*[\s:;]\s*", line)) for number, line in sections.get("task times", [])
    ]
    for number, cells in times:
        if len(cells) > 2:
            raise InputError(f"{file}, row {number}: expected a task and one time.")
    for number, count in sections.get("number of tasks", [])[:1]:
        if count != str(len(times)):
            raise InputError(
                f"{file}, row {number}: it announces {count} tasks, but lists {len(times)}."
            )
    if "precedence relations" not in sections and "end" not in sections:
        raise InputError(f"{file}: it ends before <precedence relations>; it may be cut off.")
    known = (*_NEEDED, "task directions", "order strength", "end")
    unused = [f"<{name}>" for name in sections if name not in known]
    how = ".alb" + (f", without its {', '.join(unused)}" if unused else "")
    sheets = _sheets(file, how, times, sections.get("precedence relations", []))
    if "task directions" in sections:
        sheets[0] = _with_sides(sheets[0], sections["task directions"])
    for number, cycle_time in sections.get("cycle time", [])[:1]:
        rows: list[list[object]] = [["setting", "value"], ["cycle_time", cycle_time]]
        sheets.append(Sheet(file, rows, row_numbers=[number, number]))
    return sheets


def _with_sides(tasks: Sheet, directions: _Lines) -> Sheet:
    """The tasks with the column `side`. A message about a side names its own row."""
    row_of = {str(cells[0]): row for row, cells in enumerate(tasks.rows) if row}
    sides, origins = {0: "side"}, {}
    for number, line in directions:
        task, *side = re.split(r"\s*[\s:;]\s*", line, maxsplit=1)
        place = f"{tasks.file}, row {number}"
        if task not in row_of or row_of[task] in sides:
            cause = "two directions" if task in row_of else "a direction, but no time"
            raise InputError(f"{place}: task {task} has {cause}.")
        sides[row_of[task]] = "".join(side)
        origins[row_of[task], 2] = f"{place}, under <task directions>: "
    rows = [[*(*cells, "")[:2], sides.get(row, "")] for row, cells in enumerate(tasks.rows)]
    return replace(tasks, rows=rows, origins=origins)


def _scholl(lines: _Lines, file: str) -> list[Sheet]:
    count = int(lines[0][1])
    first_edge = next((i for i, (_, line) in enumerate(lines) if _PAIR.fullmatch(line)), len(lines))
    is_apart = first_edge == len(lines) or lines[first_edge][0] > lines[first_edge - 1][0] + 1
    is_marked = file.lower().endswith(".in2") or lines[-1][1].startswith("-1")
    if first_edge - 1 != count and is_apart and not is_marked:
        return []  # a bare list of times
    if first_edge - 1 != count:
        raise InputError(
            f"{file}, row {lines[0][0]}: it announces {count} tasks, "
            f"but lists {first_edge - 1} times."
        )
    times = [(n, [str(task), line]) for task, (n, line) in enumerate(lines[1:first_edge], 1)]
    return _sheets(file, ".IN2, which starts with the number of tasks", times, lines[first_edge:])


def _sheets(file: str, how: str, times: list[tuple[int, list[str]]], edges: _Lines) -> list[Sheet]:
    pairs: list[list[object]] = [["from", "to"]]
    for number, line in edges:
        pair = _PAIR.fullmatch(line)
        if not pair:
            raise InputError(f"{file}, row {number}: expected two tasks, not '{line[:40]}'.")
        if pair[1] == "-1":
            break
        pairs.append(list(pair.groups()))
    tasks: list[list[object]] = [["task", "time"]]
    tasks += [[*cells] for _, cells in times]
    return [
        Sheet(file, tasks, how=how, row_numbers=[0, *(number for number, _ in times)]),
        Sheet(file, pairs, row_numbers=[0, *(number for number, _ in edges)]),
    ]

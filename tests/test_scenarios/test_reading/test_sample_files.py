"""Two small lines, each in many layouts: a lamp of six tasks in a chain, and a lever of eleven."""

from pathlib import Path

import pytest

from scenarios.errors import InputError
from scenarios.files.loading import load
from scenarios.numbers import convert
from tests.lines import LEVER

DATA = Path(__file__).parents[2] / "data"
LAMP = [14, 31, 22, 27, 18, 25]
CHAIN = {(n, n + 1) for n in range(5)}
EDGES = {"precedence": DATA / "sheets" / "edges.csv"}
IN_A_CHAIN = [
    *((name, {}) for name in ("pairs-in-one-cell.xlsx", "ids-beside-operation.csv", "matrix.xlsx")),
    *((name, {}) for name in ("unlabelled-footer.xlsx", "total-on-top.xlsx", "sideways.xlsx")),
    *((name, {}) for name in ("text-column-named-like-time.csv", "two-halves.csv")),
    *((name, {}) for name in ("full-width-digits.csv", "gap-is-no-spread.csv")),
    ("names-only.xlsx", EDGES),
    ("times-only.txt", EDGES),
    ("no-precedence.csv", {"precedence": DATA / "sheets" / "edges.dot"}),
    ("no-precedence.csv", {"precedence": DATA / "sheets" / "edges-in-brackets.txt"}),
    ("settings-sheet-first.xlsx", {"column": {"time": "DL-4/S"}}),
    ("ids-beside-operation.csv", {"column": {"task": "Poste"}}),
]


def read(path, **options):
    (line,) = load(DATA / path, options).lines
    position = {task.id: n for n, task in enumerate(line.tasks)}
    edges = {(position[a], position[task.id]) for task in line.tasks for a in task.predecessors}
    assert all(task.time_sd is None for task in line.tasks) or "duration" in str(path)
    return line, [task.time for task in line.tasks], edges


@pytest.mark.parametrize(("name", "options"), IN_A_CHAIN)
def test_the_lamp(name, options):
    assert read(f"sheets/{name}", **options)[1:] == (LAMP, CHAIN)


@pytest.mark.parametrize("name", ["work-content", "yamazumi-without-ids", "commas-and-spaces"])
def test_the_lamp_without_an_order(name):
    assert read(f"sheets/{name}.csv")[1:] == (LAMP, set())


def test_spaces_with_comma_lists():
    assert read("sheets/spaces-and-comma-lists.txt")[1:] == (LAMP, CHAIN | {(0, 2), (2, 4)})


def test_a_model_s_name_is_no_unit():
    assert read("sheets/settings-sheet-first.xlsx", column={"time": "DL-4/S"})[0].unit == "min"


@pytest.mark.parametrize("page", ["cp1250", "cp1254", "cp932", "gbk"])
def test_names_stay_intact(page):
    rows = (DATA / "sheets" / f"names-{page}.csv").read_text(page).splitlines()[1:]
    line = read(f"sheets/names-{page}.csv")[0]
    assert [task.name for task in line.tasks] == [row.split(",")[1] for row in rows]


@pytest.mark.parametrize(
    "path", sorted((DATA / "layouts").glob("[!r]*")), ids=lambda path: path.name
)
def test_the_lever(path):
    line, times, edges = read(path)
    ids = [task for task, *_ in LEVER]
    seconds = times if sum(times) > 100 else [convert(time, line.unit, "s") for time in times]
    assert seconds == [time for _, _, time, _ in LEVER]
    assert edges == {(ids.index(a), n) for n, (*_, after) in enumerate(LEVER) for a in after}


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("sheets/settings-sheet-first.xlsx", "2 columns could be the time: 'DL-4/S' (B) and"),
        ("sheets/model-named-like-a-unit.csv", '--mix "LX-M2=1,F7=1"'),
        ("sheets/all-zero.csv", "no task takes any time"),
        ("sheets/uncalculated-formulas.xlsx", "2 formulas have no stored values. Open"),
        ("sheets/edges.dot", "give it as --precedence"),
        ("layouts/refuse-list-became-number.xlsx", "may have been typed '1,10'"),
        ("layouts/refuse-list-became-date.xlsx", "task 6: the list became a date"),
        ("layouts/refuse-loop.csv", "2 → 6 → 11 → 2"),
        ("layouts/refuse-unknown-predecessor.csv", "task 8: there is no task 7."),
        ("layouts/refuse-missing-time.csv", "task 5 has no time"),
        ("layouts/refuse-which-time.csv", '--column time="Model A"'),
    ],
)
def test_a_refusal_has_one_cause(path, cause):
    with pytest.raises(InputError) as error:
        load(DATA / path, {})
    (fault,) = error.value.faults
    assert cause in fault and "Did you mean" not in fault

from datetime import time as clock
from fractions import Fraction
from random import Random

import openpyxl
import pandas as pd
import pytest

from scenarios.files.loading import load
from tests.lines import LEVER, lever
from tests.test_scenarios.test_reading.layouts import delimited, ods, xls, xlsx

IDS = [task for task, *_ in LEVER]
EDGES = {(IDS.index(a), n) for n, (*_, after) in enumerate(LEVER) for a in after}


@pytest.fixture
def read(tmp_path):
    def opened(content, name="line.dat", **options):
        (tmp_path / name).write_bytes(content)
        return load(tmp_path / name, options)

    return opened


def shape(scenario):
    """The times and the edges, by position."""
    (line,) = scenario.lines
    position = {task.id: n for n, task in enumerate(line.tasks)}
    edges = {(position[a], position[task.id]) for task in line.tasks for a in task.predecessors}
    return [task.time for task in line.tasks], edges


def rows(header, ids=str, time=lambda s: s, join=" ".join, none="", extra=lambda n: []):
    body = [
        [ids(task), name, time(seconds), join([ids(a) for a in after]) or none, *extra(n)]
        for n, (task, name, seconds, after) in enumerate(LEVER)
    ]
    return [header, *body]


PLAIN = ["task", "name", "time", "predecessors"]
BARE = [[task, seconds] for task, _, seconds, _ in LEVER]
PAIRS = [[a, task] for task, *_, after in LEVER for a in after]
CLASSIC = "\n".join(f"{a + 1},{b + 1}" for a, b in sorted(EDGES))
IN_SECONDS = {
    "clean": delimited(rows(PLAIN)),
    "utf-16 with tabs": delimited(rows(PLAIN), "\t", "utf-16", "\r\n"),
    "utf-16 without a mark": delimited(rows(PLAIN), ";", "utf-16-be"),
    "old Mac line ends": delimited(rows(PLAIN), line_end="\r"),
    "declared separator": b"sep=|\n" + delimited(rows(PLAIN), "|"),
    "letters": delimited(
        rows(
            ["Work Element", "Description", "Task Time (sec)", "Immediate Predecessor(s)"],
            ids=lambda task: chr(65 + IDS.index(task)),
            join=", ".join,
            none="None",
        )
    ),
    "Polish code page": delimited(rows(["Nr", "Czynność", "Czas", "Poprzedniki"]), ";", "cp1250"),
    "the sequence is not the id": delimited(
        [
            [row[4], *row[:4]]
            for row in [[*PLAIN, "No."], *rows([], "OP{}".format, extra=lambda n: [n + 1])[1:]]
        ]
    ),
    "the task column holds names": delimited(rows(["ID", "Task", "Duration", "Depends on"])),
    "successors": delimited(
        [["Task", "Duration", "Successors"]]
        + [[t, s, "; ".join(b for a, b in PAIRS if a == t) or "-"] for t, s in BARE],
        "\t",
    ),
    "dashed lists": delimited(rows(PLAIN, join="-".join)),
    "m:ss text": delimited(rows(PLAIN, time="0:{:02}".format)),
    "unit in the cell": delimited(rows(PLAIN, time="{} s".format)),
    "duration cells": xlsx(
        line=rows(["Operation", "Name", "AverageTime", "Precedence"], time=lambda s: clock(0, 0, s))
    ),
    "ids with spaces": xlsx(
        gamme=[
            ["Libellé", "Levier", "LOT", 4711],
            *rows(["Code", "Libellé", "Temps", "PRED"], "&LV {}/A".format),
            ["", "TOTAL", 291],
        ]
    ),
    "unknown language": xlsx(
        Taul1=[
            ["Otsikko"],
            *rows(["Työvaihe", "Kuvaus", "Kesto", "Edeltäjät"], join=",".join, none=0),
        ]
    ),
    "no header": delimited(rows([])[1:]),
    "two time columns, notes and a total on top": xlsx(
        Notes=[["Time study"]],
        Data=[
            ["Lever"],
            [],
            [
                "Order",
                "Steps",
                "Time (in seconds)",
                "Predecessors",
                "Time (in minutes)",
                "Side",
                "Side",
            ],
            ["TOTAL", "", 291, "", 4.85],
            *rows([], "T{}".format, extra=lambda n: [LEVER[n][2] / 60, "L"])[1:],
        ],
    ),
    "headings, a repeated header and a bare sum": delimited(
        [*rows(PLAIN)[:4], ["Second half"], PLAIN, [], *rows(PLAIN)[4:], ["", "", 291, ""]]
    ),
    "units below the header": delimited([PLAIN, ["", "", "[s]", ""], *rows(PLAIN)[1:]]),
    "edges on a second sheet": xlsx(
        tasks=[["Task", "Time"], *BARE], order=[["From", "To"], *PAIRS]
    ),
    "edges before and after": xlsx(
        order=[["After", "Before"], *(p[::-1] for p in PAIRS)], tasks=[["Task", "Time"], *BARE]
    ),
    "edges without a header": xlsx(tasks=[["Task", "Time"], *BARE], order=PAIRS),
    "a column per predecessor": delimited(
        [["Task", "Time", "Pred 1", "Pred 2", "Pred 3"], *([t, s, *a] for t, _, s, a in LEVER)], ";"
    ),
    "a list that runs on": xlsx(
        s=[["Task", "Time", "After"], *([t, s, *a] for t, _, s, a in LEVER)]
    ),
    "a row per predecessor": delimited(
        [["task", "time", "predecessors"]]
        + [
            r
            for t, _, s, a in LEVER
            for r in ([t, s, "".join(a[:1])], *(["", "", p] for p in a[1:]))
        ]
    ),
    "must precede": delimited(
        [["Task", "Time", "Must precede"]]
        + [[t, s, ",".join(b for a, b in PAIRS if a == t) or "end"] for t, s in BARE]
    ),
    "summary rows": delimited([*rows(PLAIN), ["Subtotal A", "", 9, ""], ["Takt time", "", 60, ""]]),
    "m.ss": delimited(rows([*PLAIN[:2], "Time (mm.ss)", PLAIN[3]], time="0.{:02}".format)),
    "finish to start": delimited(rows(PLAIN, join=lambda ids: ";".join(f"{i}FS" for i in ids))),
    "xls": xls(line=rows(PLAIN)),
    "ods": ods(line=rows(PLAIN)),
    "IN2": "\n".join(["11", *(str(s) for _, s in BARE), CLASSIC, "-1,-1"]).encode(),
    "alb": (
        "<number of tasks>\n11\n\n<cycle time>\n60\n<order strength>\n0,5\n<task times>\n"
        + "".join(f"{n} {s}\n" for n, (_, s) in enumerate(BARE, 1))
        + f"<precedence relations>\n{CLASSIC}\n<average force>\n1\n<end>"
    ).encode(),
}


@pytest.mark.parametrize("kind", IN_SECONDS)
def test_each_kind_of_layout(kind, read):
    assert shape(read(IN_SECONDS[kind])) == ([seconds for _, seconds in BARE], EDGES)


def test_decimal_commas_in_a_western_code_page(read):
    body = rows(
        ["Nr.", "Tätigkeit", "Zeit [min]", "Vorgänger"],
        time=lambda s: f"{s / 60:.2f}".replace(".", ","),
        join=",".join,
        none="–",
    )
    scenario = read(delimited([["Linie Süd"], [], *body, ["Summe", "", "4,85"]], ";", "cp1252"))
    assert shape(scenario) == ([Fraction(seconds, 60) for _, seconds in BARE], EDGES)
    for said in ("cp1252", "time = 'Zeit [min]'", "times in min", "skipped rows 1, 15"):
        assert said in scenario.table.notes[0]


def test_a_dataframe_with_gaps_lists_and_an_index():
    frame = lever().assign(task=lambda f: f.task.astype(int)).set_index("task")
    frame["predecessors"] = [[int(a) for a in after] or None for *_, after in LEVER]
    assert shape(load(frame, {}))[1] == EDGES


def test_precedence_in_a_second_file(read, tmp_path):
    (tmp_path / "edges.csv").write_bytes(delimited([["predecessor", "successor"], *PAIRS]))
    scenario = read(delimited([["task", "time"], *BARE]), precedence=tmp_path / "edges.csv")
    assert shape(scenario)[1] == EDGES


def test_a_range_only_where_it_is_no_id(read):
    scenario = read(b"task,time,predecessors\n1,1,\n2,1,\n4,1,\n1-2,1,1-4\n9,1,1-2\n")
    assert [task.predecessors for task in scenario.lines[0].tasks[3:]] == [
        ("1", "2", "4"),
        ("1-2",),
    ]
    assert "'1-4' was read as a range" in scenario.warnings[0]


def test_units_of_other_columns(read):
    header = "task,time (s),container pick time (min),Energy [kJ],weight (g)"
    task = read(f"{header}\na,30,0.25,4.184,500".encode()).lines[0].tasks[0]
    assert (task.container_pick_time, task.energy, task.weight) == (15, 1, Fraction(1, 2))


def test_choosing_a_sheet_and_a_column(read):
    two = [["task", "Model A", "Model B"], ["a", 1, 2], ["b", 3, 4]]
    scenario = read(xlsx(old=two[:2], new=two), sheet="NEW", column={"time": "model b"})
    assert shape(scenario)[0] == [2, 4]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("task,time,predecessors,kit size\na,1,,3\nb,1,a,4", "looks like part or energy data"),
        ("task,time,predecessors,Needs\na,1,,\nb,1,a,\nc,1,a,a b", "looks like precedence"),
        (
            "task,time,container_pick_time,container_area\na,1,1,1\nb,1,1,",
            "blank for the part of task b",
        ),
        ("task,time,Qty\na,1,8", "looks like a factor on the times"),
        ("Line,Task,Time\n1,a,1\n2,b,1\n3,c,1", "each task on a line of its own"),
        ("task,after,time,note\n1,,5\n2,1,5\n3,1,2,5", "Is a list unquoted"),
        ("task,time\nPress,1\nAverage,1\nWeld,1", "Is it a summary"),
        ("task,time,Workstation\na,1,1L", "not every cell is one station"),
        ("task,time,Workplace today\na,1,1-2", "not every cell is one station"),
        (
            "task,time,predecessors,allowed_statons\na,1,,3\nb,1,a,4",
            "Did you mean 'allowed_stations'",
        ),
        ("task,time\na,1\nb,1", "no precedence was found"),
        ("task,time,energy\na,30,1.5", "0.05 kcal/min, which is not humanly plausible"),
        ("task,time\na,0.12345678", "resolution of 1/9,000,000"),
        ("task,time,kit_pick_time,supermarket_time\na,1,1,1", "only a kit can feed"),
    ],
)
def test_warnings(text, warning, read):
    assert warning in "\n".join(read(text.encode()).warnings)


@pytest.mark.parametrize("seed", range(300))
def test_a_random_line_in_a_random_layout_reads_back_equal(seed, read):
    random = Random(seed)
    count = random.randint(3, 25)
    name = random.choice(["{}", "T{}", "Op {}", "A-{}", "{}0", "é{}/b"]).format
    ids = [name(number) for number in random.sample(range(1, 90), count)]
    times = [Fraction(random.randint(1, 9999), 100) for _ in ids]
    edges = {(a, b) for b in range(count) for a in range(b) if random.random() < 0.2} | {(0, 1)}
    order = random.sample(range(count), count)
    header = random.choice(
        [
            ["task", "time", "predecessors", "successors"],
            ["Vorgang", "Dauer", "Vorgänger", "Nachfolger"],
            ["Tâche", "Durée", "Prédécesseurs", "Successeurs"],
            ["Tarea", "Tiempo", "Predecesoras", "Sucesoras"],
            ["Attività", "Durata", "Predecessori", "Successori"],
        ]
    )
    header = [random.choice([str, str.upper, " {} ".format])(word) for word in header]
    backwards, join = random.random() < 0.3, random.choice([",", ", ", ";", "; ", " "]).join
    none, kind = (
        random.choice(["", "-", "0", "none"]),
        random.choice(["text"] * 3 + [xlsx, xls, ods]),
    )
    mark = random.choice(".,")
    body = [[*header[:2], header[2 + backwards], "Remark"]]
    for task in order:
        others = [ids[edge[backwards]] for edge in sorted(edges) if edge[not backwards] == task]
        time = (
            f"{float(times[task]):.2f}".replace(".", mark) if kind == "text" else float(times[task])
        )
        body += [[ids[task], time, join(others) or none, "ok"]] + [[""] * 4] * (
            random.random() < 0.1
        )
    columns = random.sample(range(4), 4)
    body = [["Line 7"]] * random.randint(0, 2) + [[row[c] for c in columns] for row in body]
    if kind == "text":
        encoding = random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252", "utf-32"])
        content = delimited(body, random.choice(",;\t|"), encoding, random.choice(["\n", "\r\n"]))
    else:
        content = kind(sheet=body)
    tasks = read(content).lines[0].tasks
    assert [(task.id, task.time) for task in tasks] == [(ids[n], times[n]) for n in order]
    found = {(a, task.id) for task in tasks for a in task.predecessors}
    assert found == {(ids[a], ids[b]) for a, b in edges}


def test_lines_may_share_ids():
    frame = pd.DataFrame(
        {"line": [*"xxyy"], "task": [1, 2, 1, 2], "time": 1, "after": ["", 1, 2, ""]}
    )
    assert [line.working_order for line in load(frame, {}).lines] == [["1", "2"], ["2", "1"]]


@pytest.mark.parametrize(
    "text",
    [
        "All times in seconds\ntask,time\na,30\nb,60",
        "task,time,Unit\na,30,s\nb,1,min",
        "task,time [s]\n1,90\n1.1,30\n1.2,60",
    ],
)
def test_units_stated_elsewhere_and_outline_parents(text, read):
    scenario = read(text.encode())
    assert (scenario.table.unit, shape(scenario)[0]) == ("s", [30, 60])


def test_a_predecessor_merged_over_two_tasks(read, tmp_path):
    (tmp_path / "m.xlsx").write_bytes(
        xlsx(s=[PLAIN, ["a", "", 1], ["b", "", 1, "a"], ["c", "", 1]])
    )
    book = openpyxl.load_workbook(tmp_path / "m.xlsx")
    book.active.merge_cells("D3:D4")
    book.save(tmp_path / "m.xlsx")
    assert shape(load(tmp_path / "m.xlsx", {}))[1] == {(0, 1), (0, 2)}


def test_line_names_in_cyrillic_in_two_cases_above_a_total(read):
    scenario = read("line,task,time\nСборка,1,4\nсборка,2,5\nTotal,3,9".encode("cp1251"))
    assert [(line.name, len(line.tasks)) for line in scenario.lines] == [("Сборка", 2)]

import io
import zipfile
from contextlib import suppress
from datetime import date
from random import Random

import openpyxl
import pytest

from scenarios.errors import InputError
from scenarios.examples import example_path
from scenarios.files.loading import load
from tests.test_scenarios.test_reading.layouts import ods, xls, xlsx

HEADER = ["task", "time", "predecessors"]
ROWS = [HEADER, [1, 5, ""], [10, 5, 1]]


@pytest.fixture
def faults(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def refused(content, name="t.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        with pytest.raises(InputError) as refusal:
            load(name, options)
        return list(refusal.value.faults)

    return refused


def test_all_faults_at_once_with_their_rows(faults):
    text = "Title\n\ntask,time,predecessors\nfit,1,cap\nseal,,fit\ncap,-2,seal\nfit,x,\ntest,1,seel"
    assert faults(text) == [
        "t.csv, row 4, column 'predecessors': the precedence has a loop: fit → seal → cap → fit.",
        "t.csv, row 5, column 'time': task seal has no time.",
        "t.csv, row 6, column 'time': task cap: -2 is negative.",
        "t.csv, row 7, column 'time': task fit: 'x' is not a number.",
        "t.csv, row 7, column 'task': duplicate id fit; row 4 has it too.",
        "t.csv, row 8, column 'predecessors': task test: there is no task seel. Did you mean seal?",
    ]


def far_cell():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1000000"] = 1
    book.save(content)
    return content.getvalue()


def packed_zeros():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(251 * 2**20))
    return content.getvalue()


REFUSALS = {
    "may have been typed '1,10'": lambda: xlsx(s=[*ROWS, [3, 5, 1.1]]),
    "task 3: the list became a date": lambda: xlsx(s=[*ROWS, [3, 5, date(2026, 1, 10)]]),
    "task 3: its formula gives #REF!": lambda: xlsx(s=[*ROWS, [3, 5, "#REF!"]]),
    "'a' and 'b' could each be the task table": lambda: xlsx(a=ROWS, b=ROWS),
    '--column time="Model A"': lambda: "task,Model A,Model B,predecessors\n1,4,5,\n2,6,7,1",
    "2 columns could be the time": lambda: "task,time,time\n1,4,5\n2,6,7",
    "3 columns could be the time": lambda: "Task,Min,Avg,Max\n1,4,5,6\n2,6,7,8",
    "formula has no saved value": lambda: xlsx(s=[*ROWS, [3, "=B2*2", 1]]),
    "row 3: a damaged character": lambda: "task,time\näöü,1\n".encode() + b"\xe4,1",
    "more cells than the header": lambda: "task,time,predecessors\n1,4,\n2,4,\n3,4,1,2",
    "may have decimals or thousands": lambda: "task;time\n1;1,250\n2;2,500",
    "never closed": lambda: 'task,time,name\n1,4,"open\n2,4,b\n3,4,c\n',
    "task 2 has no time": lambda: "task,time\n1,4\n2\n3,4",
    "the task has no id": lambda: "task,time\n1,4\n,5\n3,4",
    "'inf' is not a number": lambda: "task,time\n1,inf",
    "beyond the limit of 1,000,000,000": lambda: "task,time\n1,1e99",
    "is on the line 'x'": lambda: "line,task,time,predecessors\nx,1,4,\ny,2,4,1",
    "neither direct nor kit": lambda: "task,time,feeding\n1,4,bin",
    "has no kit data": lambda: "task,time,allowed_feeding\n1,4,kit",
    "runs backwards": lambda: "task,time,allowed_stations\n1,4,5-2",
    "announces 3 tasks, but lists 2": lambda: "3\n4\n5\n1,2\n-1,-1",
    "the file is empty": lambda: "\n",
    "has no tasks": lambda: "task,time\n",
    "neither text nor a workbook": lambda: (
        b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(99))
    ),
    "cannot be opened as a workbook": lambda: xlsx(s=ROWS)[:900],
    "limit is 20,000 tasks": lambda: "task,time\n" + "".join(f"{n},1\n" for n in range(20_001)),
    "limit of 50 MB": lambda: b"1" * (50 * 2**20 + 1),
    "limit of 250 MB": packed_zeros,
    "limit is 20,000,000 cells": far_cell,
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_refusal_names_the_file_and_the_cause(cause, faults):
    first = faults(REFUSALS[cause]())[0]
    assert first.startswith("t.csv") and cause in first


def test_a_scenario_files_faults_come_with_those_of_its_table(faults, tmp_path):
    (tmp_path / "t.csv").write_text("task,time\n1,x\n")
    text = 'tasks = "t.csv"\ncycletime = 3\n\n[lines.t]\ndelivery_period = 0\n'
    assert faults(text, "s.toml") == [
        "s.toml, row 2: there is no setting 'cycletime'. Did you mean 'cycle_time'?",
        "s.toml, row 5: delivery_period: it must be a whole number from 1 to 10,000, not 0.",
        "t.csv, row 2, column 'time': task 1: 'x' is not a number.",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('tasks = "t.csv"\ncycle_time = 45s', "s.toml, row 2, column 16"),
        ("cycle_time = 1", "it names no task table"),
        ('tasks = "t.csv"\nversion = 4', "reads versions 1 to 3, not 4"),
        ('tasks = "t.csv"\ncycle_time = 1\nworkers = 5', "not both"),
        ('tasks = "t.csv"\n[lines.u]\ncycle_time = 1', "has no line 'u'"),
        ('tasks = "t.csv"\n[lines.t]\nseed = 1', "holds for the whole scenario"),
        ('tasks = "t.csv"\n[motions.kit]\nwalks = 1', "Did you mean 'walk'"),
    ],
)
def test_scenario_files(text, cause, faults, tmp_path):
    (tmp_path / "t.csv").write_text("task,time\n1,1\n")
    assert cause in faults(text, "s.toml")[0]


@pytest.mark.parametrize("seed", range(6))
def test_arbitrary_bytes_never_give_a_traceback(seed, tmp_path):
    random = Random(seed)
    samples = [
        example_path("pump", ".csv").read_bytes()[:600],
        example_path("pump").read_bytes(),
        b"<number of tasks>\n2\n<task times>\n1 4\n2 5\n<precedence relations>\n1,2\n<end>",
        b"2\n4\n5\n1,2\n-1,-1",
        b"a;b;c\n1;2,5;\n2;0:30;1\n3;4;1-2\nSumme;9;",
        *(write(s=ROWS) for write in (xlsx, xls, ods)),
    ]
    for _ in range(250):
        content = bytearray(random.choice([*samples, random.randbytes(random.randint(0, 200))]))
        for _ in range(random.randint(1, 8)):
            at = random.randrange(len(content) + 1)
            junk = random.choice([random.randbytes(1), b"", *(bytes([c]) for c in b',;\n"-.:0e ')])
            content[at : at + random.choice([0, 1, 1, 9])] = junk
        path = tmp_path / random.choice(["f.csv", "f.csv", "f.toml"])
        path.write_bytes(content)
        with suppress(InputError):
            assert load(path, {}).lines[0].tasks

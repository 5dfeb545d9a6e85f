"""Rows and columns that are not what they seem, and the ways through when no rule fits."""

import json

import pytest

import kitline
from scenarios.files.loading import load, load_uploads
from scenarios.reading.columns.headers import read_header
from tests.test_scenarios.test_reading.layouts import delimited, opened, refusal, tasks_of, xlsx

WORDS = "Operation,Time\nFit base,14\nWire socket,31\nMount stem,22\nFix shade,27\n"
TWO = "Lamp\ntask,time,after\n1,4,\n2,5,1\n\nFan\ntask,time,after\n1,6,\n2,7,1\n"


def bulletin(numbering):
    """A sewing room's sheet: 42 operations of half a minute, in three sections."""
    verbs, pieces = ("Join", "Hem", "Press", "Trim", "Mark", "Attach", "Turn"), "abcdef"
    names = [f"{verb} panel {piece}" for verb in verbs for piece in pieces]
    rows = [
        ["OPERATION BULLETIN"],
        ["Buyer", "X", "", "Style", "S-1", "", "Total SMV", 21],
        [],
        ["Sl. No.", "Operation Description", "M/C Type", "Folder", "SMV", "Manpower", "", "Remark"],
        ["", "", "", "", "", "Req.", "Actual"],
    ]
    for start, title in ((0, ["COLLAR"]), (14, ["", "Cuff section"]), (28, ["ASSEMBLY"])):
        rows.append(title)
        for n in range(14):
            number = n + 1 + start * (numbering == "through")
            rows.append(
                [number, names[start + n], ("SNLS", "O/L")[n % 2], "", 0.5, 1.25, 1 + n % 2]
            )
        rows.append(["", "Sub Total", "", "", 7, 17.5, 21])
    rows += [["", "TOTAL", "", "", 21], [], ["", "Machine", "Qty"], [1, "SNLS", 21], [2, "O/L", 21]]
    rows += [[], ["", "Pitch time", "", "", 0.35], [], ["Prepared by", "", "IE Manager"]]
    return xlsx(OB=[row[1:] for row in rows] if numbering == "none" else rows)


@pytest.mark.parametrize("numbering", ["through", "anew", "none"])
def test_an_operation_bulletin(numbering):
    scenario = opened(bulletin(numbering))
    tasks = scenario.lines[0].tasks
    assert [(t.time, t.machine, t.workers) for t in tasks] == [
        (0.5, "SNLS", 1),
        (0.5, "O/L", 2),
    ] * 21
    for flag in ("--max-machines", "--max-parallel"):
        assert flag in " ".join(scenario.warnings)


@pytest.mark.parametrize(
    ("text", "times"),
    [
        (WORDS + "Total,94\nTakt time,48\nMin stations,2", [14, 31, 22, 27]),
        (WORDS + "Cycle time,48\nEfficiency,0.8", [14, 31, 22, 27]),
        (WORDS + "\nBalance wheel,48\nCycle test,3", [14, 31, 22, 27, 48, 3]),
        (WORDS + "Total front,94\nTotal check,9", [14, 31, 22, 27, 9]),
        ("task,time\n1,10\n2,20\n3,30", [10, 20, 30]),
        ("10\n20\n30", [10, 20, 30]),
        ("task,time,after\nLAMP,9,\n1,4,\n2,5,1\n3,9,LAMP", [9, 4, 5, 9]),
        ("ID,Name,Time\n,Front,9\n1,a,4\n2,b,5\n,Back,3\n3,c,1\n4,d,2", [4, 5, 1, 2]),
        ("No,Name,Time\n1,a,4\n2,b,5\n3,Total,9", [4, 5]),
        ("No,Name,Time\n1,a,4\n2,b,5\n3,,\n4,,", [4, 5]),
        ("Task,Time,Station\n1,4,1\n2,5,1\n\nStation,Time,Idle\n1,9,1\n2,0,10", [4, 5]),
        ("Total,3,,Task,Time\nTakt,9,,1,4\nTotal,15,,2,5", [4, 5]),
        ("Op,Step name,Time\n10,Pick,4\n10,Place,5\n20,Pick,6\n20,Screw,7", [4, 5, 6, 7]),
        ("# tasks\n1 4\n2 5\n3 6\n\n# precedence\n1,2\n2,3", [4, 5, 6]),
        ("# task time\n1 4\n2 5", [4, 5]),
        ("1 4,5\n2 5,5", [4.5, 5.5]),
    ],
)
def test_which_rows_are_tasks(text, times):
    assert [task.time for task in opened(text).lines[0].tasks] == times


def test_precedence_may_count_the_rows():
    chain = {"1": (4,), "2": (5, "1"), "3": (6, "1", "2")}
    assert tasks_of(opened('Task name,Duration,After\nCut,4,\nFold,5,1\nGlue,6,"1,2"')) == chain
    from_0 = opened("4\n5\n6", {"e": "0 1\n1 2"}, precedence="e")
    assert tasks_of(from_0) == {"0": (4,), "1": (5, "0"), "2": (6, "1")}
    assert "no task 1" in refusal("task,time\n10,4\n20,5", {"e": "from,to\n1,2"}, precedence="e")


def test_letters_in_an_edge_list_are_no_header():
    scenario = opened("task,time\nA,4\nI,5\nJ,6", {"e": "A,I\nI,J"}, precedence="e")
    assert tasks_of(scenario) == {"A": (4,), "I": (5, "A"), "J": (6, "I")}


@pytest.mark.parametrize(
    ("role", "headers"),
    {
        "time": "Work content|Std Time|Standard minute value|SAM|工时|작업시간|Süre (saniye)",
        "time_sd": "Std Dev|time_std|Écart-type|Desvio padrão|Standard deviation|SD",
        "": "Écart|Écart au takt|Deviation|Desvio|Setup time|Available time|A|LX-M2|Model S",
        "machine": "M/C|M/C Type|Machine name|Type of machine|Equipment|Máquina|Machinery|Maschine",
        "workers": "Manpower|No. of operators|# of workers|Heads|Actual manpower|Operarios|Manning",
        "value_added": "VA/NVA|Value added?|Value-add|VA / NVA / NNVA|Wertschöpfend|Agrega valor",
    }.items(),
)
def test_usual_headers(role, headers):
    assert [text for text in headers.split("|") if read_header(text).role != role] == []


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("task,time,Pos\n1,4,L\n2,5,R", "a side of the line but was not used. For several workers"),
        ("task,time,Required manpower\n1,4,1.5", "looks like a head count"),
        (
            "No,What is done,time\n1,Fit frame,4\n2,Fit lever,5\n3,Glue label,2",
            'To show them, add --column name="What is done"',
        ),
        ("task,time,Sewing machine\n1,4,SNLS", "looks like a machine"),
        ("task,time,Variant\n1,4,A\n2,5,", "without --mix every workpiece gets every task"),
        ("task,Time,Time variant B\n1,4,5", "looks like a time too"),
        (
            "task,time,1,2,3\n1,4,0,?,0\n2,5,0,0,?\n3,6,0,0,0",
            "headed by task ids, but are no matrix",
        ),
        (
            "task,time\n1,4\n2,5\n\nPitch 1st shift,9.5\nFoo bar,3",
            "row 6: skipped as a sum or a footer",
        ),
    ],
)
def test_doubts_are_said(text, warning):
    assert warning in "\n".join(opened(text).warnings)


@pytest.mark.parametrize(
    "text",
    [
        "task,time,after,Remark\n1,4,,gloves\n2,5,1,\n3,2,2,",
        "task,time,after,Area\n1,4,,Front\n2,5,1,Front\n3,2,2,Front",
        "task,name,time,after,Hint\n1,Fit,4,,gloves\n2,Glue,5,1,goggles\n3,Pack,2,2,knife",
        "task,time,after,Hint\nFrame,4,,gloves\nLever,5,Frame,goggles\nLabel,2,Lever,knife",
    ],
)
def test_other_words_are_not_offered_as_names(text):
    assert "names" not in "\n".join(opened(text).warnings)


def test_a_larger_sheet_is_never_passed_over_in_silence():
    large = [["Vaihe", "Kesto"], *([n, 7] for n in range(1, 9))]
    sure = opened(xlsx(small=[["Task", "Time"], [1, 4], [2, 5]], large=large))
    assert 'If it holds the tasks, add --sheet "large"' in sure.warnings[-1]
    book = xlsx(small=[["Product", "Time"], ["Lamp", 4], ["Fan", 5]], large=large)
    assert "'small' and 'large' could each be the task table" in refusal(book)
    assert len(tasks_of(opened(book, column={"time": "Kesto"}))) == 8


@pytest.mark.parametrize(
    ("text", "options", "times"),
    [
        (TWO, {"rows": "3-4"}, [4, 5]),
        (WORDS + "Lamp,94", {"rows": "2-5"}, [14, 31, 22, 27]),
        (WORDS + "Lamp,94", {"rows": "2-6"}, [14, 31, 22, 27, 94]),
        ("task,time\n1,4\n2,5\n,8", {"rows": "2-3"}, [4, 5]),
        ("Task,Time,Task,Time\n1,4,1,5", {"column": {"time": "B"}}, [4]),
        ("task,Kesto,Cycle time\n1,4,60\n2,5,60", {"column": {"time": "Kesto"}}, [4, 5]),
        ("14,5\n31,2\n22,1", {"column": {"time": "B"}}, [5, 2, 1]),
        (
            "task,time,1,2,3\n1,4,0,0,1\n2,5,1,0,0\n3,6,0,0,0",
            {"column": {"successors": "matrix"}},
            [4, 5, 6],
        ),
        ("task,time\n" + "1,4\n" * 9, {"column": {"task": ""}}, [4] * 9),
    ],
)
def test_a_refusal_names_the_flag_that_settles_it(text, options, times):
    (flag,) = (
        f"--rows {x}" if name == "rows" else "--column {}={}".format(*next(iter(x.items())))
        for name, x in options.items()
    )
    assert flag in refusal(text).replace('"', "")
    assert [task.time for task in opened(text, **options).lines[0].tasks] == times


def test_what_is_stated_is_never_overruled():
    text = "Lamp\nfoo,bar,Time,Total\nTotal,9,1,x\nAverage,4,1,y\nb,5,1,z\nc,6,1,w"
    scenario = opened(text, rows="3-4,6", column={"task": "A", "time": "bar"})
    assert tasks_of(scenario) == {"Total": (9,), "Average": (4,), "c": (6,)}
    assert tasks_of(opened(TWO, rows="7-")) == {"1": (6,), "2": (7, "1")}
    assert "stated rows are blank" in refusal(TWO, rows="50-60")
    assert "must run upwards" in refusal(TWO, rows="9-2")


def test_rows_and_encoding_in_a_scenario_file(tmp_path):
    (tmp_path / "t.csv").write_bytes("task,time\nś,4\nb,5".encode("iso8859-2"))
    (tmp_path / "s.toml").write_text('tasks = "t.csv"\nrows = "2-2"\nencoding = "latin2"')
    assert tasks_of(load(tmp_path / "s.toml", {})) == {"ś": (4,)}
    assert tasks_of(load(tmp_path / "s.toml", {"rows": (3, 3)})) == {"b": (5,)}


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("{0},4,X{0}", "The same column has 99 more faults. If it refers to another column"),
        ("{0},4,1", "there is no task 1. 99 more rows name it."),
        ("{0},about 4,", "name the right column with --column time="),
    ],
)
def test_a_hundred_consequences_are_one_fault(row, said):
    text = refusal("task,time,predecessors\n" + "\n".join(map(row.format, range(2, 102))))
    assert said in text and "\n" not in text


def test_an_upload_reads_no_other_file(tmp_path):
    (secret := tmp_path / "t.csv").write_text("task,time\nsecret,4")
    for key in ("tasks", "precedence", "parts"):
        keys = {"tasks": "own.csv", key: str(secret)}
        text = "".join(f"{name} = {json.dumps(path)}\n" for name, path in keys.items())
        files = {"s.toml": text.encode(), "own.csv": b"task,time\n1,4"}
        with pytest.raises(kitline.InputError, match=r"t\.csv: it is not among the files"):
            load_uploads("s.toml", files, {})


def test_a_refusal_keeps_what_was_understood():
    with pytest.raises(kitline.InputError) as error:
        opened("Lamp\nTask,X,Y\n1,4,5\n2,6,7")
    account = error.value.account
    assert (account.header_row, [own.role for own in account.columns]) == (2, ["task", "", ""])


@pytest.mark.parametrize("out", ["clean.csv", "clean.xlsx"])
def test_the_command_read(cli, tmp_path, out):
    rows = [
        ["Lamp"],
        ["Nr", "Zeit [s]", "Vorgänger", "Note"],
        [1, 4, "", "x"],
        [2, 5, 1],
        ["Summe", 9],
    ]
    (tmp_path / "t.csv").write_bytes(delimited(rows, ";"))
    shown = " ".join(cli("read", "t.csv", "--out", out).stdout.split())
    for part in ("B Zeit [s] time s", "D Note not used", "Skipped: rows 1, 5", "9 s of task time"):
        assert part in shown
    table = kitline.read(out)
    assert (table.time_unit, table.skipped, list(table.tasks.time)) == ("s", [], [4, 5])
    assert list(table.tasks.predecessors) == ["", "1"]
    document = json.loads(cli("read", "t.csv", "--json").stdout)
    assert (document["rows"], document["tasks"][0]["Note"]) == ([3, 4], "x")
    assert cli("read", "t.csv", "--out", "t.csv").exit_code == 2


def test_a_column_that_an_export_set_aside_raises_no_doubt():
    assert not opened("task,time,after,container_quantity (as given)\n1,4,,3\n2,5,1,3").warnings

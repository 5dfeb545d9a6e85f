"""Skill matrices, and what a task table says about people."""

from fractions import Fraction

import pandas as pd
import pytest

from scenarios.errors import InputError
from scenarios.files.loading import load, load_uploads

TASKS = "task,time,predecessors,skill\na,10,,weld\nb,20,a,paint\nc,30,b,"
TWO_LINES = "line,task,time,skill\nL1,a,10,weld\nL2,b,20,paint"
CREW = "worker,weld,paint\nAnn,125%,\nBen,80%,100%"
TIMES = {"Ann": [8, None, 30], "Ben": [Fraction(25, 2), 20, 30]}  # 10 / 1.25, and 10 / 0.8


def read(crew=CREW, tasks=TASKS, **options):
    files = {"t.csv": tasks.encode()} | ({"c.csv": crew.encode()} if crew else {})
    return load_uploads("t.csv", files, options | ({"crew": "c.csv"} if crew else {}))


def times(scenario, index=0):
    line = scenario.lines[index]
    works = {p.name: [line.personal.work(p.name, t.id) for t in line.tasks] for p in line.crew}
    return {name: [work and work.time for work in own] for name, own in works.items()}


@pytest.mark.parametrize(
    "crew",
    [
        CREW,
        "worker,weld,paint\nAnn,125,0\nBen,80,100",
        "worker;weld;paint\nAnn;1,25;-\nBen;0,8;1",
        "worker,weld,paint\nAnn,1.25,no\nBen,80 %,yes",
        "Efficiency in %\nworker,weld (%),paint (%)\nAnn,1.25,\nBen,0.8,1",
        "skill,Ann,Ben\nweld,125%,80%\npaint,,100%",
        "worker,Ann,Ben\nweld,125%,80%\npaint,,100%",
        "No.,Operation,SMV,Ann,Ben,Remarks\n1,weld,0.4,125,80,new\n2,paint,0.6,,100,",
        "Ann,skill,Ben\n125%,weld,80%\n,paint,100%",
        ",Ann,Ben\nWeld,1.25,0.8\nPAINT,0,1",
        ",weld,paint\nAnn,1.25,\nBen,0.8,1",
        "Skills of line 4\n\nNo.,Employee ID,Name,Shift,weld,paint,Average\n"
        "1,4711,Ann,early,125,,62.5\n2,4712,Ben,late,80,100,90\n,,Total,,205,100,",
    ],
)
def test_a_matrix_reads_alike_however_it_is_kept(crew):
    assert times(read(crew)) == TIMES


def test_ticks_are_the_standard():
    expected = {"Ann": [10, None, 30], "Ben": [10, 20, 30]}
    assert times(read("name,weld,paint\nAnn,✓,✗\nBen,✓,yes")) == expected
    assert times(read("name,weld,paint\nAnn,x,\nBen,X,x")) == expected
    assert times(read("name,weld,paint\nAnn,✓,x\nBen,✓,✓", crew_levels="x=0")) == expected
    assert times(read("name,weld,paint\nAnn,1,0\nBen,1,1")) == expected


def test_a_word_for_a_sum_is_a_name_above_the_last_person():
    scenario = read("worker,weld,paint\nSuma,1,1\nBen,1,1\nSum,2,2")
    assert list(times(scenario)) == ["Suma", "Ben"] and "skipped row 4" in scenario.notes[1]


def test_levels_are_asked_about_and_then_read():
    levels = "worker,weld,paint\nAnn,4,0\nBen,2,3"
    with pytest.raises(InputError, match=r"row 2, column 'weld': is 4 a level.*--crew-levels"):
        read(levels)
    with pytest.raises(InputError, match="row 3, column 'paint': crew_levels does not say what 3"):
        read(levels, crew_levels="2=80%,4=125%")
    assert times(read(levels, crew_levels="2=80%,3=100%,4=125%")) == TIMES
    letters = "worker,weld,paint\nAnn,O,I\nBen,L,U"
    assert times(read(letters, crew_levels={"I": 0, "L": 0.8, "U": 1, "O": 1.25})) == TIMES


@pytest.mark.parametrize(
    ("crew", "message"),
    [
        ("worker,weld,paint\nAnn,0.9,90\nBen,80,100", "row 2, column 'weld': is 0.9 a share or"),
        ("worker,weld,paint\nAnn,9,21\nBen,12,19", "is 9 a percentage or a time"),
        ("worker,weld,paint\nAnn,good,1", "row 2, column 'weld': 'good' is no efficiency"),
        ("skill,Ann\nweld,-5%\npaint,1", "column B, row 'weld': '-5%' is no efficiency"),
        ("worker,weld,paint\nAnn,1,1\nann,1,1", "row 3: ann is in row 2 too"),
        ("worker,weld,paint\nAnn,1,1\n,1,1", "row 3: the person has no name"),
        ("worker,weld,Weld,paint\nAnn,1,1,1", "the skill 'Weld' is there twice"),
        ("worker,weld,paint\nAnn,90%,x", "row 2, column 'paint': does 'x' mean that they can"),
        ("worker,weld,paint", "it has nobody"),
        (",x,y\nu,1,1\nv,1,1", "do its people go down or across"),
        ("worker,welds,paint\nAnn,1,1", r"t.csv, row 2: task a: its skill 'weld' .* mean 'welds'"),
        ("worker,weld,paint\n" + "".join(f"P{n},1,1\n" for n in range(501)), "the limit is 500"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_faulty_matrix_is_refused_with_its_place(crew, message):
    with pytest.raises(InputError, match=message):
        read(crew)


def test_a_skill_is_the_column_then_the_machine_then_the_id():
    tasks = "task,time,skill,machine\n1,10,weld,saw\n2,10,,saw\n3,10,,\n4,10,,"
    crew = "worker,weld,saw,3\nAnn,50%,200%,125%"
    assert times(read(crew, tasks)) == {"Ann": [20, 5, 8, 10]}


def test_a_matrix_by_operation_goes_with_tasks_that_have_machines():
    tasks = "task,name,time,machine\n1,Hem,10,saw\n2,Fold,10,saw\n3,Bag,10,saw"
    assert times(read("worker,1,2,Bag\n1,50%,200%,\n2,1,1,1", tasks))["1"] == [20, 5, None]


def test_own_times_alone_make_a_crew():
    scenario = read("", "task,time@Ann [s],time@Ben [s],predecessors\na,,12,\nb,7,9,a")
    assert times(scenario) == {"Ann": [None, 7], "Ben": [12, 9]}
    assert [task.time for task in scenario.lines[0].tasks] == [12, 7]
    assert scenario.table.unit == "s"


def test_own_times_win_over_the_matrix_where_they_are_given():
    tasks = "task,time,skill,time@ann\na,10,weld,skill\nb,20,paint,15\nc,30,,"
    assert times(read(tasks=tasks)) == TIMES | {"Ann": [8, 15, None]}


def test_without_a_crew_its_columns_are_the_users_own():
    line = read("", "task,time,skill,person\na,1,weld,Ann").lines[0]
    assert not line.crew and line.tasks[0].extras == (("skill", "weld"), ("person", "Ann"))


def test_people_are_found_in_any_case_and_strangers_are_named():
    tasks = "task,time,skill,station,person\na,10,weld,1,ann + BEN\nb,20,paint,2,{}"
    line = read(tasks=tasks.format(""), absent="ben").lines[0]
    assert (line.tasks[0].people, line.settings.absent) == (("Ann", "Ben"), ("Ben",))
    with pytest.raises(InputError, match=r"row 3: task b: 'Benn' is not in the crew.*'Ben'"):
        read(tasks=tasks.format("Benn"))
    with pytest.raises(InputError, match=r"absent: 'Cy' is not in the crew. It has Ann and Ben"):
        read(absent="Ann,Cy")
    with pytest.raises(InputError, match="absent: there is no crew"):
        read("", absent="Ann")


def test_with_several_lines_each_person_belongs_to_one():
    scenario = read("worker,line,weld,paint\nAnn,L1,1,\nBen,l2,1,1", TWO_LINES, absent="Ben")
    assert (times(scenario, 0), times(scenario, 1)) == ({"Ann": [10]}, {"Ben": [20]})
    assert [line.settings.absent for line in scenario.lines] == [(), ("Ben",)]
    with pytest.raises(InputError, match=r"row 2: with a crew and several lines.*L1 and L2"):
        read(tasks=TWO_LINES)


def test_a_crew_may_be_a_sheet_a_frame_or_named_in_a_scenario_file(tmp_path):
    for name, text in {
        "t.csv": TASKS,
        "c.csv": CREW,
        "s.toml": 'tasks="t.csv"\ncrew="c.csv"',
    }.items():
        (tmp_path / name).write_text(text)
    tasks, crew = (pd.read_csv(tmp_path / name) for name in ("t.csv", "c.csv"))
    with pd.ExcelWriter(tmp_path / "b.xlsx", engine="xlsxwriter") as book:
        crew.to_excel(book, sheet_name="Skills", index=False)
        tasks.to_excel(book, sheet_name="Line", index=False)
    assert times(load(tmp_path / "b.xlsx", {"crew": "skills"})) == TIMES
    assert times(load(tmp_path / "t.csv", {"crew": tmp_path / "b.xlsx"})) == TIMES
    assert times(load(tasks, {"crew": crew})) == times(load(tmp_path / "s.toml", {})) == TIMES
    assert not load(tmp_path / "s.toml", {"crew": ""}).lines[0].crew
    assert any('--crew "Skills"' in text for text in load(tmp_path / "b.xlsx", {}).warnings)


def test_a_matrix_as_the_task_table_points_to_the_flag():
    with pytest.raises(InputError, match="give it as --crew"):
        read("", "worker_id,T1,T2,T3\nW1,90,110,80\nW2,70,0,120")

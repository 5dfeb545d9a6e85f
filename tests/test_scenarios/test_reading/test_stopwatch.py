"""Readings, rating, allowance and frequency, and the order of the rows."""

import subprocess
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest

import kitline
from scenarios.examples import example_path
from tests.test_scenarios.test_reading.layouts import opened, refusal, tasks_of, xlsx

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# a: 10 × 1.1 × 1.2 = 13.2, with a deviation of 1 × 1.32. b: 21 × 1 × 1.1 × 0.1 = 2.31.
STUDY = """Op,Obs 1,Obs 2,Obs 3,Rating,Allowance,Frequency,After,container_pick_time,Station
a,9,10,11,110%,20%,,,,1
b,20,,22,,10%,1/10,a,5,1
"""
TIMES = {"a": (13.2,), "b": (2.31, "a")}
PLAIN = "task,time,rating,allowance,frequency\na,10,110,20,2\nb,20,,,"


def said(scenario):
    return " ".join(scenario.warnings)


def test_readings_and_factors_give_the_standard_time():
    scenario = opened(STUDY)
    line = scenario.lines[0]
    assert tasks_of(scenario) == TIMES and not scenario.warnings
    assert line.task["a"].time_sd == Fraction("1.32")
    assert float(line.task["b"].time_sd) == pytest.approx(2**0.5 * 0.11, abs=1e-6)
    assert line.efforts["b"].alone("direct").time == Fraction("2.81")  # with a tenth of the pick


def test_a_setting_applies_where_the_row_has_no_factor():
    assert tasks_of(opened(STUDY, rating="50%")) == {"a": (13.2,), "b": (1.155, "a")}
    assert "allowance has no effect" in said(opened(STUDY, allowance="50%"))
    assert tasks_of(opened("task,time\na,10", rating="110%", allowance="15%")) == {"a": (12.65,)}


@pytest.mark.parametrize("columns", ["B:D", "B,C,D", "x:z", "x, y, z", "B-C,D"])
def test_readings_are_named_by_range_or_list(columns):
    scenario = opened("task,x,y,z,time\na,9,10,14,99", column={"readings": columns})
    assert tasks_of(scenario) == {"a": (11,)}


@pytest.mark.parametrize(
    "header",
    [
        "Op,Name,Cycle 1,Cycle 2,Cycle 3",
        "Op,Name,T1,T2,T3",
        "Op,Name,1,2,3",
        "No,Element,1,2,3",
        "Op,Name,Time 1 (s),Time 2 (s),Time 3 (s)",
        "Op,Name,Readings,,",
        "Op,Name,Obs 1,Obs 2,Obs 3,Rating\n-,-,s,s,s,%",
        "Op,Name,Readings (s),,\n,,1,2,3",
    ],
)
def test_numbered_readings_need_no_flag(header):
    scenario = opened(f"{header}\n10,Fit base,11,9,10\n20,Fit lid,,22,20\n30,Pack box,5,5,5")
    assert tasks_of(scenario) == {"10": (10,), "20": (21,), "30": (5,)}


def test_a_time_beside_readings_is_the_standard_time():
    scenario = opened("Op,Obs 1,Obs 2,Rating,Std time\na,9,11,120,12\nb,19,21,100,20")
    assert tasks_of(scenario) == {"a": (12,), "b": (20,)}


def test_factors_beside_a_time_count_only_when_named():
    assert tasks_of(opened(PLAIN)) == {"a": (10,), "b": (20,)}
    for role, time in {"rating": 11, "allowance": 12, "frequency": 20}.items():
        assert f'--column {role}="{role}"' in said(opened(PLAIN))
        named = opened(PLAIN, column={role: role})
        assert tasks_of(named)["a"] == (time,) and f"--column {role}" not in said(named)


@pytest.mark.parametrize(
    ("header", "cell", "time"),
    [
        *(("Rating %", cell, 11) for cell in (110, 1.1, "110 %")),
        *(("Allowance", cell, 11.5) for cell in (15, 0.15, "15%")),
        ("Allowance %", 1.5, 10.15),
        *(("Freq", cell, 2.5) for cell in (0.25, "1/4", "25%", "1 in 4")),
    ],
)
def test_a_factor_is_read_as_people_write_it(header, cell, time):
    book = xlsx(study=[["Op", "Obs 1", "Obs 2", header], ["a", 9, 11, cell]])
    assert tasks_of(opened(book)) == {"a": (time,)}


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("Obs 3", "x", "'x' is not a number"),
        ("Rating", "0", "from 10% to 300%"),
        ("Allowance", "1.15", "may mean 15% or 1.15%"),
        ("Frequency", "1/0", "must be above 0"),
    ],
)
def test_a_bad_cell_is_named(header, cell, cause):
    good = {"Obs 3": 10, "Rating": 100}.get(header, 0.5)
    text = refusal(f"Op,Obs 1,Obs 2,{header}\na,9,11,{good}\nb,9,11,{good}\nc,9,11,{cell}")
    assert f"row 4, column '{header}'" in text and cause in text


def test_doubtful_readings_get_a_warning():
    scenario = opened("Op,Obs 1,Obs 2,Obs 3,Obs 4\na,14,15,13,138\nb,5,6,5,7")
    assert tasks_of(scenario)["a"] == (45,)
    assert "row 2, column 'Obs 4'" in said(scenario) and "row 3" not in said(scenario)
    assert "running clock" in said(opened("Op,Obs 1,Obs 2,Obs 3\na,10,40,70\nb,30,60,90"))


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("text", [STUDY, "task,time,time_sd,station\na,10,1,1\nb,7,,1"])
def test_an_export_applies_the_factors_once(tmp_path, kind, text):
    (source := tmp_path / "in.csv").write_text(text)
    first = kitline.check(source, cycle_time=60, time_unit="s", rating="90%")
    first.save(path := tmp_path / f"out.{kind}")
    again = kitline.check(path)
    assert again.tasks.equals(first.tasks) and "rating" in again.tasks
    assert kitline.read(path).warnings == [x for x in kitline.read(path).warnings if "no prec" in x]


@pytest.mark.parametrize(("column", "value", "time"), [("rating", 1, 12), ("time", 30, 30)])
def test_an_edit_of_an_export_counts(tmp_path, column, value, time):
    (source := tmp_path / "in.csv").write_text(STUDY)
    result = kitline.check(source, cycle_time=60)
    frame = result.tasks.copy()
    frame.loc[0, column] = value
    assert kitline.read(frame).tasks.time.tolist() == [time, 2.31]
    assert "its study gives" in kitline.read(frame).warnings[0]
    result.save(path := tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(path)  # saving it drops the values of its formulas
    sheet = book["tasks"]
    sheet.cell(2, [cell.value for cell in sheet[1]].index(column) + 1, value)
    book.save(path)
    assert kitline.read(path).tasks.time.tolist() == [time, 2.31]


def test_the_washers_study_reads_as_it_is(tmp_path):
    table = kitline.read(example_path("washer-study", ".csv"), mix="Eco=5,Plus=3,Pro=2")
    assert (round(table.tasks.time.sum(), 2), table.time_unit) == (1018.03, "s")
    assert not table.warnings
    assert "14, 14.5, 12.9, 15.8, 15 14.44 100% 8% 15.5952" in " ".join(str(table).split())


def test_the_report_shows_the_way_to_the_standard_time(tmp_path):
    (source := tmp_path / "in.csv").write_text(STUDY)
    kitline.check(source, cycle_time=60).save(page := tmp_path / "report.html")
    assert "From the stopwatch to the standard time" in page.read_text("utf-8")


def test_row_order_adds_to_the_stated_precedence_of_each_line():
    table = "line,task,time,predecessors\nL,c,1,\nL,a,1,\nM,x,1,\nL,b,1,c"
    first, second = opened(table, order="rows").lines
    assert [task.predecessors for task in first.tasks] == [(), ("c",), ("c", "a")]
    assert second.tasks[0].predecessors == ()
    assert not opened("task,time\na,1\nb,2", order="rows").warnings
    text = refusal("task,time,predecessors\na,1,b\nb,1,", order="rows")
    assert "row 2: task a must follow task b further down" in text


@pytest.mark.parametrize("per", ["row", "sheet"])
def test_each_model_may_have_its_own_readings(per):
    head = ["Op", "Obs 1 (s)", "Obs 2 (s)", "Rating", "After"]
    eco = [["a", 9, 11, 110, ""], ["b", 20, 22, "", "a"]]
    pro = [["a", 14, 16, 80, ""], ["b", 30, 30, "", "a"]]
    rows = [["Model", *head], *(["Eco", *x] for x in eco), *(["Pro", *x] for x in pro)]
    book = xlsx(study=rows) if per == "row" else xlsx(Eco=[head, *eco], Pro=[head, *pro])
    scenario = opened(book, mix="Eco=1,Pro=1", rating="50%")
    line = scenario.lines[0]
    assert (line.efforts["a"].work.times, line.efforts["b"].work.times) == ((11, 12), (10.5, 15))
    assert line.unit == "s" and not scenario.warnings


def test_the_workbook_calculates_from_the_readings(soffice, tmp_path):
    (source := tmp_path / "in.csv").write_text(STUDY)
    kitline.check(source, cycle_time=60).save(path := tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(path)
    header = [cell.value for cell in book["tasks"][1]]
    book["tasks"].cell(2, header.index("reading_1") + 1, 12)
    book["tasks"].cell(3, header.index("frequency") + 1, 0.5)
    book.save(path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "calculated", path]
    subprocess.run([soffice, profile, *convert], check=True, timeout=300)
    calculated = tmp_path / "calculated" / "out.xlsx"
    station = 11 * 1.32 + (21 * 1.1 + 5) / 2
    assert pd.read_excel(calculated, "workers").work[0] == pytest.approx(station)
    assert kitline.check(calculated).workloads.work[0] == pytest.approx(station)


def test_an_estimated_energy_follows_the_frequency():
    table = "task,time [s],weight,frequency\na,30,8,1\nb,30,8,0.5"
    line = opened(table, column={"frequency": "frequency"}, estimate_energy=True).lines[0]
    assert float(line.task["b"].energy) == pytest.approx(line.task["a"].energy / 2, abs=0.001)


def test_a_study_may_lie_on_its_side():
    table = "Element,Fit base,Fit lid\nObs 1,9,5\nObs 2,11,6\nObs 3,10,7\nRating,100,110"
    assert tasks_of(opened(table)) == {"Fit base": (10,), "Fit lid": (6.6,)}

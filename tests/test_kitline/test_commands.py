import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import kitline
from tests.lines import KITLINE, LEVER_STATIONS, lever


@pytest.fixture
def line_file(tmp_path):
    lever(station=LEVER_STATIONS).to_csv(tmp_path / "l.csv", index=False)
    return "l.csv"


def test_run_prints_a_summary_and_writes_a_report(cli):
    result = cli("run", "pump")
    assert result.exit_code == 0
    assert "18 workers" in result.stdout and "reconstruction" in result.stdout
    assert os.listdir() == ["pump-report.html"]


def test_json_is_alone_on_standard_output_and_is_a_plan_file(cli, line_file):
    result = cli("plan", line_file, "--cycle-time", 60, "--json", "--out", "p.json")
    document = json.loads(result.stdout)
    assert document == json.loads(Path("p.json").read_text())
    assert (document["format"], document["version"], document["workers"]) == ("kitline-plan", 1, 7)
    assert "Read 11 tasks" in result.stderr
    assert cli("check", line_file, "--plan", "p.json").exit_code == 0
    assert cli("check", line_file, "--plan", "p.json", "--cycle-time", 45).exit_code == 1


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        ("check l.csv --cycle-time 60", 1, "station 5 has 72"),
        ("simulate l.csv --cycle-time 60", 1, "station 5 is overloaded"),
        ("simulate l.csv --cycle-time 72 --cv 0.2", 0, "the bottleneck is station 5"),
        ("plan l.csv --cycle-time 60 --rebalance", 0, "1 task to move"),
        ("plan l.csv --workers 6", 0, "A cycle of"),
        ("plan l.csv --cycle-time 40", 1, "task 11 takes 42 min"),
        ("plan l.csv", 2, "cycle_time: none is given"),
        ("plan l.csv --cycle-time 0", 2, "above 0"),
        ("plan l.csv --cycle-time 60 --workers 3", 2, "not both"),
        ("plan l.csv --cycle-time 60 --objective smoth", 2, "Did you mean 'smooth'"),
        ("plan m.csv", 2, "no such file. Did you mean 'l.csv'"),
        ("plan pump --rebalance", 2, "no plan to start from"),
        ("plan pump --out p.txt", 2, "extension"),
        ("plan pump --out no/p.json", 2, "does not exist"),
        ("check pump", 2, "none to check"),
        ("simulate pump --cv -0.1", 2, "cv: -0.1 is negative"),
        ("simulate pump --delivery-period 0", 2, "delivery_period"),
        ("periodicity pump --periods 0-3", 2, "periods"),
        ("sweep pump --vary cycle=1", 2, "Did you mean 'cycles'"),
        ("sweep pump --vary cycle_time=1,-1", 2, "negative"),
        ("sweep pump --vary cycle_time=2:1:0.1", 2, "must rise"),
        ("example pomp here", 2, "Did you mean 'pump'"),
        ("generate --tasks 0", 2, "tasks"),
    ],
)
def test_exit_statuses(words, status, said, cli, line_file):
    result = cli(*words.split())
    assert (result.exit_code, said in result.output) == (status, True), result.output


def test_a_refusal_in_json(cli, line_file):
    document = json.loads(cli("plan", line_file, "--cycle-time", 40, "--json").stdout)
    assert document["status"] == "infeasible"


def test_an_input_is_never_overwritten(cli, line_file):
    before = Path(line_file).read_bytes()
    os.symlink(line_file, "link.csv")
    for flag, target in (("--out", line_file), ("--out", "link.csv"), ("--report", "./l.csv")):
        assert cli("plan", line_file, "--cycle-time", 60, flag, target).exit_code == 2
    assert Path(line_file).read_bytes() == before


def test_a_failed_write_leaves_the_old_file(cli, line_file, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    Path("p.json").write_text("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    assert cli("plan", line_file, "--cycle-time", 60, "--out", "p.json").exit_code == 2
    assert Path("p.json").read_text() == "old" and sorted(os.listdir()) == ["l.csv", "p.json"]


def test_flags_win_over_the_file_and_its_lines(cli):
    cli("example", "pump", "here")
    with open("here/pump.toml", "a") as file:
        file.write("[lines.finishing]\ncycle_time = 1.8\n")
    for flags, workers in (((), [11, 3]), (("--cycle-time", "108s"), [5, 3])):
        lines = json.loads(cli("plan", "here/pump.toml", "--json", *flags).stdout)["lines"]
        assert [line["workers"] for line in lines] == workers
    assert cli("example", "pump", "here").exit_code == 2


def test_the_template_runs_and_keeps_ids_as_text(cli):
    import openpyxl

    cli("example", "template", ".")
    result = cli("run", "template.toml")
    assert result.exit_code == 0 and "Warning" not in result.output
    columns = openpyxl.load_workbook("template.xlsx")["tasks"].column_dimensions
    assert columns["A"].number_format == columns["C"].number_format == "@"


def test_ctrl_c_returns_the_best_plan(tmp_path):
    kitline.generate(tasks=300, preset="heavy").to_csv(tmp_path / "l.csv", index=False)
    command = [
        KITLINE,
        "plan",
        tmp_path / "l.csv",
        "--cycle-time",
        "1",
        "--time-limit",
        "999",
        "--json",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        next(line for line in run.stderr if "best plan" in line and "s left" in line)
        run.send_signal(signal.SIGINT)
        document = json.loads(run.communicate(timeout=100)[0])
    assert run.returncode == 0 and document["interrupted"]
    assert kitline.check(tmp_path / "l.csv", plan=document).valid


@pytest.mark.slow
def test_a_users_own_simulation_py(tmp_path):
    (tmp_path / "simulation.py").write_text("raise SystemExit('the wrong one')")
    (tmp_path / "reports").mkdir()
    place = {
        "cwd": tmp_path,
        "env": os.environ | {"PYTHONPATH": "."},
        "capture_output": True,
        "text": True,
    }
    for command in ([KITLINE], [sys.executable, "-m", "kitline"]):
        ran = subprocess.run(
            [*command, "periodicity", "pump", "--periods", "1-2", "--cycle-time", "2"], **place
        )
        assert ran.returncode == 0 and "failed" not in ran.stdout, ran.stderr
    imported = subprocess.run([sys.executable, "-c", "import kitline"], **place)
    assert f"{tmp_path / 'simulation.py'} hides" in imported.stderr


def test_heavy_libraries_load_only_when_needed():
    script = (
        "import sys, kitline._cli.app; heavy = {'numba', 'ortools', 'pandas', 'plotly', 'simpy'}\n"
        "print(sorted(heavy & set(sys.modules))); kitline.plan('pump', cycle_time=2)\n"
        "print(sorted(heavy & set(sys.modules)))"
    )
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert printed == "[]\n['ortools', 'pandas']\n"

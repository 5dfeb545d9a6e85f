"""Windows, macOS, a numba that does not load, and output that cannot be written.

The other systems are mocked, with the errors that their wheels and sources give.
"""

import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from typer.testing import CliRunner

import kitline
from cp_model.problem.budget import Budget
from kitline import _api
from kitline._cli.app import app
from tests.lines import lever

SOLVER = "ortools.sat.python.cp_model_helper"
NO_RUNTIME = [
    ImportError("DLL load failed while importing cp_model_helper: The specified module ..."),
    FileNotFoundError("Could not find module 'abseil_dll.dll' (or one of its dependencies)."),
]


@pytest.fixture(autouse=True)
def line_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lever().to_csv("l.csv", index=False)


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize("error", NO_RUNTIME)
def test_windows_without_its_runtime_is_told_what_to_install(error, monkeypatch):
    monkeypatch.setattr(
        "cp_model.compiling.failure.sys", type("Windows", (), {"platform": "win32"})
    )
    monkeypatch.setattr(_api, "open_input", raising(error))
    said = CliRunner().invoke(app, ["plan", "l.csv"]).stderr
    assert "Visual C++ Redistributable" in said and "DLL" not in said and "bug" not in said

    monkeypatch.setattr(kitline, "import_module", raising(error))
    with pytest.raises(ImportError, match=r"Visual C\+\+"):
        kitline.__getattr__("plan")


def test_other_import_errors_stay_as_they_are(monkeypatch):
    monkeypatch.setattr(kitline, "import_module", raising(ImportError("No module named 'x'")))
    with pytest.raises(ImportError, match="No module"):
        kitline.__getattr__("plan")


@pytest.mark.parametrize(
    ("system", "machine", "python", "allowed"),
    [
        ("darwin", "x86_64", "3.13", [["0.62.1"]]),
        ("darwin", "x86_64", "3.14", []),
        ("darwin", "arm64", "3.14", [["0.62.1", "0.63.0"]]),
        ("linux", "x86_64", "3.11", [["0.62.1", "0.63.0"]]),
    ],
)
def test_each_system_is_asked_for_a_numba_that_has_a_wheel(system, machine, python, allowed):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    there = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    asked = [
        list(each.specifier.filter(["0.62.1", "0.63.0"]))
        for each in map(Requirement, project["project"]["dependencies"])
        if each.name == "numba" and each.marker.evaluate(there)
    ]
    assert asked == allowed


@pytest.mark.parametrize(
    ("system", "loaded", "threads"),
    [
        ("darwin", ["pyarrow.lib", SOLVER], 1),
        ("darwin", ["pyarrow.lib"], 1),
        ("darwin", [SOLVER, "pyarrow.lib"], 4),
        ("darwin", [SOLVER], 4),
        ("linux", ["pyarrow.lib", SOLVER], 4),
    ],
)
def test_one_thread_on_macos_after_pyarrow(system, loaded, threads, monkeypatch):
    mock = type("System", (), {"platform": system, "modules": dict.fromkeys(loaded)})
    monkeypatch.setattr("cp_model.problem.budget.sys", mock)
    assert Budget.start(1, threads=4).threads == threads


@pytest.mark.slow
@pytest.mark.parametrize("flags", [["--repeatable"], pytest.param([], marks=pytest.mark.slow)])
def test_a_numba_that_cannot_load_costs_one_warning(flags, tmp_path):
    (broken := tmp_path / "broken").mkdir()
    (broken / "numba.py").write_text("raise ImportError('Numba needs NumPy 2.3 or less')")
    kitline.generate(tasks=100, seed=1).to_csv("large.csv", index=False)
    path = os.pathsep.join([str(broken), str(Path(kitline.__file__).parents[1])])
    words = ["plan", "large.csv", "--cycle-time", "1", "--json", *flags]
    run = subprocess.run(
        [sys.executable, "-m", "kitline", *words, "--time-limit", "0.3" if flags else "8"],
        env=os.environ | {"PYTHONPATH": path, "NUMBA_CACHE_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert run.returncode == 0 and "Traceback" not in run.stderr
    assert run.stderr.count("Numba needs NumPy 2.3 or less") == 1
    assert kitline.check("large.csv", plan=json.loads(run.stdout)).valid


def command(words, **streams):
    program = "from kitline._cli.app import main; main()"
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run([sys.executable, "-c", program, *words.split()], text=True, **streams)


full_disk = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs /dev/full")
PLAN = "plan l.csv --cycle-time 60"


@pytest.mark.slow
@full_disk
@pytest.mark.parametrize("words", ["--help", f"{PLAN} --out p.json", "plan none.csv --json"])
def test_a_full_disk_on_standard_output_is_no_verdict(words):
    with open("/dev/full", "w") as full:
        run = command(words, stdout=full)
    assert run.returncode == 2 and "Traceback" not in run.stderr
    assert run.stderr.endswith("standard output cannot be written: No space left on device.\n")
    assert "--out" not in words or kitline.check("l.csv", plan="p.json").valid


@full_disk
def test_a_full_disk_on_standard_error_costs_only_the_notes():
    with open("/dev/full", "w") as full:
        run = command(f"{PLAN} --json", stderr=full)
    assert run.returncode == 0 and json.loads(run.stdout)["workers"] == 7


@pytest.mark.slow
@pytest.mark.parametrize("words", ["--version", PLAN])
def test_a_closed_pipe_ends_quietly(words):
    reader, writer = os.pipe()
    os.close(reader)
    run = command(words, stdout=writer)
    os.close(writer)
    assert run.returncode == 141 and "Error" not in run.stderr

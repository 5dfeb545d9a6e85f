"""The machine around a command: errors, signals, locked files, clusters and load order."""

import json
import os
import re
import signal
import subprocess
import sys
import threading
import time
from functools import partial
from pathlib import Path

import psutil
import pytest
from typer.testing import CliRunner

import kitline
from kitline import _api, _parallel
from kitline._cli.app import app
from kitline._results.base import Result
from scenarios.files import output
from tests.lines import lever

PLAN = ("plan", "l.csv", "--cycle-time", "60")
posix = pytest.mark.skipif(os.name != "posix", reason="it sends POSIX signals")


@pytest.fixture(autouse=True)
def line_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    lever().to_csv("l.csv", index=False)


def test_an_internal_error_is_no_verdict(monkeypatch):
    monkeypatch.setattr(_api, "open_input", lambda *_, **__: 1 / 0)
    result = CliRunner().invoke(app, [*PLAN, "--json"], catch_exceptions=False)
    document = json.loads(result.stdout)
    assert (result.exit_code, document["status"]) == (70, "internal error")
    assert result.stderr.splitlines() == document["errors"] and len(document["errors"]) == 1
    details = Path(re.search(r"are in (.*)", result.stderr)[1]).read_text()
    assert "Traceback" in details and "ZeroDivisionError" in details


def test_a_file_that_is_open_elsewhere_is_refused_before_the_search(cli, monkeypatch):
    def locked(path, mode="r", *more, **named):
        if path.name == "p.xlsx" and mode != "rb":
            raise PermissionError(13, "Permission denied")  # as Windows answers while Excel has it
        return usual(path, mode, *more, **named)

    usual = Path.open
    monkeypatch.setattr(Path, "open", locked)
    monkeypatch.setattr(_api, "open_input", lambda *_, **__: pytest.fail("the work has started"))
    result = cli(*PLAN, "--out", "p.xlsx")
    assert result.exit_code == 2 and "open in Excel" in result.stderr


def test_a_name_that_the_system_cannot_hold_is_refused_before_the_search(cli):
    result = cli(*PLAN, "--out", "p" * 300 + ".json")
    assert result.exit_code == 2 and "Read 11 tasks" not in result.stderr


def test_a_file_that_is_opened_during_the_search_costs_no_result(cli, monkeypatch):
    def locked(partial, target):
        if target.name == "p.xlsx":
            raise PermissionError(13, "Permission denied")
        return usual(partial, target)

    usual = Path.replace
    monkeypatch.setattr(Path, "replace", locked)
    Path("p-2.xlsx").write_text("the user's")
    result = cli(*PLAN, "--out", "p.xlsx", "--report", "r.html", "--json")
    assert result.exit_code == 2 and "kept as p-3.xlsx" in result.stderr
    assert json.loads(result.stdout)["workers"] == 7 and kitline.check("p-3.xlsx").valid
    assert sorted(os.listdir()) == ["l.csv", "p-2.xlsx", "p-3.xlsx", "r.html"]


def test_a_report_that_fails_costs_no_other_output(monkeypatch):
    usual = Result._content
    monkeypatch.setattr(Result, "_content", lambda r, k: 1 / 0 if k == "html" else usual(r, k))
    result = CliRunner().invoke(app, [*PLAN, "--out", "p.json", "--report", "r.html", "--json"])
    assert result.exit_code == 70 and "r.html was not written" in result.stderr
    assert json.loads(result.stdout) == json.loads(Path("p.json").read_text())


@pytest.mark.parametrize(
    ("system", "folder"),
    [
        ("win32", "local/kitline/cache"),
        ("darwin", "Library/Caches/kitline"),
        ("linux", ".cache/kitline"),
    ],
)
def test_each_system_has_its_own_place_for_a_cache(system, folder, monkeypatch):
    monkeypatch.delenv("XDG_CACHE_HOME")
    monkeypatch.setenv("LOCALAPPDATA", "local")
    monkeypatch.setattr(output.sys, "platform", system)
    assert output.user_folder("cache").as_posix().endswith(folder)


BUSY = """
import os, time
from kitline import _parallel
from kitline._cli.session import session

def job():
    os.write(1, b"busy\\n")
    time.sleep(600)

_parallel.all_cores = lambda: 2
with session():
    list(_parallel.run_all([job, job], 2))
"""


@posix
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGTERM", 143), ("SIGKILL", -9)])
def test_workers_end_with_the_command_even_without_pgrep(name, status):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, "-c", BUSY], env=os.environ | {"PATH": ""}, **pipes
    ) as run:
        assert [run.stdout.readline(), run.stdout.readline()] == ["busy\n"] * 2
        children = psutil.Process(run.pid).children(recursive=True)
        run.send_signal(getattr(signal, name))
        try:
            said = run.communicate(timeout=60)[1]  # the pipes close when the last worker has ended
        except subprocess.TimeoutExpired:
            for child in children:
                child.kill()
            raise
    assert run.returncode == status and len(children) >= 2
    assert name == "SIGKILL" or said in ("Interrupted.\n", "Terminated.\n")


@pytest.fixture
def cluster(monkeypatch):
    import dask
    from distributed import LocalCluster

    monkeypatch.setattr(_parallel, "_PATIENCE", 1.0)
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    impatient = dask.config.set({"distributed.comm.timeouts.connect": "2s"})
    with impatient, LocalCluster(n_workers=0, processes=False, **local) as own:
        yield own


def test_a_cluster_without_workers_is_refused(cluster):
    with pytest.raises(kitline.InputError, match=r"no worker.*--nthreads 1"):
        list(_parallel.run_all([partial(abs, -1)], 1, cluster.scheduler_address))


def test_a_scheduler_that_goes_away_is_refused(cluster, monkeypatch):
    def close_once_it_has_the_job():
        while not cluster.scheduler.tasks:
            time.sleep(0.05)
        cluster.sync(cluster.scheduler.close)

    monkeypatch.setattr(_parallel, "_PATIENCE", 30.0)
    closing = threading.Thread(target=close_once_it_has_the_job, daemon=True)
    closing.start()
    with pytest.raises(kitline.InputError, match="went away"):
        list(_parallel.run_all([partial(abs, -1)], 1, cluster.scheduler_address))
    closing.join()


@pytest.mark.parametrize("entry", ["kitline.plan", "kitline.generate", "__import__('pandas')"])
def test_the_solvers_library_loads_before_pandas(entry):
    script = (
        "import os, sys, kitline\n"
        "def look(event, about):\n"
        "    if event == 'import' and about[0].startswith('pandas.'):\n"
        "        os._exit(10 + ('ortools.sat.python.cp_model_helper' in sys.modules))\n"
        f"sys.addaudithook(look); {entry}"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 11

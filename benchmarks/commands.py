"""Whole commands, timed from outside."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import kitline
from cp_model.methods.integrated import plan_integrated
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from scenarios.files.loading import load

KITLINE = str(Path(sys.executable).with_name("kitline"))


def timed(*command: object) -> tuple[float, float, bytes]:
    """Seconds, peak megabytes and standard output."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen([*map(str, command)], stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, str(command))
        output.seek(0)
        return seconds, usage.ru_maxrss / 1024, output.read()


def startup() -> None:
    commands = [(sys.executable, "-c", "import typer, rich"), (KITLINE, "--help")]
    runs = [[timed(*command)[0] for command in commands] for _ in range(20)]
    bare, ours = map(median, zip(*runs))
    print(
        f"import typer, rich: {bare:.3f} s; kitline --help: {ours:.3f} s; {ours / bare:.1f} times"
    )


def large() -> None:
    """The first plan, the end of the command, its memory, and what the time does for the load."""
    settings = {"cycle_time": 1, "station_area": 3.12}
    flags = ["--cycle-time", 1, "--station-area", 3.12, "--json"]
    with tempfile.TemporaryDirectory() as folder:
        for tasks, limit in ((1000, 30), (10_000, 55)):
            table = Path(folder, f"{tasks}.csv")
            kitline.generate(tasks=tasks, preset="heavy").to_csv(table, index=False)
            timed(KITLINE, "plan", table, *flags, "--time-limit", 0.01)  # compiles, if it must
            for seconds_allowed in (0.01, limit):
                seconds, megabytes, text = timed(
                    KITLINE, "plan", table, *flags, "--time-limit", seconds_allowed
                )
                plan = json.loads(text)
                ergonomic = plan["lines"][0]["objectives"][0]
                print(
                    f"{tasks} tasks, limit {seconds_allowed} s: command {seconds:.1f} s, "
                    f"{megabytes:.0f} MB, {plan['workers']} workers, bound {plan['lower_bound']}, "
                    f"load {ergonomic['value']:.2f}, bound {ergonomic['bound']:.2f}"
                )
            if tasks == 1000:
                line = load(table, settings).lines[0]
                start = time.perf_counter()
                plan_integrated(line, Budget.start(0), Monitor())
                print(f"1000 tasks: first plan {time.perf_counter() - start:.2f} s after reading")

"""Whole commands, timed from outside."""

import compileall
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from statistics import median

import cp_model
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


def first_run() -> None:
    """Times a run with an empty kernel cache, then later runs with and without a time limit."""
    command = KITLINE, "plan", "gearbox"
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "cp_model")  # whose kernel has never been compiled
        shutil.copytree(Path(cp_model.__file__).parent, copy, ignore=lambda *_: ["__pycache__"])
        compileall.compile_dir(copy, quiet=1)
        os.environ["PYTHONPATH"] = os.pathsep.join([folder, *sys.path])
        first = timed(*command, "--time-limit", 2)[0]
        timed(*command, "--time-limit", 0.01, "--repeatable")  # waits for the kernel
        later, default = timed(*command, "--time-limit", 2)[0], timed(*command)[0]
    print(f"a later run {later:.1f} s; the first {first:.1f} s, {first / later:.2f} times that")
    print(f"with no time limit {default:.1f} s, {default / later:.2f} times that")


def large_mixed() -> None:
    """1,000 tasks with 20 models and 5,000 parts."""
    random, models = Random(0), [f"M{number}" for number in range(20)]
    tasks = kitline.generate(tasks=1000, preset="heavy")
    kinds = tasks.dropna(subset="bin_area").drop(columns=["predecessors", "time", "energy"])
    parts = kinds.sample(5000, replace=True, random_state=0).assign(
        task=[random.choice(tasks.task) for _ in range(5000)],
        part=range(5000),
        models=[" ".join(random.sample(models, random.randint(1, 4))) for _ in range(5000)],
    )
    parts[["container_area", "bin_area"]] /= 4
    times = {
        f"time:{m}": [round(t * random.uniform(0.7, 1.3), 3) for t in tasks.time] for m in models
    }
    tasks = tasks[["task", "predecessors", "energy"]].assign(**times)
    mix = ",".join(f"{model}={random.randint(1, 9)}" for model in models)
    with tempfile.TemporaryDirectory() as folder:
        tasks.to_csv(Path(folder, "tasks.csv"), index=False)
        parts.drop(columns="name", errors="ignore").to_csv(Path(folder, "parts.csv"), index=False)
        files = Path(folder, "tasks.csv"), "--parts", Path(folder, "parts.csv")
        flags = "--cycle-time", 1.5, "--station-area", 3.12, "--drift", 0.3, "--mix", mix
        seconds, megabytes, text = timed(KITLINE, "plan", *files, *flags, "--json")
    plan = json.loads(text)
    print(
        f"command {seconds:.1f} s, {megabytes:.0f} MB, "
        f"{plan['workers']} workers, bound {plan['lower_bound']}"
    )


def large() -> None:
    """Time to the first plan and to the end, peak memory, and the load for each time limit."""
    settings = {"cycle_time": 1, "station_area": 3.12}
    flags = ["--cycle-time", 1, "--station-area", 3.12, "--json"]
    with tempfile.TemporaryDirectory() as folder:
        for tasks, limit in ((1000, 30), (10_000, 55)):
            table = Path(folder, f"{tasks}.csv")
            kitline.generate(tasks=tasks, preset="heavy").to_csv(table, index=False)
            timed(KITLINE, "plan", table, *flags, "--time-limit", 0.01, "--repeatable")  # compiles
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

"""Sets up .venv and runs a job in it, on any system.

python dev.py demo          plan the pump example, and write pump-report.html
python dev.py board [INPUT] the planning board, with the pump example unless told
python dev.py test [ARGS]   the tests; ARGS go to pytest, and --slow adds the slow ones
python dev.py lint          formatting, types and imports; the board's scripts need Node's npx
python dev.py bench [ARGS]  the benchmarks, for example: bench scholl --peers didppy
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
BIOME = "@biomejs/biome@2.3.11"


def run(program: str | Path, *arguments: str) -> None:
    found = shutil.which(program, path=os.pathsep.join([str(BIN), os.environ.get("PATH", "")]))
    if not found:
        sys.exit(f"{program} was not found; install it first.")
    if status := subprocess.call([found, *arguments], cwd=ROOT):
        sys.exit(status)


def install(extra: str = "") -> None:
    """Does nothing if pyproject.toml is as it was the last time."""
    stamp, wanted = VENV / f"installed-{extra or 'plain'}", (ROOT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    if not shutil.which("pip", path=BIN):
        run(sys.executable, "-m", "venv", str(VENV))
    run("python", "-m", "pip", "install", "--quiet", "--editable", f".[{extra}]" if extra else ".")
    stamp.write_bytes(wanted)


def main(job: str = "", *arguments: str) -> None:
    jobs = {
        "demo": ("", [["kitline", "run", "pump", *arguments]]),
        "board": ("", [["kitline", "open", *(arguments or ["pump"])]]),
        "test": ("dev", [["pytest", "-q", "-n", "2", *arguments]]),
        "bench": ("bench", [["python", "-m", "benchmarks", *(arguments or ["pump"])]]),
        "lint": (
            "dev",
            [
                ["ruff", "check", "."],
                ["ruff", "format", "--check", "."],
                ["mypy"],
                ["lint-imports"],
                ["npx", "--yes", BIOME, "ci", "--error-on-warnings"],
            ],
        ),
    }
    if job not in jobs:
        sys.exit(__doc__)
    extra, commands = jobs[job]
    install(extra)
    for command in commands:
        run(*command)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)

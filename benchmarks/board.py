"""How long the board's server takes to judge a move at 300 tasks, asked as the page asks."""

import json
import os
import subprocess
import sys
import tempfile
import time
from http.client import HTTPConnection
from pathlib import Path
from random import Random
from statistics import median
from typing import Any
from urllib.parse import urlencode, urlsplit

import kitline

TASKS, MOVES = 300, 100
SETTINGS = {"cycle_time": 1, "station_area": 3.12}
MIX = {"mix": "A=5,B=3,C=2", "drift": 0.2}


def main() -> None:
    table = kitline.generate(tasks=TASKS, preset="heavy")
    mixed = table.assign(**{"time:B": (table.time * 1.1).round(3), "time:A": table.time})
    mixed["time:C"] = (table.time * 0.8).round(3)
    for name, source, more in (("one model", table, {}), ("three models", mixed, MIX)):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "plan.xlsx")
            kitline.plan(source, time_limit=2, **SETTINGS, **more).save(path)
            print(f"{name}: {_measured(path)}")


def _measured(path: Path) -> str:
    command = [sys.executable, "-m", "kitline", "open", str(path), "--no-browser"]
    own = os.environ | {"XDG_STATE_HOME": str(path.parent)}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, env=own
    ) as server:
        try:
            assert server.stdout
            return _moves(server.stdout.readline().strip())
        finally:
            server.terminate()


def _moves(address: str) -> str:
    """Each task is lifted and dropped at a random station, and every second move is undone."""
    parts, random = urlsplit(address), Random(0)
    connection = HTTPConnection(parts.netloc)

    def ask(path: str, body: Any = None) -> tuple[Any, float]:
        start = time.perf_counter()
        content = None if body is None else json.dumps(body).encode()
        connection.request("POST" if content else "GET", f"{parts.path}api/{path}", content)
        answer = json.load(connection.getresponse())
        return answer, 1000 * (time.perf_counter() - start)

    board = f"boards/{ask('home')[0]['first']}"
    view = ask(board)[0]
    line = view["lines"][0]
    times: dict[str, list[float]] = {"a move is kept and judged": [], "a lift lights up": []}
    moves, lifts = times.values()
    for number in range(MOVES):
        which = {"line": line["name"], "task": random.choice(line["tasks"])["id"]}
        lifts.append(ask(f"{board}/targets?{urlencode(which)}")[1])
        move = which | {"station": random.randint(1, len(line["stations"])), "pinned": True}
        view, taken = ask(f"{board}/edits/move", {"revision": view["revision"], "with": move})
        moves.append(taken)
        if number % 2:
            view = ask(f"{board}/edits/undo", {"revision": view["revision"], "with": {}})[0]
    said = (
        f"{what} in {median(own):.0f} ms (95% within {sorted(own)[int(0.95 * MOVES) - 1]:.0f}, "
        f"worst {max(own):.0f})"
        for what, own in times.items()
    )
    return f"{len(line['stations'])} stations; {'; '.join(said)}"

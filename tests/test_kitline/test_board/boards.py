"""A board without a server, a server of the tests' own, and a small line for both."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager

# At a cycle of 60 s the stations have 50, 45 and 30 s of work. A kit saves 8 s, and takes 25.
BRACKET = """task,name,predecessors,time [s],container_pick_time [s],kit_pick_time [s],supermarket_time [s],container_area,station
a,Frame,,20,10,2,25,1,1
b,Lever,a,20,,,,,1
c,Motor,a,25,10,2,25,1,2
d,Label,,10,,,,,2
e,Cover,b c,20,10,2,25,1,3
"""  # noqa: E501

# At a cycle of 60 s, 1R does b from 0 to 10, waits for a, and ends c at 40 and d at 55.
# 1L ends a at 20 and e at 45. Nobody works at 2R.
TWO_SIDES = """task,name,predecessors,time [s],side,station
a,Fork,,20,L,1L
e,Stand,b,25,L,1L
b,Pedal,,10,R,1R
c,Brake,a,20,R,1R
d,Label,,15,,1R
f,Seat,c e,30,,2L
"""


class Board:
    def __init__(self, desk, source, **options):
        self.desk, self.id = desk, desk.open_input(str(source), options)

    @property
    def view(self):
        return self.desk.view(self.id)

    @property
    def line(self):
        return self.view["lines"][0]

    @property
    def stations(self):
        return ["".join(station["tasks"]) for station in self.line["stations"]]

    @property
    def faults(self):
        return [each["message"] for line in self.view["lines"] for each in line["violations"]]

    def edit(self, name, /, **given):
        self.desk.edit(self.id, self.view["revision"], name, given)

    def on_line(self, name, /, **given):
        self.edit(name, line=self.line["name"], **given)

    def move(self, task, station, pinned=False, **turn):
        self.on_line("move", task=task, station=station, pinned=pinned, **turn)

    def set(self, **values):
        self.edit("change_settings", line="", values=values)

    def start(self, kind, **given):
        self.desk.start_job(self.id, self.view["revision"], kind, given)
        return self.desk.jobs[self.id]

    def run(self, kind, **given):
        """Returns the job's refusal, if there is one."""
        job = self.start(kind, **given)
        wait_for(lambda: not job.running)
        return job.refusal


def wait_for(condition):
    end = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.01)


@contextmanager
def served(state, *arguments, **popen):
    """Yields the address of `kitline open`, and kills it at the end."""
    command = [sys.executable, "-m", "kitline", "open", "--no-browser", *map(str, arguments)]
    own = os.environ | {"XDG_STATE_HOME": str(state)} | popen.pop("env", {})
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=own, **popen) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.kill()


def drop(board, text, name="bracket.csv", **purpose):
    board.desk.add_files(board.id, board.view["revision"], {name: text.encode()}, **purpose)


def tasks_of(board):
    return {task["id"]: task for task in board.line["tasks"]}

"""After any edits, re-plans, undos and new files: the pins hold, the work order leads from today's
line to the board's plan, and the downloads say the same.

The test keeps its own record of the floor, and carries out the work order as it is worded.
"""

import copy
import io
import re
import tempfile
from html import unescape
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from kitline._board.desk import Desk
from kitline._board.keeping.copies import uploaded
from kitline._board.views.work_order import work_order_view
from scenarios.line.precedence import working_order
from tests.test_kitline.test_board.boards import Board, drop, tasks_of

HEADER = (
    "task,name,predecessors,time [s],station,stays,"
    "container_pick_time [s],kit_pick_time [s],supermarket_time [s]"
)
# By task: predecessors, time, station, whether it stays, and whether it has a part.
ROWS = {
    "a": ("", 18, 1, False, True),
    "b": ("a", 14, 1, False, False),
    "c": ("a", 22, 2, True, True),
    "d": ("", 9, 2, False, False),
    "e": ("b", 16, 3, False, True),
    "f": ("", 12, 3, False, False),
    "g": ("c e", 20, 4, False, False),
    "h": ("", 7, 4, False, True),
}
any_one = st.integers(0, 59)


def one_of(items, number):
    items = list(items)
    return items[number % len(items)]


def place_of(line, station, floor):
    """As a work order calls it."""
    if line["has_names"]:
        return station["name"]
    todays = f"station {station['today']}"
    if "sides" in line:
        todays = label(station["today"])
        return todays if floor.get(todays) else f"new {station['label']}"
    return todays if floor.get(todays) else f"new station {station['number']}"


def label(number):
    return f"{(number + 1) // 2}{'RL'[number % 2]}"


def kitted(line):
    return {task["id"] for task in line["tasks"] if any(x["kitted"] for x in task["parts"])}


def whereabouts(line):
    """Of each task: its station's name, or else which of today's stations it is, 0 for none."""
    key = "name" if line["has_names"] else "today"
    return {task: station[key] for station in line["stations"] for task in station["tasks"]}


def in_order(line, tasks):
    return [task for station in line["stations"] for task in station["tasks"] if task in tasks]


def order_of(line, tasks):
    """With sides a station has an order, in which a table puts predecessors first."""
    needs = {task["id"]: task["predecessors"] for task in line["tasks"]}
    own = {task: [other for other in needs[task] if other in tasks] for task in tasks}
    return working_order(own) if "sides" in line else set(tasks)


def essentials(line):
    staffed = [station for station in line["stations"] if station["tasks"]]
    placed = whereabouts(line)
    return {
        "stations": [(x["name"], order_of(line, x["tasks"])) for x in staffed],
        "tasks": {x["id"]: (x["name"], x["work"], set(x["predecessors"])) for x in line["tasks"]},
        "kitted": kitted(line) & placed.keys(),
        "pinned": set(line["pins"]["tasks"]),
    }


def called(cell):
    return cell if isinstance(cell, str) else f"station {cell:.0f}"


def carried_out(floor, sheet):
    floor, carried, received = copy.deepcopy(floor), set(), set()
    for row in sheet.itertuples():
        place = f"new {called(row.becomes)}" if pd.isna(row.station) else called(row.station)
        for tasks, goal in groups(row.leaves, "to"):
            assert tasks <= floor[place]
            floor[place] -= tasks
            carried |= {(task, place, goal) for task in tasks if goal}
        for tasks, origin in groups(row.arrives, "from"):
            floor.setdefault(place, set()).update(tasks)
            received |= {(task, origin, place) for task in tasks if origin}
    assert carried == received
    return {place: tasks for place, tasks in floor.items() if tasks}


def groups(cell, word):
    for group in cell.split("; ") if isinstance(cell, str) else ():
        found = re.fullmatch(rf"tasks? (\w+(?:, \w+)*) (?:{word} (.+)|.+)", group)
        yield set(found[1].split(", ")), found[2]


class AnyEdits(RuleBasedStateMachine):
    sides = ""

    @initialize(named=st.booleans())
    def open_the_board(self, named):
        self.folder, self.named = tempfile.TemporaryDirectory(), named
        self.rows, self.floor, self.added = dict(ROWS), {}, 0
        for task, (_, _, station, *_) in ROWS.items():
            place = self.cell(station) if named or self.sides else f"station {station}"
            self.floor.setdefault(place, set()).add(task)
        (path := Path(self.folder.name, "bracket.csv")).write_text(self.table())
        desk = Desk(path.parent / "state")
        options = {"sides": self.sides} if self.sides else {}
        self.board = Board(desk, path, cycle_time="50", time_limit="2", threads="1", **options)
        self.steps = {}
        assert self.board.line["pins"]["tasks"] == ("c",)
        self.record()

    def teardown(self):
        if hasattr(self, "folder"):
            self.folder.cleanup()

    def cell(self, station):
        return f"WP{station}0" if self.named else station

    def table(self):
        lines = [HEADER]
        for task, (before, time, station, stays, has_part) in self.rows.items():
            needs = " ".join(other for other in before.split() if other in self.rows)
            place = self.cell(station) if station else ""
            rest = f"{'yes' if stays else ''},{'8,2,10' if has_part else ',,'}"
            lines.append(f"{task},Fit {task},{needs},{time},{place},{rest}")
        return "\n".join(lines)

    @property
    def step(self):
        boards = self.board.desk.history.boards()
        return next(own["steps"] for own in boards if own["id"] == self.board.id)

    def record(self):
        self.steps[self.step] = copy.deepcopy((self.rows, self.floor, self.board.line))

    def check(self, moves=(), refeeds=(), is_replan=False):
        """Nothing but these tasks has changed since the last step; in a re-plan, nothing pinned."""
        old, new = self.steps[self.step - 1][2], self.board.line
        still = tasks_of(self.board).keys()
        pinned = {task for task in old["pins"]["tasks"] if task in still} - set(moves)
        fed = {task for task, _ in old["pins"]["parts"] if task in still}
        assert pinned <= set(new["pins"]["tasks"])
        assert fed <= {task for task, _ in new["pins"]["parts"]}
        was, now = whereabouts(old), whereabouts(new)
        for task in pinned if is_replan else (was.keys() & still) - set(moves):
            assert now[task] == was[task]
        changed = (kitted(old) ^ kitted(new)) & still
        assert not changed & fed if is_replan else changed <= set(refeeds)
        if self.sides and not is_replan:
            kept = (was.keys() & now.keys()) - set(moves)
            assert in_order(old, kept) == in_order(new, kept)
        self.record()

    def task(self, number):
        return one_of(tasks_of(self.board), number)

    @rule(task=any_one, to=any_one, pinned=st.booleans())
    def move(self, task, to, pinned):
        task, count = self.task(task), len(self.board.stations)
        count += 2 if self.sides else 1
        self.board.move(task, one_of([*range(1, count + 1), None], to), pinned)
        self.check(moves=[task])

    @rule(task=any_one, kit=st.booleans(), pinned=st.booleans())
    def feed(self, task, kit, pinned):
        placed = whereabouts(self.board.line)
        if able := [x for x, own in tasks_of(self.board).items() if own["parts"] and x in placed]:
            task = one_of(able, task)
            self.board.on_line("feed", task=task, parts=[""], kit=kit, pinned=pinned)
            self.check(refeeds=[task])

    @rule(task=any_one, on=st.booleans())
    def pin(self, task, on):
        self.board.on_line("pin", tasks=[task := self.task(task)], on=on)
        self.check(moves=[] if on else [task])

    @rule(at=any_one)
    def add_station(self, at):
        self.board.on_line("add_station", station=1 + at % (len(self.board.stations) + 1))
        self.check()

    @rule(at=any_one)
    def close_station(self, at):
        if stations := self.board.line["stations"]:
            station = one_of(stations, at)
            self.board.on_line("close_station", station=station["number"])
            left = {task for own in self.board.line["stations"] for task in own["tasks"]}
            size = 2 if self.sides else 1
            first = (station["number"] - 1) // size * size
            gone = [task for own in stations[first : first + size] for task in own["tasks"]]
            assert left.isdisjoint(gone)
            self.check(moves=gone)

    @rule(task=any_one, time=st.integers(5, 30))
    def retime(self, task, time):
        self.board.on_line("retime", task=(task := self.task(task)), model="", time=str(time))
        assert tasks_of(self.board)[task]["work"] == [time]
        self.check()

    @rule(task=any_one)
    def add_task(self, task):
        self.board.on_line("add_task", name="Check", time="6", after=[self.task(task)], before=[])
        self.check()

    @rule(task=any_one)
    def split(self, task):
        task, before = one_of(self.rows, task), tasks_of(self.board)
        if before[task]["work"][0] > 1:
            self.board.on_line("split_task", task=task, name="", time="0.5")
            for tasks in self.floor.values():
                tasks.update(tasks_of(self.board).keys() - before.keys() if task in tasks else ())
            self.check()

    @rule(cycle=st.sampled_from(["36", "45", "60", "80"]), how=st.integers(0, 2))
    def replan(self, cycle, how):
        step = self.step
        self.board.set(cycle_time=cycle)
        if self.step > step:
            self.check()
        refusal = self.board.run("replan", line="", keep_crew=how == 1, keep_stations=how == 2)
        if refusal:
            assert refusal["headline"] == "No plan exists", refusal
        else:
            assert not self.board.faults
            self.check(is_replan=True)

    @rule()
    def make_today(self):
        line = self.board.line
        if len(whereabouts(line)) == len(line["tasks"]):
            self.board.edit("make_today")
            self.floor = {x["name"]: set(x["tasks"]) for x in line["stations"] if x["tasks"]}
            assert essentials(self.board.line) == essentials(line)
            self.record()

    @rule(task=any_one, change=st.sampled_from(["retime", "add", "remove", "reverse"]))
    def new_file(self, task, change):
        task = one_of(self.rows, task)
        before, time, *rest = self.rows[task]
        if change == "add":
            self.added += 1
            self.rows[f"x{self.added}"] = (task, 5, None, False, False)
        elif change == "reverse":
            self.rows = dict(reversed(self.rows.items()))
        elif change == "remove" and task in "bdfh":
            del self.rows[task]
        else:
            self.rows[task] = (before, time + 1, *rest)
        drop(self.board, self.table())
        assert self.rows.keys() <= tasks_of(self.board).keys()
        self.floor = {place: own & tasks_of(self.board).keys() for place, own in self.floor.items()}
        self.check()

    @precondition(lambda self: self.board.view["undo"] or self.board.view["redo"])
    @rule(direction=st.sampled_from(["undo", "redo"]))
    def travel(self, direction):
        self.board.edit(direction)
        self.rows, self.floor, line = copy.deepcopy(self.steps[self.step])
        assert self.board.line == line

    @invariant()
    def the_work_order_leads_to_the_boards_plan_and_the_downloads_agree(self):
        line, desk = self.board.line, self.board.desk
        if not whereabouts(line):
            return
        files = dict(desk.download(self.board.id, kind) for kind in ("workbook", "scenario"))
        sheets = pd.read_excel(io.BytesIO(files["bracket-board.xlsx"]), None, engine="calamine")
        sheet = sheets.get("work order", pd.DataFrame())
        staffed = (station for station in line["stations"] if station["tasks"])
        plan = {place_of(line, x, self.floor): set(x["tasks"]) for x in staffed}
        assert carried_out(self.floor, sheet) == plan
        shown = work_order_view(desk.opened(self.board.id))
        cells = {x for table in shown["tables"][:1] for row in table["rows"] for x in row}
        for column in ("leaves", "arrives", "material") if len(sheet) else ():
            assert {text.replace("; ", "\n") for text in sheet[column].dropna()} <= cells
        if line["changes"]["any"]:
            page = unescape(desk.download(self.board.id, "handover")[1].decode())
            assert line["changes"]["headline"] in page
        for name, content in files.items():
            again = desk.view(desk.open_files(uploaded(name, content)))["lines"][0]
            assert essentials(again) == essentials(line)
            parts = {task["id"]: task["parts"] for task in again["tasks"]}
            for task, _ in line["pins"]["parts"]:
                assert parts[task][0]["feedings"] == ("kit" if task in kitted(line) else "direct",)


class AnyEditsWithSides(AnyEdits):
    sides = "left,right"

    def cell(self, station):
        return f"WP{(station + 1) // 2}0{label(station)[-1]}" if self.named else label(station)

    def table(self):
        """It states today's order, which reversing the rows would otherwise change."""
        header, *rows = super().table().split("\n")
        turns = {task: turn for turn, task in enumerate(ROWS, 1)}
        rows = (f"{row},{turns.get(task, '')}" for row, task in zip(rows, self.rows))
        return "\n".join([f"{header},station_order", *rows])

    @rule(task=any_one, to=any_one, turn=any_one)
    def move_to_a_turn(self, task, to, turn):
        if stations := self.board.line["stations"]:
            task, station = self.task(task), one_of(stations, to)
            tasks = [other for other in station["tasks"] if other != task]
            tasks.insert(turn := turn % (len(tasks) + 1), task)
            self.board.move(task, station["number"], turn=turn + 1)
            assert list(self.board.line["stations"][station["number"] - 1]["tasks"]) == tasks
            self.check(moves=[task])

    @rule(task=any_one, sides=st.sampled_from([[], ["left"], ["right"]]))
    def set_sides(self, task, sides):
        self.board.on_line("set_sides", task=(task := self.task(task)), sides=sides)
        assert list(tasks_of(self.board)[task]["sides"]) == sides
        self.check()

    @invariant()
    def every_position_is_whole(self):
        line = self.board.line
        assert len(line["stations"]) == 2 * len(line["positions"])
        for left, right in zip(line["stations"][::2], line["stations"][1::2]):
            assert (left["today"], right["today"]) in ((0, 0), (left["today"], left["today"] + 1))


def run(machine, examples, steps):
    own = settings(
        max_examples=examples,
        stateful_step_count=steps,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],  # shrinking would take hours
    )
    run_state_machine_as_test(machine, settings=own)


@pytest.mark.slow
@pytest.mark.parametrize("machine", [AnyEdits, AnyEditsWithSides])
def test_many_long_runs(machine):
    run(machine, examples=20, steps=25)

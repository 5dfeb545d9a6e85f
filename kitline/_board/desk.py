"""All of one user's boards: it opens them, keeps their edits, and runs their jobs."""

import os
import secrets
import threading
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from kitline._board import edits, work
from kitline._board.downloads import download
from kitline._board.jobs import SEARCHES, Job
from kitline._board.keeping import copies
from kitline._board.keeping.copies import Copies, Files
from kitline._board.keeping.drafts import ALL_LINES, Draft
from kitline._board.keeping.history import History, OutdatedError
from kitline._board.opened import Opened
from kitline._board.views.board import board_view
from kitline._results.base import Result
from scenarios.errors import InputError
from scenarios.examples import example_path
from scenarios.files.loading import READING_OPTIONS, find_input
from scenarios.line.settings import Layer, resolve

_WORK: dict[str, Callable[..., Any]] = {
    job.__name__: job for job in (work.plan, work.replan, work.simulate, work.study)
}


class _Kept(NamedTuple):
    result: Result[Any]
    fingerprint: int  # of the draft that it is of
    made: float


class Desk:
    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"{folder}: the board keeps its edits here, but the folder cannot be made: "
                f"{error.strerror}. Set XDG_STATE_HOME to another one."
            ) from None
        self.history, self.copies = History(folder / "boards.sqlite"), Copies(folder / "files")
        self.jobs: dict[str, Job] = {}
        self._results: dict[str, dict[str, _Kept]] = defaultdict(dict)  # by board and kind of job
        self._starting = threading.Lock()

    def open_input(self, source: str, options: Mapping[str, Any]) -> str:
        """Goes on with this file's board if it has one. The flags are then one more edit."""
        reading = {name: x for name, x in options.items() if name in READING_OPTIONS}
        settings = {name: x for name, x in options.items() if name not in reading}
        resolve([Layer(settings)], "min")
        path = find_input(Path(source))
        files = copies.named_on_the_command_line(path, reading)
        for key in (key for key in copies.SECOND_TABLES if key in reading):
            is_file = os.path.isfile(reading[key])
            reading[key] = copies.plain_name(str(reading[key])) if is_file else str(reading[key])
        name = copies.plain_name(path.name)
        origin = ascii(os.path.realpath(path)) if path == Path(source) else source
        if not (board := self.history.board_of(origin)):
            draft = Draft(self.copies.keep(files), name, reading, {ALL_LINES: settings})
            return self._start(draft, origin)
        self.add_files(board, None, files)
        if reading:
            self._apply(board, None, edits.change_reading, {"values": reading})
        if settings:
            self._apply(board, None, edits.change_settings, {"line": ALL_LINES, "values": settings})
        return board

    def open_example(self, name: str) -> str:
        """Always a fresh board."""
        path = example_path(name)
        files = copies.named_on_the_command_line(path, {})
        return self._start(Draft(self.copies.keep(files), path.name), name)

    def open_files(self, files: Files) -> str:
        """A scenario file is the input, or else the first table."""
        folder = self.copies.keep(files)
        source = min(files, key=lambda name: not name.lower().endswith(".toml"))
        return self._start(Draft(folder, source), "")

    def _start(self, draft: Draft, origin: str) -> str:
        board = secrets.token_hex(6)
        self.history.start(board, draft.source, origin, draft)
        return board

    def add_files(self, board: str, seen: int | None, files: Files) -> None:
        """Further tables, or newer ones. The plan stays, unless they bring a new one."""
        before = self.opened(board)
        folder = self.copies.keep(self.copies.files(before.draft.files) | files)
        if folder == before.draft.files:
            return
        draft = before.draft.under_other_rules(files=folder)
        old, new = (_table_plans(self._opened(own)) for own in (before.draft, draft))
        if any(new) and new != old:
            draft = replace(draft, plans={}, pins={})
        self.history.add(board, seen, f"Read {', '.join(files)}", draft)

    def forget(self, board: str) -> None:
        self._refuse_while_searching(board)
        for folder in self.history.forget(board):
            self.copies.remove(folder)

    def opened(self, board: str) -> Opened:
        return self._opened(self.history.present(board).draft)

    def _opened(self, draft: Draft) -> Opened:
        return Opened(draft, self.copies.root / draft.files)

    def view(self, board: str) -> dict[str, Any]:
        pulse = self.pulse(board)  # first: a job that has ended has also left its results
        present = self.history.present(board)
        opened = self._opened(present.draft)
        current = self._current_results(board, opened)
        return (
            board_view(opened)
            | pulse
            | {
                "id": board,
                "revision": present.revision,
                "undo": present.undo,
                "redo": present.redo,
                "results": {
                    kind: {"made": kept.made, "is_current": kind in current}
                    for kind, kept in list(self._results[board].items())
                },
            }
        )

    def pulse(self, board: str) -> dict[str, Any]:
        """What an open page asks for all the time."""
        job = self.jobs[board].to_dict() if board in self.jobs else None
        return {"job": job, "revision": self.history.revision(board)}

    def edit(self, board: str, seen: int, name: str, arguments: Mapping[str, Any]) -> None:
        self._refuse_while_searching(board)
        if name in ("undo", "redo"):
            self.history.travel(board, seen, -1 if name == "undo" else 1)
        elif name in edits.EDITS:
            self._apply(board, seen, edits.EDITS[name], arguments)
        else:
            raise InputError(f"There is no edit '{name}'.")

    def _apply(
        self, board: str, seen: int | None, edit: Callable[..., Any], arguments: Mapping[str, Any]
    ) -> None:
        present = self.history.present(board, seen)
        label, draft = edits.called(edit, self._opened(present.draft), arguments)
        is_same = (draft.reading, draft.settings) == (present.draft.reading, present.draft.settings)
        if not (is_same and edit in (edits.change_reading, edits.change_settings)):
            self.history.add(board, present.revision, label, draft)

    def start_job(self, board: str, seen: int, kind: str, arguments: Mapping[str, Any]) -> None:
        if kind not in _WORK:
            raise InputError(f"There is no job '{kind}'.")
        opened = self._opened(self.history.present(board, seen).draft)

        def run() -> None:
            result = edits.called(_WORK[kind], opened, arguments)
            if kind in SEARCHES:
                self.history.add(board, None, *result)
            elif not job.stopping:
                self._results[board][kind] = _Kept(result, opened.fingerprint, job.started)

        with self._starting:
            if board in self.jobs and self.jobs[board].running:
                raise OutdatedError("Other work is under way on this board. Wait, or stop it.")
            job = self.jobs[board] = Job(kind, run)
            job.start()

    def _refuse_while_searching(self, board: str) -> None:
        if (job := self.jobs.get(board)) and job.running and job.kind in SEARCHES:
            raise OutdatedError("The planner is at work on this board. Wait for it, or stop it.")

    def result(self, board: str, kind: str) -> Result[Any]:
        if kind not in self._results[board]:
            raise InputError("There is no such result yet.")
        return self._results[board][kind].result

    def _current_results(self, board: str, opened: Opened) -> dict[str, Result[Any]]:
        results = dict(self._results[board]) if opened.has_pace else {}
        return {k: x.result for k, x in results.items() if x.fingerprint == opened.fingerprint}

    def download(self, board: str, kind: str) -> tuple[str, bytes]:
        opened = self.opened(board)
        return download(opened, kind, self._current_results(board, opened))


def _table_plans(board: Opened) -> list[list[tuple[object, ...]]]:
    """What the table's own plan columns say."""
    lines = () if board.faults else board.scenario.lines
    return [
        [
            (task.id, task.station, task.operator, task.workers, [p.feeding for p in task.parts])
            for task in line.tasks
            if task.station
        ]
        for line in lines
    ]

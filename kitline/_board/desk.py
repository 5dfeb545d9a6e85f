"""All of one user's boards: it opens them, keeps their edits, and runs their jobs."""

import secrets
import threading
from collections import defaultdict
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from kitline._board import edits, work
from kitline._board.downloads import download
from kitline._board.jobs import BackgroundJob
from kitline._board.keeping import copies
from kitline._board.keeping.copies import Copies, Files
from kitline._board.keeping.database import DamagedError
from kitline._board.keeping.drafts import ALL_LINES, Draft, Step
from kitline._board.keeping.history import History, OutdatedError
from kitline._board.launches import Launch, reading_among, settings_among
from kitline._board.opened import Opened
from kitline._board.setting_edits import change_settings
from kitline._board.shelf import Shelf
from kitline._board.shelving import buttons_of, shelve
from kitline._board.table import arrivals
from kitline._board.views.board import board_view
from kitline._board.views.shelf import shelf_view
from kitline._board.views.wording import for_the_page
from kitline._board.work import Done
from kitline._results.base import Result
from scenarios.errors import InputError
from scenarios.examples import example_path

_WORK: dict[str, Callable[..., Done]] = {
    job.__name__: job
    for job in (work.plan, work.replan, work.demand, work.simulate, work.study, work.kitting)
}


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
        self.jobs: dict[str, BackgroundJob] = {}
        self._shelves: dict[str, Shelf] = defaultdict(Shelf)
        self._starting = threading.Lock()
        self.remarks = list(self.history.remarks)  # for the user, about this start

    def open_input(self, source: str, options: Mapping[str, Any]) -> str:
        """Goes on with this file's board if it has one, and else starts one."""
        launch = Launch.of(source, options)
        if board := self._board_of(launch):
            self._resume(board, launch)
        else:
            reading, settings = reading_among(launch.options), settings_among(launch.options)
            folder = self.copies.keep(launch.files)
            draft = Draft(folder, launch.source, reading, {ALL_LINES: settings})
            board = self._start(draft, launch.origin)
        self.history.record_launch(board, launch.record(self.history.last_launch(board)))
        return board

    def _board_of(self, launch: Launch) -> str | None:
        if board := self.history.board_of(launch.origin):
            try:
                self.history.present(board)
            except DamagedError:
                self.remarks.append(f"The board of {launch.source} is damaged. This is a new one.")
                return None
        return board

    def _resume(self, board: str, launch: Launch) -> None:
        """A file or a flag that has changed since the last start is one more edit."""
        last, before = self.history.last_launch(board), self.history.present(board).draft
        present = self.copies.files(before.files)
        if files := launch.new_files(last) if present else launch.files:
            is_renamed = launch.source in files and before.source != launch.source
            replaces = before.source if is_renamed and present else ""
            self.add_files(board, None, files, replaces=replaces)
        options = launch.new_options(last)
        if reading := reading_among(options):
            self._apply(board, None, edits.change_reading, {"values": reading})
        if settings := settings_among(options):
            self._apply(board, None, change_settings, {"line": ALL_LINES, "values": settings})
        after = self.history.present(board).draft
        if after.files != before.files:
            self.remarks += after.news
        self.remarks += launch.remarks(before, after, self.copies.files(after.files))

    def open_example(self, name: str) -> str:
        """Always a fresh board."""
        path = example_path(name)
        files = copies.named_on_the_command_line(path, {})
        return self._start(Draft(self.copies.keep(files), path.name), name)

    def open_files(self, files: Files) -> str:
        return self._start(arrivals.first_draft(self.copies, files), "")

    def _start(self, draft: Draft, origin: str) -> str:
        board = secrets.token_hex(6)
        self.history.start(board, draft.source, origin, draft)
        return board

    def add_files(
        self, board: str, seen: int | None, files: Files, use: str = "", replaces: str = ""
    ) -> bool:
        """Further tables, or newer ones. Returns whether any of it is new to the board."""
        self._refuse_while_searching(board)
        before = self._opened(self.history.present(board, seen).draft)
        draft = arrivals.with_files(before, self.copies, files, use, replaces)
        if draft is not before.draft:
            self._add_reading(board, seen, (f"Read {', '.join(files)}", draft), is_new_file=True)
        return draft is not before.draft

    def _add_reading(self, board: str, seen: int | None, step: Step, is_new_file: bool) -> None:
        """Adds a step in which the table is read anew, and keeps the plan with its tasks."""
        earlier = map(self._opened, self.history.backwards(board))
        steps = arrivals.followed(step[0], self._opened(step[1]), earlier, is_new_file)
        self.history.add(board, seen, *steps)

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
        view = board_view(opened)
        return (
            view
            | pulse
            | {
                "id": board,
                "caveats": [for_the_page(text) for text in view["caveats"]],
                "source": present.draft.source,
                "news": present.draft.news,
                "revision": present.revision,
                "undo": present.undo,
                "redo": present.redo,
                "results": shelf_view(self._shelves[board], opened),
            }
        )

    def pulse(self, board: str) -> dict[str, Any]:
        """The job's state and the board's revision, which an open page polls."""
        job = self.jobs[board].to_dict() if board in self.jobs else None
        revision, stamp = self.history.revision(board), self._shelves[board].stamp
        return {"job": job, "revision": revision, "stamp": stamp}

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
        before = self._opened(present.draft)
        label, draft = edits.called(edit, before, arguments)
        old, new = ((own.reading, own.ticks, own.settings) for own in (present.draft, draft))
        if old == new and edit in (edits.change_reading, change_settings):
            return
        if before.faults or edit in (edits.change_reading, edits.tick_row):
            self._add_reading(board, present.revision, (label, draft), is_new_file=False)
        else:
            self.history.add(board, present.revision, (label, draft))

    def start_job(self, board: str, seen: int, kind: str, arguments: Mapping[str, Any]) -> None:
        """Trials of advice give way to it. Other work does not."""
        opened, shelf = self._opened(self.history.present(board, seen).draft), self._shelves[board]
        known = _WORK | buttons_of(shelf)
        if kind not in known:
            raise InputError(f"There is no job '{kind}'.")

        def run() -> None:
            done = edits.called(known[kind], opened, arguments)
            if job.is_abandoned:
                return
            if done.step:
                self.history.add(board, None, done.step)
            shelve(shelf, done, self._opened(done.step[1]) if done.step else opened, job)

        with self._starting:
            if (other := self.jobs.get(board)) and other.running:
                if not other.is_trying:
                    raise OutdatedError("Other work is under way on this board. Wait, or stop it.")
                other.stop()
            job = self.jobs[board] = BackgroundJob(kind, run)
            job.start()

    def _refuse_while_searching(self, board: str) -> None:
        if (job := self.jobs.get(board)) and job.locks_the_board:
            raise OutdatedError("The planner is at work on this board. Wait for it, or stop it.")

    def result(self, board: str, kind: str) -> Result[Any]:
        result = self._shelves[board].get(kind).result
        if not isinstance(result, Result):
            raise InputError("There is no such result yet.")
        return result

    def download(self, board: str, kind: str) -> tuple[str, bytes]:
        opened = self.opened(board)
        return download(opened, kind, self._shelves[board].current(opened))

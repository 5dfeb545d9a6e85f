"""Every step of every board. Each change is one transaction, so it is saved whole or not at all."""

import json
import sqlite3
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from kitline._board.keeping.database import draft_of, prepare, transaction
from kitline._board.keeping.drafts import Draft, Step
from scenarios.errors import InputError

MOST_STEPS = 500  # of each board


class OutdatedError(InputError):
    """The board has changed since the page last saw it, or is busy."""


@dataclass(frozen=True)
class Present:
    """`revision` rises with every change. `undo` and `redo` name the steps, or are blank."""

    draft: Draft
    revision: int
    undo: str
    redo: str


class History:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.remarks = prepare(path)

    def boards(self) -> list[dict[str, Any]]:
        """The latest first."""
        with transaction(self.path, "DEFERRED") as db:
            rows = db.execute("SELECT id, title, step, touched FROM boards ORDER BY touched DESC")
            return [dict(zip(("id", "title", "steps", "touched"), row)) for row in rows]

    def board_of(self, origin: str) -> str | None:
        with transaction(self.path, "DEFERRED") as db:
            query = "SELECT id FROM boards WHERE origin = ? ORDER BY touched DESC"
            return next((str(board) for (board,) in db.execute(query, [origin])), None)

    def start(self, board: str, title: str, origin: str, draft: Draft) -> None:
        with transaction(self.path) as db:
            row = [board, title, origin, time.time()]
            db.execute("INSERT INTO boards VALUES (?, ?, ?, 0, 1, ?)", row)
            db.execute("INSERT INTO steps VALUES (?, 0, '', ?)", [board, draft.to_json()])

    def last_launch(self, board: str) -> dict[str, Any]:
        """What the command line has said about this board, as `Launch.record` gave it."""
        with transaction(self.path, "DEFERRED") as db:
            row = db.execute("SELECT record FROM launches WHERE board = ?", [board]).fetchone()
            return dict(json.loads(row[0])) if row else {}

    def record_launch(self, board: str, record: Mapping[str, Any]) -> None:
        with transaction(self.path) as db:
            db.execute("REPLACE INTO launches VALUES (?, ?)", [board, json.dumps(record)])

    def revision(self, board: str) -> int:
        with transaction(self.path, "DEFERRED") as db:
            return _place(db, board)[1]

    def present(self, board: str, seen: int | None = None) -> Present:
        with transaction(self.path, "DEFERRED") as db:
            step, revision = _place(db, board, seen)
            near = "SELECT step, label, draft FROM steps WHERE board = ? AND step BETWEEN ? AND ?"
            rows = {row[0]: row for row in db.execute(near, [board, step - 1, step + 1])}
        undo = rows[step][1] if step - 1 in rows else ""
        redo = rows[step + 1][1] if step + 1 in rows else ""
        return Present(draft_of(rows[step][2]), revision, undo, redo)

    def backwards(self, board: str) -> Iterator[Draft]:
        """The present draft, and then each one that an undo would give."""
        query = "SELECT draft FROM steps WHERE board = ? AND step <= ? ORDER BY step DESC"
        with transaction(self.path, "DEFERRED") as db:
            rows = db.execute(query, [board, _place(db, board)[0]]).fetchall()
        return (draft_of(text) for (text,) in rows)

    def add(self, board: str, seen: int | None, *steps: Step) -> None:
        """`seen` is the revision that the change was made on. With None it goes on top of any."""
        with transaction(self.path) as db:
            for step, (label, draft) in enumerate(steps, _place(db, board, seen)[0] + 1):
                kept = [board, step - MOST_STEPS, step - 1]
                db.execute("DELETE FROM steps WHERE board = ? AND step NOT BETWEEN ? AND ?", kept)
                row = [board, step, label, draft.to_json()]
                db.execute("INSERT INTO steps VALUES (?, ?, ?, ?)", row)
                db.execute("UPDATE boards SET title = ? WHERE id = ?", [draft.source, board])
                _go_to(db, board, step)

    def travel(self, board: str, seen: int, steps: int) -> None:
        """Undoes with -1, and redoes with 1."""
        with transaction(self.path) as db:
            step = _place(db, board, seen)[0] + steps
            there = db.execute("SELECT 1 FROM steps WHERE board = ? AND step = ?", [board, step])
            if there.fetchone():
                _go_to(db, board, step)

    def forget(self, board: str) -> set[str]:
        """Returns the folders of files that no other board reads."""
        folders = " UNION ".join(
            f"SELECT json_extract(draft, '{key}') FROM steps WHERE json_valid(draft)"
            for key in ("$.files", "$.ticks.files")
        )
        with transaction(self.path) as db:
            before = {name for (name,) in db.execute(folders) if name}
            db.execute("DELETE FROM steps WHERE board = ?", [board])
            db.execute("DELETE FROM launches WHERE board = ?", [board])
            db.execute("DELETE FROM boards WHERE id = ?", [board])
            return before - {name for (name,) in db.execute(folders)}


def _place(db: sqlite3.Connection, board: str, seen: int | None = None) -> tuple[int, int]:
    row = db.execute("SELECT step, revision FROM boards WHERE id = ?", [board]).fetchone()
    if row is None:
        raise InputError("There is no such board; it may have been removed.")
    if seen not in (None, row[1]):
        raise OutdatedError(
            "The board was changed in another tab, and is now up to date here. "
            "Please make your change again."
        )
    return row[0], row[1]


def _go_to(db: sqlite3.Connection, board: str, step: int) -> None:
    change = "UPDATE boards SET step = ?, revision = revision + 1, touched = ? WHERE id = ?"
    db.execute(change, [step, time.time(), board])

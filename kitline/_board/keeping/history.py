"""Every step of every board, in SQLite: a kill loses none, and two writers cannot mix theirs."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from kitline._board.keeping.drafts import Draft
from scenarios.errors import InputError

MOST_STEPS = 500  # of each board
_TABLES = (
    "boards (id PRIMARY KEY, title, origin, step, revision, touched)",
    "steps (board, step, label, draft, PRIMARY KEY (board, step))",
)


class OutdatedError(InputError):
    """The request was made on a picture of the board that is no longer true."""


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
        with self._transaction() as db:
            for table in _TABLES:
                db.execute(f"CREATE TABLE IF NOT EXISTS {table}")

    @contextmanager
    def _transaction(self, kind: str = "IMMEDIATE") -> Iterator[sqlite3.Connection]:
        try:
            with closing(sqlite3.connect(self.path, timeout=20, isolation_level=None)) as db, db:
                db.execute(f"BEGIN {kind}")
                yield db
        except sqlite3.DatabaseError as error:
            raise InputError(f"{self.path}: the board cannot be kept there: {error}.") from None

    def boards(self) -> list[dict[str, Any]]:
        """The latest first."""
        with self._transaction("DEFERRED") as db:
            rows = db.execute("SELECT id, title, step, touched FROM boards ORDER BY touched DESC")
            return [dict(zip(("id", "title", "steps", "touched"), row)) for row in rows]

    def board_of(self, origin: str) -> str | None:
        with self._transaction("DEFERRED") as db:
            query = "SELECT id FROM boards WHERE origin = ? ORDER BY touched DESC"
            return next((str(board) for (board,) in db.execute(query, [origin])), None)

    def start(self, board: str, title: str, origin: str, draft: Draft) -> None:
        with self._transaction() as db:
            row = [board, title, origin, time.time()]
            db.execute("INSERT INTO boards VALUES (?, ?, ?, 0, 1, ?)", row)
            db.execute("INSERT INTO steps VALUES (?, 0, '', ?)", [board, draft.to_json()])

    def revision(self, board: str) -> int:
        with self._transaction("DEFERRED") as db:
            return _place(db, board)[1]

    def present(self, board: str, seen: int | None = None) -> Present:
        with self._transaction("DEFERRED") as db:
            step, revision = _place(db, board, seen)
            near = "SELECT step, label, draft FROM steps WHERE board = ? AND step BETWEEN ? AND ?"
            rows = {row[0]: row for row in db.execute(near, [board, step - 1, step + 1])}
        undo = rows[step][1] if step - 1 in rows else ""
        redo = rows[step + 1][1] if step + 1 in rows else ""
        return Present(Draft.from_json(rows[step][2]), revision, undo, redo)

    def add(self, board: str, seen: int | None, label: str, draft: Draft) -> None:
        """`seen` is the revision that the change was made on. With None it goes on top of any."""
        with self._transaction() as db:
            step = _place(db, board, seen)[0] + 1
            kept = [board, step - MOST_STEPS, step - 1]
            db.execute("DELETE FROM steps WHERE board = ? AND step NOT BETWEEN ? AND ?", kept)
            db.execute("INSERT INTO steps VALUES (?,?,?,?)", [board, step, label, draft.to_json()])
            _go_to(db, board, step)

    def travel(self, board: str, seen: int, steps: int) -> None:
        """Undoes with -1, and redoes with 1."""
        with self._transaction() as db:
            step = _place(db, board, seen)[0] + steps
            there = db.execute("SELECT 1 FROM steps WHERE board = ? AND step = ?", [board, step])
            if there.fetchone():
                _go_to(db, board, step)

    def forget(self, board: str) -> set[str]:
        """Returns the folders of files that no other board reads."""
        folders = "SELECT DISTINCT json_extract(draft, '$.files') FROM steps"
        with self._transaction() as db:
            before = {name for (name,) in db.execute(folders)}
            db.execute("DELETE FROM steps WHERE board = ?", [board])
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

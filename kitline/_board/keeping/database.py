"""The boards' SQLite file: its tables, its version, and what to do if it is damaged.

Version 1 has no number in the file. Version 2 adds the table `launches`, and a draft's `ticks`,
`news`, `task_edits`, `off_line` and `today`, its pins' `freed`, and each station's name, identity
and side.
"""

import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from kitline._board.keeping.drafts import ALL_LINES, Draft
from scenarios.errors import InputError

VERSION = 2
_TABLES = (
    "boards (id PRIMARY KEY, title, origin, step, revision, touched)",
    "steps (board, step, label, draft, PRIMARY KEY (board, step))",
    "launches (board PRIMARY KEY, record)",
)


class DamagedError(InputError):
    """The file, or a board in it, is not as Kitline wrote it."""


@contextmanager
def transaction(path: Path, kind: str = "IMMEDIATE") -> Iterator[sqlite3.Connection]:
    """A transaction that checks the version, since a newer Kitline may upgrade the file any
    time."""
    try:
        with closing(sqlite3.connect(path, timeout=20, isolation_level=None)) as db, db:
            db.execute(f"BEGIN {kind}")
            if (version := _version(db)) > VERSION:
                raise InputError(
                    f"{path}: a newer Kitline keeps its boards here (version {version}; this one "
                    f"reads up to {VERSION}), so they were left alone. Upgrade Kitline, or set "
                    "XDG_STATE_HOME to another folder."
                )
            yield db
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise DamagedError(
                f"{path}: it is damaged ({error}). Start `kitline open` again to set it aside."
            ) from None
        raise InputError(f"{path}: the board cannot be kept there: {error}.") from None


def prepare(path: Path) -> list[str]:
    """Makes or upgrades the file. If it had to set a damaged one aside, it says so."""
    try:
        _upgrade(path)
        return []
    except DamagedError:
        aside = _set_aside(path)
    _upgrade(path)
    return [
        f"The file of your earlier boards was damaged, and is set aside as {aside}. "
        "The list of boards starts empty. Your own files are untouched."
    ]


def draft_of(text: str) -> Draft:
    try:
        return Draft.from_json(text)
    except (ValueError, TypeError, KeyError, AttributeError):
        raise DamagedError("This board is damaged. Remove it on the first page.") from None


def _version(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0]) or 1


def _upgrade(path: Path) -> None:
    with transaction(path) as db:
        if db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise DamagedError
        for table in _TABLES:
            db.execute(f"CREATE TABLE IF NOT EXISTS {table}")
        if _version(db) == 1:
            _record_first_launches(db)
            db.execute(f"PRAGMA user_version = {VERSION}")


def _record_first_launches(db: sqlite3.Connection) -> None:
    """Fills `launches` from each board's first step, which alone has its flags in version 1."""
    for board, text in db.execute("SELECT board, draft FROM steps WHERE step = 0").fetchall():
        try:
            draft = draft_of(text)
        except DamagedError:
            continue
        record = {"options": draft.reading | draft.settings.get(ALL_LINES, {})}
        db.execute("INSERT OR IGNORE INTO launches VALUES (?, ?)", [board, json.dumps(record)])


def _set_aside(path: Path) -> Path:
    stem, number = f"{path.stem}-damaged-{time.strftime('%Y-%m-%d')}", 1
    while (aside := path.with_stem(f"{stem}-{number}")).exists():
        number += 1
    try:
        path.rename(aside)
        if (journal := Path(f"{path}-journal")).exists():
            journal.rename(f"{aside}-journal")
    except OSError as error:
        raise InputError(f"{path}: it is damaged, and cannot be moved: {error.strerror}.") from None
    return aside

"""`kitline open INPUT`: the file and the flags count only where they differ from the last time.

A user starts the board with the same command every day, and that must not undo the work on it.
"""

import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from kitline._board.keeping import copies
from kitline._board.keeping.copies import Files
from kitline._board.keeping.drafts import ALL_LINES, Draft
from scenarios.files.loading import READING_OPTIONS, SECOND_TABLES, find_input
from scenarios.line.pace import PACE, cancelled_by
from scenarios.line.settings import Layer, resolve


@dataclass(frozen=True)
class Launch:
    origin: str  # by which its board is found again
    source: str
    files: Files
    options: dict[str, Any]

    @classmethod
    def of(cls, source: str, options: Mapping[str, Any]) -> "Launch":
        resolve([Layer(settings_among(options))], "min")
        path, own = find_input(Path(source)), dict(options)
        files = copies.named_on_the_command_line(path, own)
        for key in (key for key in SECOND_TABLES if key in own):
            own[key] = copies.plain_name(str(own[key])) if os.path.isfile(own[key]) else own[key]
        origin = ascii(os.path.realpath(path)) if path == Path(source) else source
        as_stored = json.loads(json.dumps(own, default=str))
        return cls(origin, copies.plain_name(path.name), files, as_stored)

    def record(self, last: Mapping[str, Any]) -> dict[str, Any]:
        """What the command line has said so far, with this launch on top of the `last` record."""
        ended = cancelled_by(self.options)
        options = {name: x for name, x in last.get("options", {}).items() if name not in ended}
        sums = {name: _checksum(content) for name, content in self.files.items()}
        return {"options": options | self.options, "files": last.get("files", {}) | sums}

    def new_files(self, last: Mapping[str, Any]) -> Files:
        sums = last.get("files", {})
        return {name: x for name, x in self.files.items() if sums.get(name) != _checksum(x)}

    def new_options(self, last: Mapping[str, Any]) -> dict[str, Any]:
        """The options that differ from the last launch's.

        If one that sets the pace is new, they all count, so a new demand keeps a stated cycle time.
        """
        before = last.get("options", {})
        new = {name for name, x in self.options.items() if before.get(name) != x}
        new.update(PACE if new & set(PACE) else ())
        return {name: x for name, x in self.options.items() if name in new}

    def remarks(self, before: Draft, after: Draft, present: Files) -> list[str]:
        """Where the page and the command line disagree, which of them won."""
        old, new = (x.reading | x.settings.get(ALL_LINES, {}) for x in (before, after))
        replaced = {name: x for name, x in old.items() if new.get(name) != x}
        said = [
            f"{name} has not changed since the last start, so the board goes on with the version "
            "that it had. To read this one, drop it on the page."
            for name, content in self.files.items()
            if present.get(name) != content
        ]
        for name, value in self.options.items():
            flag, rivals = f"--{name.replace('_', '-')}", PACE if name in PACE else (name,)
            if new.get(name) != value:
                kept = _spelt(new, rivals) or f"the default {name}"
                said.append(
                    f"{flag} is as at the last start, so the board keeps {kept}, as chosen on the "
                    "page. You can change it there."
                )
            elif old.get(name) != value and (ended := _spelt(replaced, rivals)):
                said.append(f"{flag} {value} replaces {ended}. Undo takes that back.")
        return said


def settings_among(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if name not in READING_OPTIONS}


def reading_among(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if name in READING_OPTIONS}


def _spelt(options: Mapping[str, Any], names: tuple[str, ...]) -> str:
    return ", ".join(f"{name} {options[name]}" for name in names if name in options)


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()

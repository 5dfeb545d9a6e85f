"""Keeps a sweep's finished points, each under a digest of all that decides it."""

import json
import os
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from hashlib import sha256
from pathlib import Path

from kitline._shadowing import PACKAGES
from kitline._studies.point import Point
from reports.results.rows import Failure, PlannedRow, Row
from scenarios.errors import InputError
from scenarios.files.output import write_whole


@dataclass(frozen=True)
class Store:
    folder: Path | None = None  # None keeps nothing

    @classmethod
    def at(cls, cache: str | os.PathLike[str] | bool) -> "Store":
        if cache is False:
            return cls()
        if cache is True:
            home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
            cache = Path(home, "kitline", "sweeps")
        try:
            Path(cache).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"{cache}: finished points cannot be saved there: {error.strerror}. "
                "Give another --cache, or --no-cache."
            ) from None
        return cls(Path(cache))

    def get(self, point: Point) -> Row | None:
        if self.folder:
            with suppress(OSError, ValueError, TypeError, KeyError):  # missing or damaged
                saved = json.loads((self.folder / _name(point)).read_bytes())
                saved["failure"] = saved["failure"] and Failure(saved["failure"])
                return PlannedRow(**saved) if "workers" in saved else Row(**saved)
        return None

    def put(self, point: Point, row: Row) -> None:
        if self.folder:
            write_whole(self.folder / _name(point), json.dumps(vars(row)).encode())


def _name(point: Point) -> str:
    own = point.scenario
    lines = [(x.name, x.tasks, x.crew, replace(x.settings, threads=None)) for x in own.lines]
    facts = _program(), lines, own.pools, point.made
    return sha256(repr(facts).encode()).hexdigest()[:32] + ".json"


@cache
def _program() -> str:
    """A digest of Kitline's own code, since any change in it may change a row."""
    home, digest = Path(__file__).parents[2], sha256()
    for package in ("kitline", *PACKAGES):
        for file in sorted((home / package).rglob("*.py")):
            digest.update(file.read_bytes())
    return digest.hexdigest()

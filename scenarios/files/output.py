"""Writes files whole or not at all, and never over an input."""

import errno
import os
import secrets
import sys
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Literal

from scenarios.errors import InputError


def refuse_bad_target(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuses a path that cannot be written. Call it before the work, so no result is lost.

    It tries the folder and the file, since on Windows neither permissions nor locks can be asked.
    """
    target = Path(os.path.realpath(path))
    if os.path.exists(path):
        if any(os.path.exists(file) and os.path.samefile(path, file) for file in inputs):
            raise InputError(f"{path}: it is an input, and will not be overwritten.")
        if not os.path.isfile(path):
            raise InputError(f"{path}: it is a folder or a device; name a file.")
    if not os.path.isdir(target.parent):
        raise InputError(f"{path}: the folder {path.parent} does not exist.")
    try:
        probe = _partial(target)
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError:
        raise InputError(f"{path}: the folder cannot be written to.") from None
    try:
        with suppress(FileNotFoundError):
            target.open("r+b").close()
    except OSError as error:
        raise _unwritable(path, error) from None


def write_whole(path: Path, content: bytes, inputs: Iterable[Path] = ()) -> None:
    refuse_bad_target(path, inputs)
    target = Path(os.path.realpath(path))
    partial = _partial(target)
    try:
        try:
            with partial.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from None


def write_elsewhere(path: Path, content: bytes) -> Path | None:
    """Keeps what could not go to `path` under a free name: beside it, here, or as a temporary."""
    for folder in (path.parent, Path(), Path(tempfile.gettempdir())):
        names = (folder / f"{path.stem[:100]}-{number}{path.suffix}" for number in count(2))
        other = next(name for name in names if not os.path.lexists(name))
        with suppress(InputError):
            write_whole(other, content)
            return other
    return None


def user_folder(kind: Literal["cache", "state"]) -> Path:
    """Where this system keeps Kitline's files for the user. It may not exist yet."""
    if chosen := os.environ.get(f"XDG_{kind.upper()}_HOME"):
        return Path(chosen, "kitline")
    home = Path(os.path.expanduser("~"))
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or home / "AppData" / "Local", "kitline", kind)
    if sys.platform == "darwin":
        return (
            home / "Library" / ("Caches" if kind == "cache" else "Application Support") / "kitline"
        )
    return home / (".cache" if kind == "cache" else ".local/state") / "kitline"


def _partial(target: Path) -> Path:
    return target.with_name(f".kitline-{secrets.token_hex(6)}.partial")


def _unwritable(path: Path, error: OSError) -> InputError:
    locked = error.errno in (errno.EACCES, errno.EBUSY)
    hint = " If it is open in Excel or another program, close it." if locked else ""
    return InputError(f"{path}: it cannot be written: {error.strerror}.{hint}")

"""Writes files whole or not at all, and never over an input."""

import os
import secrets
from collections.abc import Iterable
from pathlib import Path

from scenarios.errors import InputError


def refuse_bad_target(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Cheap enough to call before the work, so that no result is lost to a mistyped path."""
    folder = Path(os.path.realpath(path)).parent
    if os.path.exists(path):
        if any(os.path.exists(file) and os.path.samefile(path, file) for file in inputs):
            raise InputError(f"{path}: it is an input, and will not be overwritten.")
        if not os.path.isfile(path):
            raise InputError(f"{path}: it is a folder or a device; name a file.")
    if not os.path.isdir(folder):
        raise InputError(f"{path}: the folder {path.parent} does not exist.")
    if not os.access(folder, os.W_OK):
        raise InputError(f"{path}: the folder cannot be written to.")


def write_whole(path: Path, content: bytes, inputs: Iterable[Path] = ()) -> None:
    refuse_bad_target(path, inputs)
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".kitline-{secrets.token_hex(6)}.partial")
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
        raise InputError(f"{path}: it cannot be written: {error.strerror}.") from None

"""The formats that a result can be saved in."""

from pathlib import Path

from scenarios.errors import InputError

FORMATS = ("json", "csv", "xlsx", "html")


def format_of(path: Path, formats: tuple[str, ...] = FORMATS) -> str:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in formats:
        raise InputError(f"{path}: the extension must be one of .{', .'.join(formats)}.")
    return kind

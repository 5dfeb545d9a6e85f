"""The bundled examples: each is a scenario file and a task table of the same name."""

from pathlib import Path

EXAMPLES = ("pump", "gearbox")


def example_path(name: str, suffix: str = ".toml") -> Path:
    return Path(__file__).parent / f"{name}{suffix}"

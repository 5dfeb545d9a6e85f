"""The bundled examples: each is a scenario file, and the tables whose names start like it."""

from pathlib import Path

EXAMPLES = ("pump", "gearbox", "shirt", "chair", "washer", "shirt-crew", "motorcycle")


def example_path(name: str, suffix: str = ".toml") -> Path:
    return Path(__file__).parent / f"{name}{suffix}"

"""Loads OR-Tools' native library before pandas, whoever asks for pandas first.

pandas loads pyarrow where that is installed. If pyarrow's native library comes first, CP-SAT can
deadlock on macOS (google/or-tools issue 5119).
"""

import sys
from importlib import import_module


class _SolverFirst:
    @staticmethod
    def find_spec(name: str, _path: object = None, _target: object = None) -> None:
        """Finds nothing itself, so the import goes on as usual."""
        if name in ("pandas", "pyarrow"):
            import_module("ortools.sat.python.cp_model_helper")


def guard() -> None:
    """Installs the import hook. It loads nothing yet, so `kitline --help` stays quick."""
    sys.meta_path.insert(0, _SolverFirst)

"""Kitline's other packages have generic names, which a user's own simulation.py can hide."""

import os
import sys
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec

PACKAGES = ("scenarios", "cp_model", "simulation", "reports")
_ROOT = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
_IN_COMMAND = "_KITLINE_COMMAND"  # tells the command's worker processes


class _OwnPackages:
    @staticmethod
    def find_spec(name: str, _path: object = None, _target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [_ROOT]) if name in PACKAGES else None


def guard() -> None:
    """Makes the command import Kitline's packages, whatever else is on the import path.

    A user's program may need its own module of such a name, so it gets an error that says so.
    """
    if _is_command():
        os.environ[_IN_COMMAND] = "1"
        sys.meta_path.insert(0, _OwnPackages)
        return
    for name in PACKAGES:
        if name in sys.modules:
            origin = getattr(sys.modules[name], "__file__", None)
        else:
            origin = getattr(find_spec(name), "origin", None)
        if origin and os.path.realpath(origin) != os.path.join(_ROOT, name, "__init__.py"):
            raise ImportError(
                f"{origin} hides Kitline's package '{name}'. Rename it, or move it out of the "
                "import path; the kitline command is not affected."
            )
        if not origin:  # a plain folder of that name is nobody's package
            sys.modules.pop(name, None)
            sys.meta_path.insert(0, _OwnPackages)


def _is_command() -> bool:
    program = os.path.basename(sys.argv[0]) if sys.argv else ""
    as_module = program == "-m" and {"kitline", "-mkitline"} & set(
        sys.orig_argv[: -len(sys.argv) + 1 or None]
    )
    return _IN_COMMAND in os.environ or program in ("kitline", "kitline.exe") or bool(as_module)

"""Kitline plans manual assembly lines: stations, kitting and supermarket, within an energy limit.

The names in `__all__`, the commands and the file formats are the whole public interface.

>>> import kitline
>>> kitline.plan("pump").workers
18
"""

from importlib import import_module
from typing import TYPE_CHECKING

from kitline import _load_order, _shadowing

_shadowing.guard()
_load_order.guard()

if TYPE_CHECKING:
    from kitline._api import (
        check,
        compare,
        kitting,
        periodicity,
        plan,
        read,
        run,
        sequence,
        simulate,
        sweep,
    )
    from kitline._examples import example, generate
    from kitline._results import (
        Check,
        Comparison,
        Kitting,
        Plan,
        Run,
        Sequence,
        Simulation,
        Study,
        Table,
    )
    from scenarios.errors import InfeasibleError, InputError, KitlineError, NoPlanError

__all__ = [
    "Check",
    "Comparison",
    "InfeasibleError",
    "InputError",
    "KitlineError",
    "Kitting",
    "NoPlanError",
    "Plan",
    "Run",
    "Sequence",
    "Simulation",
    "Study",
    "Table",
    "check",
    "compare",
    "example",
    "generate",
    "kitting",
    "periodicity",
    "plan",
    "read",
    "run",
    "sequence",
    "simulate",
    "sweep",
]


def __getattr__(name: str) -> object:
    """Loads a name when it is first used, so that `kitline --help` needs no solver."""
    if name == "__version__":
        return import_module("importlib.metadata").version("kitline")
    if name not in __all__:
        raise AttributeError(f"module 'kitline' has no attribute '{name}'")
    try:
        return getattr(import_module(_module_of(name)), name)
    except (ImportError, OSError) as error:
        from cp_model.compiling.failure import missing_runtime

        if advice := missing_runtime(error):
            raise ImportError(advice) from error
        raise


def _module_of(name: str) -> str:
    if name.endswith("Error"):
        return "scenarios.errors"
    if name in ("example", "generate"):
        return "kitline._examples"
    return "kitline._api" if name.islower() else "kitline._results"


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

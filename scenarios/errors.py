"""The three ways in which a request can end without a result."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any


class KitlineError(Exception):
    """A refusal that is written for the user. `exit_status` is the command's."""

    exit_status = 2


class InputError(KitlineError, ValueError):
    """Bad input. `faults` holds every fault found, each with its file, row, column and cause."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)


class UnplayablePlanError(InputError):
    """A given plan breaks a rule in a way that cannot be simulated, as a mutual wait does."""

    exit_status = 1  # as for any other broken rule


class InfeasibleError(KitlineError):
    """It is proven that no plan exists. The message gives the cause and the nearest fix.

    `by_train` says that a plan was found once the train's limits were lifted. Each of the `fixes`
    holds the values of some settings with which a plan was found.
    """

    exit_status = 1

    def __init__(self, *message: object, by_train: bool = False) -> None:
        super().__init__(*message)
        self.by_train = by_train
        self.fixes: tuple[Mapping[str, Any], ...] = ()


class NoPlanError(KitlineError):
    """The search ended without a plan, and without a proof that there is none."""

    exit_status = 3


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or nothing.

    >>> suggestion("cycletime", ["cycle_time", "seed"])
    " Did you mean 'cycle_time'?"
    """
    nearest = get_close_matches(word, list(known), n=1, cutoff=0.75)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""
